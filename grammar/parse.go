package grammar

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/syntax"
)

// maxFileSize is the longest text that is read, in bytes.
const maxFileSize = 32 << 20

// byteOrderMark may start a text. Every parser takes it for white space.
const byteOrderMark = "\uFEFF"

// reader is the two steps that turn one notation into a File.
type reader struct {
	parse syntax.Parser
	// lower feeds the tree to the builder. It may refine b.file.Dialect unless
	// b.dialectForced is set. The tree's own errors are already reported.
	lower func(b *builder, tree *syntax.Tree)
}

// readerOf returns the reader of a dialect, or nil for another tool's.
func readerOf(d Dialect) *reader {
	switch d {
	case Lemon:
		return &lemonReader
	case BNF, EBNF:
		return &bnfReader
	case Bison, Byacc, Goyacc:
		return &yaccReader
	default:
		return nil
	}
}

// Parse reads a grammar file. It never fails: what is wrong with the text is
// in the result's Problems. The name only helps to tell the dialect.
func Parse(name, text string) *File {
	return (&File{Name: name}).read(text)
}

// Reparse returns what [Parse] would for a new version of the text, but parses
// only the rules and declarations that changed. The result has the very same
// Grammar pointer as f if productions, names and precedence are as they were.
func (f *File) Reparse(text string) *File {
	if text == f.Text {
		return f
	}
	return f.read(text)
}

// read makes the version that follows f.
func (f *File) read(text string) *File {
	next := f.readAsWritten(text).repaired()
	if next.Grammar != nil && f.Grammar != nil && next.Grammar.equal(f.Grammar) {
		next.Grammar = f.Grammar
	}
	return next
}

func (f *File) readAsWritten(text string) *File {
	change := syntax.Diff(f.Text, text)
	next := &File{Name: f.Name, Text: text, pragmaMarks: movePragmaMarks(f.pragmaMarks, text, change)}
	b := newBuilder(next)
	defer b.release()
	defer func() { next.Traits = traitsOf(next.Dialect) }()

	next.Dialect, b.dialectForced = b.forcedDialect()
	if !b.dialectForced {
		next.Dialect = detect(f.Name, text)
	}
	if b.refuseText() {
		return next
	}
	if next.reader = readerOf(next.Dialect); next.reader == nil {
		b.refuseTool(next.Dialect, firstLine(text))
		return next
	}
	if next.reader == f.reader {
		next.tree = f.tree.Reparse(text, change, next.reader.parse)
	} else {
		next.tree = syntax.Parse(text, next.reader.parse)
	}
	b.reportSyntax(next.tree)
	next.reader.lower(b, next.tree)
	b.finish()
	return next
}

// refuseText reports a text that cannot be a grammar in any notation.
func (b *builder) refuseText() bool {
	switch {
	case len(b.text) > maxFileSize:
		b.errorf(firstLine(b.text), codeLimit, "the file is larger than the limit of %d MiB (maxFileSize)", maxFileSize>>20)
	case strings.TrimSpace(strings.TrimPrefix(b.text, byteOrderMark)) == "":
		b.errorf(Span{}, codeSyntax, "the file is empty: a grammar needs at least one rule")
	case looksBinary(b.text):
		b.errorf(Span{}, codeSyntax, "%v", errBinary)
	default:
		return false
	}
	return true
}

// refuseTool replaces all that was read by one note that names another tool.
func (b *builder) refuseTool(tool Dialect, clue Span) {
	b.refused = true
	f := b.file
	*f = File{Name: f.Name, Text: f.Text, Dialect: tool, pragmaMarks: f.pragmaMarks, reader: f.reader, tree: f.tree}
	f.Problems = []Problem{{
		Span: clue, Severity: Information, Code: codeUnsupported,
		Message: fmt.Sprintf("this is a grammar for %s, which lrls does not analyse\n"+
			"If it is not, name its dialect in a comment, such as \"lrls: dialect=bison\".", otherTools[tool]),
	}}
}

// firstLine returns the start of the first line that is not blank.
func firstLine(text string) Span {
	const longest = 200
	start := len(text) - len(strings.TrimLeft(text, " \t\r\n\f\v"+byteOrderMark))
	for i, r := range text[start:] {
		if r == '\n' || r == '\r' || i >= longest {
			return Span{start, start + i}
		}
	}
	return Span{start, len(text)}
}

func (g *Grammar) equal(h *Grammar) bool {
	return g.Terminals == h.Terminals && g.Start == h.Start && g.Error == h.Error &&
		g.style == h.style && g.Resolution == h.Resolution && g.KeepUnreachable == h.KeepUnreachable &&
		slices.Equal(g.Symbols, h.Symbols) &&
		slices.EqualFunc(g.Rules, h.Rules, func(a, b Rule) bool {
			return a.LHS == b.LHS && a.Prec == b.Prec && a.Useless == b.Useless && slices.Equal(a.RHS, b.RHS)
		})
}
