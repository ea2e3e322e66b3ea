package explorer

import (
	"context"

	"lrls/analysis/lexer"
	"lrls/grammar"
)

// mostSpelledConflicts is how many conflicts get their examples as real text.
const mostSpelledConflicts = 200

// realText is what the page needs to show and to read real text.
type realText struct {
	Scanner *lexer.Tables `json:"scanner,omitempty"`
	// ScannerExcuse says why a grammar with a lexer has no Scanner.
	ScannerExcuse string `json:"scannerExcuse,omitempty"`
}

// addText gives the model its scanner, and its examples their text.
func (m *tableModel) addText(ctx context.Context, pair *lexer.Pair) {
	if pair == nil {
		return
	}
	var err error
	m.Scanner, err = pair.Tables(ctx)
	if err != nil {
		m.ScannerExcuse = err.Error()
	}
	for _, c := range m.Conflicts[:min(len(m.Conflicts), mostSpelledConflicts)] {
		for _, s := range c.Sides {
			if e := s.Example; e != nil {
				e.Text = splitText(pair.Spell(ctx, e.Tokens), e.Dot)
			}
		}
	}
}

// splitText returns the text before and after the dot, or nil.
func splitText(text *lexer.Text, dot int) []string {
	if text == nil {
		return nil
	}
	at := grammar.Span{Start: len(text.Text)}
	if dot < len(text.Spans) {
		at = text.Spans[dot]
	}
	return []string{text.Text[:at.Start], text.Text[at.Start:]}
}
