package grammar

import (
	"cmp"
	"slices"
)

// finish completes the File.
func (b *builder) finish() {
	if b.refused {
		return
	}
	f := b.file
	sortBy(f.Mentions, func(m *Mention) int { return m.Span.Start })
	sortBy(f.Regions, func(r *Region) int { return r.Span.Start })
	sortBy(f.Directives, func(d *Directive) int { return d.Span.Start })
	b.readPragmas()
	if len(b.rules) > 0 {
		b.finishGrammar()
	} else {
		f.Groups, f.Mentions = nil, nil
		if !f.hasErrors() {
			b.errorf(firstLine(b.text), codeSyntax, "the grammar has no rules")
		}
	}
	b.finishProblems()
}

// sortBy sorts items that are nearly always sorted already.
func sortBy[T any](items []T, key func(*T) int) {
	for i := 1; i < len(items); i++ {
		if key(&items[i]) < key(&items[i-1]) {
			slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(key(&a), key(&b)) })
			return
		}
	}
}

func (b *builder) finishGrammar() {
	b.resolveSpellings()
	if len(b.starts) == 0 {
		b.starts = []SymbolID{b.file.Groups[0].LHS}
	}
	if b.style == textbookStyle {
		b.augmentAsTextbook()
	} else {
		b.augmentAsGenerator()
	}
	b.markUseless()
	b.reportEmptyLanguage()
	b.listGroupRules(b.renumberRules())
	g := b.renumberSymbols()
	for i := range g.Rules {
		if r := &g.Rules[i]; r.Prec == NoSymbol && r.LHS != g.Accept() {
			r.Prec = b.defaultPrec.of(g, r.RHS)
		} else if !g.IsTerminal(r.Prec) {
			r.Prec = End // which has no precedence to lend, just like a nonterminal
		}
	}
	b.file.Grammar = g
	b.attachDocs()
}

// resolveSpellings replaces each symbol that has a sameAs.
func (b *builder) resolveSpellings() {
	if slices.ContainsFunc(b.symbols, func(s symbolDraft) bool { return s.sameAs != NoSymbol }) {
		b.replaceSymbols(func(id SymbolID) SymbolID {
			for b.symbols[id].sameAs != NoSymbol {
				id = b.symbols[id].sameAs
			}
			return id
		})
	}
}

// replaceSymbols maps every symbol id that the builder holds.
func (b *builder) replaceSymbols(to func(SymbolID) SymbolID) {
	for i := range b.rules {
		r := &b.rules[i]
		r.LHS = to(r.LHS)
		for j, s := range r.RHS {
			r.RHS[j] = to(s)
		}
		if r.Prec != NoSymbol {
			r.Prec = to(r.Prec)
		}
	}
	f := b.file
	for i := range f.Mentions {
		f.Mentions[i].Symbol = to(f.Mentions[i].Symbol)
	}
	for i := range f.Groups {
		f.Groups[i].LHS = to(f.Groups[i].LHS)
	}
	for i, s := range b.starts {
		b.starts[i] = to(s)
	}
	if b.errorToken != NoSymbol {
		b.errorToken = to(b.errorToken)
	}
}

// augmentAsGenerator adds "$accept: START $end". With several start symbols
// each gets a rule that begins with a token of its own, as in Bison.
func (b *builder) augmentAsGenerator() {
	accept := b.builtin("$accept", nonterminalClass, orderOfAccept)
	rules := make([]Rule, len(b.starts))
	sources := make([]RuleSource, len(b.starts))
	for i, start := range b.starts {
		rhs := []SymbolID{start, End}
		if len(b.starts) > 1 {
			rhs = slices.Insert(rhs, 0, b.builtin("YY_PARSE_"+b.symbols[start].Name, tokenClass, b.symbols[start].order))
		}
		rules[i], sources[i] = Rule{LHS: accept, RHS: rhs, Prec: NoSymbol}, unwritten(len(rhs))
	}
	b.replaceRuleZero(rules, sources)
}

// augmentAsTextbook adds "START' → START", unless the first rule is just that.
func (b *builder) augmentAsTextbook() {
	if b.startsAugmented() {
		b.symbols[b.rules[1].LHS].order = orderOfAccept
		b.starts[0] = b.rules[1].RHS[0]
		b.replaceRuleZero(nil, nil)
		return
	}
	start := b.starts[0]
	name := b.symbols[start].Name + "'"
	for _, taken := b.byKey[name]; taken; _, taken = b.byKey[name] {
		name += "'"
	}
	rule := Rule{LHS: b.builtin(name, nonterminalClass, orderOfAccept), RHS: []SymbolID{start}, Prec: NoSymbol}
	b.rules[0], b.file.Rules[0] = rule, unwritten(1)
}

// startsAugmented reports whether the first rule is "S' → S", with S' the
// start symbol and nowhere else.
func (b *builder) startsAugmented() bool {
	first := b.rules[1]
	if first.LHS != b.starts[0] || len(first.RHS) != 1 || b.symbols[first.RHS[0]].class != nonterminalClass {
		return false
	}
	primed, plain := b.symbols[first.LHS].Name, b.symbols[first.RHS[0]].Name
	hasPrime := func(prime string) bool {
		return primed == plain+prime || plain[len(plain)-1] == '>' && primed == plain[:len(plain)-1]+prime+">"
	}
	return slices.ContainsFunc([]string{"'", "′", "’"}, hasPrime) &&
		!slices.ContainsFunc(b.rules[2:], func(r Rule) bool { return r.LHS == first.LHS || slices.Contains(r.RHS, first.LHS) })
}

func unwritten(symbols int) RuleSource {
	return RuleSource{Group: -1, Host: NoRule, RHS: make([]Element, symbols)}
}

// replaceRuleZero puts rules in the place that was kept for one.
func (b *builder) replaceRuleZero(rules []Rule, sources []RuleSource) {
	f := b.file
	if shift := RuleID(len(rules) - 1); shift != 0 {
		for i := range f.Rules {
			if f.Rules[i].Host != NoRule {
				f.Rules[i].Host += shift
			}
		}
	}
	b.rules, f.Rules = slices.Replace(b.rules, 0, 1, rules...), slices.Replace(f.Rules, 0, 1, sources...)
}

// renumberRules moves useless rules to the end where the style asks for it. It
// returns the new number of each rule, or nil if none moved.
func (b *builder) renumberRules() []RuleID {
	if b.style == textbookStyle || !slices.ContainsFunc(b.rules, func(r Rule) bool { return r.Useless }) {
		return nil
	}
	f := b.file
	numbers := make([]RuleID, len(b.rules))
	rules, sources := make([]Rule, 0, len(b.rules)), make([]RuleSource, 0, len(b.rules))
	for _, useless := range []bool{false, true} {
		for i, r := range b.rules {
			if r.Useless == useless {
				numbers[i] = RuleID(len(rules))
				rules, sources = append(rules, r), append(sources, f.Rules[i])
			}
		}
	}
	for i := range sources {
		if host := sources[i].Host; host != NoRule {
			sources[i].Host = numbers[host]
		}
	}
	b.rules, f.Rules = rules, sources
	return numbers
}

// listGroupRules gives each group its alternatives, in the order written.
func (b *builder) listGroupRules(numbers []RuleID) {
	f := b.file
	counts := b.zeros(len(f.Groups))
	for i := range f.Rules {
		if r := &f.Rules[i]; r.Group >= 0 && r.Host == NoRule {
			counts[r.Group]++
		}
	}
	arena := make([]RuleID, len(f.Rules))
	for i, n := range counts {
		f.Groups[i].Rules, arena = arena[:0:n], arena[n:]
	}
	for i := range f.Rules {
		id := RuleID(i)
		if numbers != nil {
			id = numbers[i]
		}
		if r := &f.Rules[id]; r.Group >= 0 && r.Host == NoRule {
			f.Groups[r.Group].Rules = append(f.Groups[r.Group].Rules, id)
		}
	}
}

// renumberSymbols sorts the symbols: terminals, nonterminals and, in a
// generator's file, useless nonterminals; each by its order.
func (b *builder) renumberSymbols() *Grammar {
	const idBits, orderBits = 28, 32
	g := &Grammar{Rules: b.rules, Resolution: b.resolution, KeepUnreachable: b.keepUnreachable, style: traitsOf(b.file.Dialect).Style}
	b.keys = b.keys[:0]
	for id := range b.symbols {
		s := &b.symbols[id]
		var rank uint64
		switch {
		case s.sameAs != NoSymbol:
			continue
		case s.class == unclassified:
			s.Origin = Undefined
			g.Terminals++
		case s.class == tokenClass:
			g.Terminals++
		case b.style == generatorStyle && s.Origin != Builtin && (s.Unproductive || s.Unreachable):
			rank = 2
		default:
			rank = 1
		}
		b.keys = append(b.keys, (rank<<orderBits|uint64(s.order-orderOfEnd))<<idBits|uint64(id))
	}
	slices.Sort(b.keys)

	f := b.file
	g.Symbols, f.Symbols = make([]Symbol, len(b.keys)), make([]SymbolSource, len(b.keys))
	numbers := b.zeros(len(b.symbols))
	for i, key := range b.keys {
		id := key & (1<<idBits - 1)
		numbers[id] = int32(i)
		g.Symbols[i], f.Symbols[i] = b.symbols[id].Symbol, b.symbols[id].SymbolSource
	}
	b.replaceSymbols(func(id SymbolID) SymbolID { return SymbolID(numbers[id]) })
	g.Start, g.Error = b.starts[0], b.errorToken
	return g
}

// zeros returns scratch memory that is valid until the next call.
func (b *builder) zeros(n int) []int32 {
	b.ints = slices.Grow(b.ints[:0], n)[:n]
	clear(b.ints)
	return b.ints
}

func (p defaultPrec) of(g *Grammar, rhs []SymbolID) SymbolID {
	if p == precOfLastToken {
		for _, s := range slices.Backward(rhs) {
			if g.IsTerminal(s) {
				return s
			}
		}
	}
	return NoSymbol
}
