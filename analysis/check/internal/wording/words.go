package wording

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"lrls/analysis/render"
	"lrls/grammar"
)

// The marks in a form. They are not symbols, so they take ids that none has.
const (
	dotMark = grammar.NoSymbol - 1 - iota
	openMark
	closeMark
	gapMark
	// An opening bracket with the name of symbol s is namedMark - s.
	namedMark
)

// form is a string of symbols with a dot, and perhaps brackets.
type form []grammar.SymbolID

func dotted(symbols []grammar.SymbolID, dot int) form {
	return slices.Concat(symbols[:dot], form{dotMark}, symbols[dot:])
}

// around keeps the marks, and so many symbols on either side of the dot.
func (f form) around(before, after int) form {
	dot := slices.Index(f, dotMark)
	left := slices.Clone(f[:dot])
	slices.Reverse(left)
	left = left.head(before)
	slices.Reverse(left)
	return slices.Concat(left, form{dotMark}, f[dot+1:].head(after))
}

// head keeps the marks and the first n symbols, and puts gaps for the rest.
func (f form) head(n int) form {
	symbols := 0
	for _, s := range f {
		if s >= 0 {
			symbols++
		}
	}
	if symbols <= n+1 { // a gap for one symbol would save nothing
		return f
	}
	var kept form
	for _, s := range f {
		switch {
		case s < 0:
			kept = append(kept, s)
		case n > 0:
			kept = append(kept, s)
			n--
		case len(kept) == 0 || kept[len(kept)-1] != gapMark:
			kept = append(kept, gapMark)
		}
	}
	return kept
}

// unnamed leaves the names off the brackets.
func (f form) unnamed() form {
	for i, s := range f {
		if s <= namedMark {
			f[i] = openMark
		}
	}
	return f
}

// fits reports whether a form is short enough to be shown whole.
func (f form) fits(g *grammar.Grammar) bool {
	const columns = 64
	return len(f) <= columns/2 && render.Width(f.spell(g)) <= columns
}

// name spells a symbol. The user never wrote the $@N of a mid-rule action,
// and an EBNF construct, whose name is its text, can be long.
func name(g *grammar.Grammar, s grammar.SymbolID) string {
	const longestConstruct = 36
	switch symbol := &g.Symbols[s]; {
	case symbol.Origin == grammar.MidRule:
		return "{…}"
	case symbol.Origin == grammar.Construct && utf8.RuneCountInString(symbol.Name) > longestConstruct:
		runes := []rune(symbol.Name)
		return string(runes[:longestConstruct*2/3]) + "…" + string(runes[len(runes)-longestConstruct/4:])
	default:
		return symbol.Name
	}
}

// Quoted spells tokens for use in a sentence, where the bare tokens of BNF
// would read as words or as punctuation.
func Quoted(g *grammar.Grammar, tokens ...grammar.SymbolID) string {
	text := g.Spell(tokens)
	if !g.Style().BareTokens || text == "" || tokens[0] == grammar.End {
		return text
	}
	return quote(text)
}

func quote(text string) string {
	switch {
	case len(text) > 2 && strings.ContainsAny(text[:1], `'"<?`):
		return text
	case strings.Contains(text, "'"):
		return `"` + text + `"`
	default:
		return "'" + text + "'"
	}
}

func (f form) spell(g *grammar.Grammar) string {
	opener, closer := "[", "]"
	if slices.ContainsFunc(f, func(s grammar.SymbolID) bool { return s >= 0 && (name(g, s) == "[" || name(g, s) == "]") }) {
		opener, closer = "⟦", "⟧"
	}
	words := make([]string, len(f))
	for i, s := range f {
		switch s {
		case dotMark:
			words[i] = "•"
		case openMark:
			words[i] = opener
		case closeMark:
			words[i] = closer
		case gapMark:
			words[i] = "…"
		default:
			if s <= namedMark {
				words[i] = name(g, namedMark-s) + opener
			} else {
				words[i] = name(g, s)
			}
		}
	}
	return strings.Join(words, " ")
}

// Item writes a rule with a dot. A mid-rule action is shown in its host.
func Item(g *grammar.Grammar, r grammar.RuleID, dot int) string {
	const reach = 10
	if host, index, ok := hostOf(g, r); ok {
		return "the action in " + Item(g, host, index+1)
	}
	rule, style := g.Rules[r], g.Style()
	body := dotted(rule.RHS, dot).around(reach, reach).spell(g)
	if len(rule.RHS) == 0 && style.Empty != "" {
		body = style.Empty + " •"
	}
	return name(g, rule.LHS) + style.Arrow + " " + body
}

// hostOf finds the rule in which the mid-rule action of rule r stands. It is
// numbered soon after r.
func hostOf(g *grammar.Grammar, r grammar.RuleID) (host grammar.RuleID, index int, ok bool) {
	if action := g.Rules[r].LHS; g.Symbols[action].Origin == grammar.MidRule {
		for i := range g.Rules {
			host := (int(r) + i) % len(g.Rules)
			if index := slices.Index(g.Rules[host].RHS, action); index >= 0 {
				return grammar.RuleID(host), index, true
			}
		}
	}
	return grammar.NoRule, 0, false
}

// List joins up to most words as prose does, and counts the rest.
func List(words []string, most int) string {
	switch n := len(words); {
	case n > most+1:
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), n-most)
	case n > 1:
		return strings.Join(words[:n-1], ", ") + " and " + words[n-1]
	default:
		return strings.Join(words, "")
	}
}
