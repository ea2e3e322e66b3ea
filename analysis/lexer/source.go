package lexer

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// mostExpected is how many expected tokens a message lists.
const mostExpected = 12

// Parsed is what a lexer and its parser make of a text.
type Parsed struct {
	Scanned
	// Rejection is the first error, or nil if the text is accepted.
	Rejection *Fault
	// Expected are the tokens that the parser would have taken at the Rejection.
	Expected []grammar.SymbolID
	// Tree is that of an accepted text, unless it took a GLR parser.
	Tree *parse.Tree
}

// Parse scans and parses a text, up to its first error. It fails as
// [Pair.Scan] does, and with a *Fault if the verdict is not known.
func (p *Pair) Parse(ctx context.Context, table *lr.Table, text string) (*Parsed, error) {
	scanned, err := p.Scan(ctx, text)
	if err != nil {
		return nil, err
	}
	input := parse.WithEntry(table.Grammar, scanned.Symbols())
	entry := len(input) - len(scanned.Tokens)
	if scanned.Fault != nil {
		input = append(input, grammar.NoSymbol)
	}
	verdict, tree, err := parse.Recognize(ctx, table, input)
	if err == nil && !verdict.Accepted && p.Grammar.GLR && len(table.Conflicts) > 0 {
		verdict, err = recognizeAll(ctx, table.Grammar, input)
	}
	if err != nil {
		return nil, err
	}
	parsed := &Parsed{Scanned: *scanned, Expected: verdict.Expected, Tree: tree}
	switch at := max(verdict.Position-entry, 0); {
	case verdict.Accepted:
	case at < len(scanned.Tokens) || scanned.Fault == nil:
		parsed.Rejection = p.syntaxError(scanned, text, at, verdict)
	case scanned.Fault.Unknown:
		return nil, scanned.Fault
	default:
		parsed.Rejection = &Fault{Span: scanned.Fault.Span, Message: scanned.Fault.Message + p.expecting(verdict.Expected)}
	}
	return parsed, nil
}

// recognizeAll follows every action of a conflict, as a GLR parser does.
func recognizeAll(ctx context.Context, g *grammar.Grammar, input []grammar.SymbolID) (parse.Verdict, error) {
	invalid := slices.Index(input, grammar.NoSymbol)
	if invalid >= 0 {
		input = input[:invalid]
	}
	forest, err := parse.All(ctx, g, input)
	if err != nil {
		return parse.Verdict{}, err
	}
	if invalid >= 0 && forest.Accepted {
		return parse.Verdict{Position: invalid}, nil
	}
	return forest.Verdict, nil
}

// syntaxError describes the token at which the parser stopped. If the lexer
// dropped a character right before it, that is what the user must look at.
func (p *Pair) syntaxError(scanned *Scanned, text string, position int, verdict parse.Verdict) *Fault {
	previous := 0
	if position > 0 {
		previous = scanned.Tokens[position-1].Span.End
	}
	f, next := &Fault{Span: grammar.Span{Start: previous, End: previous}, Message: "unexpected end of input"}, len(text)
	if position < len(scanned.Tokens) {
		token := scanned.Tokens[position]
		f.Span, f.Message, next = token.Span, "unexpected "+p.describe(token, text), token.Span.Start
	}
	if i := slices.IndexFunc(scanned.Strays, func(at grammar.Span) bool { return previous <= at.Start && at.End <= next }); i >= 0 {
		f.Span = scanned.Strays[i]
		f.Message = "unexpected " + quoteText(text[f.Span.Start:f.Span.End]) + ", which is no token"
	}
	if verdict.Loops {
		f.Message = "the parser loops for ever here, by the defaults that it takes in conflicts"
	}
	f.Message += p.expecting(verdict.Expected)
	return f
}

func (p *Pair) describe(token Token, text string) string {
	written := text[token.Span.Start:token.Span.End]
	if token.Symbol == grammar.NoSymbol {
		return quoteText(written) + ", which is no token of the grammar"
	}
	name := p.Grammar.Grammar.Symbols[token.Symbol].Name
	if strings.HasPrefix(name, "'") || strings.EqualFold(strings.Trim(name, `"`), written) {
		return name
	}
	return name + " " + quoteText(written)
}

func (p *Pair) expecting(expected []grammar.SymbolID) string {
	var names []string
	for _, s := range expected {
		if symbol := p.Grammar.Grammar.Symbols[s]; s != grammar.End {
			names = append(names, cmp.Or(symbol.Alias, symbol.Name))
		}
	}
	if len(names) < len(expected) {
		names = append(names, "the end")
	}
	switch n := len(names); {
	case n == 0:
		return ""
	case n == 1:
		return "; expected " + names[0]
	case n > mostExpected+1:
		return fmt.Sprintf("; expected %s or one of %d more", strings.Join(names[:mostExpected], ", "), n-mostExpected)
	default:
		return "; expected " + strings.Join(names[:n-1], ", ") + " or " + names[n-1]
	}
}
