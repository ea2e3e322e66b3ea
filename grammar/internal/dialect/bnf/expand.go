package bnf

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// A helper nonterminal makes an LR parser decide early: "a? b | a c" has a
// conflict if a? is one, and none if it is written out. So options and groups
// are written out in their alternative, "x*" is written out as nothing or a
// list, and only the list, which is left recursive, needs a helper.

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

// constructs is the state of the expansion of a file's constructs.
type constructs struct {
	group       int          // being lowered
	host        model.RuleID // the first rule of the alternative being lowered
	helpers     map[string]*helperDraft
	helperOrder []*helperDraft
	writtenOut  int
}

// helperDraft is a helper nonterminal whose rules are not added yet.
type helperDraft struct {
	id     model.SymbolID
	rules  []variant
	source model.RuleSource
	// plusName is the name of a list where "x*" would be taken or misleading.
	plusName string
}

func single(id model.SymbolID, at Span) variant {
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
func (l *lowering) expand(terms []Term) []variant {
	if !slices.ContainsFunc(terms, func(t Term) bool { return t.Kind >= Group }) {
		var v variant
		for _, t := range terms {
			v.symbols, v.elements = append(v.symbols, l.symbolOf(t)), append(v.elements, model.Element{Span: t.Span})
		}
		return []variant{v}
	}
	choices := make([][]variant, len(terms))
	for i, t := range terms {
		choices[i] = l.choices(t)
	}
	// Later constructs are the first to become helpers, since the parser has
	// seen more by the time that it must decide on them.
	count, length := 1, 0
	for _, c := range choices {
		length += len(slices.MaxFunc(c, func(a, b variant) int { return len(a.symbols) - len(b.symbols) }).symbols)
	}
	for i, c := range choices {
		if n := count * len(c); len(c) > 1 && (n > maxVariants || l.writtenOut+n*length > maxWrittenOut) {
			choices[i] = l.asHelper(terms[i], c)
		}
		count *= len(choices[i])
	}
	l.writtenOut += (count - 1) * length
	variants := product(choices)
	if !hasTwins(variants) {
		return variants
	}
	// The sequence is ambiguous, as "a? a?" is. Helpers let the conflict name
	// the constructs, where two equal rules would say nothing.
	for i, c := range choices {
		if len(c) > 1 {
			choices[i] = l.asHelper(terms[i], c)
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
func (l *lowering) choices(t Term) []variant {
	if t.Kind < Group {
		return []variant{single(l.symbolOf(t), t.Span)}
	}
	var inside []variant
	for _, a := range t.Alternatives {
		inside = append(inside, l.expand(a.Terms)...)
	}
	if t.Kind == Group {
		return inside
	}
	if t.Kind == Times {
		return l.repeated(t, inside)
	}
	// The empty string counts once, however many ways "[ { a } ]" has to be empty.
	all := len(inside)
	inside = slices.DeleteFunc(inside, func(v variant) bool { return len(v.symbols) == 0 })
	optional := t.Kind != Plus || len(inside) < all
	if t.Kind != Option && len(inside) > 0 {
		inside = []variant{single(l.list(t, inside), t.Span)}
	}
	if optional {
		inside = append(inside, variant{})
	}
	return inside
}

// repeated writes out "3 * x".
func (l *lowering) repeated(t Term, inside []variant) []variant {
	if len(inside) > 1 || len(inside[0].symbols) > 1 {
		inside = l.asHelper(t.Alternatives[0].Terms[0], inside)
	}
	l.writtenOut += t.Count
	if l.writtenOut > maxWrittenOut {
		l.Errorf(t.Span, model.CodeLimit, "repetitions add more symbols than the limit of %d (maxWrittenOut)", maxWrittenOut)
		return inside
	}
	return []variant{{slices.Repeat(inside[0].symbols, t.Count), slices.Repeat(inside[0].elements, t.Count)}}
}

// helperFor returns the one helper of a kind that has these variants inside.
func (l *lowering) helperFor(kind byte, t Term, inside []variant) (h *helperDraft, isNew bool) {
	key := []byte{kind}
	for _, v := range inside {
		key = v.appendKey(key)
	}
	if h := l.helpers[string(key)]; h != nil {
		return h, false
	}
	h = &helperDraft{
		id: l.Helper(t.Text, model.Construct, t.Span), rules: inside,
		source: model.RuleSource{Group: l.group, Span: t.Span, Extent: t.Span, Host: l.host},
	}
	if l.helpers == nil {
		l.helpers = map[string]*helperDraft{}
	}
	l.helpers[string(key)], l.helperOrder = h, append(l.helperOrder, h)
	return h, true
}

// asHelper returns one symbol that derives each of the variants.
func (l *lowering) asHelper(t Term, variants []variant) []variant {
	if len(variants) == 1 && len(variants[0].symbols) == 1 {
		return variants
	}
	h, _ := l.helperFor('|', t, variants)
	return []variant{single(h.id, t.Span)}
}

// list returns the helper for one or more of the items, which "x*", "x+" and
// "{ x }" share.
func (l *lowering) list(t Term, items []variant) model.SymbolID {
	h, isNew := l.helperFor('+', t, items)
	if isNew {
		h.rules = slices.Clone(items)
		for _, item := range items {
			h.rules = append(h.rules, single(h.id, t.Span).followedBy(item))
		}
		h.plusName = t.Text + "-"
		if strings.HasSuffix(t.Text, "*") {
			h.plusName = strings.TrimSuffix(t.Text, "*") + "+"
		}
	}
	if t.Kind == Plus {
		l.Symbols[h.id].Name, h.plusName = t.Text, t.Text
	}
	return h.id
}

// addHelperRules adds the rules of the helpers after all that are written.
func (l *lowering) addHelperRules() {
	uses := map[string]int{}
	for _, h := range l.helperOrder {
		uses[l.Symbols[h.id].Name]++
	}
	for _, h := range l.helperOrder {
		if s := &l.Symbols[h.id]; uses[s.Name] > 1 && h.plusName != "" {
			s.Name = h.plusName
		}
		for _, v := range h.rules {
			h.source.RHS = v.elements
			l.AddRule(model.Rule{LHS: h.id, RHS: v.symbols, Prec: model.NoSymbol}, &h.source)
		}
	}
}

// codeStartSymbol is for the note that the start symbol is not the first.
const codeStartSymbol = "start-symbol"

// chooseStart finds the start symbol of an EBNF file that, like many a standard,
// begins with its letters and digits: the unused nonterminal that reaches the
// most, if that is over twice what the first reaches.
func (l *lowering) chooseStart() {
	const mostCandidates = 100
	groups := l.File.Groups
	if !l.doc.Extended || len(l.Starts) > 0 || len(groups) == 0 {
		return
	}
	uses, used := make([][]model.SymbolID, len(l.Symbols)), make([]bool, len(l.Symbols))
	for _, r := range l.Rules[1:] {
		for _, s := range r.RHS {
			if l.Symbols[s].Class == build.Nonterminal && s != r.LHS {
				uses[r.LHS], used[s] = append(uses[r.LHS], s), true
			}
		}
	}
	best, most, tried := 0, 2*countReachable(uses, groups[0].LHS), 0
	for i := 1; i < len(groups) && most < len(l.Symbols) && tried < mostCandidates; i++ {
		if !used[groups[i].LHS] {
			tried++
			if n := countReachable(uses, groups[i].LHS); n > most {
				best, most = i, n
			}
		}
	}
	if best > 0 {
		l.Starts = []model.SymbolID{groups[best].LHS}
		l.Report(model.Problem{
			Span: groups[best].Name, Severity: model.Hint, Code: codeStartSymbol,
			Message: fmt.Sprintf("%s is taken as the start symbol, since the first rule reaches little of the grammar\n"+
				"A line \"%%start NAME\" chooses another.", l.Symbols[groups[best].LHS].Name),
		})
	}
}

func countReachable(uses [][]model.SymbolID, from model.SymbolID) int {
	seen, work := make([]bool, len(uses)), []model.SymbolID{from}
	seen[from] = true
	for i := 0; i < len(work); i++ {
		for _, s := range uses[work[i]] {
			if !seen[s] {
				seen[s], work = true, append(work, s)
			}
		}
	}
	return len(work)
}
