package edit

import (
	"slices"
	"sort"
	"strings"
	"sync"

	"lrls/analysis/internal/derive"
	"lrls/grammar"
)

// Source is a file with the facts about it that changes need. Each is found
// when it is first asked for, so let the plans for one file share a Source.
type Source struct {
	File    *grammar.File
	Grammar *grammar.Grammar
	Traits  *grammar.Traits

	// Nullable is [derive.Nullable].
	Nullable func() ([]bool, []grammar.RuleID)
	// PassesLater reports whether some action only passes on a value other than its first.
	PassesLater func() bool

	valueRead  func() []bool
	looksBelow func() []bool
	macros     func() map[string]string
	varying    func() map[string]bool
	Language   func() language
	groups     func() [][]int
}

// NewSource costs nothing.
func NewSource(f *grammar.File) *Source {
	src := &Source{File: f, Grammar: f.Grammar, Traits: f.Traits}
	src.Nullable = sync.OnceValues(func() ([]bool, []grammar.RuleID) { return derive.Nullable(src.Grammar) })
	src.valueRead, src.looksBelow = sync.OnceValue(src.findValuesRead), sync.OnceValue(src.findLookingBelow)
	src.Language, src.groups = sync.OnceValue(src.findLanguage), sync.OnceValue(src.findGroups)
	src.macros, src.varying = sync.OnceValue(src.findMacros), sync.OnceValue(src.findVarying)
	src.PassesLater = sync.OnceValue(src.findPassesLater)
	return src
}

// Name returns the name of a symbol of the file.
func (src *Source) Name(s grammar.SymbolID) string { return src.Grammar.Symbols[s].Name }

// Text returns the text of a span.
func (src *Source) Text(s grammar.Span) string { return Text(src.File, s) }

// GroupsOf returns the groups of a nonterminal, in file order.
func (src *Source) GroupsOf(s grammar.SymbolID) []int { return src.groups()[s] }

func (src *Source) findGroups() [][]int {
	groups := make([][]int, len(src.Grammar.Symbols))
	for i, group := range src.File.Groups {
		groups[group.LHS] = append(groups[group.LHS], i)
	}
	return groups
}

// RulesOf returns one rule for each written alternative of a nonterminal.
func (src *Source) RulesOf(s grammar.SymbolID) []grammar.RuleID {
	var rules []grammar.RuleID
	for _, group := range src.GroupsOf(s) {
		rules = append(rules, Alternatives(src.File, group)...)
	}
	return rules
}

// UsesOf returns the places where a symbol stands on a right side.
func (src *Source) UsesOf(s grammar.SymbolID) []grammar.Span {
	var uses []grammar.Span
	for i := range src.File.Mentions {
		if m := &src.File.Mentions[i]; m.Symbol == s && m.Role == grammar.RoleRHS {
			uses = append(uses, m.Span)
		}
	}
	return uses
}

// IsStart reports whether a parse may begin with a symbol.
func (src *Source) IsStart(s grammar.SymbolID) bool {
	for i := 0; i < len(src.Grammar.Rules) && src.Grammar.Rules[i].LHS == src.Grammar.Accept(); i++ {
		if src.File.Rules[i].Group < 0 && slices.Contains(src.Grammar.Rules[i].RHS, s) {
			return true
		}
	}
	return s == src.Grammar.Accept()
}

// directive returns the first directive with a name.
func (src *Source) directive(name string) (grammar.Directive, bool) {
	if i := slices.IndexFunc(src.File.Directives, func(d grammar.Directive) bool { return d.Name.Text == name }); i >= 0 {
		return src.File.Directives[i], true
	}
	return grammar.Directive{}, false
}

// IsConditional reports whether an offset is inside one of Lemon's %ifdef.
func (src *Source) IsConditional(offset int) bool {
	if !src.Traits.Writing.Conditionals {
		return false
	}
	depth := 0
	for _, d := range Directives(src.File, Between(0, offset)) {
		if strings.HasPrefix(d.Name.Text, "%if") {
			depth++
		} else if d.Name.Text == "%endif" {
			depth--
		}
	}
	return depth > 0
}

// HasValue reports whether the semantic value of a nonterminal matters.
func (src *Source) HasValue(s grammar.SymbolID) bool {
	return src.Traits.Values.Result && (src.File.Symbols[s].Type != "" || src.valueRead()[s])
}

// findValuesRead finds the symbols whose value an action reads, directly or
// after the default action "$$ = $1" has passed it on.
func (src *Source) findValuesRead() []bool {
	var read []grammar.SymbolID
	passes := derive.NewGraph(src.Grammar)
	for r := range src.File.Rules {
		rule, written := &src.Grammar.Rules[r], &src.File.Rules[r]
		rhs := rule.RHS
		if written.Host != grammar.NoRule {
			rhs = src.Grammar.Rules[written.Host].RHS
		}
		for _, ref := range written.Refs {
			if 0 < ref.Index && ref.Index <= len(rhs) && src.File.Text[ref.Span.Start] == '$' && src.File.Symbols[rhs[ref.Index-1]].Type == "" {
				read = append(read, rhs[ref.Index-1])
			}
		}
		if len(rule.RHS) > 0 && src.File.Symbols[rule.RHS[0]].Type == "" && !src.Grammar.IsTerminal(rule.RHS[0]) &&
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
func (src *Source) findLookingBelow() []bool {
	depth, looking := make([]int, len(src.Grammar.Symbols)), make([]bool, len(src.Grammar.Symbols))
	changed := false
	reach := func(s grammar.SymbolID, to int) {
		if to > depth[s] {
			depth[s], looking[s], changed = to, true, true
		}
	}
	for r := range src.File.Rules {
		written := &src.File.Rules[r]
		for i := range written.Refs {
			if index := written.Refs[i].Index; grammar.RefUnknown < index && index <= 0 {
				reach(src.File.Groups[written.Group].LHS, 1-index)
			}
		}
	}
	// Such references are rare and shallow, so a few rounds settle it.
	const mostRounds = 100
	for round := 0; changed; round++ {
		changed = false
		if round == mostRounds {
			return slices.Repeat([]bool{true}, len(looking))
		}
		for _, rule := range slices.Backward(src.Grammar.Rules) {
			for i, s := range rule.RHS {
				reach(rule.LHS, depth[s]-i)
			}
		}
	}
	return looking
}

// Root returns the nonterminal that derives the sentences, as it is written.
func (src *Source) Root() grammar.SymbolID {
	if src.File.Rules[0].Group >= 0 {
		return src.Grammar.Accept()
	}
	return src.Grammar.Start
}

// RuleAt returns the group at an offset or -1, and its alternative there or NoRule.
func (src *Source) RuleAt(offset int) (int, grammar.RuleID) {
	f := src.File
	group := sort.Search(len(f.Groups), func(i int) bool { return f.Groups[i].Span.Start > offset }) - 1
	if group < 0 || offset > Whole(f, group).End {
		return -1, grammar.NoRule
	}
	rules := f.Groups[group].Rules
	i := sort.Search(len(rules), func(i int) bool { return offset <= f.Rules[rules[i]].Extent.End })
	if offset >= f.Groups[group].Arrow.End && i < len(rules) {
		return group, rules[i]
	}
	return group, grammar.NoRule
}
