package bnf

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/grammar/lazy"
)

// habits are the conventions of one file.
type habits struct {
	arrow      string
	terminator string // ";", "." or none
	quotes     bool   // terminals are quoted, so a bare mark is an operator
	commas     bool   // a comma joins the terms of a sequence, as in ISO 14977
	postfixes  bool   // "x*" repeats, as in W3C's notation
	ellipses   bool   // "{ x }..." repeats and braces only group, as in the SQL standard
	// leadingBars says that a bar before the first alternative is for looks.
	leadingBars bool
	// suffixed says that braces group, as in "{x}*" and "{x}?", and are terminals
	// without such a mark.
	suffixed bool
	// classes says that the file has a character class such as [a-z].
	classes bool
	// How the first left side is spelled.
	angleHeads, smallHeads bool
}

// chooseTerminator decides whether a final ';' or '.' ends a rule or is a
// terminal, as in "stmt -> id = expr ;".
func (r *reader) chooseTerminator(heads []head) {
	ends, last := map[string]int{}, ""
	for n, h := range heads {
		limit := len(r.tokens)
		if n+1 < len(heads) {
			limit = heads[n+1].start
		}
		end := h.arrow + 1
		for ; end < limit; end++ {
			if found, _ := r.sectionMark(end); found {
				break
			}
		}
		last = r.tokens[end-1].Text
		ends[last]++
	}
	hasQuotes := slices.ContainsFunc(r.tokens, func(t Token) bool { return t.Kind == quoted })
	for _, candidate := range []string{";", "."} {
		count, all := ends[candidate], len(heads)
		// One rule may lack it while it is being typed.
		habitual := count == all && all > 1 || count == all-1 && (all > 4 || all == 4 && last != candidate) ||
			count > 0 && 2*count >= all && !isSureArrow(r.arrow) || 2*count > all && hasQuotes
		if habitual && !r.endsInnerAlternative(candidate) {
			r.terminator = candidate
			return
		}
	}
	// A set of productions is written with commas between them.
	if ends[","] >= max(len(heads)-1, 2) && !r.endsInnerAlternative(",") && r.tokens[len(r.tokens)-1].Text != "," {
		r.terminator = ","
	}
}

func (r *reader) endsInnerAlternative(text string) bool {
	for i, t := range r.tokens {
		if t.Text == text && isBar(at(r.tokens, i+1).Text) && isSureArrow(r.arrow) {
			return true
		}
	}
	return false
}

// metaMarks are the marks that some EBNF gives a meaning.
const metaMarks = "()[]{}|*+?,-;...…"

func (r *reader) takeCensus() {
	var literals, bareMarks, commas, strayCommas, juxtaposed, braces, suffixed int
	for _, rule := range r.Rules {
		for i, t := range rule.Body {
			before := at(rule.Body, i-1)
			if endsOperand(before) && startsOperand(t) {
				juxtaposed++
			}
			if t.Text == "}" {
				braces++
			}
			if before.Text == "}" && hasPostfix(rule.Body, i-1) && !isInfix(rule.Body, i) {
				suffixed++
			}
			switch {
			case t.Kind == opaque, t.Kind == quoted && !isOnlyEscaped(Unquote(t.Text)):
				literals++
			case t.Kind != mark:
			case t.Text == "," && (i == 0 || isOpener(before.Text) || isBar(before.Text)):
				strayCommas++
			case t.Text == ",":
				commas++
			case t.Text == "[":
				if r.rangesAt(rule.Body, i) {
					r.classes = true
				}
			case isEllipsis(t.Text):
				r.ellipses = r.ellipses || before.Text == "}" || before.Text == "]" && !t.Spaced
			case isPostfix(t.Text):
				r.postfixes = r.postfixes || !t.Spaced && endsOperand(before)
			case !strings.Contains(metaMarks, t.Text) && !isBar(t.Text) && !rule.Lexical:
				bareMarks++
			}
		}
	}
	iso := r.arrow == "=" && r.terminator != ""
	r.quotes = literals > 2*bareMarks
	r.ellipses = r.ellipses && !r.quotes
	r.commas = commas > strayCommas && (iso || r.quotes && r.terminator != "" || r.arrow == "=" && (r.quotes || commas > 2*juxtaposed+2))
	r.suffixed = !r.quotes && suffixed > 0 && 2*suffixed >= braces
	r.leadingBars = r.barsLead()
}

// isOnlyEscaped reports whether a terminal must be quoted even in a file that
// quotes no other.
func isOnlyEscaped(s string) bool {
	return s == "|" || s == "#" || s == "//" || s == "" || isSureArrow(s)
}

func endsOperand(t Token) bool { return t.Kind != mark && t.Text != "" || isCloser(t.Text) }

func startsOperand(t Token) bool {
	return t.Kind != mark && t.Kind != directive && t.Text != "" || isOpener(t.Text)
}

// barsLead reports whether the rules that take several lines all start the
// first alternative with a bar, as ML programmers do.
func (r *reader) barsLead() bool {
	count := 0
	for _, rule := range r.Rules {
		if r.opensWithBar(rule) {
			count++
		} else if slices.ContainsFunc(rule.Body, func(t Token) bool { return t.First && isBar(t.Text) }) {
			return false
		}
	}
	return count > 1
}

func (r *reader) opensWithBar(rule Rule) bool {
	return len(rule.Body) > 1 && rule.Body[0].First && isBar(rule.Body[0].Text) &&
		strings.TrimFunc(r.text[rule.Arrow.End:rule.Body[0].Start], isSpace) == ""
}

// plainlyExtended looks for something that makes no sense as plain BNF. The
// "( E )", "{ S }" and "E * E" of a textbook do not count.
func (r *reader) plainlyExtended() bool {
	return r.commas || r.ellipses || r.suffixed || slices.ContainsFunc(r.Rules, func(rule Rule) bool {
		return rule.Lexical || r.hasOperatorBrackets(rule.Body) || r.hasRepeatedSymbol(rule)
	})
}

// bracket is an open bracket of a rule.
type bracket struct {
	index  int
	hasBar bool
}

func (r *reader) hasOperatorBrackets(body []Token) bool {
	var open []bracket
	for i, t := range body {
		top := len(open) - 1
		switch {
		case isOpener(t.Text):
			open = append(open, bracket{index: i})
		case top < 0:
		case isBar(t.Text):
			open[top].hasBar = open[top].hasBar || i > open[top].index+1 && !isCloser(at(body, i+1).Text)
		case t.Text == closerOf(body[open[top].index].Text):
			inside := body[open[top].index+1 : i]
			if open[top].hasBar && !areSeparateAlternatives(body, open[top].index, i) ||
				r.continuesList(at(body, open[top].index-1), inside, t) ||
				hasPostfix(body, i) && (r.quotes || len(inside) > 1 && !at(body, i+1).Spaced && !isInfix(body, i+1)) ||
				r.quotes && t.Text != ")" && len(inside) > 0 && (r.terminator != "" || r.arrow != "->" && r.arrow != "→" || hasQuoted(inside)) {
				return true
			}
			open = open[:top]
		}
	}
	return false
}

// continuesList recognises "item { , item }", "term { op term }" and "[ else s ]",
// whose brackets are hardly terminals.
func (r *reader) continuesList(before Token, inside []Token, closer Token) bool {
	if len(inside) < 2 || closer.Text == ")" || isBar(inside[1].Text) {
		return false
	}
	isOperator := inside[0].Kind == mark || r.defined[inside[0].Text] || strings.Contains(strings.ToLower(inside[0].Text), "op")
	return inside[0].Text == "," || closer.Text == "]" && strings.EqualFold(inside[0].Text, "else") ||
		closer.Text == "}" && len(inside) == 2 && isOperator && before.isName() && inside[1].Text == before.Text
}

// areSeparateAlternatives reports whether two brackets around a bar are rather
// the terminals of two alternatives, as in "R -> ( R | ) R" or "P -> ( | a | )".
func areSeparateAlternatives(body []Token, opener, closer int) bool {
	return isBar(body[opener+1].Text) || isBar(body[closer-1].Text)
}

func hasQuoted(tokens []Token) bool {
	const enough = 50
	return slices.ContainsFunc(tokens[:min(len(tokens), enough)], func(t Token) bool { return t.Kind == quoted })
}

func hasPostfix(body []Token, i int) bool {
	next := at(body, i+1)
	return isPostfix(next.Text) && !next.Spaced
}

// isInfix reports whether an operand is glued to the end of a mark, as in "E*E".
func isInfix(body []Token, i int) bool {
	next := at(body, i+1)
	return !next.Spaced && startsOperand(next)
}

// hasRepeatedSymbol looks for "item*", but not for the terminals of a grammar
// of pointer types or regular expressions: "T -> T*" and "F -> A* | A".
func (r *reader) hasRepeatedSymbol(rule Rule) bool {
	body := rule.Body
	alone := map[string]bool{rule.Name.Text: true}
	for i, t := range body {
		if endsAlternative(body, i-1) && endsAlternative(body, i+1) {
			alone[t.Text] = true
		}
	}
	for i, t := range body {
		if t.Kind == opaque && strings.Contains(t.Text, "#x") || r.quotes && t.Text == "[" && r.rangesAt(body, i) {
			return true
		}
		if r.quotes && countsLen(body, i) > 0 {
			return true
		}
		if r.quotes && t.Text == "." && hasPostfix(body, i) {
			return true
		}
		if !hasPostfix(body, i) || isInfix(body, i+1) || t.Kind == mark {
			continue
		}
		if r.quotes || !alone[t.Text] && (body[i+1].Text == "?" || t.Kind == angle || r.isLongName(t.Text)) {
			return true
		}
	}
	return false
}

// isLongName accepts a nonterminal such as "item" and a token such as "ID", but
// not the "int" of "int*" or the "SS" of "SS+".
func (r *reader) isLongName(name string) bool {
	if r.defined[name] {
		return utf8.RuneCountInString(name) > 2
	}
	return len(name) > 1 && strings.Trim(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" && !r.defined[name[:1]]
}

func endsAlternative(body []Token, i int) bool { return i < 0 || i >= len(body) || isBar(body[i].Text) }

var classOfRanges = lazy.Regexp(`^\[[^\pL\pN\s\]]*?(([a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[^\x00-\x7F]-[^\x00-\x7F])[^\pL\pN\]]*)+\]`)

// rangesAt reports whether the bracket at i opens a class such as [a-z_0-9].
func (r *reader) rangesAt(body []Token, i int) bool {
	start := body[i].Start
	return classOfRanges().MatchString(r.text[start:min(start+lookahead, len(r.text))])
}
