package compare

import (
	"context"
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Loss is an input that a parser rejects, and would accept had it taken another action.
type Loss struct {
	Input []grammar.SymbolID
	// Dot tokens have been read when the parser, in Cell, takes the wrong action.
	Dot           int
	Cell          Cell
	Taken, Needed lr.Action
}

// Verdict is what the default action of a conflict costs.
type Verdict struct {
	Loss *Loss // nil if none was found
	// Searched says that there was a search, and Exhausted that it tried every way on from the cell.
	Searched, Exhausted bool
}

// Effort bounds a search, by its steps over all cells and by its random sentences.
type Effort struct{ Steps, Samples int }

// The bounds on the steps for one cell.
const leastSteps, mostSteps = 60, 20_000

func (e Effort) share(cells int) int { return min(max(e.Steps/max(cells, 1), leastSteps), mostSteps) }

// losses keeps the shortest loss of each cell.
type losses map[Cell]*Loss

// blame runs an input and, if wider has a way to accept what the parser
// rejects, records and returns the loss. An input with the error token is none.
func (l losses) blame(p *Parser, wider view, input []grammar.SymbolID) *Loss {
	whole := closed(input)
	if slices.Contains(input, p.g.Error) || p.run(whole, nil).accepted {
		return nil
	}
	rejected := p.run(whole, wider)
	at, needed, ok := p.lastRescue(wider, rejected, whole)
	if !ok {
		return nil
	}
	loss := &Loss{input, at.position, Cell{at.stack[len(at.stack)-1], whole[at.position]}, at.taken, needed}
	if known := l[loss.Cell]; known == nil || len(input) < len(known.Input) {
		l[loss.Cell] = loss
	}
	return loss
}

// Verdicts judges some conflicts of the parser's table. If ctx ends, the rest are not searched.
func (p *Parser) Verdicts(ctx context.Context, conflicts []lr.Conflict, effort Effort) []Verdict {
	verdicts, found := make([]Verdict, len(conflicts)), losses{}
	var at Cell
	w := newWalk(p, func(input []grammar.SymbolID) bool {
		loss := found.blame(p, p.actions, input)
		return loss != nil && loss.Cell == at
	})
	var rules []grammar.RuleID
	for i, c := range conflicts {
		rules = append(rules, c.Reduces...)
		if p.table.Method.K != 1 || ctx.Err() != nil {
			continue
		}
		at = Cell{c.State, c.Lookahead[0]}
		verdicts[i].Exhausted = true
		for _, action := range c.Actions()[1:] {
			if at.Token != p.g.Error && !w.search(ctx, at, action, effort.share(len(conflicts))) {
				verdicts[i].Exhausted = false
			}
		}
		verdicts[i].Searched = ctx.Err() == nil
	}
	for input := range p.samples(ctx, effort.Samples, rules) {
		found.blame(p, p.actions, input)
	}
	for i, c := range conflicts {
		v := &verdicts[i]
		v.Loss = found.of(c)
		v.Searched = v.Searched || ctx.Err() == nil
		v.Exhausted = v.Exhausted && v.Loss == nil
	}
	return verdicts
}

// of returns the loss of a conflict, which may look at more tokens than one, or at none.
func (l losses) of(c lr.Conflict) *Loss {
	if len(c.Lookahead) > 0 {
		loss := l[Cell{c.State, c.Lookahead[0]}]
		if loss == nil {
			return nil
		}
		if rest := closed(loss.Input)[loss.Dot:]; !slices.Equal(rest[:min(len(rest), len(c.Lookahead))], c.Lookahead) {
			return nil
		}
		return loss
	}
	var shortest *Loss
	for _, loss := range l.sorted() {
		if loss.Cell.State == c.State && shortest == nil {
			shortest = loss
		}
	}
	return shortest
}

// sorted returns the losses, shortest first.
func (l losses) sorted() []*Loss {
	var all []*Loss
	for _, loss := range l {
		all = append(all, loss)
	}
	slices.SortFunc(all, func(a, b *Loss) int {
		if len(a.Input) != len(b.Input) {
			return len(a.Input) - len(b.Input)
		}
		return slices.Compare(append(closed(a.Input), grammar.SymbolID(a.Dot)), append(closed(b.Input), grammar.SymbolID(b.Dot)))
	})
	return all
}

// Overruled returns sentences of the rules that precedence took out of the
// language, shortest first. A chain that %nonassoc refuses is not among them.
func (p *Parser) Overruled(ctx context.Context, effort Effort) []*Loss {
	if p.table.Method.K != 1 || len(p.table.Decisions) == 0 {
		return nil
	}
	found := losses{}
	judge := func(input []grammar.SymbolID) bool {
		result := p.run(closed(input), nil)
		return !result.accepted && !result.refused && !p.Holds(input) && found.blame(p, p.ruleActions, input) != nil
	}
	w := newWalk(p, judge)
	var rules []grammar.RuleID
	decisions := spread(p.table.Decisions, effort.Steps/leastSteps)
	for _, d := range decisions {
		rules = append(rules, d.Rule)
		if action, ok := removedBy(d); ok && ctx.Err() == nil && d.Token != p.g.Error {
			w.search(ctx, Cell{d.State, d.Token}, action, effort.share(len(decisions)))
		}
	}
	for input := range p.samples(ctx, effort.Samples, rules) {
		judge(input)
	}
	// An input that also needs a conflict to go the other way may be blamed on that.
	return slices.DeleteFunc(found.sorted(), func(loss *Loss) bool {
		return slices.Contains(p.actions(loss.Cell.State, []grammar.SymbolID{loss.Cell.Token}), loss.Needed)
	})
}

// spread returns all of some decisions or, if they are more than most, the
// first few for each token and for each rule.
func spread(decisions []lr.Decision, most int) []lr.Decision {
	const few = 2
	if len(decisions) <= most {
		return decisions
	}
	seen := map[lr.Decision]int{}
	return slices.DeleteFunc(slices.Clone(decisions), func(d lr.Decision) bool {
		byToken := lr.Decision{Rule: grammar.NoRule, Token: d.Token, Outcome: d.Outcome}
		byRule := lr.Decision{Rule: d.Rule, Token: grammar.NoSymbol, Outcome: d.Outcome}
		seen[byToken]++
		seen[byRule]++
		return seen[byToken] > few && seen[byRule] > few
	})
}

// removedBy returns the action that a decision took out of its cell, in favour of another.
func removedBy(d lr.Decision) (lr.Action, bool) {
	if d.Outcome == lr.ReduceWins {
		return lr.Action{Kind: lr.Shift, Target: lr.NoState, Rule: grammar.NoRule}, true
	}
	return lr.Action{Kind: lr.Reduce, Target: lr.NoState, Rule: d.Rule}, d.Outcome != lr.NeitherWins
}
