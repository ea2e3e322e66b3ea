package lexer

import (
	"context"
	"fmt"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/dfa"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// maxTableMoves bounds the automaton that is written out.
const maxTableMoves = 300_000

// Tables is a scanner as plain data, for the explorer's page to run. It follows
// fewer actions than [Pair.Scan]: those that need no variable, and no more of
// their text than one character.
type Tables struct {
	ClassOf []uint16       `json:"classOf"` // by byte
	Classes int            `json:"classes"`
	Moves   []dfa.State    `json:"moves"`   // by state and class; 0 is none
	Winners []int32        `json:"winners"` // by state: a rule, or -1
	Starts  [][2]dfa.State `json:"starts"`  // by condition: within a line, and at its start
	// Effects has the keys "condition rule", "condition rule byte" for a match of
	// one byte, and "condition end". What it lacks cannot be followed.
	Effects map[string]Effect `json:"effects"`
	// Characters has the token of each byte, or NoSymbol.
	Characters []grammar.SymbolID `json:"characters"`
}

// Effect is what a match does.
type Effect struct {
	// Kind is "skip", "token", "character" (its first byte) or "error".
	Kind  string           `json:"kind"`
	Token grammar.SymbolID `json:"token,omitzero"`
	// The match is cut to Head bytes, or by Trail, and then to Keep by yyless.
	Head  int  `json:"head,omitzero"`
	Trail int  `json:"trail,omitzero"`
	Keep  *int `json:"keep,omitzero"`
	// Stack replaces the top of the stack of conditions, and Condition is the
	// next. In both, -1 is the old top.
	Stack     []int `json:"stack"`
	Condition int   `json:"condition"`
}

// Tables writes the lexer out. It fails as [Pair.Scan] does.
func (p *Pair) Tables(ctx context.Context) (*Tables, error) {
	m, err := p.machine(ctx)
	if err != nil {
		return nil, err
	}
	a, f := m.automaton, m.File
	t := &Tables{Effects: map[string]Effect{}}
	t.ClassOf, t.Classes, t.Moves = a.Table()
	if len(t.Moves) > maxTableMoves {
		return nil, fmt.Errorf("%s %w", m.name(), &limit.Error{What: "moves of a scanner in the page", Max: maxTableMoves})
	}
	for s := range dfa.State(a.States()) {
		t.Winners = append(t.Winners, -1)
		if rules := a.Accepts(s); len(rules) > 0 {
			t.Winners[s] = rules[0]
		}
	}
	for c := range 256 {
		s, _ := p.symbolOf(action.Value{Kind: action.Character, Number: c})
		t.Characters = append(t.Characters, s)
	}
	for c := range f.Conditions {
		t.Starts = append(t.Starts, [2]dfa.State{a.Start(c, false), a.Start(c, true)})
		entered, known := m.program().Enter(action.State{Condition: c})
		if !known || entered.Steers || entered.Token.Kind != action.Nothing {
			return nil, fmt.Errorf("the code at the start of %s's rules cannot be followed", m.name())
		}
		fallback := Effect{Kind: "skip", Stack: []int{action.Top}, Condition: c}
		if m.lacksDefault() {
			fallback.Kind = "error"
		}
		t.Effects[fmt.Sprint(c, len(f.Rules))] = fallback
		t.Effects[fmt.Sprint(c, " end")] = Effect{Kind: "token", Token: grammar.End, Stack: fallback.Stack, Condition: c}
	}
	for rule := range f.Rules {
		for _, c := range f.Rules[rule].Active {
			p.addEffects(t, a, rule, c)
		}
	}
	return t, ctx.Err()
}

func (p *Pair) addEffects(t *Tables, a *built, rule, condition int) {
	key := fmt.Sprint(condition, rule)
	if p.Lexer.File.Rules[rule].AtEOF {
		key = fmt.Sprint(condition, " end")
		delete(t.Effects, key)
	}
	if e, known := p.effect(rule, condition, ""); known {
		t.Effects[key] = e
		return
	}
	for c := range 256 {
		text := string([]byte{byte(c)})
		if a.winner(condition, false, text) != rule && a.winner(condition, true, text) != rule {
			continue
		}
		if e, known := p.effect(rule, condition, text); known {
			t.Effects[fmt.Sprint(key, " ", c)] = e
		}
	}
}

// effect works out what a rule does on a text or, with none, on any.
func (p *Pair) effect(rule, condition int, text string) (Effect, bool) {
	f := p.Lexer.File
	r := &f.Rules[rule]
	if f.ActionOf(rule) == len(f.Rules) || r.VariableTrail {
		return Effect{}, false
	}
	state := action.State{Condition: condition, Stack: []int{action.Top}}
	o, known := p.Lexer.program().Run(f.ActionOf(rule), action.Match{Text: text, State: state, Partial: true})
	e := Effect{Kind: "token", Stack: append([]int{}, o.State.Stack...), Condition: o.State.Condition}
	if r.Trail != nil {
		e.Head, _ = r.Head.FixedLength()
		e.Trail, _ = r.Trail.FixedLength()
	}
	if o.Shortened {
		e.Keep = &o.Consumed
	}
	token, invalid := p.symbolOf(o.Token)
	switch {
	case stops(o):
		e.Kind = "error"
	case o.Token.Kind == action.Nothing:
		e.Kind = "skip"
	case o.Token.Kind == action.FirstByte:
		e.Kind = "character"
	default:
		e.Token, known = token, known && (token != grammar.NoSymbol || invalid)
	}
	return e, known && !o.Rejects && !o.More && o.Unput == ""
}
