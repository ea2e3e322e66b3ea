package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// Cache keeps what was made of each file until the file changes. Its zero value
// is ready, and it is safe for concurrent use.
type Cache[T any] struct {
	mu    sync.Mutex
	files map[string]cached[T]
}

type cached[T any] struct {
	info  fs.FileInfo
	value T
}

// Get returns what derive made of the text at path, or the zero value if there is none.
func (c *Cache[T]) Get(path string, derive func(content string) T) (value T) {
	c.mu.Lock()
	defer c.mu.Unlock()
	info, err := os.Stat(path)
	if err != nil {
		delete(c.files, path)
		return value
	}
	if known, ok := c.files[path]; ok && unchanged(known.info, info) {
		return known.value
	}
	if content, ok := Read(path); ok {
		value = derive(content)
	}
	if c.files == nil {
		c.files = map[string]cached[T]{}
	}
	c.files[path] = cached[T]{info, value}
	return value
}

func unchanged(before, now fs.FileInfo) bool {
	return os.SameFile(before, now) && before.Size() == now.Size() && before.ModTime().Equal(now.ModTime())
}

// Resolve returns the one path of a file that symbolic links give several.
func Resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
