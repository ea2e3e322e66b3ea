package explorer

import (
	"context"
	"maps"
	"slices"

	"lrls/analysis/internal/queue"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/analysis/sets"
	"lrls/analysis/workbench"
	"lrls/grammar"
)

// maxModelNumbers bounds the numbers in a model, which take about five bytes each.
const maxModelNumbers = 10_000_000

type automaton struct {
	States []state `json:"states,omitempty"`
	// Usual is, by symbol, the state that it leads to most often.
	Usual []lr.StateID `json:"usual,omitempty"`
}

// state has short names, since there are thousands. An int32 is the number of a list.
type state struct {
	Kernel    [][3]int32 `json:"k"`
	Closure   int32      `json:"c,omitzero"`
	Symbols   int32      `json:"t,omitzero"`
	Unusual   int32      `json:"u,omitzero"`
	Shifts    int32      `json:"s,omitzero"`
	Rejects   int32      `json:"e,omitzero"`
	Reduces   [][2]int32 `json:"r,omitempty"`
	Decisions []decision `json:"d,omitempty"`
	Previous  lr.StateID `json:"p"`
}

type decision struct {
	Token       grammar.SymbolID `json:"token"`
	Rule        grammar.RuleID   `json:"rule"`
	ShiftLoses  bool             `json:"shiftLoses,omitzero"`
	ReduceLoses bool             `json:"reduceLoses,omitzero"`
	Reason      string           `json:"reason"`
}

func (e *encoder) checkSize(more int) error {
	if e.keys.numbers+e.lists.numbers+more > maxModelNumbers {
		return &limit.Error{What: "numbers in the explorer's page", Max: maxModelNumbers}
	}
	return nil
}

func (e *encoder) automaton(ctx context.Context, table *lr.Table) (automaton, error) {
	if err := table.CheckListing(ctx, nil); err != nil {
		return automaton{}, err
	}
	a, unpooled := automaton{make([]state, table.States()), usualTargets(table)}, 0
	for i, previous := range cheapestWays(table) {
		s, st := lr.StateID(i), &a.States[i]
		st.Previous = previous
		e.addItems(st, table, s)
		e.addTransitions(st, table, s, a.Usual)
		e.addActions(st, table, s)
		unpooled += 3*len(st.Kernel) + 2*len(st.Reduces)
		if err := e.checkSize(unpooled); err != nil {
			return automaton{}, err
		}
		if ctx.Err() != nil {
			return automaton{}, ctx.Err()
		}
	}
	const numbersPerDecision = 20
	if err := e.checkSize(unpooled + numbersPerDecision*len(table.Decisions)); err != nil {
		return automaton{}, err
	}
	for _, d := range table.Decisions {
		st := &a.States[d.State]
		st.Decisions = append(st.Decisions, decision{
			d.Token, d.Rule, d.Outcome == lr.ReduceWins || d.Outcome == lr.NeitherWins, d.Outcome != lr.ReduceWins, workbench.Reason(e.g, d),
		})
	}
	return a, nil
}

// addItems keeps of a closure only its nonterminals, each with its lookaheads.
func (e *encoder) addItems(st *state, table *lr.Table, s lr.StateID) {
	kernel, closure := table.Items(s)
	for _, item := range kernel {
		st.Kernel = append(st.Kernel, [3]int32{int32(item.Rule), int32(item.Dot), e.set(table.Lookaheads(s, item))})
	}
	var pairs []int32
	seen := map[grammar.SymbolID]bool{}
	for _, item := range closure {
		if lhs := e.g.Rules[item.Rule].LHS; !seen[lhs] {
			seen[lhs], pairs = true, append(pairs, int32(lhs), e.set(table.Lookaheads(s, item)))
		}
	}
	st.Closure = e.lists.add(pairs)
}

func (e *encoder) addTransitions(st *state, table *lr.Table, s lr.StateID, usual []lr.StateID) {
	var symbols, unusual []int32
	for symbol, target := range table.Transitions(s) {
		symbols = append(symbols, int32(symbol))
		if target != usual[symbol] {
			unusual = append(unusual, int32(symbol), int32(target))
		}
	}
	st.Symbols, st.Unusual = e.lists.add(symbols), e.lists.add(unusual)
}

func (e *encoder) addActions(st *state, table *lr.Table, s lr.StateID) {
	var shifts, rejects []int32
	reduces := map[grammar.RuleID][]int32{}
	for _, cell := range table.Row(s) {
		key := e.key(cell.Lookahead)
		for _, action := range cell.Actions {
			switch action.Kind {
			case lr.Shift:
				shifts = append(shifts, key)
			case lr.Reject:
				rejects = append(rejects, key)
			case lr.Reduce:
				reduces[action.Rule] = append(reduces[action.Rule], key)
			}
		}
	}
	st.Shifts, st.Rejects = e.lists.add(shifts), e.lists.add(rejects)
	rules := slices.Sorted(maps.Keys(reduces))
	if prefersLater := e.g.Construction().PrefersLater; prefersLater != nil { // the page takes the first that fits
		slices.SortStableFunc(rules, func(a, b grammar.RuleID) int {
			if prefersLater(e.g, min(a, b), max(a, b)) {
				return int(b - a)
			}
			return int(a - b)
		})
	}
	for _, r := range rules {
		st.Reduces = append(st.Reduces, [2]int32{int32(r), e.lists.add(reduces[r])})
	}
}

func usualTargets(table *lr.Table) []lr.StateID {
	entries := make([]int, table.States())
	for s := range lr.StateID(len(entries)) {
		for _, target := range table.Transitions(s) {
			entries[target]++
		}
	}
	usual := make([]lr.StateID, len(table.Grammar.Symbols))
	for s := lr.StateID(1); int(s) < len(entries); s++ {
		if best := &usual[table.Entering(s)]; entries[s] > entries[*best] {
			*best = s
		}
	}
	return usual
}

// cheapestWays returns the state before each state on the way of its shortest
// input, by Dijkstra's algorithm. It is NoState where the way begins.
func cheapestWays(table *lr.Table) []lr.StateID {
	shortest := table.Sets.Shortest()
	previous, cost := slices.Repeat([]lr.StateID{lr.NoState}, table.States()), slices.Repeat([]sets.Cost{sets.NoCost}, table.States())
	var ready queue.Queue[lr.StateID]
	ready.Push(0, 0)
	cost[0] = 0
	for ready.Len() > 0 {
		s, reached := ready.Pop()
		if reached != cost[s] {
			continue
		}
		for symbol, target := range table.Transitions(s) {
			if total := sets.Sum(reached, shortest.Cost(symbol)); total < cost[target] {
				cost[target], previous[target] = total, s
				ready.Push(total, target)
			}
		}
	}
	return previous
}
