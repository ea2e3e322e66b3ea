package expand

import (
	"cmp"
	"slices"

	"lrls/grammar/internal/model"
)

// variant is one way to write out an alternative whose terms may be inline.
type variant struct {
	symbols  []model.SymbolID
	elements []model.Element
	// positions has, for each written term, the number of its one symbol, or 0.
	positions []int
	prec      model.SymbolID
	precSpan  model.Span
	yields    bool
}

// variants returns the right sides that an alternative stands for. There is at least one.
func (x *expander) variants(a *Alternative, scope []*value, in *site, at model.Span) []variant {
	variants := []variant{{prec: x.precOf(a, scope), precSpan: a.Prec, yields: a.Yields}}
	for i := range a.Terms {
		t := &a.Terms[i]
		element := model.Element{Span: cmp.Or(t.Span, at), Label: t.Label}
		choices := x.choices(t, scope, in, element.Span)
		x.checkInlinedPrec(choices, a, i, element.Span)
		longest := len(slices.MaxFunc(choices, func(a, b variant) int { return len(a.symbols) - len(b.symbols) }).symbols)
		if len(choices) > 1 {
			longest += len(variants[0].symbols) + i
		}
		if !x.spend(len(variants)*len(choices)*(longest+1), element.Span) {
			variants, choices = variants[:1], []variant{{prec: model.NoSymbol}}
		}
		longer := make([]variant, 0, len(variants)*len(choices))
		for _, v := range variants {
			for _, choice := range choices {
				if len(choices) > 1 {
					v.symbols, v.elements, v.positions = slices.Clip(v.symbols), slices.Clip(v.elements), slices.Clip(v.positions)
				}
				longer = append(longer, v.followedBy(choice, element))
			}
		}
		variants = longer
	}
	return variants
}

func (v variant) followedBy(term variant, written model.Element) variant {
	v.symbols = append(v.symbols, term.symbols...)
	for range term.symbols {
		v.elements = append(v.elements, written)
	}
	position := 0
	if len(term.symbols) == 1 {
		position = len(v.symbols)
	}
	v.positions = append(v.positions, position)
	if term.prec != model.NoSymbol {
		v.prec, v.precSpan = term.prec, term.precSpan
	}
	return v
}

// precOf returns the token after %prec, which may be a parameter.
func (x *expander) precOf(a *Alternative, scope []*value) model.SymbolID {
	switch {
	case a.precParameter > 0:
		return scope[a.precParameter-1].symbol
	case a.PrecToken.Text != "":
		return x.ByKey[a.PrecToken.Text]
	}
	return model.NoSymbol
}

// choices returns the ways to write out one term. There is at least one.
func (x *expander) choices(t *Term, scope []*value, in *site, at model.Span) []variant {
	one := func(symbols ...model.SymbolID) []variant { return []variant{{symbols: symbols, prec: model.NoSymbol}} }
	if t.MidRule != nil {
		return one(x.midRule(t.MidRule, in))
	}
	switch v := x.evaluate(t, scope, at); {
	case v == nil:
	case v.lacksArguments():
		x.failOnArguments(v, 0, at)
	case v.definition == nil || !v.definition.Inline:
		id := x.symbolFor(v, in, at)
		x.Symbols[id].Type = cmp.Or(t.Type, x.Symbols[id].Type)
		return one(id)
	case v.inlining:
		x.fail(at, model.CodeSyntax, "%s is inline and uses itself, so it cannot be written out", v.name)
	default:
		return x.inline(v, in, at)
	}
	return one()
}

func (x *expander) inline(v *value, in *site, at model.Span) []variant {
	if v.inlined != nil {
		return v.inlined
	}
	parts := v.definition.parts
	if parts == nil {
		parts = []*Definition{v.definition}
	}
	var all []variant
	v.inlining = true
	for _, part := range parts {
		if !part.Span.Empty() { // a library is shared
			part.used = true
		}
		for i := range part.Alternatives {
			all = append(all, x.variants(&part.Alternatives[i], v.arguments, in, at)...)
		}
	}
	v.inlining, v.inlined = false, all
	return all
}

// checkInlinedPrec reports a %prec that would not mean, in the host, what it did.
func (x *expander) checkInlinedPrec(choices []variant, host *Alternative, term int, at model.Span) {
	switch {
	case !slices.ContainsFunc(choices, func(v variant) bool { return v.prec != model.NoSymbol }):
	case !host.Prec.Empty():
		x.fail(at, model.CodeDeclaration, "this is inline and has a %%prec, so the alternative around it cannot have one too")
	case term < len(host.Terms)-1:
		x.fail(at, model.CodeDeclaration, "this is inline and has a %%prec, so it must be the last symbol of its alternative")
	}
}

// renumbered makes references count the symbols of the variant. One to a term
// that became no symbol, or several, is left out.
func (v variant) renumbered(refs []model.ValueRef) []model.ValueRef {
	var kept []model.ValueRef
	for _, ref := range refs {
		switch {
		case ref.Index <= 0:
		case ref.Index > len(v.positions):
			ref.Index = max(ref.Index, len(v.symbols)+1)
		case v.positions[ref.Index-1] == 0:
			continue
		default:
			ref.Index = v.positions[ref.Index-1]
		}
		kept = append(kept, ref)
	}
	return kept
}
