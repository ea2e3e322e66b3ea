package edit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"lrls/grammar"
	"lrls/grammar/lazy"
)

// substitution puts one alternative of a nonterminal in the place of a use.
type substitution struct {
	*Plan
	host  Alternative
	k     int         // the index of the use
	use   Item        // host.items[k]
	inner Alternative // with the positions that it will have in the host
	// valueUsed says that the host needs the value of the use.
	valueUsed bool
	// late lets the inner action run after the rest of the host is read.
	late bool
}

// Substitute returns a host, which is an alternative of lhs, with its kth item replaced.
func (p *Plan) Substitute(host Alternative, k int, inner Alternative, lhs grammar.SymbolID) (Alternative, error) {
	return p.newSubstitution(host, k, inner).run(lhs)
}

func (p *Plan) newSubstitution(host Alternative, k int, inner Alternative) *substitution {
	if k == 0 && inner.Action.Passed() != 1 {
		host = p.Explicit(host, 1)
	}
	s := &substitution{Plan: p, host: host, k: k, use: host.Items[k], inner: inner.Shifted(k)}
	s.valueUsed = host.Refers(s.isValue) || host.Inherits && k == 0
	return s
}

func (s *substitution) run(lhs grammar.SymbolID) (Alternative, error) {
	p, host, k, inner := s.Plan, s.host, s.k, s.inner
	if err := p.CheckStandsAlone(s.use.Symbol); err != nil {
		return host, err
	}
	if host.Refers(func(r Ref) bool { return r.Index == k+1 && r.Location }) && len(inner.Items) != 1 {
		return host, fmt.Errorf("an action uses the location of %s", s.use.Text)
	}
	if k == 0 && len(inner.Items) == 0 && len(host.Items) > 1 && host.Action.Refers(Ref.IsResultLocation) {
		return host, fmt.Errorf("an action uses a location that starts with %s", s.use.Text)
	}
	result, err := s.withActions(lhs)
	if err == nil {
		err = s.choosePrecedence(&result)
	}
	if err != nil {
		return host, err
	}
	return result, p.Spend(result)
}

func (s *substitution) isValue(r Ref) bool { return r.Index == s.k+1 && !r.Location }

func (s *substitution) isLast() bool { return s.k == len(s.host.Items)-1 }

// withActions finds a home for the inner action. In order of preference: it is
// no more than a choice of value, it replaces the host's, it joins the host's,
// or it becomes a mid-rule action.
func (s *substitution) withActions(lhs grammar.SymbolID) (Alternative, error) {
	code, passed := s.inner.Action, s.inner.Action.Passed()
	switch {
	case code == nil && s.valueUsed:
		return s.host, fmt.Errorf("it gives %s no value of its type, but one is needed", s.use.Text)
	case s.host.Inherits && s.k == 0 && passed != 1:
		return s.host, fmt.Errorf("the action relies on its result starting as the value of %s", s.use.Text)
	case code == nil || passed > 0:
		result := s.spliced(s.inner.Items, passed)
		if passed > 0 && s.use.Label != "" && s.valueUsed {
			result.Items[passed-1].Label = s.use.Label
		}
		return result, nil
	}
	sameType := int(lhs) < len(s.File.Symbols) && s.File.Symbols[lhs].Type == s.use.Type
	if len(s.host.Items) == 1 && !s.host.Inherits && !s.host.HasCode() && (sameType || !code.Refers(Ref.IsResultValue) && !s.valueUsed && (!s.Traits.Values.BareLabels || !s.inner.Inherits)) {
		result := s.spliced(s.inner.Items, 0)
		result.Action, result.Inherits, result.sameType, result.ResultLabel = code, s.inner.Inherits, s.inner.sameType, s.inner.ResultLabel
		result.AlignActionWith(s.inner)
		return result, nil
	}
	if s.valueUsed || code.Refers(Ref.IsResultValue) || s.Traits.Values.BareLabels {
		s.inner = s.Explicit(s.inner, s.k+1)
		code = s.inner.Action
	}
	switch {
	case code.Refers(Ref.IsResultLocation):
		return s.host, errors.New("its action uses its own location")
	case s.inner.Inherits && (s.valueUsed || code.Refers(Ref.IsResultValue) || s.Traits.Values.BareLabels):
		return s.host, errors.New("its action relies on its result starting as its first value")
	case s.valueUsed && !code.Refers(Ref.IsResultValue):
		return s.host, fmt.Errorf("it gives %s no value, but one is needed", s.use.Text)
	}
	if result, ok := s.merged(); ok {
		return result, nil
	}
	if !s.Traits.Actions.MidRule {
		return s.host, fmt.Errorf("its action cannot be merged with the other, and %s has no mid-rule actions", s.Traits.Generator)
	}
	items := append(slices.Clone(s.inner.Items), s.midRule(code, s.use.Type))
	items[len(items)-1].Label, items[len(items)-1].stoodFor = s.use.Label, cmp.Or(s.use.Text, s.use.stoodFor)
	if s.host.Refers(func(r Ref) bool { return r.Index == s.k+1 && r.Location }) {
		return s.host, fmt.Errorf("an action uses the location of %s", s.use.Text)
	}
	return s.spliced(items, s.k+len(items)), s.checkNoDestructor(s.use.Symbol)
}

// spliced returns the host with items in place of the use, whose value is now
// at a position. The host's actions are renumbered.
func (s *substitution) spliced(items []Item, value int) Alternative {
	result := s.host.Renumbered(func(index int) int {
		switch {
		case index <= s.k:
			return index
		case index == s.k+1:
			return max(value, index)
		}
		return index + len(items) - 1
	})
	items, rest, loose := slices.Clone(items), result.Items[s.k+1:], s.inner.looseComments()
	if len(s.inner.Items) == 0 && len(items) > 0 {
		items[0].Before.comments, loose = loose, nil
	}
	if len(items) > 0 {
		items[0].Before = Gap{slices.Concat(s.use.Before.comments, items[0].Before.comments), s.use.Before.space}
	} else {
		loose = slices.Concat(s.use.Before.comments, loose)
	}
	switch {
	case len(rest) > 0:
		rest[0].Before.comments = slices.Concat(loose, rest[0].Before.comments)
	case !result.Action.isDefault() || !s.inner.Action.isDefault() && len(items) == 0:
		result.beforeAction.comments = slices.Concat(loose, result.beforeAction.comments)
	default:
		result.notes = slices.Concat(loose, result.notes)
	}
	result.Items = slices.Concat(result.Items[:s.k], items, rest)
	return result
}

var notInName = lazy.Regexp(`\W`)

// merged runs the inner action at the start of the host's. That needs it to
// run no later than before, or not to mind.
func (s *substitution) merged() (Alternative, bool) {
	code, value := s.inner.Action, s.inner.Action.expression()
	readEarly := slices.ContainsFunc(s.host.Items, func(it Item) bool { return it.Action.Refers(s.isValue) })
	if readEarly || !s.isLast() && !s.late && (value == nil || !s.isConstant(skeleton(value.parts...))) {
		return s.host, false
	}
	with := func(final func(host *Action) *Action) (Alternative, bool) {
		result := s.spliced(s.inner.Items, 0)
		result.Action = final(result.Action)
		return result, true
	}
	switch own := s.host.Action; {
	case !code.Refers(Ref.IsResultValue) && own == nil && !s.host.Inherits, own.Passed() == s.k+1 && code.setsResult():
		return with(func(*Action) *Action { return code })
	case !code.Refers(Ref.IsResultValue) && own != nil && !leavesEarly().MatchString(skeleton(code.parts...)):
		return with(func(host *Action) *Action { return host.prefaced(joined(code, plain(s.afterBlock()))) })
	}
	if !s.isSelfContained(code, value) {
		return s.host, false
	}
	base := notInName().ReplaceAllString(cmp.Or(s.use.Text, s.use.stoodFor, s.use.Label, "mid"), "_") + "_value"
	name := base
	for n := 2; code.mentions(name) || s.host.Action.mentions(name); n++ {
		name = base + strconv.Itoa(n)
	}
	declaration, touch, ok := s.variable(name, code.Refs[slices.IndexFunc(code.Refs, Ref.IsResultValue)].Type)
	if !ok {
		return s.host, false
	}
	preface := joined(plain(declaration+"; "), code.withVariable(grammar.RefResult, name), plain(s.afterBlock()))
	if value != nil {
		preface = joined(plain(declaration+" = "), value, plain(";"))
	}
	if !s.valueUsed {
		preface = joined(preface, plain(touch))
	}
	if s.host.Action == nil {
		s.host.Action = plain("{ }")
	}
	s.host.Action = s.host.Action.withVariable(s.k+1, name)
	return with(func(host *Action) *Action { return host.prefaced(preface) })
}

// isSelfContained reports whether a variable can stand for the result of an
// action, which is the given expression if it is no more than one.
func (s *substitution) isSelfContained(code, value *Action) bool {
	if value == nil && (!code.setsResult() || leavesEarly().MatchString(skeleton(code.parts...))) {
		return false
	}
	typ := code.Refs[slices.IndexFunc(code.Refs, Ref.IsResultValue)].Type
	return !code.Refers(func(r Ref) bool { return r.IsResultValue() && r.Type != typ }) &&
		!s.host.Action.Refers(func(r Ref) bool { return s.isValue(r) && r.Type != typ })
}

// afterBlock is what parts a block from the next statement on its line.
func (src *Source) afterBlock() string {
	if src.Traits.Actions.Go {
		return ";"
	}
	return ""
}

// midRule makes an item of an action whose result has a type. Plain yacc has
// no typed actions, so the type goes on the references unless Bison needs it.
func (p *Plan) midRule(code *Action, typ string) Item {
	l := p.Language()
	typed := typ != "" && p.Traits.Actions.TypedMidRule && (l.tagsAreTypes || l.destructors) && code.Refers(Ref.IsResultValue)
	return Item{Symbol: grammar.NoSymbol, Action: code, Type: typ, typed: typed}
}

// checkNoDestructor refuses to move a value away from the symbol whose %destructor frees it.
func (p *Plan) checkNoDestructor(s grammar.SymbolID) error {
	if p.Language().destructors && p.IsNamedBy("%destructor", s) {
		return fmt.Errorf("the %%destructor of %s would no longer free its value", p.Name(s))
	}
	return nil
}

// IsNamedBy reports whether a directive of some name lists a symbol.
func (src *Source) IsNamedBy(directive string, s grammar.SymbolID) bool {
	return slices.ContainsFunc(src.File.Directives, func(d grammar.Directive) bool {
		return d.Name.Text == directive && slices.ContainsFunc(Mentions(src.File, d.Span), func(m grammar.Mention) bool { return m.Symbol == s })
	})
}

// choosePrecedence gives the result the inner precedence, if that matters.
// It can only do so where both alternatives end together.
func (s *substitution) choosePrecedence(result *Alternative) error {
	inner, level := s.inner, func(token grammar.SymbolID) int { return s.Grammar.Symbols[token].Level }
	switch {
	case !s.Binds(inner):
	case !s.isLast():
		if next := s.host.Items[s.k+1]; inner.PrecText != "" || !s.isToken(next) || level(next.Symbol) > 0 {
			return fmt.Errorf("it has the precedence of %s, which would be lost", s.Name(inner.Prec))
		}
	case result.Prec != grammar.NoSymbol && level(result.Prec) != level(inner.Prec):
		return fmt.Errorf("one rule cannot have the precedence of both %s and %s", s.Name(result.Prec), s.Name(inner.Prec))
	case result.PrecText == "":
		result.Prec, result.PrecText = inner.Prec, inner.PrecText
	}
	return nil
}

// Binds reports whether the precedence of an alternative is likely to decide
// something: it is written, or an operand follows its token.
func (p *Plan) Binds(a Alternative) bool {
	return a.PrecText != "" || a.Prec != grammar.NoSymbol && len(a.Items) > 0 && !p.isToken(a.Items[len(a.Items)-1])
}

func (p *Plan) isToken(it Item) bool {
	return it.Symbol != grammar.NoSymbol && p.Grammar.IsTerminal(it.Symbol)
}

// WithActionInMidRule returns an alternative whose final action, with a result
// of some type, is its last item instead.
func (p *Plan) WithActionInMidRule(a Alternative, typ string) Alternative {
	mid := p.midRule(a.Action, typ)
	mid.Before, a.beforeAction = a.beforeAction, Gap{}
	return a.FollowedBy(mid)
}
