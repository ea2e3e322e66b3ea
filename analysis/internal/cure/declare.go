package cure

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// juxtaposeName is the token for the level of a rule such as "e: e e".
const juxtaposeName = "JUXTAPOSE"

// write returns the edits of a ladder, and its new lines for a title.
func (l *ladder) write() (edits []grammar.Edit, lines []string) {
	lent := slices.Collect(maps.Values(l.precs))
	levels := make([]edit.Level, len(l.levels))
	names, taken := map[*level]string{}, map[string]bool{}
	for i, at := range l.levels {
		levels[i] = edit.Level{Written: at.written, Assoc: at.assoc, Reassociated: at.reassociated}
		var all []string
		for token, symbol := range l.g.Symbols[:l.g.Terminals] {
			if l.ofToken(grammar.SymbolID(token)) != at {
				continue
			}
			all = append(all, symbol.Name)
			if symbol.Level == 0 {
				levels[i].Added = append(levels[i].Added, symbol.Name)
			}
		}
		if all == nil && slices.Contains(lent, at) {
			all = []string{l.unusedName(cmp.Or(at.stem, "LEVEL"), taken)}
			levels[i].Added = all
		}
		if all != nil {
			names[at] = all[0]
		}
		if at.written == nil && at.stem == "" && at.rank == rankJuxtapose && slices.Contains(lent, at) {
			// The tokens that begin an operand would not say what the %prec is for.
			names[at] = l.unusedName(juxtaposeName, taken)
			levels[i].Added = append(levels[i].Added, names[at])
		}
		switch {
		case at.reassociated:
			lines = append(lines, levels[i].Spell(all))
		case levels[i].Added != nil:
			lines = append(lines, levels[i].Spell(levels[i].Added))
		}
	}
	edits = edit.DeclareLevels(l.file, levels)
	// One written alternative may stand for several rules.
	done := map[grammar.Span]bool{}
	for _, r := range slices.Sorted(maps.Keys(l.precs)) {
		if extent := l.file.Rules[r].Extent; !done[extent] {
			done[extent] = true
			edits = append(edits, edit.AddPrec(l.file, r, names[l.precs[r]]))
		}
	}
	return edits, lines
}

// unusedName returns a token's name that neither the grammar nor the file's code has.
func (l *ladder) unusedName(stem string, taken map[string]bool) string {
	name := stem
	for n := 2; taken[name] || strings.Contains(l.file.Text, name); n++ {
		name = stem + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

// identifier returns what stands for a symbol in a token's name.
func identifier(name string) string {
	word := strings.ToUpper(wordFor(strings.Trim(name, "<>⟨⟩")))
	if word == "ENDED" || strings.ContainsFunc(word, func(r rune) bool { return r > 'z' }) {
		return "TOKEN"
	}
	return word
}
