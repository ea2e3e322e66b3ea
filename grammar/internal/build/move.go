package build

import (
	"slices"

	"lrls/grammar/internal/model"
)

// mover moves the positions that follow an edit. A File is shared, so whatever
// it changes is a copy. An index says from where on a list follows the edit.
type mover struct{ from, by int }

func (m mover) span(s *model.Span) {
	if s.Start >= m.from {
		s.Start += m.by
		s.End += m.by
	}
}

// each copies a list, and moves its items from an index on.
func each[T any](items []T, index int, move func(*T)) []T {
	items = slices.Clone(items)
	for i := index; i < len(items); i++ {
		move(&items[i])
	}
	return items
}

// header copies a file, and moves all but its long lists.
func (m mover) header(previous *model.File) *model.File {
	f := *previous
	if f.RuleSection.End >= m.from {
		f.RuleSection.End += m.by
	}
	if f.RuleSection.Start >= m.from {
		f.RuleSection.Start += m.by
	}
	m.word(&f.LRType)
	f.Expect, f.ExpectRR = m.expectation(f.Expect), m.expectation(f.ExpectRR)
	f.Target.Unions = each(f.Target.Unions, 0, m.span)
	f.Target.Tags = each(f.Target.Tags, 0, m.word)
	f.Problems = each(f.Problems, 0, m.problem)
	f.Pragmas = each(f.Pragmas, 0, func(p *model.Pragma) {
		m.word(&p.Key)
		p.Args = each(p.Args, 0, m.word)
	})
	return &f
}

func (m mover) word(w *model.Word) { m.span(&w.Span) }

func (m mover) problem(p *model.Problem) {
	m.span(&p.Span)
	p.Fixes = each(p.Fixes, 0, func(fix *model.Fix) {
		fix.Edits = each(fix.Edits, 0, func(e *model.Edit) { m.span(&e.Span) })
	})
}

func (m mover) expectation(e *model.Expectation) *model.Expectation {
	if e == nil {
		return nil
	}
	moved := *e
	m.span(&moved.Span)
	m.span(&moved.Number)
	return &moved
}

func (m mover) mentions(all []model.Mention, index int) []model.Mention {
	return each(all, index, func(mention *model.Mention) { m.span(&mention.Span) })
}

func (m mover) directives(all []model.Directive, index int) []model.Directive {
	return each(all, index, func(d *model.Directive) {
		m.word(&d.Name)
		m.span(&d.Span)
	})
}

func (m mover) groups(all []model.Group, index int) []model.Group {
	return each(all, index, func(g *model.Group) {
		m.span(&g.Name)
		m.span(&g.Label)
		m.span(&g.Arrow)
		m.span(&g.Span)
	})
}

// regions joins the regions before, in and after an edit.
func (m mover) regions(before, inside, after []model.Region) []model.Region {
	all := make([]model.Region, 0, len(before)+len(inside)+len(after))
	all = append(append(append(all, before...), inside...), after...)
	for i := len(all) - len(after); i < len(all); i++ {
		m.span(&all[i].Span)
	}
	return all
}

// rules moves those of the groups from an index on.
func (m mover) rules(all []model.RuleSource, group int) []model.RuleSource {
	var elementCount, refCount int
	for i := range all {
		if all[i].Group >= group {
			elementCount += len(all[i].RHS)
			refCount += len(all[i].Refs)
		}
	}
	elements, refs := make([]model.Element, 0, elementCount), make([]model.ValueRef, 0, refCount)
	all = slices.Clone(all)
	for i := range all {
		r := &all[i]
		if r.Group < group {
			continue
		}
		m.span(&r.Span)
		m.span(&r.Extent)
		m.span(&r.Action)
		m.span(&r.Prec)
		r.Expect, r.ExpectRR = m.expectation(r.Expect), m.expectation(r.ExpectRR)
		r.RHS, r.Refs = keep(&elements, r.RHS), keep(&refs, r.Refs)
	}
	for i := range elements {
		m.span(&elements[i].Span)
		m.span(&elements[i].Label)
	}
	for i := range refs {
		m.span(&refs[i].Span)
		m.span(&refs[i].Key)
	}
	return all
}
