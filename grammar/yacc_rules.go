package grammar

import (
	"strconv"
	"strings"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// yaccAlternative is the alternative that is being read. Its slices are reused.
type yaccAlternative struct {
	source  RuleSource
	rhs     []SymbolID
	prec    SymbolID
	actions []yaccAction
	// pending says that the last action is not followed by anything yet, and so
	// may be the final one.
	pending bool
	tag     Span // before an action
	empty   Span // %empty
	standIn Span // for an alternative without symbols
	refs    []ValueRef
	// markers are the positions, from 0, of the symbols that stand for btyacc's
	// arguments, and newMarkers those that have no rule yet.
	markers, newMarkers []int
}

// yaccAction is one action of an alternative.
type yaccAction struct {
	span, label, tag Span
	trial            bool           // btyacc's [ code ], which { code } may complete
	position         int            // among the symbols, from 0, if it is a mid-rule action
	refs             []syntax.Token // of the node
	expect, expectRR *Expectation
	from, to         int // in yaccAlternative.refs
}

// group lowers a left side, tokens[0], and its alternatives.
func (l *yaccLowering) group(tokens []syntax.Token) {
	g := Group{Name: l.span(tokens[0])}
	g.LHS = l.symbolAt(yacc.Name, g.Name)
	g.Span = Span{g.Name.Start, l.span(tokens[len(tokens)-1]).End}
	l.inherited.parameters = nil
	t, i := tokenAfter(tokens, 0, yacc.Label, yacc.Arguments, yacc.Invalid)
	switch t.Kind {
	case yacc.Label:
		g.Label = l.label(t)
	case yacc.Arguments:
		l.inherited.parameters = l.argumentList(l.span(t))
	}
	if t, next := tokenAfter(tokens, i, yacc.Colon); next > i {
		g.Arrow, i = l.span(t), next
	}
	if s := &l.symbols[g.LHS]; s.class == tokenClass {
		if g.Arrow.Empty() {
			return // most likely the rest of a rule, after a stray ';'
		}
		g.LHS = l.tokenWithRules(g.LHS, g.Name)
	}
	group := l.openGroup(g)
	l.beginAlternative(group, l.span(tokens[i]))
	closed := false
	for i++; i < len(tokens); i++ {
		switch t := tokens[i]; t.Kind {
		case yacc.Semicolon:
			closed = true
		case yacc.Bar:
			l.endAlternative()
			l.beginAlternative(group, l.span(t))
			closed = false
		case yacc.Comment:
			if a := &l.alternative; !closed && a.source.Extent.Empty() && syntax.LineEnd(l.text[:l.span(t).Start], a.standIn.End) == l.span(t).Start {
				a.standIn = l.span(t)
			}
		default:
			if closed && len(l.node.Errors) > 0 {
				continue
			} else if closed {
				l.reportAfterSemicolon(l.span(t))
				closed = false
			}
			extent := &l.alternative.source.Extent
			if extent.Empty() {
				extent.Start = l.span(t).Start
			}
			i = l.element(tokens, i)
			extent.End = l.span(tokens[i]).End
		}
	}
	l.endAlternative()
}

// reportAfterSemicolon reports more of an alternative after its ';', which only
// byacc passes over.
func (l *yaccLowering) reportAfterSemicolon(at Span) {
	const message = "the rule has ended with the ';' before this: remove the ';', or start an alternative with '|' or a rule with a name and ':'"
	if at.End = min(at.End, syntax.LineEnd(l.text, at.Start)); l.isGoyacc() {
		l.errorf(at, codeSyntax, message)
	} else {
		l.bisonRefuses(at, codeSyntax, message)
	}
}

// tokenWithRules reports a token on a left side, and returns the nonterminal
// that takes the rules.
func (l *yaccLowering) tokenWithRules(id SymbolID, at Span) SymbolID {
	s := &l.symbols[id]
	p := Problem{Span: at, Severity: Error, Code: codeTokenWithRules, Message: l.textOf(at) + " is a token, so it cannot have rules"}
	if id == End || s.Origin == Builtin {
		l.report(p)
		return l.helper(l.textOf(at), Written, at)
	}
	if fix, ok := l.undeclare(s.Definition); ok && s.Level == 0 && s.Alias == "" && s.Type == "" && !l.declared(id).numbered {
		p.Fixes = []Fix{fix}
	}
	s.Level, s.Assoc = 0, AssocNone
	l.report(p)
	return id
}

// undeclare returns the fix that takes a name out of its %token.
func (l *yaccLowering) undeclare(name Span) (Fix, bool) {
	if len(l.file.Problems) > maxSuggestions {
		return Fix{}, false
	}
	for _, d := range l.file.Directives {
		if d.Name.Text == "%token" && d.Span.Start < name.Start && name.End <= d.Span.End {
			cut := Span{len(strings.TrimRight(l.text[:name.Start], " \t")), name.End}
			if cut.Start == d.Name.Span.End && strings.Trim(l.text[name.End:d.Span.End], " \t;") == "" {
				cut = d.Span
			}
			return replacement("Remove "+l.textOf(name)+" from %token", cut, ""), true
		}
	}
	return Fix{}, false
}

// beginAlternative starts the alternative after a ':' or '|'.
func (l *yaccLowering) beginAlternative(group int, after Span) {
	a := &l.alternative
	a.source = RuleSource{Group: group, Host: NoRule, Extent: Span{after.End, after.End}, RHS: a.source.RHS[:0]}
	a.rhs, a.actions, a.refs = a.rhs[:0], a.actions[:0], a.refs[:0]
	a.markers, a.newMarkers = a.markers[:0], a.newMarkers[:0]
	a.prec, a.pending, a.tag, a.empty, a.standIn = NoSymbol, false, Span{}, Span{}, after
}

// element lowers what starts at tokens[i], and returns the index of its last token.
func (l *yaccLowering) element(tokens []syntax.Token, i int) int {
	a, t := &l.alternative, tokens[i]
	switch at := l.span(t); t.Kind {
	case yacc.Name, yacc.Char, yacc.String:
		l.settleAction()
		id := l.mentionToken(t, RoleRHS)
		if i+1 < len(tokens) && tokens[i+1].Kind == yacc.Arguments {
			i++
			l.arguments(id, l.span(tokens[i]))
		}
		a.rhs, a.source.RHS = append(a.rhs, id), append(a.source.RHS, Element{Span: at})
	case yacc.Label:
		if a.pending {
			a.actions[len(a.actions)-1].label = l.label(t)
		} else if n := len(a.rhs); n > 0 {
			a.source.RHS[n-1].Label = l.label(t)
		}
	case yacc.Code, yacc.Predicate, yacc.Trial:
		l.action(t)
	case yacc.Tag:
		l.require(yacc.Bison, at, "a type on an action")
		a.tag = Span{at.Start + 1, at.End - 1}
	case yacc.Equals:
		l.require(yacc.All&^yacc.Bison, at, "'=' before an action")
	case yacc.Comma:
		l.require(yacc.Bison|yacc.Byacc, at, "',' between symbols")
	case yacc.Annotation:
		return l.annotation(tokens, i)
	}
	return i
}

// label returns the name inside "[name]".
func (l *yaccLowering) label(t syntax.Token) Span {
	at := l.span(t)
	l.require(yacc.Bison, at, "a label")
	name := l.trimmed(Span{at.Start + 1, at.End - 1})
	for strings.HasPrefix(l.textOf(name), "/") {
		rest := l.textOf(name)
		n := syntax.LineEnd(rest, 0)
		if rest[1] == '*' {
			n = strings.Index(rest[2:], "*/") + len("/**/")
		}
		name = l.trimmed(Span{name.Start + n, name.End})
	}
	if n := strings.IndexAny(l.textOf(name), "/ \t\r\n"); n >= 0 {
		name.End = name.Start + n
	}
	return name
}

func (l *yaccLowering) action(t syntax.Token) {
	a, at, inner := &l.alternative, l.span(t), l.node.Inner
	switch t.Kind {
	case yacc.Predicate:
		l.require(yacc.Bison, Span{at.Start, at.Start + len("%?")}, "a predicate")
	case yacc.Trial:
		l.require(yacc.Byacc, Span{at.Start, at.Start + 1}, "an action in [ ]")
	}
	for l.inner < len(inner) && inner[l.inner].Start < t.Start {
		l.inner++ // of code that was skipped
	}
	first := l.inner
	for l.inner < len(inner) && inner[l.inner].Start < t.End {
		l.inner++
	}
	if a.pending && t.Kind == yacc.Code {
		// goyacc gives actions in a row one rule, as btyacc does a trial and its sequel.
		if last := &a.actions[len(a.actions)-1]; last.trial || l.generator == yacc.Goyacc {
			last.trial, last.span.End, last.refs = false, at.End, inner[first-len(last.refs):l.inner]
			return
		}
	}
	l.settleAction()
	a.actions = append(a.actions, yaccAction{span: at, tag: a.tag, trial: t.Kind == yacc.Trial, refs: inner[first:l.inner]})
	a.pending, a.tag = true, Span{}
}

// settleAction makes the last action a mid-rule one, since something follows it.
func (l *yaccLowering) settleAction() {
	a := &l.alternative
	if !a.pending {
		return
	}
	action := &a.actions[len(a.actions)-1]
	a.pending, action.position = false, len(a.rhs)
	// Bison hands the counts written so far to the action's own rule.
	action.expect, action.expectRR, a.source.Expect, a.source.ExpectRR = a.source.Expect, a.source.ExpectRR, nil, nil
	id := l.midRuleSymbol(action.span)
	l.symbols[id].Type = strings.TrimSpace(l.textOf(action.tag))
	a.rhs, a.source.RHS = append(a.rhs, id), append(a.source.RHS, Element{action.span, action.label})
}

func (l *yaccLowering) midRuleSymbol(at Span) SymbolID {
	l.midRules++
	return l.helper("$@"+strconv.Itoa(l.midRules), MidRule, at)
}

// annotation lowers the directive at tokens[i], and returns the index of its
// last token.
func (l *yaccLowering) annotation(tokens []syntax.Token, i int) int {
	a, at := &l.alternative, l.span(tokens[i])
	name, last := l.keyword(at).Name, i
	switch name {
	case "":
		return i
	case "%empty":
		if !a.empty.Empty() {
			l.bisonRefuses(at, codeDeclaration, "an alternative takes one %%empty only")
		}
		a.empty = at
	case "%prec":
		var t syntax.Token
		if t, last = tokenAfter(tokens, i, yacc.Name, yacc.Char, yacc.String); last > i {
			l.precedenceOfRule(t, Span{at.Start, l.span(t).End})
		}
	case "%expect":
		l.require(yacc.Bison, at, "%expect inside a rule")
		a.source.Expect = l.expectation(tokens, i)
		_, last = tokenAfter(tokens, i, yacc.Number)
	case "%expect-rr":
		l.require(yacc.Bison, at, "%expect-rr inside a rule")
		a.source.ExpectRR = l.expectation(tokens, i)
		_, last = tokenAfter(tokens, i, yacc.Number)
	default:
		_, last = tokenAfter(tokens, i, yacc.Number, yacc.Tag)
	}
	l.file.Directives = append(l.file.Directives, Directive{Name: Word{name, at}, Span: Span{at.Start, l.span(tokens[last]).End}})
	return last
}

func (l *yaccLowering) precedenceOfRule(t syntax.Token, whole Span) {
	a := &l.alternative
	id := l.mentionToken(t, RolePrec)
	if a.prec != NoSymbol {
		l.bisonRefuses(whole, codeDeclaration, "an alternative takes one %%prec only")
	}
	a.prec, a.source.Prec = id, whole
	l.declared(id).afterPrec = true
}

// checkRulePrecedences runs once it is known which symbols have rules.
func (l *yaccLowering) checkRulePrecedences() {
	for i := 1; i < len(l.rules); i++ {
		if r := &l.rules[i]; r.Prec != NoSymbol && l.symbols[r.Prec].class == nonterminalClass {
			l.bisonRefuses(l.file.Rules[i].Prec, codeSyntax, "%%prec needs a token, but %s is a nonterminal", l.symbols[r.Prec].Name)
		}
	}
}

// endAlternative adds the rules of the mid-rule actions, and then their host.
func (l *yaccLowering) endAlternative() {
	a := &l.alternative
	source, lhs := &a.source, l.file.Groups[a.source.Group].LHS
	switch n := len(source.RHS); {
	case n > 0:
		source.Span = Span{source.RHS[0].Span.Start, source.RHS[n-1].Span.End}
		for _, e := range source.RHS[:min(len(a.markers)+1, n)] { // an argument is written after its symbol
			source.Span.Start = min(source.Span.Start, e.Span.Start)
		}
		if !a.empty.Empty() && l.generator != yacc.Byacc {
			l.report(Problem{
				Span: a.empty, Severity: Error, Code: codeSyntax, Message: "%empty marks an alternative without symbols, but this one has some",
				Fixes: []Fix{replacement("Remove %empty", a.empty, "")},
			})
		}
	case !a.empty.Empty():
		source.Span = a.empty
	default:
		source.Span = a.standIn
	}
	l.resolveRefs()
	midRules := a.actions
	if a.pending {
		final := &a.actions[len(a.actions)-1]
		source.Action, source.Refs = final.span, a.refs[final.from:final.to]
		midRules = midRules[:len(midRules)-1]
	}
	for _, position := range a.newMarkers {
		midRules = append(midRules, yaccAction{span: source.RHS[position].Span, position: position})
	}
	sortBy(midRules, func(action *yaccAction) int { return action.position })
	host := l.nextRule() + RuleID(len(midRules))
	for _, action := range midRules {
		l.addRule(Rule{LHS: a.rhs[action.position], Prec: NoSymbol}, &RuleSource{
			Group: source.Group, Span: action.span, Extent: action.span, Action: action.span,
			Refs: a.refs[action.from:action.to], Host: host, Expect: action.expect, ExpectRR: action.expectRR,
		})
	}
	l.addRule(Rule{LHS: lhs, RHS: a.rhs, Prec: a.prec}, source)
}
