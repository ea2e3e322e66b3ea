package grammar

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/lemon"
)

// lemonProduction is a rule as written. It is added once every declaration is
// known, since its precedence depends on them.
type lemonProduction struct {
	group    int
	source   RuleSource
	elements [][]Mention // each symbol of the right side, or the tokens of "A|B"
	prec     SymbolID
}

func (l *lemonLowering) readRule(tokens []lemonToken) {
	name := tokens[0].Span
	group := Group{LHS: l.symbol(l.textOf(name), name), Name: name, Span: name}
	if _, isClass := l.classes[group.LHS]; isClass || group.LHS == l.errorToken {
		l.errorf(name, codeTokenWithRules, "%s stands for tokens, and cannot have rules", l.textOf(name))
		delete(l.classes, group.LHS)
		if group.LHS == l.errorToken {
			return
		}
	}
	arrow := slices.IndexFunc(tokens, func(t lemonToken) bool { return t.kind == lemon.Arrow })
	group.Arrow = tokens[arrow].Span
	if i := slices.IndexFunc(tokens[:arrow], func(t lemonToken) bool { return t.kind == lemon.Label }); i >= 0 {
		group.Label = tokens[i].Span
	}
	p := &lemonProduction{group: l.openGroup(group), prec: NoSymbol}
	p.source = RuleSource{Group: p.group, Host: NoRule}
	l.written = append(l.written, p)

	body := tokens[arrow+1:]
	end := slices.IndexFunc(body, func(t lemonToken) bool {
		return t.kind == lemon.Period || t.kind == lemon.Code || l.textOf(t.Span) == "["
	})
	if end < 0 {
		end = len(body)
	}
	l.readRightSide(p, body[:end])
	p.source.Span, p.source.Extent = group.Arrow, Span{group.Arrow.End, group.Arrow.End}
	if len(body) > 0 {
		p.source.Extent = Span{body[0].Start, body[len(body)-1].End}
	}
	if end > 0 {
		p.source.Span = Span{body[0].Start, body[end-1].End}
	}
	l.file.Groups[p.group].Span.End = p.source.Extent.End
	l.readSuffixes(body[end:])
}

func (l *lemonLowering) readRightSide(p *lemonProduction, tokens []lemonToken) {
	for i, t := range tokens {
		last := len(p.elements) - 1
		switch {
		case t.kind == lemon.Label:
			p.source.RHS[last].Label = t.Span
		case t.kind != lemon.Symbol:
		case i > 0 && tokens[i-1].kind == lemon.Or:
			first := p.elements[last][0]
			if s := &l.symbols[first.Symbol]; s.class != tokenClass || first.Symbol == l.errorToken {
				l.errorf(tokens[i-1].Span, codeSyntax, "a bar only joins tokens, but %s is a nonterminal\nWrite one rule for each alternative.", s.Name)
			}
			p.elements[last] = append(p.elements[last], Mention{t.Span, l.use(t.Span, RoleRHS), RoleRHS})
			p.source.RHS[last].Span.End = t.End
		default:
			p.elements = append(p.elements, []Mention{{t.Span, l.use(t.Span, RoleRHS), RoleRHS}})
			p.source.RHS = append(p.source.RHS, Element{Span: t.Span})
		}
	}
}

// readSuffixes gives code and "[X]" to the latest rule.
func (l *lemonLowering) readSuffixes(tokens []lemonToken) {
	if len(l.written) == 0 {
		l.errorf(Span{tokens[0].Start, tokens[0].Start + 1}, codeSyntax, "code and precedence belong after a rule")
		return
	}
	p := l.written[len(l.written)-1]
	for i, t := range tokens {
		switch {
		case t.kind == lemon.Code && !p.source.Action.Empty():
			l.errorf(Span{t.Start, t.Start + 1}, codeSyntax, "a rule has one block of code, and the one before has it already")
		case t.kind == lemon.Code:
			p.source.Action = t.Span
		case t.kind != lemon.Prec:
		case p.prec != NoSymbol:
			l.errorf(t.Span, codeSyntax, "the rule already has a precedence")
		case !lemon.IsToken(l.textOf(t.Span)):
			l.errorf(t.Span, codeSyntax, "a rule takes its precedence from a token, which starts with a capital")
		default:
			p.prec, p.source.Prec = l.use(t.Span, RolePrec), Span{tokens[i-1].Start, tokens[min(i+1, len(tokens)-1)].End}
		}
	}
}

// tokenChoice is the nonterminal behind "A|B" or a %token_class. Lemon shifts
// all its tokens into one state, and so does a parser that reduces them to one
// symbol. A rule for each token would repeat the states and conflicts after it.
type tokenChoice struct {
	id      SymbolID
	prec    SymbolID // the first member with a precedence
	members []Mention
	group   int
	host    RuleID
}

// maxChoiceTokens is the most tokens in all the different choices of a file.
const maxChoiceTokens = 1 << 20

// tokenChoices are those of a file, in the order of their first use.
type tokenChoices struct {
	all       []*tokenChoice
	byMembers map[string]*tokenChoice // also by the class that stands for them
	tokens    int
}

func (l *lemonLowering) addRules() {
	choices := tokenChoices{byMembers: map[string]*tokenChoice{}}
	for _, p := range l.written {
		rule := Rule{LHS: l.file.Groups[p.group].LHS, Prec: p.prec}
		for i, written := range p.elements {
			id, prec := written[0].Symbol, l.firstWithLevel(written)
			if _, isClass := l.classes[id]; isClass || len(written) > 1 {
				c := l.choiceOf(&choices, p, i)
				id, prec = c.id, c.prec
			}
			if rule.RHS = append(rule.RHS, id); rule.Prec == NoSymbol {
				rule.Prec = prec
			}
		}
		l.resolveLabels(p)
		l.addRule(rule, &p.source)
	}
	for _, c := range choices.all {
		for _, m := range c.members {
			l.addRule(Rule{LHS: c.id, RHS: []SymbolID{m.Symbol}, Prec: NoSymbol},
				&RuleSource{Group: c.group, Span: m.Span, Extent: m.Span, RHS: []Element{{Span: m.Span}}, Host: c.host})
		}
	}
}

// choiceOf returns the choice at an index of a rule. As in Lemon, two are the
// same if they have the same tokens in the same order.
func (l *lemonLowering) choiceOf(choices *tokenChoices, p *lemonProduction, index int) *tokenChoice {
	written, at := p.elements[index], p.source.RHS[index].Span
	key := keyOfMembers(written)
	if c := choices.byMembers[key]; c != nil {
		return c
	}
	if choices.tokens > maxChoiceTokens {
		l.errorf(at, codeLimit, "the choices of tokens hold more than the limit of %d (maxChoiceTokens)", maxChoiceTokens)
		return choices.all[0]
	}
	members := l.membersOf(written)
	choices.tokens += len(members)
	c := choices.byMembers[keyOfMembers(members)]
	if c == nil {
		c = &tokenChoice{l.choiceSymbol(written, at), l.firstWithLevel(members), members, p.group, l.nextRule()}
		choices.all = append(choices.all, c)
	}
	choices.byMembers[key], choices.byMembers[keyOfMembers(members)] = c, c
	return c
}

// membersOf replaces a class by its tokens.
func (l *lemonLowering) membersOf(written []Mention) []Mention {
	if class, ok := l.classes[written[0].Symbol]; ok {
		return slices.Concat(class, written[1:])
	}
	return written
}

func keyOfMembers(members []Mention) string {
	var key []byte
	for _, m := range members {
		key = fmt.Append(key, m.Symbol, " ")
	}
	return string(key)
}

// choiceSymbol returns the symbol of a class, or a new one for "A|B".
func (l *lemonLowering) choiceSymbol(written []Mention, at Span) SymbolID {
	if len(written) == 1 {
		l.symbols[written[0].Symbol].class = nonterminalClass
		return written[0].Symbol
	}
	names := make([]string, len(written))
	for i, m := range written {
		names[i] = l.symbols[m.Symbol].Name
	}
	return l.helper(strings.Join(names, "|"), Construct, at)
}

func (l *lemonLowering) firstWithLevel(members []Mention) SymbolID {
	for _, m := range members {
		if l.symbols[m.Symbol].Level > 0 {
			return m.Symbol
		}
	}
	return NoSymbol
}

// resolveLabels finds the labels in a rule's code, and reports those that it
// lacks. Like Lemon, it also finds them in comments and strings.
func (l *lemonLowering) resolveLabels(p *lemonProduction) {
	result, rhs := l.file.Groups[p.group].Label, p.source.RHS
	indexOf, used := map[string]int{}, map[string]bool{}
	for i, e := range slices.Backward(rhs) {
		indexOf[l.textOf(e.Label)] = i + 1
	}
	if _, shared := indexOf[l.textOf(result)]; !shared {
		indexOf[l.textOf(result)] = RefResult
	}
	code := l.text[:p.source.Action.End]
	for i := p.source.Action.Start; i < len(code); i++ {
		word := Span{i, lemon.WordEnd(code, i)}
		if index, ok := indexOf[l.textOf(word)]; ok && !word.Empty() {
			used[l.textOf(word)] = true
			ref := ValueRef{Span: word, Key: word, Index: index}
			if code[i-1] == '@' {
				ref.Span.Start--
			}
			p.source.Refs = append(p.source.Refs, ref)
		}
		i = word.End
	}
	// In "a(A) ::= b(A)." the value passes through without code.
	if len(rhs) > 0 && l.textOf(rhs[0].Label) == l.textOf(result) {
		used[l.textOf(result)] = true
	}
	check := func(label Span) {
		if name := l.textOf(label); name != "" && !used[name] {
			l.errorf(label, codeDeclaration, "the label %s is not used in the rule's code, which Lemon refuses", name)
		}
	}
	check(result)
	for _, e := range rhs {
		check(e.Label)
	}
}
