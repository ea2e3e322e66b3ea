package abnf

import (
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// reportStray reports lines that are in no rule, once.
func (r *reader) reportStray(tokens []token) {
	const advice = "\nTo continue the rule above, indent the line. A comment starts with ;."
	message := "expected a rule: a name, = and its elements"
	if tokens[0].kind == word {
		message = "expected = after " + tokens[0].text
	}
	if end := slices.IndexFunc(tokens[1:], func(t token) bool { return t.first }); end >= 0 {
		tokens = tokens[:end+1]
	}
	r.Errorf(spanOf(tokens), model.CodeSyntax, "%s%s", message, advice)
}

// checkDefinitions reports a second "=" for a name. A "=/" without a first is
// how one RFC adds to the rule of another.
func (r *reader) checkDefinitions(rules []rule) {
	first := map[string]string{}
	for _, rule := range rules {
		if rule.arrow.text == "=/" {
			continue
		}
		name := nameOf(rule.name)
		earlier, again := first[strings.ToLower(name.Text)]
		if !again {
			first[strings.ToLower(name.Text)] = name.Text
			continue
		}
		message := name.Text + " is defined again, and this is read as more alternatives"
		if earlier != name.Text {
			message += "\nABNF ignores the case of a name, so it is the same as " + earlier + "."
		}
		r.Report(model.Problem{
			Span: name.Span, Severity: model.Warning, Code: model.CodeDeclaration, Message: message,
			Fixes: []model.Fix{build.Replacement("Add the alternatives with =/", rule.arrow.Span, "=/")},
		})
	}
}

// reportLookalikes reports once the marks that the standard spells otherwise.
func (r *reader) reportLookalikes() {
	if len(r.lookalikes) == 0 {
		return
	}
	fix := model.Fix{Title: "Write ABNF's = and / in the whole file"}
	for _, t := range r.lookalikes {
		standard := "/"
		if t.text[0] == ':' {
			standard = "="
		}
		fix.Edits = append(fix.Edits, model.Edit{Span: t.Span, Text: standard})
	}
	r.Report(model.Problem{
		Span: fix.Edits[0].Span, Severity: model.Warning, Code: model.CodeSyntax, Fixes: []model.Fix{fix},
		Message: r.lookalikes[0].text + " is read as " + fix.Edits[0].Text + ", which is how ABNF writes it here",
	})
}

// reportUndefined reports the first use of each name. RFCs use each other's rules.
func (r *reader) reportUndefined() {
	told := map[model.SymbolID]bool{}
	r.ReportUndefined(func(p *model.Problem, m model.Mention) {
		p.Severity, p.Message = model.Warning, r.Symbols[m.Symbol].Name+" has no rules, and is read as a terminal"
		if told[m.Symbol] {
			p.Severity = 0
		}
		told[m.Symbol] = true
	})
}

// declinePEG declines a parsing expression grammar that borrows ABNF's look.
func (r *reader) declinePEG(tokens []token) bool {
	const enough = 3
	var predicates []token
	for i, t := range tokens {
		if (t.text == "!" || t.text == "&") && !at(tokens, i+1).spaced {
			predicates = append(predicates, t)
		}
	}
	if r.DialectForced || len(predicates) < enough {
		return false
	}
	r.Decline(predicates[0].Span, "this is a grammar for a PEG parser generator, which lrls does not analyse\n"+
		"ABNF, like any context-free notation, has no lookahead with ! or &.")
	return true
}
