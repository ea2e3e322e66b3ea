package check

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lazy"
)

// RunLexer checks a flex file, and with its grammar, if that is not nil, the
// two together. The report has no table, and its File only a name, a text and
// the dialect "flex". RunLexer fails only with ctx's error.
func RunLexer(ctx context.Context, l *lexer.Lexer, g *grammar.File) (*Report, error) {
	f := l.File
	r := &Report{File: &grammar.File{Name: f.Name, Text: f.Text, Dialect: "flex", Traits: lexerTraits}, off: lexerCodesOff(f.Text)}
	r.add(f.Problems)
	findings, err := l.Findings(ctx)
	if err != nil {
		return nil, err
	}
	r.addLexerFindings(findings)
	if g != nil {
		findings, err = lexer.NewPair(l, g).LexerFindings(ctx)
		if err != nil {
			return nil, err
		}
		r.addLexerFindings(findings)
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return r, nil
}

// IsLexer reports whether the report is one of [RunLexer].
func (r *Report) IsLexer() bool { return r.File.Traits == lexerTraits }

var lexerTraits = &grammar.Traits{Generator: "flex"}

var offComment = lazy.Regexp(`(?:/\*|//)[ \t*]*lrls:[ \t]*off=([\w,-]+)`)

// lexerCodesOff returns the codes in a lexer's "lrls: off=" comments.
func lexerCodesOff(text string) map[string]bool {
	off := map[string]bool{}
	if strings.Contains(text, "lrls:") {
		for _, match := range offComment().FindAllStringSubmatch(text, -1) {
			for code := range strings.SplitSeq(match[1], ",") {
				off[code] = true
			}
		}
	}
	return off
}

func (r *Report) addLexerFindings(findings []lexer.Finding) {
	for _, f := range findings {
		n := len(r.Findings)
		r.add([]grammar.Problem{f.Problem})
		for i := 0; len(r.Findings) > n && i < len(f.Related); i++ {
			r.Findings[n].Related = append(r.Findings[n].Related, Related{f.Related[i].Span, f.Related[i].Text})
		}
	}
}
