package construct

import (
	"encoding/binary"
	"slices"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

const (
	// maxVariants is the most rules that one alternative is written out as.
	// Past it, constructs become helper nonterminals.
	maxVariants = 256
	// maxWrittenOut is the most symbols that writing out may add to a file.
	maxWrittenOut = 1 << 20
)

// variant is one way to write out a sequence of terms.
type variant struct {
	symbols  []model.SymbolID
	elements []model.Element
}

// Expander adds the rules of one file to a builder.
type Expander struct {
	Builder *build.Builder
	// SymbolOf returns the symbol of a term that is no construct.
	SymbolOf func(Term) model.SymbolID
	// OneOrMore respells a construct that may be empty, such as "x*", as one
	// that may not.
	OneOrMore func(text string) string

	group       int          // being lowered
	host        model.RuleID // the first rule of the alternative being lowered
	helpers     map[string]*helperDraft
	helperOrder []*helperDraft
	writtenOut  int
}

// Open starts the rules that stand for one alternative of a group.
func (e *Expander) Open(group int) {
	e.group = group
	e.host = e.Builder.NextRule()
}

// Add adds the rules that the open alternative stands for.
func (e *Expander) Add(lhs model.SymbolID, a Alternative, prec model.SymbolID) {
	for _, v := range e.expand(a.Terms) {
		e.Builder.AddRule(model.Rule{LHS: lhs, RHS: v.symbols, Prec: prec}, &model.RuleSource{
			Group: e.group, Span: a.Span, Extent: a.Extent, RHS: v.elements, Prec: a.Prec, Host: model.NoRule,
		})
	}
}

// OneOf returns a symbol that derives each of some others, named after a term
// of the open alternative.
func (e *Expander) OneOf(t Term, symbols []model.SymbolID) model.SymbolID {
	variants := make([]variant, len(symbols))
	for i, s := range symbols {
		variants[i] = single(s, t.Span)
	}
	return e.asHelper(t, variants)[0].symbols[0]
}

// helperDraft is a helper nonterminal whose rules are not added yet.
type helperDraft struct {
	id     model.SymbolID
	rules  []variant
	source model.RuleSource
	// plusName is the name of a list where "x*" would be taken or misleading.
	plusName string
}

func single(id model.SymbolID, at model.Span) variant {
	return variant{[]model.SymbolID{id}, []model.Element{{Span: at}}}
}

func (v variant) followedBy(w variant) variant {
	return variant{slices.Concat(v.symbols, w.symbols), slices.Concat(v.elements, w.elements)}
}

// appendKey appends bytes that are the same for equal sequences of symbols.
func (v variant) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(v.symbols)))
	for _, s := range v.symbols {
		key = binary.AppendUvarint(key, uint64(s))
	}
	return key
}

// expand returns the right sides that a sequence of terms stands for.
func (e *Expander) expand(terms []Term) []variant {
	if !slices.ContainsFunc(terms, func(t Term) bool { return t.Kind >= Group }) {
		var v variant
		for _, t := range terms {
			v.symbols, v.elements = append(v.symbols, e.SymbolOf(t)), append(v.elements, model.Element{Span: t.Span})
		}
		return []variant{v}
	}
	choices := make([][]variant, len(terms))
	for i, t := range terms {
		choices[i] = e.choices(t)
	}
	// Later constructs are the first to become helpers, since the parser has
	// seen more by the time that it must decide on them.
	count, length := 1, 0
	for _, c := range choices {
		length += len(slices.MaxFunc(c, func(a, b variant) int { return len(a.symbols) - len(b.symbols) }).symbols)
	}
	for i, c := range choices {
		if n := count * len(c); len(c) > 1 && (n > maxVariants || e.writtenOut+n*length > maxWrittenOut) {
			choices[i] = e.asHelper(terms[i], c)
		}
		count *= len(choices[i])
	}
	e.writtenOut += (count - 1) * length
	variants := product(choices)
	if !hasTwins(variants) {
		return variants
	}
	// The sequence is ambiguous, as "a? a?" is. Helpers let the conflict name
	// the constructs, where two equal rules would say nothing.
	for i, c := range choices {
		if len(c) > 1 {
			choices[i] = e.asHelper(terms[i], c)
		}
	}
	return product(choices)
}

// product returns every way to take one variant from each list, in order.
func product(choices [][]variant) []variant {
	variants := []variant{{}}
	for _, c := range choices {
		if len(c) == 1 {
			for i := range variants {
				v := &variants[i]
				v.symbols, v.elements = append(v.symbols, c[0].symbols...), append(v.elements, c[0].elements...)
			}
			continue
		}
		longer := make([]variant, 0, len(variants)*len(c))
		for _, v := range variants {
			for _, w := range c {
				longer = append(longer, v.followedBy(w))
			}
		}
		variants = longer
	}
	return variants
}

func hasTwins(variants []variant) bool {
	seen := map[string]bool{}
	for _, v := range variants {
		seen[string(v.appendKey(nil))] = true
	}
	return len(seen) < len(variants)
}

// choices returns the ways to write out one term. There is at least one.
func (e *Expander) choices(t Term) []variant {
	if t.Kind < Group {
		return []variant{single(e.SymbolOf(t), t.Span)}
	}
	var inside []variant
	for _, a := range t.Alternatives {
		inside = append(inside, e.expand(a.Terms)...)
	}
	if t.Kind == Group {
		return inside
	}
	if t.Kind == Times {
		return e.repeated(t, inside)
	}
	// The empty string counts once, however many ways "[ { a } ]" has to be empty.
	all := len(inside)
	inside = slices.DeleteFunc(inside, func(v variant) bool { return len(v.symbols) == 0 })
	optional := t.Kind != Plus || len(inside) < all
	if t.Kind != Option && len(inside) > 0 {
		inside = []variant{single(e.list(t, inside), t.Span)}
	}
	if optional {
		inside = append(inside, variant{})
	}
	return inside
}

// helperFor returns the one helper of a kind that has these variants inside.
func (e *Expander) helperFor(kind byte, t Term, inside []variant) (h *helperDraft, isNew bool) {
	key := []byte{kind}
	for _, v := range inside {
		key = v.appendKey(key)
	}
	if h := e.helpers[string(key)]; h != nil {
		return h, false
	}
	h = &helperDraft{
		id: e.Builder.Helper(t.Text, model.Construct, t.Span), rules: inside,
		source: model.RuleSource{Group: e.group, Span: t.Span, Extent: t.Span, Host: e.host},
	}
	if e.helpers == nil {
		e.helpers = map[string]*helperDraft{}
	}
	e.helpers[string(key)], e.helperOrder = h, append(e.helperOrder, h)
	return h, true
}

// asHelper returns one symbol that derives each of the variants.
func (e *Expander) asHelper(t Term, variants []variant) []variant {
	if len(variants) == 1 && len(variants[0].symbols) == 1 {
		return variants
	}
	h, _ := e.helperFor('|', t, variants)
	return []variant{single(h.id, t.Span)}
}

// list returns the helper for one or more of the items, which "x*", "x+" and
// "{ x }" share.
func (e *Expander) list(t Term, items []variant) model.SymbolID {
	h, isNew := e.helperFor('+', t, items)
	if isNew {
		h.rules = slices.Clone(items)
		for _, item := range items {
			h.rules = append(h.rules, single(h.id, t.Span).followedBy(item))
		}
		h.plusName = e.OneOrMore(t.Text)
	}
	if t.Kind == Plus {
		e.Builder.Symbols[h.id].Name, h.plusName = t.Text, t.Text
	}
	return h.id
}

// AddHelperRules adds the rules of the helpers after all that are written.
func (e *Expander) AddHelperRules() {
	uses := map[string]int{}
	for _, h := range e.helperOrder {
		uses[e.Builder.Symbols[h.id].Name]++
	}
	for _, h := range e.helperOrder {
		if s := &e.Builder.Symbols[h.id]; uses[s.Name] > 1 && h.plusName != "" {
			s.Name = h.plusName
		}
		for _, v := range h.rules {
			h.source.RHS = v.elements
			e.Builder.AddRule(model.Rule{LHS: h.id, RHS: v.symbols, Prec: model.NoSymbol}, &h.source)
		}
	}
}
