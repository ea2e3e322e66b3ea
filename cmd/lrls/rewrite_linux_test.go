package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "g.bnf")
	if err := os.WriteFile(path, []byte("the old text"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReplacingAFileKeepsItsOwnerAttributesAndHardLinks(t *testing.T) {
	path := oldFile(t)
	if err := os.Link(path, path+".link"); err != nil {
		t.Skip(err)
	}
	hasOwner, hasAttribute := os.Chown(path, 1234, 1234) == nil, syscall.Setxattr(path, "user.note", []byte("x"), 0) == nil
	if err := replaceFile(path, []byte("new")); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(path + ".link"); string(got) != "new" {
		t.Errorf("the other link has %q: %v", got, err)
	}
	var status syscall.Stat_t
	if err := syscall.Stat(path, &status); err != nil || hasOwner && status.Uid != 1234 {
		t.Errorf("the owner is %d: %v", status.Uid, err)
	}
	if _, err := syscall.Getxattr(path, "user.note", nil); hasAttribute && err != nil {
		t.Errorf("the attribute: %v", err)
	}
}

// fullDisk stops halfway through its first writes.
type fullDisk struct {
	*os.File
	failures int
}

func (d *fullDisk) WriteAt(data []byte, at int64) (int, error) {
	if d.failures == 0 {
		return d.File.WriteAt(data, at)
	}
	d.failures--
	n, _ := d.File.WriteAt(data[:len(data)/2], at)
	return n, syscall.ENOSPC
}

func TestAFailedWriteLosesNothing(t *testing.T) {
	for failures := 1; failures <= 2; failures++ {
		path := oldFile(t)
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			t.Fatal(err)
		}
		err = errors.Join(rewrite(&fullDisk{file, failures}, path, []byte("a new text that is much longer than it")), file.Close())
		if !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("got %v", err)
		}
		if _, backup, named := strings.Cut(err.Error(), "the old text is in "); named {
			path = backup
		}
		if got, _ := os.ReadFile(path); string(got) != "the old text" {
			t.Errorf("after %d failures, %s has %q", failures, path, got)
		}
	}
}
