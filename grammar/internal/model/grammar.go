// Package model is what reading a file gives: the File, its Grammar, and the
// Traits of its dialect. Package grammar exports its types under their own
// names, and the builder and the dialects stand between the two.
package model

import (
	"maps"
	"slices"
	"strings"
)

// SymbolID indexes [Grammar.Symbols]. Terminals come first.
type SymbolID int32

// RuleID indexes [Grammar.Rules], and is the number that users see.
type RuleID int32

const (
	// End is the end of the input, "$end", in every grammar.
	End SymbolID = 0
	// NoSymbol stands where there is no symbol.
	NoSymbol SymbolID = -1
	// NoRule stands where there is no rule.
	NoRule RuleID = -1
)

// Assoc says how a token groups with others of its precedence level.
type Assoc uint8

// The associativities, by the declaration that gives them.
const (
	AssocNone Assoc = iota // %precedence, or no precedence at all
	AssocLeft
	AssocRight
	AssocNonassoc
)

// Origin says how a symbol came to be.
type Origin uint8

// The origins of a symbol.
const (
	Written   Origin = iota // named by the user
	Builtin                 // $end, error, $accept and their kin
	MidRule                 // the empty nonterminal behind a mid-rule action
	Construct               // an EBNF construct or an application such as list(x), named as the user wrote it
	Undefined               // used but never defined; counted among the terminals
	Template                // a parameterised or inline rule: a name to navigate by, which has no rules
)

// Symbol is a terminal or a nonterminal.
type Symbol struct {
	Name   string // the identifier if it has one, else the literal with its quotes
	Alias  string // a token's string alias with its quotes, or ""
	Level  int    // precedence: 0 is none, and higher binds tighter
	Assoc  Assoc
	Origin Origin
	// Unproductive nonterminals derive no sentence. Unreachable symbols are
	// the others that no derivation of a sentence uses.
	Unproductive, Unreachable bool
}

// Rule is one production.
type Rule struct {
	LHS SymbolID
	RHS []SymbolID
	// Prec is the token that lends the rule its precedence, by the dialect's
	// own rule, or NoSymbol. Its Level may be 0, and then the rule has none.
	Prec SymbolID
	// Useless rules take part in no sentence, and every analysis skips them.
	// As in Bison, the yacc family numbers them after the useful ones.
	Useless bool
	// Yields says that the rule loses each conflict, as by Happy's %shift.
	Yields bool
}

// Resolution names a generator's way of settling conflicts by precedence.
// [Grammar.Construction] says what it comes to.
type Resolution uint8

// The generators whose resolutions differ.
const (
	ResolveAsBison Resolution = iota
	ResolveAsByacc
	ResolveAsGoyacc
	ResolveAsLemon
)

// Grammar is an augmented context-free grammar with precedence. It is never
// changed once read.
//
// Rule 0 is "$accept: START $end" in the yacc family and "START' → START" in
// BNF; its left side stands on no right side. Symbols are in Bison's order,
// which decides the numbers of the states. With several start symbols, the
// first rules are "$accept: YY_PARSE_a a $end", one for each, and Start is the
// first of them.
type Grammar struct {
	Symbols   []Symbol
	Terminals int // Symbols[:Terminals] are the terminals
	Rules     []Rule
	Start     SymbolID
	Error     SymbolID // the error-recovery token, or NoSymbol

	Resolution Resolution
	// KeepUnreachable keeps the states that precedence cuts off.
	KeepUnreachable bool

	style        RuleStyle
	construction *ConstructionTraits
	characters   Characters
}

// IsTerminal reports whether s is a token.
func (g *Grammar) IsTerminal(s SymbolID) bool { return int(s) < g.Terminals }

// Accept returns the left side of rule 0.
func (g *Grammar) Accept() SymbolID { return g.Rules[0].LHS }

// ShiftsEnd reports whether rule 0 ends in $end, as in the yacc family.
// Otherwise the parser accepts by reducing rule 0.
func (g *Grammar) ShiftsEnd() bool {
	rhs := g.Rules[0].RHS
	return len(rhs) > 0 && rhs[len(rhs)-1] == End
}

// Spell returns the names of symbols, separated by spaces.
func (g *Grammar) Spell(symbols []SymbolID) string {
	var b strings.Builder
	for i, s := range symbols {
		if i > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(g.Symbols[s].Name)
	}
	return b.String()
}

// Style returns how a message spells the grammar's rules.
func (g *Grammar) Style() RuleStyle {
	switch {
	case g.style.Arrow != "":
		return g.style
	case g.ShiftsEnd(): // a Grammar that was not read from a file
		return ColonStyle
	default:
		return ArrowStyle
	}
}

// RuleText writes a rule in the style of its notation, with "•" before the
// symbol at index dot. A negative dot leaves it out.
func (g *Grammar) RuleText(r RuleID, dot int) string {
	rule, style := g.Rules[r], g.Style()
	words := []string{g.Symbols[rule.LHS].Name + style.Arrow}
	for _, s := range rule.RHS {
		words = append(words, g.Symbols[s].Name)
	}
	if dot >= 0 {
		return strings.Join(slices.Insert(words, dot+1, "•"), " ")
	}
	if len(rule.RHS) == 0 {
		words = append(words, style.Empty)
	}
	return strings.Join(words, " ") + style.End
}

// Equal reports whether two grammars have the same productions, names and precedence.
func Equal(g, h *Grammar) bool {
	return g.Terminals == h.Terminals && g.Start == h.Start && g.Error == h.Error &&
		g.style == h.style && g.construction == h.construction && g.Resolution == h.Resolution && g.KeepUnreachable == h.KeepUnreachable &&
		slices.Equal(g.Symbols, h.Symbols) && maps.EqualFunc(g.characters, h.characters, sameSets) &&
		slices.EqualFunc(g.Rules, h.Rules, func(a, b Rule) bool {
			return a.LHS == b.LHS && a.Prec == b.Prec && a.Useless == b.Useless && a.Yields == b.Yields && slices.Equal(a.RHS, b.RHS)
		})
}

// SetTraits gives a grammar that is being built those of its dialect's traits that it needs.
func SetTraits(g *Grammar, t *Traits) { g.style, g.construction = t.Style, t.Construction }
