package build

import (
	"sort"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// regionAfter returns the index of the first region that ends after offset.
func regionAfter(regions []model.Region, offset int) int {
	return sort.Search(len(regions), func(i int) bool { return regions[i].Span.End > offset })
}

// attachDocs gives each symbol the comment that describes it: the one right
// above its definition or, failing that, the one that ends its line.
func (b *Builder) attachDocs() {
	f := b.File
	next, previous := 0, 0
	for id := range f.Symbols {
		s := &f.Symbols[id]
		if origin := f.Grammar.Symbols[id].Origin; origin != model.Written && origin != model.Template || s.Definition.Empty() || !s.Doc.Empty() {
			continue
		}
		// Definitions mostly ascend, so the search is seldom needed.
		if s.Definition.Start < previous {
			next = regionAfter(f.Regions, s.Definition.Start)
		}
		for next < len(f.Regions) && f.Regions[next].Span.End <= s.Definition.Start {
			next++
		}
		previous = s.Definition.Start
		if f.Grammar.IsTerminal(model.SymbolID(id)) {
			s.Doc = b.tokenDoc(s.Definition, next)
		} else {
			s.Doc = b.commentAbove(b.startOfRule(s.Definition.Start), next)
			if s.Doc.Empty() {
				s.Doc = b.commentBehind(s.Definition.End, next, ":")
			}
		}
	}
}

// tokenDoc finds the comment of a token that is declared on a line of its own.
// next is the index of the first region after it.
func (b *Builder) tokenDoc(name model.Span, next int) model.Span {
	const longestLead = 80
	from := max(name.Start-longestLead, 0)
	start := from + syntax.LineStart(b.Text[from:], name.Start-from)
	lead := strings.TrimSpace(b.Text[start:name.Start])
	if lead != "" && (lead[0] != '%' || lead[len(lead)-1] != '>' && strings.ContainsAny(lead, " \t")) {
		return model.Span{}
	}
	rest := b.Text[name.End:min(name.End+longestLead, len(b.Text))]
	end := name.End + syntax.LineEnd(rest, 0)
	rest = strings.TrimLeft(b.Text[name.End:end], " \t0123456789.;")
	if rest != "" && !strings.ContainsAny(rest[:1], `"/#`) && !strings.HasPrefix(rest, "_(") {
		return model.Span{}
	}
	if regions := b.File.Regions; rest != "" && next < len(regions) && regions[next].Kind == model.Comment {
		if c := regions[next].Span; c.Start < end && b.isProse(c) {
			return c
		}
	}
	return b.commentAbove(start, next)
}

// commentAbove returns the run of comments on the lines just before offset.
func (b *Builder) commentAbove(offset, next int) model.Span {
	var doc model.Span
	for i := next - 1; i >= 0; i-- {
		r := b.File.Regions[i]
		if r.Kind != model.Comment || r.Span.End > offset || !adjoins(b.Text[r.Span.End:offset]) || !b.isProse(r.Span) {
			break
		}
		if before := strings.TrimRight(b.Text[:r.Span.Start], " \t"); before != "" && before != syntax.ByteOrderMark && !syntax.IsLineBreak(before[len(before)-1]) {
			break
		}
		doc = model.Span{Start: r.Span.Start, End: max(doc.End, r.Span.End)}
		offset = r.Span.Start
	}
	return doc
}

// commentBehind returns a comment that stands between a name and its arrow.
func (b *Builder) commentBehind(offset, next int, arrow string) model.Span {
	if regions := b.File.Regions; next < len(regions) && regions[next].Kind == model.Comment {
		c := regions[next].Span
		if c.Start >= offset && adjoins(b.Text[offset:c.Start]) && strings.HasPrefix(strings.TrimLeft(b.Text[c.End:], " \t\r\n"), arrow) {
			return c
		}
	}
	return model.Span{}
}

// isProse reports whether a comment is for people, and not a pragma.
func (b *Builder) isProse(comment model.Span) bool {
	return !strings.HasPrefix(strings.TrimLeft(b.TextOf(comment), "/*#({-; \t"), pragmaMark)
}

// adjoins reports whether a gap is white space without a blank line.
func adjoins(gap string) bool {
	gap = strings.TrimLeft(gap, " \t")
	gap = strings.TrimPrefix(strings.TrimPrefix(gap, "\r"), "\n")
	return strings.TrimLeft(gap, " \t") == ""
}

// startOfRule moves from a left side back over the words that may come before
// it on its line, such as "%inline" or "let".
func (b *Builder) startOfRule(name int) int {
	const longestLead = 40
	if !b.File.Traits.Syntax.Templates {
		return name
	}
	from := max(name-longestLead, 0)
	start := from + syntax.LineStart(b.Text[from:], name-from)
	if lead := strings.TrimSpace(b.Text[start:name]); strings.HasPrefix(lead, "%") || lead == "let" {
		return start
	}
	return name
}
