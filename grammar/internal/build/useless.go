package build

import "lrls/grammar/internal/model"

// markUseless finds the unproductive and the unreachable symbols, and the rules
// that hold them, in linear time. The rules of $accept are never useless.
func (b *Builder) markUseless() {
	symbols, rules, items := len(b.Symbols), len(b.Rules), 0
	for i := range b.Rules {
		items += len(b.Rules[i].RHS)
	}
	memory := b.zeros(3*symbols + 2*rules + 2*(items+1))
	take := func(n int) []int32 {
		part := memory[:n:n]
		memory = memory[n:]
		return part
	}
	work, waiting := take(symbols)[:0], take(rules)
	b.markUnproductive(work, waiting, take(symbols), take(items+1), take(items+1))
	b.markUnreachable(work, waiting, take(symbols), take(rules))
}

// markUnproductive leaves in waiting how many unproductive symbols each rule
// holds. The uses of a nonterminal are a list through firstUse and nextUse.
func (b *Builder) markUnproductive(work, waiting, firstUse, nextUse, ruleOfUse []int32) {
	for id := range b.Symbols {
		b.Symbols[id].Unproductive = b.Symbols[id].Class == Nonterminal
	}
	use := int32(0)
	for r := range b.Rules {
		for _, s := range b.Rules[r].RHS {
			if b.Symbols[s].Unproductive {
				use++
				waiting[r]++
				ruleOfUse[use], nextUse[use], firstUse[s] = int32(r), firstUse[s], use
			}
		}
	}
	produce := func(r int32) {
		if lhs := b.Rules[r].LHS; waiting[r] == 0 && b.Symbols[lhs].Unproductive {
			b.Symbols[lhs].Unproductive = false
			work = append(work, int32(lhs))
		}
	}
	for r := range b.Rules {
		produce(int32(r))
	}
	for i := 0; i < len(work); i++ {
		for use := firstUse[work[i]]; use != 0; use = nextUse[use] {
			waiting[ruleOfUse[use]]--
			produce(ruleOfUse[use])
		}
	}
}

// markUnreachable follows the productive rules from rule 0. The rules of a
// nonterminal are a list, of ids plus one, through firstRule and nextRule.
func (b *Builder) markUnreachable(work, waiting, firstRule, nextRule []int32) {
	accept := b.Rules[0].LHS
	for id := range b.Symbols {
		b.Symbols[id].Unreachable = !b.Symbols[id].Unproductive
	}
	for r := range b.Rules {
		rule := &b.Rules[r]
		rule.Useless = rule.LHS != accept
		if waiting[r] == 0 {
			nextRule[r], firstRule[rule.LHS] = firstRule[rule.LHS], int32(r+1)
		}
	}
	b.Symbols[model.End].Unreachable, b.Symbols[accept].Unreachable = false, false
	work = append(work, int32(accept))
	for i := 0; i < len(work); i++ {
		for r := firstRule[work[i]]; r != 0; r = nextRule[r-1] {
			b.Rules[r-1].Useless = false
			for _, s := range b.Rules[r-1].RHS {
				if b.Symbols[s].Unreachable {
					b.Symbols[s].Unreachable = false
					work = append(work, int32(s))
				}
			}
		}
	}
}

// reportEmptyLanguage reports a start symbol that derives no sentence.
func (b *Builder) reportEmptyLanguage() {
	if model.HasErrors(b.File) {
		return
	}
	severity := model.Error
	if b.File.Traits.Checks.OverlooksEmptyLanguage {
		severity = model.Hint
	}
	for _, id := range b.Starts {
		if s := &b.Symbols[id]; s.Unproductive {
			b.Report(model.Problem{
				Span: s.Definition, Severity: severity, Code: model.CodeEmptyLanguage,
				Message: "the start symbol " + s.Name + " derives no sentence\n" +
					"Each of its rules holds a nonterminal that never ends in tokens alone. Is a base case missing?",
			})
		}
	}
}
