package grammar

import (
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/yacc"
)

// reportUndefinedSymbols reports the uses of undefined symbols, except where
// they only follow from a syntax error.
func (l *yaccLowering) reportUndefinedSymbols() {
	if !slices.ContainsFunc(l.symbols, func(s symbolDraft) bool { return s.class == unclassified }) {
		return
	}
	excused := map[SymbolID]bool{}
	for _, node := range l.damaged {
		l.excuseUndefined(node, excused)
	}
	if l.refusesUndefined() {
		l.reportRunawayComments(excused)
	}
	l.reportUndefined(func(p *Problem, m Mention) {
		if excused[m.Symbol] {
			p.Severity = 0
			return
		}
		excused[m.Symbol] = len(l.damaged) > 0 // once is enough until the syntax is right
		p.Severity = l.severityOfUndefined(m)
		if m.Role == RoleRHS {
			p.Fixes = l.definitionsOf(l.symbols[m.Symbol].Name)
		}
	})
}

// excuseUndefined adds the undefined symbols whose names stand in a stretch of
// text, which may have been meant to define them. It reports whether there is one.
func (l *yaccLowering) excuseUndefined(in Span, excused map[SymbolID]bool) bool {
	found := false
	for word := range strings.FieldsFuncSeq(l.textOf(in), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.-$", r)
	}) {
		if id, ok := l.byKey[word]; ok && l.symbols[id].class == unclassified {
			excused[id], found = true, true
		}
	}
	return found
}

// reportRunawayComments finds a comment that lacks its "*/" and so runs to the
// end of the next one, over the definitions between them.
func (l *yaccLowering) reportRunawayComments(excused map[SymbolID]bool) {
	for _, r := range l.file.Regions {
		comment := l.textOf(r.Span)
		if r.Kind != Comment || !strings.HasPrefix(comment, "/*") {
			continue
		}
		firstLineEnd, next := lineEnd(comment, 0), strings.LastIndex(comment, "/*")
		if next < firstLineEnd {
			continue
		}
		swallowed, end := Span{r.Span.Start + firstLineEnd, r.Span.Start + next}, r.Span.Start+firstLineEnd
		if !strings.ContainsAny(l.textOf(swallowed), ":%") || !l.excuseUndefined(swallowed, excused) {
			continue
		}
		l.report(Problem{
			Span: Span{r.Span.Start, r.Span.Start + len("/*")}, Severity: Error, Code: codeSyntax,
			Message: "this comment ends only with a later one, and hides symbols that the grammar needs",
			Fixes:   []Fix{replacement(`Insert " */"`, Span{end, end}, " */")},
		})
	}
}

// refusesUndefined reports whether an undefined symbol is an error to the
// generator.
func (l *yaccLowering) refusesUndefined() bool {
	return slices.ContainsFunc(l.file.Mentions, func(m Mention) bool {
		return l.symbols[m.Symbol].class == unclassified && l.severityOfUndefined(m) == Error
	})
}

// severityOfUndefined follows the generator. It is 0 where that says nothing.
func (l *yaccLowering) severityOfUndefined(m Mention) Severity {
	switch {
	case m.Role == RoleOther && l.declared(m.Symbol).isStart, l.isGoyacc():
		return Error
	case l.generator == yacc.Byacc || m.Role != RoleRHS:
		return Warning
	case l.declared(m.Symbol).afterPrec:
		return 0
	}
	return Error
}

// definitionsOf returns the fixes that make a name a token or a nonterminal.
func (l *yaccLowering) definitionsOf(name string) []Fix {
	var fixes []Fix
	f, lineBreak := l.file, lineBreakOf(l.text)
	if before, ok := strings.CutSuffix(l.text[:f.RuleSection.Start], "%%"); ok {
		fixes = append(fixes, replacement("Declare the token "+name, Span{len(before), len(before)}, "%token "+name+lineBreak))
	}
	end := f.Groups[len(f.Groups)-1].Span.End
	return append(fixes, replacement("Add a rule for "+name, Span{end, end}, lineBreak+lineBreak+name+": ;"))
}
