package query

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/render"
	"lrls/grammar"
)

// How much a hover shows before it counts the rest.
const (
	maxListedTokens   = 24
	maxListedLines    = 8
	maxDrawnConflicts = 2
	maxDocLines       = 20
)

// nounFor uses the word that the file's own community does.
func nounFor(f *grammar.File, symbol grammar.SymbolID) string {
	switch {
	case !f.Grammar.IsTerminal(symbol):
		return "nonterminal"
	case f.Traits.IsTextbook():
		return "terminal"
	default:
		return "token"
	}
}

func (h *hover) symbol(id grammar.SymbolID) {
	symbol := h.g.Symbols[id]
	if symbol.Origin == grammar.Undefined {
		h.paragraph(h.code(symbol.Name) + " is not defined: it is no declared token, and has no rules.")
		return
	}
	if symbol.Origin == grammar.Template {
		h.template(id)
		return
	}
	kind := nounFor(h.File, id)
	if id == h.g.Start {
		kind += ", the start symbol"
	}
	heading := h.code(symbol.Name) + ": " + kind
	comment := h.prose(docText(textOf(h.File, h.File.Symbols[id].Doc)))
	switch {
	case h.g.IsTerminal(id):
		h.paragraph(heading)
		h.paragraph(comment)
		h.token(id)
		return
	case h.rowsAbove == 0:
		h.paragraph(heading)
		h.paragraph(comment)
		h.nonterminalFacts(id)
	case h.rowsAbove <= maxRowsAboveHeading:
		h.paragraph(heading)
		h.nonterminalFacts(id)
		h.paragraph(comment)
	default:
		h.nonterminalFacts(id)
		h.paragraph(heading)
		h.paragraph(comment)
	}
	h.rulesOf(id)
}

func (h *hover) token(id grammar.SymbolID) {
	symbol := h.g.Symbols[id]
	switch id {
	case h.g.Error:
		h.paragraph("After a syntax error, the parser pops states until it can shift this token, and then skips input until it can go on.")
	case grammar.End:
		h.paragraph("The end of the input.")
	}
	if symbol.Alias != "" {
		h.fact("Alias", "", h.code(symbol.Alias))
	}
	h.typeFact(tag(h.File, id))
	if characters := h.g.Matches(id); characters != "" {
		h.fact("Matches", "", h.code(characters))
	} else if symbol.Level == 0 {
		h.fact("Precedence", "", "none")
	} else {
		h.fact("Precedence", "", h.level(symbol.Level))
		h.fact("Associativity", "", h.associativity(symbol))
	}
	uses := 0
	for r, rule := range h.g.Rules {
		if h.File.Rules[r].Group >= 0 && slices.Contains(rule.RHS, id) {
			uses++
		}
	}
	h.fact("Used in", "", render.Count(uses, "rule"))
}

// level places a precedence level among its neighbours.
func (h *hover) level(level int) string {
	var looser, tighter []string
	below, above, top := 0, 0, level
	for _, symbol := range h.g.Symbols[:h.g.Terminals] {
		top = max(top, symbol.Level)
		if symbol.Level < level {
			below = max(below, symbol.Level)
		} else if symbol.Level > level && (above == 0 || symbol.Level < above) {
			above = symbol.Level
		}
	}
	for _, symbol := range h.g.Symbols[:h.g.Terminals] {
		switch symbol.Level {
		case 0:
		case below:
			looser = append(looser, symbol.Name)
		case above:
			tighter = append(tighter, symbol.Name)
		}
	}
	const few = 4
	text := fmt.Sprintf("level %d of %d", level, top)
	if looser != nil {
		text += ", tighter than " + h.list(looser[:min(few, len(looser))], len(looser))
	}
	if tighter != nil {
		text += ", looser than " + h.list(tighter[:min(few, len(tighter))], len(tighter))
	}
	return text
}

func (h *hover) associativity(token grammar.Symbol) string {
	spell := func(pattern string) string { return h.code(strings.ReplaceAll(pattern, "∘", token.Name)) }
	switch token.Assoc {
	case grammar.AssocLeft:
		return "left, as in " + spell("(a ∘ b) ∘ c")
	case grammar.AssocRight:
		return "right, as in " + spell("a ∘ (b ∘ c)")
	case grammar.AssocNonassoc:
		return "nonassoc, so " + spell("a ∘ b ∘ c") + " is a syntax error"
	default:
		return "none, so a tie at this level stays a conflict"
	}
}

func (h *hover) nonterminalFacts(id grammar.SymbolID) {
	switch symbol := h.g.Symbols[id]; {
	case symbol.Unproductive:
		h.paragraph("It derives no sentence: each of its rules needs a nonterminal that never finishes.")
	case symbol.Unreachable:
		h.paragraph("No sentence of the start symbol uses it, so the parser leaves it out.")
		fallthrough
	default:
		h.setFacts(id)
	}
	h.typeFact(tag(h.File, id))
}

func (h *hover) rulesOf(id grammar.SymbolID) {
	var rules []string
	total := 0
	for r, rule := range h.g.Rules {
		if rule.LHS != id {
			continue
		}
		total++
		if total <= maxListedLines {
			rules = append(rules, h.g.RuleText(grammar.RuleID(r), -1))
		}
	}
	if total > len(rules) {
		rules = append(rules, fmt.Sprintf("and %d more", total-len(rules)))
	}
	h.block(strings.Join(rules, "\n"))
	if h.File.Broken() {
		h.paragraph("The file has errors, so this may be incomplete.")
	}
}

// setFacts adds FIRST, FOLLOW, nullable and a shortest sentence.
func (h *hover) setFacts(id grammar.SymbolID) {
	symbols := []grammar.SymbolID{id}
	h.firstFact(symbols)
	s, err := h.Facts.sets()
	if err != nil {
		return
	}
	follow, err := h.Facts.follow(h.ctx, s, id)
	h.setFact("FOLLOW", "can come next", follow, err)
	nullable := "no"
	if s.Nullable(id) {
		nullable = "yes"
	}
	h.fact("Nullable", "can be empty", nullable)
	if tokens, whole := s.Shortest().Sentence(symbols, maxListedTokens); whole {
		h.fact("Shortest sentence", "", h.code(h.Facts.sentence(tokens)))
	} else {
		h.fact("Shortest sentence", "", h.code(h.g.Spell(tokens)+" …"))
	}
}

func (h *hover) firstFact(symbols []grammar.SymbolID) {
	first, err := h.Facts.first(h.ctx, symbols)
	if h.rowsAbove > 0 {
		first.some = withinColumns(first.some, maxCrowdedColumns)
	}
	h.setFact("FIRST", "can start with", first, err)
}

func (h *hover) setFact(name, gloss string, set lookaheads, err error) {
	if h.Facts.k > 1 {
		name += fmt.Sprintf("(%d)", h.Facts.k)
	}
	if err != nil {
		h.fact(name, "", err.Error())
	} else {
		h.fact(name, gloss, h.list(set.some, set.total))
	}
}

// docText strips the marks of a comment, or of a run of them.
func docText(comment string) string {
	var lines []string
	for line := range strings.Lines(strings.ReplaceAll(strings.ReplaceAll(comment, "\r\n", "\n"), "\r", "\n")) {
		line = strings.TrimSpace(line)
		for _, closer := range []string{"*/", "*)", "-}"} {
			line = strings.TrimSuffix(line, closer)
		}
		for _, opener := range []string{"(*", "{-", "--", ";"} {
			line = strings.TrimPrefix(line, opener)
		}
		line = strings.TrimSpace(strings.TrimRight(strings.TrimLeft(line, "/*#"), "*"))
		// A ruler, or a blank line at the start or after another, says nothing.
		if strings.Trim(line, "-=_*#/ ") == "" {
			line = ""
		}
		if line != "" || len(lines) > 0 && lines[len(lines)-1] != "" {
			lines = append(lines, line)
		}
	}
	if len(lines) > maxDocLines {
		lines = append(lines[:maxDocLines], "…")
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
