package workbench

import (
	"context"
	"fmt"
	"slices"

	"lrls/analysis/limit"
	"lrls/analysis/render"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// maxListedStrings bounds the members of all the FIRST and FOLLOW sets of a view.
const maxListedStrings = 10_000_000

type setsView struct {
	g     *grammar.Grammar
	k     int
	full  bool
	facts *sets.Sets
	// These are by symbol.
	first, follow []*sets.Strings
}

// Sets shows nullable, FIRST_k and FOLLOW_k of each nonterminal. Unless it is
// full, text and Markdown cut long sets. It fails with a *limit.Error or ctx's error.
func Sets(ctx context.Context, g *grammar.Grammar, k int, full bool) (View, error) {
	facts, err := sets.New(g)
	if err != nil {
		return nil, err
	}
	deep, err := facts.ForK(ctx, k)
	if err != nil {
		return nil, err
	}
	v := &setsView{g: g, k: k, full: full, facts: facts, first: make([]*sets.Strings, len(g.Symbols))}
	v.follow, err = deep.Follow(ctx)
	if err != nil {
		return nil, err
	}
	listed := 0
	for _, symbol := range nonterminals(g) {
		v.first[symbol] = deep.First(symbol)
		listed += min(v.first[symbol].Len(), maxListedStrings) + min(v.follow[symbol].Len(), maxListedStrings)
		if full && listed > maxListedStrings {
			return nil, &limit.Error{What: "strings in the sets to list", Max: maxListedStrings}
		}
	}
	return v, nil
}

func (v *setsView) Print(p *render.Printer) {
	suffix := ""
	if v.k > 1 {
		suffix = fmt.Sprint("_", v.k)
	}
	var rows [][]string
	cut := false
	spell := func(set *sets.Strings) string {
		var members [][]grammar.SymbolID
		for member := range set.All() {
			if len(members) == listLength(p, v.full) {
				cut = true
				return fmt.Sprintf("%s … (%d more)", spellSet(v.g, members, v.k, len(members)), set.Len()-len(members))
			}
			members = append(members, slices.Clone(member))
		}
		return spellSet(v.g, members, v.k, len(members))
	}
	for _, symbol := range nonterminals(v.g) {
		rows = append(rows, []string{v.g.Symbols[symbol].Name, yesNo(v.facts.Nullable(symbol)), spell(v.first[symbol]), spell(v.follow[symbol])})
	}
	p.Table([]render.Column{
		{Title: "Nonterminal"}, {Title: "Nullable"}, {Title: "FIRST" + suffix, Wrap: true}, {Title: "FOLLOW" + suffix, Wrap: true},
	}, rows)
	if cut {
		p.Note("Long sets are cut; --full shows them whole.")
	}
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

func (v *setsView) fields() object {
	spell := func(set *sets.Strings) raw {
		members := [][]string{}
		for member := range set.All() {
			members = append(members, names(v.g, member))
		}
		return raw(compact(members))
	}
	var all object
	for _, symbol := range nonterminals(v.g) {
		all = append(all, field{v.g.Symbols[symbol].Name, object{
			{"nullable", v.facts.Nullable(symbol)}, {"first", spell(v.first[symbol])}, {"follow", spell(v.follow[symbol])},
		}})
	}
	return object{{"k", v.k}, {"nonterminals", all}}
}
