package grammar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// mentionToken returns the symbol that a name or literal stands for.
func (l *yaccLowering) mentionToken(t syntax.Token, role Role) SymbolID {
	at := l.span(t)
	return l.mention(l.symbolAt(t.Kind, at), at, role)
}

func (l *yaccLowering) symbolAt(kind syntax.Kind, at Span) SymbolID {
	text := l.textOf(at)
	if id, ok := l.byKey[text]; ok {
		return id
	}
	var id SymbolID
	switch {
	case kind == yacc.Char, kind == yacc.String && l.generator == yacc.Byacc:
		id = l.symbol(l.literalName(at), at)
		l.makeToken(id)
	case kind == yacc.String:
		if _, _, err := unescape(text); err != "" && l.generator == yacc.Bison {
			l.errorf(at, codeSyntax, "%s", err)
		}
		id = l.newSymbol(text, at)
		l.makeToken(id)
	default:
		id = l.namedSymbol(text, at)
	}
	l.byKey[text] = id
	return id
}

// namedSymbol makes the symbol of a name that is new, or finds a predefined one.
func (l *yaccLowering) namedSymbol(name string, at Span) SymbolID {
	switch bison := l.generator == yacc.Bison; {
	case bison && name == "YYEOF" && l.symbols[End].Origin == Builtin, l.isGoyacc() && name == "$end":
		return End
	case bison && name == "YYerror":
		return l.errorToken
	case bison && name == "YYUNDEF", l.isGoyacc() && name == "$unk":
		return l.builtin(name, tokenClass, orderOfInvalidToken)
	}
	for i := range len(name) {
		switch c := name[i]; {
		case c == '-':
			l.require(yacc.Bison|yacc.GoyaccFork, at, "'-' in a name")
		case c == '$':
			l.require(yacc.All&^yacc.Bison, at, "'$' in a name")
		case c >= utf8.RuneSelf:
			if !l.isGoyacc() {
				l.errorf(at, codeSyntax, "%s accepts only ASCII letters in a name", l.generatorName())
			}
		default:
			continue
		}
		break
	}
	return l.newSymbol(name, at)
}

// literalName spells a character token as Bison does, so that '\n' and '\012'
// are one symbol, and reports one that the generator refuses.
func (l *yaccLowering) literalName(at Span) string {
	text := l.textOf(at)
	if l.isGoyacc() {
		r, _, rest, err := strconv.UnquoteChar(text[1:len(text)-1], '\'')
		if err != nil || rest != "" {
			l.errorf(at, codeSyntax, "%s is not one Go character", text)
		} else if r < utf8.RuneSelf {
			return characterNames[r]
		}
		return text
	}
	first, length, err := unescape(text)
	switch {
	case l.generator == yacc.Byacc:
	case err != "":
		l.errorf(at, codeSyntax, "%s", err)
		return text
	case length == 0:
		l.errorf(at, codeSyntax, "a character token holds one character, and this one is empty")
	case length > 1:
		l.bisonRefuses(at, codeSyntax, "a character token holds one byte: declare a token for %s with %%token", text)
	}
	if length != 1 {
		return text
	}
	return characterNames[first]
}

const escapeLetters, escapedBytes = `abfnrtv\'"?`, "\a\b\f\n\r\t\v\\'\"?"

var characterNames = func() (names [256]string) {
	for c := range names {
		switch i := strings.IndexByte(escapedBytes, byte(c)); {
		case i >= 0 && c != '"' && c != '?':
			names[c] = `'\` + escapeLetters[i:i+1] + `'`
		case c < ' ' || c > '~':
			names[c] = fmt.Sprintf(`'\%03o'`, c)
		default:
			names[c] = "'" + string(rune(c)) + "'"
		}
	}
	return names
}()

// unescape returns the first byte and the length of what a quoted C literal
// holds, and what Bison would find wrong with it.
func unescape(literal string) (first byte, length int, fault string) {
	for rest := literal[1 : len(literal)-1]; rest != ""; length++ {
		c, size := rest[0], 1
		if c == '\\' {
			var valid bool
			if c, size, valid = escape(rest); !valid && fault == "" {
				fault = strings.TrimSpace(strings.ToValidUTF8(rest[:size], "")) + " is not an escape for a byte from 1 to 255"
			}
		}
		if length == 0 {
			first = c
		}
		rest = rest[size:]
	}
	return first, length, fault
}

// escape reads the escape sequence that text starts with.
func escape(text string) (c byte, size int, valid bool) {
	if i := strings.IndexByte(escapeLetters, text[1]); i >= 0 {
		return escapedBytes[i], 2, true
	}
	start, most, base, digits := 2, len(text), 16, "0123456789abcdefABCDEF"
	switch text[1] {
	case 'x':
	case 'u':
		most = 4
	case 'U':
		most = 8
	default:
		start, most, base, digits = 1, 3, 8, "01234567"
	}
	number := text[start:min(start+most, len(text))]
	number = number[:len(number)-len(strings.TrimLeft(number, digits))]
	if number == "" {
		return text[1], 2, false
	}
	value, err := strconv.ParseUint(number, base, 8)
	return byte(value), start + len(number), err == nil && value > 0
}

// yaccDeclared is what the declarations have said of a symbol so far.
type yaccDeclared struct {
	listed    bool // in %token or %nterm
	afterPrec bool // which to Bison makes it a token
	isStart   bool
	numbered  bool
	number    int
}

func (l *yaccLowering) declared(id SymbolID) *yaccDeclared {
	if missing := int(id) + 1 - len(l.declarations); missing > 0 {
		l.declarations = append(l.declarations, make([]yaccDeclared, missing)...)
	}
	return &l.declarations[id]
}

// list notes that %token or %nterm names a symbol. Bison numbers symbols by
// where that first happens, and the others by where they are first mentioned.
func (l *yaccLowering) list(id SymbolID, at Span) {
	d, s := l.declared(id), &l.symbols[id]
	if !d.listed && s.order >= 0 {
		s.order = at.Start
		if !s.hasRules {
			s.Definition = at
		}
	}
	d.listed = true
}

func (l *yaccLowering) declareToken(id SymbolID, at Span) {
	if !l.makeToken(id) {
		l.errorf(at, codeTokenWithRules, "%s is a nonterminal, so it cannot be a token too", l.symbols[id].Name)
	}
}

func (l *yaccLowering) setType(id SymbolID, tag string, at Span) {
	switch s := &l.symbols[id]; {
	case tag == "":
		return
	case s.Type == tag:
		l.bisonRefuses(at, codeDeclaration, "%s already has the type <%s>", s.Name, tag)
	case s.Type != "" && l.isGoyacc() && strings.ContainsAny(tag, ".[*"):
		// Go types in tags are rewritten to one field before goyacc runs.
		l.warnf(at, codeDeclaration, "%s already has the type <%s>", s.Name, s.Type)
	case s.Type != "":
		l.redeclared(at, "%s already has the type <%s>", s.Name, s.Type)
	}
	l.symbols[id].Type = tag
}

func (l *yaccLowering) setPrecedence(id SymbolID, level int, assoc Assoc, at Span) {
	s := &l.symbols[id]
	if s.Level == level {
		l.bisonRefuses(at, codeDeclaration, "%s stands twice in this line", s.Name)
	} else if s.Level != 0 {
		l.redeclared(at, "%s already has a precedence: a token stands in one precedence line only", s.Name)
	}
	if s.Level == 0 || l.generator != yacc.Bison {
		s.Level, s.Assoc = level, assoc
	}
}

// setNumber gives a token its number, and returns the token: in Bison, number 0
// makes it the end of the input.
func (l *yaccLowering) setNumber(id SymbolID, number int, at Span) SymbolID {
	name := l.symbols[id].Name
	if code := slices.Index(characterNames[:], name); code >= 0 && code != number {
		l.bisonRefuses(at, codeDeclaration, "%s already has the number %d", name, code)
		return id
	}
	if d := l.declared(id); d.numbered && d.number != number {
		l.bisonRefuses(at, codeDeclaration, "%s already has the number %d", name, d.number)
		return id
	}
	if other, taken := l.numbers[number]; taken && other != id {
		l.bisonRefuses(at, codeDeclaration, "%s already has the number %d", l.symbols[other].Name, number)
		return id
	}
	if s := l.symbols[id]; number == 0 && id != End && l.generator == yacc.Bison && s.Origin == Written && s.class == tokenClass {
		s.order = orderOfEnd
		l.symbols[End] = s
		l.redirect(id, End)
		id = End
	}
	if l.numbers == nil {
		l.numbers = map[int]SymbolID{}
	}
	d := l.declared(id)
	d.numbered, d.number, l.numbers[number] = true, number, id
	return id
}

// redirect makes one symbol a spelling of another.
func (l *yaccLowering) redirect(from, to SymbolID) {
	s := &l.symbols[from]
	s.sameAs, l.byKey[s.Name] = to, to
	if s.Alias != "" {
		l.byKey[s.Alias] = to
	}
}

// setAlias makes a string another name of a token. The string may have been
// used before, and then brings its precedence, type and place in the order.
func (l *yaccLowering) setAlias(id SymbolID, at Span) {
	text := l.textOf(at)
	alias := l.symbolAt(yacc.String, at)
	token, literal := &l.symbols[id], &l.symbols[alias]
	switch {
	case alias == id || token.class != tokenClass:
	case literal.Name != text || alias == End:
		l.warnAsBison(at, "%s is already the alias of %s", text, literal.Name)
	case token.Alias != "":
		l.warnAsBison(at, "%s already has the alias %s", token.Name, token.Alias)
	default:
		token.Alias, token.order = text, min(token.order, literal.order)
		if literal.Level != 0 {
			l.setPrecedence(id, literal.Level, literal.Assoc, at)
		}
		l.setType(id, literal.Type, at)
		l.redirect(alias, id)
		alias = id
	}
	l.mention(alias, at, RoleDeclaration)
}

// warnAsBison reports what Bison warns of and the others pass over.
func (l *yaccLowering) warnAsBison(at Span, format string, args ...any) {
	if l.generator == yacc.Bison {
		l.warnf(at, codeDeclaration, format, args...)
	}
}
