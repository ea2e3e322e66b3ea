package abnf

import (
	"fmt"
	"strconv"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/construct"
	"lrls/grammar/internal/model"
)

// parser reads the body of one rule.
type parser struct {
	*reader
	tokens []token
	pos    int
	depth  int
	failed bool // one error a rule is enough
}

func (p *parser) peek() token { return at(p.tokens, p.pos) }

func (p *parser) fail(span model.Span, code, message string, fixes ...model.Fix) {
	if !p.failed {
		p.Report(model.Problem{Span: span, Severity: model.Error, Code: code, Message: message, Fixes: fixes})
	}
	p.failed = true
}

// alternation reads up to a closing bracket or the end of the rule.
func (p *parser) alternation(separator token) []construct.Alternative {
	all := []construct.Alternative{p.concatenation(separator)}
	for p.atSeparator() {
		separator = p.peek()
		p.pos++
		if separator.text != "/" {
			p.lookalikes = append(p.lookalikes, separator)
		}
		all = append(all, p.concatenation(separator))
	}
	return all
}

// atSeparator also takes a "=/" that starts a line, as in RFC 2812.
func (p *parser) atSeparator() bool {
	t := p.peek()
	return isSlash(t) || t.text == "=/" && t.first
}

func (p *parser) atEnd() bool {
	t := p.peek()
	return p.pos == len(p.tokens) || p.atSeparator() || p.depth > 0 && (t.text == ")" || t.text == "]")
}

func (p *parser) concatenation(separator token) construct.Alternative {
	if p.atEnd() {
		p.fail(separator.Span, model.CodeSyntax, "expected an element after "+separator.text+"\nWrite \"\" for an empty one.")
		return construct.Alternative{Span: separator.Span, Extent: model.Span{Start: separator.End, End: separator.End}}
	}
	var a construct.Alternative
	start := p.pos
	for !p.atEnd() {
		a.Terms = append(a.Terms, p.repetition())
	}
	a.Span = spanOf(p.tokens[start:p.pos])
	a.Extent = a.Span
	return a
}

func (p *parser) repetition() construct.Term {
	start, counts := p.pos, p.peek()
	if counts.kind != repeat {
		return p.element()
	}
	p.pos++
	if p.atEnd() || p.peek().kind == repeat || !counts.spaced && p.peek().spaced && start > 0 && endsElement(p.tokens[start-1]) {
		p.fail(counts.Span, model.CodeSyntax, "expected an element after "+counts.text+
			"\nA repetition comes before what it repeats, as in *item or 1*item.")
		return p.construct(construct.Group, start, nothing)
	}
	item := p.element()
	least, most := p.bounds(counts)
	if strings.Contains(counts.text, "#") {
		return p.list(start, item, least, most)
	}
	return repeated(p.construct(construct.Times, start, nil), item, least, most)
}

func endsElement(t token) bool { return t.kind != mark || t.text == ")" || t.text == "]" }

// nothing is the inside of a construct that stands for the empty string.
var nothing = []construct.Alternative{{}}

// repeated makes t a repetition of an item.
func repeated(t, item construct.Term, least, most int) construct.Term {
	t.Kind, t.Least, t.Most, t.Alternatives = construct.Times, least, most, construct.Only(item)
	switch {
	case least == 0 && most == construct.Unbounded:
		t.Kind = construct.Star
	case least == 1 && most == construct.Unbounded:
		t.Kind = construct.Plus
	case least == 0 && most == 1:
		t.Kind = construct.Option
	}
	return t
}

// bounds reads the counts of "2*4", "2#4" or "2".
func (p *parser) bounds(t token) (least, most int) {
	from, to, ranged := strings.Cut(strings.Replace(t.text, "#", "*", 1), "*")
	if !ranged {
		to = from
	}
	least, _ = strconv.Atoi(from) // 0 if there is none, and the largest int if it is too large
	most, _ = strconv.Atoi(to)
	switch {
	case least > construct.MaxRepetition:
		p.fail(t.Span, model.CodeLimit, fmt.Sprintf("this count is over the limit of %d", construct.MaxRepetition))
		return 1, 1
	case to == "":
		return least, construct.Unbounded
	case most < least:
		p.fail(t.Span, model.CodeSyntax, fmt.Sprintf("%s asks for at least %d and at most %d", t.text, least, most))
		return 1, 1
	case most > construct.MaxRepetition:
		p.Report(model.Problem{
			Span: t.Span, Severity: model.Hint, Code: model.CodeLimit,
			Message: fmt.Sprintf("this bound is over the limit of %d, and is read as none", construct.MaxRepetition),
		})
		return least, construct.Unbounded
	}
	return least, most
}

// list reads HTTP's "1#item" as item *( OWS "," OWS item ).
func (p *parser) list(start int, item construct.Term, least, most int) construct.Term {
	whole, sign := p.construct(construct.Group, start, nothing), p.tokens[start].Span
	if most == 0 {
		return whole
	}
	// The item is expanded twice, so lists in lists would take exponential time.
	if holdsList(p.tokens[start+1 : p.pos]) {
		p.fail(sign, model.CodeLimit, "a list with # holds another\nGive the inner one a rule of its own.")
		return item
	}
	terms := []construct.Term{p.literal(token{Span: sign, kind: quoted, text: `","`})}
	if space, defined := p.spellings["ows"]; defined {
		ows := construct.Term{Kind: construct.Name, Span: sign, Text: space}
		terms = []construct.Term{ows, terms[0], ows}
	}
	next := construct.Term{Kind: construct.Group, Span: whole.Span, Text: `("," ` + item.Text + ")"}
	next.Alternatives = []construct.Alternative{{Terms: append(terms, item)}}
	if most != construct.Unbounded {
		most--
	}
	rest := repeated(construct.Term{Span: whole.Span, Text: "*" + next.Text}, next, max(least-1, 0), most)
	whole.Alternatives = []construct.Alternative{{Terms: []construct.Term{item, rest}}}
	if least == 0 {
		whole.Kind = construct.Option
	}
	return whole
}

func holdsList(tokens []token) bool {
	for _, t := range tokens {
		if t.kind == repeat && strings.Contains(t.text, "#") {
			return true
		}
	}
	return false
}

func (p *parser) element() construct.Term {
	t, start := p.peek(), p.pos
	p.pos++
	switch {
	case t.kind == word:
		return construct.Term{Kind: construct.Name, Span: t.Span, Text: t.text}
	case t.kind == prose:
		return p.prose(t)
	case t.kind != mark:
		return p.literal(t)
	case t.text == "(":
		return p.construct(construct.Group, start, p.bracketed(t, ")"))
	case t.text == "[":
		return p.construct(construct.Option, start, p.bracketed(t, "]"))
	}
	p.fail(t.Span, model.CodeSyntax, strayMessage(t))
	return p.construct(construct.Group, start, nothing)
}

func strayMessage(t token) string {
	switch {
	case t.text == ")" || t.text == "]":
		return "this " + t.text + " closes nothing"
	case isArrow(t):
		return "this " + t.text + " is inside a rule\nA rule starts on a line of its own, with one name before its =."
	}
	advice, known := map[string]string{
		"?": "Write [item] for an option.", "+": "Write 1*item for one or more.", "{": "Write *item for a repetition.",
		",": "Only spaces part the elements.",
	}[t.text]
	if !known {
		advice = "A terminal goes in double quotes, and a comment starts with ;."
	}
	return fmt.Sprintf("ABNF has no %q\n%s", t.text, advice)
}

func (p *parser) bracketed(opener token, closer string) []construct.Alternative {
	if p.depth == construct.MaxNesting {
		p.fail(opener.Span, model.CodeLimit, fmt.Sprintf("constructs nest deeper than the limit of %d", construct.MaxNesting))
		return nothing
	}
	p.depth++
	inside := p.alternation(opener)
	p.depth--
	if p.peek().text == closer {
		p.pos++
	} else {
		p.fail(opener.Span, model.CodeSyntax, "this "+opener.text+" is not closed by "+closer)
	}
	return inside
}

// prose reads <text>, which names a rule if there is one of that name.
func (p *parser) prose(t token) construct.Term {
	if !strings.HasSuffix(t.text, ">") {
		p.fail(t.Span, model.CodeSyntax, "this < is not closed by > on its line")
	} else if name := nameOf(t); p.isDefined(name.Text) {
		return name
	}
	return construct.Term{Kind: construct.AngleName, Span: t.Span, Text: strings.Join(strings.Fields(t.text), " ")}
}

// nameOf returns the name in "name" or "<name>".
func nameOf(t token) construct.Term {
	text := strings.TrimPrefix(t.text, "<")
	start := t.End - len(text)
	text = strings.TrimSuffix(text, ">")
	return construct.Term{Kind: construct.Name, Span: model.Span{Start: start, End: start + len(text)}, Text: text}
}

func (p *parser) literal(t token) construct.Term {
	if _, known := p.values[t.text]; !known {
		v, err := valueOf(t.text)
		if err != nil {
			message := err.Error()
			if strings.Contains(message, "\n") {
				message += "." // advice is a sentence
			}
			p.fail(t.Span, model.CodeSyntax, message, rangeFixes(t)...)
			return construct.Term{Kind: construct.Group, Span: t.Span, Text: t.text, Alternatives: nothing}
		}
		p.values[t.text] = v
	}
	return construct.Term{Kind: construct.Literal, Span: t.Span, Text: t.text}
}

// rangeFixes mends "%x30-x39".
func rangeFixes(t token) []model.Fix {
	mended := strings.Replace(t.text, "-x", "-", 1)
	if _, err := valueOf(mended); err != nil {
		return nil
	}
	return []model.Fix{build.Replacement("Change to "+mended, t.Span, mended)}
}

// construct returns the term that the tokens from start on make.
func (p *parser) construct(kind construct.Kind, start int, inside []construct.Alternative) construct.Term {
	var text strings.Builder
	for i, t := range p.tokens[start:p.pos] {
		if i > 0 && t.spaced {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return construct.Term{Kind: kind, Span: spanOf(p.tokens[start:p.pos]), Text: text.String(), Alternatives: inside}
}
