package check

import (
	"context"
	"slices"

	"lrls/analysis/check/internal/wording"
	"lrls/analysis/internal/edit"
	"lrls/analysis/lexer"
	"lrls/grammar"
)

// Pair returns the report's grammar with its lexer, or nil if it has none.
func (r *Report) Pair() *lexer.Pair { return r.pair }

func pairOf(file *grammar.File, options Options) *lexer.Pair {
	if options.Lexer == nil || options.Lexer.File.Foreign != "" || file.Grammar == nil {
		return nil
	}
	return lexer.NewPair(options.Lexer, file)
}

// addPairFindings adds what the lexer shows about the grammar, and takes back
// the fixes that would break the lexer.
func (r *Report) addPairFindings(ctx context.Context) error {
	if r.pair == nil {
		if name, ok := lexer.Named(r.File); ok && name.Text != lexer.None && r.File.Grammar != nil && !r.options.NoLexer {
			r.add([]grammar.Problem{{Span: name.Span, Severity: grammar.Warning, Code: codePragma, Message: "the lexer " + name.Text + " cannot be read as a flex file"}})
		}
	}
	for i := range r.Findings {
		switch f := &r.Findings[i]; {
		case !slices.ContainsFunc(f.Fixes, r.breaksLexer):
		case f.Code == "unused-token":
			r.spareTokens(f)
		default:
			f.Fixes = slices.DeleteFunc(slices.Clone(f.Fixes), r.breaksLexer)
		}
	}
	if r.pair == nil {
		return nil
	}
	findings, err := r.pair.GrammarFindings(ctx)
	r.addLexerFindings(findings)
	return err
}

// breaksLexer reports whether a fix takes away a token that the lexer names.
func (r *Report) breaksLexer(fix grammar.Fix) bool {
	return r.inSomeLexer(func(p *lexer.Pair) bool { return p.LosesToken(fix.Edits) })
}

func (r *Report) inSomeLexer(holds func(*lexer.Pair) bool) bool {
	if others := r.options.OtherLexers; others != nil && r.File.Grammar != nil {
		for _, other := range *others {
			if holds(lexer.NewPair(other, r.File)) {
				return true
			}
		}
	}
	return r.pair != nil && holds(r.pair)
}

// spareTokens narrows the removal of some unused tokens to those that the lexer lacks too.
func (r *Report) spareTokens(f *Finding) {
	var mentions []grammar.Mention
	var kept, gone []string
	for _, e := range f.Fixes[0].Edits {
		for _, m := range edit.Mentions(r.File, e.Span) {
			names := &kept
			if !r.inSomeLexer(func(p *lexer.Pair) bool { return p.Names(m.Symbol) }) {
				names, mentions = &gone, append(mentions, m)
			}
			if name := r.File.Grammar.Symbols[m.Symbol].Name; !slices.Contains(*names, name) {
				*names = append(*names, name)
			}
		}
	}
	const most = 5
	f.Message += "; the lexer still uses " + wording.List(kept, most)
	f.Fixes = nil
	isGone := func(s grammar.SymbolID) bool { return slices.Contains(gone, r.File.Grammar.Symbols[s].Name) }
	if spans, ok := edit.SymbolSpans(r.File, mentions, isGone); ok && len(gone) > 0 {
		f.Fixes = []grammar.Fix{{Title: "Remove the declaration of " + wording.List(gone, most), Edits: edit.RemoveAll(r.File, spans)}}
	}
}

// speller returns what writes the examples of the report as real text.
func (r *Report) speller(ctx context.Context) wording.Speller {
	if r.pair == nil {
		return nil
	}
	return func(tokens []grammar.SymbolID) *lexer.Text { return r.pair.Spell(ctx, tokens) }
}

// spelling is all that the real text of an example depends on, besides its tokens.
type spelling struct {
	lexer  *lexer.Lexer
	prefix string
}

func (r *Report) spelling() spelling {
	if r.pair == nil {
		return spelling{}
	}
	return spelling{r.pair.Lexer, r.File.Target.TokenPrefix}
}
