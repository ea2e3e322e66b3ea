// Package compare finds inputs that two parsers treat differently.
//
// A table stands for three things. Its parser takes the default action in each
// conflict. Its language is what it accepts if each conflict may go either way.
// Its rules derive more again, where precedence removed an action. With
//
//	list: ITEM | ITEM ',' list ;    vec: '[' list tail ']' ;    tail: %empty | ',' ;
//
// "[ ITEM , ]" is in the language, but the parser shifts the comma for a longer
// list and then rejects it. Such an input is a loss.
//
// Whether there is one is undecidable, so two searches propose inputs, and each
// is run on the tables before it counts. One walks two parsers on from the cell
// where they part (lockstep.go). The other derives sentences at random (sample.go).
package compare

import (
	"slices"

	"lrls/analysis/internal/automaton"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// Pair is a reduction and a token that competes with it, in any state.
type Pair struct {
	Rule  grammar.RuleID
	Token grammar.SymbolID
}

// Cell is one state and one token of lookahead.
type Cell struct {
	State lr.StateID
	Token grammar.SymbolID
}

// Parser runs a table. It is not safe for concurrent use.
type Parser struct {
	table *lr.Table
	g     *grammar.Grammar
	auto  *automaton.Automaton
	// settled are outcomes that the table does not have yet.
	settled map[Pair]lr.Outcome
	cells   map[Cell][]lr.Action
	routes  *routes
	work    *int // shared with the parsers made by Settled
}

// NewParser returns the parser of a table.
func NewParser(t *lr.Table) *Parser {
	return &Parser{table: t, g: t.Grammar, auto: t.Automaton(), cells: map[Cell][]lr.Action{}, routes: &routes{table: t}, work: new(0)}
}

// TakeWork returns the work done since it was last called, in units of about a microsecond.
func (p *Parser) TakeWork() int {
	work := *p.work
	*p.work = 0
	return work
}

// Settled returns the parser that precedence would make by deciding some conflicts.
func (p *Parser) Settled(outcomes map[Pair]lr.Outcome) *Parser {
	settled := *p
	settled.settled, settled.cells = outcomes, map[Cell][]lr.Action{}
	return &settled
}

// view gives the actions of a state before the rest of an input, the default first.
type view func(s lr.StateID, rest []grammar.SymbolID) []lr.Action

// actions is the view of the table. Like a generated parser, it makes a
// reduction that has no rival without looking ahead.
func (p *Parser) actions(s lr.StateID, rest []grammar.SymbolID) []lr.Action {
	if p.table.Method.K > 1 && p.auto.Inadequate(s) {
		return p.table.Actions(s, rest)
	}
	at := Cell{s, rest[0]}
	actions, known := p.cells[at]
	if known {
		return actions
	}
	if p.auto.Inadequate(s) {
		actions = p.settle(at, p.table.Actions(s, rest))
	} else {
		actions = p.automatonActions(at)
	}
	p.cells[at] = actions
	return actions
}

// settle lets each reduction in turn meet the shift, as yacc does.
func (p *Parser) settle(at Cell, actions []lr.Action) []lr.Action {
	for i := 1; i < len(actions) && actions[0].Kind == lr.Shift; {
		switch outcome, decided := p.settled[Pair{actions[i].Rule, at.Token}]; {
		case !decided:
			i++
		case outcome == lr.ShiftWins:
			actions = slices.Delete(actions, i, i+1)
		default:
			actions = actions[1:]
		}
	}
	return actions
}

// ruleActions is the view of the rules alone, but for the errors that %nonassoc asks for.
func (p *Parser) ruleActions(s lr.StateID, rest []grammar.SymbolID) []lr.Action {
	if actions := p.actions(s, rest); isRefusal(actions) || !p.auto.Inadequate(s) {
		return actions
	}
	return p.automatonActions(Cell{s, rest[0]})
}

func (p *Parser) automatonActions(at Cell) []lr.Action {
	var actions []lr.Action
	if target := p.auto.Goto(at.State, at.Token); target != lr.NoState {
		actions = append(actions, lr.Action{Kind: lr.Shift, Target: target, Rule: grammar.NoRule})
	}
	for _, r := range p.auto.States[at.State].Reductions {
		actions = append(actions, lr.Action{Kind: lr.Reduce, Target: lr.NoState, Rule: r})
	}
	return actions
}

func isRefusal(actions []lr.Action) bool { return len(actions) > 0 && actions[0].Kind == lr.Reject }

func isError(actions []lr.Action) bool { return len(actions) == 0 || isRefusal(actions) }

// accepts reports whether a reduction ends the parse.
func (p *Parser) accepts(r grammar.RuleID) bool { return p.g.Rules[r].LHS == p.g.Accept() }

// closed returns an input with $end after it.
func closed(input []grammar.SymbolID) []grammar.SymbolID {
	return append(slices.Clip(input), grammar.End)
}
