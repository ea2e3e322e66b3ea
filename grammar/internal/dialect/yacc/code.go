package yacc

import (
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// Finding that a block or comment is never closed costs a search to the end of
// the text. After maxUnclosed of them, searches go shortSearch bytes only,
// which keeps parsing linear.
const (
	maxUnclosed = 16
	shortSearch = 256
)

func (p *parser) searchLimit(i int) int {
	if p.State/oneUnclosed >= maxUnclosed {
		return min(i+shortSearch, len(p.Text))
	}
	return len(p.Text)
}

func (p *parser) gaveUpAt(limit int) {
	p.Saw(limit)
	if p.State/oneUnclosed < maxUnclosed {
		p.State += oneUnclosed
	}
}

// content is what a block holds.
type content uint8

const (
	plainCode  content = iota
	actionCode         // whose value references become inner tokens
)

// takeBlock takes the code that the lookahead opens.
func (p *parser) takeBlock(content content) {
	kind, open, body := p.kind, p.Pos, p.end
	closer := "}"
	switch kind {
	case Prologue:
		closer = p.Text[open:open+1] + "}"
	case Trial:
		closer = "]"
	case Arguments:
		closer = ")"
	}
	before, limit := p.Mark(), p.searchLimit(body)
	e, closed := p.codeEnd(body, limit, closer, content)
	if !closed {
		p.Reset(before)
		p.gaveUpAt(limit)
		e = p.likelyEnd(body, kind)
		if content == actionCode {
			p.codeEnd(body, e, closer, actionCode) // for completion and hover while it is typed
			p.DropErrors(before)
		}
		p.Missing(open, body, "this "+p.Text[open:body]+" is never closed", " "+closer, e)
	}
	p.end = e
	p.take(kind)
}

func (p *parser) scanner(start, limit int) codescan.Scanner {
	return codescan.Scanner{Text: p.Text[:limit], Start: start, Language: codescan.Language(p.State & languageMask >> languageShift)}
}

// codeEnd returns the offset after the closer that ends the code from i on.
func (p *parser) codeEnd(i, limit int, closer string, content content) (int, bool) {
	code := p.scanner(i, limit)
	defer func() { p.Saw(code.Seen) }()
	text, depth := code.Text, 0
	opener := byte(0)
	if n := strings.Index("}])", closer); n >= 0 {
		opener = "{[("[n]
	}
	for i < len(text) {
		c := text[i]
		if classOf[c]&isCodeMark == 0 {
			i++
			continue
		}
		switch {
		case c == closer[0] && strings.HasPrefix(text[i:], closer):
			if depth == 0 {
				return i + len(closer), true
			}
			depth--
		case c == opener:
			depth++
		case c == '$' || c == '@':
			if content == actionCode {
				i = p.takeRef(i, limit) - 1
			}
		case c == '"' || c == '\'' || c == '`' || c == '/':
			kind, end := code.Skip(i)
			if kind == codescan.StrayQuote {
				p.Error(i, end, "this "+string(c)+" is not closed on its line")
			}
			i = end - 1
		case c == '\\':
			if p.at(i+1) == '"' || p.at(i+1) == '\'' {
				i++
			}
		case opener == '{' && (c == '<' || c == '%'):
			// The digraphs <% and %> are braces; "<<%" holds none.
			switch {
			case p.has(i, "<<"):
				i++
			case p.has(i, "<%"):
				depth++
			case p.has(i, "%>") && depth > 0:
				depth--
			}
		}
		i++
	}
	return limit, false
}

// takeRef notes the value reference at i, if it is one, and returns its end.
func (p *parser) takeRef(i, limit int) int {
	key := i + 1
	if p.Text[i] == '@' {
		if e := p.placeholderEnd(i); e > 0 && e <= limit {
			p.Clues |= CluePlaceholder
			p.EmitInner(Placeholder, i, e)
			return e
		}
	} else if p.at(key) == '<' {
		key = max(key, p.tagEnd(key))
		p.Saw(key)
	}
	e := key
	switch c := p.at(key); {
	case c == '$':
		e++
	case p.is(key, isDigit), c == '-' && p.is(key+1, isDigit):
		e = p.skip(key+1, isDigit)
	case c == '[':
		if n := p.nameEnd(key + 1); p.at(n) == ']' && n > key+1 {
			e = n + 1
		} else {
			p.Saw(n)
		}
	case p.is(key, isLetter):
		e = p.skip(key, isLetter|isDigit)
		if p.at(e) == '@' && p.is(e+1, isDigit) && p.State&languageMask == languageGo {
			e = p.skip(e+1, isDigit) // goyacc's $expr@2
		}
	}
	p.Saw(e)
	if e == key || e > limit {
		p.EmitInner(Stray, i, i+1)
		return i + 1
	}
	p.EmitInner(Ref, i, e)
	return e
}

// likelyEnd guesses where an unclosed block was meant to end: before the first
// line that looks like grammar.
func (p *parser) likelyEnd(i int, kind syntax.Kind) int {
	if kind == Trial || kind == Arguments {
		for p.is(i, isNamePart) {
			i++
		}
		return i
	}
	for {
		e := p.lineEnd(i)
		i = p.skip(e, isSpace)
		if i == len(p.Text) || p.looksLikeGrammar(i) {
			p.Saw(i)
			return len(strings.TrimRight(p.Text[:e], " \t"))
		}
	}
}

// looksLikeGrammar judges the line whose first character is at i.
func (p *parser) looksLikeGrammar(i int) bool {
	switch c := p.Text[i]; {
	case c == '%':
		return p.at(i+1) == '%' || p.is(i+1, isLetter)
	case p.State&sectionMask == inDeclarations:
		return false
	case c == '|':
		return p.at(i+1) != '|'
	case c == ';':
		return true
	case syntax.IsLineBreak(p.Text[i-1]) && p.is(i, isLetter):
		colon := p.skip(p.nameEnd(i), isSpace)
		p.Saw(colon)
		return p.at(colon) == ':' && p.at(colon+1) != ':' && p.at(colon+1) != '='
	}
	return false
}

var statementSign = lazy.Regexp(`^(goto|return|break|continue|yyerrok|yyclearin|YY[A-Z]+)\b|[$=]|\w[(\[]|\+\+|--`)

var compoundStatement = lazy.Regexp(`^(if|for|while|switch)\s*\(`)

// statementEnd returns the end of the statement at i, or 0 if there is no sign
// of code: "ID = expr ;" is far more likely a token without its quotes.
func (p *parser) statementEnd(i int) int {
	const longest = 400
	limit := min(i+longest, len(p.Text))
	p.Saw(limit)
	code := p.scanner(i, limit)
	var bare []byte // the statement less its literals and comments
	for i < limit {
		switch c := p.Text[i]; {
		case c == ';' && statementSign().Match(bare):
			return i + 1
		case c == '{' && compoundStatement().Match(bare):
			return p.blockEnd(i)
		case p.has(i, "||") || p.has(i, "|="):
			bare, i = append(bare, p.Text[i:i+2]...), i+2
		case c == ';' || c == '{' || c == '|' && !slices.Contains(bare, '(') || c == ':' && !slices.Contains(bare, '?'):
			return 0
		case c == '"' || c == '\'':
			i, _ = code.QuoteEnd(i)
		case p.has(i, "/*") || p.has(i, "//"):
			_, i = code.Skip(i)
		default:
			bare, i = append(bare, c), i+1
		}
	}
	return 0
}

// blockEnd returns the end of the braces at i, or 0.
func (p *parser) blockEnd(i int) int {
	before, limit := p.Mark(), p.searchLimit(i)
	end, closed := p.codeEnd(i+1, limit, "}", plainCode)
	p.Reset(before)
	if !closed {
		p.gaveUpAt(limit)
		return 0
	}
	p.Saw(end)
	return end
}

// takeStatement takes the action of the oldest yacc, "= statement;".
func (p *parser) takeStatement(end int) {
	p.codeEnd(p.Pos, end, "}", actionCode) // for its references
	p.end = end
	p.take(Code)
}

var goPackage = lazy.Regexp(`^package[ \t]+[\pL_][\pL\pN_]*[ \t]*(//|/\*|%\}|$|;[ \t]*import[ \t]*[("])`)

// noteLanguage tells Go from C by the first word of the prologue at i.
func (p *parser) noteLanguage(i int) {
	start := p.restOfLine(p.skipTrivia(i))
	switch {
	case p.State&languageMask != 0:
	case goPackage().MatchString(start), strings.HasPrefix(start, "import ("), strings.HasPrefix(start, `import "`):
		p.State |= languageGo
		p.Clues |= ClueGo
	case strings.HasPrefix(start, "#"):
		p.State |= languageC
	}
}
