package edit

import (
	"errors"
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/lazy"
)

// This file moves an action to a later moment of the parse. Whether that
// changes the order of the actions is the caller's care.

// SubstituteLate is [Plan.Substitute], but the inner action may join the host's
// though more of the host comes between them.
func (p *Plan) SubstituteLate(host Alternative, k int, inner Alternative, lhs grammar.SymbolID) (Alternative, error) {
	s := p.newSubstitution(host, k, inner)
	s.late = true
	return s.run(lhs)
}

// Postpone joins the mid-rule action that is the kth item to the final one.
func (p *Plan) Postpone(a Alternative, k int, lhs grammar.SymbolID) (Alternative, error) {
	inner := Sequence()
	inner.Action = a.Items[k].Action
	result, err := p.SubstituteLate(a, k, inner.Shifted(-k), lhs)
	if err == nil && len(result.Items) == len(a.Items) {
		return a, errors.New("the two actions cannot be joined")
	}
	return result, err
}

// Delayed returns an alternative whose kth item, a mid-rule action, has changed
// places with the next.
func (a Alternative) Delayed(k int) Alternative {
	a = a.Renumbered(func(index int) int {
		switch index {
		case k + 1:
			return k + 2
		case k + 2:
			return k + 1
		}
		return index
	})
	first, second := &a.Items[k], &a.Items[k+1]
	first.Before.space, second.Before.space = second.Before.space, first.Before.space
	*first, *second = *second, *first
	return a
}

// IsTimeless reports whether an action gives the same whenever it runs: there
// is none, or it makes its result of constants and values alone.
func (c *Action) IsTimeless() bool {
	if c == nil || SingleSpaced(skeleton(c.parts...)) == "{ }" || skeleton(c.parts...) == "{}" {
		return true
	}
	value := c.expression()
	return value != nil && value.isTimeless()
}

var (
	lexerWords = lazy.Regexp(`(?i)\b\w*(lex|scan)\w*\b|\b(BEGIN|yy(_\w+_state|char|clearin|errok|text|leng|lineno|lval|lloc|less|more|restart)|unput)\b`)
	// A variable of the action's own has its type before it.
	setsVariable = lazy.Regexp(`[{};)]\s*\*?[A-Za-z_][\w.]*(->[\w.]+)*\s*(=[^=]|[-+|&^]=|\+\+|--)|[{};)]\s*(\+\+|--)\s*[A-Za-z_]`)
)

// MayMindLexer reports whether an action looks as if it told the lexer
// something or asked it, and so must run before more tokens are read.
func (c *Action) MayMindLexer() bool {
	if c == nil {
		return false
	}
	code := skeleton(c.parts...)
	return lexerWords().MatchString(code) || setsVariable().MatchString(code)
}

// SameAs reports whether two actions, either of which may be nil, have the same
// code and refer to the same positions.
func (c *Action) SameAs(other *Action) bool {
	if c.isDefault() || other.isDefault() {
		return c.isDefault() && other.isDefault()
	}
	sameRef := func(a, b Ref) bool { return a.Index == b.Index && a.Location == b.Location && a.Type == b.Type }
	samePart := func(a, b string) bool { return SingleSpaced(a) == SingleSpaced(b) }
	return slices.EqualFunc(c.Refs, other.Refs, sameRef) && slices.EqualFunc(c.parts, other.parts, samePart)
}

// Code returns the text of an action with "$" for each reference.
func (c *Action) Code() string { return SingleSpaced(strings.Join(c.parts, "$")) }

// Origins returns the offsets of the written actions that an action, which may
// be nil, carries out, in order.
func (c *Action) Origins() []int {
	if c == nil {
		return nil
	}
	return c.origins
}

// WrittenAction returns the final action of a rule, or the code of a mid-rule
// action's own rule, or nil.
func (src *Source) WrittenAction(r grammar.RuleID) *Action {
	written, rule := &src.File.Rules[r], &src.Grammar.Rules[r]
	if written.Action.Empty() {
		return nil
	}
	if written.Host != grammar.NoRule {
		return src.readAction(written, rule.LHS, src.Grammar.Rules[written.Host].RHS)
	}
	return src.readAction(written, rule.LHS, rule.RHS)
}

// Drop lets the plan lose the written action at an offset, because a twin
// stays or because its rule goes.
func (p *Plan) Drop(origin int) { p.dropped[origin] = true }
