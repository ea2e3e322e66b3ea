package yacc

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
)

// Parse reads one node. It is a [syntax.Parser].
func Parse(c *syntax.Cursor) syntax.Kind {
	if c.Pos == 0 && strings.HasPrefix(c.Text, "\uFEFF") {
		c.Pos = len("\uFEFF")
	}
	p := parser{Cursor: c, takenEnd: c.Pos}
	p.advance()
	section := p.State & sectionMask
	switch {
	case p.kind == end:
		return TriviaNode
	case p.kind == SectionMark:
		return p.sectionMark()
	case p.kind == Prologue:
		if section == inRules || p.Text[p.Pos] == '\\' {
			p.Clues |= ClueByacc
		}
		p.noteLanguage(p.end)
		p.takeBlock(plainCode)
		return p.finish(PrologueNode)
	case p.kind == Directive:
		return p.declaration()
	case p.kind == Semicolon || p.kind == Comma:
		p.take(p.kind)
		return p.finish(TriviaNode)
	case p.atGroup():
		if section == inDeclarations {
			p.Missing(p.Pos, p.end, "a line with %% must come between the declarations and the rules", "%%\n", p.Pos)
			p.enter(inUnmarkedRules)
		}
		return p.group()
	case p.takePlaceholder():
		return p.finish(TriviaNode)
	case p.kind == Name && section != inDeclarations:
		return p.group()
	}
	return p.stray()
}

func (p *parser) enter(section syntax.State) { p.State = p.State&^sectionMask | section }

func (p *parser) sectionMark() syntax.Kind {
	if p.Text[p.Pos] == '\\' {
		p.Clues |= ClueByacc
	}
	section := p.State & sectionMask
	if section == inDeclarations || section == inUnmarkedRules && p.ruleFollows(p.end) {
		p.enter(inRules)
		p.take(SectionMark)
		return p.finish(MarkNode)
	}
	p.Emit(SectionMark, p.Pos, p.end)
	if p.end < len(p.Text) {
		p.Emit(Epilogue, p.end, len(p.Text))
	}
	p.Pos = len(p.Text)
	return EpilogueNode
}

func (p *parser) ruleFollows(i int) bool {
	i = p.skipTrivia(i)
	p.Saw(i)
	return p.is(i, isLetter) && p.colonFollows(p.nameEnd(i))
}

// atGroup reports whether the lookahead is the left side of a group.
func (p *parser) atGroup() bool { return p.kind == Name && p.colonFollows(p.end) }

// colonFollows looks from the end of a name, past what may decorate a left
// side, for a colon.
func (p *parser) colonFollows(i int) bool {
	i = p.skipTrivia(i)
	switch p.at(i) {
	case '[':
		i = p.skipTrivia(max(i, p.labelEnd(i)))
	case '<':
		i = p.skipTrivia(max(i, p.tagEnd(i)))
	case '(':
		e := i + 1
		for p.is(e, isNamePart|isSpace) || p.at(e) == '$' || p.at(e) == ',' {
			e++
		}
		p.Saw(e)
		if p.at(e) == ')' {
			i = p.skipTrivia(e + 1)
		}
	}
	p.Saw(i)
	return p.at(i) == ':'
}

// atNode reports whether the lookahead can only start another node.
func (p *parser) atNode() bool {
	return p.kind == end || p.kind == SectionMark || p.kind == Prologue || p.atGroup()
}

// takePlaceholder takes what a preprocessor should have replaced: @NAME@, an
// #ifdef line, or the call of a macro.
func (p *parser) takePlaceholder() bool {
	if p.kind == Name && p.at(p.end) == '(' && isMacroName(p.spelling()) {
		before, limit := p.Mark(), p.searchLimit(p.end)
		e, closed := p.codeEnd(p.end+1, limit, ")", plainCode)
		p.Reset(before)
		if !closed {
			p.gaveUpAt(limit)
			return false
		}
		p.kind, p.end = Placeholder, e
	}
	if p.kind == Placeholder {
		p.Clues |= CluePlaceholder
	}
	return p.accept(Placeholder)
}

// isMacroName asks for an underscore, so that "IF(c)" with its quotes forgotten
// is not taken for a macro.
func isMacroName(name string) bool {
	return strings.HasPrefix(name, "m4_") || name == "ifdef" || name == "ifelse" ||
		strings.IndexByte(name, '_') > 0 && !strings.ContainsFunc(name, unicode.IsLower)
}

// stray skips what can start no node.
func (p *parser) stray() syntax.Kind {
	switch {
	case p.State&sectionMask != inDeclarations:
		p.unexpected("a rule starts with a name and ':'")
	case p.kind == Name:
		p.unexpected("a declaration starts with a directive such as %token, and code belongs between %{ and %}")
	default:
		p.unexpected("expected a declaration or %%")
	}
	for !p.atNode() && p.kind != Directive && p.kind != Placeholder {
		p.skipToken()
	}
	return p.finish(TriviaNode)
}

// unexpected reports the lookahead and skips it.
func (p *parser) unexpected(advice string) {
	if !p.quiet {
		p.reportUnexpected(advice)
	}
	p.quiet = true
	p.skipToken()
}

func (p *parser) reportUnexpected(advice string) {
	text := p.spelling()
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case p.kind == Invalid && (r == '"' || r == '\''):
		p.Missing(p.Pos, p.end, "this "+text[:1]+" is not closed on its line", text[:1], p.end)
	case p.kind == Invalid && r == '<':
		p.Error(p.Pos, p.end, "this < is never closed: a type is written <type>, and a character token '<'")
	case p.kind == Invalid && r == '#':
		p.Error(p.Pos, p.end, "unexpected #: a comment is written /* so */ or // so")
	case p.kind == Invalid && strings.ContainsRune("‘’“”", r):
		p.Error(p.Pos, p.end, "unexpected "+text+": use the straight quotes ' and \"")
	case r == utf8.RuneError && size == 1:
		p.Error(p.Pos, p.end, fmt.Sprintf("unexpected byte 0x%02X", text[0]))
	case !unicode.IsPrint(r):
		p.Error(p.Pos, p.end, fmt.Sprintf("unexpected invisible character %U", r))
	default:
		const longest = 40
		if n := strings.IndexAny(text, "\r\n"); n >= 0 {
			text = text[:n]
		}
		p.Error(p.Pos, p.end, fmt.Sprintf("unexpected %.*s: %s", longest, text, advice))
	}
}

// skipToken takes the lookahead as Invalid, or a block as the code that it is.
func (p *parser) skipToken() {
	if p.kind == Code || p.kind == Predicate {
		p.takeBlock(plainCode)
	} else {
		p.take(Invalid)
	}
}

// expected reports that something is missing after the token at [start, end).
func (p *parser) expected(start, end int, message string) {
	if !p.quiet {
		p.Error(start, end, message)
	}
	p.quiet = true
}

// takeSymbol takes a name or a literal.
func (p *parser) takeSymbol() {
	switch text := p.spelling(); {
	case p.kind != Name:
	case strings.IndexByte(text, '-') >= 0:
		p.Clues |= ClueBison
	case strings.IndexByte(text, '$') > 0:
		p.Clues |= ClueByacc
	}
	p.take(p.kind)
}

func (p *parser) atSymbol() bool {
	return p.kind == Char || p.kind == String || p.kind == Name && !p.atGroup()
}

// isLongString reports whether a literal is too long for a character token.
func isLongString(text string) bool {
	return len(text) > len(`"c"`) && text[1] != '\\' && utf8.RuneCountInString(text) > len(`"c"`)
}
