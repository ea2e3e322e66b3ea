package grammar

import (
	"sort"
	"strings"

	"lrls/grammar/internal/syntax"
)

// MentionAt returns the mention that a cursor at offset is in or next to.
// Between two it prefers the one that starts there.
func (f *File) MentionAt(offset int) (Mention, bool) {
	i := sort.Search(len(f.Mentions), func(i int) bool { return f.Mentions[i].Span.Start > offset })
	if i > 0 && f.Mentions[i-1].Span.Touches(offset) {
		return f.Mentions[i-1], true
	}
	return Mention{}, false
}

// regionAfter returns the index of the first region that ends after offset.
func regionAfter(regions []Region, offset int) int {
	return sort.Search(len(regions), func(i int) bool { return regions[i].Span.End > offset })
}

// attachDocs gives each symbol the comment that describes it: the one right
// above its definition or, failing that, the one that ends its line.
func (b *builder) attachDocs() {
	f := b.file
	next, previous := 0, 0
	for id := range f.Symbols {
		s := &f.Symbols[id]
		if f.Grammar.Symbols[id].Origin != Written || s.Definition.Empty() || !s.Doc.Empty() {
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
		if f.Grammar.IsTerminal(SymbolID(id)) {
			s.Doc = b.tokenDoc(s.Definition, next)
		} else if s.Doc = b.commentAbove(s.Definition.Start, next); s.Doc.Empty() {
			s.Doc = b.commentBehind(s.Definition.End, next, ":")
		}
	}
}

// tokenDoc finds the comment of a token that is declared on a line of its own.
// next is the index of the first region after it.
func (b *builder) tokenDoc(name Span, next int) Span {
	const longestLead = 80
	from := max(name.Start-longestLead, 0)
	start := from + syntax.LineStart(b.text[from:], name.Start-from)
	lead := strings.TrimSpace(b.text[start:name.Start])
	if lead != "" && (lead[0] != '%' || lead[len(lead)-1] != '>' && strings.ContainsAny(lead, " \t")) {
		return Span{}
	}
	rest := b.text[name.End:min(name.End+longestLead, len(b.text))]
	end := name.End + syntax.LineEnd(rest, 0)
	rest = strings.TrimLeft(b.text[name.End:end], " \t0123456789.;")
	if rest != "" && !strings.ContainsAny(rest[:1], `"/#`) && !strings.HasPrefix(rest, "_(") {
		return Span{}
	}
	if regions := b.file.Regions; rest != "" && next < len(regions) && regions[next].Kind == Comment {
		if c := regions[next].Span; c.Start < end && b.isProse(c) {
			return c
		}
	}
	return b.commentAbove(start, next)
}

// commentAbove returns the run of comments on the lines just before offset.
func (b *builder) commentAbove(offset, next int) Span {
	var doc Span
	for i := next - 1; i >= 0; i-- {
		r := b.file.Regions[i]
		if r.Kind != Comment || r.Span.End > offset || !adjoins(b.text[r.Span.End:offset]) || !b.isProse(r.Span) {
			break
		}
		if before := strings.TrimRight(b.text[:r.Span.Start], " \t"); before != "" && before != byteOrderMark && !syntax.IsLineBreak(before[len(before)-1]) {
			break
		}
		doc = Span{r.Span.Start, max(doc.End, r.Span.End)}
		offset = r.Span.Start
	}
	return doc
}

// commentBehind returns a comment that stands between a name and its arrow.
func (b *builder) commentBehind(offset, next int, arrow string) Span {
	if regions := b.file.Regions; next < len(regions) && regions[next].Kind == Comment {
		c := regions[next].Span
		if c.Start >= offset && adjoins(b.text[offset:c.Start]) && strings.HasPrefix(strings.TrimLeft(b.text[c.End:], " \t\r\n"), arrow) {
			return c
		}
	}
	return Span{}
}

// isProse reports whether a comment is for people, and not a pragma.
func (b *builder) isProse(comment Span) bool {
	return !strings.HasPrefix(strings.TrimLeft(b.textOf(comment), "/*#(-; \t"), pragmaMark)
}

// adjoins reports whether a gap is white space without a blank line.
func adjoins(gap string) bool {
	gap = strings.TrimLeft(gap, " \t")
	gap = strings.TrimPrefix(strings.TrimPrefix(gap, "\r"), "\n")
	return strings.TrimLeft(gap, " \t") == ""
}
