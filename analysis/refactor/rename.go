package refactor

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/analysis/internal/example"
	"lrls/analysis/parse"
	"lrls/grammar"
	"lrls/grammar/lazy"
)

// PrepareRename returns the name at an offset, or why it cannot be renamed.
func PrepareRename(f *grammar.File, offset int) (grammar.Word, error) {
	_, name, err := renamable(edit.NewSource(f), offset)
	return name, err
}

// Rename changes the name of the symbol at an offset wherever the grammar has
// it. The warning, if there is one, says what else the user must change.
func Rename(f *grammar.File, offset int, newName string) (edits []grammar.Edit, warning string, err error) {
	src := edit.NewSource(f)
	s, old, err := renamable(src, offset)
	newName = strings.TrimSpace(newName)
	if err != nil || newName == src.Name(s) {
		return nil, "", err
	}
	if slices.Contains(f.Traits.Names.Reserved, newName) {
		return nil, "", fmt.Errorf("%s is a keyword of the generated code, or a standard rule", newName)
	}
	if err := checkName(src, s, newName); err != nil {
		return nil, "", err
	}
	edits, err = rename(src, s, newName)
	if err != nil {
		edits, err = edit.AfterSpacing(f, old.Span, err, func(spaced *grammar.File, _ grammar.Span) ([]grammar.Edit, error) {
			return rename(edit.NewSource(spaced), s, newName)
		})
	}
	if err != nil {
		return nil, "", err
	}
	return edits, renameWarning(src, s, newName), nil
}

// renamable returns the symbol at an offset, and its name there.
func renamable(src *edit.Source, offset int) (grammar.SymbolID, grammar.Word, error) {
	s, at := symbolAt(src, offset)
	if s == grammar.NoSymbol {
		return s, grammar.Word{}, errors.New("there is no symbol here to rename")
	}
	word, name := grammar.Word{Text: src.Text(at), Span: at}, src.Name(s)
	var err error
	switch {
	case src.Grammar.Symbols[s].Origin == grammar.Builtin, src.File.Symbols[s].Definition.Empty() && src.Grammar.Symbols[s].Origin == grammar.Template,
		len(src.GroupsOf(s)) == 0 && isPredefined(src, word.Text):
		err = fmt.Errorf("%s is built in, and cannot be renamed", word.Text)
	case isLiteral(name) || src.Traits.Names.AnyCase && !src.Traits.Names.Pattern().MatchString(name) && len(src.GroupsOf(s)) == 0:
		err = fmt.Errorf("%s is a literal, not a name", word.Text)
	case !sameName(src, edit.SingleSpaced(word.Text), name):
		err = fmt.Errorf("%s is an alias, which stays as it is: rename the token where it is called %s", word.Text, name)
	}
	return s, word, err
}

var quoted = lazy.Regexp(`^['"‘’“”\[?#]`)

func isLiteral(name string) bool {
	return quoted().MatchString(name) || !strings.ContainsFunc(name, edit.IsWordRune)
}

// symbolAt finds the symbol that a mention, a named reference or an example has at an offset.
func symbolAt(src *edit.Source, offset int) (grammar.SymbolID, grammar.Span) {
	if src.Grammar == nil {
		return grammar.NoSymbol, grammar.Span{}
	}
	if m, ok := src.File.MentionAt(offset); ok {
		// In "E+T" a cursor after E is meant for E.
		if before, ok := src.File.MentionAt(offset - 1); ok && isLiteral(src.Text(m.Span)) && before.Span.End == offset {
			m = before
		}
		return m.Symbol, m.Span
	}
	for s, v := range namedReferences(src) {
		if v.Span.Touches(offset) {
			return s, v.Key
		}
	}
	for p := range example.All(src.File) {
		if n := len(p.Args); n == 0 || !edit.Between(p.Args[0].Span.Start, p.Args[n-1].Span.End).Touches(offset) {
			continue
		}
		for _, t := range slices.Backward(example.Tokens(parse.NewLexicon(src.Grammar), p)) {
			if t.Span.Touches(offset) {
				return t.Symbol, t.Span
			}
		}
	}
	return grammar.NoSymbol, grammar.Span{}
}

// namedReferences yields each $name and @name that goes by a symbol's own name, and not a label.
func namedReferences(src *edit.Source) iter.Seq2[grammar.SymbolID, grammar.ValueRef] {
	return func(yield func(grammar.SymbolID, grammar.ValueRef) bool) {
		if !src.Traits.Values.Names {
			return
		}
		for r := range src.File.Rules {
			host := grammar.RuleID(r)
			if src.File.Rules[r].Host != grammar.NoRule {
				host = src.File.Rules[r].Host
			}
			for _, v := range src.File.Rules[r].Refs {
				s, label := grammar.NoSymbol, grammar.Span{}
				if rule := &src.Grammar.Rules[host]; v.Index == grammar.RefResult && host == grammar.RuleID(r) {
					s, label = rule.LHS, src.File.Groups[src.File.Rules[r].Group].Label
				} else if 0 < v.Index && v.Index <= len(rule.RHS) {
					s, label = rule.RHS[v.Index-1], src.File.Rules[host].RHS[v.Index-1].Label
				}
				if s != grammar.NoSymbol && label.Empty() && src.Text(v.Key) == src.Name(s) && !yield(s, v) {
					return
				}
			}
		}
	}
}

func rename(src *edit.Source, s grammar.SymbolID, name string) ([]grammar.Edit, error) {
	edits, err := renameInCode(src, s, name)
	if err != nil {
		return nil, err
	}
	for _, m := range src.File.Mentions {
		if m.Symbol == s && sameName(src, edit.SingleSpaced(src.Text(m.Span)), src.Name(s)) {
			edits = append(edits, grammar.Edit{Span: m.Span, Text: name})
		}
	}
	for symbol, v := range namedReferences(src) {
		if symbol != s {
			continue
		}
		edit := grammar.Edit{Span: v.Key, Text: name}
		if strings.ContainsAny(name, ".-") && src.File.Text[v.Key.Start-1] != '[' {
			edit.Text = "[" + name + "]"
		}
		edits = append(edits, edit)
	}
	for _, at := range lexicalUses(src, src.Name(s)) {
		edits = append(edits, grammar.Edit{Span: at, Text: name})
	}
	edits = append(edits, renameInExamples(src, s, name)...)
	slices.SortFunc(edits, func(a, b grammar.Edit) int { return a.Span.Start - b.Span.Start })
	edits = slices.Compact(edits) // the rules of one alternative share its action
	if err := verifyRename(src, s, name, edits); err != nil {
		return nil, err
	}
	return edits, nil
}

// renameInExamples also spells out a token that the new name would hide, as
// the x that stood for 'x', and parts tokens that would run together.
func renameInExamples(src *edit.Source, s grammar.SymbolID, name string) []grammar.Edit {
	var edits []grammar.Edit
	var lexicon *parse.Lexicon
	for p := range example.All(src.File) {
		if lexicon == nil {
			lexicon = parse.NewLexicon(src.Grammar)
		}
		tokens := example.Tokens(lexicon, p)
		renamed := func(t example.Token) bool {
			return t.Symbol == s && strings.Trim(src.Text(t.Span), `'"`) == src.Name(s)
		}
		changes := src.Grammar.IsTerminal(s) && slices.ContainsFunc(tokens, renamed)
		for i, t := range tokens {
			text := src.Text(t.Span)
			switch {
			case renamed(t) && text != src.Grammar.Symbols[s].Alias:
				text = name
			case text == name && t.Symbol != grammar.NoSymbol && src.Grammar.IsTerminal(s):
				text = src.Name(t.Symbol)
			}
			if changes && i > 0 && tokens[i-1].Span.End == t.Span.Start && !isLiteral(text) && !isLiteral(src.Text(tokens[i-1].Span)) {
				text = " " + text
			}
			if text != src.Text(t.Span) {
				edits = append(edits, grammar.Edit{Span: t.Span, Text: text})
			}
		}
	}
	return edits
}

var lexicalWord = lazy.Regexp(`"[^"\r\n]*"|'[^'\r\n]*'|\[[^\]\s]+\]|#x\w+|<[\pL_][^<>\r\n]*>|[\pL_][\pL\pN_]*(-[\pL\pN_]+)*`)

// lexicalUses finds a name in the parts of EBNF that the analysis leaves out:
// the rules that spell tokens, and exceptions.
func lexicalUses(src *edit.Source, name string) []grammar.Span {
	if !src.Traits.Syntax.Constructs || src.Traits.Names.AnyCase {
		return nil
	}
	masked := []byte(src.File.Text)
	for _, m := range src.File.Mentions {
		clear(masked[m.Span.Start:m.Span.End])
	}
	for _, r := range src.File.Regions {
		clear(masked[r.Span.Start:r.Span.End])
	}
	for _, d := range src.File.Directives {
		clear(masked[d.Span.Start:d.Span.End])
	}
	var uses []grammar.Span
	for _, at := range lexicalWord().FindAllIndex(masked, -1) {
		isNumber := at[0] > 0 && edit.IsWordRune(rune(masked[at[0]-1]))
		if string(masked[at[0]:at[1]]) == name && !isNumber {
			uses = append(uses, edit.Between(at[0], at[1]))
		}
	}
	return uses
}

// verifyRename reads the edited file: each mention and reference must mean what it did.
func verifyRename(src *edit.Source, s grammar.SymbolID, name string, edits []grammar.Edit) error {
	f := src.File
	next := f.Reparse(grammar.Apply(f.Text, edits))
	if p := edit.FirstNewError(f, next); p != nil {
		first, _, _ := strings.Cut(p.Message, "\n")
		return fmt.Errorf("the name %s would cause an error: %s", name, first)
	}
	sameMention := func(a, b grammar.Mention) bool {
		wanted := src.Name(a.Symbol)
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
	if !f.Traits.IsTextbook() && !slices.EqualFunc(f.Rules, next.Rules, sameRefs) {
		return fmt.Errorf("the name %s would change what a reference in an action means", name)
	}
	return nil
}
