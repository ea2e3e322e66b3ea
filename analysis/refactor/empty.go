package refactor

import (
	"cmp"
	"fmt"
	"slices"

	"lrls/analysis/internal/derive"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// emptyRulesToRemove returns the rules that show nonterminals to be nullable:
// the ε-rule of one, and those of all if that is more. Each is nil where there
// is nothing to remove, as for a start symbol that no rule uses.
func emptyRulesToRemove(src *edit.Source, s grammar.SymbolID) (own, all []grammar.RuleID) {
	nullable, proofs := src.Nullable()
	if !nullable[s] {
		return nil, nil
	}
	removable := func(r grammar.RuleID) bool {
		lhs := src.Grammar.Rules[r].LHS
		return len(src.Grammar.Rules[r].RHS) == 0 && len(src.ItemsOf(r)) == 0 && (lhs != src.Root() || len(src.UsesOf(lhs)) > 0)
	}
	rules := src.RulesOf(s)
	if i := slices.IndexFunc(rules, removable); i >= 0 {
		own = rules[i : i+1]
	}
	all = slices.DeleteFunc(slices.Clone(proofs), func(r grammar.RuleID) bool {
		return src.File.Rules[r].Group < 0 || src.File.Rules[r].Host != grammar.NoRule
	})
	if len(all) == len(own) || !slices.ContainsFunc(all, removable) {
		all = nil
	}
	return own, all
}

// emptying is the state of removing ε-rules.
type emptying struct {
	*edit.Plan
	// empty is how each of the nonterminals derives nothing, with the actions that run.
	empty    map[grammar.SymbolID]edit.Alternative
	nonEmpty []bool // by symbol: it derives something else too
}

// removeEmptyRules gives each use of some nullable nonterminals a variant
// without it, and takes away their ways of being empty.
func removeEmptyRules(p *edit.Plan, proofs []grammar.RuleID) error {
	e := &emptying{Plan: p, empty: map[grammar.SymbolID]edit.Alternative{}, nonEmpty: findNonEmpty(p.Source)}
	for _, r := range proofs {
		if err := e.addEmpty(r); err != nil {
			return err
		}
	}
	done := map[grammar.SymbolID]bool{}
	for group := range p.File.Groups {
		if lhs := p.File.Groups[group].LHS; !done[lhs] {
			done[lhs] = true
			if err := e.rewrite(lhs); err != nil {
				return err
			}
		}
	}
	if !e.needsStart() {
		return nil
	}
	root := p.Root()
	d := p.Define(p.Name(root), edit.RoleStart, p.RulesOf(root)[0])
	whole := edit.Sequence(edit.Item{Symbol: root, Text: p.Name(root), Type: p.File.Symbols[root].Type})
	none, err := p.Substitute(whole, 0, e.empty[root], d.Use.Symbol)
	d.Alternatives, p.NewStart = []edit.Alternative{whole, none}, d.Use.Text
	return err
}

// needsStart reports whether the empty sentence needs a new start symbol, since
// the old one is used elsewhere.
func (e *emptying) needsStart() bool {
	root := e.Root()
	return e.isEmptied(root) && e.nonEmpty[root] && len(e.UsesOf(root)) > 0
}

// findNonEmpty finds the symbols that derive a sentence with a token in it.
func findNonEmpty(src *edit.Source) []bool {
	within := derive.NewGraph(src.Grammar)
	for _, rule := range src.Grammar.Rules {
		if !slices.ContainsFunc(rule.RHS, func(s grammar.SymbolID) bool { return src.Grammar.Symbols[s].Unproductive }) {
			for _, s := range rule.RHS {
				if src.Grammar.IsTerminal(s) {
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
	lhs := e.Grammar.Rules[r].LHS
	if e.IsStart(lhs) && e.Grammar.IsTerminal(e.Grammar.Rules[0].RHS[0]) {
		return fmt.Errorf("%s is one of several start symbols, and must stay able to be empty", e.Name(lhs))
	}
	a, err := e.Read(r)
	if err := cmp.Or(err, e.CheckMentions(lhs), e.checkConstructs(lhs)); err != nil {
		return err
	}
	for k, it := range slices.Backward(a.Items) {
		if inner, known := e.empty[it.Symbol]; known {
			a, err = e.Substitute(a, k, inner, lhs)
			if err != nil {
				return e.Explain(err, "%s cannot be left out of %s", it.Text, e.RuleName(r))
			}
		}
	}
	e.empty[lhs] = a
	return nil
}

// checkConstructs refuses a nonterminal that an EBNF construct lets be empty.
func (e *emptying) checkConstructs(lhs grammar.SymbolID) error {
	nullable, _ := e.Nullable()
	for _, group := range e.GroupsOf(lhs) {
		for _, r := range e.File.Groups[group].Rules {
			if slices.ContainsFunc(e.Grammar.Rules[r].RHS, func(s grammar.SymbolID) bool { return !nullable[s] }) {
				continue
			}
			for _, it := range e.ItemsOf(r) {
				if len(it.Inside) > 0 {
					return fmt.Errorf("%s may be empty through the construct %s", e.Name(lhs), edit.SingleSpaced(it.Text))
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
func (e *emptying) rewrite(lhs grammar.SymbolID) error {
	staysEmpty := lhs == e.Root() && !e.needsStart()
	rules, dropsEmpty := e.RulesOf(lhs), e.isEmptied(lhs) && !staysEmpty
	if dropsEmpty && !e.nonEmpty[lhs] {
		e.Delete(lhs)
		return nil
	}
	var seen map[string]bool
	for _, r := range rules {
		written := edit.Mentions(e.File, e.File.Rules[r].Span)
		usesEmptied := slices.ContainsFunc(written, func(m grammar.Mention) bool { return e.isEmptied(m.Symbol) })
		if !usesEmptied && (!dropsEmpty || len(e.Spell(written)) > 0) {
			continue
		}
		if seen == nil {
			seen = map[string]bool{edit.Sequence(edit.Item{Symbol: lhs}).Key(): true}
			for _, other := range rules {
				seen[edit.Sequence(e.ItemsOf(other)...).Key()] = true
			}
		}
		variants, err := e.variants(r)
		if err != nil {
			return err
		}
		original := edit.Sequence(e.ItemsOf(r)...).Key()
		e.Replace(r, slices.DeleteFunc(variants, func(v edit.Alternative) bool {
			key := v.Key()
			repeats := seen[key] && key != original && !v.HasCode()
			seen[key] = true
			return repeats || dropsEmpty && v.IsEmpty()
		})...)
	}
	return nil
}

// variants returns a rule with and without each nonterminal that is emptied.
func (e *emptying) variants(r grammar.RuleID) ([]edit.Alternative, error) {
	host, err := e.Read(r)
	if err != nil {
		return nil, err
	}
	variants := []edit.Alternative{host}
	for k, it := range slices.Backward(host.Items) {
		inner, emptied := e.empty[it.Symbol]
		if !emptied {
			if inside := edit.Mentions(e.File, it.Span); slices.ContainsFunc(inside, func(m grammar.Mention) bool { return e.isEmptied(m.Symbol) }) {
				return nil, fmt.Errorf("a nonterminal that may be empty is used inside the construct %s", edit.SingleSpaced(it.Text))
			}
			continue
		}
		var next []edit.Alternative
		if e.nonEmpty[it.Symbol] {
			next = slices.Clone(variants)
		}
		for _, v := range variants {
			v, err = e.Substitute(v, k, inner, e.Grammar.Rules[r].LHS)
			if err != nil {
				return nil, e.Explain(err, "%s cannot be left out of %s", it.Text, e.RuleName(r))
			}
			next = append(next, v)
		}
		variants = next
	}
	return variants, nil
}
