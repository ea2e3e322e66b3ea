package query

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar"
	"lrls/grammar/lazy"
)

// Candidate is something that may be typed.
type Candidate struct {
	Text   string
	Kind   WordKind
	Detail string
}

// lookBehind is how much of the line before the cursor decides what completes it.
const lookBehind = 1024

var (
	typedValue     = lazy.Regexp(`[$@](?:<[^<>]*>)?(?:\[[\w.-]*|\$|\w*)$`)
	typedDirective = lazy.Regexp(`(?:^|[^%'"])(%[A-Za-z_-]*)$`)
	typedTag       = lazy.Regexp(`^\s*%\w+.*\s<(\w*)$|^\s*%\w+<(\w*)$`)
	typedPrec      = lazy.Regexp(`(?:%prec\s+|\.\s*\[)\S*$`)
	identifier     = lazy.Regexp(`^[A-Za-z_]\w*$`)
	dottedName     = lazy.Regexp(`^[A-Za-z_.][\w.-]*$`)
)

// symbolLists are the directives whose arguments are symbols.
var symbolLists = []string{
	"%token", "%nterm", "%type", "%left", "%right", "%nonassoc", "%precedence", "%start", "%prec", "%destructor", "%printer",
	"%start_symbol", "%fallback", "%wildcard", "%token_class",
}

// Complete returns what may be typed at an offset, and the text that it
// replaces. It goes by the line before the cursor as much as by the grammar,
// since what is half typed is seldom read as it is meant.
func Complete(f *grammar.File, offset int) ([]Candidate, grammar.Span) {
	line := lineBefore(f.Text, offset)
	tail := func(typed string) grammar.Span { return grammar.Span{Start: offset - len(typed), End: offset} }

	if region, ok := regionAt(f, offset-1); ok && inside(f, region, offset) {
		if _, pragma, found := strings.Cut(line, "lrls:"); found {
			candidates, typed := pragmaCandidates(f, pragma)
			return candidates, tail(typed)
		}
		candidates, typed := actionCandidates(f, offset, line)
		return candidates, tail(typed)
	}
	inRules := f.RuleSection.Touches(offset)
	if match := typedDirective().FindStringSubmatch(line); match != nil {
		return directiveCandidates(f, inRules, strings.TrimSpace(line) == match[1]), tail(match[1])
	}
	if match := typedTag().FindStringSubmatch(line); match != nil && !f.Traits.IsTextbook() {
		return typeCandidates(f), tail(match[1] + match[2])
	}
	word := wordBefore(f, offset, line)
	if typedPrec().MatchString(line) && strings.Contains(line, f.Traits.Syntax.Prec) {
		return symbolCandidates(f, word, func(s grammar.Symbol) bool { return s.Level > 0 }), word
	}
	if lead := strings.Fields(line[:len(line)-(offset-word.Start)]); len(lead) > 0 {
		if help, known := helpFor(f.Traits.Directives, lead[0]); known && !help.InRule && !slices.Contains(symbolLists, help.Name) {
			return keywordCandidates(help, lead[1:]), word
		}
	}
	if !inRules && !continuesSymbolList(f, offset, line) {
		return nil, word
	}
	return symbolCandidates(f, word, func(grammar.Symbol) bool { return true }), word
}

func lineBefore(text string, offset int) string {
	line := text[max(offset-lookBehind, 0):offset]
	return line[strings.LastIndexAny(line, "\r\n")+1:]
}

// inside reports whether a cursor is in a region. At its end that is so only if
// no bracket closes it, as with a line comment.
func inside(f *grammar.File, region grammar.Region, offset int) bool {
	if offset != region.Span.End {
		return offset < region.Span.End
	}
	body := textOf(f, region.Span)
	if region.Kind == grammar.Code {
		return !strings.HasSuffix(body, "}")
	}
	return !strings.HasSuffix(body, "*/") && !strings.HasSuffix(body, "*)")
}

// continuesSymbolList reports whether the cursor is among the arguments of a
// directive that lists symbols, which may run over several lines.
func continuesSymbolList(f *grammar.File, offset int, line string) bool {
	i, _ := slices.BinarySearchFunc(f.Directives, offset, func(d grammar.Directive, offset int) int { return d.Span.Start - offset })
	return i > 0 && line != "" && slices.Contains(symbolLists, f.Directives[i-1].Name.Text)
}

// wordBefore returns the name or literal that is being typed. It takes in the
// closing quote or bracket that an editor puts after the cursor.
func wordBefore(f *grammar.File, offset int, line string) grammar.Span {
	if m, ok := f.MentionAt(offset - 1); ok && offset < m.Span.End && offset-m.Span.Start <= len(line) {
		if word := textOf(f, m.Span); strings.ContainsAny(word[:1], `"'<`) && !strings.ContainsAny(word, "\r\n") {
			return m.Span
		}
	}
	lead := strings.TrimRightFunc(line, func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(f.Traits.Syntax.NameMarks, r)
	})
	if last := len(lead) - 1; last >= 0 && strings.ContainsAny(lead[last:], `"'<`) {
		if r, _ := utf8.DecodeLastRuneInString(lead[:last]); last == 0 || unicode.IsSpace(r) {
			lead = lead[:last]
		}
	}
	return grammar.Span{Start: offset - len(line) + len(lead), End: offset}
}

// symbolCandidates leaves out the symbol that exists only because it is being typed.
func symbolCandidates(f *grammar.File, typed grammar.Span, wanted func(grammar.Symbol) bool) []Candidate {
	if f.Grammar == nil {
		return nil
	}
	elsewhere := make([]bool, len(f.Grammar.Symbols))
	for _, m := range f.Mentions {
		elsewhere[m.Symbol] = elsewhere[m.Symbol] || !typed.Touches(m.Span.Start)
	}
	var candidates []Candidate
	for i, symbol := range f.Grammar.Symbols {
		id := grammar.SymbolID(i)
		if !wanted(symbol) || id != f.Grammar.Error && (!elsewhere[id] || symbol.Origin == grammar.Undefined) {
			continue
		}
		kind, noun := kindOf(f.Grammar, id), join(" ", nounFor(f, id), tag(f, id))
		candidates = append(candidates, Candidate{symbol.Name, kind, join(" ", noun, symbol.Alias)})
		if symbol.Alias != "" && symbol.Alias != symbol.Name {
			candidates = append(candidates, Candidate{symbol.Alias, kind, noun + " " + symbol.Name})
		}
	}
	return candidates
}

// directiveCandidates offers a declaration among the rules only at the start of
// a line, and only where the dialect takes one there.
func directiveCandidates(f *grammar.File, inRules, startsLine bool) []Candidate {
	var candidates []Candidate
	among := f.Traits.Syntax.AmongRules
	for _, help := range f.Traits.Directives {
		allowed := among == grammar.AllDeclarations || among == grammar.SymbolDeclarations && slices.Contains(symbolLists, help.Name)
		declares := !inRules || startsLine && allowed
		if help.InRule && inRules || !help.InRule && declares {
			candidates = append(candidates, Candidate{help.Name, Keyword, help.Text})
		}
	}
	return candidates
}

// keywordCandidates follows the words after a directive through its table of values.
func keywordCandidates(help grammar.Help, words []string) []Candidate {
	for _, word := range words {
		help, _ = helpFor(help.Values, word)
	}
	var candidates []Candidate
	for _, value := range help.Values {
		candidates = append(candidates, Candidate{value.Name, Keyword, value.Text})
	}
	return candidates
}

func helpFor(table []grammar.Help, name string) (grammar.Help, bool) {
	if i := slices.IndexFunc(table, func(h grammar.Help) bool { return h.Name == name }); i >= 0 {
		return table[i], true
	}
	return grammar.Help{}, false
}

func typeCandidates(f *grammar.File) []Candidate {
	var candidates []Candidate
	for _, source := range f.Symbols {
		if source.Type != "" {
			candidates = append(candidates, Candidate{source.Type, Keyword, "semantic type"})
		}
	}
	slices.SortFunc(candidates, func(a, b Candidate) int { return cmp.Compare(a.Text, b.Text) })
	return slices.Compact(candidates)
}

// actionCandidates returns the references that an action may make, if one is
// being typed, and what there is of it.
func actionCandidates(f *grammar.File, offset int, line string) (candidates []Candidate, typed string) {
	r, ok := actionAt(f, offset)
	if !ok {
		return nil, ""
	}
	var sigil string
	can, typed := f.Traits.Values, typedValue().FindString(line)
	switch {
	case typed != "" && can.Numbers && (typed[0] != '@' || can.Locations):
		sigil = typed[:max(1, strings.IndexByte(typed, '>')+1)]
	case can.BareLabels:
		typed = textOf(f, wordBefore(f, offset, line))
	default:
		return nil, ""
	}
	values := visibleValues(f, r)
	names := map[string]int{}
	for _, v := range values {
		names[nameOfValue(f, v)]++
	}
	for _, v := range values {
		detail := join(" ", shortName(f.Grammar, v.symbol), tag(f, v.symbol))
		number := strconv.Itoa(v.Index)
		if v.Index == grammar.RefResult {
			number = "$"
		}
		if sigil != "" && (can.Result || v.Index != grammar.RefResult) {
			candidates = append(candidates, Candidate{sigil + number, Value, detail})
		}
		if name := nameOfValue(f, v); name != "" && names[name] == 1 && (sigil == "" || !can.BareLabels) {
			candidates = append(candidates, Candidate{sigil + name, Value, detail})
		}
	}
	return candidates, typed
}

// visibleValues returns the result of a rule's action, and the symbols before it.
func visibleValues(f *grammar.File, r grammar.RuleID) []value {
	values := []value{resolve(f, r, grammar.ValueRef{Index: grammar.RefResult})}
	for i := range f.Rules[hostOf(f, r)].RHS {
		values = append(values, resolve(f, r, grammar.ValueRef{Index: i + 1}))
	}
	return slices.DeleteFunc(values, func(v value) bool { return v.symbol == grammar.NoSymbol })
}

// nameOfValue returns what may follow '$' in place of a number, or "".
func nameOfValue(f *grammar.File, v value) string {
	name, can := textOf(f, v.target.Label), f.Traits.Values
	if name == "" && can.Names && (can.ResultName || v.Index != grammar.RefResult) {
		name = textOf(f, v.target.Span)
	}
	switch {
	case identifier().MatchString(name):
		return name
	case can.BracketNames && dottedName().MatchString(name):
		return "[" + name + "]"
	}
	return ""
}
