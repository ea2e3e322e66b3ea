package lint

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrls/analysis/internal/edit"
	"lrls/analysis/internal/example"
	"lrls/analysis/lexer"
	"lrls/grammar"
)

// TextExamples checks each `lrls: accept-text "1 + 2\n"` and "lrls: reject-text"
// of a file with its lexer and the table. The pair is nil if there is no lexer.
func (facts *Facts) TextExamples(ctx context.Context, f *grammar.File, pair *lexer.Pair) []grammar.Problem {
	var l *linter
	for _, p := range f.Pragmas {
		if !strings.HasSuffix(p.Key.Text, "-text") || len(p.Args) != 1 || facts.table == nil || f.Broken() {
			continue
		}
		if l == nil {
			l = &linter{Facts: facts, Source: edit.NewSource(f), f: f, g: f.Grammar, counts: map[string]int{}}
		}
		if err := l.runTextExample(ctx, p, pair); err != nil && l.admits(codeExample, p.Key.Span) {
			l.report(codeExample, p.Key.Span, grammar.Warning, "this example is not checked: "+err.Error())
		}
	}
	if l == nil {
		return nil
	}
	return l.problems
}

func (l *linter) runTextExample(ctx context.Context, p grammar.Pragma, pair *lexer.Pair) error {
	text, offsets, ok := unquote(p.Args[0])
	if !ok {
		return errors.New("its text must stand in double quotes, with C's escapes, or in backquotes")
	}
	if pair == nil {
		return errors.New("no lexer was found; name it in a comment, as in \"lrls: lexer=scan.l\"")
	}
	scanned, err := pair.Scan(ctx, text)
	if err != nil {
		return err
	}
	place := func(at grammar.Span) grammar.Span {
		return grammar.Span{Start: offsets[at.Start], End: offsets[at.End]}
	}
	if scanned.Fault == nil && !slices.Contains(scanned.Symbols(), grammar.NoSymbol) {
		tokens := make([]example.Token, len(scanned.Tokens))
		for i, t := range scanned.Tokens {
			tokens[i] = example.Token{Symbol: t.Symbol, Span: place(t.Span)}
		}
		p.Key.Text = strings.TrimSuffix(p.Key.Text, "-text")
		return l.runExample(ctx, p, tokens)
	}
	parsed, err := pair.Parse(ctx, l.table, text)
	if err == nil && p.Key.Text == "accept-text" && parsed.Rejection != nil && l.admits(codeExample, p.Key.Span) {
		at := place(parsed.Rejection.Span)
		at.End = max(at.End, at.Start+1)
		l.report(codeExample, at, grammar.Error, "this example should be accepted, but it is not: "+parsed.Rejection.Message)
	}
	return err
}

// unquote returns the text of a quoted word, and where each of its bytes, and
// its end, is written.
func unquote(w grammar.Word) (text string, offsets []int, ok bool) {
	last := len(w.Text) - 1
	if last < 1 || w.Text[0] != w.Text[last] || w.Text[0] != '"' && w.Text[0] != '`' {
		return "", nil, false
	}
	var out []byte
	for rest := w.Text[1:last]; rest != ""; {
		at, tail := w.Span.End-1-len(rest), rest[1:]
		if w.Text[0] == '"' && (rest[0] == '\\' || rest[0] == '"') {
			r, wide, after, err := strconv.UnquoteChar(rest, '"')
			tail = after
			switch {
			case err != nil:
				return "", nil, false
			case wide:
				out = utf8.AppendRune(out, r)
			default:
				out = append(out, byte(r))
			}
		} else {
			out = append(out, rest[0])
		}
		for len(offsets) < len(out) {
			offsets = append(offsets, at)
		}
		rest = tail
	}
	return string(out), append(offsets, w.Span.End-1), true
}
