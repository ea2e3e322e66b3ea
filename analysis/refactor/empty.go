package refactor

import (
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// root returns the nonterminal that derives the sentences, as it is written.
func (src *source) root() grammar.SymbolID {
	if src.f.Rules[0].Group >= 0 {
		return src.g.Accept()
	}
	return src.g.Start
}

// emptyRulesToRemove returns the rules that show nonterminals to be nullable:
// the ε-rule of one, and those of all if that is more. Each is nil where there
// is nothing to remove, as for a start symbol that no rule uses.
func (src *source) emptyRulesToRemove(s grammar.SymbolID) (own, all []grammar.RuleID) {
	nullable, proofs := src.nullable()
	if !nullable[s] {
		return nil, nil
	}
	removable := func(r grammar.RuleID) bool {
		lhs := src.g.Rules[r].LHS
		return len(src.g.Rules[r].RHS) == 0 && len(src.itemsOf(r)) == 0 && (lhs != src.root() || len(src.usesOf(lhs)) > 0)
	}
	rules := src.rulesOf(s)
	if i := slices.IndexFunc(rules, removable); i >= 0 {
		own = rules[i : i+1]
	}
	all = slices.DeleteFunc(slices.Clone(proofs), func(r grammar.RuleID) bool { return src.f.Rules[r].Group < 0 || src.f.Rules[r].Host != grammar.NoRule })
	if len(all) == len(own) || !slices.ContainsFunc(all, removable) {
		all = nil
	}
	return own, all
}

// emptying is the state of removing ε-rules.
type emptying struct {
	*plan
	// empty is how each of the nonterminals derives nothing, with the actions that run.
	empty map[grammar.SymbolID]alternative
	solid []bool // by symbol: it derives something else too
}

// removeEmptyRules gives each use of some nullable nonterminals a variant
// without it, and takes away their ways of being empty.
func (p *plan) removeEmptyRules(proofs []grammar.RuleID) error {
	e := &emptying{plan: p, empty: map[grammar.SymbolID]alternative{}, solid: p.findSolid()}
	for _, r := range proofs {
		if err := e.addEmpty(r); err != nil {
			return err
		}
	}
	root := p.root()
	_, rootIsEmpty := e.empty[root]
	needsStart := rootIsEmpty && e.solid[root] && len(p.usesOf(root)) > 0
	first, _ := p.groups()
	for group := range p.f.Groups {
		if lhs := p.f.Groups[group].LHS; int(first[lhs]) == group+1 {
			if err := e.rewrite(lhs, lhs == root && !needsStart); err != nil {
				return err
			}
		}
	}
	if !needsStart {
		return nil
	}
	d := p.define(p.name(root), roleStart, p.rulesOf(root)[0])
	whole := sequence(item{symbol: root, text: p.name(root), typ: p.f.Symbols[root].Type})
	none, err := p.substitute(whole, 0, e.empty[root], d.symbol.symbol)
	d.alternatives, p.newStart = []alternative{whole, none}, d.symbol.text
	return err
}

// findSolid finds the symbols that derive a sentence with a token in it.
func (src *source) findSolid() []bool {
	within := derive.NewGraph(src.g)
	for _, rule := range src.g.Rules {
		if !slices.ContainsFunc(rule.RHS, func(s grammar.SymbolID) bool { return src.g.Symbols[s].Unproductive }) {
			for _, s := range rule.RHS {
				if src.g.IsTerminal(s) {
					s = grammar.End
				}
				within.Add(s, rule.LHS)
			}
		}
	}
	return within.Reach(grammar.End)
}

// addEmpty works out the empty alternative that a rule stands for.
func (e *emptying) addEmpty(r grammar.RuleID) error {
	lhs := e.g.Rules[r].LHS
	if e.isStart(lhs) && e.g.ShiftsEnd() && e.g.IsTerminal(e.g.Rules[0].RHS[0]) {
		return fmt.Errorf("%s is one of several start symbols, and must stay able to be empty", e.name(lhs))
	}
	a, err := e.read(r)
	if err == nil {
		err = e.checkMentions(lhs)
	}
	if err == nil {
		err = e.checkConstructs(lhs)
	}
	if err != nil {
		return err
	}
	for k, it := range slices.Backward(a.items) {
		if inner, known := e.empty[it.symbol]; known {
			if a, err = e.substitute(a, k, inner, lhs); err != nil {
				return e.explain(err, "%s cannot be left out of %s", it.text, e.ruleName(r))
			}
		}
	}
	e.empty[lhs] = a
	return nil
}

// checkConstructs refuses a nonterminal that an EBNF construct lets be empty.
func (e *emptying) checkConstructs(lhs grammar.SymbolID) error {
	nullable, _ := e.nullable()
	for _, group := range e.groupsOf(lhs) {
		for _, r := range e.f.Groups[group].Rules {
			if slices.ContainsFunc(e.g.Rules[r].RHS, func(s grammar.SymbolID) bool { return !nullable[s] }) {
				continue
			}
			for _, it := range e.itemsOf(r) {
				if len(it.inside) > 0 {
					return fmt.Errorf("%s may be empty through the construct %s", e.name(lhs), singleSpaced(it.text))
				}
			}
		}
	}
	return nil
}

func (e *emptying) isEmptied(s grammar.SymbolID) bool {
	_, emptied := e.empty[s]
	return emptied
}

// rewrite plans the alternatives of one nonterminal.
func (e *emptying) rewrite(lhs grammar.SymbolID, staysEmpty bool) error {
	rules, dropsEmpty := e.rulesOf(lhs), e.isEmptied(lhs) && !staysEmpty
	if dropsEmpty && !e.solid[lhs] {
		e.replaceAll(rules, nil)
		e.deleted[lhs] = true
		return nil
	}
	var seen map[string]bool
	for _, r := range rules {
		written := layout.Mentions(e.f, e.f.Rules[r].Span)
		usesEmptied := slices.ContainsFunc(written, func(m grammar.Mention) bool { return e.isEmptied(m.Symbol) })
		if !usesEmptied && (!dropsEmpty || len(e.spell(written)) > 0) {
			continue
		}
		if seen == nil {
			seen = map[string]bool{sequence(item{symbol: lhs}).key(): true}
			for _, other := range rules {
				seen[sequence(e.itemsOf(other)...).key()] = true
			}
		}
		variants, err := e.variants(r)
		if err != nil {
			return err
		}
		original := sequence(e.itemsOf(r)...).key()
		e.replaced[r] = slices.DeleteFunc(variants, func(v alternative) bool {
			key := v.key()
			repeats := seen[key] && key != original && !v.hasCode()
			seen[key] = true
			return repeats || dropsEmpty && v.isEmpty()
		})
	}
	return nil
}

// variants returns a rule with and without each nonterminal that is emptied.
func (e *emptying) variants(r grammar.RuleID) ([]alternative, error) {
	host, err := e.read(r)
	if err != nil {
		return nil, err
	}
	variants := []alternative{host}
	for k, it := range slices.Backward(host.items) {
		inner, emptied := e.empty[it.symbol]
		if !emptied {
			if inside := layout.Mentions(e.f, it.span); slices.ContainsFunc(inside, func(m grammar.Mention) bool { return e.isEmptied(m.Symbol) }) {
				return nil, fmt.Errorf("a nonterminal that may be empty is used inside the construct %s", singleSpaced(it.text))
			}
			continue
		}
		var next []alternative
		if e.solid[it.symbol] {
			next = slices.Clone(variants)
		}
		for _, v := range variants {
			if v, err = e.substitute(v, k, inner, e.g.Rules[r].LHS); err != nil {
				return nil, e.explain(err, "%s cannot be left out of %s", it.text, e.ruleName(r))
			}
			next = append(next, v)
		}
		variants = next
	}
	return variants, nil
}
