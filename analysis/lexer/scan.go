package lexer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/analysis/limit"
	"lrls/grammar"
)

// This file runs a lexer on a text, as the scanner that flex builds would.

// The limits of one scan: how many matches in a row may consume nothing, and
// how often each byte may be read, as backing up and yyless make it.
const (
	maxIdleMatches = 1000
	maxRereads     = 200
)

// Token is one token of a text.
type Token struct {
	// Symbol is NoSymbol for a value that the grammar has no token for.
	Symbol grammar.SymbolID
	Span   grammar.Span
}

// Scanned is what a lexer makes of a text.
type Scanned struct {
	// Tokens go up to the end of the input, or to the Fault.
	Tokens []Token
	// Strays are the characters that only a catch-all took, and dropped.
	Strays []grammar.Span
	// Fault is why the lexer stopped early, or nil.
	Fault *Fault
	// End is where the lexer reported the end of the input.
	End int
}

// Fault is a place in a text at which a scan stops.
type Fault struct {
	Span    grammar.Span
	Message string
	// Unknown says that the text may be fine, but the lexer's code cannot be followed.
	Unknown bool
}

func (f *Fault) Error() string { return f.Message }

// Symbols returns the tokens as a parser takes them.
func (s *Scanned) Symbols() []grammar.SymbolID {
	symbols := make([]grammar.SymbolID, len(s.Tokens))
	for i, t := range s.Tokens {
		symbols[i] = t.Symbol
	}
	return symbols
}

// Scan turns a text into tokens. It fails if the lexer has errors, and with a
// *limit.Error or ctx's error.
func (p *Pair) Scan(ctx context.Context, text string) (*Scanned, error) {
	m, err := p.machine(ctx)
	if err != nil {
		return nil, err
	}
	s := m.scanner(m.start, text)
	result := &Scanned{}
	for len(result.Tokens)%1024 > 0 || ctx.Err() == nil {
		value, at, fault := s.next()
		result.Strays, result.Fault, result.End = s.strays, fault, at.Start
		symbol, invalid := p.symbolOf(value)
		switch {
		case s.work > maxRereads*(len(text)+maxIdleMatches):
			return nil, &limit.Error{What: "readings of each character by the lexer", Max: maxRereads}
		case fault != nil || symbol == grammar.End:
			return result, nil
		case symbol == grammar.NoSymbol && !invalid:
			message := fmt.Sprintf("%s returns %s here, which is no token of %s", p.Lexer.name(), spellValue(value), p.grammarName())
			result.Fault = &Fault{at, message, !p.lacks(value)}
			return result, nil
		case p.filtered()[symbol]:
			result.Fault = &Fault{at, "this token goes through a yylex of your own, which cannot be followed", true}
			return result, nil
		}
		result.Tokens = append(result.Tokens, Token{symbol, at})
	}
	return nil, ctx.Err()
}

// machine is a lexer that is ready to run.
type machine struct {
	*Lexer
	automaton *built
	start     position
}

// position is a scanner's state between two matches.
type position struct {
	action.State
	midLine bool
}

func (p *Pair) machine(ctx context.Context) (*machine, error) {
	l := p.Lexer
	if l.File.Broken() {
		return nil, fmt.Errorf("%s has errors; 'lrls check' shows them", l.name())
	}
	if at := l.program().Steering; !at.Empty() {
		return nil, fmt.Errorf("%s cannot be followed: code outside its actions changes the start condition, on line %d", l.name(), l.lineOf(at.Start))
	}
	if p.Grammar.Grammar == nil {
		return nil, errors.New("the grammar has no rules")
	}
	b, err := l.automaton(ctx)
	if err != nil {
		return nil, err
	}
	if b.limit != nil {
		return nil, fmt.Errorf("%s: the automaton %w", l.name(), b.limit)
	}
	return &machine{l, b, position{State: p.start()}}, nil
}

// scanner is one run of a machine.
type scanner struct {
	*machine
	position
	size int    // of the text
	rest string // what is left of it, after what was unput
	// kept is the text that yymore has left for the next match.
	kept   string
	idle   int
	work   int
	strays []grammar.Span
	// echoes counts the characters that the default rule has copied.
	echoes int
}

func (m *machine) scanner(at position, text string) *scanner {
	return &scanner{machine: m, position: at, size: len(text), rest: text}
}

func (s *scanner) offset() int { return max(s.size-len(s.rest), 0) }

// next is yylex. At the end of the text it returns the number 0.
func (s *scanner) next() (action.Value, grammar.Span, *Fault) {
	start := s.offset()
	entered, known := s.program().Enter(s.State)
	if !known {
		return action.Value{}, grammar.Span{}, &Fault{grammar.Span{Start: start, End: start}, "the code at the start of " + s.name() + "'s rules cannot be followed", true}
	}
	s.State = entered.State
	value := entered.Token
	for value.Kind == action.Nothing {
		// A token that takes several matches starts with the one that left the start condition.
		if s.Condition == entered.State.Condition && s.kept == "" {
			start = s.offset()
		}
		var fault *Fault
		value, fault = s.match()
		if fault != nil {
			return action.Value{}, grammar.Span{}, fault
		}
	}
	return value, grammar.Span{Start: min(start, s.offset()), End: s.offset()}, nil
}

// match finds the next match, and runs its action.
func (s *scanner) match() (action.Value, *Fault) {
	if s.rest == "" {
		return s.matchEnd()
	}
	for m := range s.automaton.Matches(s.automaton.Start(s.Condition, !s.midLine), s.rest, &s.work) {
		if s.File.ActionOf(m.Rule) == len(s.File.Rules) {
			return s.runDefault(m.Length)
		}
		if value, rejected, fault := s.run(m.Rule, m.Length); !rejected {
			return value, fault
		}
	}
	return action.Value{}, s.fault(1, "a 7-bit scanner cannot read this character")
}

func (s *scanner) fault(length int, message string) *Fault {
	return &Fault{Span: grammar.Span{Start: s.offset(), End: min(s.offset()+length, s.size)}, Message: message}
}

func (s *scanner) matchEnd() (action.Value, *Fault) {
	for i, rule := range s.File.Rules {
		if rule.AtEOF && slices.Contains(rule.Active, s.Condition) && s.File.ActionOf(i) < len(s.File.Rules) {
			value, _, fault := s.run(i, 0)
			return value, fault
		}
	}
	return action.Value{Kind: action.Number}, nil
}

func (s *scanner) runDefault(length int) (action.Value, *Fault) {
	if s.lacksDefault() {
		return action.Value{}, s.fault(length, "no rule of "+s.name()+" matches this")
	}
	s.echoes++
	s.noteStray(length)
	s.advance(s.rest[:length], length)
	return action.Value{Kind: action.Nothing}, nil
}

func (s *scanner) noteStray(length int) {
	at := grammar.Span{Start: s.offset(), End: min(s.offset()+length, s.size)}
	switch n := len(s.strays); {
	case strings.TrimSpace(s.rest[:length]) == "":
	case n > 0 && s.strays[n-1].End == at.Start:
		s.strays[n-1].End = at.End
	default:
		s.strays = append(s.strays, at)
	}
}

// advance consumes some bytes, of which the last that were matched are text.
func (s *scanner) advance(text string, consumed int) {
	if text != "" {
		s.midLine = text[len(text)-1] != '\n'
	}
	s.rest, s.kept = s.rest[consumed:], ""
}

// stops reports whether an action reports an error, and has no token for the parser.
func stops(o action.Outcome) bool {
	return o.Fails && (o.Token.Kind == action.Nothing || o.Token.Kind == action.Unknown || o.Token.Kind == action.Number)
}

func (s *scanner) run(rule, length int) (value action.Value, rejected bool, fault *Fault) {
	text, before := s.kept+s.rest[:length], len(s.rest)
	o, known := s.program().Run(s.File.ActionOf(rule), action.Match{Text: text, Rest: s.rest[length:], State: s.State})
	place := func() string { return s.place(s.File.Rules[rule].Span.Start) }
	switch {
	case !known || !o.Fails && o.Consumed < len(s.kept):
		fault = s.fault(length, "the action at "+place()+" cannot be followed for this text")
		fault.Unknown = true
		return value, false, fault
	case stops(o):
		return value, false, s.fault(length, "the lexer reports an error here, at "+place())
	}
	s.State = o.State
	if o.Rejects {
		return value, true, nil
	}
	if o.Token.Kind == action.Nothing && s.Condition == 0 && !o.Steers && s.File.TextOf(s.File.Rules[rule].Pattern) == "." {
		s.noteStray(length)
	}
	consumed := o.Consumed - len(s.kept)
	// Flex notes the end of a line before the action, so yyless does not undo that.
	s.advance(s.rest[:max(length, consumed)], consumed)
	if o.More {
		s.kept = text[:min(len(text), o.Consumed)]
		s.work += len(s.kept) / 64
	}
	if o.Unput != "" {
		s.rest = o.Unput + s.rest
		s.work += len(s.rest) / 64
	}
	s.work++
	s.idle++
	if len(s.rest) < before {
		s.idle = 0
	}
	if s.idle > maxIdleMatches || s.work > maxRereads*(s.size+maxIdleMatches) {
		return value, false, s.fault(length, "the lexer does not get past this, at "+place())
	}
	return o.Token, false, nil
}
