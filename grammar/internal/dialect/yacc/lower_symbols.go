package yacc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"

	"lrls/grammar/internal/syntax"
)

// mentionToken returns the symbol that a name or literal stands for.
func (l *lowering) mentionToken(t syntax.Token, role model.Role) model.SymbolID {
	at := l.span(t)
	return l.Mention(l.symbolAt(t.Kind, at), at, role)
}

func (l *lowering) symbolAt(kind syntax.Kind, at model.Span) model.SymbolID {
	text := l.TextOf(at)
	if id, ok := l.ByKey[text]; ok {
		return id
	}
	var id model.SymbolID
	switch {
	case kind == Char, kind == String && l.generator == Byacc:
		id = l.Symbol(l.literalName(at), at)
		l.MakeToken(id)
	case kind == String:
		if _, _, err := unescape(text); err != "" && l.generator == Bison {
			l.Errorf(at, model.CodeSyntax, "%s", err)
		}
		if l.generator == Goyacc && isLongString(text) {
			l.Errorf(at, model.CodeDeclaration, "goyacc takes one character in quotes: declare a token for %s with %%token", text)
		}
		id = l.NewSymbol(text, at)
		l.MakeToken(id)
	default:
		id = l.namedSymbol(text, at)
	}
	l.ByKey[text] = id
	return id
}

var reservedByByacc = lazy.Regexp(`^(\.|\$end|\$accept|\$\$\d+)$`)

// namedSymbol makes the symbol of a name that is new, or finds a predefined one.
func (l *lowering) namedSymbol(name string, at model.Span) model.SymbolID {
	switch bison := l.generator == Bison; {
	case bison && name == "YYEOF" && l.Symbols[model.End].Origin == model.Builtin, l.isGoyacc() && name == "$end":
		return model.End
	case bison && name == "YYerror":
		return l.ErrorToken
	case bison && name == "YYUNDEF", l.isGoyacc() && name == "$unk":
		return l.Builtin(name, build.Terminal, build.OrderOfInvalidToken)
	case l.generator == Byacc && reservedByByacc().MatchString(name):
		l.Errorf(at, model.CodeDeclaration, "byacc reserves the name %s", name)
	}
	for i := range len(name) {
		switch c := name[i]; {
		case c == '-':
			l.require(Bison|GoyaccFork, at, "'-' in a name")
		case c == '$':
			l.require(All&^Bison, at, "'$' in a name")
		case c >= utf8.RuneSelf:
			if !l.isGoyacc() {
				l.Errorf(at, model.CodeSyntax, "%s accepts only ASCII letters in a name", l.File.Traits.Generator)
			}
		default:
			continue
		}
		break
	}
	return l.NewSymbol(name, at)
}

// literalName spells a character token as Bison does, so that '\n' and '\012'
// are one symbol, and reports one that the generator refuses.
func (l *lowering) literalName(at model.Span) string {
	text := l.TextOf(at)
	if l.isGoyacc() {
		r, _, rest, err := strconv.UnquoteChar(text[1:len(text)-1], '\'')
		if err != nil || rest != "" {
			l.Errorf(at, model.CodeSyntax, "%s is not one Go character", text)
		} else if r < utf8.RuneSelf {
			return characterNames[r]
		}
		return text
	}
	first, length, err := unescape(text)
	switch {
	case l.generator == Byacc && !noByte().MatchString(text):
	case err != "":
		l.Errorf(at, model.CodeSyntax, "%s", err)
		return text
	case length == 0:
		l.Errorf(at, model.CodeSyntax, "a character token holds one character, and this one is empty")
	case length > 1:
		l.bisonRefuses(at, model.CodeSyntax, "a character token holds one byte: declare a token for %s with %%token", text)
	}
	if length != 1 {
		return text
	}
	return characterNames[first]
}

// noByte matches the escapes that even byacc refuses: beyond 255, or without digits.
var noByte = lazy.Regexp(`^.\\([4-7][0-7][0-7]|x0*[1-9a-fA-F][[:xdigit:]]{2}|x[^[:xdigit:]])`)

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
			c, size, valid = escape(rest)
			if !valid && fault == "" {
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

// declared is what the declarations have said of a symbol so far.
type declared struct {
	listed    bool // in %token or %nterm
	afterPrec bool // which to Bison makes it a token
	isStart   bool
	numbered  bool
	number    int
}

func (l *lowering) declared(id model.SymbolID) *declared {
	if missing := int(id) + 1 - len(l.declarations); missing > 0 {
		l.declarations = append(l.declarations, make([]declared, missing)...)
	}
	return &l.declarations[id]
}

// list notes that %token or %nterm names a symbol. Bison numbers symbols by
// where that first happens, and the others by where they are first mentioned.
func (l *lowering) list(id model.SymbolID, at model.Span) {
	d, s := l.declared(id), &l.Symbols[id]
	if !d.listed && s.Order >= 0 {
		s.Order = at.Start
		if !s.HasRules {
			s.Definition = at
		}
	}
	if d.listed {
		l.warnAsBison(at, "%s is declared twice", l.TextOf(at))
	}
	d.listed = true
}

func (l *lowering) declareToken(id model.SymbolID, at model.Span) {
	if !l.MakeToken(id) {
		l.Errorf(at, model.CodeTokenWithRules, "%s is a nonterminal, so it cannot be a token too", l.Symbols[id].Name)
	}
}

func (l *lowering) setType(id model.SymbolID, tag string, at model.Span) {
	switch s := &l.Symbols[id]; {
	case tag == "":
		return
	case s.Type == tag:
		l.bisonRefuses(at, model.CodeDeclaration, "%s already has the type <%s>", s.Name, tag)
	case s.Type != "" && l.isGoyacc() && strings.ContainsAny(tag, ".[*"):
		// Go types in tags are rewritten to one field before goyacc runs.
		l.Warnf(at, model.CodeDeclaration, "%s already has the type <%s>", s.Name, s.Type)
	case s.Type != "":
		l.redeclared(at, "%s already has the type <%s>", s.Name, s.Type)
	}
	l.Symbols[id].Type = tag
}

func (l *lowering) setPrecedence(id model.SymbolID, level int, assoc model.Assoc, at model.Span) {
	s := &l.Symbols[id]
	if s.Level == level {
		l.onlyByaccAccepts(at, model.CodeDeclaration, "%s stands twice in this line", s.Name)
	} else if s.Level != 0 {
		l.redeclared(at, "%s already has a precedence: a token stands in one precedence line only", s.Name)
	}
	if s.Level == 0 || l.generator != Bison {
		s.Level, s.Assoc = level, assoc
	}
}

// setNumber gives a token its number, and returns the token: in Bison, number 0
// makes it the end of the input.
func (l *lowering) setNumber(id model.SymbolID, number int, at model.Span) model.SymbolID {
	name := l.Symbols[id].Name
	if number == math.MaxInt32 {
		l.bisonRefuses(at, model.CodeDeclaration, "the number of %s is too large", name)
	}
	if code := slices.Index(characterNames[:], name); code >= 0 && code != number {
		l.bisonRefuses(at, model.CodeDeclaration, "%s already has the number %d", name, code)
		return id
	}
	if d := l.declared(id); d.numbered && d.number != number {
		if !l.isGoyacc() {
			l.redeclared(at, "%s already has the number %d", name, d.number)
		}
		return id
	}
	if other, taken := l.numbers[number]; taken && other != id {
		l.bisonRefuses(at, model.CodeDeclaration, "%s already has the number %d", l.Symbols[other].Name, number)
		return id
	}
	if s := l.Symbols[id]; number == 0 && id != model.End && l.generator == Bison && s.Origin == model.Written && s.Class == build.Terminal {
		s.Order = build.OrderOfEnd
		l.Symbols[model.End] = s
		l.redirect(id, model.End)
		id = model.End
	}
	if l.numbers == nil {
		l.numbers = map[int]model.SymbolID{}
	}
	d := l.declared(id)
	d.numbered, d.number, l.numbers[number] = true, number, id
	return id
}

// checkCharacterNumbers reports a character token whose code is another token's number.
func (l *lowering) checkCharacterNumbers() {
	for number, id := range l.numbers {
		if number >= len(characterNames) {
			continue
		}
		if other, used := l.ByKey[characterNames[number]]; used && other != id {
			l.bisonRefuses(l.Symbols[other].Definition, model.CodeDeclaration, "%s already has the number %d, which is this character's", l.Symbols[id].Name, number)
		}
	}
}

// redirect makes one symbol a spelling of another.
func (l *lowering) redirect(from, to model.SymbolID) {
	s := &l.Symbols[from]
	s.SameAs, l.ByKey[s.Name] = to, to
	if s.Alias != "" {
		l.ByKey[s.Alias] = to
	}
}

// setAlias makes a string another name of a token. The string may have been
// used before, and then brings its precedence, type and place in the order.
func (l *lowering) setAlias(id model.SymbolID, at model.Span) {
	text := l.TextOf(at)
	alias := l.symbolAt(String, at)
	token, literal := &l.Symbols[id], &l.Symbols[alias]
	switch {
	case alias == id || token.Class != build.Terminal:
	case literal.Name != text || alias == model.End:
		l.warnAsBison(at, "%s is already the alias of %s", text, literal.Name)
	case token.Alias != "":
		l.warnAsBison(at, "%s already has the alias %s", token.Name, token.Alias)
	default:
		token.Alias, token.Order = text, min(token.Order, literal.Order)
		if literal.Level != 0 {
			l.setPrecedence(id, literal.Level, literal.Assoc, at)
		}
		l.setType(id, literal.Type, at)
		l.redirect(alias, id)
		alias = id
	}
	l.Mention(alias, at, model.RoleDeclaration)
}

// warnAsBison reports what Bison warns of and the others pass over.
func (l *lowering) warnAsBison(at model.Span, format string, args ...any) {
	if l.generator == Bison {
		l.Warnf(at, model.CodeDeclaration, format, args...)
	}
}
