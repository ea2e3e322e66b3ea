package grammar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/internal/bnf"
	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/syntax"
)

// The codes of problems that only BNF and EBNF have.
const (
	codeRunTogether = "run-together"
	codeSkipped     = "skipped-text"
	codeDoubtful    = "doubtful-terminal"
)

var bnfReader = reader{bnf.ParseLine, lowerBNF}

// bnfLowering feeds a BNF or EBNF document to the builder.
type bnfLowering struct {
	*builder
	doc *bnf.Document
	// defined are the left sides, and tokens those of them that are lexical.
	defined, tokens map[string]bool
	level           int
	constructs
}

// readBNF reads a tree in the notation that a file's dialect asks for.
func readBNF(tree *syntax.Tree, dialect Dialect, settled bool) *bnf.Document {
	switch {
	case dialect == EBNF:
		return bnf.Read(tree, bnf.Extended)
	case settled:
		return bnf.Read(tree, bnf.Plain)
	}
	return bnf.Read(tree, bnf.Detect)
}

func lowerBNF(b *builder, tree *syntax.Tree) {
	f := b.file
	l := bnfLowering{builder: b, doc: readBNF(tree, f.Dialect, b.dialectForced)}
	if l.doc.Extended {
		f.Dialect = EBNF
	}
	b.style, f.RuleSection = textbookStyle, Span{0, len(b.text)}
	l.reportFaults()
	l.listNames()
	l.reserve(sizes{groups: len(l.doc.Rules), rules: 2 * len(l.doc.Rules), regions: len(l.doc.Comments)})
	for _, c := range l.doc.Comments {
		f.Regions = append(f.Regions, Region{Span(c), Comment})
	}
	for i := range l.doc.Rules {
		l.addGroup(&l.doc.Rules[i])
	}
	l.addHelperRules()
	l.defineLexicalTokens()
	for _, d := range l.doc.Directives {
		l.declare(d)
	}
	l.chooseStart()
	l.reportRunTogether()
	l.classifyNames()
}

func (l *bnfLowering) reportFaults() {
	for _, fault := range l.doc.Faults {
		p := Problem{Span: Span(fault.Span), Severity: Error, Code: codeSyntax, Message: fault.Message}
		switch fault.Kind {
		case bnf.SyntaxDoubt:
			p.Severity = Warning
		case bnf.Skipped:
			p.Severity, p.Code = Hint, codeSkipped
		case bnf.TerminalDoubt:
			p.Severity, p.Code = Hint, codeDoubtful
		case bnf.PastLimit:
			p.Code = codeLimit
		case bnf.SyntaxError:
		}
		if len(fault.Bars) > 0 {
			p.Fixes = []Fix{{Title: "Write | between the alternatives of the whole file"}}
		}
		for _, bar := range fault.Bars {
			p.Fixes[0].Edits = append(p.Fixes[0].Edits, Edit{Span(bar), "|"})
		}
		l.report(p)
	}
}

func (l *bnfLowering) listNames() {
	l.defined, l.tokens = map[string]bool{}, map[string]bool{}
	for _, rule := range l.doc.Rules {
		if !rule.Lexical {
			l.defined[rule.Name.Text] = true
		}
	}
	for _, rule := range l.doc.Rules {
		if rule.Lexical && !l.defined[rule.Name.Text] {
			l.tokens[rule.Name.Text] = true
		}
	}
}

// literalKey is the same for +, '+' and "+", and differs from every name.
func literalKey(text string) string { return "'" + bnf.Unquote(text) }

// symbolOf returns the symbol of a term that is no construct.
func (l *bnfLowering) symbolOf(t bnf.Term) SymbolID {
	if t.Kind != bnf.Literal {
		return l.symbol(t.Text, Span(t.Span))
	}
	key := literalKey(t.Text)
	id, known := l.byKey[key]
	if !known {
		id = l.newSymbol(t.Text, Span(t.Span))
		l.makeToken(id)
		l.byKey[key] = id
		if _, taken := l.byKey[t.Text]; !taken && strings.Contains(t.Text, " ") {
			l.byKey[t.Text] = id // by which an example finds it
		}
	}
	return id
}

// annotated returns the symbol that a directive or %prec names. There a bare
// word may stand for a quoted one.
func (l *bnfLowering) annotated(t bnf.Term, role Role) SymbolID {
	id, known := l.byKey[t.Text]
	if !known || t.Kind == bnf.Literal {
		if id, known = l.byKey[literalKey(t.Text)]; !known || l.defined[t.Text] {
			id = l.symbolOf(t)
		}
	}
	s := &l.symbols[id]
	if s.class != nonterminalClass {
		s.order = min(s.order, t.Span.Start)
	}
	return l.mention(id, Span(t.Span), role)
}

func (l *bnfLowering) addGroup(rule *bnf.Rule) {
	if rule.Lexical {
		return
	}
	lhs := l.symbolOf(rule.Name)
	l.group = l.openGroup(Group{LHS: lhs, Name: Span(rule.Name.Span), Arrow: Span(rule.Arrow), Span: Span(rule.Span)})
	for _, a := range rule.Alternatives {
		l.mentionTerms(a.Terms)
		prec := NoSymbol
		if a.Prec != (bnf.Span{}) {
			prec = l.addPrec(a)
		}
		l.host = l.nextRule()
		for _, v := range l.expand(a.Terms) {
			l.addRule(Rule{LHS: lhs, RHS: v.symbols, Prec: prec}, &RuleSource{
				Group: l.group, Span: Span(a.Span), Extent: Span(a.Extent), RHS: v.elements, Prec: Span(a.Prec), Host: NoRule,
			})
		}
	}
}

func (l *bnfLowering) mentionTerms(terms []bnf.Term) {
	for _, t := range terms {
		if t.Kind < bnf.Group {
			l.mention(l.symbolOf(t), Span(t.Span), RoleRHS)
		}
		for _, a := range t.Alternatives {
			l.mentionTerms(a.Terms)
		}
		l.mentionExceptions(t.Except)
	}
}

// mentionExceptions lets the user navigate from the nonterminals in "a - b".
func (l *bnfLowering) mentionExceptions(terms []bnf.Term) {
	for _, t := range terms {
		if t.Kind < bnf.Literal && l.defined[t.Text] {
			l.mention(l.symbolOf(t), Span(t.Span), RoleOther)
		}
		for _, a := range t.Alternatives {
			l.mentionExceptions(a.Terms)
		}
	}
}

func (l *bnfLowering) addPrec(a bnf.Alternative) SymbolID {
	name := Span{a.Prec.Start, a.Prec.Start + len("%prec")}
	l.file.Directives = append(l.file.Directives, Directive{Name: l.word(name), Span: Span(a.Prec)})
	id := l.annotated(a.PrecToken, RolePrec)
	if l.defined[a.PrecToken.Text] {
		l.errorf(Span(a.PrecToken.Span), codeDeclaration, "%%prec needs a terminal, but %s has rules", a.PrecToken.Text)
		return NoSymbol
	}
	l.makeToken(id)
	return id
}

// defineLexicalTokens makes a token of each lexical rule that the others use.
func (l *bnfLowering) defineLexicalTokens() {
	for _, rule := range l.doc.Rules {
		if id, used := l.byKey[rule.Name.Text]; used && rule.Lexical && l.tokens[rule.Name.Text] {
			l.makeToken(l.mention(id, Span(rule.Name.Span), RoleDeclaration))
		}
	}
}

// assocOfDirective lists the precedence declarations that BNF and Lemon share with yacc.
var assocOfDirective = map[string]Assoc{"%left": AssocLeft, "%right": AssocRight, "%nonassoc": AssocNonassoc, "%precedence": AssocNone}

func (l *bnfLowering) declare(d bnf.Directive) {
	directive := Directive{Name: l.word(Span{d.Span.Start, d.Span.Start + len(d.Name)}), Span: Span(d.Span)}
	assoc, isLevel := assocOfDirective[d.Name]
	switch {
	case d.Name == "%%":
		return
	case isLevel || d.Name == "%token":
		if isLevel {
			l.level++
			directive.Level = l.level
		}
		l.declareTokens(d, directive.Level, assoc)
	case d.Name == "%start":
		l.declareStart(d)
	case d.Name == "%expect":
		l.file.Expect = l.expectation(d)
	case d.Name == "%expect-rr":
		l.file.ExpectRR = l.expectation(d)
	default:
		l.errorf(directive.Name.Span, codeSyntax, "BNF has no directive %s\n"+
			"It has %%left, %%right, %%nonassoc, %%precedence, %%token, %%start, %%expect and %%expect-rr.", d.Name)
	}
	l.file.Directives = append(l.file.Directives, directive)
}

func (l *bnfLowering) declareTokens(d bnf.Directive, level int, assoc Assoc) {
	if len(d.Args) == 0 {
		l.errorf(Span(d.Span), codeSyntax, "expected terminals after %s, on the same line", d.Name)
	}
	for _, arg := range d.Args {
		id := l.annotated(arg, RoleDeclaration)
		switch s := &l.symbols[id]; {
		case !l.makeToken(id):
			l.errorf(Span(arg.Span), codeTokenWithRules, "%s is for terminals, but %s has rules", d.Name, s.Name)
		case level > 0 && s.Level > 0:
			l.errorf(Span(arg.Span), codeDeclaration, "%s already has a precedence", s.Name)
		case level > 0:
			s.Level, s.Assoc = level, assoc
		}
	}
}

func (l *bnfLowering) declareStart(d bnf.Directive) {
	if len(d.Args) == 0 || len(l.starts) > 0 {
		l.errorf(Span(d.Span), codeSyntax, "a grammar has one %%start, with one nonterminal")
		return
	}
	name := d.Args[0]
	for _, word := range d.Args[1:] {
		name.Text, name.Span.End = name.Text+" "+word.Text, word.Span.End
	}
	if !l.defined[name.Text] {
		l.errorf(Span(name.Span), codeUndefined, "the start symbol %s has no rules", name.Text)
		return
	}
	l.starts = []SymbolID{l.annotated(name, RoleOther)}
}

func (l *bnfLowering) expectation(d bnf.Directive) *Expectation {
	if len(d.Args) == 1 {
		if count, err := strconv.Atoi(d.Args[0].Text); err == nil && count >= 0 {
			return &Expectation{Count: count, Span: Span(d.Span), Number: Span(d.Args[0].Span)}
		}
	}
	l.errorf(Span(d.Span), codeSyntax, "expected a number after %s", d.Name)
	return nil
}

// reportRunTogether reports the words that were read as several symbols. They
// share one fix, which spaces out the whole file.
func (l *bnfLowering) reportRunTogether() {
	if len(l.doc.RunTogether) == 0 {
		return
	}
	fixes := l.spacingFixes()
	for _, w := range l.doc.RunTogether {
		if w.Nonterminal == "" {
			continue
		}
		word := l.textOf(Span(w.Span))
		l.report(Problem{
			Span: Span(w.Span), Severity: Warning, Code: codeRunTogether, Fixes: fixes,
			Message: fmt.Sprintf("%s contains the nonterminal %s, so it is read as %s\n"+
				"Put spaces between symbols. If %[1]s is one terminal, put it in quotes.", word, w.Nonterminal, strings.Join(w.Parts, " ")),
		})
	}
}

// spacingFixes returns the fix that spaces out the file, unless the spaces would
// change how it is read, as by making a comment of "a#bc".
func (l *bnfLowering) spacingFixes() []Fix {
	fix := Fix{Title: "Put spaces between the symbols of the whole file"}
	for _, rule := range l.doc.Rules {
		for _, t := range rule.Body {
			if !t.Spaced && !t.IsNumbering() {
				fix.Edits = append(fix.Edits, Edit{Span{t.Start, t.Start}, " "})
			}
		}
	}
	spaced := readBNF(syntax.Parse(Apply(l.text, fix.Edits), bnf.ParseLine), BNF, l.dialectForced)
	sameToken := func(a, b bnf.Token) bool { return a.Text == b.Text && a.Separator == b.Separator }
	if spaced.Extended || !slices.EqualFunc(l.doc.Rules, spaced.Rules, func(a, b bnf.Rule) bool {
		return a.Name.Text == b.Name.Text && slices.EqualFunc(a.Body, b.Body, sameToken)
	}) {
		return nil
	}
	return []Fix{fix}
}

var capitalLetter = lazy.Regexp(`^\p{Lu}(_?\pN+)?['’′″´]*$`)

// classifyNames makes a terminal of each name without rules, unless the file's
// own conventions say that it is a nonterminal.
func (l *bnfLowering) classifyNames() {
	lettersHaveRules, quotesWords := true, false
	for i := range l.symbols {
		switch s := &l.symbols[i]; {
		case s.Origin != Written:
		case s.class == nonterminalClass:
			lettersHaveRules = lettersHaveRules && capitalLetter().MatchString(s.Name)
		case s.class == tokenClass:
			quotesWords = quotesWords || bnf.Unquote(s.Name) != s.Name
		case s.Name != strings.ToLower(s.Name) && !capitalLetter().MatchString(s.Name):
			lettersHaveRules = false // terminals have capitals too
		}
	}
	for i := range l.symbols {
		s := &l.symbols[i]
		if s.class == unclassified && !isAngleName(s.Name) && (!lettersHaveRules || !capitalLetter().MatchString(s.Name)) &&
			(!l.doc.Extended || !quotesWords || s.Name == strings.ToUpper(s.Name)) {
			s.class = tokenClass
		}
	}
	l.reportUndefined(func(p *Problem, m Mention) {
		name := l.symbols[m.Symbol].Name
		// Many a grammar leaves <identifier> to the reader, and no tool refuses it.
		p.Severity, p.Message = Warning, name+" has no rules, and is read as a terminal"
		if !strings.Contains(name, " ") || isAngleName(name) {
			p.Fixes = []Fix{l.declareTokenFix(name)}
		}
	})
}

func isAngleName(name string) bool { return name[0] != '$' && bnf.IsMark(string([]rune(name)[0])) }

func (l *bnfLowering) declareTokenFix(name string) Fix {
	top := len(l.text) - len(strings.TrimPrefix(l.text, byteOrderMark))
	return replacement("Declare "+name+" as a terminal", Span{top, top}, "%token "+name+lineBreakOf(l.text))
}

// lineBreakOf returns the first line break of a text, or "\n".
func lineBreakOf(text string) string {
	switch end := syntax.LineEnd(text, 0); {
	case strings.HasPrefix(text[end:], "\r\n"):
		return "\r\n"
	case end < len(text):
		return text[end : end+1]
	}
	return "\n"
}
