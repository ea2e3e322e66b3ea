package layout

import (
	"slices"
	"strings"
)

// pass computes new gaps from the present ones.
type pass struct {
	text   string
	pieces []Piece
	gaps   []string // before each piece, and after the last
	style  Style

	columns, lines []int // of each piece; blank lines do not count
	spots          map[spot][]int
	padded         map[spot]int
	rules          []rule
	habits         habits

	column int  // in the new text
	shift  int  // how far the bars of the present rule move
	tabbed bool // the present rule is
	// How the line that starts the present alternative was and is indented.
	oldIndent, newIndent string
}

func newPass(text string, pieces []Piece, gaps []string, style Style) *pass {
	p := &pass{text: text, pieces: pieces, gaps: gaps, style: style, columns: make([]int, len(pieces)), lines: make([]int, len(pieces))}
	p.findColumns()
	p.findRules()
	return p
}

func (p *pass) textOf(i int) string { return p.text[p.pieces[i].Start:p.pieces[i].End] }

func (p *pass) startsLine(i int) bool { return i == 0 || isBroken(p.gaps[i]) }

func (p *pass) startsAlternative(i int) bool {
	before := p.pieces[i-1].Role
	return (before == Arrow || before == Bar) && p.pieces[i].Role == Symbol
}

func (p *pass) run() []string {
	next := slices.Clone(p.gaps)
	put := func(i int, gap string) {
		if p.style.isPlain(p.gaps[i]) && p.pieces[i].Role != Fixed {
			next[i] = gap
		}
		p.column = advance(advance(p.column, next[i]), p.textOf(i))
	}
	for i, n := 0, 0; i < len(p.pieces); i++ {
		if n == len(p.rules) || p.rules[n].first != i {
			put(i, p.outsideRules(i))
			continue
		}
		r := &p.rules[n]
		put(i, p.beforeName(n))
		p.oldIndent, p.newIndent = indentOf(p.gaps[i]), indentOf(next[i])
		in := p.indentationOf(r)
		p.tabbed = r.tabbed
		for i++; i <= r.last; i++ {
			put(i, p.insideRule(r, i, in))
			if i != r.arrow {
				continue
			}
			if r.hanging && p.column <= widestIndent {
				in = p.underArrow(r)
			}
			p.shift = advance(0, in.bar) - advance(0, r.bar.commonest(in.bar))
		}
		i, n, p.shift, p.tabbed = r.last, n+1, 0, false
	}
	if last := len(p.pieces); last > 0 && p.style.isPlain(next[last]) && p.pieces[last-1].Role != Fixed {
		next[last] = p.finalBreak(next[last])
	}
	return next
}

// finalBreak returns the one line break that ends the file.
func (p *pass) finalBreak(gap string) string {
	switch breaks, count := breaksOf(gap); {
	case count == 0:
		return p.style.LineBreak
	case strings.HasPrefix(breaks, "\r\n"):
		return "\r\n"
	default:
		return breaks[:1]
	}
}

// underArrow returns the indentation that puts bars under the arrow just written.
func (p *pass) underArrow(r *rule) indentation {
	arrow := p.textOf(r.arrow)
	width, bar := advance(0, arrow), r.bar.commonest("")
	if at := advance(0, bar); r.bar.total == 0 || at < p.column-width || at >= p.column {
		bar = strings.Repeat(" ", p.column-1)
	}
	end := r.end.commonest(bar)
	if advance(0, end) == advance(0, r.bar.commonest("")) && r.bar.total > 0 {
		end = bar
	}
	return indentation{bar, r.body.commonest(bar + "  "), end}
}

// broken returns the gap before a piece that starts a line.
func (p *pass) broken(i int, indent string) string {
	breaks, count := breaksOf(p.gaps[i])
	switch {
	case i == 0:
		return indent
	case count == 0:
		return p.style.LineBreak + indent
	}
	return breaks + indent
}

func (p *pass) outsideRules(i int) string {
	role := p.pieces[i].Role
	switch {
	case !p.startsLine(i):
		return p.inline(i)
	case role == Keyword && !p.style.Textbook:
		return p.broken(i, "")
	}
	return p.broken(i, indentOf(p.gaps[i]))
}

func (p *pass) beforeName(n int) string {
	i := p.rules[n].first
	if !p.startsLine(i) && (p.pieces[i-1].Role == Comment || p.style.Textbook) {
		return p.inline(i)
	}
	margin := p.habits.name.majority("")
	if r := &p.rules[n]; p.startsLine(i) && (r.pinned && r.hanging || p.style.Textbook && p.isRightAligned(n)) {
		margin = indentOf(p.gaps[i])
	}
	gap := p.broken(i, margin)
	// A rule of several lines is set off from the next, unless the file has
	// shown that it does without.
	parted := &p.habits.parted
	if _, count := breaksOf(gap); count == 1 && n > 0 && p.rules[n-1].multiline && p.rules[n-1].last+1 == i &&
		!p.style.Textbook && (parted.total < commonColumn || parted.majority("") != "\n") {
		return p.style.LineBreak + gap
	}
	return gap
}

// isRightAligned reports whether a name is indented to bring its arrow under a
// neighbour's.
func (p *pass) isRightAligned(n int) bool {
	r := &p.rules[n]
	return p.gaps[r.arrow] == " " && slices.ContainsFunc(p.rules[max(n-1, 0):min(n+2, len(p.rules))], func(o rule) bool {
		return o.first != r.first && p.columns[o.arrow] == p.columns[r.arrow]
	})
}

func (p *pass) insideRule(r *rule, i int, in indentation) string {
	role := p.pieces[i].Role
	if !p.startsLine(i) && (!r.crowded || role != Bar && role != End) {
		return p.inline(i)
	}
	old := indentOf(p.gaps[i])
	switch {
	case role == End:
		return p.broken(i, in.end)
	case role == Bar || role == Arrow:
		p.oldIndent, p.newIndent = old, in.bar
	case p.startsAlternative(i):
		p.oldIndent, p.newIndent = old, in.body
	case isBroken(p.textOf(i)) || role == Comment && old == "" || r.pinned:
		return p.broken(i, old)
	default:
		// A line that continues an alternative moves with it.
		rest, _ := strings.CutPrefix(old, p.oldIndent)
		if len(rest) == len(old) && p.oldIndent != "" {
			return p.broken(i, old)
		}
		return p.broken(i, p.newIndent+rest)
	}
	return p.broken(i, p.newIndent)
}

// inline returns the gap before a piece that does not start a line.
func (p *pass) inline(i int) string {
	gap, piece, before := p.gaps[i], p.pieces[i], p.pieces[i-1].Role
	empty := before == Arrow || before == Bar
	switch {
	case gap == "" && piece.Tight:
		return ""
	case piece.Role == Period && !empty:
		return ""
	case piece.Role == End && !empty:
		return strings.ReplaceAll(p.habits.beforeEnd.majority(""), "\t", " ")
	case strings.Contains(gap, "\t") && (piece.Role != Symbol || before != Symbol):
		return gap
	case p.isPadded(i) && p.isAligned(i) && piece.Role != Argument:
		return strings.Repeat(" ", max(p.columns[i]+p.shift-p.column, 1))
	case p.isPadded(i) && (piece.Role == Comment || p.isAligned(i)),
		(piece.Role == Action || piece.Role == Annotation) && (gap == "  " || p.tabbed && gap != ""):
		return gap
	case gap == "" && piece.Role == Arrow && p.padded[spot{Arrow, p.columns[i]}] >= commonColumn:
		return "" // a long name just fills the column
	case piece.Role == Arrow && p.textOf(i) == ":" && (gap == "" || !p.isAligned(i)):
		return p.habits.beforeArrow.majority("")
	case empty && p.startsLine(i-1) && piece.Role == Symbol && p.habits.afterBar.total >= commonColumn && (gap == "" || !p.isAligned(i)):
		return p.habits.afterBar.majority(" ")
	}
	return " "
}
