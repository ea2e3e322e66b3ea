package build

import (
	"cmp"
	"slices"

	"lrls/grammar/internal/model"
)

// Finish completes the File.
func (b *Builder) Finish() {
	f := b.File
	SortBy(f.Mentions, func(m *model.Mention) int { return m.Span.Start })
	SortBy(f.Regions, func(r *model.Region) int { return r.Span.Start })
	SortBy(f.Directives, func(d *model.Directive) int { return d.Span.Start })
	b.readPragmas()
	if len(b.Rules) > 0 {
		b.finishGrammar()
	} else {
		f.Groups, f.Templates, f.Mentions = nil, nil, nil
		if !model.HasErrors(f) {
			b.Errorf(FirstLine(b.Text), model.CodeSyntax, "the grammar has no rules")
		}
	}
	b.finishProblems()
}

// SortBy sorts items that are nearly always sorted already.
func SortBy[T any](items []T, key func(*T) int) {
	for i := 1; i < len(items); i++ {
		if key(&items[i]) < key(&items[i-1]) {
			slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(key(&a), key(&b)) })
			return
		}
	}
}

func (b *Builder) finishGrammar() {
	b.resolveSpellings()
	if len(b.Starts) == 0 {
		b.Starts = []model.SymbolID{b.File.Groups[0].LHS}
	}
	if b.Numbering == AsTextbook {
		b.augmentAsTextbook()
	} else {
		b.augmentAsGenerator()
	}
	b.markUseless()
	b.reportEmptyLanguage()
	b.listGroupRules(b.renumberRules())
	g := b.renumberSymbols()
	for i := range g.Rules {
		if r := &g.Rules[i]; r.Prec == model.NoSymbol && r.LHS != g.Accept() {
			r.Prec = b.DefaultPrec.of(g, r.RHS)
		} else if !g.IsTerminal(r.Prec) {
			r.Prec = model.End // which has no precedence to lend, just like a nonterminal
		}
	}
	b.File.Grammar = g
	b.attachDocs()
}

// resolveSpellings replaces each symbol that has a SameAs.
func (b *Builder) resolveSpellings() {
	if slices.ContainsFunc(b.Symbols, func(s Draft) bool { return s.SameAs != model.NoSymbol }) {
		b.replaceSymbols(func(id model.SymbolID) model.SymbolID {
			for b.Symbols[id].SameAs != model.NoSymbol {
				id = b.Symbols[id].SameAs
			}
			return id
		})
	}
}

// replaceSymbols maps every symbol id that the builder holds.
func (b *Builder) replaceSymbols(to func(model.SymbolID) model.SymbolID) {
	for i := range b.Rules {
		r := &b.Rules[i]
		r.LHS = to(r.LHS)
		for j, s := range r.RHS {
			r.RHS[j] = to(s)
		}
		if r.Prec != model.NoSymbol {
			r.Prec = to(r.Prec)
		}
	}
	f := b.File
	for i := range f.Mentions {
		f.Mentions[i].Symbol = to(f.Mentions[i].Symbol)
	}
	for _, groups := range [][]model.Group{f.Groups, f.Templates} {
		for i := range groups {
			groups[i].LHS = to(groups[i].LHS)
		}
	}
	for i, s := range b.Starts {
		b.Starts[i] = to(s)
	}
	if b.ErrorToken != model.NoSymbol {
		b.ErrorToken = to(b.ErrorToken)
	}
}

// augmentAsGenerator adds "$accept: START $end". With several start symbols
// each gets a rule that begins with a token of its own, as in Bison.
func (b *Builder) augmentAsGenerator() {
	accept := b.Builtin("$accept", Nonterminal, orderOfAccept)
	rules := make([]model.Rule, len(b.Starts))
	sources := make([]model.RuleSource, len(b.Starts))
	for i, start := range b.Starts {
		rhs := []model.SymbolID{start, model.End}
		if len(b.Starts) > 1 {
			rhs = slices.Insert(rhs, 0, b.Builtin("YY_PARSE_"+b.Symbols[start].Name, Terminal, b.Symbols[start].Order))
		}
		rules[i], sources[i] = model.Rule{LHS: accept, RHS: rhs, Prec: model.NoSymbol}, unwritten(len(rhs))
	}
	b.replaceRuleZero(rules, sources)
}

// augmentAsTextbook adds "START' → START", unless the first rule is just that.
func (b *Builder) augmentAsTextbook() {
	if b.startsAugmented() {
		b.Symbols[b.Rules[1].LHS].Order = orderOfAccept
		b.Starts[0] = b.Rules[1].RHS[0]
		b.replaceRuleZero(nil, nil)
		return
	}
	start := b.Starts[0]
	name := b.Symbols[start].Name + "'"
	for _, taken := b.ByKey[name]; taken; _, taken = b.ByKey[name] {
		name += "'"
	}
	rule := model.Rule{LHS: b.Builtin(name, Nonterminal, orderOfAccept), RHS: []model.SymbolID{start}, Prec: model.NoSymbol}
	b.Rules[0], b.File.Rules[0] = rule, unwritten(1)
}

// startsAugmented reports whether the first rule is "S' → S", with S' the
// start symbol and nowhere else.
func (b *Builder) startsAugmented() bool {
	first := b.Rules[1]
	if first.LHS != b.Starts[0] || len(first.RHS) != 1 || b.Symbols[first.RHS[0]].Class != Nonterminal {
		return false
	}
	primed, plain := b.Symbols[first.LHS].Name, b.Symbols[first.RHS[0]].Name
	hasPrime := func(prime string) bool {
		return primed == plain+prime || plain[len(plain)-1] == '>' && primed == plain[:len(plain)-1]+prime+">"
	}
	return slices.ContainsFunc([]string{"'", "′", "’"}, hasPrime) &&
		!slices.ContainsFunc(b.Rules[2:], func(r model.Rule) bool { return r.LHS == first.LHS || slices.Contains(r.RHS, first.LHS) })
}

func unwritten(symbols int) model.RuleSource {
	return model.RuleSource{Group: -1, Host: model.NoRule, RHS: make([]model.Element, symbols)}
}

// replaceRuleZero puts rules in the place that was kept for one.
func (b *Builder) replaceRuleZero(rules []model.Rule, sources []model.RuleSource) {
	f := b.File
	if shift := model.RuleID(len(rules) - 1); shift != 0 {
		for i := range f.Rules {
			if f.Rules[i].Host != model.NoRule {
				f.Rules[i].Host += shift
			}
		}
	}
	b.Rules, f.Rules = slices.Replace(b.Rules, 0, 1, rules...), slices.Replace(f.Rules, 0, 1, sources...)
}

// renumberRules moves useless rules to the end where the style asks for it. It
// returns the new number of each rule, or nil if none moved.
func (b *Builder) renumberRules() []model.RuleID {
	if b.Numbering == AsTextbook || !slices.ContainsFunc(b.Rules, func(r model.Rule) bool { return r.Useless }) {
		return nil
	}
	f := b.File
	numbers := make([]model.RuleID, len(b.Rules))
	rules, sources := make([]model.Rule, 0, len(b.Rules)), make([]model.RuleSource, 0, len(b.Rules))
	for _, useless := range []bool{false, true} {
		for i, r := range b.Rules {
			if r.Useless == useless {
				numbers[i] = model.RuleID(len(rules))
				rules, sources = append(rules, r), append(sources, f.Rules[i])
			}
		}
	}
	for i := range sources {
		if host := sources[i].Host; host != model.NoRule {
			sources[i].Host = numbers[host]
		}
	}
	b.Rules, f.Rules = rules, sources
	return numbers
}

// listGroupRules gives each group its alternatives, in the order written.
func (b *Builder) listGroupRules(numbers []model.RuleID) {
	f := b.File
	counts := b.zeros(len(f.Groups))
	for i := range f.Rules {
		if r := &f.Rules[i]; r.Group >= 0 && r.Host == model.NoRule {
			counts[r.Group]++
		}
	}
	arena := make([]model.RuleID, len(f.Rules))
	for i, n := range counts {
		f.Groups[i].Rules, arena = arena[:0:n], arena[n:]
	}
	for i := range f.Rules {
		id := model.RuleID(i)
		if numbers != nil {
			id = numbers[i]
		}
		if r := &f.Rules[id]; r.Group >= 0 && r.Host == model.NoRule {
			f.Groups[r.Group].Rules = append(f.Groups[r.Group].Rules, id)
		}
	}
}

// renumberSymbols sorts the symbols: terminals, nonterminals and, in a
// generator's file, useless nonterminals; each by its order.
func (b *Builder) renumberSymbols() *model.Grammar {
	const idBits, orderBits = 28, 32
	g := &model.Grammar{Rules: b.Rules, Resolution: b.Resolution, KeepUnreachable: b.KeepUnreachable}
	model.SetTraits(g, b.File.Traits)
	model.SetCharacters(g, b.Characters)
	b.keys = b.keys[:0]
	for id := range b.Symbols {
		s := &b.Symbols[id]
		var rank uint64
		switch {
		case s.SameAs != model.NoSymbol:
			continue
		case s.Class == Unclassified:
			s.Origin = model.Undefined
			g.Terminals++
		case s.Class == Terminal:
			g.Terminals++
		case b.Numbering == AsGenerator && s.Origin != model.Builtin && (s.Unproductive || s.Unreachable):
			rank = 2
		default:
			rank = 1
		}
		b.keys = append(b.keys, (rank<<orderBits|uint64(s.Order-OrderOfEnd))<<idBits|uint64(id))
	}
	slices.Sort(b.keys)

	f := b.File
	g.Symbols, f.Symbols = make([]model.Symbol, len(b.keys)), make([]model.SymbolSource, len(b.keys))
	numbers := b.zeros(len(b.Symbols))
	for i, key := range b.keys {
		id := key & (1<<idBits - 1)
		numbers[id] = int32(i)
		g.Symbols[i], f.Symbols[i] = b.Symbols[id].Symbol, b.Symbols[id].SymbolSource
	}
	b.replaceSymbols(func(id model.SymbolID) model.SymbolID { return model.SymbolID(numbers[id]) })
	g.Start, g.Error = b.Starts[0], b.ErrorToken
	return g
}

// zeros returns scratch memory that is valid until the next call.
func (b *Builder) zeros(n int) []int32 {
	b.ints = slices.Grow(b.ints[:0], n)[:n]
	clear(b.ints)
	return b.ints
}

func (p defaultPrec) of(g *model.Grammar, rhs []model.SymbolID) model.SymbolID {
	if p == PrecOfLastToken {
		for _, s := range slices.Backward(rhs) {
			if g.IsTerminal(s) {
				return s
			}
		}
	}
	return model.NoSymbol
}

func (b *Builder) markUseless() {
	symbols := b.pointers[:0]
	for i := range b.Symbols {
		b.Symbols[i].Unproductive = b.Symbols[i].Class == Nonterminal
		symbols = append(symbols, &b.Symbols[i].Symbol)
	}
	b.pointers = symbols
	model.MarkUseless(symbols, b.Rules, b.zeros)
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
