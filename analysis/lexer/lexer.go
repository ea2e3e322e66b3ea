// Package lexer analyses a flex file, alone and as one of a [Pair] with its
// grammar: what is wrong with it, which tokens it returns, and which text it
// turns into which tokens.
package lexer

import (
	"context"
	"errors"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/dfa"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// Lexer is one version of a flex file, with what has been found out about it.
// It is safe for concurrent use, and does each piece of work once.
type Lexer struct {
	File *lex.File

	program  func() *action.Program
	outcomes func() [][]action.Outcome // by rule
	// entryReturns says that the code at the start of yylex may return a token.
	entryReturns   func() bool
	silentSteerers func() []int

	building *semaphore.Weighted // guards built
	built    *built

	mu       sync.Mutex // guards the rest
	samples  map[dfa.State][][]string
	lastPair *Pair
}

// built is the automaton, or the limit that it reached, and what it tells of the rules.
type built struct {
	*dfa.Automaton
	limit *dfa.LimitError
	// These are by rule. wins says that it can match some text, and firsts
	// holds the characters that it returns as yytext[0].
	wins   []bool
	firsts func() [][]byte
}

// Finding is a problem with the other places in its file that it concerns.
type Finding struct {
	grammar.Problem
	Related []grammar.Word
}

// New returns the analysis of a file, and leaves the work until it is needed.
func New(f *lex.File) *Lexer {
	l := &Lexer{File: f, building: semaphore.NewWeighted(1), samples: map[dfa.State][][]string{}}
	l.program = sync.OnceValue(func() *action.Program { return action.Read(f) })
	l.outcomes = sync.OnceValue(func() [][]action.Outcome {
		outcomes := make([][]action.Outcome, len(f.Rules))
		for rule := range slices.Backward(f.Rules) {
			if !f.Rules[rule].Continues {
				outcomes[rule] = l.program().Outcomes(rule)
			} else if rule+1 < len(outcomes) {
				outcomes[rule] = outcomes[rule+1]
			}
		}
		return outcomes
	})
	l.silentSteerers = sync.OnceValue(l.findSilentSteerers)
	l.entryReturns = sync.OnceValue(func() bool {
		return slices.ContainsFunc(l.program().Entry(), func(o action.Outcome) bool { return o.Token.Kind != action.Nothing })
	})
	return l
}

// automaton fails only with ctx's error.
func (l *Lexer) automaton(ctx context.Context) (*built, error) {
	if err := l.building.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer l.building.Release(1)
	if l.built != nil {
		return l.built, nil
	}
	a, err := dfa.Build(ctx, l.File)
	if reached, ok := errors.AsType[*dfa.LimitError](err); ok {
		l.built = &built{limit: reached}
		return l.built, nil
	}
	if err != nil {
		return nil, err
	}
	b := &built{Automaton: a, wins: l.findWinners(a)}
	b.firsts = sync.OnceValue(func() [][]byte { return l.findFirsts(a) })
	l.built = b
	return b, nil
}

// findWinners says by rule, the default one too, whether its action can run.
func (l *Lexer) findWinners(a *dfa.Automaton) []bool {
	wins := make([]bool, len(l.File.Rules)+1)
	for s, reached := range a.Reached() {
		if !reached {
			continue
		}
		for _, rule := range a.Accepts(dfa.State(s)) {
			wins[rule] = true
			if !l.mayReject(int(rule)) {
				break
			}
		}
	}
	for i, rule := range l.File.Rules {
		wins[i] = wins[i] || rule.AtEOF && len(rule.Active) > 0
	}
	return wins
}

// mayReject reports whether a rule may pass its match on to the next best.
func (l *Lexer) mayReject(rule int) bool {
	return l.File.Rejects && rule < len(l.File.Rules) &&
		slices.ContainsFunc(l.outcomes()[rule], func(o action.Outcome) bool { return o.Rejects || o.Token.Kind == action.Unknown })
}

// shownSamples is the most samples of one pattern.
const shownSamples = 5

// Samples returns a few readable texts that a rule matches, without their
// trailing context. It leaves out those that an earlier rule takes, unless that is all.
func (l *Lexer) Samples(ctx context.Context, rule int) []string {
	r, a := &l.File.Rules[rule], alone(ctx, l.File.Rules[rule].Head)
	if a == nil {
		return nil
	}
	if b, err := l.automaton(ctx); err == nil && b.limit == nil && r.Trail == nil {
		wins := func(text string) bool {
			return slices.ContainsFunc(r.Active, func(c int) bool { return b.winner(c, r.AtLineStart, text) == rule })
		}
		if won := a.Varied(shownSamples, wins); len(won) > 0 {
			return won
		}
	}
	return a.Varied(shownSamples, anyText)
}

// DefinitionSamples returns a few readable texts that a definition matches.
func (l *Lexer) DefinitionSamples(ctx context.Context, definition int) []string {
	if a := alone(ctx, l.File.Definitions[definition].Pattern); a != nil {
		return a.Varied(shownSamples, anyText)
	}
	return nil
}

func anyText(string) bool { return true }

// alone returns the automaton of one pattern, or nil if it has none of a modest size.
func alone(ctx context.Context, p *lex.Pattern) *dfa.Automaton {
	if p == nil {
		return nil
	}
	a, _ := dfa.BuildOne(ctx, p)
	return a
}

// winner returns the first rule that matches all of a text, or -1.
func (b *built) winner(condition int, atLineStart bool, text string) int {
	if rules := b.Accepts(b.After(b.Start(condition, atLineStart), text)); len(rules) > 0 {
		return int(rules[0])
	}
	return -1
}

// Returns lists the tokens that a rule may return, as its code spells them.
// With more, it may return others, by code that cannot be followed.
func (l *Lexer) Returns(ctx context.Context, rule int) (tokens []string, more bool) {
	b, err := l.automaton(ctx)
	for _, o := range l.outcomes()[rule] {
		var spellings []string
		switch v := o.Token; {
		case v.Kind == action.Nothing:
		case v.Kind == action.FirstByte && err == nil && b.limit == nil && len(b.firsts()[rule]) <= mostListedCharacters:
			for _, c := range b.firsts()[rule] {
				spellings = append(spellings, quoteCharacter(c))
			}
		case v.Kind == action.FirstByte:
			spellings = []string{"yytext[0]"}
		case v.Kind == action.Unknown:
			more = true
		default:
			spellings = []string{spellValue(v)}
		}
		for _, spelling := range spellings {
			if !slices.Contains(tokens, spelling) {
				tokens = append(tokens, spelling)
			}
		}
	}
	return tokens, more
}

func (l *Lexer) findFirsts(a *dfa.Automaton) [][]byte {
	firsts := make([][]byte, len(l.File.Rules))
	for rule, outcomes := range l.outcomes() {
		if slices.ContainsFunc(outcomes, func(o action.Outcome) bool { return o.Token.Kind == action.FirstByte }) {
			firsts[rule] = a.Firsts(rule, l.File.Rules[rule].Active)
		}
	}
	return firsts
}
