package lemon

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// production is a rule as written. It is added once every declaration is
// known, since its precedence depends on them.
type production struct {
	group    int
	source   model.RuleSource
	elements [][]model.Mention // each symbol of the right side, or the tokens of "A|B"
	prec     model.SymbolID
}

func (l *lowering) readRule(tokens []token) {
	name := tokens[0].Span
	group := model.Group{LHS: l.Symbol(l.TextOf(name), name), Name: name, Span: name}
	if _, isClass := l.classes[group.LHS]; isClass || group.LHS == l.ErrorToken {
		l.Errorf(name, model.CodeTokenWithRules, "%s stands for tokens, and cannot have rules", l.TextOf(name))
		delete(l.classes, group.LHS)
		if group.LHS == l.ErrorToken {
			return
		}
	}
	arrow := slices.IndexFunc(tokens, func(t token) bool { return t.kind == Arrow })
	group.Arrow = tokens[arrow].Span
	if i := slices.IndexFunc(tokens[:arrow], func(t token) bool { return t.kind == Label }); i >= 0 {
		group.Label = tokens[i].Span
	}
	p := &production{group: l.OpenGroup(group), prec: model.NoSymbol}
	p.source = model.RuleSource{Group: p.group, Host: model.NoRule}
	l.written = append(l.written, p)

	body := tokens[arrow+1:]
	end := slices.IndexFunc(body, func(t token) bool {
		return t.kind == Period || t.kind == Code || l.TextOf(t.Span) == "["
	})
	if end < 0 {
		end = len(body)
	}
	l.readRightSide(p, body[:end])
	p.source.Span, p.source.Extent = group.Arrow, model.Span{Start: group.Arrow.End, End: group.Arrow.End}
	if len(body) > 0 {
		p.source.Extent = model.Span{Start: body[0].Start, End: body[len(body)-1].End}
	}
	if end > 0 {
		p.source.Span = model.Span{Start: body[0].Start, End: body[end-1].End}
	}
	l.File.Groups[p.group].Span.End = p.source.Extent.End
	l.readSuffixes(body[end:])
}

func (l *lowering) readRightSide(p *production, tokens []token) {
	for i, t := range tokens {
		last := len(p.elements) - 1
		switch {
		case t.kind == Label:
			p.source.RHS[last].Label = t.Span
		case t.kind != Symbol:
		case i > 0 && tokens[i-1].kind == Or:
			first := p.elements[last][0]
			if s := &l.Symbols[first.Symbol]; s.Class != build.Terminal || first.Symbol == l.ErrorToken {
				l.Errorf(tokens[i-1].Span, model.CodeSyntax, "a bar only joins tokens, but %s is a nonterminal\nWrite one rule for each alternative.", s.Name)
			}
			p.elements[last] = append(p.elements[last], model.Mention{Span: t.Span, Symbol: l.use(t.Span, model.RoleRHS), Role: model.RoleRHS})
			p.source.RHS[last].Span.End = t.End
		default:
			p.elements = append(p.elements, []model.Mention{{Span: t.Span, Symbol: l.use(t.Span, model.RoleRHS), Role: model.RoleRHS}})
			p.source.RHS = append(p.source.RHS, model.Element{Span: t.Span})
		}
	}
}

// readSuffixes gives code and "[X]" to the latest rule.
func (l *lowering) readSuffixes(tokens []token) {
	if len(l.written) == 0 {
		l.Errorf(model.Span{Start: tokens[0].Start, End: tokens[0].Start + 1}, model.CodeSyntax, "code and precedence belong after a rule")
		return
	}
	p := l.written[len(l.written)-1]
	for i, t := range tokens {
		switch {
		case t.kind == Code && !p.source.Action.Empty():
			l.Errorf(model.Span{Start: t.Start, End: t.Start + 1}, model.CodeSyntax, "a rule has one block of code, and the one before has it already")
		case t.kind == Code:
			p.source.Action = t.Span
		case t.kind != Prec:
		case p.prec != model.NoSymbol:
			l.Errorf(t.Span, model.CodeSyntax, "the rule already has a precedence")
		case !isToken(l.TextOf(t.Span)):
			l.Errorf(t.Span, model.CodeSyntax, "a rule takes its precedence from a token, which starts with a capital")
		default:
			p.prec, p.source.Prec = l.use(t.Span, model.RolePrec), model.Span{Start: tokens[i-1].Start, End: tokens[min(i+1, len(tokens)-1)].End}
		}
	}
}

// tokenChoice is the nonterminal behind "A|B" or a %token_class. Lemon shifts
// all its tokens into one state, and so does a parser that reduces them to one
// symbol. A rule for each token would repeat the states and conflicts after it.
type tokenChoice struct {
	id      model.SymbolID
	prec    model.SymbolID // the first member with a precedence
	members []model.Mention
	group   int
	host    model.RuleID
}

// maxChoiceTokens is the most tokens in all the different choices of a file.
const maxChoiceTokens = 1 << 20

// tokenChoices are those of a file, in the order of their first use.
type tokenChoices struct {
	all       []*tokenChoice
	byMembers map[string]*tokenChoice // also by the class that stands for them
	tokens    int
}

func (l *lowering) addRules() {
	choices := tokenChoices{byMembers: map[string]*tokenChoice{}}
	for _, p := range l.written {
		rule := model.Rule{LHS: l.File.Groups[p.group].LHS, Prec: p.prec}
		for i, written := range p.elements {
			id, prec := written[0].Symbol, l.firstWithLevel(written)
			if _, isClass := l.classes[id]; isClass || len(written) > 1 {
				c := l.choiceOf(&choices, p, i)
				id, prec = c.id, c.prec
			}
			rule.RHS = append(rule.RHS, id)
			if rule.Prec == model.NoSymbol {
				rule.Prec = prec
			}
		}
		l.resolveLabels(p)
		l.AddRule(rule, &p.source)
	}
	for _, c := range choices.all {
		for _, m := range c.members {
			l.AddRule(model.Rule{LHS: c.id, RHS: []model.SymbolID{m.Symbol}, Prec: model.NoSymbol},
				&model.RuleSource{Group: c.group, Span: m.Span, Extent: m.Span, RHS: []model.Element{{Span: m.Span}}, Host: c.host})
		}
	}
}

// choiceOf returns the choice at an index of a rule. As in Lemon, two are the
// same if they have the same tokens in the same order.
func (l *lowering) choiceOf(choices *tokenChoices, p *production, index int) *tokenChoice {
	written, at := p.elements[index], p.source.RHS[index].Span
	key := keyOfMembers(written)
	if c := choices.byMembers[key]; c != nil {
		return c
	}
	if choices.tokens > maxChoiceTokens {
		l.Errorf(at, model.CodeLimit, "the choices of tokens hold more than the limit of %d", maxChoiceTokens)
		return choices.all[0]
	}
	members := l.membersOf(written)
	choices.tokens += len(members)
	c := choices.byMembers[keyOfMembers(members)]
	if c == nil {
		c = &tokenChoice{l.choiceSymbol(written, at), l.firstWithLevel(members), members, p.group, l.NextRule()}
		choices.all = append(choices.all, c)
	}
	choices.byMembers[key], choices.byMembers[keyOfMembers(members)] = c, c
	return c
}

// membersOf replaces a class by its tokens.
func (l *lowering) membersOf(written []model.Mention) []model.Mention {
	if class, ok := l.classes[written[0].Symbol]; ok {
		return slices.Concat(class, written[1:])
	}
	return written
}

func keyOfMembers(members []model.Mention) string {
	var key []byte
	for _, m := range members {
		key = fmt.Append(key, m.Symbol, " ")
	}
	return string(key)
}

// choiceSymbol returns the symbol of a class, or a new one for "A|B".
func (l *lowering) choiceSymbol(written []model.Mention, at model.Span) model.SymbolID {
	if len(written) == 1 {
		l.Symbols[written[0].Symbol].Class = build.Nonterminal
		return written[0].Symbol
	}
	names := make([]string, len(written))
	for i, m := range written {
		names[i] = l.Symbols[m.Symbol].Name
	}
	return l.Helper(strings.Join(names, "|"), model.Construct, at)
}

func (l *lowering) firstWithLevel(members []model.Mention) model.SymbolID {
	for _, m := range members {
		if l.Symbols[m.Symbol].Level > 0 {
			return m.Symbol
		}
	}
	return model.NoSymbol
}
