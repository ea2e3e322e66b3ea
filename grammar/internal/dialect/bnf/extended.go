package bnf

import (
	"fmt"
	"strconv"
	"strings"

	"lrls/grammar/internal/construct"
)

// readExtended reads every rule as an EBNF expression.
func (r *reader) readExtended() {
	var notes []Span
	for i := range r.Rules {
		rule := &r.Rules[i]
		if note, found := r.cutNote(rule); found {
			notes = append(notes, note)
		}
		if r.terminator != "" && rule.Terminator == (Span{}) {
			r.fault(SyntaxDoubt, rule.Name.Span, fmt.Sprintf("the rule for %s lacks the %s that ends the others", rule.Name.Text, r.terminator))
		}
		rule.Body = r.joinTerms(rule.Body)
		r.guessDescribed(rule)
		if r.suffixed {
			markPlainBrackets(rule.Body)
		}
		if rule.Lexical {
			continue
		}
		r.markSeparators(rule.Body)
		p := parser{reader: r, tokens: rule.Body, pos: r.skipLeadingBar(rule)}
		if len(rule.Body) == 1 {
			// Even an operator is a terminal in "<left paren> ::= (".
			if t := &rule.Body[0]; t.Kind == mark && !r.quotes {
				t.Kind = opaque
			}
		}
		rule.Alternatives = p.alternatives(rule.Arrow, "")
	}
	r.addComments(notes)
	r.doubtBareMarks()
}

// cutNote removes the SQL standard's "!! see the syntax rules" from the end of
// a rule. A rule that has nothing else describes a token.
func (r *reader) cutNote(rule *Rule) (Span, bool) {
	for i, t := range rule.Body {
		if t.Text == "!" && strings.HasPrefix(r.text[t.Start:], "!! ") && !r.quotes {
			note := spanOf(rule.Body[i:])
			rule.Body, rule.Lexical = rule.Body[:i], rule.Lexical || i == 0
			return note, true
		}
	}
	return Span{}, false
}

// parser reads the body of one rule.
type parser struct {
	*reader
	tokens []Token
	pos    int
	depth  int
	failed bool // one error a rule is enough
}

func (p *parser) peek() Token { return at(p.tokens, p.pos) }

func (p *parser) fail(kind FaultKind, span Span, message string) {
	if !p.failed {
		p.fault(kind, span, message)
	}
	p.failed = true
}

// alternatives reads up to a closing bracket, or to the end if closer is "".
func (p *parser) alternatives(separator Span, closer string) []Alternative {
	var all []Alternative
	for {
		all = append(all, p.sequence(separator, closer))
		if !p.atSeparator() {
			return all
		}
		p.tokens[p.pos].Separator = closer == ""
		separator = p.peek().Span
		p.pos++
	}
}

func (p *parser) atSeparator() bool {
	t := p.peek()
	return t.Separator || p.commas && (t.Text == "/" || t.Text == "!")
}

func (p *parser) sequence(separator Span, closer string) Alternative {
	var a Alternative
	start, end := p.pos, p.pos
	for p.pos < len(p.tokens) && !p.atSeparator() && (closer == "" || !isCloser(p.peek().Text)) {
		switch t := p.peek(); {
		case t.Kind == numbering:
			p.pos++
		case t.Text == "%prec" && closer == "":
			p.readPrec(&a, p.tokens[p.pos:])
			p.pos++
			if a.Prec != (Span{}) {
				p.pos++
			}
		case t.Text == "," && p.commas:
			p.pos++
			if p.pos == len(p.tokens) || p.atSeparator() || isCloser(p.peek().Text) {
				p.fail(SyntaxError, t.Span, "expected a symbol after the comma")
			}
		case p.meansEmpty(t, p.pos == start && !startsOperand(at(p.tokens, p.pos+1))):
			p.pos++
			end = p.pos
		default:
			a.Terms = p.appendTerm(a.Terms)
			end = p.pos
		}
	}
	place(&a, p.tokens[start:end], p.tokens[start:p.pos], separator)
	return a
}

// appendTerm reads a factor with its exceptions.
func (p *parser) appendTerm(terms []Term) []Term {
	start := p.pos
	term := p.factor()
	for p.peek().Text == "-" && (p.quotes || p.commas) && startsOperand(at(p.tokens, p.pos+1)) {
		minus := p.peek().Start
		p.pos++
		except := p.factor()
		term.Except = append(term.Except, except)
		p.fault(Skipped, Span{Start: minus, End: except.Span.End}, "this exception is left out of the analysis\n"+
			"A context-free rule cannot exclude, so a conflict may be reported that the exception prevents.")
	}
	// Without quotes, brackets that would change nothing are terminals: ( expr ).
	if open := p.tokens[start]; term.Kind == construct.Group && open.Text == "(" && len(term.Alternatives) == 1 && !p.quotes && !p.commas && !p.failed {
		terms = append(append(terms, open.term()), term.Alternatives[0].Terms...)
		return append(terms, p.tokens[p.pos-1].term())
	}
	return append(terms, term)
}

// factor reads a primary with its repetition count and its postfix operators.
func (p *parser) factor() Term {
	start, count := p.pos, -1
	if t := p.peek(); p.arrow == "=" && isNumber(t.Text) && at(p.tokens, p.pos+1).Text == "*" && startsOperand(at(p.tokens, p.pos+2)) {
		p.pos += 2
		count = p.count(t)
	}
	first := p.pos
	term := p.primary()
	for wraps := 0; ; wraps++ {
		kind, n := p.postfix(term)
		if n == 0 {
			break
		}
		p.pos += n
		switch {
		case p.depth+wraps >= construct.MaxNesting:
			p.failNesting()
		case kind == construct.Times:
			term = p.construct(kind, first, construct.Only(term))
			term.Least, term.Most = p.bounds(p.tokens[p.pos-n+1 : p.pos-1])
		case p.tokens[p.pos-1].Text == "-", term.Kind == construct.Group:
			term = p.construct(kind, first, term.Alternatives)
		default:
			term = p.construct(kind, first, construct.Only(term))
		}
	}
	if count >= 0 {
		term = p.construct(construct.Times, start, construct.Only(term))
		term.Least, term.Most = count, count
	}
	return term
}

func (p *parser) count(t Token) int {
	count, err := strconv.Atoi(t.Text)
	if err != nil || count > construct.MaxRepetition {
		p.fail(PastLimit, t.Span, fmt.Sprintf("this count is over the limit of %d", construct.MaxRepetition))
		return 1
	}
	return count
}

// bounds reads what is inside {2}, {2,} or {2,4}.
func (p *parser) bounds(inside []Token) (least, most int) {
	least = p.count(inside[0])
	last := inside[len(inside)-1]
	if last.Text == "," {
		return least, construct.Unbounded
	}
	most = p.count(last)
	if most < least {
		p.fail(SyntaxError, spanOf(inside), "the lower count comes first")
	}
	return least, max(least, most)
}

func (p *parser) failNesting() {
	p.fail(PastLimit, p.tokens[p.pos-1].Span, fmt.Sprintf("constructs nest deeper than the limit of %d", construct.MaxNesting))
}

// postfix returns the construct that the next tokens make of a term, and how
// many they are.
func (p *parser) postfix(term Term) (construct.Kind, int) {
	if n := countsLen(p.tokens, p.pos); n > 0 {
		return construct.Times, n
	}
	t, before := p.peek(), p.tokens[p.pos-1]
	beforeOperand := startsOperand(at(p.tokens, p.pos+1))
	switch {
	case t.Kind != mark || !endsOperand(before) && !isPostfix(before.Text) || term.Kind == construct.Literal && before.Kind == mark:
		return 0, 0
	case isEllipsis(t.Text) && p.ellipses, t.Text == "-" && term.Kind == construct.Star && before.Text == "}" && !beforeOperand:
		return construct.Plus, 1
	case !isPostfix(t.Text), p.quotes && t.Spaced && beforeOperand && before.isName(), !p.quotes && (t.Spaced || isInfix(p.tokens, p.pos)):
		return 0, 0
	}
	return map[string]construct.Kind{"?": construct.Option, "*": construct.Star, "+": construct.Plus}[t.Text], 1
}

func (p *parser) primary() Term {
	t, start := p.peek(), p.pos
	p.pos++
	if t.Kind != mark || !isOpener(t.Text) {
		switch {
		case t.Kind == mark && isCloser(t.Text):
			p.fail(SyntaxError, t.Span, "this "+t.Text+" closes nothing\nIf it is a terminal, put it in quotes.")
		case t.Kind == mark && p.quotes && isPostfix(t.Text) && !endsOperand(at(p.tokens, start-1)):
			p.fail(SyntaxError, t.Span, "this "+t.Text+" follows no symbol\nIf it is a terminal, put it in quotes.")
		default:
			p.checkTerminal(p.tokens, start)
		}
		return t.term()
	}
	if p.depth == construct.MaxNesting {
		p.failNesting()
		return t.term()
	}
	p.depth++
	closer := closerOf(t.Text)
	if bar := p.peek(); isBar(bar.Text) && bar.First && strings.TrimFunc(p.text[t.End:bar.Start], isSpace) == "" {
		p.skippedBars = append(p.skippedBars, bar.Span)
		p.tokens[p.pos].Separator = false
		p.pos++
	}
	inside := p.alternatives(t.Span, closer)
	p.depth--
	if p.peek().Text == closer {
		p.pos++
	} else {
		p.fail(SyntaxError, t.Span, "this "+t.Text+" is not closed by "+closer+"\nIf it is a terminal, put it in quotes.")
	}
	switch {
	case t.Text == "[":
		return p.construct(construct.Option, start, inside)
	case t.Text == "{" && !p.ellipses && !p.suffixed:
		return p.construct(construct.Star, start, inside)
	}
	return p.construct(construct.Group, start, inside)
}

// construct returns the term that the tokens from start on make.
func (p *parser) construct(kind construct.Kind, start int, inside []Alternative) Term {
	var text strings.Builder
	for i, t := range p.tokens[start:p.pos] {
		if i > 0 && t.Spaced {
			text.WriteByte(' ')
		}
		text.WriteString(t.Text)
	}
	return Term{Kind: kind, Span: spanOf(p.tokens[start:p.pos]), Text: text.String(), Alternatives: inside}
}
