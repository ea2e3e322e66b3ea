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

// yylexIn returns where some code defines yylex, up to its "{", or nil.
func yylexIn(code string) []int {
	if !strings.Contains(code, "yylex") {
		return nil
	}
	return yylexDefinition().FindStringIndex(code)
}

// wrapperIn returns the words of the body of the yylex that some code defines.
func wrapperIn(code string) (words []string) {
	at := yylexIn(code)
	if at == nil {
		return nil
	}
	body, depth := code[at[1]:], 1
	for t := range codescan.Tokens(body, codescan.CFamily) {
		word := body[t.Start:t.End]
		switch word {
		case "{":
			depth++
		case "}":
			depth--
		}
		if depth == 0 {
			break
		}
		words = append(words, word)
	}
	return words
}

func (p *Pair) definesYylex() bool {
	return yylexIn(p.Grammar.Text[p.Grammar.RuleSection.End:]) != nil
}

// findFiltered returns the tokens that such a yylex may keep from the parser.
func (p *Pair) findFiltered() map[grammar.SymbolID]bool {
	filtered := map[grammar.SymbolID]bool{}
	loops := func(word string) bool { return slices.Contains([]string{"while", "for", "goto", "yylex"}, word) }
	for _, code := range []string{p.Grammar.Text, p.Lexer.File.Text} {
		words := wrapperIn(code)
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
