package fix

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// ladder is a file's precedence levels, loosest first, with planned changes.
type ladder struct {
	file  *grammar.File
	ranks []rank // by token
	rungs []*rung
	precs []prec
}

// rung is one level.
type rung struct {
	written *grammar.Directive // nil for a planned level
	assoc   grammar.Assoc
	changed bool // the written level gets assoc
	rank    rank
	tokens  []string // all of them
	added   []string
}

// prec is a planned %prec.
type prec struct {
	rule  grammar.RuleID
	token string
}

func newLadder(f *grammar.File, ranks []rank) *ladder {
	l := &ladder{file: f, ranks: ranks}
	byLevel := map[int]*rung{}
	for i, d := range f.Directives {
		if d.Level > 0 {
			byLevel[d.Level] = &rung{written: &f.Directives[i]}
			l.rungs = append(l.rungs, byLevel[d.Level])
		}
	}
	for token, s := range f.Grammar.Symbols[:f.Grammar.Terminals] {
		if r := byLevel[s.Level]; r != nil {
			r.assoc, r.rank, r.tokens = s.Assoc, cmp.Or(r.rank, ranks[token]), append(r.tokens, s.Name)
		}
	}
	return l
}

// find returns the index of a token's rung, or -1.
func (l *ladder) find(token string) int {
	return slices.IndexFunc(l.rungs, func(r *rung) bool { return slices.Contains(r.tokens, token) })
}

// insert plans a level of one token.
func (l *ladder) insert(at int, token string, assoc grammar.Assoc, r rank) {
	l.rungs = slices.Insert(l.rungs, at, &rung{assoc: assoc, rank: r, tokens: []string{token}, added: []string{token}})
}

// place gives a token that has no level the one that its rank suggests. With
// no rank to go by, it binds tightest.
func (l *ladder) place(token string, assoc grammar.Assoc, r rank) {
	if l.find(token) >= 0 {
		return
	}
	at := len(l.rungs)
	for i, other := range slices.Backward(l.rungs) {
		if r == 0 || other.rank == 0 {
			continue
		}
		if other.rank == r && other.assoc == assoc {
			other.tokens, other.added = append(other.tokens, token), append(other.added, token)
			return
		}
		if at = i; other.rank <= r {
			at++
			break
		}
	}
	l.insert(at, token, assoc, r)
}

// orderOnly returns the associativity for a token that never meets itself.
// Only Bison has a directive that gives none.
func (l *ladder) orderOnly() grammar.Assoc {
	if l.file.Dialect == grammar.Bison && !l.file.Plain {
		return grammar.AssocNone
	}
	return grammar.AssocNonassoc
}

// unusedName returns a token name that the grammar does not have yet.
func (l *ladder) unusedName(stem string) string {
	name := stem
	for n := 2; slices.ContainsFunc(l.file.Grammar.Symbols, func(s grammar.Symbol) bool { return s.Name == name }); n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// lend plans a %prec. It reports false if the rule has no room for one.
func (l *ladder) lend(rule grammar.RuleID, token string) bool {
	source := &l.file.Rules[rule]
	if source.Group < 0 || source.Host != grammar.NoRule || !source.Prec.Empty() {
		return false
	}
	if !slices.ContainsFunc(l.precs, func(p prec) bool { return l.file.Rules[p.rule].Extent == source.Extent }) {
		l.precs = append(l.precs, prec{rule, token})
	}
	return true
}

var assocDirectives = [...]string{
	grammar.AssocNone: "%precedence", grammar.AssocLeft: "%left", grammar.AssocRight: "%right", grammar.AssocNonassoc: "%nonassoc",
}

func (r *rung) text(tokens []string) string {
	return assocDirectives[r.assoc] + " " + strings.Join(tokens, " ")
}

// edits writes the plan.
func (l *ladder) edits() []grammar.Edit {
	f := l.file
	var edits []grammar.Edit
	var lines []string
	var below *grammar.Directive
	flush := func(above *grammar.Directive) {
		switch {
		case lines == nil:
		case below != nil:
			edits = append(edits, linesAfter(f, below.Span, lines...))
		case above != nil:
			edits = append(edits, linesBefore(f, above.Span.Start, lines...))
		default:
			edits = append(edits, layout.Declare(f, strings.Join(lines, layout.LineBreak(f.Text))))
		}
		lines, below = nil, above
	}
	for _, r := range l.rungs {
		switch {
		case r.written != nil:
			flush(r.written)
			edits = append(edits, l.amend(r)...)
		case f.Dialect == grammar.Lemon:
			lines = append(lines, r.text(r.added)+".")
		default:
			lines = append(lines, r.text(r.added))
		}
	}
	flush(nil)
	for _, p := range l.precs {
		edits = append(edits, l.precEdit(p))
	}
	return edits
}

// amend writes the changes to a level that is in the file.
func (l *ladder) amend(r *rung) []grammar.Edit {
	var edits []grammar.Edit
	if r.changed {
		edits = append(edits, grammar.Edit{Span: r.written.Name.Span, Text: assocDirectives[r.assoc]})
	}
	if r.added != nil {
		text := layout.Text(l.file, r.written.Span)
		at := r.written.Span.Start + len(strings.TrimRight(text, ".; \t"))
		if mentions := layout.Mentions(l.file, r.written.Span); len(mentions) > 0 {
			at = max(at, mentions[len(mentions)-1].Span.End)
		}
		edits = append(edits, layout.Insert(at, " "+strings.Join(r.added, " ")))
	}
	return edits
}

func (l *ladder) precEdit(p prec) grammar.Edit {
	f, source := l.file, &l.file.Rules[p.rule]
	switch {
	case f.Dialect == grammar.Lemon:
		end := f.Groups[source.Group].Span.End
		if !source.Action.Empty() && source.Action.Start < end {
			return layout.Insert(source.Action.Start, "["+p.token+"] ")
		}
		return layout.Insert(end, " ["+p.token+"]")
	case len(source.RHS) > 0 && source.RHS[len(source.RHS)-1].Label.Empty():
		return layout.Insert(source.Span.End, " %prec "+p.token)
	case layout.EndsLine(f.Text, source.Extent.End) || layout.SkipBlanks(f.Text, source.Extent.End) > source.Extent.End:
		return layout.Insert(source.Extent.End, " %prec "+p.token)
	default:
		return layout.Insert(source.Extent.End, " %prec "+p.token+" ")
	}
}

// changes lists the plan for a title.
func (l *ladder) changes() (declarations, tokens []string) {
	for _, r := range l.rungs {
		if r.changed {
			declarations = append(declarations, r.text(r.tokens))
		}
		if r.added != nil {
			declarations, tokens = append(declarations, r.text(r.added)), append(tokens, r.added...)
		}
	}
	return declarations, tokens
}
