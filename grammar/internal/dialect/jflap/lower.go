package jflap

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// otherKinds are the other things that JFLAP saves, by their <type>.
var otherKinds = map[string]string{
	"fa": "a finite automaton", "pda": "a pushdown automaton", "turing": "a Turing machine", "turingbb": "a Turing machine",
	"mealy": "a Mealy machine", "moore": "a Moore machine", "re": "a regular expression", "lsystem": "an L-system",
	"regular pumping lemma": "a pumping lemma game", "context-free pumping lemma": "a pumping lemma game",
}

func lower(b *build.Builder, _ *syntax.Tree) {
	d, fault := decode(b.Text)
	if decline(b, d, fault == nil) {
		return
	}
	if fault != nil {
		b.Errorf(fault.at, model.CodeSyntax, "this is not well-formed XML: %s", fault.reason)
	}
	b.Numbering = build.AsTextbook
	b.File.RuleSection = model.Span{End: len(b.Text)}
	for _, c := range d.comments {
		b.File.Regions = append(b.File.Regions, model.Region{Span: c, Kind: model.Comment})
	}
	for _, p := range d.productions {
		addProduction(b, p)
	}
	reportUndefined(b)
	reportDoubts(b, d.productions)
}

// decline gives one note to a file that holds no context-free grammar.
func decline(b *build.Builder, d *document, wellFormed bool) bool {
	unrestricted := slices.IndexFunc(d.productions, func(p production) bool { return len(strings.Fields(spaced(p.left))) > 1 })
	switch {
	case d.root.name == "" && !wellFormed && strings.HasPrefix(strings.TrimLeft(b.Text, syntax.ByteOrderMark), "<"):
		return false
	case d.root.name != "structure":
		b.Decline(build.FirstLine(b.Text), "this is not a JFLAP file, which is XML with a <structure> element\n"+
			"For a grammar in BNF, end the file's name in .bnf.")
	case d.version8:
		b.Decline(d.root.span, "this file is in the format of JFLAP 8, and lrls reads that of JFLAP 7")
	case d.kind.Text == "" && wellFormed:
		b.Decline(d.root.span, "this JFLAP file has no <type> to say that it holds a grammar")
	case d.kind.Text != "grammar" && d.kind.Text != "":
		message := "this JFLAP file holds " + cmp.Or(otherKinds[d.kind.Text], strconv.Quote(d.kind.Text)) + ", and lrls analyses grammars"
		if d.kind.Text == "fa" || d.kind.Text == "pda" {
			message += "\nJFLAP's Convert menu makes a grammar of it."
		}
		b.Decline(d.kind.Span, message)
	case unrestricted >= 0:
		left := d.productions[unrestricted].left
		b.Decline(left.span, "this grammar is not context-free, so lrls does not analyse it: the left side "+
			strings.TrimSpace(left.text())+" has several symbols\nIn JFLAP each character is a symbol.")
	default:
		return false
	}
	return true
}

func spaced(e element) string { return strings.Join(strings.Split(e.text(), ""), " ") }

func isVariable(character string) bool {
	r, _ := utf8.DecodeRuneInString(character)
	return unicode.IsUpper(r)
}

func isSpace(c model.Word) bool { return strings.TrimSpace(c.Text) == "" }

func addProduction(b *build.Builder, p production) {
	i := slices.IndexFunc(p.left.characters, func(c model.Word) bool { return !isSpace(c) })
	if i < 0 {
		b.Errorf(p.span, model.CodeSyntax, "this production has no left side")
		return
	}
	left := p.left.characters[i]
	if !isVariable(left.Text) {
		b.Errorf(left.Span, model.CodeSyntax, "the left side %s is a terminal: in JFLAP a variable is a capital letter", left.Text)
		return
	}
	rule := model.Rule{LHS: b.Symbol(left.Text, left.Span), Prec: model.NoSymbol}
	source := model.RuleSource{Span: cmp.Or(p.right.span, left.Span), Host: model.NoRule}
	source.Group = b.OpenGroup(model.Group{LHS: rule.LHS, Name: left.Span, Span: p.span})
	for _, c := range p.right.characters {
		rule.RHS = append(rule.RHS, b.Mention(symbolOf(b, c), c.Span, model.RoleRHS))
		source.RHS = append(source.RHS, model.Element{Span: c.Span})
	}
	if n := len(source.RHS); n > 0 {
		source.Span = model.Span{Start: source.RHS[0].Span.Start, End: source.RHS[n-1].Span.End}
	}
	source.Extent = source.Span
	b.AddRule(rule, &source)
}

func symbolOf(b *build.Builder, c model.Word) model.SymbolID {
	name := c.Text
	if isSpace(c) {
		name = strconv.QuoteRune([]rune(name)[0])
	}
	id := b.Symbol(name, c.Span)
	if !isVariable(name) {
		b.MakeToken(id)
	}
	return id
}

// reportUndefined keeps a variable that has no production a nonterminal, since
// exercises on useless productions have such.
func reportUndefined(b *build.Builder) {
	for i := range b.Symbols {
		if s := &b.Symbols[i]; s.Class == build.Unclassified {
			s.Class = build.Nonterminal
			b.Warnf(s.Definition, model.CodeUndefined, "%s has no productions, so it derives nothing\nIn JFLAP a capital letter is a variable.", s.Name)
		}
	}
}

// reportDoubts points out, once for each kind, characters that are terminals to
// JFLAP and were hardly meant so.
func reportDoubts(b *build.Builder, productions []production) {
	var spaces, lambdas, bars []model.Edit
	for _, p := range productions {
		right := p.right.characters
		for i, c := range right {
			switch {
			case isSpace(c) && len(right) > 1:
				spaces = append(spaces, model.Edit{Span: c.Span})
			case len(right) == 1 && strings.ContainsAny(c.Text, "λεϵ"):
				lambdas = append(lambdas, model.Edit{Span: c.Span})
			case c.Text == "|" && i > 0 && i < len(right)-1:
				bars = append(bars, model.Edit{Span: c.Span})
			}
		}
	}
	report := func(edits []model.Edit, severity model.Severity, message, fix string) {
		if edits == nil {
			return
		}
		p := model.Problem{Span: edits[0].Span, Severity: severity, Code: model.CodeDoubtful, Message: message}
		if fix != "" {
			p.Fixes = []model.Fix{{Title: fix, Edits: edits}}
		}
		b.Report(p)
	}
	report(spaces, model.Warning, "this space is a terminal, as every character is in JFLAP", "Remove the spaces from the right sides")
	report(lambdas, model.Warning, "this letter is a terminal: JFLAP saves an empty right side as nothing", "Make such right sides empty")
	report(bars, model.Hint, "this | is a terminal: in JFLAP each alternative is a production of its own", "")
}
