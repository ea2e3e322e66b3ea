package refactor

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

const (
	// maxSymbols bounds the symbols that one refactoring reads and writes.
	// Inlining and removing ε-rules can multiply alternatives without end.
	maxSymbols = 200_000
	// previewSymbols is how many are planned just to see if it is disabled.
	previewSymbols = 500
)

var errTooLarge = fmt.Errorf("the new rules would pass the limit of %d symbols (maxSymbols)", maxSymbols)

// plan is a change to a file, in terms of alternatives.
type plan struct {
	*source
	ctx    context.Context
	budget int
	style  func() *style

	// replaced maps written alternatives to those that take their place, if any.
	replaced map[grammar.RuleID][]alternative
	added    []*definition
	deleted  map[grammar.SymbolID]bool
	names    map[string]bool // those of added
	newStart string
}

// definition is a new nonterminal.
type definition struct {
	symbol       item
	alternatives []alternative
	// It is laid out like the group of a rule, and put next to it.
	near grammar.RuleID
}

// try plans a change, and checks what all refactorings must keep to.
func (src *source) try(ctx context.Context, budget int, planner func(*plan) error) (*plan, error) {
	p := &plan{
		source: src, ctx: ctx, budget: budget, style: sync.OnceValue(src.findStyle),
		replaced: map[grammar.RuleID][]alternative{}, deleted: map[grammar.SymbolID]bool{}, names: map[string]bool{},
	}
	if err := planner(p); err != nil {
		return nil, err
	}
	for _, check := range []func() error{p.checkCodeIsKept, p.checkStackIsKept, p.checkDeletions} {
		if err := check(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// spend accounts for an alternative that was read or made.
func (p *plan) spend(a alternative) error {
	if p.budget -= len(a.items) + 1; p.budget < 0 {
		return errTooLarge
	}
	return p.ctx.Err()
}

func (p *plan) read(r grammar.RuleID) (alternative, error) {
	a, err := p.source.read(r)
	if err != nil {
		return a, err
	}
	return a, p.spend(a)
}

// readAll returns all the alternatives of a nonterminal.
func (p *plan) readAll(s grammar.SymbolID) ([]grammar.RuleID, []alternative, error) {
	if err := p.checkMentions(s); err != nil {
		return nil, nil, err
	}
	rules := p.rulesOf(s)
	alternatives := make([]alternative, len(rules))
	for i, r := range rules {
		var err error
		if alternatives[i], err = p.read(r); err != nil {
			return nil, nil, err
		}
	}
	return rules, alternatives, nil
}

// checkMentions refuses a symbol that is named where no analysis looks.
func (p *plan) checkMentions(s grammar.SymbolID) error {
	if !p.isLemon() && p.f.Dialect != grammar.EBNF {
		return nil
	}
	for _, m := range p.f.Mentions {
		if m.Symbol != s || m.Role != grammar.RoleOther {
			continue
		}
		if _, declared := layout.DirectiveAt(p.f, m.Span); !declared && p.isLemon() {
			return fmt.Errorf("%s is also named in text that a conditional leaves out", p.name(s))
		} else if !declared {
			return fmt.Errorf("%s is also named in an exception", p.name(s))
		}
	}
	return nil
}

// replaceAll puts alternatives in the place of the first of some rules, and removes the others.
func (p *plan) replaceAll(rules []grammar.RuleID, alternatives []alternative) {
	for _, r := range rules {
		p.replaced[r], alternatives = alternatives, nil
	}
}

// define adds a nonterminal that is named after another, by what it is to it.
func (p *plan) define(base, role, typ string, near grammar.RuleID) *definition {
	name := p.freshName(base, role)
	d := &definition{symbol: item{symbol: grammar.SymbolID(len(p.g.Symbols) + len(p.added)), text: name, typ: typ}, near: near}
	p.added, p.names[name] = append(p.added, d), true
	return d
}

// The roles of a new nonterminal, which end its name.
const roleTail, rolePart, roleStart = "tail", "part", "start"

// freshName follows the textbooks, E', where the file does.
func (p *plan) freshName(base, role string) string {
	free := func(name string) bool {
		return !p.names[name] && !slices.ContainsFunc(p.g.Symbols, func(s grammar.Symbol) bool { return s.Name == name })
	}
	if layout.IsTextbook(p.f) && letterName.MatchString(base) {
		for _, letter := range "XYZWVUQPNMKJHGDCBA" {
			if role == rolePart && free(string(letter)) {
				return string(letter)
			}
		}
		prime := "'"
		if strings.Contains(p.f.Text, "′") {
			prime = "′"
		}
		const mostPrimes = 3
		for n := 1; n <= mostPrimes-strings.Count(base, prime); n++ {
			if name := base + strings.Repeat(prime, n); free(name) {
				return name
			}
		}
		for n := len(p.added) + 1; ; n++ {
			if name := string([]rune(base)[0]) + strconv.Itoa(n); free(name) {
				return name
			}
		}
	}
	stem, closer := strings.TrimRight(base, "'’′″´"), ""
	if last, size := utf8.DecodeLastRuneInString(stem); !isWordRune(last) && layout.IsTextbook(p.f) {
		stem, closer = stem[:len(stem)-size], stem[len(stem)-size:]
	}
	stem = p.compound(stem, role, closer != "")
	name := stem + closer
	for n := 2; !free(name); n++ {
		name = stem + strconv.Itoa(n) + closer
	}
	return name
}

// compound adds a word to a name in the way that the file joins words.
func (p *plan) compound(stem, word string, bracketed bool) string {
	if before, _, found := strings.Cut(strings.ToLower(stem), word); found && strings.Trim(stem[len(before)+len(word):], "0123456789") == "" {
		return stem[:len(before)+len(word)]
	}
	for _, joint := range []string{"_", "-", " "} {
		if strings.Contains(stem, joint) {
			return stem + joint + word
		}
	}
	switch {
	case stem == strings.ToUpper(stem):
		return stem + "_" + strings.ToUpper(word)
	case stem != strings.ToLower(stem):
		return stem + strings.ToUpper(word[:1]) + word[1:]
	case bracketed:
		return stem + "-" + word
	}
	return stem + "_" + word
}

// rules returns the replaced rules in file order.
func (p *plan) rules() []grammar.RuleID {
	return slices.SortedFunc(maps.Keys(p.replaced), func(a, b grammar.RuleID) int { return p.f.Rules[a].Extent.Start - p.f.Rules[b].Extent.Start })
}

// alternatives returns all that the plan writes.
func (p *plan) alternatives() []alternative {
	var all []alternative
	for _, r := range p.rules() {
		all = append(all, p.replaced[r]...)
	}
	for _, d := range p.added {
		all = append(all, d.alternatives...)
	}
	return all
}

// checkCodeIsKept refuses to lose any action that does more than pass a value on.
func (p *plan) checkCodeIsKept() error {
	kept := map[int]bool{}
	for _, a := range p.alternatives() {
		for _, c := range a.actions() {
			for _, origin := range c.origins {
				kept[origin] = true
			}
		}
	}
	for _, r := range p.rules() {
		written, rule := &p.f.Rules[r], &p.g.Rules[r]
		for _, region := range layout.Regions(p.f, p.slot(r)) {
			if region.Kind != grammar.Code || kept[region.Span.Start] {
				continue
			}
			if region.Span != written.Action || p.readAction(written, rule.LHS, rule.RHS).passed() == 0 {
				return fmt.Errorf("the action of %s would be lost", p.ruleName(r))
			}
		}
	}
	return nil
}

func (p *plan) checkStackIsKept() error {
	if !layout.IsYacc(p.f) {
		return nil
	}
	for _, a := range p.alternatives() {
		for _, it := range a.items {
			if err := p.checkStandsAlone(it.symbol); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkStandsAlone refuses a symbol whose actions depend on what precedes it.
func (p *plan) checkStandsAlone(s grammar.SymbolID) error {
	if int(s) >= p.g.Terminals && int(s) < len(p.g.Symbols) && p.looksBelow()[s] {
		return fmt.Errorf("an action under %s reads the symbols before it, with $0 or $-1, and those could change", p.name(s))
	}
	return nil
}

func (p *plan) isDeleted(s grammar.SymbolID) bool { return p.deleted[s] }

func (p *plan) checkDeletions() error {
	for _, r := range p.rules() {
		lhs := p.g.Rules[r].LHS
		stays := func(r grammar.RuleID) bool { return !p.removes(r) }
		if r == p.f.Groups[p.f.Rules[r].Group].Rules[0] && p.removes(r) && !p.deleted[lhs] && !slices.ContainsFunc(p.rulesOf(lhs), stays) {
			return fmt.Errorf("%s derives no sentence, and would be left without rules", p.name(lhs))
		}
	}
	if len(p.deleted) == 0 {
		return nil
	}
	if _, ok := layout.SymbolSpans(p.f, p.isDeleted); !ok {
		return fmt.Errorf("a nonterminal that would go is still named in a declaration that cannot do without it, such as %%destructor")
	}
	return nil
}

// removes reports whether nothing takes the place of an alternative.
func (p *plan) removes(r grammar.RuleID) bool {
	alternatives, replaced := p.replaced[r]
	return replaced && len(alternatives) == 0
}
