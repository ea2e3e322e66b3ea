package build

import (
	"slices"
	"sort"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// Most keystrokes are in an action or a comment, and change no production. This
// file lowers only the nodes of such an edit.
//
// The old nodes and the new ones are each lowered alone, as if they were the
// whole file. If both give the same rules, the Grammar stands. The new positions
// then take the place of the old, and all that follows them moves.

// part is some nodes in a row, lowered alone.
type part struct {
	*Builder
	span model.Span
}

// Splice completes the File from the previous version, whose tree has become
// this one. It reports false, and has done nothing, if the whole tree must be lowered.
func (b *Builder) Splice(previous *model.File, notation *Notation, tree *syntax.Tree) bool {
	if !model.ParsedOf(previous).Spliceable || previous.Broken() || len(previous.Problems) >= MaxProblems/2 {
		return false
	}
	before, after := syntax.Changed(model.ParsedOf(previous).Tree, tree)
	old := b.lowerPart(previous, notation, before)
	defer old.Release()
	next := b.lowerPart(previous, notation, after)
	defer next.Release()
	standsAlone := before.Clues() == after.Clues() && old.standsAlone(previous) && next.standsAlone(b.File)
	if !standsAlone || !old.sameRules(next) || slices.ContainsFunc(previous.Problems, old.concerns) {
		return false
	}
	f, ok := spliced(previous, old, next)
	if !ok {
		return false
	}
	*model.ParsedOf(f) = *model.ParsedOf(b.File)
	model.ParsedOf(f).Spliceable = true
	b.File = f
	b.attachDocs()
	return true
}

// lowerPart leaves the part without a File if the notation cannot lower it alone.
func (b *Builder) lowerPart(previous *model.File, notation *Notation, nodes syntax.Stretch) part {
	text := nodes.Tree.Text
	p := part{New(&model.File{Name: previous.Name}, text, syntax.Change{}, b.notations), model.Span{Start: nodes.Start, End: nodes.End}}
	p.DialectForced = b.DialectForced
	p.SetDialect(b.File.Dialect)
	p.File.RuleSection.Start = previous.RuleSection.Start
	if !notation.LowerPart(p.Builder, nodes) {
		p.File = nil
	}
	return p
}

// standsAlone reports whether the part has no problem, and no pragma of its file.
func (p part) standsAlone(whole *model.File) bool {
	from := syntax.LineStart(p.Text, p.span.Start)
	isInside := func(mark int) bool { return from <= mark && mark < p.span.End }
	return p.File != nil && len(p.File.Problems) == 0 && !slices.ContainsFunc(model.ParsedOf(whole).PragmaMarks, isInside)
}

// concerns reports whether a problem, or a fix of it, is in the part or next to it.
func (p part) concerns(problem model.Problem) bool {
	meets := func(at model.Span) bool { return at.Start <= p.span.End && p.span.Start <= at.End }
	edits := func(fix model.Fix) bool {
		return slices.ContainsFunc(fix.Edits, func(e model.Edit) bool { return meets(e.Span) })
	}
	return meets(problem.Span) || slices.ContainsFunc(problem.Fixes, edits)
}

// sameRules reports whether two parts differ only in positions, code and comments.
func (p part) sameRules(q part) bool {
	f, g := p.File, q.File
	return f.RuleSection.Empty() == g.RuleSection.Empty() &&
		slices.EqualFunc(p.Symbols, q.Symbols, func(a, b Draft) bool { return a.Symbol == b.Symbol && a.Type == b.Type }) &&
		slices.EqualFunc(p.Rules, q.Rules, func(a, b model.Rule) bool { return a.LHS == b.LHS && a.Prec == b.Prec && slices.Equal(a.RHS, b.RHS) }) &&
		slices.EqualFunc(f.Rules, g.Rules, func(a, b model.RuleSource) bool { return a.Group == b.Group }) &&
		slices.EqualFunc(f.Directives, g.Directives, func(a, b model.Directive) bool { return a.Name.Text == b.Name.Text }) &&
		slices.EqualFunc(f.Mentions, g.Mentions, func(a, b model.Mention) bool { return a.Role == b.Role && p.TextOf(a.Span) == q.TextOf(b.Span) })
}

// spliced returns a file with the positions of one part in place of those of
// another. The parts number symbols and rules in their own way, so each item
// keeps the numbers of the one that it replaces. Symbols lose their Doc.
func spliced(previous *model.File, old, next part) (*model.File, bool) {
	move := mover{from: old.span.End, by: next.span.End - old.span.End}
	f, fresh := move.header(previous), next.File
	f.Text = next.Text
	if !fresh.RuleSection.Empty() {
		f.RuleSection.End = fresh.RuleSection.End
	}

	mention := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Span.Start >= old.span.Start })
	f.Mentions = move.mentions(f.Mentions, mention+len(fresh.Mentions))
	for i, m := range fresh.Mentions {
		f.Mentions[mention+i].Span = m.Span
	}

	group := sort.Search(len(f.Groups), func(i int) bool { return f.Groups[i].Span.Start >= old.span.Start })
	f.Groups = move.groups(f.Groups, group+len(fresh.Groups))
	for i, g := range fresh.Groups {
		g.LHS, g.Rules = f.Groups[group+i].LHS, f.Groups[group+i].Rules
		f.Groups[group+i] = g
	}

	directive := sort.Search(len(f.Directives), func(i int) bool { return f.Directives[i].Span.Start >= old.span.Start })
	f.Directives = move.directives(f.Directives, directive+len(fresh.Directives))
	copy(f.Directives[directive:], fresh.Directives)

	region := regionAfter(f.Regions, old.span.Start)
	f.Regions = move.regions(f.Regions[:region], fresh.Regions, f.Regions[region+len(old.File.Regions):])

	f.Rules = move.rules(f.Rules, group+len(fresh.Groups))
	return f, spliceRules(f, group, old, next) && spliceSymbols(f, move, old, next)
}

// spliceRules reports false if the rules of the groups are not numbered in a row, as useless ones are not.
func spliceRules(f *model.File, group int, old, next part) bool {
	if len(next.Rules) == 0 {
		return true
	}
	first := slices.IndexFunc(f.Rules, func(r model.RuleSource) bool { return r.Group == group })
	// Rule 0 of a part is empty.
	for i, source := range next.File.Rules[1:] {
		id := first + i
		if id >= len(f.Rules) || f.Rules[id].Extent != old.File.Rules[1+i].Extent || f.Rules[id].Group != group+source.Group {
			return false
		}
		source.Group, source.Host = f.Rules[id].Group, f.Rules[id].Host
		f.Rules[id] = source
	}
	return true
}

func spliceSymbols(f *model.File, move mover, old, next part) bool {
	f.Symbols = slices.Clone(f.Symbols)
	for id := range f.Symbols {
		s := &f.Symbols[id]
		s.Doc = model.Span{}
		if s.Definition.Empty() || s.Definition.Start < old.span.Start || s.Definition.Start >= old.span.End {
			move.span(&s.Definition)
			continue
		}
		i := slices.IndexFunc(old.Symbols, func(d Draft) bool { return d.Definition == s.Definition })
		if i < 0 {
			return false
		}
		s.Definition = next.Symbols[i].Definition
	}
	return true
}
