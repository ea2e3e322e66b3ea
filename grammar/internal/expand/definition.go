// Package expand writes parameterised rules out as plain ones. It serves every
// notation that has them, and those whose ?, * and + stand for rules.
//
// A reader gives it the definitions as they are written:
//
//	list(X): | X list(X)
//	%inline op: PLUS | MINUS
//	e: e op e | LP list(e) RP
//
// Each application, here list(e), becomes one nonterminal of that name, and an
// inline rule is written out wherever it is used:
//
//	e: e PLUS e | e MINUS e | LP list(e) RP
//	list(e): | e list(e)
//
// A rule keeps the place of the alternative that it came from. The rules of a
// library have no place of their own, and take that of their first use.
package expand

import (
	"strings"

	"lrls/grammar/internal/model"
)

// Definition is the alternatives under one left side.
type Definition struct {
	Name         model.Word // empty for a group or an anonymous rule
	Parameters   []string
	Inline       bool
	Alternatives []Alternative
	Type         string

	Label, Arrow, Span model.Span // as in model.Group

	symbol model.SymbolID
	used   bool
	// parts are the definitions that add their alternatives to this one's.
	parts []*Definition
}

// isTemplate reports whether the parser has no nonterminal of the definition's name.
func (d *Definition) isTemplate() bool { return d.Inline || len(d.Parameters) > 0 }

// IsUnused reports whether the definition is a template that [Rules] never wrote out.
func (d *Definition) IsUnused() bool { return d.isTemplate() && !d.used }

// Alternative is a sequence of terms. Its spans are as in model.RuleSource.
type Alternative struct {
	Terms  []Term
	Action Action
	// PrecToken names the token of Prec.
	PrecToken model.Word
	Yields    bool // as in model.Rule

	Span, Extent, Prec model.Span

	precParameter int // from 1, if PrecToken is one
}

// Action is a block of code. Its references count the terms as they are written.
type Action struct {
	Span, Label model.Span
	Type        string
	Refs        []model.ValueRef
}

// Term is a name with its arguments, a group, or a mid-rule action.
type Term struct {
	// Name has the symbol's key as its Text. Its Span is empty for the rule that
	// a Suffix stands for.
	Name      model.Word
	Arguments []Term
	Suffix    string // the ?, * or + that is written after the one argument
	Group     *Definition
	MidRule   *Action
	Type      string // of an application, where its use says so

	Span, Label model.Span

	// What the name means: a parameter (from 1), a definition, or else a symbol.
	parameter  int
	definition *Definition
	symbol     model.SymbolID
}

// Library is the definitions that a generator has built in, by name.
type Library map[string]*Definition

// NewLibrary reads definitions such as "inline pair(X,Y): X Y" and
// "list(X): | X list(X)". A term holds no space.
func NewLibrary(definitions ...string) Library {
	library := Library{}
	for _, text := range definitions {
		d := &Definition{}
		text, d.Inline = strings.CutPrefix(text, "inline ")
		head, body, _ := strings.Cut(text, ":")
		left, _ := cutTerm(head)
		d.Name = left.Name
		for _, parameter := range left.Arguments {
			d.Parameters = append(d.Parameters, parameter.Name.Text)
		}
		for alternative := range strings.SplitSeq(body, "|") {
			var a Alternative
			for word := range strings.FieldsSeq(alternative) {
				t, _ := cutTerm(word)
				a.Terms = append(a.Terms, t)
			}
			d.Alternatives = append(d.Alternatives, a)
		}
		library[d.Name.Text] = d
	}
	binder := binder{Options: Options{Library: library}}
	for _, d := range library {
		binder.bindBody(d, d.Parameters)
	}
	return library
}

func cutTerm(text string) (t Term, rest string) {
	end := strings.IndexAny(text+")", "(,)")
	t.Name.Text, rest = text[:end], text[end:]
	if !strings.HasPrefix(rest, "(") {
		return t, rest
	}
	for rest[0] != ')' {
		var argument Term
		argument, rest = cutTerm(rest[1:])
		t.Arguments = append(t.Arguments, argument)
	}
	return t, rest[1:]
}
