package check

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lexer"
	"lrls/grammar"
)

// RunLexer checks a flex file, and with its grammar, if that is not nil, the
// two together. The report has no table, and its File only a name, a text and
// the dialect "flex". RunLexer fails only with ctx's error.
func RunLexer(ctx context.Context, l *lexer.Lexer, g *grammar.File) (*Report, error) {
	f := l.File
	r := &Report{File: &grammar.File{Name: f.Name, Text: f.Text, Dialect: "flex", Traits: &grammar.Traits{}}, off: lexerCodesOff(f.Text)}
	r.add(f.Problems)
	findings, err := l.Findings(ctx)
	if err != nil {
		return nil, err
	}
	r.addLexerFindings(findings)
	if g != nil {
		if findings, err = lexer.NewPair(l, g).LexerFindings(ctx); err != nil {
			return nil, err
		}
		r.addLexerFindings(findings)
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return r, nil
}

var offComment = edit.LazyRegexp(`(?:/\*|//)[ \t*]*lrls:[ \t]*off=([\w,-]+)`)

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

// Pair returns the report's grammar with its lexer, or nil if it has none.
func (r *Report) Pair() *lexer.Pair { return r.pair }

func pairOf(file *grammar.File, options Options) *lexer.Pair {
	if options.Lexer == nil || options.Lexer.File.Foreign != "" || file.Grammar == nil {
		return nil
	}
	return lexer.NewPair(options.Lexer, file)
}

// addPairFindings adds what the lexer shows about the grammar, and takes back
// the fixes that would break the lexer.
func (r *Report) addPairFindings(ctx context.Context) error {
	if r.pair == nil {
		if name, ok := lexer.Named(r.File); ok && name.Text != lexer.None {
			r.add([]grammar.Problem{{Span: name.Span, Severity: grammar.Warning, Code: codePragma, Message: "the lexer " + name.Text + " cannot be read as a flex file"}})
		}
		return nil
	}
	for i := range r.Findings {
		f := &r.Findings[i]
		f.Fixes = r.sparingLexer(f.Fixes)
		if m, ok := r.File.MentionAt(f.Span.Start); ok && f.Code == "unused-token" && r.pair.Names(m.Symbol) {
			f.Message += ", though the lexer has it"
		}
	}
	findings, err := r.pair.GrammarFindings(ctx)
	r.addLexerFindings(findings)
	return err
}

// sparingLexer leaves out the fixes that delete every mention of a token that the lexer names.
func (r *Report) sparingLexer(fixes []grammar.Fix) []grammar.Fix {
	breaks := func(fix grammar.Fix) bool { return r.pair.LosesToken(fix.Edits) }
	if r.pair == nil || !slices.ContainsFunc(fixes, breaks) {
		return fixes
	}
	return slices.DeleteFunc(slices.Clone(fixes), breaks)
}
