package yacc

import (
	"strings"

	"lrls/grammar/internal/syntax"
)

// group reads a left side and its alternatives.
func (p *parser) group() syntax.Kind {
	atMargin := syntax.IsLineBreak(p.at(p.Pos - 1))
	p.leftSide()
	for !p.atNode() {
		switch p.kind {
		case Semicolon:
			for p.accept(Semicolon) {
			}
			// Every yacc lets '|' go on after ';'. After an error, the ';' may be
			// one in code that lost its braces.
			if p.kind != Bar && !p.quiet && !p.goesOn(atMargin) {
				return p.finish(GroupNode)
			}
		case Bar:
			p.quiet = false
			p.take(Bar)
		case Directive:
			if !p.annotation() {
				return p.finish(GroupNode)
			}
		default:
			p.element()
		}
	}
	return p.finish(GroupNode)
}

// goesOn reports whether what follows a ';' is more of the alternative, as byacc
// reads it, and not a rule that lacks its colon. atMargin is about the left side.
func (p *parser) goesOn(atMargin bool) bool {
	switch p.kind {
	case Name:
		next := p.skipBlanks(p.end)
		p.Saw(next)
		return atMargin && !syntax.IsLineBreak(p.at(p.Pos-1)) && !p.has(next, "->") && !p.has(next, "→")
	case Directive:
		return LookUp(p.spelling()).form == precAnnotation
	default:
		return p.kind == Char || p.kind == String || p.kind == Code
	}
}

func (p *parser) leftSide() {
	start, stop := p.Pos, p.end
	if strings.IndexByte(p.spelling(), '-') >= 0 {
		p.Clues |= ClueBison
	}
	p.take(LHS)
	switch p.kind {
	case Label:
		p.Clues |= ClueBison
		p.take(Label)
	case Arguments:
		p.Saw(p.skipBlanks(p.end))
		if p.at(p.skipBlanks(p.end)) == '$' {
			p.Clues |= ClueByacc | ClueArguments
		}
		p.takeBlock(plainCode)
	case Tag:
		p.unexpected("give a nonterminal its type with %type")
	}
	switch arrow := p.spelling(); {
	case p.has(p.Pos, "::="), p.has(p.Pos, ":=") && !strings.HasPrefix(strings.TrimSpace(p.restOfLine(p.Pos+len(":="))), "{"):
		p.end = p.Pos + strings.IndexByte(p.Text[p.Pos:], '=') + 1
		fallthrough
	case arrow == "->" || arrow == "→" || arrow == "=":
		p.noteTypedRule()
		p.Error(p.Pos, p.end, "a yacc rule has ':' after its name, not "+p.spelling())
		p.take(Colon)
	case !p.accept(Colon):
		p.Missing(start, stop, "expected ':' after "+p.Text[start:stop]+", which starts a rule", ":", p.takenEnd)
		p.quiet = true
	}
}

// noteTypedRule looks at the line after an arrow for grmtools' "-> Type:".
func (p *parser) noteTypedRule() {
	line := p.restOfLine(p.end)
	if n := strings.IndexAny(line, `{|"`); n >= 0 {
		line = line[:n]
	}
	line = strings.ReplaceAll(strings.ReplaceAll(line, "::", ""), "':'", "")
	if p.spelling() == "->" && strings.Contains(line, ":") {
		p.Clues |= ClueTypedRule
	}
}

// element reads one part of an alternative.
func (p *parser) element() {
	switch p.kind {
	case Name, Placeholder:
		if !p.takePlaceholder() {
			p.takeSymbol()
			p.afterSymbol()
		}
	case Char, String:
		p.takeSymbol()
		p.afterSymbol()
	case Code, Predicate:
		p.takeBlock(actionCode)
		p.acceptLabel()
	case Tag:
		start, stop := p.Pos, p.end
		p.take(Tag)
		if p.kind != Code {
			p.expected(start, stop, "a type inside a rule must be followed by an action; write a symbol without < >")
		}
		p.Clues |= ClueBison
	case Trial:
		p.trial()
	case Equals:
		p.oldAction()
	case Comma:
		p.take(Comma)
	default:
		p.unexpected(adviceInRule(p.spelling()))
	}
}

func adviceInRule(text string) string {
	switch {
	case text == "*" || text == "+" || text == "?":
		return "write '" + text + "' for the token; for repetition or an option, yacc needs a rule"
	case text == "}":
		return "no { is open"
	case len(text) == 1 && classOf[text[0]]&isDigit == 0:
		return "write '" + text + "' for the token"
	}
	return "expected a symbol, an action, '|' or ';'"
}

func (p *parser) afterSymbol() {
	if p.kind == Arguments && p.Pos == p.takenEnd {
		p.takeBlock(plainCode)
	}
	p.acceptLabel()
}

func (p *parser) acceptLabel() {
	if p.accept(Label) {
		p.Clues |= ClueBison
	}
}

// trial reads btyacc's "[ code ]". Brackets without a statement inside are more
// likely a label gone wrong, or EBNF.
func (p *parser) trial() {
	before, limit := p.Mark(), p.searchLimit(p.end)
	e, closed := p.codeEnd(p.end, limit, "]", plainCode)
	p.Reset(before)
	p.Saw(e)
	if closed && strings.ContainsAny(p.Text[p.end:e], ";}") {
		p.Clues |= ClueByacc
		p.takeBlock(actionCode)
		return
	}
	if closed {
		p.end = e
	} else {
		p.gaveUpAt(limit)
	}
	p.unexpected("brackets hold one name, as in expr[left]; write '[' for the token")
}

// oldAction reads "= { code }" or "= statement;".
func (p *parser) oldAction() {
	next := p.skipTrivia(p.end)
	p.Saw(next)
	statementEnd := p.statementEnd(next)
	if p.at(next) != '{' && statementEnd == 0 {
		p.unexpected(adviceInRule("="))
		return
	}
	p.Clues |= ClueByacc
	p.take(Equals)
	if p.kind != Code {
		p.takeStatement(statementEnd)
	}
}

// annotation reads a directive inside a rule. It reports false for one that
// starts a declaration.
func (p *parser) annotation() bool {
	start, stop, spelling := p.Pos, p.end, p.spelling()
	keyword := LookUp(spelling)
	if keyword.Name != "" && keyword.form < precAnnotation && keyword.form != oneNumber {
		return false
	}
	p.Clues |= keyword.clues()
	p.take(Annotation)
	missing := ""
	switch keyword.form {
	case precAnnotation:
		if p.atSymbol() {
			p.takeSymbol()
		} else {
			missing = "a token"
		}
	case oneNumber, dprecAnnotation:
		p.Clues |= ClueBison
		missing = unless(p.accept(Number), "a number")
	case mergeAnnotation:
		missing = unless(p.accept(Tag), "a function, as in <merge>")
	default:
	}
	if missing != "" {
		p.expected(start, stop, spelling+" needs "+missing)
	}
	return true
}
