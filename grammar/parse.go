package grammar

import (
	"fmt"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// maxFileSize is the longest text that is read, in bytes.
const maxFileSize = 32 << 20

// maxRepairs is how many slips are tried on a text with errors. Each costs
// another reading.
const maxRepairs = 4

// Parse reads a grammar file. It never fails: what is wrong with the text is
// in the result's Problems. The name only helps to tell the dialect.
func Parse(name, text string) *File {
	return fileReader{}.Read(&File{Name: name}, text)
}

// fileReader lends the list of notations to the methods of the model.
type fileReader struct{}

func init() { model.SetReader(fileReader{}) }

func (fileReader) Traits(d Dialect) *Traits {
	if _, traits := notations.Find(d); traits != nil {
		return traits
	}
	return &Traits{Dialect: d, Generator: string(d)}
}

// Read makes the version that follows another.
func (fileReader) Read(previous *File, text string) *File {
	next := blameEncoding(repaired(readAsWritten(previous, text)))
	if next.Grammar != nil && previous.Grammar != nil && next.Grammar != previous.Grammar && model.Equal(next.Grammar, previous.Grammar) {
		next.Grammar = previous.Grammar
	}
	return next
}

// readAsWritten reads a text in the notation that it seems to be in and, if that
// finds the marks of another, in the other.
func readAsWritten(previous *File, text string) *File {
	change := syntax.Diff(previous.Text, text)
	b := build.New(previous, text, change, notations)
	defer b.Release()
	b.ChooseDialect()
	if refuseText(b) {
		return b.File
	}
	f := feed(b, previous, change)
	if notation, _ := notations.Find(f.Dialect); b.Giveaway.Empty() || notation.Parse == nil {
		return f
	}
	again := build.New(previous, text, change, notations)
	defer again.Release()
	again.SetDialect(f.Dialect)
	model.ParsedOf(again.File).Before = model.ParsedOf(f)
	return feed(again, previous, change)
}

// feed parses the builder's text in the notation of its dialect, and lowers the tree.
func feed(b *build.Builder, previous *File, change syntax.Change) *File {
	text := b.Text
	notation, _ := notations.Find(b.File.Dialect)
	if notation.Parse == nil {
		return refused(b.File, build.FirstLine(text))
	}
	before, parsed := model.ParsedOf(previous), model.ParsedOf(b.File)
	parsed.Notation = notation.Dialects[0].Dialect
	if parsed.Notation != before.Notation && before.Before != nil {
		before = before.Before
	}
	if parse := notation.ParserOf(b.File.Name); parsed.Notation == before.Notation {
		parsed.Tree = before.Tree.Reparse(text, change, parse)
	} else {
		parsed.Tree = syntax.Parse(text, parse)
	}
	if parsed.Tree.TooLarge() {
		b.Errorf(build.FirstLine(text), model.CodeLimit, "the file has more than the limit of %d tokens", syntax.MaxTokens)
		return b.File
	}
	if parsed.Notation == model.ParsedOf(previous).Notation && b.Splice(previous, notation, parsed.Tree) {
		return b.File
	}
	b.ReportSyntax(parsed.Tree)
	notation.Lower(b, parsed.Tree)
	if !b.Giveaway.Empty() {
		return refused(b.File, b.Giveaway)
	}
	if b.Declined != nil {
		return withOnly(b.File, *b.Declined)
	}
	b.Finish()
	return b.File
}

// refuseText reports a text that cannot be a grammar in any notation.
func refuseText(b *build.Builder) bool {
	switch {
	case len(b.Text) > maxFileSize:
		b.Errorf(build.FirstLine(b.Text), model.CodeLimit, "the file is larger than the limit of %d MiB", maxFileSize>>20)
	case strings.TrimSpace(strings.TrimPrefix(b.Text, syntax.ByteOrderMark)) == "":
		b.Errorf(Span{}, model.CodeSyntax, "the file is empty: a grammar needs at least one rule")
	case looksBinary(b.Text):
		b.Errorf(Span{}, model.CodeSyntax, "%v", errBinary)
	default:
		return false
	}
	return true
}

// refused replaces all that was read by one note that names another tool.
func refused(read *File, giveaway Span) *File {
	likeliest := EBNF
	if strings.Contains(read.Text, "%%") {
		likeliest = Bison
	}
	return withOnly(read, Problem{
		Span: giveaway, Severity: Information, Code: model.CodeUnsupported,
		Message: fmt.Sprintf("this is a grammar for %s, which lrls does not analyse\n"+
			"If it is not, name its dialect in a comment, such as \"lrls: dialect=%s\".", read.Traits.Generator, likeliest),
	})
}

// withOnly replaces all that was read by one problem.
func withOnly(read *File, p Problem) *File {
	f := &File{Name: read.Name, Text: read.Text, Dialect: read.Dialect, Traits: read.Traits, Problems: []Problem{p}}
	*model.ParsedOf(f) = *model.ParsedOf(read)
	return f
}

// repaired looks, in a file with errors, for one slip that causes them. It
// returns the file as read without the slip, with one error there.
func repaired(f *File) *File {
	notation, _ := notations.Find(f.Dialect)
	tree := model.ParsedOf(f).Tree
	if notation.Repairs == nil || tree == nil || tree.TooLarge() || !model.HasErrors(f) {
		return f
	}
	repairs := notation.Repairs(f, tree)
	for _, r := range repairs[:min(len(repairs), maxRepairs)] {
		g := readAsWritten(f, Apply(f.Text, []Edit{{Span: r.Span, Text: r.StandIn}}))
		if g.Grammar == nil || model.ErrorCount(g)+r.Explains > model.ErrorCount(f) || len(g.Problems) >= build.MaxProblems {
			continue
		}
		r.Severity, r.Code = Error, model.CodeSyntax
		g.Text, g.Problems = f.Text, append(g.Problems, r.Problem)
		*model.ParsedOf(g) = *model.ParsedOf(f)
		build.SortBy(g.Problems, func(p *Problem) int { return p.Span.Start })
		return g
	}
	return f
}
