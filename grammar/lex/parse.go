package lex

import (
	"fmt"

	"lrls/grammar"
)

// parser builds a pattern from its items:
//
//	rule:     <<EOF>> | ^? choice (/ choice | $)?
//	choice:   sequence (| sequence)*
//	sequence: (atom (* | + | ? | {n,m})*)+
//	atom:     character | string | ( choice ) | class ({-} class | {+} class)*
type parser struct {
	*scanner
	rest    []item
	last    item // the one before rest
	nesting int
}

// parse fills in the patterns of a rule, and reports whether it could.
func (s *scanner) parse(rule *Rule, whole grammar.Span) bool {
	if s.failed {
		return false
	}
	p := &parser{scanner: s, rest: s.items, last: item{span: whole}}
	if len(p.rest) == 1 && p.accept(itemEOF) {
		rule.AtEOF = true
		return true
	}
	atLineStart := p.accept('^')
	head := p.choice()
	var trail *Pattern
	if p.accept('/') {
		trail = p.choice()
	} else if p.accept('$') {
		trail = &Pattern{Set: ranges("\n\n")}
	}
	if p.next() != itemEnd {
		p.refuse()
	}
	if !s.failed {
		rule.Head, rule.Trail, rule.AtLineStart = head, trail, atLineStart
	}
	return !s.failed
}

func (p *parser) next() itemKind {
	if len(p.rest) == 0 || p.failed {
		return itemEnd
	}
	return p.rest[0].kind
}

func (p *parser) accept(kind itemKind) bool {
	if p.next() != kind {
		return false
	}
	p.last, p.rest = p.rest[0], p.rest[1:]
	return true
}

func (p *parser) choice() *Pattern {
	parts := []*Pattern{p.sequence()}
	for p.accept('|') {
		parts = append(parts, p.sequence())
	}
	return join(Choice, parts)
}

func join(kind PatternKind, parts []*Pattern) *Pattern {
	if len(parts) == 1 {
		return parts[0]
	}
	return &Pattern{Kind: kind, Parts: parts}
}

func (p *parser) sequence() *Pattern {
	var parts []*Pattern
	repeats := 0
	for {
		if atom := p.atom(); atom != nil {
			parts = append(parts, p.repeated(atom))
			continue
		}
		if len(parts) == 0 {
			p.refuse()
		}
		if !p.settings.posix || !p.accept(itemCount) {
			return join(Sequence, parts)
		}
		repeats++
		p.checkNesting(repeats)
		parts = []*Pattern{repeat(join(Sequence, parts), p.last.min, p.last.max)}
	}
}

func repeat(part *Pattern, least, most int) *Pattern {
	return &Pattern{Kind: Repeat, Parts: []*Pattern{part}, Min: least, Max: most}
}

func (p *parser) repeated(atom *Pattern) *Pattern {
	for repeats := 0; ; repeats++ {
		p.checkNesting(repeats)
		switch {
		case p.accept('*'):
			atom = repeat(atom, 0, -1)
		case p.accept('+'):
			atom = repeat(atom, 1, -1)
		case p.accept('?'):
			atom = repeat(atom, 0, 1)
		case !p.settings.posix && p.accept(itemCount):
			atom = repeat(atom, p.last.min, p.last.max)
		default:
			return atom
		}
	}
}

func (p *parser) checkNesting(more int) {
	if p.nesting+more > maxNesting {
		p.exhaust(p.last.span, fmt.Sprintf("%d nested operators", maxNesting))
		p.failed = true
	}
}

// atom returns nil if none starts here.
func (p *parser) atom() *Pattern {
	switch {
	case p.accept(itemAtom):
		return p.last.atom
	case p.accept(itemClass):
		return p.classes()
	case p.accept('('):
		open := p.last.span
		p.nesting++
		p.checkNesting(0)
		inner := p.choice()
		p.nesting--
		if p.next() == itemEnd {
			p.fail(codeSyntax, open, `this ( is never closed; a space ends a pattern, and the character is written "("`)
		} else if !p.accept(')') {
			p.refuse()
		}
		return inner
	default:
		return nil
	}
}

func (p *parser) classes() *Pattern {
	c := p.last.class
	for p.accept(itemMinus) || p.accept(itemPlus) {
		operator := p.last
		if !p.accept(itemClass) {
			p.fail(codeSyntax, operator.span, p.TextOf(operator.span)+" must stand between two classes in brackets")
			break
		}
		if operator.kind == itemMinus {
			c = class{listed: c.set().without(p.last.class.set())}
			continue
		}
		if c.negated || p.last.class.negated {
			p.warn(operator.span, "flex ignores the ^ of a class that {+} joins")
		}
		c = class{listed: c.listed.union(p.last.class.listed)}
	}
	return &Pattern{Set: c.set()}
}

// refuse explains why the next item cannot stand where it does.
func (p *parser) refuse() {
	if p.failed {
		return
	}
	it := p.last
	if len(p.rest) > 0 && (p.last.kind != '|' || p.rest[0].kind != ')') {
		it = p.rest[0]
	}
	text := p.TextOf(it.span)
	var fault string
	switch kind := it.kind; {
	case len(p.rest) == 0:
		fault = "a pattern must follow this " + text
	case kind == '|':
		fault = "this | needs a pattern on each side"
	case kind == '*' || kind == '+' || kind == '?' || kind == itemCount:
		fault = "this " + text + " has nothing to repeat"
	case kind == ')' && p.last.kind == '(':
		fault = "this ) closes an empty group"
	case kind == ')' || kind == '}':
		fault = "this " + text + " closes nothing"
	case (kind == '/' || kind == '$') && p.nesting > 0:
		fault = text + " starts trailing context, which may not stand in parentheses or a definition"
	case (kind == '/' || kind == '$') && len(p.rest) < len(p.items) && p.inTrail && p.last.kind != '|':
		fault = text + " starts trailing context, which a rule has only once"
	case kind == '/' || kind == '$':
		fault = text + " starts trailing context, and needs a pattern before it"
	case kind == itemEOF:
		fault = text + " must be the whole pattern"
	case kind == itemMinus || kind == itemPlus:
		fault = text + " must stand between two classes in brackets"
	case kind == '^':
		fault = "a definition that starts with ^ may only start a rule"
	default:
		fault = "this { starts neither a count nor the name of a definition"
	}
	if len(text) > 1 {
		p.fail(codeSyntax, it.span, fault)
		return
	}
	quoted := `"` + text + `"`
	p.fail(codeSyntax, it.span, fault+"; for the character, write "+quoted, replace("Change to "+quoted, it.span, quoted))
}
