package stream

import (
	"math"
	"strconv"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
)

// Scope is what an action can see.
type Scope struct {
	Terms []expand.Term
	// Result is the name of the left side, or its label. It is empty for a mid-rule action.
	Result string
}

// FindRefs has each word and mark of each action looked at. ref returns the
// reference that starts there, if one does.
func (r *Reader) FindRefs(language codescan.Language, ref func(at model.Span, in Scope) (model.ValueRef, bool)) {
	find := func(action *expand.Action, in Scope) {
		done := action.Span.Start
		for t := range codescan.Tokens(r.TextOf(action.Span), language) {
			at := model.Span{Start: action.Span.Start + t.Start, End: action.Span.Start + t.End}
			if t.Kind > codescan.Word || at.Start < done {
				continue
			}
			if found, ok := ref(at, in); ok && found.Span.End <= action.Span.End {
				action.Refs, done = append(action.Refs, found), found.Span.End
			}
		}
	}
	for _, d := range r.Definitions {
		result := d.Name.Text
		if !d.Label.Empty() {
			result = r.TextOf(d.Label)
		}
		for i := range d.Alternatives {
			a := &d.Alternatives[i]
			for j, t := range a.Terms {
				if t.MidRule != nil {
					find(t.MidRule, Scope{Terms: a.Terms[:j]})
				}
			}
			find(&a.Action, Scope{a.Terms, result})
		}
	}
}

// Dollar reads the reference that a '$' or '@' opens: $$, $2, $<tag>2, $name or $[name].
// A name is left as RefUnknown.
func (r *Reader) Dollar(at model.Span) (model.ValueRef, bool) {
	if c := r.Text[at.Start]; c != '$' && c != '@' || r.Text[at.Start-1] == '\\' {
		return model.ValueRef{}, false
	}
	const longest = 200
	rest := r.Text[at.End:min(at.End+longest, len(r.Text))]
	key := model.Span{Start: at.End}
	if strings.HasPrefix(rest, "<") {
		n := strings.IndexByte(rest, '>') + 1
		key.Start, rest = key.Start+n, rest[n:]
	}
	ref := model.ValueRef{Span: at, Index: model.RefUnknown}
	switch {
	case strings.HasPrefix(rest, "$"):
		key.Start++
		key.End, ref.Span.End, ref.Index = key.Start, key.Start, model.RefResult
	case strings.HasPrefix(rest, "[") && strings.Contains(rest, "]"):
		key = model.Span{Start: key.Start + 1, End: key.Start + strings.IndexByte(rest, ']')}
		ref.Span.End = key.End + 1
	default:
		key.End = key.Start + codescan.WordEnd(rest, 0)
		ref.Span.End = key.End
	}
	if n, err := strconv.Atoi(r.TextOf(key)); err == nil && n >= 0 {
		ref.Index = min(n, math.MaxInt32/2)
	}
	ref.Key = key
	return ref, ref.Index == model.RefResult || !key.Empty()
}

// NameOf returns what an action calls a term: its label, or else its own name.
func (r *Reader) NameOf(t expand.Term) string {
	if t.Label.Empty() {
		return r.TextOf(t.Name.Span)
	}
	return r.TextOf(t.Label)
}
