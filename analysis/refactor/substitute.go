package refactor

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// substitution puts one alternative of a nonterminal in the place of a use.
type substitution struct {
	*plan
	host  alternative
	k     int         // the index of the use
	use   item        // host.items[k]
	inner alternative // with the positions that it will have in the host
	// valueUsed says that the host needs the value of the use.
	valueUsed bool
}

// substitute returns a host, which is an alternative of lhs, with its kth item replaced.
func (p *plan) substitute(host alternative, k int, inner alternative, lhs grammar.SymbolID) (alternative, error) {
	if k == 0 && inner.action.passed() != 1 {
		host = p.explicit(host, 1)
	}
	s := &substitution{plan: p, host: host, k: k, use: host.items[k], inner: inner.shifted(k)}
	s.valueUsed = host.refers(s.isValue) || host.inherits && k == 0
	if err := p.checkStandsAlone(s.use.symbol); err != nil {
		return host, err
	}
	if host.refers(func(r ref) bool { return r.index == k+1 && r.location }) && len(inner.items) != 1 {
		return host, fmt.Errorf("an action uses the location of %s", s.use.text)
	}
	result, err := s.withActions(lhs)
	if err == nil {
		err = s.choosePrecedence(&result)
	}
	if err != nil {
		return host, err
	}
	return result, p.spend(result)
}

func (s *substitution) isValue(r ref) bool { return r.index == s.k+1 && !r.location }

func (s *substitution) isLast() bool { return s.k == len(s.host.items)-1 }

// withActions finds a home for the inner action. In order of preference: it is
// no more than a choice of value, it replaces the host's, it joins the host's,
// or it becomes a mid-rule action.
func (s *substitution) withActions(lhs grammar.SymbolID) (alternative, error) {
	code, passed := s.inner.action, s.inner.action.passed()
	switch {
	case code == nil && s.valueUsed:
		return s.host, fmt.Errorf("it gives %s no value of its type, but one is needed", s.use.text)
	case s.host.inherits && s.k == 0 && passed != 1:
		return s.host, fmt.Errorf("the action relies on its result starting as the value of %s", s.use.text)
	case code == nil || passed > 0:
		result := s.spliced(s.inner.items, passed)
		if passed > 0 && s.use.label != "" && s.valueUsed {
			result.items[passed-1].label = s.use.label
		}
		return result, nil
	}
	sameType := int(lhs) < len(s.f.Symbols) && s.f.Symbols[lhs].Type == s.use.typ
	if len(s.host.items) == 1 && !s.host.inherits && !s.host.hasCode() && (sameType || !code.refers(ref.isResultValue) && !s.valueUsed && (!s.isLemon() || !s.inner.inherits)) {
		result := s.spliced(s.inner.items, 0)
		result.action, result.inherits, result.sameType, result.result = code, s.inner.inherits, s.inner.sameType, s.inner.result
		result.beforeAction.space, result.actionColumn = s.inner.beforeAction.space, s.inner.actionColumn
		return result, nil
	}
	if s.valueUsed || code.refers(ref.isResultValue) || s.isLemon() {
		s.inner = s.explicit(s.inner, s.k+1)
		code = s.inner.action
	}
	switch {
	case code.refers(ref.isResultLocation):
		return s.host, errors.New("its action uses its own location")
	case s.inner.inherits && (s.valueUsed || code.refers(ref.isResultValue) || s.isLemon()):
		return s.host, errors.New("its action relies on its result starting as its first value")
	case s.valueUsed && !code.refers(ref.isResultValue):
		return s.host, fmt.Errorf("it gives %s no value, but one is needed", s.use.text)
	}
	if result, ok := s.merged(); ok {
		return result, nil
	}
	if s.isLemon() {
		return s.host, errors.New("its action cannot be merged with the other, and Lemon has no mid-rule actions")
	}
	items := append(slices.Clone(s.inner.items), s.midRule(code, s.use.typ))
	items[len(items)-1].label = s.use.label
	if s.host.refers(func(r ref) bool { return r.index == s.k+1 && r.location }) {
		return s.host, fmt.Errorf("an action uses the location of %s", s.use.text)
	}
	return s.spliced(items, s.k+len(items)), s.checkNoDestructor(s.use.symbol)
}

// spliced returns the host with items in place of the use, whose value is now
// at a position. The host's actions are renumbered.
func (s *substitution) spliced(items []item, value int) alternative {
	result := s.host.renumbered(func(index int) int {
		switch {
		case index <= s.k:
			return index
		case index == s.k+1:
			return max(value, index)
		}
		return index + len(items) - 1
	})
	items, rest, loose := slices.Clone(items), result.items[s.k+1:], s.inner.looseComments()
	if len(s.inner.items) == 0 && len(items) > 0 {
		items[0].before.comments, loose = loose, nil
	}
	if len(items) > 0 {
		items[0].before = gap{slices.Concat(s.use.before.comments, items[0].before.comments), s.use.before.space}
	} else {
		loose = slices.Concat(s.use.before.comments, loose)
	}
	switch {
	case len(rest) > 0:
		rest[0].before.comments = slices.Concat(loose, rest[0].before.comments)
	case !result.action.isDefault() || !s.inner.action.isDefault() && len(items) == 0:
		result.beforeAction.comments = slices.Concat(loose, result.beforeAction.comments)
	default:
		result.notes = slices.Concat(loose, result.notes)
	}
	result.items = slices.Concat(result.items[:s.k], items, rest)
	return result
}

var notInName = lazyRegexp(`\W`)

// merged runs the inner action at the start of the host's. That needs it to
// run no later than before, or not to mind.
func (s *substitution) merged() (alternative, bool) {
	code, value := s.inner.action, s.inner.action.expression()
	readEarly := slices.ContainsFunc(s.host.items, func(it item) bool { return it.action.refers(s.isValue) })
	if readEarly || !s.isLast() && (value == nil || !value.isTimeless()) {
		return s.host, false
	}
	with := func(final func(host *action) *action) (alternative, bool) {
		result := s.spliced(s.inner.items, 0)
		result.action = final(result.action)
		return result, true
	}
	switch own := s.host.action; {
	case !code.refers(ref.isResultValue) && own == nil && !s.host.inherits, own.passed() == s.k+1 && code.setsResult():
		return with(func(*action) *action { return code })
	case !code.refers(ref.isResultValue) && own != nil && !leavesEarly().MatchString(skeleton(code.parts)):
		return with(func(host *action) *action { return host.prefaced(joined(code, plain(s.afterBlock()))) })
	}
	if !s.isSelfContained(code, value) {
		return s.host, false
	}
	base := notInName().ReplaceAllString(s.use.text, "_") + "_value"
	name := base
	for n := 2; code.mentions(name) || s.host.action.mentions(name); n++ {
		name = base + strconv.Itoa(n)
	}
	declaration, touch, ok := s.variable(name, code.refs[slices.IndexFunc(code.refs, ref.isResultValue)].typ)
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
	if s.host.action == nil {
		s.host.action = plain("{ }")
	}
	s.host.action = s.host.action.withVariable(s.k+1, name)
	return with(func(host *action) *action { return host.prefaced(preface) })
}

// isSelfContained reports whether a variable can stand for the result of an
// action, which is the given expression if it is no more than one.
func (s *substitution) isSelfContained(code, value *action) bool {
	if value == nil && (!code.setsResult() || leavesEarly().MatchString(skeleton(code.parts))) {
		return false
	}
	typ := code.refs[slices.IndexFunc(code.refs, ref.isResultValue)].typ
	return !code.refers(func(r ref) bool { return r.isResultValue() && r.typ != typ }) &&
		!s.host.action.refers(func(r ref) bool { return s.isValue(r) && r.typ != typ })
}

// afterBlock is what parts a block from the next statement on its line.
func (src *source) afterBlock() string {
	if src.f.Dialect == grammar.Goyacc {
		return ";"
	}
	return ""
}

// midRule makes an item of an action whose result has a type. Plain yacc has
// no typed actions, so the type goes on the references unless Bison needs it.
func (p *plan) midRule(code *action, typ string) item {
	l := p.language()
	typed := typ != "" && p.f.Dialect == grammar.Bison && (l.tagsAreTypes || l.destructors) && code.refers(ref.isResultValue)
	return item{symbol: grammar.NoSymbol, action: code, typ: typ, typed: typed}
}

// checkNoDestructor refuses to move a value away from the symbol whose %destructor frees it.
func (p *plan) checkNoDestructor(s grammar.SymbolID) error {
	if !p.language().destructors {
		return nil
	}
	for _, d := range p.f.Directives {
		if d.Name.Text == "%destructor" && slices.ContainsFunc(layout.Mentions(p.f, d.Span), func(m grammar.Mention) bool { return m.Symbol == s }) {
			return fmt.Errorf("the %%destructor of %s would no longer free its value", p.name(s))
		}
	}
	return nil
}

// choosePrecedence gives the result the inner precedence, if that matters.
// It can only do so where both alternatives end together.
func (s *substitution) choosePrecedence(result *alternative) error {
	inner, level := s.inner, func(token grammar.SymbolID) int { return s.g.Symbols[token].Level }
	switch {
	case !s.binds(inner):
	case !s.isLast():
		if next := s.host.items[s.k+1]; inner.precText != "" || !s.isToken(next) || level(next.symbol) > 0 {
			return fmt.Errorf("it has the precedence of %s, which would be lost", s.name(inner.prec))
		}
	case result.prec != grammar.NoSymbol && level(result.prec) != level(inner.prec):
		return fmt.Errorf("one rule cannot have the precedence of both %s and %s", s.name(result.prec), s.name(inner.prec))
	case result.precText == "":
		result.prec, result.precText = inner.prec, inner.precText
	}
	return nil
}
