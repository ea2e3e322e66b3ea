package refactor

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// alternative is a right side with all that hangs on it. Its slices and
// actions are shared, and never changed in place.
type alternative struct {
	items []item
	// action is the final one. Where the default action matters, it is here too.
	action *action
	// inherits says that the action relies on the result starting as the first
	// item's value.
	inherits bool
	sameType bool   // as the first item's
	result   string // the label of the left side

	// prec is the token whose precedence the alternative must have, or NoSymbol.
	prec     grammar.SymbolID
	precText string // the token after %prec, if that is written
	precLast bool   // %prec follows the action

	beforePrec, beforeAction gap
	actionColumn             int       // from the start, if the action is lined up with others
	notes                    []comment // at the end
}

// item is a symbol, a mid-rule action or a whole EBNF construct.
type item struct {
	symbol grammar.SymbolID // NoSymbol unless it is one
	span   grammar.Span     // where it was written, if it was
	text   string
	label  string
	typ    string
	before gap

	action *action
	typed  bool // the action has its type in front
	// inside is how a construct, or Lemon's "A|B", spells the symbols in it.
	inside []string
}

// gap is what stands between two parts of an alternative.
type gap struct {
	comments []comment
	space    string
}

// comment is a comment with the white space before it.
type comment struct {
	space, text string
	span        grammar.Span
}

// key is equal for items that derive the same, and empty for an action.
func (it item) key() string {
	if it.symbol != grammar.NoSymbol {
		return string([]byte{0, byte(it.symbol), byte(it.symbol >> 8), byte(it.symbol >> 16), byte(it.symbol >> 24)})
	}
	return singleSpaced(it.text)
}

// declaredType is the type that the generator knows an item to have.
func (it item) declaredType() string {
	if it.action != nil && !it.typed {
		return ""
	}
	return it.typ
}

// key is equal for alternatives with the same symbols.
func (a alternative) key() string {
	var b strings.Builder
	for _, it := range a.items {
		if it.action == nil {
			b.WriteString(it.key())
			b.WriteByte('\n')
		}
	}
	return b.String()
}

func (a alternative) startsWith(s grammar.SymbolID) bool {
	return len(a.items) > 0 && a.items[0].symbol == s
}

// isEmpty reports whether an alternative has actions at most.
func (a alternative) isEmpty() bool {
	return !slices.ContainsFunc(a.items, func(it item) bool { return it.action == nil })
}

// actions returns the mid-rule actions and the final one.
func (a alternative) actions() []*action {
	var actions []*action
	for _, it := range a.items {
		if it.action != nil {
			actions = append(actions, it.action)
		}
	}
	if a.action != nil {
		actions = append(actions, a.action)
	}
	return actions
}

// hasCode reports whether an alternative has an action that does more than pass a value on.
func (a alternative) hasCode() bool {
	return slices.ContainsFunc(a.actions(), func(c *action) bool { return c.passed() == 0 })
}

// refers reports whether any action has a reference that passes a test.
func (a alternative) refers(test func(ref) bool) bool {
	return slices.ContainsFunc(a.actions(), func(c *action) bool { return c.refers(test) })
}

// renumbered returns the alternative with each position in its actions mapped.
func (a alternative) renumbered(to func(int) int) alternative {
	a.items = slices.Clone(a.items)
	for i := range a.items {
		a.items[i].action = a.items[i].action.renumbered(to)
	}
	a.action = a.action.renumbered(to)
	return a
}

// shifted returns the alternative with each position in its actions moved.
func (a alternative) shifted(by int) alternative {
	return a.renumbered(func(index int) int { return index + by })
}

// explicit returns an alternative whose action no longer inherits, but starts by
// copying its first item, which is at a position. Between two types it cannot.
func (src *source) explicit(a alternative, first int) alternative {
	if !a.inherits || !a.sameType || a.action == nil {
		return a
	}
	typ := a.items[0].typ
	if src.isLemon() { // one label stood for both
		a.action = a.action.renumbered(func(index int) int { return index })
		for i, r := range a.action.refs {
			if r.index == first && !r.location {
				a.action.refs[i].index = grammar.RefResult
			}
		}
	}
	assignment := &action{parts: []string{"", " = ", ";"}, refs: src.passing(first, typ).refs}
	a.action, a.inherits = a.action.prefaced(assignment), false
	return a
}

// looseComments returns the comments that belong to no item.
func (a alternative) looseComments() []comment {
	return slices.Concat(a.beforePrec.comments, a.beforeAction.comments, a.notes)
}

// comments returns every comment outside the actions.
func (a alternative) comments() []comment {
	var all []comment
	for _, it := range a.items {
		all = append(all, it.before.comments...)
	}
	return append(all, a.looseComments()...)
}

// spelling returns the symbols as the file will mention them.
func (a alternative) spelling() []string {
	var words []string
	for _, it := range a.items {
		if it.symbol != grammar.NoSymbol {
			words = append(words, it.text)
		}
		words = append(words, it.inside...)
	}
	return words
}

// sequence returns an alternative of items alone.
func sequence(items ...item) alternative { return alternative{items: items, prec: grammar.NoSymbol} }
