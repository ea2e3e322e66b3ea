package refactor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/example"
	"lrls/analysis/internal/layout"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// PrepareRename returns the name at an offset, or why it cannot be renamed.
func PrepareRename(f *grammar.File, offset int) (grammar.Word, error) {
	_, name, err := newSource(f).renamable(offset)
	return name, err
}

// Rename changes the name of the symbol at an offset wherever the grammar has
// it. The warning, if there is one, says what else the user must change.
func Rename(f *grammar.File, offset int, newName string) (edits []grammar.Edit, warning string, err error) {
	src := newSource(f)
	s, old, err := src.renamable(offset)
	if newName = strings.TrimSpace(newName); err != nil || newName == src.name(s) {
		return nil, "", err
	}
	if err := src.checkName(s, newName); err != nil {
		return nil, "", err
	}
	if edits, err = src.rename(s, newName); err != nil {
		edits, err = afterSpacing(f, old.Span, err, func(spaced *grammar.File, _ grammar.Span) ([]grammar.Edit, error) {
			return newSource(spaced).rename(s, newName)
		})
	}
	if err == nil && src.g.IsTerminal(s) && src.g.Symbols[s].Origin == grammar.Written && !f.Dialect.IsTextbook() {
		warning = fmt.Sprintf("%s is a token, so the lexer names it too: change it to %s there", src.name(s), newName)
		inCode := func(r grammar.Region) bool {
			return r.Kind == grammar.Code && indexOfWord(skeleton([]string{src.text(r.Span)}), src.name(s)) >= 0
		}
		if slices.ContainsFunc(f.Regions, inCode) {
			warning += ", and in the code of this file, which was left as it is"
		}
	}
	return edits, warning, err
}

// renamable returns the symbol at an offset, and its name there.
func (src *source) renamable(offset int) (grammar.SymbolID, grammar.Word, error) {
	s, at := src.symbolAt(offset)
	if s == grammar.NoSymbol {
		return s, grammar.Word{}, errors.New("there is no symbol here to rename")
	}
	word, name := grammar.Word{Text: src.text(at), Span: at}, src.name(s)
	var err error
	switch {
	case src.g.Symbols[s].Origin == grammar.Builtin:
		err = fmt.Errorf("%s is built in, and cannot be renamed", word.Text)
	case isLiteral(name):
		err = fmt.Errorf("%s is a literal, not a name", word.Text)
	case singleSpaced(word.Text) != name:
		err = fmt.Errorf("%s is an alias, which stays as it is: rename the token where it is called %s", word.Text, name)
	}
	return s, word, err
}

var quoted = lazyRegexp(`^['"‘’“”\[?#]`)

func isLiteral(name string) bool {
	return quoted().MatchString(name) || !strings.ContainsFunc(name, isWordRune)
}

// symbolAt finds the symbol that a mention, a named reference or an example has at an offset.
func (src *source) symbolAt(offset int) (grammar.SymbolID, grammar.Span) {
	if src.g == nil {
		return grammar.NoSymbol, grammar.Span{}
	}
	if m, ok := src.f.MentionAt(offset); ok {
		// In "E+T" a cursor after E is meant for E.
		if before, ok := src.f.MentionAt(offset - 1); ok && isLiteral(src.text(m.Span)) && before.Span.End == offset {
			m = before
		}
		return m.Symbol, m.Span
	}
	for s, v := range src.namedReferences {
		if v.Span.Touches(offset) {
			return s, v.Key
		}
	}
	for p := range example.All(src.f) {
		if n := len(p.Args); n == 0 || !layout.Between(p.Args[0].Span.Start, p.Args[n-1].Span.End).Touches(offset) {
			continue
		}
		for _, t := range slices.Backward(example.Tokens(parse.NewLexicon(src.g), p)) {
			if t.Span.Touches(offset) {
				return t.Symbol, t.Span
			}
		}
	}
	return grammar.NoSymbol, grammar.Span{}
}

// namedReferences yields each $name and @name that goes by a symbol's own name, and not a label.
func (src *source) namedReferences(yield func(grammar.SymbolID, grammar.ValueRef) bool) {
	if !layout.IsYacc(src.f) {
		return
	}
	for r := range src.f.Rules {
		host := grammar.RuleID(r)
		if src.f.Rules[r].Host != grammar.NoRule {
			host = src.f.Rules[r].Host
		}
		for _, v := range src.f.Rules[r].Refs {
			s, label := grammar.NoSymbol, grammar.Span{}
			if rule := &src.g.Rules[host]; v.Index == grammar.RefResult && host == grammar.RuleID(r) {
				s, label = rule.LHS, src.f.Groups[src.f.Rules[r].Group].Label
			} else if 0 < v.Index && v.Index <= len(rule.RHS) {
				s, label = rule.RHS[v.Index-1], src.f.Rules[host].RHS[v.Index-1].Label
			}
			if s != grammar.NoSymbol && label.Empty() && src.text(v.Key) == src.name(s) && !yield(s, v) {
				return
			}
		}
	}
}

func (src *source) rename(s grammar.SymbolID, name string) ([]grammar.Edit, error) {
	var edits []grammar.Edit
	for _, m := range src.f.Mentions {
		if m.Symbol == s && singleSpaced(src.text(m.Span)) == src.name(s) {
			edits = append(edits, grammar.Edit{Span: m.Span, Text: name})
		}
	}
	for symbol, v := range src.namedReferences {
		if symbol != s {
			continue
		}
		edit := grammar.Edit{Span: v.Key, Text: name}
		if strings.ContainsAny(name, ".-") && src.f.Text[v.Key.Start-1] != '[' {
			edit.Text = "[" + name + "]"
		}
		edits = append(edits, edit)
	}
	for _, at := range src.lexicalUses(src.name(s)) {
		edits = append(edits, grammar.Edit{Span: at, Text: name})
	}
	edits = append(edits, src.renameInExamples(s, name)...)
	slices.SortFunc(edits, func(a, b grammar.Edit) int { return a.Span.Start - b.Span.Start })
	if err := src.verifyRename(s, name, edits); err != nil {
		return nil, err
	}
	return edits, nil
}

// renameInExamples also spells out a token that the new name would hide, as
// the x that stood for 'x', and parts tokens that would run together.
func (src *source) renameInExamples(s grammar.SymbolID, name string) []grammar.Edit {
	var edits []grammar.Edit
	var lexicon *parse.Lexicon
	for p := range example.All(src.f) {
		if lexicon == nil {
			lexicon = parse.NewLexicon(src.g)
		}
		tokens := example.Tokens(lexicon, p)
		renamed := func(t example.Token) bool {
			return t.Symbol == s && strings.Trim(src.text(t.Span), `'"`) == src.name(s)
		}
		changes := src.g.IsTerminal(s) && slices.ContainsFunc(tokens, renamed)
		for i, t := range tokens {
			text := src.text(t.Span)
			switch {
			case renamed(t) && text != src.g.Symbols[s].Alias:
				text = name
			case text == name && t.Symbol != grammar.NoSymbol && src.g.IsTerminal(s):
				text = src.name(t.Symbol)
			}
			if changes && i > 0 && tokens[i-1].Span.End == t.Span.Start && !isLiteral(text) && !isLiteral(src.text(tokens[i-1].Span)) {
				text = " " + text
			}
			if text != src.text(t.Span) {
				edits = append(edits, grammar.Edit{Span: t.Span, Text: text})
			}
		}
	}
	return edits
}

var lexicalWord = lazyRegexp(`"[^"\r\n]*"|'[^'\r\n]*'|\[[^\]\s]+\]|#x\w+|<[\pL_][^<>\r\n]*>|[\pL_][\pL\pN_]*(-[\pL\pN_]+)*`)

// lexicalUses finds a name in the parts of EBNF that the analysis leaves out:
// the rules that spell tokens, and exceptions.
func (src *source) lexicalUses(name string) []grammar.Span {
	if src.f.Dialect != grammar.EBNF {
		return nil
	}
	masked := []byte(src.f.Text)
	for _, m := range src.f.Mentions {
		clear(masked[m.Span.Start:m.Span.End])
	}
	for _, r := range src.f.Regions {
		clear(masked[r.Span.Start:r.Span.End])
	}
	for _, d := range src.f.Directives {
		clear(masked[d.Span.Start:d.Span.End])
	}
	var uses []grammar.Span
	for _, at := range lexicalWord().FindAllIndex(masked, -1) {
		isNumber := at[0] > 0 && isWordRune(rune(masked[at[0]-1]))
		if string(masked[at[0]:at[1]]) == name && !isNumber {
			uses = append(uses, layout.Between(at[0], at[1]))
		}
	}
	return uses
}

// verifyRename reads the edited file: each mention and reference must mean what it did.
func (src *source) verifyRename(s grammar.SymbolID, name string, edits []grammar.Edit) error {
	f := src.f
	next := f.Reparse(grammar.Apply(f.Text, edits))
	if p := firstNewError(f, next); p != nil {
		first, _, _ := strings.Cut(p.Message, "\n")
		return fmt.Errorf("the name %s would cause an error: %s", name, first)
	}
	sameMention := func(a, b grammar.Mention) bool {
		wanted := src.name(a.Symbol)
		if a.Symbol == s {
			wanted = name
		}
		return a.Role == b.Role && next.Grammar.Symbols[b.Symbol].Name == wanted
	}
	if next.Grammar == nil || !slices.EqualFunc(f.Mentions, next.Mentions, sameMention) {
		return fmt.Errorf("in this file's notation %s would not be read as one name, or would change how other words are read", name)
	}
	sameRefs := func(a, b grammar.RuleSource) bool {
		return slices.EqualFunc(a.Refs, b.Refs, func(x, y grammar.ValueRef) bool { return x.Index == y.Index || x.Index == grammar.RefUnknown })
	}
	if !f.Dialect.IsTextbook() && !slices.EqualFunc(f.Rules, next.Rules, sameRefs) {
		return fmt.Errorf("the name %s would change what a reference in an action means", name)
	}
	return nil
}
