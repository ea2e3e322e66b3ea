// Package refactor renames symbols, and rewrites rules in ways that keep the
// language. Its results are text edits in the file's own style.
//
// A refactoring fills in an [edit.Plan]. That is cheap, and is what finds the
// reason why one is disabled. Only [Refactoring.Edits] has the plan written.
//
// Every error, but for a context's and a *limit.Error, is a sentence for the user.
package refactor

import (
	"context"
	"errors"
	"fmt"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// previewSymbols is how many symbols are planned just to see if a refactoring is disabled.
const previewSymbols = 300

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
	plan      func(*edit.Plan) error
}

// At returns the refactorings of a selection, which may be just a cursor. It
// does a bounded amount of planning, so Edits can still refuse a large one.
func At(f *grammar.File, selection grammar.Span) []Refactoring {
	if f.Grammar == nil {
		return nil
	}
	src := edit.NewSource(f)
	offers := offers(src, selection)
	for i := range offers {
		r := &offers[i]
		r.file, r.selection = f, selection
		p := src.NewPlan(context.Background(), previewSymbols)
		err := r.plan(p)
		if err == nil {
			err = p.Check()
		}
		if err != nil && !edit.IsLimit(err) {
			r.Disabled = err.Error()
		}
	}
	return offers
}

// Edits returns the changes to the file.
func (r Refactoring) Edits(ctx context.Context) ([]grammar.Edit, error) {
	edits, err := run(ctx, r.file, r.plan)
	if !errors.Is(err, edit.ErrMisread) {
		return edits, err
	}
	return edit.AfterSpacing(r.file, r.selection, err, func(spaced *grammar.File, selection grammar.Span) ([]grammar.Edit, error) {
		for _, again := range offers(edit.NewSource(spaced), selection) {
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
	return run(ctx, f, func(p *edit.Plan) error { return inline(p, symbol, within) })
}

func run(ctx context.Context, f *grammar.File, planner func(*edit.Plan) error) ([]grammar.Edit, error) {
	p := edit.NewSource(f).NewPlan(ctx, edit.MaxSymbols)
	if err := planner(p); err != nil {
		return nil, err
	}
	return p.Edits()
}

// offers lists what makes sense at a selection, without asking if it can be done.
func offers(src *edit.Source, selection grammar.Span) []Refactoring {
	var offers []Refactoring
	offer := func(id, kind, title string, planner func(*edit.Plan) error) {
		offers = append(offers, Refactoring{ID: id, Kind: kind, Title: title, plan: planner})
	}
	group, rule := src.RuleAt(selection.Start)
	if rule != grammar.NoRule && len(selected(src, rule, selection)) > 0 {
		offer("extract", "extract", "Extract into a new nonterminal", func(p *edit.Plan) error { return extract(p, rule, selection) })
	}
	m, onSymbol := src.File.MentionAt(selection.Start)
	onSymbol = onSymbol && selection.End <= m.Span.End && len(src.GroupsOf(m.Symbol)) > 0
	if onSymbol {
		uses := len(src.UsesOf(m.Symbol))
		if m.Role == grammar.RoleRHS && uses > 1 {
			offer("inline-here", "inline", fmt.Sprintf("Inline %s here", src.Name(m.Symbol)), func(p *edit.Plan) error { return inline(p, m.Symbol, []grammar.Span{m.Span}) })
		}
		if title := "Inline " + src.Name(m.Symbol); uses > 0 {
			if uses > 1 {
				title += fmt.Sprintf(" everywhere (%d uses)", uses)
			}
			offer("inline", "inline", title, func(p *edit.Plan) error { return inline(p, m.Symbol, nil) })
		}
	}
	if group < 0 {
		return offers
	}
	lhs := src.File.Groups[group].LHS
	name := src.Name(lhs)
	if firsts := sharedFirsts(src, lhs, rule); len(firsts) > 0 {
		offer("left-factor", "rewrite", "Left-factor "+name, func(p *edit.Plan) error { return leftFactor(p, lhs, firsts) })
	}
	if circle := leftRecursive(src, lhs); len(circle) > 0 {
		title := "Remove the left recursion of " + name
		if len(circle) > 1 {
			title = "Remove the indirect left recursion of " + name
		}
		offer("left-recursion", "rewrite", title, func(p *edit.Plan) error { return removeLeftRecursion(p, circle) })
	}
	own, all := emptyRulesToRemove(src, lhs)
	if own != nil {
		offer("empty-rule", "rewrite", "Remove the ε-rule of "+name, func(p *edit.Plan) error { return removeEmptyRules(p, own) })
	}
	if all != nil {
		offer("empty-rules", "rewrite", "Remove all ε-rules", func(p *edit.Plan) error { return removeEmptyRules(p, all) })
	}
	if len(uselessIn(src, group)) > 0 {
		offer("useless", "rewrite", "Delete all useless rules", deleteUseless)
	}
	return offers
}
