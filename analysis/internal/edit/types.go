package edit

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// DeclareType gives a symbol that has no type a <tag>, beside the symbols that have it.
func DeclareType(f *grammar.File, s grammar.SymbolID, tag string) grammar.Edit {
	name := f.Grammar.Symbols[s].Name
	line := f.Traits.Writing.Type(name, tag)
	if own, declared := DirectiveAt(f, f.Symbols[s].Definition); declared && own.Name.Text != "%prec" {
		onlyItself := !slices.ContainsFunc(Mentions(f, own.Span), func(m grammar.Mention) bool { return m.Symbol != s })
		if onlyItself {
			return Insert(own.Name.Span.End, " <"+tag+">")
		}
		// Moving a token to another line would change its number.
		if own.Span.Start < f.RuleSection.Start {
			return linesAfter(f, own.Span, line)
		}
	}
	if f.Grammar.IsTerminal(s) {
		return Declare(f, line)
	}
	var last grammar.Span
	for _, d := range slices.Backward(Directives(f, Between(0, f.RuleSection.Start))) {
		mentions := Mentions(f, d.Span)
		if d.Name.Text != "%type" && d.Name.Text != "%nterm" || len(mentions) == 0 {
			continue
		}
		if f.Symbols[mentions[len(mentions)-1].Symbol].Type == tag && strings.Contains(Text(f, d.Span), tag) {
			return extend(f, d.Span, name)
		}
		if last.Empty() {
			last = d.Span
		}
	}
	if last.Empty() {
		return Declare(f, line)
	}
	return linesAfter(f, last, line)
}

// TagReference writes a type into a reference that has none, as in $<tag>1.
func TagReference(ref grammar.ValueRef, tag string) grammar.Edit {
	return Insert(ref.Span.Start+len("$"), "<"+tag+">")
}
