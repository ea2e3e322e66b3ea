package yacc

import (
	"strconv"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// alternative is the alternative that is being read. Its slices are reused.
type alternative struct {
	source  model.RuleSource
	rhs     []model.SymbolID
	prec    model.SymbolID
	actions []action
	// pending says that the last action is not followed by anything yet, and so
	// may be the final one.
	pending bool
	tag     model.Span // before an action
	empty   model.Span // %empty
	opener  model.Span // the ':' or '|'
	standIn model.Span // for an alternative without symbols
	refs    []model.ValueRef
	// markers are the positions, from 0, of the symbols that stand for btyacc's
	// arguments, and newMarkers those that have no rule yet.
	markers, newMarkers []int
}

// action is one action of an alternative.
type action struct {
	span, label, tag model.Span
	trial            bool           // btyacc's [ code ], which { code } may complete
	position         int            // among the symbols, from 0, if it is a mid-rule action
	refs             []syntax.Token // of the node
	expect, expectRR *model.Expectation
	from, to         int // in yaccAlternative.refs
}

// group lowers a left side, tokens[0], and its alternatives.
func (l *lowering) group(tokens []syntax.Token) {
	g := model.Group{Name: l.span(tokens[0])}
	g.LHS = l.symbolAt(Name, g.Name)
	g.Span = model.Span{Start: g.Name.Start, End: l.span(tokens[len(tokens)-1]).End}
	l.inherited.parameters = nil
	t, i := tokenAfter(tokens, 0, Label, Arguments, Invalid)
	switch t.Kind {
	case Label:
		g.Label = l.label(t)
	case Arguments:
		l.inherited.parameters = l.argumentList(l.span(t))
	}
	if t, next := tokenAfter(tokens, i, Colon); next > i {
		g.Arrow, i = l.span(t), next
	}
	if s := &l.Symbols[g.LHS]; s.Class == build.Terminal {
		if g.Arrow.Empty() {
			return // most likely the rest of a rule, after a stray ';'
		}
		g.LHS = l.tokenWithRules(g.LHS, g.Name)
	}
	group := l.OpenGroup(g)
	l.beginAlternative(group, l.span(tokens[i]))
	closed := false
	for i++; i < len(tokens); i++ {
		switch t := tokens[i]; t.Kind {
		case Semicolon:
			closed = true
		case Bar:
			l.endAlternative()
			l.beginAlternative(group, l.span(t))
			closed = false
		case Comment:
			if a := &l.alternative; !closed && a.source.Extent.Empty() && syntax.LineEnd(l.Text[:l.span(t).Start], a.standIn.End) == l.span(t).Start {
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
func (l *lowering) reportAfterSemicolon(at model.Span) {
	const message = "the rule has ended with the ';' before this: remove the ';', or start an alternative with '|' or a rule with a name and ':'"
	at.End = min(at.End, syntax.LineEnd(l.Text, at.Start))
	l.onlyByaccAccepts(at, model.CodeSyntax, message)
}

// tokenWithRules reports a token on a left side, and returns the nonterminal
// that takes the rules.
func (l *lowering) tokenWithRules(id model.SymbolID, at model.Span) model.SymbolID {
	s := &l.Symbols[id]
	p := model.Problem{Span: at, Severity: model.Error, Code: model.CodeTokenWithRules, Message: l.TextOf(at) + " is a token, so it cannot have rules"}
	if id == model.End || s.Origin == model.Builtin {
		l.Report(p)
		return l.Helper(l.TextOf(at), model.Written, at)
	}
	if fix, ok := l.undeclare(s.Definition); ok && s.Level == 0 && s.Alias == "" && s.Type == "" && !l.declared(id).numbered {
		p.Fixes = []model.Fix{fix}
	}
	s.Level, s.Assoc = 0, model.AssocNone
	l.Report(p)
	return id
}

// undeclare returns the fix that takes a name out of its %token.
func (l *lowering) undeclare(name model.Span) (model.Fix, bool) {
	if len(l.File.Problems) > build.MaxSuggestions {
		return model.Fix{}, false
	}
	for _, d := range l.File.Directives {
		if d.Name.Text == "%token" && d.Span.Start < name.Start && name.End <= d.Span.End {
			cut := model.Span{Start: len(strings.TrimRight(l.Text[:name.Start], " \t")), End: name.End}
			if cut.Start == d.Name.Span.End && strings.Trim(l.Text[name.End:d.Span.End], " \t;") == "" {
				cut = d.Span
			}
			return build.Replacement("Remove "+l.TextOf(name)+" from %token", cut, ""), true
		}
	}
	return model.Fix{}, false
}

// beginAlternative starts the alternative after a ':' or '|'.
func (l *lowering) beginAlternative(group int, after model.Span) {
	a := &l.alternative
	a.source = model.RuleSource{Group: group, Host: model.NoRule, Extent: model.Span{Start: after.End, End: after.End}, RHS: a.source.RHS[:0]}
	a.rhs, a.actions, a.refs = a.rhs[:0], a.actions[:0], a.refs[:0]
	a.markers, a.newMarkers, a.opener = a.markers[:0], a.newMarkers[:0], after
	a.prec, a.pending, a.tag, a.empty, a.standIn = model.NoSymbol, false, model.Span{}, model.Span{}, after
}

// element lowers what starts at tokens[i], and returns the index of its last token.
func (l *lowering) element(tokens []syntax.Token, i int) int {
	a, t := &l.alternative, tokens[i]
	switch at := l.span(t); t.Kind {
	case Name, Char, String:
		l.settleAction()
		if l.generator == Goyacc && a.prec != model.NoSymbol && a.source.Prec.End <= at.Start && (len(a.rhs) == 0 || a.source.RHS[len(a.rhs)-1].Span.End <= a.source.Prec.Start) {
			l.Errorf(a.source.Prec, model.CodeDeclaration, "goyacc takes %%prec only after the last symbol")
		}
		id := l.mentionToken(t, model.RoleRHS)
		if i+1 < len(tokens) && tokens[i+1].Kind == Arguments {
			i++
			l.arguments(id, l.span(tokens[i]))
		}
		a.rhs, a.source.RHS = append(a.rhs, id), append(a.source.RHS, model.Element{Span: at})
	case Label:
		if a.pending {
			a.actions[len(a.actions)-1].label = l.label(t)
		} else if n := len(a.rhs); n > 0 {
			a.source.RHS[n-1].Label = l.label(t)
		}
	case Code, Predicate, Trial:
		l.action(t)
	case Tag:
		l.require(Bison, at, "a type on an action")
		a.tag = model.Span{Start: at.Start + 1, End: at.End - 1}
	case Equals:
		l.require(All&^Bison, at, "'=' before an action")
	case Comma:
		l.require(Bison|Byacc, at, "',' between symbols")
		l.comma(at)
	case Annotation:
		return l.annotation(tokens, i)
	}
	return i
}

// label returns the name inside "[name]".
func (l *lowering) label(t syntax.Token) model.Span {
	at := l.span(t)
	l.require(Bison, at, "a label")
	name := l.trimmed(model.Span{Start: at.Start + 1, End: at.End - 1})
	for strings.HasPrefix(l.TextOf(name), "/") {
		rest := l.TextOf(name)
		n := syntax.LineEnd(rest, 0)
		if rest[1] == '*' {
			n = strings.Index(rest[2:], "*/") + len("/**/")
		}
		name = l.trimmed(model.Span{Start: name.Start + n, End: name.End})
	}
	if n := strings.IndexAny(l.TextOf(name), "/ \t\r\n"); n >= 0 {
		name.End = name.Start + n
	}
	return name
}

func (l *lowering) action(t syntax.Token) {
	a, at, inner := &l.alternative, l.span(t), l.node.Inner
	switch t.Kind {
	case Predicate:
		l.require(Bison, model.Span{Start: at.Start, End: at.Start + len("%?")}, "a predicate")
	case Trial:
		l.require(Byacc, model.Span{Start: at.Start, End: at.Start + 1}, "an action in [ ]")
	}
	for l.inner < len(inner) && inner[l.inner].Start < t.Start {
		l.inner++ // of code that was skipped
	}
	first := l.inner
	for l.inner < len(inner) && inner[l.inner].Start < t.End {
		l.inner++
	}
	if a.pending && t.Kind == Code {
		// goyacc gives actions in a row one rule, as btyacc does a trial and its sequel.
		if last := &a.actions[len(a.actions)-1]; last.trial || l.generator == Goyacc {
			last.trial, last.span.End, last.refs = false, at.End, inner[first-len(last.refs):l.inner]
			return
		}
	}
	l.settleAction()
	a.actions = append(a.actions, action{span: at, tag: a.tag, trial: t.Kind == Trial, refs: inner[first:l.inner]})
	a.pending, a.tag = true, model.Span{}
}

// settleAction makes the last action a mid-rule one, since something follows it.
func (l *lowering) settleAction() {
	a := &l.alternative
	if !a.pending {
		return
	}
	action := &a.actions[len(a.actions)-1]
	a.pending, action.position = false, len(a.rhs)
	// Bison hands the counts written so far to the action's own rule.
	if l.midRules >= maxMidRules {
		l.Errorf(action.span, model.CodeLimit, "the file has more than the limit of %d mid-rule actions", maxMidRules)
		a.actions = a.actions[:len(a.actions)-1]
		return
	}
	action.expect, action.expectRR, a.source.Expect, a.source.ExpectRR = a.source.Expect, a.source.ExpectRR, nil, nil
	id := l.midRuleSymbol(action.span)
	l.Symbols[id].Type = strings.TrimSpace(l.TextOf(action.tag))
	a.rhs, a.source.RHS = append(a.rhs, id), append(a.source.RHS, model.Element{Span: action.span, Label: action.label})
}

// maxMidRules bounds the one kind of token that makes both a symbol and a rule.
const maxMidRules = 100_000

func (l *lowering) midRuleSymbol(at model.Span) model.SymbolID {
	l.midRules++
	return l.Helper("$@"+strconv.Itoa(l.midRules), model.MidRule, at)
}

// annotation lowers the directive at tokens[i], and returns the index of its
// last token.
func (l *lowering) annotation(tokens []syntax.Token, i int) int {
	a, at := &l.alternative, l.span(tokens[i])
	name, last := l.keyword(at).Name, i
	switch name {
	case "":
		return i
	case "%empty":
		if !a.empty.Empty() {
			l.bisonRefuses(at, model.CodeDeclaration, "an alternative takes one %%empty only")
		}
		a.empty, l.marksEmpty = at, true
	case "%prec":
		var t syntax.Token
		t, last = tokenAfter(tokens, i, Name, Char, String)
		if last > i {
			l.precedenceOfRule(t, model.Span{Start: at.Start, End: l.span(t).End})
		}
	case "%expect":
		l.require(Bison, at, "%expect inside a rule")
		a.source.Expect = l.expectation(tokens, i)
		_, last = tokenAfter(tokens, i, Number)
	case "%expect-rr":
		l.require(Bison, at, "%expect-rr inside a rule")
		a.source.ExpectRR = l.expectation(tokens, i)
		_, last = tokenAfter(tokens, i, Number)
	default:
		var argument syntax.Token
		argument, last = tokenAfter(tokens, i, Number, Tag)
		if last > i {
			l.addChoice(name, tokens[i], argument)
		}
	}
	l.File.Directives = append(l.File.Directives, model.Directive{Name: model.Word{Text: name, Span: at}, Span: model.Span{Start: at.Start, End: l.span(tokens[last]).End}})
	return last
}

func (l *lowering) precedenceOfRule(t syntax.Token, whole model.Span) {
	a := &l.alternative
	id := l.mentionToken(t, model.RolePrec)
	if a.prec != model.NoSymbol && (a.prec != id || l.generator != Byacc) {
		l.redeclared(whole, "an alternative takes one %%prec only")
	}
	a.prec, a.source.Prec = id, whole
	l.declared(id).afterPrec = true
}

// checkRulePrecedences runs once it is known which symbols have rules.
func (l *lowering) checkRulePrecedences() {
	for i := 1; i < len(l.Rules); i++ {
		if r := &l.Rules[i]; r.Prec != model.NoSymbol && l.Symbols[r.Prec].Class == build.Nonterminal {
			l.onlyByaccAccepts(l.File.Rules[i].Prec, model.CodeSyntax, "%%prec needs a token, but %s is a nonterminal", l.Symbols[r.Prec].Name)
		}
	}
}

// endAlternative adds the rules of the mid-rule actions, and then their host.
func (l *lowering) endAlternative() {
	a := &l.alternative
	source, lhs := &a.source, l.File.Groups[a.source.Group].LHS
	switch n := len(source.RHS); {
	case n > 0:
		source.Span = model.Span{Start: source.RHS[0].Span.Start, End: source.RHS[n-1].Span.End}
		for _, e := range source.RHS[:min(len(a.markers)+1, n)] { // an argument is written after its symbol
			source.Span.Start = min(source.Span.Start, e.Span.Start)
		}
		if !a.empty.Empty() && l.generator != Byacc {
			l.Report(model.Problem{
				Span: a.empty, Severity: model.Error, Code: model.CodeSyntax, Message: "%empty marks an alternative without symbols, but this one has some",
				Fixes: []model.Fix{build.Replacement("Remove %empty", a.empty, "")},
			})
		}
	case !a.empty.Empty():
		source.Span = a.empty
	default:
		source.Span = a.standIn
		l.unmarkedEmpty = append(l.unmarkedEmpty, a.opener)
	}
	l.resolveRefs()
	midRules := a.actions
	if a.pending {
		final := &a.actions[len(a.actions)-1]
		source.Action, source.Refs = final.span, a.refs[final.from:final.to]
		midRules = midRules[:len(midRules)-1]
		if !final.tag.Empty() {
			l.warnAsBison(final.tag, "only a mid-rule action has a type of its own, so Bison ignores this one")
		}
	}
	for _, position := range a.newMarkers {
		midRules = append(midRules, action{span: source.RHS[position].Span, position: position})
	}
	build.SortBy(midRules, func(action *action) int { return action.position })
	host := l.NextRule() + model.RuleID(len(midRules))
	for _, action := range midRules {
		l.AddRule(model.Rule{LHS: a.rhs[action.position], Prec: model.NoSymbol}, &model.RuleSource{
			Group: source.Group, Span: action.span, Extent: action.span, Action: action.span,
			Refs: a.refs[action.from:action.to], Host: host, Expect: action.expect, ExpectRR: action.expectRR,
		})
	}
	l.AddRule(model.Rule{LHS: lhs, RHS: a.rhs, Prec: a.prec}, source)
}
