// Package example reads the input of an "lrls: accept" or "lrls: reject" comment.
package example

import (
	"iter"

	"lrls/analysis/parse"
	"lrls/grammar"
)

// Token is one token of an example. If Err is set, the span spells none.
type Token struct {
	Symbol grammar.SymbolID
	Span   grammar.Span
	Err    error
}

// All yields the pragmas of a file that are examples.
func All(f *grammar.File) iter.Seq[grammar.Pragma] {
	return func(yield func(grammar.Pragma) bool) {
		for _, p := range f.Pragmas {
			if (p.Key.Text == "accept" || p.Key.Text == "reject") && !yield(p) {
				return
			}
		}
	}
}

// Tokens reads an example as "lrls parse" would, and places each token.
func Tokens(lexicon *parse.Lexicon, p grammar.Pragma) []Token {
	var tokens []Token
	for _, word := range p.Args {
		if symbol, err := lexicon.Token(word.Text); err == nil {
			tokens = append(tokens, Token{Symbol: symbol, Span: word.Span})
			continue
		}
		symbols, err := lexicon.Read(word.Text)
		if err != nil {
			tokens = append(tokens, Token{grammar.NoSymbol, word.Span, err})
		}
		if entry, _ := lexicon.Read(""); len(symbols) > 0 {
			tokens = append(tokens, place(lexicon, word, symbols[len(entry):])...)
		}
	}
	return tokens
}

// place finds the symbols of a word such as "id+id" in it.
func place(lexicon *parse.Lexicon, word grammar.Word, symbols []grammar.SymbolID) []Token {
	spellings := lexicon.Spellings()
	longest := 0
	for spelling := range spellings {
		longest = max(longest, len(spelling)+len(`""`))
	}
	tokens, start := make([]Token, len(symbols)), 0
	for i, symbol := range symbols {
		end := min(start+longest, len(word.Text))
		for end > start+1 && !spells(spellings, word.Text[start:end], symbol) {
			end--
		}
		tokens[i] = Token{Symbol: symbol, Span: grammar.Span{Start: word.Span.Start + start, End: word.Span.Start + end}}
		start = end
	}
	return tokens
}

func spells(spellings map[string]grammar.SymbolID, text string, symbol grammar.SymbolID) bool {
	found, ok := spellings[text]
	if last := len(text) - 1; !ok && last > 1 && text[0] == text[last] && (text[0] == '"' || text[0] == '\'') {
		found, ok = spellings[text[1:last]]
	}
	return ok && found == symbol
}
