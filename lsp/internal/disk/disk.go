// Package disk reads the files that the editor has not opened: the other
// grammars of the workspace, and the other half of a pair. A file that
// cannot be read is left out.
package disk

import (
	"context"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/grammar"
)

const (
	// maxFileBytes bounds a file that is read without being open.
	maxFileBytes = 4 << 20
	// maxEntries bounds the files and folders that one search looks at.
	maxEntries = 200_000
)

var grammarExtensions = grammar.Extensions()

// Grammars yields the path of each grammar file under the roots, outside hidden
// folders and node_modules.
func Grammars(ctx context.Context, roots []string) iter.Seq[string] {
	return func(yield func(string) bool) {
		left := maxEntries
		for _, root := range roots {
			// The separator makes the walk follow a root that is a link.
			root += string(filepath.Separator)
			_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
				left--
				switch {
				case left < 0 || ctx.Err() != nil:
					return fs.SkipAll
				case err != nil:
				case entry.IsDir():
					if name := entry.Name(); path != root && (name[0] == '.' || name == "node_modules") {
						return fs.SkipDir
					}
				case hasExtension(path, grammarExtensions) && !yield(path):
					left = 0
				}
				return nil
			})
		}
	}
}

func hasExtension(path string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// Read returns the text of a regular file as an editor would show it.
func Read(path string) (string, bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxFileBytes {
		return "", false
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", false
	}
	content, _, err := grammar.Decode(data)
	return content, err == nil
}

// IsUTF8 reports whether a file is valid UTF-8, which every editor reads alike.
func IsUTF8(path string) bool {
	data, err := os.ReadFile(path)
	return err == nil && utf8.Valid(data)
}
