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
// text, which may have been meant to define them.
func (l *yaccLowering) excuseUndefined(in Span, excused map[SymbolID]bool) {
	for word := range strings.FieldsFuncSeq(l.textOf(in), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.-$", r)
	}) {
		if id, ok := l.byKey[word]; ok && l.symbols[id].class == unclassified {
			excused[id] = true
		}
	}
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
