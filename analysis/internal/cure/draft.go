package cure

import (
	"hash/maphash"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// rule is one alternative of a draft.
type rule struct {
	lhs grammar.SymbolID
	// origin is the written rule that it comes from. It takes that rule's place
	// in the file, unless it belongs to a new nonterminal.
	origin grammar.RuleID
	alt    *edit.Alternative // nil while it is as written
}

// nonterminal is one that a draft adds. The arguments of [edit.Plan.Define] make its name.
type nonterminal struct {
	use        edit.Item
	like       grammar.SymbolID // the written symbol with its type and its actions
	base, role string
	near       grammar.RuleID
}

// draft is the rules of the file after some steps. A step changes a clone.
type draft struct {
	*search
	rules []rule // in the order that they will have in the file
	added []nonterminal
	steps []string // what each did, for the title
	size  int      // how much a reader must take in

	// prunes says that a step took trees away, and so perhaps inputs. With
	// unchecked, it was the last one.
	prunes, unchecked bool
	// reshapes says that a step changed how the phrases of a list nest, and
	// regroups that one chose among the trees of an input as convention asks.
	reshapes, regroups bool
	// joinsToken says that a rule now ends in a token that was not its own.
	joinsToken bool
	// revalued are the deleted rules whose phrases may get another value from the rules that cover them.
	revalued []grammar.RuleID
	// caveat is what may change beyond that, or "".
	caveat string
}

// The sizes of the parts of an edit.
const (
	sizeStep        = 1
	sizeAlternative = 2
	sizeNonterminal = 3
	sizeLostAction  = 8
	sizeLevel       = 1
	sizePrec        = 2
)

func (s *search) firstDraft() *draft {
	d := &draft{search: s, rules: make([]rule, len(s.g.Rules))}
	for r := range s.g.Rules {
		d.rules[r] = rule{lhs: s.g.Rules[r].LHS, origin: grammar.RuleID(r)}
	}
	return d
}

// next returns a clone for one more step.
func (d *draft) next(step string) *draft {
	next := *d
	next.rules, next.added = slices.Clone(d.rules), slices.Clip(d.added)
	next.steps = append(slices.Clip(d.steps), step)
	next.size += sizeStep
	return &next
}

func (d *draft) isAdded(s grammar.SymbolID) bool { return int(s) >= len(d.g.Symbols) }

// written returns the symbol of the file that a nonterminal is, or is a variant of.
func (d *draft) written(s grammar.SymbolID) grammar.SymbolID {
	if d.isAdded(s) {
		return d.added[int(s)-len(d.g.Symbols)].like
	}
	return s
}

// use returns a new item for a symbol.
func (d *draft) use(s grammar.SymbolID) edit.Item {
	if d.isAdded(s) {
		return d.added[int(s)-len(d.g.Symbols)].use
	}
	return edit.Item{Symbol: s, Text: d.g.Symbols[s].Name, Type: d.file.Symbols[s].Type}
}

func (d *draft) name(s grammar.SymbolID) string { return d.use(s).Text }

// symbols returns the right side of a rule, with NoSymbol for a mid-rule action that was moved or made.
func (d *draft) symbols(r rule) []grammar.SymbolID {
	if r.alt == nil {
		return d.g.Rules[r.origin].RHS
	}
	symbols := make([]grammar.SymbolID, len(r.alt.Items))
	for i, it := range r.alt.Items {
		symbols[i] = it.Symbol
	}
	return symbols
}

// rulesOf returns the indices of a nonterminal's rules.
func (d *draft) rulesOf(s grammar.SymbolID) []int {
	var indices []int
	for i, r := range d.rules {
		if r.lhs == s {
			indices = append(indices, i)
		}
	}
	return indices
}

// place is one symbol of a draft's rule.
type place struct{ rule, index int }

func (d *draft) usesOf(s grammar.SymbolID) []place {
	var uses []place
	for i, r := range d.rules {
		for index, symbol := range d.symbols(r) {
			if symbol == s {
				uses = append(uses, place{i, index})
			}
		}
	}
	return uses
}

// read returns a rule with all that hangs on it, if it can be rewritten.
func (d *draft) read(i int) (edit.Alternative, bool) {
	if r := d.rules[i]; r.alt != nil {
		return *r.alt, true
	}
	return d.readWritten(d.rules[i].origin)
}

// readAll returns the alternatives of a nonterminal, if all can be rewritten.
func (d *draft) readAll(s grammar.SymbolID) (indices []int, alts []edit.Alternative, ok bool) {
	isMadeAction := int(s) >= len(d.g.Symbols)+len(d.added)
	if isMadeAction || !d.isAdded(s) && (d.g.Symbols[s].Origin != grammar.Written || d.plan.CheckMentions(s) != nil) {
		return nil, nil, false
	}
	indices = d.rulesOf(s)
	for _, i := range indices {
		alt, ok := d.read(i)
		if !ok {
			return nil, nil, false
		}
		alts = append(alts, alt)
	}
	return indices, alts, true
}

// replace puts alternatives in the place of some rules, which are given by index.
func (d *draft) replace(changes map[int][]edit.Alternative) {
	rules := make([]rule, 0, len(d.rules)+len(changes))
	for i, r := range d.rules {
		alts, changed := changes[i]
		if !changed {
			rules = append(rules, r)
			continue
		}
		for _, alt := range alts {
			rules = append(rules, rule{r.lhs, r.origin, &alt})
		}
		d.size += sizeOf(alts)
	}
	d.rules = rules
}

// define adds a nonterminal without rules. It is named after base, and is a variant of like.
func (d *draft) define(base, role string, like grammar.SymbolID, near grammar.RuleID) edit.Item {
	names := d.src.NewPlan(d.ctx, 0)
	for _, n := range d.added {
		names.Define(n.base, n.role, n.near)
	}
	use := names.Define(base, role, near).Use
	like = d.written(like)
	if like != grammar.NoSymbol {
		use.Type = d.file.Symbols[like].Type
	}
	d.added = append(d.added, nonterminal{use, like, base, role, near})
	d.size += sizeNonterminal
	return use
}

// add gives a new nonterminal rules, where the file will have them: after those that it is near.
func (d *draft) add(s grammar.SymbolID, origins []grammar.RuleID, alts []edit.Alternative) {
	near := d.added[int(s)-len(d.g.Symbols)].near
	at := len(d.rules)
	for i, r := range d.rules {
		if r.lhs == d.g.Rules[near].LHS || d.isAdded(r.lhs) && i == at {
			at = i + 1
		}
	}
	rules := make([]rule, len(alts))
	for i := range alts {
		rules[i] = rule{s, origins[i], &alts[i]}
	}
	d.rules = slices.Insert(d.rules, at, rules...)
	// They are moved or copied with little change, which reads more easily than new ones.
	d.size += len(alts)
}

// sizeOf counts a long alternative, and one with code, as more.
func sizeOf(alts []edit.Alternative) int {
	const symbolsPerUnit = 3
	size := 0
	for _, alt := range alts {
		size += sizeAlternative + len(alt.Items)/symbolsPerUnit
		if alt.HasCode() {
			size++
		}
	}
	return size
}

func (d *draft) originsOf(indices []int) []grammar.RuleID {
	origins := make([]grammar.RuleID, len(indices))
	for j, i := range indices {
		origins[j] = d.rules[i].origin
	}
	return origins
}

// retarget returns an item that stands for another symbol, in the same place and with the same label.
func retarget(it, use edit.Item) edit.Item {
	it.Symbol, it.Text, it.Type = use.Symbol, use.Text, use.Type
	return it
}

// withItem returns an alternative whose kth item stands for another symbol.
func withItem(alt edit.Alternative, k int, use edit.Item) edit.Alternative {
	alt.Items = slices.Clone(alt.Items)
	alt.Items[k] = retarget(alt.Items[k], use)
	return alt
}

// dropUnused removes the rules of the nonterminals that the steps left without a use.
func (d *draft) dropUnused() {
	first, next := make([]int32, len(d.g.Symbols)+len(d.added)), make([]int32, len(d.rules))
	for i, r := range d.rules {
		next[i], first[r.lhs] = first[r.lhs], int32(i+1)
	}
	reached := make([]bool, len(first))
	var work []grammar.SymbolID
	reach := func(s grammar.SymbolID) {
		if s != grammar.NoSymbol && !reached[s] {
			reached[s] = true
			work = append(work, s)
		}
	}
	// What was useless in the file is the author's to remove.
	reach(d.g.Accept())
	for s, symbol := range d.g.Symbols {
		if symbol.Unreachable || symbol.Unproductive {
			reach(grammar.SymbolID(s))
		}
	}
	for i := 0; i < len(work); i++ {
		for r := first[work[i]]; r > 0; r = next[r-1] {
			for _, s := range d.symbols(d.rules[r-1]) {
				reach(s)
			}
		}
	}
	d.rules = slices.DeleteFunc(d.rules, func(r rule) bool { return !reached[r.lhs] })
}

var seed = maphash.MakeSeed()

// hash is equal for drafts with the same rules in the same order.
func (d *draft) hash() uint64 {
	var h maphash.Hash
	h.SetSeed(seed)
	for _, r := range d.rules {
		maphash.WriteComparable(&h, [2]int32{int32(r.lhs), int32(r.origin)})
		if r.alt != nil {
			for _, it := range r.alt.Items {
				maphash.WriteComparable(&h, it.Symbol)
			}
		}
	}
	return h.Sum64()
}
