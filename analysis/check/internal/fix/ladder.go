package fix

import (
	"cmp"
	"slices"
	"strconv"

	"lrls/analysis/internal/edit"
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
	edit.Level
	rank   rank
	tokens []string // all of them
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
			byLevel[d.Level] = &rung{Level: edit.Level{Written: &f.Directives[i]}}
			l.rungs = append(l.rungs, byLevel[d.Level])
		}
	}
	for token, s := range f.Grammar.Symbols[:f.Grammar.Terminals] {
		if r := byLevel[s.Level]; r != nil {
			r.Assoc, r.rank, r.tokens = s.Assoc, cmp.Or(r.rank, ranks[token]), append(r.tokens, s.Name)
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
	l.rungs = slices.Insert(l.rungs, at, newRung(assoc, r, token))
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
		if other.rank == r && other.Assoc == assoc {
			other.tokens, other.Added = append(other.tokens, token), append(other.Added, token)
			return
		}
		at = i
		if other.rank <= r {
			at++
			break
		}
	}
	l.insert(at, token, assoc, r)
}

// orderOnly returns the associativity for a token that never meets itself.
// Not every generator has a directive that gives none.
func (l *ladder) orderOnly() grammar.Assoc {
	if l.file.Traits.Writing.OrderOnly && !l.file.Plain {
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

// addPrec plans a %prec. It reports false if the rule has no room for one.
func (l *ladder) addPrec(rule grammar.RuleID, token string) bool {
	source := &l.file.Rules[rule]
	if source.Group < 0 || source.Host != grammar.NoRule || !source.Prec.Empty() {
		return false
	}
	if !slices.ContainsFunc(l.precs, func(p prec) bool { return l.file.Rules[p.rule].Extent == source.Extent }) {
		l.precs = append(l.precs, prec{rule, token})
	}
	return true
}

// changes lists the plan for a title.
func (l *ladder) changes() (declarations, tokens []string) {
	for _, r := range l.rungs {
		if r.Reassociated {
			declarations = append(declarations, r.Spell(r.tokens))
		}
		if r.Added != nil {
			declarations, tokens = append(declarations, r.Spell(r.Added)), append(tokens, r.Added...)
		}
	}
	return declarations, tokens
}

func newRung(assoc grammar.Assoc, r rank, tokens ...string) *rung {
	return &rung{edit.Level{Assoc: assoc, Added: slices.Clone(tokens)}, r, tokens}
}

// edits writes the plan.
func (l *ladder) edits() []grammar.Edit {
	var levels []edit.Level
	for _, r := range l.rungs {
		levels = append(levels, r.Level)
	}
	edits := edit.DeclareLevels(l.file, levels)
	for _, p := range l.precs {
		edits = append(edits, edit.AddPrec(l.file, p.rule, p.token))
	}
	return edits
}
