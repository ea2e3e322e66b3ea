package yacc

import (
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"

	"lrls/grammar/internal/syntax"
)

// declaration lowers a directive, tokens[0], and its arguments.
func (l *lowering) declaration(tokens []syntax.Token) {
	f, at := l.File, l.span(tokens[0])
	keyword := l.keyword(at)
	if keyword.Name == "" {
		l.salvageTokens(tokens)
		return
	}
	if at.Start >= f.RuleSection.Start && len(l.damaged) == 0 {
		l.require(Bison, at, "a declaration after the first %%")
	}
	d := model.Directive{Name: model.Word{Text: keyword.Name, Span: at}, Span: model.Span{Start: at.Start, End: l.span(tokens[len(tokens)-1]).End}}
	if keyword.form != symbolList {
		l.option(keyword.Name, tokens)
	}
	switch name := keyword.Name; name {
	case "%left", "%right", "%nonassoc", "%precedence":
		l.level++
		d.Level = l.level
		l.symbolList(name, tokens)
	case "%token", "%nterm", "%type", "%start", "%destructor", "%printer":
		l.symbolList(name, tokens)
	case "%expect":
		f.Expect = l.expectation(tokens, 0)
	case "%expect-rr":
		f.ExpectRR = l.expectation(tokens, 0)
	case "%glr-parser":
		f.GLR = true
	case "%skeleton":
		if t, i := tokenAfter(tokens, 0, String); i > 0 && strings.Contains(l.TextOf(l.span(t)), "glr") {
			f.GLR = true
		}
	case "%default-prec":
		l.DefaultPrec = build.PrecOfLastToken
	case "%no-default-prec":
		l.DefaultPrec = build.PrecOfNoToken
	case "%define":
		l.define(tokens)
	case "%error":
		for i := nextToken(tokens, 0); i < len(tokens) && tokens[i].Kind != Colon; i = nextToken(tokens, i) {
			l.errorExamples = append(l.errorExamples, l.span(tokens[i]))
		}
	}
	f.Directives = append(f.Directives, d)
}

// salvageTokens declares the names after a misspelt directive, so that their
// uses do not all become errors too.
func (l *lowering) salvageTokens(tokens []syntax.Token) {
	if len(l.File.Problems) > build.MaxSuggestions ||
		model.Closest(l.TextOf(l.span(tokens[0])), slices.Values([]string{"%token", "%left", "%right", "%nonassoc", "%precedence"})) == "" {
		return
	}
	for _, t := range tokens[1:] {
		at := l.span(t)
		if c := l.Text[at.Start] | 0x20; t.Kind == Invalid && 'a' <= c && c <= 'z' {
			l.MakeToken(l.Mention(l.Symbol(l.TextOf(at), at), at, model.RoleDeclaration))
		}
	}
}

// symbolList lowers a directive that lists symbols.
func (l *lowering) symbolList(directive string, tokens []syntax.Token) {
	assoc, ranks := build.AssocOfDirective[directive]
	declaresTokens := ranks || directive == "%token"
	takesTypes := directive == "%destructor" || directive == "%printer"
	role := model.RoleOther
	if declaresTokens || directive == "%nterm" {
		role = model.RoleDeclaration
	}
	tag, empty, last := "", true, model.NoSymbol
	for i := 1; i < len(tokens); i++ {
		t := tokens[i]
		switch at := l.span(t); t.Kind {
		case Tag:
			if takesTypes {
				empty = false
				l.handleType(directive, at)
			} else {
				tag = l.tag(at, empty)
			}
		case Comma:
			l.comma(at)
		case Number:
			l.Errorf(at, model.CodeSyntax, "unexpected %s: a number follows the name of a token, in %%token or a precedence line", l.TextOf(at))
		case Arguments:
			l.declareArguments(last, at)
		case Name, Char, String:
			empty = false
			id := l.mentionToken(t, role)
			last = id
			if declaresTokens && l.generator == Goyacc && tag != "" && l.Symbols[id].Type == tag {
				l.Errorf(at, model.CodeDeclaration, "%s already has the type <%s>", l.TextOf(at), tag)
			}
			l.setType(id, tag, at)
			if declaresTokens {
				l.declareToken(id, at)
			}
			switch {
			case ranks:
				l.setPrecedence(id, l.level, assoc, at)
				_, i = l.tokenNumber(id, tokens, i)
			case declaresTokens:
				i = l.tokenDeclaration(id, tokens, i)
				entry := model.Span{Start: at.Start, End: l.span(tokens[i]).End}
				if t.Kind == Name && !strings.Contains(l.TextOf(entry), "_(") {
					l.listedTokens = append(l.listedTokens, listedToken{id, entry, tag})
				}
			case takesTypes:
				l.handleSymbol(directive, id, at)
			case directive == "%type" && l.generator == GoyaccFork && t.Kind == Name:
				_, i = tokenAfter(tokens, i, String) // a description for error messages
			case directive == "%nterm":
				l.declareNonterminal(id, at)
			case directive == "%start":
				l.declared(id).isStart = true
				l.startMentions = append(l.startMentions, model.Mention{Span: at, Symbol: id, Role: role})
			}
		}
	}
	if directive == "%type" && tag == "" && l.generator == Goyacc && len(l.node.Errors) == 0 {
		l.Errorf(l.span(tokens[0]), model.CodeDeclaration, "goyacc needs a <type> after %%type")
	}
	if empty && len(l.node.Errors) == 0 {
		l.bisonRefuses(l.span(tokens[0]), model.CodeSyntax, "%s needs at least one symbol", directive)
	}
}

var plainTag = lazy.Regexp(`^[A-Za-z_$][\w.$]*$`)

// tag lowers a <type> in a list of symbols, where it may be the first thing.
func (l *lowering) tag(at model.Span, isFirst bool) string {
	tag := l.Word(l.trimmed(model.Span{Start: at.Start + 1, End: at.End - 1}))
	switch {
	case !isFirst && l.generator&(Byacc|Goyacc) != 0:
		l.Errorf(at, model.CodeDeclaration, "%s takes one <type> in a declaration: start another", l.File.Traits.Generator)
	case l.generator == Bison && (tag.Text == "" || tag.Text == "*"):
		l.Errorf(at, model.CodeDeclaration, "%s is only for %%destructor and %%printer", l.TextOf(at))
		return ""
	case l.generator == Byacc && !plainTag().MatchString(tag.Text):
		l.Errorf(at, model.CodeDeclaration, "to byacc a <type> is the name of a member of %%union")
	}
	l.File.Target.Tags = append(l.File.Target.Tags, tag)
	return tag.Text
}

// tokenDeclaration lowers the entry of %token at tokens[i], and returns the
// index of its last token.
func (l *lowering) tokenDeclaration(id model.SymbolID, tokens []syntax.Token, i int) int {
	at := l.span(tokens[i])
	if tokens[i].Kind == String {
		l.bisonRefuses(at, model.CodeSyntax, "a string in %%token is an alias, and follows the name of its token")
		_, i = l.tokenNumber(id, tokens, i)
		return i
	}
	l.list(id, at)
	id, i = l.tokenNumber(id, tokens, i)
	if t, next := tokenAfter(tokens, i, Translation); next > i {
		l.require(Bison, l.span(t), "_( )")
		i = next
	}
	// To byacc and goyacc the string is one more token.
	if t, next := tokenAfter(tokens, i, String); next > i && l.generator&(Bison|GoyaccFork) != 0 {
		l.setAlias(id, l.span(t))
		return next
	}
	return i
}

// tokenNumber lowers the number that may follow the token at tokens[i].
func (l *lowering) tokenNumber(id model.SymbolID, tokens []syntax.Token, i int) (model.SymbolID, int) {
	t, next := tokenAfter(tokens, i, Number)
	if next > i {
		if number, ok := l.number(l.span(t)); ok {
			id = l.setNumber(id, number, l.span(t))
		}
	}
	return id, next
}

func (l *lowering) declareNonterminal(id model.SymbolID, at model.Span) {
	s := &l.Symbols[id]
	if s.Class == build.Terminal {
		l.Errorf(at, model.CodeSyntax, "%s is a token, so it cannot be a nonterminal too", s.Name)
		return
	}
	s.Class = build.Nonterminal
	l.list(id, at)
}

// number reads a decimal or hexadecimal number.
func (l *lowering) number(at model.Span) (int, bool) {
	digits, base := l.TextOf(at), 10
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits, base = digits[2:], 16
	}
	n, err := strconv.ParseInt(digits, base, 32)
	if err != nil {
		l.Errorf(at, model.CodeSyntax, "%.40s is neither a name nor a number up to 2147483647", l.TextOf(at))
	}
	return int(n), err == nil
}

// expectation lowers the %expect or %expect-rr at tokens[i].
func (l *lowering) expectation(tokens []syntax.Token, i int) *model.Expectation {
	t, next := tokenAfter(tokens, i, Number)
	if next == i {
		return nil
	}
	at := l.span(t)
	count, ok := l.number(at)
	if !ok {
		return nil
	}
	return &model.Expectation{Count: count, Span: model.Span{Start: l.span(tokens[i]).Start, End: at.End}, Number: at}
}

// bare returns a name, or a string or code without its delimiters.
func (l *lowering) bare(t syntax.Token) model.Word {
	at := l.span(t)
	if t.Kind != Name {
		at = l.trimmed(model.Span{Start: at.Start + 1, End: max(at.End-1, at.Start+1)})
	}
	return l.Word(at)
}

func (l *lowering) trimmed(at model.Span) model.Span {
	text := strings.TrimLeft(l.TextOf(at), " \t\r\n")
	start := at.End - len(text)
	return model.Span{Start: start, End: start + len(strings.TrimRight(text, " \t\r\n"))}
}
