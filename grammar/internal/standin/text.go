package standin

import (
	"fmt"
	"sort"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// Text is generated text, with a map to and from the source that it was made of.
type Text struct {
	content string
	source  string
	pieces  []piece // in the order of content
}

// piece is a part of the content that comes from a span of the source.
type piece struct {
	at, from model.Span
	// A reference is spelled anew. Any other piece is a copy.
	reference bool
}

// Writer makes a [Text].
type Writer struct {
	content strings.Builder
	source  string
	pieces  []piece
}

// NewWriter returns a writer that copies from source.
func NewWriter(source string) *Writer { return &Writer{source: source} }

// Print writes text that has no place in the source.
func (w *Writer) Print(texts ...string) {
	for _, text := range texts {
		w.content.WriteString(text)
	}
}

// Printf is Print with a format.
func (w *Writer) Printf(format string, args ...any) { fmt.Fprintf(&w.content, format, args...) }

// Copy writes a span of the source.
func (w *Writer) Copy(from model.Span) { w.add(from, w.source[from.Start:from.End], false) }

// CopyLines writes a span of the source on lines of its own. The blank line
// keeps a backslash at its end from taking in what follows.
func (w *Writer) CopyLines(from model.Span) {
	w.Print("\n")
	w.Copy(from)
	w.Print("\n\n")
}

// Respell writes text in the place of a span of the source, such as "$1". The
// last word of the text should be the one to ask a language server about.
func (w *Writer) Respell(from model.Span, text string) { w.add(from, text, true) }

func (w *Writer) add(from model.Span, text string, reference bool) {
	start := w.content.Len()
	w.content.WriteString(text)
	w.pieces = append(w.pieces, piece{model.Span{Start: start, End: w.content.Len()}, from, reference})
}

// Text returns what was written.
func (w *Writer) Text() *Text { return &Text{w.content.String(), w.source, w.pieces} }

// String returns the generated text.
func (t *Text) String() string { return t.content }

// Forward returns where a cursor in the source is in the generated text. Some
// code is copied more than once.
func (t *Text) Forward(offset int) []int {
	var offsets []int
	for _, p := range t.pieces {
		if offset < p.from.Start || p.from.End < offset {
			continue
		}
		at := p.at.Start + offset - p.from.Start
		switch {
		case p.reference && offset == p.from.End:
			at = p.at.End
		case p.reference:
			at = p.at.End - 1
		}
		// The cursor between two pieces belongs to the second.
		if last := len(offsets) - 1; last >= 0 && offsets[last] == p.at.Start {
			offsets = offsets[:last]
		}
		offsets = append(offsets, at)
	}
	return offsets
}

// Back returns the source of a span of the generated text. It reports false if
// either end has none. A part of a reference stands for the whole of it.
func (t *Text) Back(span model.Span) (model.Span, bool) {
	first, ok := t.pieceAt(span.Start)
	last := first
	if ok && !span.Empty() {
		last, ok = t.pieceAt(span.End - 1)
	}
	if !ok || span.End > last.at.End {
		return model.Span{}, false
	}
	from := model.Span{Start: first.from.Start, End: last.from.End}
	if !first.reference {
		from.Start += span.Start - first.at.Start
	}
	if !last.reference {
		from.End -= last.at.End - span.End
	}
	return from, from.Start <= from.End
}

// pieceAt returns the piece that holds an offset, or else the one that ends there.
func (t *Text) pieceAt(offset int) (piece, bool) {
	i := sort.Search(len(t.pieces), func(i int) bool { return t.pieces[i].at.Start > offset })
	if i == 0 || offset > t.pieces[i-1].at.End {
		return piece{}, false
	}
	return t.pieces[i-1], true
}

// Restore writes the references in a message about a span as the source does.
func (t *Text) Restore(message string, about model.Span) string {
	if !strings.Contains(message, Mark) {
		return message
	}
	// A message may quote the whole statement, and the nearest spelling is the likeliest.
	const reach = 300
	distance := func(p piece) int { return max(p.at.Start-about.End, about.Start-p.at.End, 0) }
	var near []piece
	for _, p := range t.pieces {
		if p.reference && distance(p) <= reach {
			near = append(near, p)
		}
	}
	sort.SliceStable(near, func(i, j int) bool { return distance(near[i]) < distance(near[j]) })
	for _, p := range near {
		message = replaceWord(message, t.content[p.at.Start:p.at.End], t.source[p.from.Start:p.from.End])
	}
	return message
}

// replaceWord replaces old wherever it is not the start of a longer name.
func replaceWord(text, old, with string) string {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(text, old)
		b.WriteString(before)
		switch {
		case !found:
			return b.String()
		case after != "" && isWordByte(after[0]):
			b.WriteString(old)
		default:
			b.WriteString(with)
		}
		text = after
	}
}

// Opening returns the first line of the source's code that is not blank.
func (t *Text) Opening() model.Span {
	for _, p := range t.pieces {
		code := t.source[p.from.Start:p.from.End]
		if rest := strings.TrimLeft(code, " \t\r\n"); rest != "" {
			start := p.from.End - len(rest)
			return model.Span{Start: start, End: start + syntax.LineEnd(rest, 0)}
		}
	}
	return model.Span{}
}
