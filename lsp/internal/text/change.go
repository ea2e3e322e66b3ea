package text

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"lrls/grammar"
)

// Change replaces a range of the text as the changes before it have left it.
type Change struct {
	Range protocol.Range
	Text  string
}

// Apply returns the text after some changes. It cuts the text into about √n
// pieces, so that each change copies one of them and not the whole.
func (t *Text) Apply(changes []Change) *Text {
	const few, leastPiece = 4, 256
	if len(changes) <= few {
		for _, c := range changes {
			t = t.Replace(t.Span(c.Range), c.Text)
		}
		return t
	}
	return t.applyInPieces(changes, max(leastPiece, 2*int(math.Sqrt(float64(len(t.content))))))
}

func (t *Text) applyInPieces(changes []Change, size int) *Text {
	r := &rope{encoding: t.encoding, size: size}
	r.pieces = r.cut(t.content)
	for _, c := range changes {
		r.apply(c)
	}
	var whole strings.Builder
	for _, p := range r.pieces {
		whole.WriteString(p.text.content)
	}
	return index(whole.String(), t.encoding)
}

// rope is a text in pieces. No character and no CRLF lies in two.
type rope struct {
	encoding Encoding
	size     int // of a piece, which may grow to twice that
	pieces   []piece
}

type piece struct {
	text *Text
	end  protocol.Position // from the piece's own start
}

func (r *rope) newPiece(text *Text) piece { return piece{text, text.Position(len(text.content))} }

func (r *rope) cut(content string) []piece {
	var pieces []piece
	for len(content) > 2*r.size {
		n := r.size
		for n < len(content) && (!utf8.RuneStart(content[n]) || content[n-1:n+1] == "\r\n") {
			n++
		}
		pieces = append(pieces, r.newPiece(index(content[:n], r.encoding)))
		content = content[n:]
	}
	return append(pieces, r.newPiece(index(content, r.encoding)))
}

// locate returns the first piece that holds a position, and the offset in it.
func (r *rope) locate(at protocol.Position) (i, offset int) {
	for ; i < len(r.pieces)-1; i++ {
		end := r.pieces[i].end
		if at.Line < end.Line || at.Line == end.Line && at.Character <= end.Character {
			break
		}
		if at.Line == end.Line {
			at.Character -= end.Character
		}
		at.Line -= end.Line
	}
	return i, r.pieces[i].text.Offset(at)
}

func (r *rope) apply(c Change) {
	first, start := r.locate(c.Range.Start)
	last, end := r.locate(c.Range.End)
	if last < first || last == first && end < start {
		first, start, last, end = last, end, first, start
	}
	head, tail := r.pieces[first].text, r.pieces[last].text
	// Within one piece, no CR can come to stand before the LF of another.
	if first == last && start > 0 && end < len(head.content) && len(head.content)+len(c.Text) <= 2*r.size {
		r.pieces[first] = r.newPiece(head.Replace(grammar.Span{Start: start, End: end}, c.Text))
		return
	}
	content := head.content[:start] + c.Text + tail.content[end:]
	if first > 0 {
		first--
		content = r.pieces[first].text.content + content
	}
	if last+1 < len(r.pieces) {
		last++
		content += r.pieces[last].text.content
	}
	r.pieces = slices.Replace(r.pieces, first, last+1, r.cut(content)...)
}

// StrayCR returns the offset of a carriage return at which one editor ends a line
// and another does not, and which would so misplace or spoil one of the edits.
func (t *Text) StrayCR(edits []grammar.Edit) (offset int, found bool) {
	offset = loneCR(t.content)
	if offset < 0 || !strings.Contains(t.content, "\n") {
		return 0, false
	}
	knowsClient := t.encoding&OneLineBreak != 0
	return offset, slices.ContainsFunc(edits, func(e grammar.Edit) bool {
		return loneCR(e.Text) >= 0 || !knowsClient && e.Span.End > offset
	})
}

// loneCR returns the offset of the first CR that no LF follows, or -1.
func loneCR(s string) int {
	for at := 0; ; {
		n := strings.IndexByte(s[at:], '\r')
		if n < 0 {
			return -1
		}
		at += n + 1
		if !strings.HasPrefix(s[at:], "\n") {
			return at - 1
		}
	}
}
