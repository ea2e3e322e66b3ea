// Package project finds out, from the files around a grammar, how its code is
// compiled: the flags, the headers, and what the generator wrote last time. It
// only reads.
package project

import (
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Watch remembers the files that a result was made from, there or not.
type Watch map[string]stamp

type stamp struct {
	exists, isFolder bool
	size             int64
	modified         time.Time
}

func stampOf(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{true, info.IsDir(), info.Size(), info.ModTime()}
}

// add reports whether the file exists.
func (w Watch) add(path string) bool {
	if _, known := w[path]; !known {
		w[path] = stampOf(path)
	}
	return w[path].exists
}

// Stale reports whether any file has changed, come or gone.
func (w Watch) Stale() bool {
	for path, then := range w {
		if stampOf(path) != then {
			return true
		}
	}
	return false
}

// Change is what became of a file, numbered as in LSP.
type Change uint8

// The changes.
const (
	Created Change = iota + 1
	Changed
	Deleted
)

// Since returns how the files, folders aside, differ from those of an earlier watch.
func (w Watch) Since(earlier Watch) map[string]Change {
	changes := map[string]Change{}
	for path, then := range earlier {
		switch now := stampOf(path); {
		case now == then || now.isFolder || then.isFolder:
		case !now.exists:
			changes[path] = Deleted
		default:
			changes[path] = Changed
		}
	}
	for path, now := range w {
		if now.exists && !now.isFolder && !earlier[path].exists {
			changes[path] = Created
		}
	}
	return changes
}

// maxAncestors bounds the search above a file that is in no known project.
const maxAncestors = 4

// Folders returns a folder and those above it, as far as the top of the project:
// that of the repository, or else of the workspace.
func Folders(folder string, roots []string) []string {
	all := []string{folder}
	for parent := filepath.Dir(folder); parent != all[len(all)-1]; parent = filepath.Dir(parent) {
		all = append(all, parent)
	}
	top := slices.IndexFunc(all, func(f string) bool { return stampOf(filepath.Join(f, ".git")).exists })
	if top < 0 {
		top = slices.IndexFunc(all, func(f string) bool { return slices.Contains(roots, f) })
	}
	if top < 0 {
		top = min(maxAncestors, max(len(all)-2, 0))
	}
	return all[:top+1]
}
