package model

import "lrls/grammar/internal/syntax"

// Parsed is what reading the next version of a File starts from.
type Parsed struct {
	// Notation is the first dialect of the notation that Tree was parsed in.
	Notation    Dialect
	Tree        *syntax.Tree
	PragmaMarks []int // the offset of each "lrls:"
	// Spliceable says that the notation has LowerPart, and that no check of this
	// file looks at the code of more than one group.
	Spliceable bool
	// Before is the reading that showed the file to be in this notation, or nil.
	Before *Parsed
}

// ParsedOf returns the part of a File that is hidden outside package grammar.
func ParsedOf(f *File) *Parsed { return &f.parsed }

// Reader does the work of those methods of the model that need the dialects,
// which import this package.
type Reader interface {
	Read(previous *File, text string) *File
	Format(f *File, within Span) ([]Edit, error)
	Traits(d Dialect) *Traits
}

var reader Reader

// SetReader is called once, as package grammar is initialised.
func SetReader(r Reader) { reader = r }

// Reparse returns what Parse would for a new version of the text, but parses
// only the rules and declarations that changed. The result has the very same
// Grammar pointer as f if productions, names and precedence are as they were.
func (f *File) Reparse(text string) *File {
	if text == f.Text {
		return f
	}
	return reader.Read(f, text)
}

// Format returns the edits, in order, that lay out the lines which a span
// touches. They change only white space between tokens, and never the Grammar.
// A file with a syntax error, or of another tool, gets a *FormatError.
func (f *File) Format(within Span) ([]Edit, error) { return reader.Format(f, within) }
