package query

import (
	"cmp"
	"slices"
	"strings"

	"lrls/grammar"
)

// Entry is a symbol as an outline lists it.
type Entry struct {
	Name     string
	Detail   string
	Kind     WordKind
	NameSpan grammar.Span
	Span     grammar.Span // all of its definition, which covers NameSpan
}

// Outline returns the declared tokens and the groups of rules, in file order.
// Adjacent groups of one nonterminal are one entry.
func Outline(f *grammar.File) []Entry {
	if f.Grammar == nil {
		return nil
	}
	var entries []Entry
	for _, m := range f.Mentions {
		if f.Grammar.IsTerminal(m.Symbol) && m.Role == grammar.RoleDeclaration && defines(f, m) {
			entries = append(entries, entry(f, m.Symbol, m.Span, m.Span))
		}
	}
	for i, group := range f.Groups {
		if i > 0 && f.Groups[i-1].LHS == group.LHS {
			entries[len(entries)-1].Span.End = group.Span.End
		} else {
			entries = append(entries, entry(f, group.LHS, group.Name, group.Span))
		}
	}
	for _, group := range f.Templates {
		entries = append(entries, entry(f, group.LHS, group.Name, group.Span))
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return byStart(a.Span, b.Span) })
	return entries
}

// EntryOf returns the first definition of a symbol, if it is written anywhere.
func EntryOf(f *grammar.File, symbol grammar.SymbolID) (Entry, bool) {
	name := f.Symbols[symbol].Definition
	span := name
	if group, ok := groupAt(f, name.Start); ok && group.Name == name {
		span = group.Span
	}
	return entry(f, symbol, name, span), !name.Empty()
}

func entry(f *grammar.File, id grammar.SymbolID, name, span grammar.Span) Entry {
	symbol := f.Grammar.Symbols[id]
	return Entry{
		Name:     symbol.Name,
		Detail:   join(" ", tag(f, id), symbol.Alias),
		Kind:     kindOf(f.Grammar, id),
		NameSpan: name,
		Span:     span,
	}
}

// tag returns the semantic type of a symbol in angle brackets, or "".
func tag(f *grammar.File, symbol grammar.SymbolID) string {
	if t := f.Symbols[symbol].Type; t != "" {
		return "<" + t + ">"
	}
	return ""
}

// join is strings.Join without the empty parts.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}

// Matches reports whether name holds the letters of pattern in order, in any case.
func Matches(name, pattern string) bool {
	name = strings.ToLower(name)
	for _, letter := range strings.ToLower(pattern) {
		_, rest, found := strings.Cut(name, string(letter))
		if !found {
			return false
		}
		name = rest
	}
	return true
}

// Fold is a stretch that an editor can hide.
type Fold struct {
	Span    grammar.Span
	Comment bool
}

// Folds returns the groups, declarations, code blocks and runs of comments, in
// file order and outermost first.
func Folds(f *grammar.File) []Fold {
	var folds []Fold
	for _, region := range f.Regions {
		last := len(folds) - 1
		if region.Kind == grammar.Comment && last >= 0 && folds[last].Comment && continues(f, folds[last].Span, region.Span) {
			folds[last].Span.End = region.Span.End
		} else {
			folds = append(folds, Fold{region.Span, region.Kind == grammar.Comment})
		}
	}
	for _, directive := range f.Directives {
		folds = append(folds, Fold{Span: directive.Span})
	}
	for _, e := range Outline(f) {
		folds = append(folds, Fold{Span: e.Span})
	}
	return sortedFolds(f.Text, folds)
}

// sortedFolds also takes the white space off their ends.
func sortedFolds(text string, folds []Fold) []Fold {
	for i := range folds {
		span := &folds[i].Span
		span.End = span.Start + len(strings.TrimRight(text[span.Start:span.End], " \t\r\n"))
	}
	slices.SortStableFunc(folds, func(a, b Fold) int {
		return cmp.Or(byStart(a.Span, b.Span), cmp.Compare(b.Span.End, a.Span.End))
	})
	return folds
}

// continues reports whether a comment starts the line after a run of comments
// that starts a line too.
func continues(f *grammar.File, run, comment grammar.Span) bool {
	gap := strings.Trim(f.Text[run.End:max(run.End, comment.Start)], " \t")
	before := strings.TrimRight(f.Text[:run.Start], " \t")
	return (gap == "\n" || gap == "\r\n" || gap == "\r") && (before == "" || isLineBreak(before[len(before)-1]))
}

func isLineBreak(c byte) bool { return c == '\n' || c == '\r' }

// Enclosing returns the pieces around an offset, from the word to the whole
// text, each larger than the one before.
func Enclosing(f *grammar.File, offset int) []grammar.Span {
	spans := []grammar.Span{f.RuleSection}
	if _, word, ok := SymbolAt(f, offset); ok {
		spans = append(spans, word)
	}
	if region, ok := regionAt(f, offset); ok {
		spans = append(spans, region.Span)
	}
	if directive, ok := directiveAt(f, offset); ok {
		spans = append(spans, directive.Name.Span, directive.Span)
	}
	if group, ok := groupAt(f, offset); ok {
		spans = append(spans, group.Span)
	}
	for r := range f.Rules {
		if source := &f.Rules[r]; source.Extent.Touches(offset) {
			spans = append(spans, source.Span, source.Extent)
			for _, element := range source.RHS {
				spans = append(spans, element.Span)
			}
		}
	}
	return chainAround(offset, spans, len(f.Text))
}

// chainAround returns those of some spans that nest around an offset, and the whole text.
func chainAround(offset int, spans []grammar.Span, length int) []grammar.Span {
	spans = slices.DeleteFunc(spans, func(s grammar.Span) bool { return !s.Touches(offset) })
	slices.SortStableFunc(spans, func(a, b grammar.Span) int { return cmp.Compare(a.End-a.Start, b.End-b.Start) })

	var chain []grammar.Span
	for _, span := range append(spans, grammar.Span{End: length}) {
		if last := len(chain) - 1; last < 0 || span != chain[last] && covers(span, chain[last]) {
			chain = append(chain, span)
		}
	}
	return chain
}
