package parse

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar"
	"lrls/grammar/lazy"
)

// mostTokensListed is the size up to which an error lists a grammar's tokens.
const mostTokensListed = 24

// Lexicon knows the ways to spell the tokens of a grammar: by name, by alias,
// or as the text between the quotes of either.
type Lexicon struct {
	g       *grammar.Grammar
	symbols map[string]grammar.SymbolID
	longest int
}

// UnknownTokenError is a word that spells no token.
type UnknownTokenError struct {
	Word       string
	Suggestion string // a spelling that is close to it, or ""
	advice     string
}

func (e *UnknownTokenError) Error() string {
	return fmt.Sprintf("%s is not a token of the grammar%s", e.Word, e.advice)
}

// NewLexicon indexes the tokens of g.
func NewLexicon(g *grammar.Grammar) *Lexicon {
	l := &Lexicon{g: g, symbols: map[string]grammar.SymbolID{}}
	// Where two tokens share a spelling, the more exact one has it.
	for _, spell := range []func(grammar.Symbol) string{
		func(s grammar.Symbol) string { return s.Name },
		func(s grammar.Symbol) string { return s.Alias },
		func(s grammar.Symbol) string { return unquote(s.Name) },
		func(s grammar.Symbol) string { return unquote(s.Alias) },
		func(s grammar.Symbol) string { return unescape.Replace(unquote(s.Name)) },
	} {
		for id, symbol := range g.Symbols[:g.Terminals] {
			word := spell(symbol)
			if _, taken := l.symbols[word]; !taken && word != "" {
				l.symbols[word], l.longest = grammar.SymbolID(id), max(l.longest, len(word))
			}
		}
	}
	return l
}

var unescape = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)

func unquote(word string) string {
	if last := len(word) - 1; last > 1 && word[0] == word[last] && (word[0] == '\'' || word[0] == '"') {
		return word[1:last]
	}
	return word
}

// Spellings returns every word that spells a token.
func (l *Lexicon) Spellings() map[string]grammar.SymbolID { return maps.Clone(l.symbols) }

// Token returns the token that a word spells, or an *UnknownTokenError.
func (l *Lexicon) Token(word string) (grammar.SymbolID, error) {
	if token, found := l.lookUp(word); found && token != grammar.End {
		return token, nil
	}
	return grammar.NoSymbol, l.unknown(word)
}

func (l *Lexicon) lookUp(word string) (grammar.SymbolID, bool) {
	token, found := l.symbols[word]
	if !found {
		token, found = l.symbols[unquote(word)]
	}
	return token, found
}

func (l *Lexicon) unknown(word string) error {
	g, err := l.g, &UnknownTokenError{Word: word}
	if _, found := l.lookUp(word); found {
		err.advice = " that an input can hold: it stands for the end"
		return err
	}
	if slices.ContainsFunc(g.Symbols[g.Terminals:], func(s grammar.Symbol) bool { return s.Name == word }) {
		err.advice = " but a nonterminal"
	}
	err.Suggestion = grammar.Closest(word, slices.Values(slices.Sorted(maps.Keys(l.symbols))))
	var written []grammar.SymbolID
	for id, symbol := range g.Symbols[:g.Terminals] {
		if symbol.Origin != grammar.Builtin {
			written = append(written, grammar.SymbolID(id))
		}
	}
	switch {
	case err.Suggestion != "":
		err.advice += "; did you mean " + err.Suggestion + "?"
	case 0 < len(written) && len(written) <= mostTokensListed:
		err.advice += "; the tokens are " + g.Spell(written)
	}
	return err
}

var quotedWord = lazy.Regexp(`^("(\\.|[^"\\])+"|'(\\.|[^'\\])+'|<[^<>]+>)`)

// Read returns the tokens of a text, or an *UnknownTokenError. White space
// separates them, but "a+a" is read too. A closing $end is dropped.
func (l *Lexicon) Read(text string) ([]grammar.SymbolID, error) {
	var input []grammar.SymbolID
	text = strings.TrimSpace(text)
	for text != "" {
		word := l.firstWord(text)
		text = strings.TrimLeftFunc(text[len(word):], unicode.IsSpace)
		if token, found := l.lookUp(word); found && token == grammar.End && text == "" {
			break
		}
		tokens := l.characters(word)
		if tokens == nil {
			tokens = l.split(word)
		}
		if tokens == nil {
			return nil, l.unknown(word)
		}
		input = append(input, tokens...)
	}
	return WithEntry(l.g, input), nil
}

// firstWord keeps the spaces inside a token such as "end of line".
func (l *Lexicon) firstWord(text string) string {
	end := strings.IndexFunc(text, unicode.IsSpace)
	if end < 0 {
		return text
	}
	if quoted := quotedWord().FindString(text[:min(len(text), l.longest+2)]); len(quoted) > end {
		if _, found := l.lookUp(quoted); found {
			return quoted
		}
	}
	return text[:end]
}

// characters reads a word that is no token's name as text, if the terminals of
// the grammar are characters. Otherwise it returns nil.
func (l *Lexicon) characters(word string) []grammar.SymbolID {
	if _, named := l.lookUp(word); named {
		return nil
	}
	var tokens []grammar.SymbolID
	for word != "" {
		token, n := l.g.TerminalAt(word)
		if n == 0 {
			return nil
		}
		tokens, word = append(tokens, token), word[n:]
	}
	return tokens
}

// split takes the longest token each time, or returns nil. It cuts between two
// letters only if that leaves single letters on both sides, as in "aabb".
func (l *Lexicon) split(word string) []grammar.SymbolID {
	var tokens []grammar.SymbolID
	for midName := false; word != ""; {
		size := min(len(word), l.longest+2)
		for ; size > 0; size-- {
			token, found := l.lookUp(word[:size])
			cutsName := joins(word[:size], word[size:])
			if found && token != grammar.End && (!cutsName && !midName || utf8.RuneCountInString(word[:size]) == 1) {
				tokens, midName = append(tokens, token), cutsName
				break
			}
		}
		if size == 0 {
			return nil
		}
		word = word[size:]
	}
	return tokens
}

func joins(left, right string) bool {
	inName := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	before, _ := utf8.DecodeLastRuneInString(left)
	after, _ := utf8.DecodeRuneInString(right)
	return inName(before) && inName(after)
}

// WithEntry returns the input as a parser needs it. In a grammar with several
// start symbols a first token selects one, and the first is the default.
func WithEntry(g *grammar.Grammar, input []grammar.SymbolID) []grammar.SymbolID {
	entry := g.Rules[0].RHS[0]
	if !g.IsTerminal(entry) {
		return input
	}
	for _, rule := range g.Rules {
		if rule.LHS == g.Accept() && len(input) > 0 && input[0] == rule.RHS[0] {
			return input
		}
	}
	return slices.Insert(slices.Clone(input), 0, entry)
}
