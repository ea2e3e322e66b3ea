package edit

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// Alternative is a right side with all that hangs on it. Its slices and
// actions are shared, and never changed in place.
type Alternative struct {
	Items []Item
	// Action is the final one. Where the default action matters, it is here too.
	Action *Action
	// Inherits says that the action relies on the result starting as the first
	// item's value.
	Inherits    bool
	sameType    bool   // as the first item's
	ResultLabel string // the label of the left side

	// Prec is the token whose precedence the alternative must have, or NoSymbol.
	Prec     grammar.SymbolID
	PrecText string // the token after %prec, if that is written
	precLast bool   // %prec follows the action

	beforePrec, beforeAction Gap
	actionColumn             int       // from the start, if the action is lined up with others
	notes                    []comment // at the end
}

// Item is a symbol, a mid-rule action or a whole EBNF construct.
type Item struct {
	Symbol grammar.SymbolID // NoSymbol unless it is one
	Span   grammar.Span     // where it was written, if it was
	Text   string
	Label  string
	Type   string
	Before Gap

	Action *Action
	typed  bool // the action has its type in front
	// stoodFor is the nonterminal whose action this was.
	stoodFor string
	// Inside is how a construct, or Lemon's "A|B", spells the symbols in it.
	Inside []string
}

// Gap is what stands between two parts of an alternative.
type Gap struct {
	comments []comment
	space    string
}

// comment is a comment with the white space before it.
type comment struct {
	space, text string
	span        grammar.Span
}

// Key is equal for items that derive the same, and empty for an action.
func (it Item) Key() string {
	if it.Symbol != grammar.NoSymbol {
		return string([]byte{0, byte(it.Symbol), byte(it.Symbol >> 8), byte(it.Symbol >> 16), byte(it.Symbol >> 24)})
	}
	return SingleSpaced(it.Text)
}

// declaredType is the type that the generator knows an item to have.
func (it Item) declaredType() string {
	if it.Action != nil && !it.typed {
		return ""
	}
	return it.Type
}

// Key is equal for alternatives with the same symbols.
func (a Alternative) Key() string {
	var b strings.Builder
	for _, it := range a.Items {
		if it.Action == nil {
			b.WriteString(it.Key())
			b.WriteByte('\n')
		}
	}
	return b.String()
}

// StartsWith reports whether the first item is a symbol.
func (a Alternative) StartsWith(s grammar.SymbolID) bool {
	return len(a.Items) > 0 && a.Items[0].Symbol == s
}

// IsEmpty reports whether an alternative has actions at most.
func (a Alternative) IsEmpty() bool {
	return !slices.ContainsFunc(a.Items, func(it Item) bool { return it.Action == nil })
}

// Actions returns the mid-rule actions and the final one.
func (a Alternative) Actions() []*Action {
	var actions []*Action
	for _, it := range a.Items {
		if it.Action != nil {
			actions = append(actions, it.Action)
		}
	}
	if a.Action != nil {
		actions = append(actions, a.Action)
	}
	return actions
}

// HasCode reports whether an alternative has an action that does more than pass a value on.
func (a Alternative) HasCode() bool {
	return slices.ContainsFunc(a.Actions(), func(c *Action) bool { return c.Passed() == 0 })
}

// Refers reports whether any action has a reference that passes a test.
func (a Alternative) Refers(test func(Ref) bool) bool {
	return slices.ContainsFunc(a.Actions(), func(c *Action) bool { return c.Refers(test) })
}

// Renumbered returns the alternative with each position in its actions mapped.
func (a Alternative) Renumbered(to func(int) int) Alternative {
	a.Items = slices.Clone(a.Items)
	for i := range a.Items {
		a.Items[i].Action = a.Items[i].Action.renumbered(to)
	}
	a.Action = a.Action.renumbered(to)
	return a
}

// Shifted returns the alternative with each position in its actions moved.
func (a Alternative) Shifted(by int) Alternative {
	return a.Renumbered(func(index int) int { return index + by })
}

// Explicit returns an alternative whose action no longer inherits, but starts by
// copying its first item, which is at a position. Between two types it cannot.
func (src *Source) Explicit(a Alternative, first int) Alternative {
	if !a.Inherits || !a.sameType || a.Action == nil {
		return a
	}
	typ := a.Items[0].Type
	if src.Traits.Values.BareLabels { // one label stood for both
		a.Action = a.Action.renumbered(func(index int) int { return index })
		for i, r := range a.Action.Refs {
			if r.Index == first && !r.Location {
				a.Action.Refs[i].Index = grammar.RefResult
			}
		}
	}
	assignment := &Action{parts: []string{"", " = ", ";"}, Refs: src.Passing(first, typ).Refs}
	a.Action, a.Inherits = a.Action.prefaced(assignment), false
	return a
}

// looseComments returns the comments that belong to no item.
func (a Alternative) looseComments() []comment {
	return slices.Concat(a.beforePrec.comments, a.beforeAction.comments, a.notes)
}

// comments returns every comment outside the actions.
func (a Alternative) comments() []comment {
	var all []comment
	for _, it := range a.Items {
		all = append(all, it.Before.comments...)
	}
	return append(all, a.looseComments()...)
}

// Spelling returns the symbols as the file will mention them.
func (a Alternative) Spelling() []string {
	var words []string
	for _, it := range a.Items {
		if it.Symbol != grammar.NoSymbol {
			words = append(words, it.Text)
		}
		words = append(words, it.Inside...)
	}
	return words
}

// Sequence returns an alternative of items alone.
func Sequence(items ...Item) Alternative { return Alternative{Items: items, Prec: grammar.NoSymbol} }

// FollowedBy returns an alternative with one more item, and without its final action.
func (a Alternative) FollowedBy(last Item) Alternative {
	a.Items, a.Action, a.actionColumn = append(slices.Clip(a.Items), last), nil, 0
	return a
}

// AlignActionWith puts the action where another alternative has its own.
func (a *Alternative) AlignActionWith(other Alternative) {
	a.beforeAction.space, a.actionColumn = other.beforeAction.space, other.actionColumn
}
