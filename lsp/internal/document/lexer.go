package document

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// Lexer is one version of a flex file.
type Lexer struct {
	*Snapshot
	*lexerHistory
	// Read returns the text as read. The first caller does the reading.
	Read func() *lexer.Lexer
}

// lexerHistory is what the versions of a lexer share.
type lexerHistory struct {
	analysing   *semaphore.Weighted
	firstSearch sync.Once
	grammar     atomic.Pointer[grammar.File] // as last found
}

// NewLexer makes the first version of a lexer.
func NewLexer(first *Snapshot) Document {
	h := &lexerHistory{analysing: semaphore.NewWeighted(1)}
	return h.next(first)
}

func (h *lexerHistory) next(s *Snapshot) Document {
	read := func() *lexer.Lexer { return lexer.New(lex.Parse(s.Name, s.Text.String())) }
	return &Lexer{Snapshot: s, lexerHistory: h, Read: sync.OnceValue(read)}
}

func (l *Lexer) analyse(s *Store, j *job) {
	report, err := s.phase(l.Snapshot, j, l.analysing, "Analysing", func() (*check.Report, error) {
		l.firstSearch.Do(func() { l.findPartner(s) })
		return check.RunLexer(j.ctx, l.Read(), l.grammar.Load())
	})
	close(j.quickDone)
	s.announce(j.ctx, func() { s.listener.Publish(l, report, err) })
	s.afterPause(l, j)
}

func (l *Lexer) findPartner(s *Store) (changed bool) {
	_, found := s.files().grammarOf(l)
	return l.grammar.Swap(found) != found
}

// Fixes returns the fixes for a finding in a report on this version.
func (*Lexer) Fixes(_ context.Context, report *check.Report, finding int) ([]grammar.Fix, error) {
	return report.Findings[finding].Fixes, nil
}
