package grammar

// markUseless finds the unproductive and the unreachable symbols, and the rules
// that hold them, in linear time. The rules of $accept are never useless.
func (b *builder) markUseless() {
	symbols, rules, items := len(b.symbols), len(b.rules), 0
	for i := range b.rules {
		items += len(b.rules[i].RHS)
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
func (b *builder) markUnproductive(work, waiting, firstUse, nextUse, ruleOfUse []int32) {
	for id := range b.symbols {
		b.symbols[id].Unproductive = b.symbols[id].class == nonterminalClass
	}
	use := int32(0)
	for r := range b.rules {
		for _, s := range b.rules[r].RHS {
			if b.symbols[s].Unproductive {
				use++
				waiting[r]++
				ruleOfUse[use], nextUse[use], firstUse[s] = int32(r), firstUse[s], use
			}
		}
	}
	produce := func(r int32) {
		if lhs := b.rules[r].LHS; waiting[r] == 0 && b.symbols[lhs].Unproductive {
			b.symbols[lhs].Unproductive = false
			work = append(work, int32(lhs))
		}
	}
	for r := range b.rules {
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
func (b *builder) markUnreachable(work, waiting, firstRule, nextRule []int32) {
	accept := b.rules[0].LHS
	for id := range b.symbols {
		b.symbols[id].Unreachable = !b.symbols[id].Unproductive
	}
	for r := range b.rules {
		rule := &b.rules[r]
		rule.Useless = rule.LHS != accept
		if waiting[r] == 0 {
			nextRule[r], firstRule[rule.LHS] = firstRule[rule.LHS], int32(r+1)
		}
	}
	b.symbols[End].Unreachable, b.symbols[accept].Unreachable = false, false
	work = append(work, int32(accept))
	for i := 0; i < len(work); i++ {
		for r := firstRule[work[i]]; r != 0; r = nextRule[r-1] {
			b.rules[r-1].Useless = false
			for _, s := range b.rules[r-1].RHS {
				if b.symbols[s].Unreachable {
					b.symbols[s].Unreachable = false
					work = append(work, int32(s))
				}
			}
		}
	}
}

// reportEmptyLanguage reports a start symbol that derives no sentence.
func (b *builder) reportEmptyLanguage() {
	if b.file.hasErrors() {
		return
	}
	severity := Error
	if b.file.Dialect == Byacc {
		severity = Hint // byacc says nothing
	}
	for _, id := range b.starts {
		if s := &b.symbols[id]; s.Unproductive {
			b.report(Problem{
				Span: s.Definition, Severity: severity, Code: codeEmptyLanguage,
				Message: "the start symbol " + s.Name + " derives no sentence\n" +
					"Each of its rules holds a nonterminal that never ends in tokens alone. Is a base case missing?",
			})
		}
	}
}
