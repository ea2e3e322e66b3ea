package refactor

import (
	"slices"
	"strings"
	"sync"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// source is a file with the facts about it that refactorings need. Each is
// found when it is first asked for.
type source struct {
	f *grammar.File
	g *grammar.Grammar

	nullable   func() ([]bool, []grammar.RuleID)
	valueRead  func() []bool
	looksBelow func() []bool
	language   func() language
	groups     func() (first, next []int32)
}

func newSource(f *grammar.File) *source {
	src := &source{f: f, g: f.Grammar}
	src.nullable = sync.OnceValues(func() ([]bool, []grammar.RuleID) { return derive.Nullable(src.g) })
	src.valueRead, src.looksBelow = sync.OnceValue(src.findValuesRead), sync.OnceValue(src.findLookingBelow)
	src.language, src.groups = sync.OnceValue(src.findLanguage), sync.OnceValues(src.linkGroups)
	return src
}

func (src *source) name(s grammar.SymbolID) string { return src.g.Symbols[s].Name }

func (src *source) text(s grammar.Span) string { return layout.Text(src.f, s) }

func (src *source) isLemon() bool { return src.f.Dialect == grammar.Lemon }

// linkGroups makes a list of each symbol's groups, of their indices plus one.
func (src *source) linkGroups() (first, next []int32) {
	first, next = make([]int32, len(src.g.Symbols)), make([]int32, len(src.f.Groups))
	for i := range slices.Backward(src.f.Groups) {
		lhs := src.f.Groups[i].LHS
		next[i], first[lhs] = first[lhs], int32(i+1)
	}
	return first, next
}

func (src *source) groupsOf(s grammar.SymbolID) []int {
	var groups []int
	first, next := src.groups()
	for i := first[s]; i > 0; i = next[i-1] {
		groups = append(groups, int(i-1))
	}
	return groups
}

// rulesOf returns one rule for each written alternative of a nonterminal.
func (src *source) rulesOf(s grammar.SymbolID) []grammar.RuleID {
	var rules []grammar.RuleID
	for _, group := range src.groupsOf(s) {
		rules = append(rules, layout.Alternatives(src.f, group)...)
	}
	return rules
}

// usesOf returns the places where a symbol stands on a right side.
func (src *source) usesOf(s grammar.SymbolID) []grammar.Span {
	var uses []grammar.Span
	for i := range src.f.Mentions {
		if m := &src.f.Mentions[i]; m.Symbol == s && m.Role == grammar.RoleRHS {
			uses = append(uses, m.Span)
		}
	}
	return uses
}

// isStart reports whether a parse may begin with a symbol.
func (src *source) isStart(s grammar.SymbolID) bool {
	for i := 0; i < len(src.g.Rules) && src.g.Rules[i].LHS == src.g.Accept(); i++ {
		if src.f.Rules[i].Group < 0 && slices.Contains(src.g.Rules[i].RHS, s) {
			return true
		}
	}
	return s == src.g.Accept()
}

// directive returns the first directive with one of some names.
func (src *source) directive(names ...string) (grammar.Directive, bool) {
	if i := slices.IndexFunc(src.f.Directives, func(d grammar.Directive) bool { return slices.Contains(names, d.Name.Text) }); i >= 0 {
		return src.f.Directives[i], true
	}
	return grammar.Directive{}, false
}

// isConditional reports whether an offset is inside one of Lemon's %ifdef.
func (src *source) isConditional(offset int) bool {
	if !src.isLemon() {
		return false
	}
	depth := 0
	for _, d := range layout.Directives(src.f, layout.Between(0, offset)) {
		if strings.HasPrefix(d.Name.Text, "%if") {
			depth++
		} else if d.Name.Text == "%endif" {
			depth--
		}
	}
	return depth > 0
}

// hasValue reports whether the semantic value of a nonterminal matters.
func (src *source) hasValue(s grammar.SymbolID) bool {
	return layout.IsYacc(src.f) && (src.f.Symbols[s].Type != "" || src.valueRead()[s])
}

// findValuesRead finds the symbols whose value an action reads, directly or
// after the default action "$$ = $1" has passed it on.
func (src *source) findValuesRead() []bool {
	var read []grammar.SymbolID
	passes := derive.NewGraph(src.g)
	for r := range src.f.Rules {
		rule, written := &src.g.Rules[r], &src.f.Rules[r]
		rhs := rule.RHS
		if written.Host != grammar.NoRule {
			rhs = src.g.Rules[written.Host].RHS
		}
		for _, ref := range written.Refs {
			if 0 < ref.Index && ref.Index <= len(rhs) && src.f.Text[ref.Span.Start] == '$' && src.f.Symbols[rhs[ref.Index-1]].Type == "" {
				read = append(read, rhs[ref.Index-1])
			}
		}
		if len(rule.RHS) > 0 && src.f.Symbols[rule.RHS[0]].Type == "" && !src.g.IsTerminal(rule.RHS[0]) &&
			(written.Action.Empty() || !src.readAction(written, rule.LHS, rhs).setsResult()) {
			passes.Add(rule.LHS, rule.RHS[0])
		}
	}
	reached := passes.Reach(read...)
	for _, s := range read {
		reached[s] = true
	}
	return reached
}

// findLookingBelow finds the nonterminals under which some action reads the
// stack to their left, by $0 or $-1. What precedes them must stay as it is.
func (src *source) findLookingBelow() []bool {
	depth, looking := make([]int, len(src.g.Symbols)), make([]bool, len(src.g.Symbols))
	changed := false
	deepen := func(s grammar.SymbolID, to int) {
		if to > depth[s] {
			depth[s], looking[s], changed = to, true, true
		}
	}
	for r := range src.f.Rules {
		written := &src.f.Rules[r]
		for i := range written.Refs {
			if index := written.Refs[i].Index; grammar.RefUnknown < index && index <= 0 {
				deepen(src.f.Groups[written.Group].LHS, 1-index)
			}
		}
	}
	// Such references are rare and shallow, so a few rounds settle it.
	const mostRounds = 100
	for round := 0; changed; round++ {
		if changed = false; round == mostRounds {
			return slices.Repeat([]bool{true}, len(looking))
		}
		for _, rule := range slices.Backward(src.g.Rules) {
			for i, s := range rule.RHS {
				deepen(rule.LHS, depth[s]-i)
			}
		}
	}
	return looking
}
