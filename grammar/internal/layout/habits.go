package layout

import (
	"slices"
	"strings"
)

// votes counts the ways in which a file writes one kind of gap.
type votes struct {
	counts map[string]int
	total  int
	best   string
}

func (v *votes) add(gap string) {
	if len(gap) > widestIndent {
		return
	}
	if v.counts == nil {
		v.counts = map[string]int{}
	}
	v.total++
	v.counts[gap]++
	if v.total == 1 || v.counts[gap] > v.counts[v.best] {
		v.best = gap
	}
}

// majority returns the way of more than half, or else a default.
func (v *votes) majority(otherwise string) string {
	if 2*v.counts[v.best] > v.total {
		return v.best
	}
	return otherwise
}

// commonest returns the way of most, or a default if there is none.
func (v *votes) commonest(otherwise string) string {
	if v.total > 0 {
		return v.best
	}
	return otherwise
}

// indents are the votes on the lines of a rule that start with a bar or the
// arrow, with an alternative's first symbol, and with the semicolon.
type indents struct{ bar, body, end votes }

// rule is the pieces from a name to the end of its last alternative.
type rule struct {
	first, arrow, last int
	indents
	// pinned rules keep their own indentation: they hold code of several lines,
	// which cannot move, or line up with their first line by tabs.
	pinned bool
	// hanging rules have their bars under an arrow that follows the name.
	hanging bool
	// crowded rules have an alternative right behind another's action.
	crowded   bool
	multiline bool
	// tabbed rules line things up with tabs, whose width only the author knows.
	tabbed bool
	// underBody is what to put after the indentation of the bars to start the
	// first alternative in line with the others, if that is where it stands.
	underBody string
}

// habits are what the rules of a file mostly do.
type habits struct {
	indents
	name, soleBody, beforeArrow, afterBar, beforeEnd, parted votes
}

// findRules fills in p.rules and p.habits.
func (p *pass) findRules() {
	var open *rule
	for i, piece := range p.pieces {
		switch role := piece.Role; {
		case role == Name:
			p.rules = append(p.rules, rule{first: i, arrow: i, last: i})
			open = &p.rules[len(p.rules)-1]
		case role == Keyword || role == Number:
			open = nil
		case open != nil && role > Name:
			open.last = i
			if role == Arrow {
				open.arrow = i
			}
		}
	}
	for i := range p.rules {
		r := &p.rules[i]
		p.survey(r)
		p.vote(r)
		if i > 0 && p.rules[i-1].multiline && p.rules[i-1].last+1 == r.first {
			_, count := breaksOf(p.gaps[r.first])
			p.habits.parted.add(strings.Repeat("\n", min(count, 2)))
		}
	}
}

func (p *pass) survey(r *rule) {
	arrow, under, body := p.columns[r.arrow], 0, -1
	for i := r.first + 1; i <= r.last; i++ {
		role, starts := p.pieces[i].Role, p.startsLine(i)
		r.pinned = r.pinned || role == Action && isBroken(p.textOf(i))
		r.multiline = r.multiline || starts || r.pinned
		r.tabbed = r.tabbed || !starts && strings.Contains(p.gaps[i], "\t")
		if !starts && p.pieces[i-1].Role == Bar && p.startsLine(i-1) && p.columns[i] == body && r.underBody == "" {
			r.underBody = p.gaps[i]
			if !strings.HasPrefix(r.underBody, "\t") {
				r.underBody = " " + r.underBody
			}
		}
		switch {
		case role == Bar && !starts:
			r.crowded = r.crowded || p.pieces[i-1].Role == Action && !isBroken(p.textOf(i-1)) && i < r.last && !p.startsLine(i+1)
		case !starts:
		case role == Bar || role == Arrow:
			r.bar.add(indentOf(p.gaps[i]))
			if arrow <= p.columns[i] && p.columns[i] < advance(arrow, p.textOf(r.arrow)) {
				under++
			}
		case role == End:
			r.end.add(indentOf(p.gaps[i]))
		case p.startsAlternative(i):
			r.body.add(indentOf(p.gaps[i]))
			body = p.columns[i]
		}
	}
	sameLine := !p.startsLine(r.arrow) && r.arrow < r.last && !p.startsLine(r.arrow+1)
	r.pinned = r.pinned || r.tabbed && sameLine && !p.style.Textbook
	r.hanging = sameLine && (p.style.Textbook || 2*under > r.bar.total)
}

// vote gives each rule one voice, however long it is.
func (p *pass) vote(r *rule) {
	h := &p.habits
	if p.startsLine(r.first) {
		h.name.add(indentOf(p.gaps[r.first]))
	}
	if gap := p.gaps[r.arrow]; gap == "" || gap == " " {
		h.beforeArrow.add(gap)
	}
	if gap := p.gaps[r.last]; p.pieces[r.last].Role == End && p.pieces[r.last-1].Role >= Symbol && !isBroken(gap) {
		h.beforeEnd.add(gap[:min(len(gap), 1)])
	}
	for i := r.arrow + 1; i < r.last; i++ {
		if p.pieces[i].Role == Bar && p.startsLine(i) && !p.startsLine(i+1) && p.pieces[i+1].Role == Symbol && p.gaps[i+1] != "" {
			h.afterBar.add(p.gaps[i+1])
		}
	}
	if r.hanging {
		return
	}
	body := &h.body
	if r.bar.total == 0 {
		body = &h.soleBody
	}
	for _, v := range [][2]*votes{{&h.bar, &r.bar}, {body, &r.body}, {&h.end, &r.end}} {
		if v[1].total > 0 {
			v[0].add(v[1].majority(mixed))
		}
	}
}

// indentation is where the lines of one rule start.
type indentation struct{ bar, body, end string }

// mixed is the vote of a rule that has no one way.
const mixed = "?"

// indentationOf returns the file's habit for a rule such as r, with defaults
// where it has none.
func (p *pass) indentationOf(r *rule) indentation {
	h := &p.habits
	habit := func(v *votes, otherwise string) string {
		if indent := v.majority(mixed); indent != mixed {
			return indent
		}
		return otherwise
	}
	in := indentation{bar: habit(&h.bar, h.name.majority("")+step)}
	in.body, in.end = habit(&h.body, in.bar+"  "), habit(&h.end, in.bar)
	switch {
	case r.pinned:
		return indentation{r.bar.commonest(in.bar), r.body.commonest(in.body), r.end.commonest(in.end)}
	case r.bar.total == 0:
		in.body = habit(&h.soleBody, in.body)
	case r.underBody != "":
		in.body = in.bar + r.underBody
	}
	return in
}

// spot is a column in which pieces of one role stand.
type spot struct {
	role   Role
	column int
}

// A piece lines up with another that is this many lines away or fewer, and with
// a column that this many pieces of the file are padded to.
const (
	nearbyLines  = 3
	commonColumn = 3
)

func (p *pass) findColumns() {
	p.spots, p.padded = map[spot][]int{}, map[spot]int{}
	column, line := 0, 0
	for i, piece := range p.pieces {
		column = advance(column, p.gaps[i])
		if isBroken(p.gaps[i]) {
			line++
		}
		p.columns[i], p.lines[i] = column, line
		at := spot{piece.Role, column}
		p.spots[at] = append(p.spots[at], i)
		if p.isPadded(i) {
			p.padded[at]++
		}
		column = advance(column, p.textOf(i))
	}
}

func (p *pass) isPadded(i int) bool { return len(p.gaps[i]) > 1 && !isBroken(p.gaps[i]) }

// isAligned reports whether the author padded a piece to line it up with others.
func (p *pass) isAligned(i int) bool {
	at := spot{p.pieces[i].Role, p.columns[i]}
	amongSymbols := at.role == Symbol && p.pieces[i-1].Role == Symbol
	if p.padded[at] >= commonColumn && !amongSymbols {
		return true
	}
	others := p.spots[at]
	n, _ := slices.BinarySearch(others, i)
	for _, j := range others[max(n-1, 0):min(n+2, len(others))] {
		near := max(p.lines[i]-p.lines[j], p.lines[j]-p.lines[i]) <= nearbyLines
		if j != i && near && (!amongSymbols || p.isPadded(j) || p.textOf(j) == p.textOf(i)) {
			return true
		}
	}
	return false
}
