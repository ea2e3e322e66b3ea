package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// replaceFile gives a file new contents in place, so that it keeps its owner,
// mode, attributes and links. Until they are safely written, a copy of the old
// ones stands beside it.
func replaceFile(path string, data []byte) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() || info.Mode().Perm()&0o200 == 0 {
		return errors.New("not a regular file that can be written")
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return errors.Join(rewrite(file, path, data), file.Close())
}

// storage is what rewrite needs of a file.
type storage interface {
	io.Reader
	io.WriterAt
	Truncate(size int64) error
	Sync() error
}

func rewrite(file storage, path string, data []byte) error {
	old, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	backup, err := backUp(path, old)
	if err != nil {
		return fmt.Errorf("no copy could be made first: %w", err)
	}
	err = overwrite(file, data)
	if err != nil && overwrite(file, old) != nil {
		return fmt.Errorf("%w; the old text is in %s", err, backup)
	}
	return errors.Join(err, os.Remove(backup))
}

func overwrite(file storage, data []byte) error {
	if _, err := file.WriteAt(data, 0); err != nil {
		return err
	}
	return errors.Join(file.Truncate(int64(len(data))), file.Sync())
}

// backUp uses the folder for temporary files if the file's own cannot be written.
func backUp(path string, data []byte) (string, error) {
	const pattern = "lrls-backup-*"
	backup, err := os.CreateTemp(filepath.Dir(path), pattern)
	if err != nil {
		backup, err = os.CreateTemp("", pattern)
	}
	if err != nil {
		return "", err
	}
	if err := errors.Join(overwrite(backup, data), backup.Close()); err != nil {
		return "", errors.Join(err, os.Remove(backup.Name()))
	}
	return backup.Name(), nil
}
