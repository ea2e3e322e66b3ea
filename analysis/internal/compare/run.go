package compare

import (
	"slices"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// stepsPerToken stops a parser whose defaults go round a cycle of rules.
const stepsPerToken = 200

// Phrase is one reduction, of the tokens [From, To).
type Phrase struct {
	Rule     grammar.RuleID
	From, To int
	// Next is the token that the parser was looking at.
	Next grammar.SymbolID
}

// run is what the parser did with an input. It builds no tree, since the
// searches make tens of thousands.
type run struct {
	accepted bool
	refused  bool // by %nonassoc
	phrases  []Phrase
	forks    []fork // only if asked for
}

// fork is a moment at which the parser had a choice.
type fork struct {
	stack    []lr.StateID
	position int
	taken    lr.Action
}

// Parses reports whether the parser accepts an input.
func (p *Parser) Parses(input []grammar.SymbolID) bool { return p.run(closed(input), nil).accepted }

// run parses a closed input. It records a fork wherever wider has several actions.
func (p *Parser) run(input []grammar.SymbolID, wider view) run {
	var result run
	*p.work += len(input)
	stack, starts, position := []lr.StateID{0}, []int{0}, 0
	for range stepsPerToken * len(input) {
		top, rest := stack[len(stack)-1], input[position:]
		actions := p.actions(top, rest)
		if isError(actions) {
			result.refused = isRefusal(actions)
			break
		}
		action := actions[0]
		if wider != nil && len(wider(top, rest)) > 1 {
			result.forks = append(result.forks, fork{slices.Clone(stack), position, action})
		}
		if action.Kind == lr.Shift {
			stack, starts = append(stack, action.Target), append(starts, position)
			position = min(position+1, len(input)-1)
			continue
		}
		if p.accepts(action.Rule) {
			result.accepted = position == len(input)-1
			break
		}
		rule := &p.g.Rules[action.Rule]
		kept, from := len(stack)-len(rule.RHS), position
		if kept < len(stack) {
			from = starts[kept]
		}
		result.phrases = append(result.phrases, Phrase{action.Rule, from, position, rest[0]})
		stack = append(stack[:kept], p.auto.Goto(stack[kept-1], rule.LHS))
		starts = append(starts[:kept], from)
	}
	return result
}
