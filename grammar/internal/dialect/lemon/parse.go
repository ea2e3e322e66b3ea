// Package lemon parses the grammars of Lemon, SQLite's parser generator.
//
// A node of the tree is one rule or one declaration with the comments before
// it, and the kind of each token says what part it plays there.
package lemon

import (
	"fmt"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
)

// The kinds of node.
const (
	Junk        syntax.Kind = iota // what could not be read, or only comments
	Rule                           // lhs(A) ::= x(B) Y|Z. [PREC] { code }
	Declaration                    // %left A B.
	Suffix                         // a rule's code or precedence, parted from it by a declaration
)

// The kinds of token.
const (
	Other       syntax.Kind = iota // brackets, values, and what could not be read
	Comment                        // of C or C++
	Conditional                    // the whole line of an %ifdef or its kin
	Excluded                       // any other token that a conditional leaves out
	LHS                            // the name before ::=
	Arrow                          // ::=
	Symbol                         // on a right side, or in a declaration
	Or                             // the | between tokens
	Label                          // the A of expr(A)
	Period                         // ends a rule or a list
	Prec                           // the X of [X]
	Code                           // with its braces
	Directive                      // with its %
)

// form is the shape of a declaration's arguments.
type form uint8

const (
	takesValue form = iota + 1
	takesSymbol
	takesSymbolAndValue
	takesList
)

var forms = map[string]form{
	"code": takesValue, "default_destructor": takesValue, "default_type": takesValue, "extra_argument": takesValue,
	"extra_context": takesValue, "free": takesValue, "include": takesValue, "name": takesValue,
	"parse_accept": takesValue, "parse_failure": takesValue, "realloc": takesValue, "stack_overflow": takesValue,
	"stack_size": takesValue, "stack_size_limit": takesValue, "syntax_error": takesValue,
	"token_destructor": takesValue, "token_prefix": takesValue, "token_type": takesValue,
	"start_symbol": takesSymbol,
	"destructor":   takesSymbolAndValue, "type": takesSymbolAndValue,
	"fallback": takesList, "left": takesList, "nonassoc": takesList, "right": takesList,
	"token": takesList, "token_class": takesList, "wildcard": takesList,
}

type parser struct {
	*syntax.Cursor
	last   lexeme // the latest token taken
	failed bool   // one error a node is enough
}

// Parse is the [syntax.Parser] of Lemon.
func Parse(c *syntax.Cursor) syntax.Kind {
	p := parser{Cursor: c}
	switch x := p.peek(); {
	case x.text == "":
		return Junk
	case x.text == "%":
		return p.declaration()
	case x.isCode() || x.text == "[":
		p.suffixes()
		return Suffix
	case x.isName():
		return p.rule()
	default:
		p.fail(x, "expected a rule or a declaration")
		p.take(Other)
		p.recover()
		return Junk
	}
}

func (p *parser) peek() lexeme {
	skipTrivia(p.Cursor)
	return lexemeAt(p.Cursor, p.Text, p.Pos)
}

func (p *parser) take(kind syntax.Kind) lexeme {
	x := p.peek()
	if x.unclosed {
		p.fail(lexeme{start: x.start, end: x.start + 1}, "this "+x.text[:1]+" is never closed")
	}
	if x.isCode() {
		kind = Code
	}
	p.Emit(kind, x.start, x.end)
	p.Pos, p.last = x.end, x
	return x
}

func (p *parser) accept(text string, kind syntax.Kind) bool {
	found := p.peek().text == text
	if found {
		p.take(kind)
	}
	return found
}

func (p *parser) fail(at lexeme, message string) {
	if !p.failed {
		p.Error(at.start, at.end, message)
	}
	p.failed = true
}

// missing reports that a mark should follow the latest token.
func (p *parser) missing(mark, where string) {
	if !p.failed {
		p.Missing(p.last.start, p.last.end, fmt.Sprintf("expected %q %s", mark, where), mark, p.last.end)
	}
	p.failed = true
}

// atStatement reports whether a rule, a declaration or the end comes next.
func (p *parser) atStatement() bool {
	x := p.peek()
	if !x.isName() {
		return x.text == "" || x.text == "%"
	}
	mark, saved := p.Mark(), *p
	p.take(Other)
	p.label()
	found := p.peek().text == "::="
	p.Reset(mark)
	*p = saved
	return found
}

func (p *parser) recover() {
	for !p.atStatement() {
		p.take(Other)
	}
}

func (p *parser) rule() syntax.Kind {
	name := p.take(LHS)
	p.label()
	if !p.accept("::=", Arrow) {
		p.fail(name, "expected ::= after "+name.text)
		p.recover()
		return Junk
	}
	if isToken(name.text) {
		p.fail(name, name.text+" is a token and cannot have rules\nIn Lemon a nonterminal starts with a small letter.")
	}
	for !p.accept(".", Period) {
		switch x := p.peek(); {
		case p.atStatement() || x.isCode() || x.text == "[":
			p.missing(".", "at the end of the rule")
			p.suffixes()
			return Rule
		case x.isName():
			p.element()
		case x.text == "|":
			p.fail(x, "Lemon has no alternatives: write one rule for each\nA bar only joins tokens, as in PLUS|MINUS.")
			p.take(Other)
		default:
			p.fail(x, "expected a symbol or the period that ends the rule")
			p.take(Other)
		}
	}
	p.suffixes()
	return Rule
}

// atOr reports whether "|TOKEN" comes next, which Lemon takes for one word.
func (p *parser) atOr() bool {
	x := p.peek()
	return (x.text == "|" || x.text == "/") && x.end < len(p.Text) && isUpper(p.Text[x.end])
}

func (p *parser) element() {
	p.take(Symbol)
	for p.label(); p.atOr(); p.label() {
		p.take(Or)
		p.take(Symbol)
	}
}

func (p *parser) label() { p.bracketed("(", Label, ")") }

// bracketed reads "(A)" or "[X]" if it comes next.
func (p *parser) bracketed(opener string, kind syntax.Kind, closer string) bool {
	if !p.accept(opener, Other) {
		return false
	}
	if p.peek().isName() {
		p.take(kind)
	} else {
		p.fail(p.last, "expected a name after "+opener)
	}
	if !p.accept(closer, Other) {
		p.missing(closer, "after the name")
	}
	return true
}

func (p *parser) suffixes() {
	for {
		mark := p.Mark()
		if p.peek().isCode() {
			p.take(Code)
		} else if !p.bracketed("[", Prec, "]") {
			p.Reset(mark)
			return
		}
	}
}

func (p *parser) declaration() syntax.Kind {
	// Lemon allows space after the percent sign.
	start := p.Pos
	nameStart := len(p.Text) - len(strings.TrimLeft(p.Text[start+1:], " \t"))
	p.Pos = codescan.WordEnd(p.Text, nameStart)
	name := p.Text[nameStart:p.Pos]
	p.last = lexeme{text: "%" + name, start: start, end: p.Pos}
	p.Emit(Directive, start, p.Pos)

	switch form := forms[name]; form {
	case takesValue:
		p.value(name)
	case takesSymbol, takesSymbolAndValue:
		if p.atStatement() || !p.peek().isName() {
			p.fail(p.last, "expected a symbol after %"+name)
		} else {
			p.take(Symbol)
			if form == takesSymbolAndValue {
				p.value(name)
			}
		}
	case takesList:
		p.list(name)
	default:
		if isConditional("%" + name) {
			p.fail(p.last, "%"+name+" must start at the left margin")
		}
		p.fail(p.last, "Lemon has no directive %"+name)
	}
	if p.failed {
		p.recover()
	}
	return Declaration
}

func (p *parser) value(directive string) {
	switch x := p.peek(); {
	case x.text == "<" && directive == "include":
		const longestPath = 500
		end := syntax.LineEnd(p.Text[:min(x.start+longestPath, len(p.Text))], x.start)
		p.Saw(end)
		if n := strings.IndexByte(p.Text[x.start:end], '>'); n >= 0 {
			p.Pos = x.start + n + 1
			p.Emit(Other, x.start, p.Pos)
		} else {
			p.fail(x, "this < is never closed")
		}
	case !p.atStatement() && (x.isCode() || x.text[0] == '"' || isAlnum(x.text[0])):
		p.take(Other)
	default:
		p.fail(p.last, "expected a word, a string or code in braces after %"+directive)
	}
}

func (p *parser) list(directive string) {
	if directive == "token_class" {
		if p.atStatement() || !p.peek().isName() || isToken(p.peek().text) {
			p.fail(p.last, "expected the name of the class, starting with a small letter")
			return
		}
		p.take(LHS)
	}
	for !p.accept(".", Period) {
		switch x := p.peek(); {
		case p.atStatement():
			p.missing(".", "at the end of %"+directive)
			return
		case x.isName() && isToken(x.text):
			p.take(Symbol)
		case directive == "token_class" && p.atOr():
			p.take(Or)
		default:
			p.fail(x, "expected a token, which starts with a capital, or the period that ends %"+directive)
			p.take(Other)
		}
	}
}
