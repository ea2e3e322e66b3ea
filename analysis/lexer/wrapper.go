package lexer

import (
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
)

// A yylex of the user's may stand between the scanner and the parser. Mostly it
// passes each token on, but one with a loop may drop those that it names.

var yylexDefinition = lazy.Regexp(`\byylex\s*\([^()]*\)\s*\{`)

// wrapperIn returns the words of the body of the yylex that some code defines.
func wrapperIn(code string) (words []string, found bool) {
	if !strings.Contains(code, "yylex") {
		return nil, false
	}
	at := yylexDefinition().FindStringIndex(code)
	if at == nil {
		return nil, false
	}
	body, depth := code[at[1]:], 1
	for t := range codescan.Tokens(body, codescan.CFamily) {
		word := body[t.Start:t.End]
		depth += map[string]int{"{": 1, "}": -1}[word]
		if depth == 0 {
			break
		}
		words = append(words, word)
	}
	return words, true
}

func (p *Pair) definesYylex() bool {
	_, found := wrapperIn(p.Grammar.Text[p.Grammar.RuleSection.End:])
	return found
}

// findFiltered returns the tokens that such a yylex may keep from the parser.
func (p *Pair) findFiltered() map[grammar.SymbolID]bool {
	filtered := map[grammar.SymbolID]bool{}
	loops := func(word string) bool { return slices.Contains([]string{"while", "for", "goto", "yylex"}, word) }
	for _, code := range []string{p.Grammar.Text, p.Lexer.File.Text} {
		words, _ := wrapperIn(code)
		if !slices.ContainsFunc(words, loops) {
			continue
		}
		for _, word := range words {
			value := action.Value{Kind: action.Name, Name: word}
			if c, isCharacter := action.CharacterOf(word); isCharacter {
				value = action.Value{Kind: action.Character, Number: int(c)}
			}
			if s, _ := p.symbolOf(value); s != grammar.NoSymbol {
				filtered[s] = true
			}
		}
	}
	return filtered
}
