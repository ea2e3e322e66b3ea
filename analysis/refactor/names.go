package refactor

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

var builtinNames = []string{"error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY", "$end", "$accept"}

// checkName returns the reason why a symbol cannot have a name, if there is one.
func checkName(src *edit.Source, s grammar.SymbolID, name string) error {
	rule, generated := src.Traits.Names, !src.Traits.IsTextbook()
	isToken := src.Grammar.IsTerminal(s) && src.Grammar.Symbols[s].Origin == grammar.Written
	switch {
	case name == "":
		return errors.New("the new name is empty")
	case rule.Pattern != nil && !rule.Pattern().MatchString(name):
		return fmt.Errorf("%s is not a valid name: in %s a name has only %s", name, src.File.Dialect, rule.Words)
	case isLiteral(name) || edit.HasLineBreak(name):
		return fmt.Errorf("%s is not a valid name: it needs a letter or a digit, and may hold neither quotes nor line breaks", edit.SingleSpaced(name))
	case generated && slices.Contains(builtinNames, name), isPredefined(src, name) && !sameName(src, name, src.Name(s)):
		return fmt.Errorf("the name %s is reserved", name)
	case rule.CapitalTokens && startsUpper(src.Name(s)) && !startsUpper(name):
		return fmt.Errorf("in %s the name of a token starts with a capital", src.Traits.Generator)
	case rule.CapitalTokens && !startsUpper(src.Name(s)) && startsUpper(name):
		return fmt.Errorf("in %s the name of a nonterminal starts with a small letter", src.Traits.Generator)
	case len(lexicalUses(src, name)) > 0:
		return fmt.Errorf("%s is already a name in the rules for tokens", name)
	}
	if isToken && generated {
		if err := checkConstant(src, name); err != nil {
			return err
		}
	}
	for id, other := range src.Grammar.Symbols {
		switch at := src.File.Symbols[id].Definition; {
		case !sameName(src, other.Name, name) || grammar.SymbolID(id) == s || other.Origin == grammar.Builtin:
		case src.Grammar.IsTerminal(grammar.SymbolID(id)) && other.Origin == grammar.Written:
			return fmt.Errorf("%s is already a token, on line %d", name, line(src, at))
		case other.Origin == grammar.Undefined:
			return fmt.Errorf("%s is already used, on line %d", name, line(src, at))
		default:
			return fmt.Errorf("%s is already a nonterminal, on line %d", name, line(src, at))
		}
	}
	return nil
}

func sameName(src *edit.Source, a, b string) bool {
	return a == b || src.Traits.Names.AnyCase && strings.EqualFold(a, b)
}

func isPredefined(src *edit.Source, name string) bool {
	return slices.ContainsFunc(src.Traits.Names.Predefined, func(other string) bool { return sameName(src, name, other) })
}

func startsUpper(name string) bool { return 'A' <= name[0] && name[0] <= 'Z' }

func line(src *edit.Source, at grammar.Span) int {
	before := src.File.Text[:at.Start]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}
