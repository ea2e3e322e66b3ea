package grammar

import (
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// declaration lowers a directive, tokens[0], and its arguments.
func (l *yaccLowering) declaration(tokens []syntax.Token) {
	f, at := l.file, l.span(tokens[0])
	keyword := l.keyword(at)
	if keyword.Name == "" {
		l.salvageTokens(tokens)
		return
	}
	if at.Start >= f.RuleSection.Start && len(l.damaged) == 0 {
		l.require(yacc.Bison, at, "a declaration after the first %%")
	}
	d := Directive{Name: Word{keyword.Name, at}, Span: Span{at.Start, l.span(tokens[len(tokens)-1]).End}}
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
		if t, i := tokenAfter(tokens, 0, yacc.String); i > 0 && strings.Contains(l.textOf(l.span(t)), "glr") {
			f.GLR = true
		}
	case "%default-prec":
		l.defaultPrec = precOfLastToken
	case "%no-default-prec":
		l.defaultPrec = precOfNoToken
	case "%define":
		l.define(tokens)
	case "%error":
		for i := nextToken(tokens, 0); i < len(tokens) && tokens[i].Kind != yacc.Colon; i = nextToken(tokens, i) {
			l.errorExamples = append(l.errorExamples, l.span(tokens[i]))
		}
	}
	f.Directives = append(f.Directives, d)
}

// salvageTokens declares the names after a misspelt directive, so that their
// uses do not all become errors too.
func (l *yaccLowering) salvageTokens(tokens []syntax.Token) {
	if len(l.file.Problems) > maxSuggestions ||
		Closest(l.textOf(l.span(tokens[0])), slices.Values([]string{"%token", "%left", "%right", "%nonassoc", "%precedence"})) == "" {
		return
	}
	for _, t := range tokens[1:] {
		at := l.span(t)
		if c := l.text[at.Start] | 0x20; t.Kind == yacc.Invalid && 'a' <= c && c <= 'z' {
			l.makeToken(l.mention(l.symbol(l.textOf(at), at), at, RoleDeclaration))
		}
	}
}

var assocOf = map[string]Assoc{"%left": AssocLeft, "%right": AssocRight, "%nonassoc": AssocNonassoc, "%precedence": AssocNone}

// symbolList lowers a directive that lists symbols.
func (l *yaccLowering) symbolList(directive string, tokens []syntax.Token) {
	assoc, ranks := assocOf[directive]
	declaresTokens := ranks || directive == "%token"
	takesTypes := directive == "%destructor" || directive == "%printer"
	role := RoleOther
	if declaresTokens || directive == "%nterm" {
		role = RoleDeclaration
	}
	tag, empty, last := "", true, NoSymbol
	for i := 1; i < len(tokens); i++ {
		t := tokens[i]
		switch at := l.span(t); t.Kind {
		case yacc.Tag:
			if takesTypes {
				empty = false
			} else {
				tag = strings.TrimSpace(l.text[at.Start+1 : at.End-1])
			}
		case yacc.Number:
			l.errorf(at, codeSyntax, "unexpected %s: a number follows the name of a token, in %%token or a precedence line", l.textOf(at))
		case yacc.Arguments:
			l.declareArguments(last, at)
		case yacc.Name, yacc.Char, yacc.String:
			empty = false
			id := l.mentionToken(t, role)
			last = id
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
			case directive == "%type" && l.generator == yacc.GoyaccFork && t.Kind == yacc.Name:
				_, i = tokenAfter(tokens, i, yacc.String) // a description for error messages
			case directive == "%nterm":
				l.declareNonterminal(id, at)
			case directive == "%start":
				l.declared(id).isStart = true
				l.startMentions = append(l.startMentions, Mention{at, id, role})
			}
		}
	}
	if empty && len(l.node.Errors) == 0 {
		l.bisonRefuses(l.span(tokens[0]), codeSyntax, "%s needs at least one symbol", directive)
	}
}

// tokenDeclaration lowers the entry of %token at tokens[i], and returns the
// index of its last token.
func (l *yaccLowering) tokenDeclaration(id SymbolID, tokens []syntax.Token, i int) int {
	at := l.span(tokens[i])
	if tokens[i].Kind == yacc.String {
		l.bisonRefuses(at, codeSyntax, "a string in %%token is an alias, and follows the name of its token")
		_, i = l.tokenNumber(id, tokens, i)
		return i
	}
	l.list(id, at)
	id, i = l.tokenNumber(id, tokens, i)
	if t, next := tokenAfter(tokens, i, yacc.Translation); next > i {
		l.require(yacc.Bison, l.span(t), "_( )")
		i = next
	}
	// To byacc and goyacc the string is one more token.
	if t, next := tokenAfter(tokens, i, yacc.String); next > i && l.generator&(yacc.Bison|yacc.GoyaccFork) != 0 {
		l.setAlias(id, l.span(t))
		return next
	}
	return i
}

// tokenNumber lowers the number that may follow the token at tokens[i].
func (l *yaccLowering) tokenNumber(id SymbolID, tokens []syntax.Token, i int) (SymbolID, int) {
	t, next := tokenAfter(tokens, i, yacc.Number)
	if next > i {
		if number, ok := l.number(l.span(t)); ok {
			id = l.setNumber(id, number, l.span(t))
		}
	}
	return id, next
}

func (l *yaccLowering) declareNonterminal(id SymbolID, at Span) {
	s := &l.symbols[id]
	if s.class == tokenClass {
		l.errorf(at, codeSyntax, "%s is a token, so it cannot be a nonterminal too", s.Name)
		return
	}
	s.class = nonterminalClass
	l.list(id, at)
}

// number reads a decimal or hexadecimal number.
func (l *yaccLowering) number(at Span) (int, bool) {
	digits, base := l.textOf(at), 10
	if len(digits) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits, base = digits[2:], 16
	}
	n, err := strconv.ParseInt(digits, base, 32)
	if err != nil {
		l.errorf(at, codeSyntax, "%.40s is neither a name nor a number up to 2147483647", l.textOf(at))
	}
	return int(n), err == nil
}

// expectation lowers the %expect or %expect-rr at tokens[i].
func (l *yaccLowering) expectation(tokens []syntax.Token, i int) *Expectation {
	t, next := tokenAfter(tokens, i, yacc.Number)
	if next == i {
		return nil
	}
	at := l.span(t)
	count, ok := l.number(at)
	if !ok {
		return nil
	}
	return &Expectation{Count: count, Span: Span{l.span(tokens[i]).Start, at.End}, Number: at}
}

// define lowers "%define variable value".
func (l *yaccLowering) define(tokens []syntax.Token) {
	t, i := tokenAfter(tokens, 0, yacc.Name, yacc.String)
	if i == 0 {
		return
	}
	variable, value := l.bare(t), Word{}
	if t, next := tokenAfter(tokens, i, yacc.Name, yacc.String, yacc.Code); next > i {
		value = l.bare(t)
	}
	name := variable.Text
	if current, ok := renamedVariables[name]; ok {
		name = current
	}
	if old, again := l.defined[name]; again && old != value.Text {
		l.errorf(variable.Span, codeDeclaration, "%s is already defined", name)
		return
	}
	if l.defined == nil {
		l.defined = map[string]string{}
	}
	l.defined[name] = value.Text
	switch name {
	case "lr.type":
		l.file.LRType = value
	case "lr.keep-unreachable-state":
		l.keepUnreachable = value.Text != "false"
	}
	l.checkVariable(name, variable, value)
}

// checkVariable reports a slip in a %define. Another skeleton or a later Bison
// may know more variables and values, so only near misses are reported, and the
// values that decide the automaton.
func (l *yaccLowering) checkVariable(name string, variable, value Word) {
	if len(l.file.Problems) >= maxProblems {
		return
	}
	i := slices.IndexFunc(bisonVariables, func(v Help) bool { return v.Name == name })
	if i < 0 {
		if meant := Closest(name, helpNames(bisonVariables)); meant != "" && distance(name, meant, 2) <= 2 {
			p := Problem{Span: variable.Span, Severity: Warning, Code: codeDeclaration, Message: "Bison 3.8 has no variable " + name}
			suggest(&p, meant)
			l.report(p)
		}
		return
	}
	if name != "lr.type" && (name != "lr.keep-unreachable-state" || value.Text == "") {
		return
	}
	if values := slices.Collect(helpNames(bisonVariables[i].Values)); !slices.Contains(values, value.Text) {
		p := Problem{Span: value.Span, Severity: Error, Code: codeDeclaration, Message: name + " must be one of " + strings.Join(values, ", ")}
		if value.Span.Empty() {
			p.Span = variable.Span
		} else {
			suggest(&p, Closest(value.Text, slices.Values(values)))
		}
		l.report(p)
		if name == "lr.type" {
			l.file.LRType = Word{}
		}
	}
}

// bare returns a name, or a string or code without its delimiters.
func (l *yaccLowering) bare(t syntax.Token) Word {
	at := l.span(t)
	if t.Kind != yacc.Name {
		at = l.trimmed(Span{at.Start + 1, max(at.End-1, at.Start+1)})
	}
	return l.word(at)
}

func (l *yaccLowering) trimmed(at Span) Span {
	text := strings.TrimLeft(l.textOf(at), " \t\r\n")
	start := at.End - len(text)
	return Span{start, start + len(strings.TrimRight(text, " \t\r\n"))}
}
