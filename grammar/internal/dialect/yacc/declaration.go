package yacc

import (
	"strings"

	"lrls/grammar/internal/syntax"
)

// declaration reads a directive and its arguments.
func (p *parser) declaration() syntax.Kind {
	start, stop, spelling := p.Pos, p.end, p.spelling()
	keyword := LookUp(spelling)
	p.Clues |= keyword.clues()
	p.take(Directive)
	amongRules := p.State&sectionMask == inRules
	switch {
	case keyword.Name == "": // lowering knows the dialect, and so what to suggest
		p.quiet = true
	case keyword.form >= precAnnotation:
		p.expected(start, stop, spelling+" belongs inside an alternative of a rule")
	case amongRules && keyword.form < flag:
		p.expected(start, stop, spelling+" belongs before the first %%")
	default:
		if missing := p.arguments(keyword); missing != "" && p.kind != Placeholder {
			p.expected(start, stop, spelling+" needs "+missing)
		}
	}
	for !p.atNode() && p.kind != Directive && p.kind != Semicolon && p.kind != Placeholder {
		if !p.quiet && p.startsLine() {
			break
		}
		p.unexpected("it is no argument of " + spelling)
	}
	if amongRules && !p.quiet {
		p.Clues |= ClueBison
		if p.kind != Semicolon {
			p.Missing(start, stop, "among the rules, "+spelling+" must end with ';'", ";", p.takenEnd)
		}
	}
	p.accept(Semicolon)
	return p.finish(DeclarationNode)
}

// startsLine reports whether the lookahead is on a later line than the last token.
func (p *parser) startsLine() bool { return strings.ContainsAny(p.Text[p.takenEnd:p.Pos], "\r\n") }

// arguments reads those of a directive. It returns what is missing, or "".
func (p *parser) arguments(keyword Keyword) string {
	const code = "code in braces"
	switch keyword.form {
	case oneNumber:
		return unless(p.accept(Number), "a number")
	case oneString:
		p.accept(Equals)
		if value := strings.ToLower(p.spelling()); keyword.Name == "%language" && value == `"d"` ||
			keyword.Name == "%skeleton" && strings.HasSuffix(value, `.d"`) {
			p.State |= languageD
		}
		return unless(p.accept(String) || keyword.In == Byacc && p.accept(Char), "a string in double quotes")
	case optionalString:
		p.accept(String)
	case oneBlock:
		return unless(p.acceptBlock(actionCode), code)
	case blocks:
		found := false
		for p.acceptBlock(plainCode) {
			found = true
		}
		return unless(found, code)
	case namedBlock:
		p.accept(Name)
		return unless(p.acceptBlock(plainCode), code)
	case variable:
		if !p.accept(Name) && !p.accept(String) {
			return "the name of a variable"
		}
		if !p.atGroup() && !p.acceptBlock(plainCode) && !p.accept(String) {
			p.accept(Name)
		}
	case blockAndSymbols:
		if !p.acceptBlock(actionCode) {
			return code
		}
		p.symbolList()
	case symbolList:
		p.symbolList()
	case errorExample:
		for p.kind == Name || p.kind == Char || p.kind == String {
			p.take(p.kind)
		}
		return unless(p.accept(Colon) && p.accept(String), `symbols, ':' and a message in double quotes`)
	default:
	}
	return ""
}

func unless(found bool, missing string) string {
	if found {
		return ""
	}
	return missing
}

func (p *parser) acceptBlock(content content) bool {
	if p.kind != Code {
		return false
	}
	p.takeBlock(content)
	return true
}

// symbolList reads symbols with their tags, numbers and aliases.
func (p *parser) symbolList() {
	afterName := false
	for {
		switch {
		case p.kind == Directive || p.kind == Semicolon || p.atNode():
			return
		case p.kind == Tag || p.kind == Comma || p.kind == Number:
			p.take(p.kind)
		case p.takePlaceholder():
		case p.kind == Name && p.spelling() == "_" && p.has(p.end, `("`):
			p.translatedAlias()
		case p.atSymbol():
			if p.kind == String && afterName && isLongString(p.spelling()) {
				p.Clues |= ClueAlias
			}
			afterName = p.kind == Name
			p.takeSymbol()
		case p.kind == Arguments && p.at(p.skipBlanks(p.end)) == '<':
			p.Clues |= ClueByacc | ClueArguments
			p.takeBlock(plainCode)
		default:
			p.Saw(p.skipBlanks(p.end))
			p.unexpected("expected a name, a 'c' or a \"string\"")
		}
	}
}

func (p *parser) translatedAlias() {
	p.Clues |= ClueBison
	start := p.Pos
	p.end++
	p.take(Translation)
	if !p.accept(String) {
		return // the literal is unclosed, and is reported next
	}
	if p.spelling() == ")" {
		p.take(Translation)
	} else {
		p.Missing(start, start+len("_("), "this _( is never closed", ")", p.takenEnd)
	}
}
