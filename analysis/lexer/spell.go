package lexer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/dfa"
	"lrls/grammar"
)

// This file finds text for tokens. It guesses from the automaton's samples,
// and keeps only what a scan confirms.

// The most tokens that are spelled, and how widely each is searched for.
const (
	maxSpelled    = 2000
	maxSpellings  = 12
	maxLeadStates = 16
)

// Text is an input that a lexer turns into given tokens.
type Text struct {
	Text  string
	Spans []grammar.Span // by token
}

// Spell returns readable text that the lexer turns into exactly some tokens,
// or nil if it finds none.
func (p *Pair) Spell(ctx context.Context, tokens []grammar.SymbolID) *Text {
	m, err := p.machine(ctx)
	if err != nil || len(tokens) > maxSpelled {
		return nil
	}
	read := slices.DeleteFunc(slices.Clone(tokens), p.isImplied)
	if slices.ContainsFunc(read, func(s grammar.SymbolID) bool { return !p.MayReturn(s) }) {
		return nil
	}
	for _, spacing := range []func(before, after string) bool{readsBetterApart, func(_, _ string) bool { return true }} {
		text, ok := p.join(m, read, spacing)
		if !ok {
			return nil
		}
		// A "$" needs the end of its line.
		for _, text := range []string{text, text + "\n"} {
			scanned, err := p.Scan(ctx, text)
			if err == nil && scanned.Fault == nil && scanned.End == len(text) && slices.Equal(scanned.Symbols(), read) {
				return p.place(text, tokens, scanned.Tokens)
			}
		}
	}
	return nil
}

// isImplied reports whether a token of a sentence comes from no text: the end,
// or the one that selects a start symbol.
func (p *Pair) isImplied(s grammar.SymbolID) bool {
	g := p.Grammar.Grammar
	return s == grammar.End || s != g.Error && g.Symbols[s].Origin == grammar.Builtin
}

func (p *Pair) place(text string, tokens []grammar.SymbolID, scanned []Token) *Text {
	t, end := &Text{Text: text}, 0
	for _, s := range tokens {
		at := grammar.Span{Start: end, End: end}
		if !p.isImplied(s) {
			at, scanned = scanned[0].Span, scanned[1:]
		}
		t.Spans, end = append(t.Spans, at), at.End
	}
	return t
}

// MayReturn reports whether some rule is known to be able to return a token.
func (p *Pair) MayReturn(s grammar.SymbolID) bool { return len(p.sources()[s]) > 0 }

// findSources returns, by token, the rules that may return it.
func (p *Pair) findSources() [][]int {
	sources := make([][]int, p.Grammar.Grammar.Terminals)
	add := func(s grammar.SymbolID, rule int) {
		if s != grammar.NoSymbol && !slices.Contains(sources[s], rule) {
			sources[s] = append(sources[s], rule)
		}
	}
	for rule, outcomes := range p.Lexer.outcomes() {
		for _, o := range outcomes {
			s, _ := p.symbolOf(o.Token)
			add(s, rule)
			if o.Token.Kind == action.FirstByte {
				for _, s := range p.byNumber {
					add(s, rule)
				}
			}
		}
	}
	return sources
}

// readsBetterApart spaces text as programmers do.
func readsBetterApart(before, after string) bool {
	isCall := (after == "(" || after == "[") && (before == "a" || before == ")" || before == "]")
	return !isCall && !slices.Contains([]string{"(", "[", "."}, before) && !slices.Contains([]string{")", "]", ",", ";", "."}, after)
}

// written is the last token of a text that is being put together.
type written struct {
	symbol        grammar.SymbolID
	gap, word     string
	before, after position // of the scanner, around the gap and the word
}

// join writes each token so that it and the one before it scan as they should.
func (p *Pair) join(m *machine, tokens []grammar.SymbolID, apart func(before, after string) bool) (string, bool) {
	var text strings.Builder
	last := written{symbol: grammar.NoSymbol, before: m.start, after: m.start}
	for _, s := range tokens {
		next, ok := p.follow(m, last, s, apart)
		if !ok {
			return "", false
		}
		text.WriteString(next.gap + next.word)
		last = next
	}
	return text.String(), true
}

func (p *Pair) follow(m *machine, last written, s grammar.SymbolID, apart func(before, after string) bool) (written, bool) {
	spellings := p.spellings(m, last.after, s)
	// A lexer without a rule for spaces copies them to its output, which is the last resort.
	for _, mayEcho := range []bool{false, true} {
		for _, spelling := range spellings {
			gaps := []string{"", " ", "\n"}
			if last.word != "" && !strings.HasSuffix(last.word, "\n") && strings.TrimSpace(spelling) != "" && apart(last.word, spelling) {
				gaps = []string{" ", "", "\n"}
			}
			for _, gap := range gaps {
				if next, echoes, ok := p.try(m, last, gap, spelling, s); ok && (mayEcho || !echoes) {
					return next, true
				}
			}
		}
	}
	return written{}, false
}

// try scans the last token, a gap and a spelling, which may end in trailing context.
func (p *Pair) try(m *machine, last written, gap, spelling string, s grammar.SymbolID) (next written, echoes, ok bool) {
	lead := last.gap + last.word
	scanner := m.scanner(last.before, lead+gap+spelling)
	scans := func(wanted grammar.SymbolID) (grammar.Span, bool) {
		value, at, fault := scanner.next()
		found, _ := p.symbolOf(value)
		return at, fault == nil && found == wanted
	}
	if last.symbol != grammar.NoSymbol {
		if at, ok := scans(last.symbol); !ok || at.End != len(lead) {
			return next, false, false
		}
	}
	next = written{symbol: s, gap: gap, before: scanner.position}
	scanner.echoes = 0
	at, ok := scans(s)
	if start := len(lead) + len(gap); !ok || at.Start < start || len(scanner.strays) > 0 {
		return next, false, false
	}
	next.word, next.after = spelling[:at.End-len(lead)-len(gap)], scanner.position
	return next, scanner.echoes > 0, true
}

// spellings returns texts that may give a token, the most readable first. One
// may begin with matches that lead to another start condition, as a quote does.
func (p *Pair) spellings(m *machine, from position, s grammar.SymbolID) []string {
	type lead struct {
		text string
		at   position
	}
	symbol := p.Grammar.Grammar.Symbols[s]
	var texts []string
	if c, ok := action.CharacterOf(symbol.Name); ok {
		texts = append(texts, string([]byte{c}))
	} else if bare := strings.Trim(cmp.Or(symbol.Alias, symbol.Name), `"'`); bare != "" && (symbol.Alias != "" || p.Grammar.Traits.IsTextbook()) {
		texts = append(texts, bare)
	}
	leads := []lead{{"", from}}
	for i := 0; i < len(leads); i++ {
		here := leads[i]
		samples := m.samplesFrom(m.automaton, m.automaton.Start(here.at.Condition, !here.at.midLine))
		for _, rule := range p.sources()[s] {
			for _, sample := range samples[rule] {
				texts = append(texts, here.text+sample)
			}
		}
		for _, rule := range m.silentSteerers() {
			if len(samples[rule]) == 0 || len(leads) == maxLeadStates {
				continue
			}
			scanner := m.scanner(here.at, samples[rule][0])
			value, fault := scanner.match()
			seen := slices.ContainsFunc(leads, func(l lead) bool { return l.at.Condition == scanner.Condition })
			if fault == nil && value.Kind == action.Nothing && !seen {
				leads = append(leads, lead{here.text + samples[rule][0][:scanner.offset()], scanner.position})
			}
		}
	}
	slices.SortStableFunc(texts, func(a, b string) int { return cmp.Compare(awkwardness(a), awkwardness(b)) })
	return texts[:min(len(texts), maxSpellings)]
}

// awkwardness ranks spellings, and puts "1.2" before "1." and ".1".
func awkwardness(text string) int {
	if len(text) > 1 && strings.Trim(text, "0123456789") == "." && strings.Trim(text, ".") != text {
		return 2 * dfa.Cost(text)
	}
	return dfa.Cost(text)
}

// findSilentSteerers returns the rules that may change the start condition and return nothing.
func (l *Lexer) findSilentSteerers() []int {
	var rules []int
	for rule, outcomes := range l.outcomes() {
		if slices.ContainsFunc(outcomes, func(o action.Outcome) bool { return o.Steers && o.Token.Kind == action.Nothing }) {
			rules = append(rules, rule)
		}
	}
	return rules
}
