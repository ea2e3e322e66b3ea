package expand

import (
	"slices"
	"strconv"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// binder finds what each name means, and mentions it.
type binder struct {
	*build.Builder // nil for a library
	Options
	defined map[string][]*Definition // by name; they differ in their number of parameters
}

// define gives a definition its symbol, which it shares with those that have
// the same name and as many parameters.
func (b *binder) define(d *Definition) {
	name := d.Name.Text
	others := b.defined[name]
	if i := slices.IndexFunc(others, func(o *Definition) bool { return len(o.Parameters) == len(d.Parameters) }); i >= 0 {
		d.symbol, d.Inline, others[i].parts = others[i].symbol, others[i].Inline, append(others[i].parts, d)
		return
	}
	d.parts, b.defined[name] = []*Definition{d}, append(others, d)
	d.symbol = b.Symbol(name, d.Name.Span)
	if b.Symbols[d.symbol].Class == build.Terminal {
		b.Errorf(d.Name.Span, model.CodeTokenWithRules, "%s is a token, so it cannot have rules", name)
	}
	if b.Symbols[d.symbol].Class != build.Unclassified {
		d.symbol = b.NewSymbol(name, d.Name.Span)
	}
	s := &b.Symbols[d.symbol]
	s.Class, s.Definition = build.Nonterminal, d.Name.Span
	if d.Type != "" {
		s.Type = d.Type
	}
	if d.isTemplate() {
		s.Origin = model.Template
	}
}

func (b *binder) bindBody(d *Definition, parameters []string) {
	for i := range d.Alternatives {
		a := &d.Alternatives[i]
		for j := range a.Terms {
			b.bind(&a.Terms[j], parameters, model.RoleRHS)
		}
		a.precParameter = 1 + slices.Index(parameters, a.PrecToken.Text)
		if token := a.PrecToken; token.Text != "" && a.precParameter == 0 {
			b.Mention(b.Symbol(token.Text, token.Span), token.Span, model.RolePrec)
		}
	}
}

func (b *binder) bind(t *Term, parameters []string, role model.Role) {
	for i := range t.Arguments {
		b.bind(&t.Arguments[i], parameters, role)
	}
	switch name := t.Name; {
	case t.Group != nil:
		b.bindBody(t.Group, parameters)
	case t.MidRule != nil:
	case t.Suffix == "" && slices.Contains(parameters, name.Text):
		t.parameter = 1 + slices.Index(parameters, name.Text)
	default:
		t.definition = b.lookUp(name.Text, len(t.Arguments))
		if !name.Span.Empty() {
			t.symbol = b.Mention(b.symbolOf(name, t.definition), name.Span, role)
		}
	}
}

// lookUp prefers a definition that takes so many arguments, and the user's to the library's.
func (b *binder) lookUp(name string, arguments int) *Definition {
	candidates := slices.Clip(b.defined[name])
	if d := b.Library[name]; d != nil && (arguments > 0 || candidates == nil && b.BareTemplates && !b.isToken(name)) {
		candidates = append(candidates, d)
	}
	if len(candidates) == 0 {
		return nil
	}
	return candidates[max(slices.IndexFunc(candidates, func(d *Definition) bool { return len(d.Parameters) == arguments }), 0)]
}

func (b *binder) isToken(name string) bool {
	id, known := b.ByKey[name]
	return known && b.Symbols[id].Class == build.Terminal
}

// symbolOf returns the symbol that a name is a mention of.
func (b *binder) symbolOf(name model.Word, d *Definition) model.SymbolID {
	switch {
	case d == nil:
		return b.Symbol(name.Text, name.Span)
	case !d.Span.Empty():
		return d.symbol
	}
	key := name.Text + "/" + strconv.Itoa(len(d.Parameters))
	if _, known := b.ByKey[key]; !known {
		b.ByKey[key] = b.Helper(name.Text, model.Template, model.Span{})
	}
	return b.ByKey[key]
}
