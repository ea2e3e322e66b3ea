package bnf

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// joinTerms makes one token of each symbol that the lexer cut into several.
func (r *reader) joinTerms(tokens []Token) []Token {
	joined := make([]Token, 0, len(tokens))
	for i := 0; i < len(tokens); {
		n, kind := r.opaqueLen(tokens, i), opaque
		if n == 0 {
			n, kind = r.nameLen(tokens[i:]), tokens[i].Kind
		}
		joined = append(joined, r.merged(tokens[i:i+n], kind))
		i += n
	}
	return joined
}

// opaqueLen returns how many tokens from i on are a character class, a range
// such as "a".."z" or a special sequence, or 0.
func (r *reader) opaqueLen(tokens []Token, i int) int {
	t, next := tokens[i], at(tokens, i+1)
	switch {
	case t.Kind == quoted && (next.Text == ".." || isEllipsis(next.Text)) && at(tokens, i+2).Kind == quoted, isQuotedRange(tokens, i):
		return 3
	case t.Text == "[" && isQuotedRange(tokens, i+1) && !next.Spaced:
		return lenThrough(tokens[i:], "]") // JavaCC's ["a"-"z", "_"]
	case t.Text == "." && r.quotes && hasPostfix(tokens, i):
		return 1 // any character
	case t.Text == "?" && !t.Spaced && at(tokens, i-1).Kind == mark && isPostfix(tokens[i-1].Text) && r.postfixes:
		return 0 // the option in "x+?"
	case t.Text == "?" && (r.quotes || r.commas || r.arrow == "=") && (!endsOperand(at(tokens, i-1)) || t.Spaced && !r.postfixes):
		return specialLen(tokens, i)
	case t.Text == "[":
		n := lenThrough(tokens[i:], "]")
		if n > 2 && (r.rangesAt(tokens, i) || (r.postfixes || r.classes) && r.arrow != "=" && r.isClass(tokens[i+1:i+n])) {
			return n
		}
	}
	return 0
}

// lenThrough counts the tokens up to a closer on the same line, or returns 0.
func lenThrough(tokens []Token, closer string) int {
	for n := 1; n < lookahead && !at(tokens, n).First; n++ {
		if tokens[n].Text == closer {
			return n + 1
		}
	}
	return 0
}

// isQuotedRange tells "a"-"z" from an exception, which would remove nothing.
func isQuotedRange(tokens []Token, i int) bool {
	isCharacter := func(t Token) bool { return t.Kind == quoted && utf8.RuneCountInString(Unquote(t.Text)) == 1 }
	return at(tokens, i-1).Text != "-" && isCharacter(at(tokens, i)) && at(tokens, i+1).Text == "-" && isCharacter(at(tokens, i+2))
}

// specialLen returns how many tokens make "? text ?". It may go on over lines
// where its first ? can be no option.
func specialLen(tokens []Token, i int) int {
	if n := lenThrough(tokens[i:], "?"); n > 0 || endsOperand(at(tokens, i-1)) {
		return n
	}
	rest := tokens[i+1 : min(i+lookahead, len(tokens))]
	if n := slices.IndexFunc(rest, func(t Token) bool { return t.Text == "?" }); n >= 0 {
		return n + 2
	}
	return 0
}

// countsLen returns how many tokens from i on are the {2}, {2,} or {2,4} after an operand, or 0.
func countsLen(tokens []Token, i int) int {
	if t := at(tokens, i); t.Text != "{" || t.Spaced || !endsOperand(at(tokens, i-1)) || !isNumber(at(tokens, i+1).Text) {
		return 0
	}
	n := 2
	if at(tokens, i+n).Text == "," {
		n++
		if isNumber(at(tokens, i+n).Text) {
			n++
		}
	}
	if at(tokens, i+n).Text != "}" {
		return 0
	}
	return n + 1
}

// isClass tells the [eE] of W3C's notation from an option such as [sign].
func (r *reader) isClass(inside []Token) bool {
	return r.quotes && !slices.ContainsFunc(inside, func(t Token) bool {
		return t.Spaced || t.Kind == quoted || t.Kind == angle || len(t.Text) > 1 && (r.defined[t.Text] || r.standsBare(t))
	})
}

// standsBare reports whether a word is also written outside square brackets, and so is a name.
func (r *reader) standsBare(t Token) bool {
	if r.bare == nil {
		r.bare = map[string]bool{}
		for i, other := range r.tokens {
			if other.Kind == word && at(r.tokens, i-1).Text != "[" && other.Spaced {
				r.bare[other.Text] = true
			}
		}
	}
	return r.bare[t.Text]
}

// nameLen returns how many tokens make the next symbol. Where commas part the
// symbols a name may have several words; elsewhere only a defined one may.
func (r *reader) nameLen(tokens []Token) int {
	words := 1
	for tokens[0].Kind == word && words < longestName && at(tokens, words).Kind == word && !tokens[words].First {
		words++
	}
	for n := words; n > 1; n-- {
		if r.defined[singleSpaced(r.textOf(spanOf(tokens[:n])))] {
			return n
		}
	}
	if first := tokens[0].Text; r.commas && !r.defined[first] && (first != strings.ToUpper(first) || !r.defined[at(tokens, 1).Text]) {
		return words
	}
	return 1
}

// markPlainBrackets makes terminals of the braces that no postfix mark follows,
// and of the square brackets, in a file where "{x}?" is the option.
func markPlainBrackets(body []Token) {
	var open []int
	for i, t := range body {
		switch {
		case t.Kind != mark:
		case t.Text == "[" || t.Text == "]":
			body[i].Kind = opaque
		case t.Text == "{":
			body[i].Kind = opaque
			open = append(open, i)
		case t.Text == "}" && len(open) > 0 && hasPostfix(body, i):
			body[open[len(open)-1]].Kind = mark
			open = open[:len(open)-1]
		case t.Text == "}":
			body[i].Kind = opaque
			open = open[:max(len(open)-1, 0)]
		}
	}
}
