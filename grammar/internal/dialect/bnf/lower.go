package bnf

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/construct"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// The codes of problems that only BNF and EBNF have.
const (
	codeRunTogether = "run-together"
	codeSkipped     = "skipped-text"
	codeGuess       = "guessed-reading"
)

// lowering feeds a BNF or EBNF document to the builder.
type lowering struct {
	*build.Builder
	doc *Document
	// defined are the left sides, and tokens those of them that are lexical.
	defined, tokens map[string]bool
	level           int
	expander        construct.Expander
}

// formOf returns the form in which to read a file that is taken for a dialect.
func formOf(b *build.Builder, d model.Dialect) Form {
	switch {
	case d == model.EBNF:
		return Extended
	case b.DialectForced:
		return Plain
	}
	return Detect
}

func lower(b *build.Builder, tree *syntax.Tree) {
	f := b.File
	l := &lowering{Builder: b, doc: Read(tree, formOf(b, f.Dialect))}
	if l.doc.Extended {
		l.SetDialect(model.EBNF)
	}
	b.Numbering, f.RuleSection = build.AsTextbook, Span{Start: 0, End: len(b.Text)}
	l.reportFaults()
	if b.DeclineIfForeign(len(l.doc.Rules), l.faults()) {
		return
	}
	l.expander = construct.Expander{Builder: b, SymbolOf: l.symbolOf, OneOrMore: oneOrMore}
	l.listNames()
	l.Reserve(build.Sizes{Groups: len(l.doc.Rules), Rules: 2 * len(l.doc.Rules), Regions: len(l.doc.Comments)})
	for _, c := range l.doc.Comments {
		f.Regions = append(f.Regions, model.Region{Span: c, Kind: model.Comment})
	}
	for i := range l.doc.Rules {
		l.addGroup(&l.doc.Rules[i])
	}
	l.expander.AddHelperRules()
	l.defineLexicalTokens()
	for _, d := range l.doc.Directives {
		l.declare(d)
	}
	l.chooseStart()
	l.reportRunTogether()
	l.classifyNames()
}

func (l *lowering) reportFaults() {
	for _, fault := range l.doc.Faults {
		p := model.Problem{Span: fault.Span, Severity: model.Error, Code: model.CodeSyntax, Message: fault.Message, Fixes: fault.Fixes}
		switch fault.Kind {
		case SyntaxDoubt:
			p.Severity = model.Warning
		case Skipped:
			p.Severity, p.Code = model.Hint, codeSkipped
		case TerminalDoubt:
			p.Severity, p.Code = model.Hint, model.CodeDoubtful
		case Guess:
			p.Severity, p.Code = model.Hint, codeGuess
		case PastLimit:
			p.Code = model.CodeLimit
		case SyntaxError:
		}
		l.Report(p)
	}
}

// faults counts the places that are no grammar. Prose counts only where it outweighs the rules.
func (l *lowering) faults() int {
	count := model.ErrorCount(l.File)
	if l.doc.Unread > 3*len(l.doc.Rules) {
		count += l.doc.Unread
	}
	return count
}

func oneOrMore(text string) string {
	if operand, starred := strings.CutSuffix(text, "*"); starred {
		return operand + "+"
	}
	return text + "-"
}

// chooseStart passes over a first rule that is a small part of a later one. In
// plain BNF it takes more, since exercises have useless symbols on purpose.
func (l *lowering) chooseStart() {
	start, found := construct.BetterStart(l.Builder)
	if !found {
		return
	}
	first := l.TextOf(l.File.Groups[0].Name)
	name := strings.Trim(first, "<>")
	if slices.Contains([]string{"start", "program", "goal"}, strings.ToLower(name)) {
		return
	}
	if l.doc.Extended || start.UsesFirst && !letterName().MatchString(first) && !strings.EqualFold(name, "s") {
		start.Take(l.Builder, "A line \"%start NAME\" chooses another.", func(name string) model.Edit {
			return build.FirstLineEdit(l.Text, "%start "+name)
		})
	}
}

func (l *lowering) listNames() {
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
func literalKey(text string) string { return "'" + Unquote(text) }

// symbolOf returns the symbol of a term that is no construct.
func (l *lowering) symbolOf(t Term) model.SymbolID {
	if t.Kind != construct.Literal {
		t = l.unbracketed(t)
		return l.Symbol(t.Text, t.Span)
	}
	key := literalKey(t.Text)
	id, known := l.ByKey[key]
	if !known {
		id = l.NewSymbol(t.Text, t.Span)
		l.MakeToken(id)
		l.ByKey[key] = id
		if _, taken := l.ByKey[t.Text]; !taken && strings.Contains(t.Text, " ") {
			l.ByKey[t.Text] = id // by which an example finds it
		}
	}
	return id
}

// unbracketed returns the name in <name>, if the file defines it without the brackets.
func (l *lowering) unbracketed(t Term) Term {
	if t.Kind != construct.AngleName || t.Text[0] != '<' || l.defined[t.Text] {
		return t
	}
	name := strings.TrimSuffix(t.Text[1:], ">")
	if !l.defined[name] && !l.tokens[name] || len(name) != len(t.Text)-len("<>") {
		return t
	}
	return Term{Kind: construct.Name, Text: name, Span: Span{Start: t.Span.Start + 1, End: t.Span.End - 1}}
}

// annotated returns the symbol that a directive or %prec names. There a bare
// word may stand for a quoted one.
func (l *lowering) annotated(t Term, role model.Role) model.SymbolID {
	id, known := l.ByKey[t.Text]
	if !known || t.Kind == construct.Literal {
		id, known = l.ByKey[literalKey(t.Text)]
		if !known || l.defined[t.Text] {
			id = l.symbolOf(t)
		}
	}
	s := &l.Symbols[id]
	if s.Class != build.Nonterminal {
		s.Order = min(s.Order, t.Span.Start)
	}
	return l.Mention(id, t.Span, role)
}

func (l *lowering) addGroup(rule *Rule) {
	if rule.Lexical {
		return
	}
	lhs := l.symbolOf(rule.Name)
	group := l.OpenGroup(model.Group{LHS: lhs, Name: rule.Name.Span, Arrow: rule.Arrow, Span: rule.Span})
	for _, a := range rule.Alternatives {
		l.mentionTerms(a.Terms)
		prec := model.NoSymbol
		if a.Prec != (Span{}) {
			prec = l.addPrec(a)
		}
		l.expander.Open(group)
		l.expander.Add(lhs, a, prec)
	}
}

func (l *lowering) mentionTerms(terms []Term) {
	for _, t := range terms {
		if t.Kind < construct.Group {
			l.Mention(l.symbolOf(t), l.unbracketed(t).Span, model.RoleRHS)
		}
		for _, a := range t.Alternatives {
			l.mentionTerms(a.Terms)
		}
		l.mentionExceptions(t.Except)
	}
}

// mentionExceptions lets the user navigate from the nonterminals in "a - b".
func (l *lowering) mentionExceptions(terms []Term) {
	for _, t := range terms {
		if t.Kind < construct.Literal && l.defined[t.Text] {
			l.Mention(l.symbolOf(t), t.Span, model.RoleOther)
		}
		for _, a := range t.Alternatives {
			l.mentionExceptions(a.Terms)
		}
	}
}

func (l *lowering) addPrec(a Alternative) model.SymbolID {
	name := Span{Start: a.Prec.Start, End: a.Prec.Start + len("%prec")}
	l.File.Directives = append(l.File.Directives, model.Directive{Name: l.Word(name), Span: a.Prec})
	id := l.annotated(a.PrecToken, model.RolePrec)
	if l.defined[a.PrecToken.Text] {
		l.Errorf(a.PrecToken.Span, model.CodeDeclaration, "%%prec needs a terminal, but %s has rules", a.PrecToken.Text)
		return model.NoSymbol
	}
	l.MakeToken(id)
	return id
}

// defineLexicalTokens makes a token of each lexical rule that the others use.
func (l *lowering) defineLexicalTokens() {
	for _, rule := range l.doc.Rules {
		if id, used := l.ByKey[rule.Name.Text]; used && rule.Lexical && l.tokens[rule.Name.Text] {
			l.MakeToken(l.Mention(id, rule.Name.Span, model.RoleDeclaration))
		}
	}
}

// reportRunTogether reports the words that were read as several symbols. They
// share one fix, which spaces out the whole file.
func (l *lowering) reportRunTogether() {
	if len(l.doc.RunTogether) == 0 {
		return
	}
	fixes := l.spacingFixes()
	for _, w := range l.doc.RunTogether {
		if w.Nonterminal == "" {
			continue
		}
		word := l.TextOf(w.Span)
		l.Report(model.Problem{
			Span: w.Span, Severity: model.Warning, Code: codeRunTogether, Fixes: fixes,
			Message: fmt.Sprintf("%s contains the nonterminal %s, so it is read as %s\n"+
				"Put spaces between symbols. If %[1]s is one terminal, put it in quotes.", word, w.Nonterminal, strings.Join(w.Parts, " ")),
		})
	}
}

// spacingFixes returns the fix that spaces out the file, unless the spaces would
// change how it is read, as by making a comment of "a#bc".
func (l *lowering) spacingFixes() []model.Fix {
	fix := model.Fix{Title: "Put spaces between the symbols of the whole file"}
	for _, rule := range l.doc.Rules {
		for _, t := range rule.Body {
			if !t.Spaced && !t.IsNumbering() {
				fix.Edits = append(fix.Edits, model.Edit{Span: Span{Start: t.Start, End: t.Start}, Text: " "})
			}
		}
	}
	spaced := Read(syntax.Parse(model.Apply(l.Text, fix.Edits), ParseLine), formOf(l.Builder, model.BNF))
	sameToken := func(a, b Token) bool { return a.Text == b.Text && a.Separator == b.Separator }
	if spaced.Extended || !slices.EqualFunc(l.doc.Rules, spaced.Rules, func(a, b Rule) bool {
		return a.Name.Text == b.Name.Text && slices.EqualFunc(a.Body, b.Body, sameToken)
	}) {
		return nil
	}
	return []model.Fix{fix}
}

// classifyNames makes a terminal of each name without rules, unless the file's
// own conventions say that it is a nonterminal.
func (l *lowering) classifyNames() {
	lettersHaveRules, quotesWords := true, false
	for i := range l.Symbols {
		switch s := &l.Symbols[i]; {
		case s.Origin != model.Written:
		case s.Class == build.Nonterminal:
			lettersHaveRules = lettersHaveRules && letterName().MatchString(s.Name)
		case s.Class == build.Terminal:
			quotesWords = quotesWords || Unquote(s.Name) != s.Name
		case s.Name != strings.ToLower(s.Name) && !letterName().MatchString(s.Name):
			lettersHaveRules = false // terminals have capitals too
		}
	}
	for i := range l.Symbols {
		s := &l.Symbols[i]
		if s.Class == build.Unclassified && !isAngleName(s.Name) && (!lettersHaveRules || !letterName().MatchString(s.Name)) &&
			(!l.doc.Extended || !quotesWords || s.Name == strings.ToUpper(s.Name)) {
			s.Class = build.Terminal
		}
	}
	l.ReportUndefined(func(p *model.Problem, m model.Mention) {
		name := l.Symbols[m.Symbol].Name
		if slices.Contains(l.doc.Attempted, name) {
			p.Severity = 0
			return
		}
		// Many a grammar leaves <identifier> to the reader, and no tool refuses it.
		p.Severity, p.Message = model.Warning, name+" has no rules, and is read as a terminal"
		if !strings.Contains(name, " ") || isAngleName(name) {
			p.Fixes = []model.Fix{l.declareTokenFix(name)}
		}
	})
}

func isAngleName(name string) bool { return name[0] != '$' && IsMark(string([]rune(name)[0])) }

func (l *lowering) declareTokenFix(name string) model.Fix {
	return model.Fix{Title: "Declare " + name + " as a terminal", Edits: []model.Edit{build.FirstLineEdit(l.Text, "%token "+name)}}
}
