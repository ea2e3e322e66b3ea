package bnf

import (
	"slices"
	"strings"
)

// mendTokens corrects what the lexer, which sees one line, cannot know.
func (r *reader) mendTokens() {
	r.cutHeader()
	quotes := slices.ContainsFunc(r.tokens, func(t Token) bool { return t.Kind == quoted && !isOnlyEscaped(Unquote(t.Text)) })
	semicolons := r.endsALine(";")
	var heads map[string]bool
	var remarks []Span
	mended := r.tokens[:0]
	for i := 0; i < len(r.tokens); {
		t, n := r.tokens[i], 1
		switch {
		case t.Text == "--" && r.startsDashRemark(i, quotes), t.Text == ";" && quotes && !semicolons && r.startsSemicolonRemark(i):
			end := r.lineEnd(i)
			remarks = append(remarks, spanOf(r.tokens[i:end]))
			i = end
			continue
		case (t.Kind == quoted || t.Kind == opaque) && isCaseFlag(r.tokens, i+1):
			t, n = r.merged(r.tokens[i:i+2], opaque), 2
		case quotes && t.Kind == mark && (t.Text == `"` || t.Text == "'"):
			if heads == nil {
				heads = r.namesBeforeArrows(mended, r.tokens[i:])
			}
			n = spacedStringLen(r.tokens[i:], heads)
			if n > 1 {
				t = r.merged(r.tokens[i:i+n], quoted)
			}
		}
		mended = append(mended, t)
		i += n
	}
	r.tokens = mended
	r.addComments(remarks)
}

// cutHeader takes a block in braces that starts the file for code.
func (r *reader) cutHeader() {
	if at(r.tokens, 0).Text != "{" {
		return
	}
	depth := 0
	for i, t := range r.tokens {
		switch t.Text {
		case "{":
			depth++
		case "}":
			depth--
		}
		if depth > 0 {
			continue
		}
		// A textbook puts all its rules in the braces of a set.
		if i+1 < len(r.tokens) && r.tokens[i+1].First {
			header := spanOf(r.tokens[:i+1])
			r.fault(Skipped, header, "this block is not a rule, and is read as a comment")
			r.addComments([]Span{header})
			r.tokens = r.tokens[i+1:]
		}
		return
	}
}

// startsDashRemark tells "-- a remark" from the decrement in "e -> -- id".
func (r *reader) startsDashRemark(i int, quotes bool) bool {
	if next := at(r.tokens, i+1); !r.tokens[i].Spaced || !next.Spaced || next.First {
		return false
	}
	if quotes && (r.tokens[i+1].Kind == word || r.tokens[i+1].Kind == quoted) && !isArrow(at(r.tokens, i+2).Text) && !isBar(at(r.tokens, i+2).Text) {
		return true
	}
	const sentence = 3
	for n := 1; n <= sentence; n++ {
		if t := at(r.tokens, i+n); t.Kind != word || t.First || t.Text != strings.ToLower(t.Text) && n > 1 {
			return false
		}
	}
	return true
}

func (r *reader) endsALine(text string) bool {
	for i, t := range r.tokens {
		if t.Text == text && at(r.tokens, i+1).First {
			return true
		}
	}
	return false
}

// startsSemicolonRemark tells a remark, which a wide gap or bare words set off, from the end of a rule that another follows.
func (r *reader) startsSemicolonRemark(i int) bool {
	next := at(r.tokens, i+1)
	setOff := isSpace(lastRune(strings.TrimSuffix(r.text[:r.tokens[i].Start], " ")))
	return r.tokens[i].Spaced && next.Spaced && next.Kind == word && !next.First && !isArrow(at(r.tokens, i+2).Text) &&
		(setOff || r.startsWithAngle() && at(r.tokens, i+2).Kind == word && !at(r.tokens, i+2).First)
}

// isCaseFlag reports whether a token is the i of "select"i.
func isCaseFlag(tokens []Token, i int) bool {
	t, next := at(tokens, i), at(tokens, i+1)
	return t.Text == "i" && !t.Spaced && (next.Spaced || next.Kind == mark)
}

func (r *reader) namesBeforeArrows(parts ...[]Token) map[string]bool {
	names := map[string]bool{}
	for _, tokens := range parts {
		for i, t := range tokens {
			if t.isName() && isArrow(at(tokens, i+1).Text) {
				names[t.Text] = true
			}
		}
	}
	return names
}

// spacedStringLen returns how many tokens make a string such as ' and ', or 1
// if its quotes stand around a nonterminal.
func spacedStringLen(tokens []Token, nonterminals map[string]bool) int {
	n := lenThrough(tokens, tokens[0].Text)
	if n == 0 || slices.ContainsFunc(tokens[:n], func(t Token) bool { return nonterminals[t.Text] || t.Kind == angle || isBar(t.Text) }) {
		return 1
	}
	return n
}

// startsWithAngle reports whether names are written as <name>, so that bare words in a row are prose.
func (r *reader) startsWithAngle() bool { return at(r.tokens, 0).Kind == angle }
