package yacc

import (
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// reportUndefinedSymbols reports the uses of undefined symbols, except where
// they only follow from a syntax error.
func (l *lowering) reportUndefinedSymbols() {
	if !slices.ContainsFunc(l.Symbols, func(s build.Draft) bool { return s.Class == build.Unclassified }) {
		return
	}
	excused := map[model.SymbolID]bool{}
	for _, node := range l.damaged {
		l.excuseUndefined(node, excused)
	}
	l.ReportUndefined(func(p *model.Problem, m model.Mention) {
		if excused[m.Symbol] {
			p.Severity = 0
			return
		}
		excused[m.Symbol] = len(l.damaged) > 0 // once is enough until the syntax is right
		p.Severity = l.severityOfUndefined(m)
		if m.Role == model.RoleRHS && p.Severity != 0 {
			p.Fixes = l.definitionsOf(m.Symbol)
		}
	})
}

// excuseUndefined adds the undefined symbols whose names stand in a stretch of
// text, which may have been meant to define them.
func (l *lowering) excuseUndefined(in model.Span, excused map[model.SymbolID]bool) {
	for word := range strings.FieldsFuncSeq(l.TextOf(in), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_.-$", r)
	}) {
		if id, ok := l.ByKey[word]; ok && l.Symbols[id].Class == build.Unclassified {
			excused[id] = true
		}
	}
}

// severityOfUndefined follows the generator. It is 0 where that says nothing.
func (l *lowering) severityOfUndefined(m model.Mention) model.Severity {
	switch {
	case m.Role == model.RoleOther && l.declared(m.Symbol).isStart, l.isGoyacc():
		return model.Error
	case l.generator == Byacc || m.Role != model.RoleRHS:
		return model.Warning
	case l.declared(m.Symbol).afterPrec:
		return 0
	}
	return model.Error
}

// definitionsOf returns the fixes that make a symbol a token or a nonterminal.
func (l *lowering) definitionsOf(id model.SymbolID) []model.Fix {
	var fixes []model.Fix
	if fix, ok := l.tokenDeclarationFix(id); ok {
		fixes = append(fixes, fix)
	}
	name, lineBreak, end := l.Symbols[id].Name, syntax.LineBreakOf(l.Text), l.File.Groups[len(l.File.Groups)-1].Span.End
	rule := name + ": ;"
	if l.marksEmpty {
		rule = name + ": %empty;"
	}
	return append(fixes, build.Replacement("Add a rule for "+name, model.Span{Start: end, End: end}, lineBreak+lineBreak+rule))
}
