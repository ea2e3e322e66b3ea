package lexer

import (
	"context"
	"fmt"
	"maps"
	"math/bits"
	"path/filepath"
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// This file finds where a lexer and its grammar disagree.

// LexerFindings returns the places in the lexer that go against the grammar.
// It fails only with ctx's error.
func (p *Pair) LexerFindings(ctx context.Context) ([]Finding, error) {
	l := p.Lexer
	b, err := l.automaton(ctx)
	if err != nil || p.Grammar.Broken() {
		return nil, err
	}
	var findings []Finding
	seen := map[grammar.Word]bool{}
	add := func(f Finding, found bool) {
		if key := (grammar.Word{Text: f.Message, Span: f.Span}); found && !seen[key] {
			seen[key] = true
			findings = append(findings, f)
		}
	}
	for _, c := range l.File.Conditions[1:] {
		add(finding(grammar.Warning, codeClash, c.Name.Span, fmt.Sprintf(
			"%s is also a token of %s: flex makes the start condition a macro, so \"return %[1]s\" gives the parser another number", c.Name.Text, p.grammarName())),
			p.clashing(c.Name.Text) != grammar.NoSymbol)
	}
	for rule, outcomes := range l.outcomes() {
		for _, o := range outcomes {
			if len(findings) > maxFindings {
				break
			}
			add(p.unknownToken(o.Token))
			add(p.wrongMember(o))
			if o.Token.Kind == action.FirstByte && b.limit == nil {
				add(p.unknownCharacters(rule, b.firsts()[rule], o))
			}
		}
	}
	return bounded(findings), nil
}

func (p *Pair) grammarName() string { return filepath.Base(p.Grammar.Name) }

// lacks reports whether a value is meant for a token, and the grammar has none such.
func (p *Pair) lacks(v action.Value) bool {
	s, invalid := p.symbolOf(v)
	switch {
	case s != grammar.NoSymbol || v.Span.Empty():
		return false
	case v.Kind == action.Character:
		return true
	case v.Kind != action.Name && v.Kind != action.Made || invalid && (strings.HasPrefix(v.Name, "YY") || v.Name != strings.ToUpper(v.Name)):
		return false
	}
	// A name in lower case may well be a variable of some header.
	ownHeaders := 0
	for _, include := range p.Lexer.program().Includes {
		if strings.HasPrefix(include, `"`) {
			ownHeaders++
		}
	}
	isConstant := v.Kind == action.Made || v.Name == strings.ToUpper(v.Name) || ownHeaders <= 1
	return isConstant && !strings.HasSuffix(v.Name, "UNDEF") && !p.inCode(v.Name)
}

func (p *Pair) unknownToken(v action.Value) (Finding, bool) {
	if !p.lacks(v) {
		return Finding{}, false
	}
	f := finding(grammar.Warning, codeUnknown, v.Span, fmt.Sprintf("%s has no token %s", p.grammarName(), spellValue(v)))
	if v.Kind == action.Character {
		f.Message += ", so the parser takes it for a syntax error"
		return f, true
	}
	meant := v.Name
	if v.Kind == action.Name {
		meant = strings.TrimPrefix(meant, p.prefix)
	}
	if _, known := p.byName[meant]; !known {
		meant = grammar.Closest(meant, slices.Values(slices.Sorted(maps.Keys(p.byName))))
	}
	if meant == "" || p.Spelling(p.byName[meant]) == "" {
		return f, true
	}
	if v.Kind == action.Name {
		meant = p.prefix + meant
	}
	f.Message += "; did you mean " + meant + "?"
	if p.Lexer.File.TextOf(v.Span) == v.Name {
		f.Fixes = []grammar.Fix{{Title: "Change to " + meant, Edits: []grammar.Edit{{Span: v.Span, Text: meant}}}}
	}
	return f, true
}

// unknownCharacters reports those that a rule lists and returns as yytext[0].
func (p *Pair) unknownCharacters(rule int, firsts []byte, o action.Outcome) (Finding, bool) {
	var lacking []string
	for _, c := range firsts {
		if _, known := p.byNumber[int(c)]; !known {
			lacking = append(lacking, quoteCharacter(c))
		}
	}
	r := &p.Lexer.File.Rules[rule]
	// An action that does more than return may return only some of them.
	if len(lacking) == 0 || !listsCharacters(r.Head) || len(p.Lexer.outcomes()[rule]) > 1 || o.Unsure || o.Fails {
		return Finding{}, false
	}
	// Many a lexer lists a few more than the grammar has, to leave the error to the parser.
	return finding(grammar.Information, codeUnknown, r.Pattern, fmt.Sprintf("%s has no token %s, which this rule returns, so the parser takes that for a syntax error",
		p.grammarName(), strings.Join(lacking, " or "))), true
}

// listsCharacters reports whether a pattern is a short list of single characters.
func listsCharacters(p *lex.Pattern) bool {
	if p == nil || p.Kind == lex.Repeat || p.Kind == lex.Sequence && len(p.Parts) != 1 {
		return false
	}
	size := 0
	for _, word := range p.Set {
		size += bits.OnesCount64(word)
	}
	return size <= mostListedCharacters && !slices.ContainsFunc(p.Parts, func(part *lex.Pattern) bool { return !listsCharacters(part) })
}

// wrongMember reports a path that sets members of yylval, but not the one that
// the parser reads for its token.
func (p *Pair) wrongMember(o action.Outcome) (Finding, bool) {
	s, _ := p.symbolOf(o.Token)
	if s == grammar.NoSymbol || len(o.Members) == 0 || p.Grammar.Target.Variants || p.Grammar.Traits.Actions.TagsAreTypes {
		return Finding{}, false
	}
	tag := strings.TrimSpace(p.Grammar.Symbols[s].Type)
	member, _, _ := strings.Cut(tag, ".")
	name := p.Grammar.Grammar.Symbols[s].Name
	sets := func(m grammar.Word) bool { return m.Text == member }
	if p.valueType == "union" {
		member = p.prefix + name
		sets = func(m grammar.Word) bool { // the member of any token of the type will do
			other := p.clashing(m.Text)
			return other == grammar.NoSymbol || strings.TrimSpace(p.Grammar.Symbols[other].Type) == tag
		}
	}
	if tag == "" || slices.ContainsFunc(o.Members, sets) {
		return Finding{}, false
	}
	used := o.Members[len(o.Members)-1]
	f := finding(grammar.Warning, codeMember, used.Span, fmt.Sprintf("this sets the member %s, but the parser reads %s: in %s, %s has the type <%s>",
		used.Text, member, p.grammarName(), name, tag))
	return f, true
}

// GrammarFindings returns the tokens that the grammar's rules need and the
// lexer never returns. It fails only with ctx's error.
func (p *Pair) GrammarFindings(ctx context.Context) ([]Finding, error) {
	l, g := p.Lexer, p.Grammar.Grammar
	if l.File.Broken() || p.Grammar.Broken() {
		return nil, nil
	}
	b, err := l.automaton(ctx)
	if err != nil || b.limit != nil {
		return nil, err
	}
	returnedBy, complete := p.returners(b)
	if !complete {
		return nil, nil
	}
	var findings []Finding
	for s, needed := range neededTokens(g) {
		symbol := grammar.SymbolID(s)
		rule, returned := returnedBy[symbol]
		if !needed || returned && b.wins[rule] || !returned && p.Names(symbol) || p.madeByGrammar(symbol) {
			continue
		}
		f := finding(grammar.Warning, codeNotReturned, p.Grammar.Symbols[s].Definition, fmt.Sprintf("no rule of %s returns %s", l.name(), g.Symbols[s].Name))
		if returned {
			f.Message = fmt.Sprintf("%s never returns %s: its rule on line %d can never match", l.name(), g.Symbols[s].Name, l.lineOf(l.File.Rules[rule].Span.Start))
		}
		// A yylex of the user's may stand between this scanner and the parser.
		if l.program().Declares("YY_DECL") {
			f.Severity = grammar.Hint
		}
		findings = append(findings, f)
	}
	return bounded(findings), nil
}

// returners gives each token a rule that returns it, if possible one that can
// match. It reports false if some token comes from code that cannot be followed.
func (p *Pair) returners(b *built) (map[grammar.SymbolID]int, bool) {
	returnedBy := map[grammar.SymbolID]int{}
	note := func(s grammar.SymbolID, rule int) {
		if _, known := returnedBy[s]; !known || b.wins[rule] {
			returnedBy[s] = rule
		}
	}
	for rule, outcomes := range p.Lexer.outcomes() {
		for _, o := range outcomes {
			switch s, invalid := p.symbolOf(o.Token); {
			case s != grammar.NoSymbol:
				note(s, rule)
			case o.Token.Kind == action.FirstByte && !o.Unsure && !p.Lexer.File.Rejects:
				for _, c := range b.firsts()[rule] {
					if s, known := p.byNumber[int(c)]; known {
						note(s, rule)
					}
				}
			case o.Token.Kind != action.Nothing && !invalid && !p.lacks(o.Token):
				return nil, false
			}
		}
	}
	return returnedBy, !p.Lexer.entryReturns()
}

// neededTokens says by token whether a useful rule has it, and the user wrote it.
func neededTokens(g *grammar.Grammar) []bool {
	needed := make([]bool, g.Terminals)
	for _, rule := range g.Rules {
		for _, s := range rule.RHS {
			if g.IsTerminal(s) && !rule.Useless && s != grammar.End && g.Symbols[s].Origin == grammar.Written {
				needed[s] = true
			}
		}
	}
	return needed
}

// madeByGrammar reports whether the grammar's own code may supply a token, as a filter does.
func (p *Pair) madeByGrammar(s grammar.SymbolID) bool {
	spelling := p.Spelling(s)
	return spelling != "" && spelling[0] != '\'' && p.inCode(spelling)
}
