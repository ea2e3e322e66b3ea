// Package lint finds what is wrong with a grammar beyond its syntax and its
// conflicts, and runs the examples in its "lrls:" comments.
//
// A finding is as grave as the file's own generator makes it, and a hint where
// that generator says nothing. The work has two steps: [Analyse] needs only the
// productions and the table, and so outlives an edit to a comment or an action;
// [Facts.Problems] places its results in one version of the text.
package lint

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

const (
	codeUnreachable  = "unreachable-nonterminal"
	codeUnproductive = "unproductive-nonterminal"
	codeUnusedToken  = "unused-token"
	codeDuplicate    = "duplicate-alternative"
	codeCycle        = "cycle"
	codeNeverReduced = "never-reduced"
	codePrecedence   = "useless-precedence"
	codeOutOfRange   = "reference-out-of-range"
	codeUnknownName  = "unknown-reference"
	codeUntyped      = "untyped-value"
	codeClash        = "type-clash"
	codeUnset        = "unset-value"
	codeMember       = "unknown-type"
	codeExample      = "failed-example"
	codeShiftShift   = "shift-shift"
	codeLimit        = "limit"
)

// maxFindings is the most problems of one code in a file.
const maxFindings = 200

// maxTypeFindings takes its place for values without their type. One lost line
// makes hundreds in a large grammar. Only the first maxFindings get fixes.
const maxTypeFindings = 2000

// HintCodes returns the codes that are hints in some dialect or situation.
func HintCodes() []string {
	return []string{codeUnusedToken, codePrecedence, codeUnreachable, codeUnproductive, codeDuplicate, codeCycle, codeNeverReduced, codeUnset, codeMember}
}

// Facts is what the productions and the table alone decide. It is
// safe for concurrent use.
type Facts struct {
	table   *lr.Table
	lexicon func() *parse.Lexicon

	// connected says by symbol whether any rules, productive or not, lead to it
	// from the start. It is nil if no nonterminal is useless.
	connected       []bool
	duplicates      []duplicate
	cycles          []cycle
	hiddenRecursion func() []lr.Item

	outvoted, cutOff []grammar.RuleID // never reduced
	// These say whether precedence was ever looked for, by symbol and by rule.
	contestedToken, contestedRule []bool

	findShifts  sync.Once
	rivalShifts []rivalShift
}

// Analyse studies a grammar and its table. Either may be nil; without a table
// the findings that need one are left out.
func Analyse(g *grammar.Grammar, table *lr.Table) *Facts {
	facts := &Facts{table: table, lexicon: sync.OnceValue(func() *parse.Lexicon { return parse.NewLexicon(g) })}
	if g == nil {
		return facts
	}
	facts.connected, facts.duplicates, facts.cycles = findConnected(g), findDuplicates(g), findCycles(g)
	facts.hiddenRecursion = sync.OnceValue(func() []lr.Item { return findHiddenRecursion(g) })
	if table != nil {
		facts.outvoted, facts.cutOff = table.NeverReduced()
		facts.contestedToken, facts.contestedRule = findContested(table)
	}
	return facts
}

// Problems returns the problems of a file whose Grammar was analysed, in order.
// Of a broken file it checks only the actions of the rules that are whole.
func (facts *Facts) Problems(ctx context.Context, f *grammar.File) []grammar.Problem {
	if f.Grammar == nil {
		return nil
	}
	l := &linter{Facts: facts, Source: edit.NewSource(f), f: f, g: f.Grammar, counts: map[string]int{}}
	l.reportReferences()
	l.reportValues()
	if !f.Broken() {
		l.reportUseless()
		l.reportDeclarations()
		l.reportDuplicates()
		l.reportCycles()
		l.reportHiddenRecursion()
		if l.table != nil {
			l.reportNeverReduced()
			l.reportShiftShift()
			l.reportEndOfStream()
			l.reportIdlePrec()
			l.runExamples(ctx)
		}
	}
	slices.SortStableFunc(l.problems, func(a, b grammar.Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return l.problems
}

// linter places facts in one file.
type linter struct {
	*Facts
	*edit.Source
	f        *grammar.File
	g        *grammar.Grammar
	problems []grammar.Problem
	counts   map[string]int                         // by code
	roles    []uint8                                // see mentionedAs
	declared map[grammar.SymbolID][]grammar.Mention // see declarationsOf
	votes    map[grammar.SymbolID]map[string]int    // see inferTypes
	read     []bool                                 // see isRead
	steps    int                                    // of the parser, over all examples
}

// admits reports whether there is room for a problem, and says so once when
// there is no more.
func (l *linter) admits(code string, at grammar.Span) bool {
	most := maxFindings
	if code == codeUntyped || code == codeClash {
		most = maxTypeFindings
	}
	l.counts[code]++
	if l.counts[code] == most+1 {
		l.report(codeLimit, at, grammar.Information, fmt.Sprintf("more findings of the kind %s are not shown: the limit is %d", code, most))
	}
	return l.counts[code] <= most
}

// report adds a problem with those of the fixes that have edits.
func (l *linter) report(code string, at grammar.Span, severity grammar.Severity, message string, fixes ...grammar.Fix) {
	p := grammar.Problem{Span: at, Severity: severity, Code: code, Message: message}
	for _, fix := range fixes {
		if len(fix.Edits) > 0 {
			p.Fixes = append(p.Fixes, fix)
		}
	}
	l.problems = append(l.problems, p)
}

// mentionedAs reports whether the file names a symbol in a role.
func (l *linter) mentionedAs(s grammar.SymbolID, role grammar.Role) bool {
	if l.roles == nil {
		l.roles = make([]uint8, len(l.g.Symbols))
		for i := range l.f.Mentions {
			l.roles[l.f.Mentions[i].Symbol] |= 1 << l.f.Mentions[i].Role
		}
	}
	return l.roles[s]&(1<<role) != 0
}

// ruleText writes a rule with "{…}" for each mid-rule action.
func (l *linter) ruleText(r grammar.RuleID) string {
	text := l.g.RuleText(r, -1)
	for _, s := range l.g.Rules[r].RHS {
		if l.g.Symbols[s].Origin == grammar.MidRule {
			text = strings.Replace(text, " "+l.Name(s), " {…}", 1)
		}
	}
	return text
}

// tableIsGenerators reports whether the table is the one that the file's
// generator builds. What another method finds, the generator may not.
func (l *linter) tableIsGenerators() bool {
	method, err := lr.ParseMethod(cmp.Or(l.f.LRType.Text, l.Traits.Methods.Default))
	return l.table != nil && err == nil && method == l.table.Method
}

// neverReducedSeverity is how a file's generator takes a rule that it cannot
// reduce. It does not fail if a conditional may make the rule useful.
func (l *linter) neverReducedSeverity() grammar.Severity {
	conditional := func(d grammar.Directive) bool { return strings.HasPrefix(d.Name.Text, "%if") }
	if l.Traits.Checks.NeverReducedFails && !slices.ContainsFunc(l.f.Directives, conditional) {
		return grammar.Error
	}
	if l.Traits.Checks.OverlooksNeverReduced {
		return grammar.Hint
	}
	return grammar.Warning
}

// meantNeverToReduce reports whether a rule has the generator's mark for that.
func (l *linter) meantNeverToReduce(r grammar.RuleID) bool {
	mark := l.Traits.Checks.NeverReduceMark
	return mark != "" && l.Text(l.f.Rules[r].Action) == mark
}

// removal returns the fix that deletes an alternative. It has no edits if the
// alternative has code, or stands for other rules too.
func (l *linter) removal(title string, r grammar.RuleID) grammar.Fix {
	source := &l.f.Rules[r]
	if source.Host != grammar.NoRule || !source.Action.Empty() || edit.HasCode(l.f, source.Extent) || l.sharesAlternative(r) ||
		l.Traits.Writing.Declined != "" {
		return grammar.Fix{}
	}
	spans := edit.AlternativeSpans(l.f, source.Group, func(other grammar.RuleID) bool { return other == r })
	return grammar.Fix{Title: title, Edits: edit.RemoveAll(l.f, spans)}
}

// sharesAlternative reports whether a rule is one of several that an
// alternative is written out as.
func (l *linter) sharesAlternative(r grammar.RuleID) bool {
	same := func(other grammar.RuleID) bool {
		return other >= 0 && int(other) < len(l.f.Rules) && l.f.Rules[other].Extent == l.f.Rules[r].Extent
	}
	inTemplate := l.f.Rules[r].Group >= 0 && l.g.Symbols[l.f.Groups[l.f.Rules[r].Group].LHS].Origin == grammar.Template
	return inTemplate || l.f.Rules[r].Host == grammar.NoRule && (same(r-1) || same(r+1))
}
