// Package partner reads the files among which [lexer.Find] and
// [lexer.FindGrammar] look for the other half of a pair. The commands and the
// server share it, so that both find the same.
package partner

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
	"lrls/lsp/internal/disk"
)

const (
	// maxKept bounds the files of each kind that stay in memory.
	maxKept = 64
	// maxListed bounds the entries of a folder that are looked at.
	maxListed = 5000
)

// Disk is a [lexer.Files] that reads a file again only when it has changed.
// The zero value is ready, and safe for concurrent use.
type Disk struct {
	lexers   cache[lexer.Lexer]
	grammars cache[grammar.File]
}

// List leaves out hidden folders and node_modules. It lists no folders in the
// root, the home folder or that for temporary files, since those are no project's.
func (*Disk) List(folder string) (files, folders []string) {
	dir, err := os.Open(folder)
	if err != nil {
		return nil, nil
	}
	defer func() { _ = dir.Close() }()
	entries, _ := dir.ReadDir(maxListed)
	shared := isShared(folder)
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, ".") || name == "node_modules":
		case !entry.IsDir():
			files = append(files, filepath.Join(folder, name))
		case !shared:
			folders = append(folders, filepath.Join(folder, name))
		}
	}
	slices.Sort(files)
	slices.Sort(folders)
	return files, folders
}

func isShared(folder string) bool {
	absolute, err := filepath.Abs(folder)
	home, _ := os.UserHomeDir()
	return err != nil || absolute == filepath.Dir(absolute) || absolute == home || absolute == filepath.Clean(os.TempDir())
}

// Lexer returns the lexer at a path, or nil.
func (d *Disk) Lexer(path string) *lexer.Lexer {
	return d.lexers.get(path, func(text string) *lexer.Lexer { return lexer.New(lex.Parse(path, text)) })
}

// Grammar returns the grammar at a path, or nil.
func (d *Disk) Grammar(path string) *grammar.File {
	return d.grammars.get(path, func(text string) *grammar.File { return grammar.Parse(path, text) })
}

type cache[T any] struct {
	mu      sync.Mutex
	entries map[string]entry[T]
}

type entry[T any] struct {
	info  fs.FileInfo
	value *T
}

func (c *cache[T]) get(path string, parse func(text string) *T) *T {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if e, ok := c.entries[path]; ok && e.info.Size() == info.Size() && e.info.ModTime().Equal(info.ModTime()) {
		return e.value
	}
	text, ok := disk.Read(path)
	if !ok {
		return nil
	}
	if c.entries == nil || len(c.entries) == maxKept {
		c.entries = map[string]entry[T]{}
	}
	c.entries[path] = entry[T]{info, parse(text)}
	return c.entries[path].value
}
