// Package refactor renames symbols, and rewrites rules in ways that keep the
// language. Its results are text edits in the file's own style.
//
// A refactoring reads the alternatives that it needs into a form in which
// actions know their symbols by position, and plans new ones. Planning is
// cheap, and is what finds the reason why one is disabled. Only [Refactoring.Edits]
// writes text, and it reads the result back before it trusts it.
//
// Every error, but for a context's, is a sentence for the user.
package refactor

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// Refactoring is one change that is on offer.
type Refactoring struct {
	// ID tells it from the others at its position.
	ID string
	// Kind is "inline", "extract" or "rewrite".
	Kind  string
	Title string
	// Disabled is the reason why it cannot be done, or "".
	Disabled string

	file      *grammar.File
	selection grammar.Span
	plan      func(*plan) error
}

// At returns the refactorings of a selection, which may be just a cursor. It
// does a bounded amount of planning, so Edits can still refuse a large one.
func At(f *grammar.File, selection grammar.Span) []Refactoring {
	if f.Grammar == nil {
		return nil
	}
	src := newSource(f)
	offers := src.offers(selection)
	for i := range offers {
		r := &offers[i]
		r.file, r.selection = f, selection
		if _, err := src.try(context.Background(), previewSymbols, r.plan); err != nil && !errors.Is(err, errTooLarge) {
			r.Disabled = err.Error()
		}
	}
	return offers
}

// Edits returns the changes to the file.
func (r Refactoring) Edits(ctx context.Context) ([]grammar.Edit, error) {
	edits, err := run(ctx, r.file, r.plan)
	if !errors.Is(err, errMisread) {
		return edits, err
	}
	return afterSpacing(r.file, r.selection, err, func(spaced *grammar.File, selection grammar.Span) ([]grammar.Edit, error) {
		for _, again := range newSource(spaced).offers(selection) {
			if again.ID == r.ID {
				return run(ctx, spaced, again.plan)
			}
		}
		return nil, err
	})
}

// Inline replaces a nonterminal by its alternatives in some rules or, given
// none, everywhere. Its definition goes once nothing uses it.
func Inline(ctx context.Context, f *grammar.File, symbol grammar.SymbolID, in ...grammar.RuleID) ([]grammar.Edit, error) {
	if f.Grammar == nil || f.Grammar.IsTerminal(symbol) || f.Grammar.Symbols[symbol].Origin != grammar.Written {
		return nil, errors.New("only a nonterminal with a name can be inlined")
	}
	var within []grammar.Span
	for _, r := range in {
		within = append(within, f.Rules[r].Extent)
	}
	return run(ctx, f, func(p *plan) error { return p.inline(symbol, within) })
}

func run(ctx context.Context, f *grammar.File, planner func(*plan) error) ([]grammar.Edit, error) {
	p, err := newSource(f).try(ctx, maxSymbols, planner)
	if err != nil {
		return nil, err
	}
	edits := p.edits()
	if err = p.verify(edits); errors.Is(err, errStartMoved) {
		p.declareStart = true
		edits = p.edits()
		err = p.verify(edits)
	}
	if err != nil {
		return nil, err
	}
	return edits, nil
}

// offers lists what makes sense at a selection, without asking if it can be done.
func (src *source) offers(selection grammar.Span) []Refactoring {
	var offers []Refactoring
	offer := func(id, kind, title string, planner func(*plan) error) {
		offers = append(offers, Refactoring{ID: id, Kind: kind, Title: title, plan: planner})
	}
	group, rule := src.ruleAt(selection.Start)
	if rule != grammar.NoRule && len(src.selected(rule, selection)) > 0 {
		offer("extract", "extract", "Extract into a new nonterminal", func(p *plan) error { return p.extract(rule, selection) })
	}
	m, onSymbol := src.f.MentionAt(selection.Start)
	if onSymbol = onSymbol && selection.End <= m.Span.End && len(src.groupsOf(m.Symbol)) > 0; onSymbol {
		uses := len(src.usesOf(m.Symbol))
		if m.Role == grammar.RoleRHS && uses > 1 {
			offer("inline-here", "inline", fmt.Sprintf("Inline %s here", src.name(m.Symbol)), func(p *plan) error { return p.inline(m.Symbol, []grammar.Span{m.Span}) })
		}
		if title := "Inline " + src.name(m.Symbol); uses > 0 {
			if uses > 1 {
				title += fmt.Sprintf(" everywhere (%d uses)", uses)
			}
			offer("inline", "inline", title, func(p *plan) error { return p.inline(m.Symbol, nil) })
		}
	}
	if group < 0 {
		return offers
	}
	lhs := src.f.Groups[group].LHS
	name := src.name(lhs)
	if firsts := src.sharedFirsts(lhs, rule); len(firsts) > 0 {
		offer("left-factor", "rewrite", "Left-factor "+name, func(p *plan) error { return p.leftFactor(lhs, firsts) })
	}
	if circle := src.leftRecursive(lhs); len(circle) > 0 {
		title := "Remove the left recursion of " + name
		if len(circle) > 1 {
			title = "Remove the indirect left recursion of " + name
		}
		offer("left-recursion", "rewrite", title, func(p *plan) error { return p.removeLeftRecursion(circle) })
	}
	own, all := src.emptyRulesToRemove(lhs)
	if own != nil {
		offer("empty-rule", "rewrite", "Remove the ε-rule of "+name, func(p *plan) error { return p.removeEmptyRules(own) })
	}
	if all != nil {
		offer("empty-rules", "rewrite", "Remove all ε-rules", func(p *plan) error { return p.removeEmptyRules(all) })
	}
	if len(src.uselessIn(group)) > 0 {
		offer("useless", "rewrite", "Delete all useless rules", (*plan).deleteUseless)
	}
	return offers
}

// ruleAt returns the group at an offset or -1, and its alternative there or NoRule.
func (src *source) ruleAt(offset int) (int, grammar.RuleID) {
	f := src.f
	group := sort.Search(len(f.Groups), func(i int) bool { return f.Groups[i].Span.Start > offset }) - 1
	if group < 0 || offset > layout.Whole(f, group).End {
		return -1, grammar.NoRule
	}
	rules := f.Groups[group].Rules
	i := sort.Search(len(rules), func(i int) bool { return offset <= f.Rules[rules[i]].Extent.End })
	if offset >= f.Groups[group].Arrow.End && i < len(rules) {
		return group, rules[i]
	}
	return group, grammar.NoRule
}
