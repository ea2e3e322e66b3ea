package lr

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// This file is phases 1 and 2 of IELR(1): it traces each LALR(1) conflict back
// to the kernel items whose lookaheads decide which action wins.

const (
	// maxIELRSteps bounds the tracing and the splitting together.
	maxIELRSteps = 150_000_000
	// annotationSteps is the price of keeping an annotation or a follow.
	annotationSteps = 60
)

// annotation says, for one state, on what the reductions of a conflict in it or
// further on depend.
type annotation struct {
	token grammar.SymbolID
	shift bool
	// contributions are ordered by rule, then by item.
	contributions []contribution
}

// contribution says that a rule is reduced if the token follows a kernel item.
type contribution struct {
	rule grammar.RuleID
	item int32 // an index into the kernel, or always
}

const always = -1

// follow is what comes after a nonterminal in one state: some tokens whatever
// the path to the state, and the lookaheads of some kernel items.
type follow struct {
	always tokenset.Set
	items  []int32
}

type stateSymbol struct {
	state  StateID
	symbol grammar.SymbolID
}

type annotator struct {
	t           *Table
	auto        *automaton.Automaton
	lalr        lookaheads
	annotations [][]annotation // by state
	steps       int

	seen      map[string]struct{}
	follows   map[stateSymbol]*follow
	continued map[grammar.SymbolID]tokenset.Set
	visited   []*follow // by nonterminal: the last follow that took it in
	union     *tokenset.Builder

	key     []byte
	pending []contribution
	cell    cell
	rules   []grammar.RuleID
}

func newAnnotator(t *Table, lalr lookaheads) *annotator {
	return &annotator{
		t: t, auto: t.auto, lalr: lalr, annotations: make([][]annotation, len(t.auto.States)),
		seen: map[string]struct{}{}, follows: map[stateSymbol]*follow{}, continued: map[grammar.SymbolID]tokenset.Set{},
		visited: make([]*follow, len(t.Grammar.Symbols)), union: tokenset.NewBuilder(t.Grammar.Terminals),
	}
}

func (a *annotator) check(ctx context.Context) error {
	if a.steps > maxIELRSteps {
		return &limit.Error{What: "steps of IELR(1)", Max: maxIELRSteps}
	}
	return ctx.Err()
}

// annotate starts from the cells of the settled LALR(1) table that had a choice.
func (a *annotator) annotate(ctx context.Context) error {
	for _, d := range a.t.Decisions {
		a.annotateCell(d.State, d.Token)
	}
	for _, c := range a.t.Conflicts {
		a.annotateCell(c.State, c.Lookahead[0])
	}
	var todo []StateID
	for s, annotations := range a.annotations {
		if annotations != nil {
			todo = append(todo, StateID(s))
		}
	}
	if todo == nil {
		return nil
	}
	back, traced := a.auto.Predecessors(), make([]int, len(a.annotations))
	for ; len(todo) > 0; todo = todo[1:] {
		s := todo[0]
		fresh := a.annotations[s][traced[s]:]
		traced[s] = len(a.annotations[s])
		for from := range back.Of(s) {
			idle := traced[from] == len(a.annotations[from])
			a.annotatePredecessor(from, s, fresh)
			if idle && traced[from] < len(a.annotations[from]) {
				todo = append(todo, from)
			}
			if err := a.check(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *annotator) annotateCell(s StateID, token grammar.SymbolID) {
	a.steps += len(a.auto.States[s].Reductions)
	if a.steps > maxIELRSteps {
		return
	}
	for _, r := range a.auto.States[s].Reductions {
		if item := a.auto.Complete(r); a.lalr(s, item).Has(token) {
			a.contribute(s, a.followOfItem(s, item), r, token)
		}
	}
	// Most cells are an operator after an expression. Tracing would find that it
	// may follow everywhere, but only after a visit to each place of an expression.
	if lone := a.pending; len(lone) > 0 && lone[0].rule == lone[len(lone)-1].rule && a.continuations(a.t.Grammar.Rules[lone[0].rule].LHS).Has(token) {
		a.pending = lone[:0]
		return
	}
	a.keep(s, token, a.auto.Goto(s, token) != NoState)
}

// continuations returns the tokens that follow a nonterminal in its own left
// recursive rules, and so wherever it stands.
func (a *annotator) continuations(nonterminal grammar.SymbolID) tokenset.Set {
	tokens, known := a.continued[nonterminal]
	if !known {
		for _, r := range a.auto.RulesOf(nonterminal) {
			if item := a.auto.Start[r]; a.auto.Next[item] == nonterminal {
				a.addFirst(item + 1)
			}
		}
		tokens = a.union.Take(nil)
		a.continued[nonterminal] = tokens
	}
	return tokens
}

// annotatePredecessor restates annotations of s in terms of the kernel of from.
func (a *annotator) annotatePredecessor(from, s StateID, annotations []annotation) {
	kernel := a.auto.States[s].Kernel
	// Annotations that come together mostly name the same item.
	lastItem, lastFollow := int32(always), (*follow)(nil)
	for _, note := range annotations {
		a.steps += 2 * len(note.contributions)
		for _, c := range note.contributions {
			if c.item == always {
				a.pending = append(a.pending, c)
				continue
			}
			if c.item != lastItem {
				lastItem, lastFollow = c.item, a.followOfItem(from, kernel[c.item]-1)
			}
			a.contribute(from, lastFollow, c.rule, note.token)
		}
		a.keep(from, note.token, note.shift)
	}
}

// contribute notes the ways in which token can be among f.
func (a *annotator) contribute(s StateID, f *follow, r grammar.RuleID, token grammar.SymbolID) {
	if f.always.Has(token) {
		a.pending = append(a.pending, contribution{r, always})
		return
	}
	a.steps += 2 * len(f.items)
	for _, i := range f.items {
		if a.lalr(s, a.auto.States[s].Kernel[i]).Has(token) {
			a.pending = append(a.pending, contribution{r, i})
		}
	}
}

// keep makes the pending contributions an annotation of s, unless it has one
// like it, or no split of s could change which action wins.
func (a *annotator) keep(s StateID, token grammar.SymbolID, shift bool) {
	note := annotation{token, shift, normalise(a.pending)}
	a.pending = a.pending[:0]
	if a.splitStable(note) {
		return
	}
	a.key = binary.LittleEndian.AppendUint64(a.key[:0], uint64(s)<<32|uint64(token))
	for _, c := range note.contributions {
		a.key = binary.LittleEndian.AppendUint64(a.key, uint64(c.rule)<<32|uint64(uint32(c.item)))
	}
	if shift {
		a.key = append(a.key, 1)
	}
	if _, found := a.seen[string(a.key)]; !found {
		a.seen[string(a.key)], note.contributions = struct{}{}, slices.Clone(note.contributions)
		a.annotations[s] = append(a.annotations[s], note)
		a.steps += annotationSteps + 4*len(note.contributions)
	}
}

// normalise sorts contributions, and drops those of a rule that always is reduced.
func normalise(contributions []contribution) []contribution {
	if len(contributions) < 2 {
		return contributions
	}
	slices.SortFunc(contributions, func(a, b contribution) int {
		return cmp.Or(cmp.Compare(a.rule, b.rule), cmp.Compare(a.item, b.item))
	})
	kept := contributions[:1]
	for _, c := range contributions[1:] {
		if last := kept[len(kept)-1]; c != last && last != (contribution{c.rule, always}) {
			kept = append(kept, c)
		}
	}
	return kept
}

// splitStable reports whether the same action wins whatever the lookaheads are.
func (a *annotator) splitStable(note annotation) bool {
	if !slices.ContainsFunc(note.contributions, func(c contribution) bool { return c.item != always }) {
		return true
	}
	least := a.dominant(note, func(contribution) bool { return false })
	for i, added := range note.contributions {
		if added.item == always || i > 0 && note.contributions[i-1].rule == added.rule {
			continue
		}
		if a.dominant(note, func(c contribution) bool { return c == added }) != least {
			return false
		}
	}
	return true
}

// The winners of a cell that are not a rule.
const (
	noWinner grammar.RuleID = -1 - iota
	shiftWinner
	errorWinner
)

// dominant returns the action that a parser takes when, besides those that
// always do, the contributions that made picks compete. Bison splits as if a tie
// under %precedence went to the rule, so this does too.
func (a *annotator) dominant(note annotation, made func(contribution) bool) grammar.RuleID {
	a.steps += 2 + len(note.contributions)
	rules := a.rules[:0]
	for _, c := range note.contributions {
		if (len(rules) == 0 || rules[len(rules)-1] != c.rule) && (c.item == always || made(c)) {
			rules = append(rules, c.rule)
		}
	}
	a.rules, a.cell = rules, cell{token: note.token, shift: note.shift, reduces: rules, tieReduces: true, decisions: a.cell.decisions[:0]}
	a.t.applyPrecedence(&a.cell)
	switch {
	case a.cell.error:
		return errorWinner
	case a.cell.shift:
		return shiftWinner
	case len(a.cell.reduces) > 0:
		return a.cell.reduces[0]
	}
	return noWinner
}

// followOfItem returns where the lookaheads of an item of s come from.
func (a *annotator) followOfItem(s StateID, item automaton.Item) *follow {
	lhs := a.auto.LHS(item)
	if lhs == a.t.Grammar.Accept() {
		return &follow{always: tokenset.Of(grammar.End)}
	}
	if i := a.auto.KernelIndex(s, item); i >= 0 {
		return &follow{items: []int32{int32(i)}}
	}
	f := a.follows[stateSymbol{s, lhs}]
	if f == nil {
		f = a.findFollow(s, lhs)
		a.follows[stateSymbol{s, lhs}] = f
	}
	return f
}

// findFollow is the paper's always_follows and follow_kernel_items.
func (a *annotator) findFollow(s StateID, nonterminal grammar.SymbolID) *follow {
	f := &follow{}
	a.visited[nonterminal] = f
	for todo := []grammar.SymbolID{nonterminal}; len(todo) > 0; todo = todo[1:] {
		a.steps += len(a.auto.States[s].Kernel) / 4
		for item := range a.auto.ItemsBefore(s, todo[0]) {
			if !a.addFirst(item + 1) {
				continue
			}
			switch lhs := a.auto.LHS(item); {
			case lhs == a.t.Grammar.Accept():
				a.union.Add(grammar.End)
			case a.auto.Dot(item) > 0:
				f.items = append(f.items, int32(a.auto.KernelIndex(s, item)))
			case a.visited[lhs] != f:
				a.visited[lhs], todo = f, append(todo, lhs)
			}
		}
	}
	f.always = a.union.Take(nil)
	a.steps += annotationSteps + 2*len(f.always)
	return f
}

// addFirst gathers FIRST of what follows the dot, and reports whether that is nullable.
func (a *annotator) addFirst(item automaton.Item) bool {
	a.steps += 2
	for _, symbol := range a.auto.Rest(item) {
		first := a.t.Sets.First()[symbol]
		a.union.AddSet(first)
		a.steps += 1 + len(first)/4
		if !a.t.Sets.Nullable(symbol) {
			return false
		}
	}
	return true
}
