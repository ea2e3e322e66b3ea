package abnf

import (
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// token is a token with its place in its line.
type token struct {
	model.Span
	kind   syntax.Kind
	text   string
	first  bool // of its line
	spaced bool // from the token before
	indent int  // in bytes, if it is first
}

// statement is a rule, or lines that belong to none and have no arrow.
type statement struct {
	name, arrow token
	body        []token
}

func (s *statement) isRule() bool { return s.arrow.kind == mark }

func spanOf(tokens []token) model.Span {
	return model.Span{Start: tokens[0].Start, End: tokens[len(tokens)-1].End}
}

// at returns tokens[i], or past the end a token that matches nothing.
func at(tokens []token, i int) token {
	if i >= len(tokens) {
		return token{first: true, spaced: true}
	}
	return tokens[i]
}

func isArrow(t token) bool { return t.kind == mark && strings.Contains(t.text, "=") }

func isSlash(t token) bool { return t.text == "/" || t.text == "|" }

func tokensOf(tree *syntax.Tree) (tokens []token, comments []model.Span) {
	for start, n := range tree.All() {
		for i, t := range n.Tokens {
			span := model.Span{Start: start + int(t.Start), End: start + int(t.End)}
			if t.Kind == comment {
				comments = append(comments, span)
				continue
			}
			tokens = append(tokens, token{
				Span: span, kind: t.Kind, text: tree.Text[span.Start:span.End],
				first: i == 0, spaced: i == 0 || n.Tokens[i-1].End < t.Start,
				indent: len(strings.TrimPrefix(tree.Text[start:span.Start], syntax.ByteOrderMark)),
			})
		}
	}
	return tokens, comments
}

// statementsOf cuts the tokens at each line that starts a rule, or that does not
// continue one. The margin is each rule's own, since RFCs indent their grammars.
func statementsOf(tokens []token) []statement {
	var all []statement
	for i := 0; i < len(tokens); {
		var s statement
		start, margin := i, tokens[i].indent
		if startsRule(tokens, i) {
			s.name, s.arrow = tokens[i], tokens[i+1]
			start += 2
		}
		i = max(start, i+1)
		for i < len(tokens) && (!tokens[i].first || !startsRule(tokens, i) && (!s.isRule() || continues(tokens, i, margin))) {
			i++
		}
		s.body = tokens[start:i]
		all = append(all, s)
	}
	return all
}

func startsRule(tokens []token, i int) bool {
	t, next := tokens[i], at(tokens, i+1)
	named := t.kind == word || t.kind == prose && isName(strings.Trim(t.text, "<>"))
	// A name on a line of its own is no more indented than its arrow; the last
	// element before a line that starts with "=/" is.
	return named && isArrow(next) && (!next.first || t.indent < next.indent || next.text != "=/")
}

// continues reports whether the line at token i belongs to the rule above.
func continues(tokens []token, i, margin int) bool {
	t, before := tokens[i], tokens[i-1]
	return t.indent > margin || isSlash(t) || t.text == ")" || t.text == "]" ||
		isSlash(before) || isArrow(before) || before.text == "(" || before.text == "["
}

func isName(s string) bool {
	if s == "" {
		return false
	}
	kind, n := nextToken(s)
	return kind == word && n == len(s)
}
