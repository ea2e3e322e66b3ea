package abnf

import (
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

var endsRule = lazy.Regexp(`^;\s*($|\(\*|[\w-]+\s*=)`)

// recognises takes a .abnf file unless its rules are another notation's, and any
// other file whose rules have what only ABNF has.
func recognises(s *build.Sample) bool {
	if s.Sections || s.Extension != ".abnf" && !strings.Contains(s.Head, "=") {
		return false
	}
	const enough = 8 << 10
	tokens, comments := tokensOf(syntax.Parse(s.Head[:min(len(s.Head), enough)], parseLine))
	var own, foreign, signs int
	for _, st := range statementsOf(tokens) {
		switch {
		case !st.isRule():
			foreign += countForeignRules(st.body)
		case hasSign(st):
			signs++
			own++
		case st.arrow.text[0] == ':' || hasForeignMark(st.body):
			foreign++
		default:
			own++
		}
	}
	if s.Extension == ".abnf" {
		return signs > 0 && 4*own > foreign || foreign <= max(own, 2)
	}
	// What ends a rule of EBNF is an empty comment here.
	for _, c := range comments {
		if strings.TrimSpace(s.Head[syntax.LineStart(s.Head, c.Start):c.Start]) != "" && endsRule().MatchString(s.Head[c.Start:c.End]) {
			foreign++
		}
	}
	return signs > 0 && own > 2*foreign
}

// countForeignRules counts the lines such as "a -> b" and "a: b".
func countForeignRules(tokens []token) int {
	count := 0
	for i, t := range tokens {
		if next := at(tokens, i+1).text; t.first && (next == "-" || next == "→" || next == ":") {
			count++
		}
	}
	return count
}

// hasSign looks for "=/", "%x41", "%s" and a repetition before its element,
// but not for the product in "E = E *F | F".
func hasSign(s statement) bool {
	if s.arrow.text[0] == ':' || hasForeignMark(s.body) {
		return false
	}
	for i, t := range s.body {
		next := at(s.body, i+1)
		if t.text[0] == '%' {
			if _, err := valueOf(t.text); err == nil {
				return true
			}
		}
		prefix := t.kind == repeat && t.spaced && !next.spaced && strings.Contains(t.text, "*")
		if prefix && (t.text != "*" || len(next.text) > 1 || next.text == "(" && hasString(s.body)) {
			return true
		}
		if t.text == "/" && (next.kind == quoted && at(s.body, max(i-1, 0)).kind == quoted) {
			return true
		}
	}
	return s.arrow.text == "=/" && at(s.body, 0).spaced
}

func hasString(tokens []token) bool {
	for _, t := range tokens {
		if t.kind == quoted {
			return true
		}
	}
	return false
}

// hasForeignMark looks for a mark that ABNF lacks, such as "|", "{" or ",".
func hasForeignMark(tokens []token) bool {
	for _, t := range tokens {
		if t.kind == mark && !slices.Contains([]string{"=", "=/", "/", "(", ")", "[", "]"}, t.text) {
			return true
		}
	}
	return false
}
