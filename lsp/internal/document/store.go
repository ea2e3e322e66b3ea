// Package document holds the open documents and schedules their analysis.
//
// Each change makes an immutable [Document] and starts a job for it at once,
// which cancels the job before. A grammar's job has two phases.
// The quick one publishes
// the findings with quick examples; the slow one searches for proofs, and
// publishes again if it found any. The invariants:
//
//   - No method of [Store] waits for a parse, an analysis or the client.
//   - A cancelled job publishes nothing, so a stale result never follows a newer one.
//   - When no job runs, there is no goroutine and no timer.
package document

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/uri"
	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/lsp/internal/guard"
	"lrls/lsp/internal/text"
	"lrls/lsp/partner"
)

// Options are the settings that an analysis depends on.
type Options struct {
	Method string        // for a file that names none, or ""
	Budget time.Duration // of the slow phase; 0 skips it
}

func (o Options) forCheck() check.Options {
	options := check.Options{Budget: o.Budget}
	if method, err := lr.ParseMethod(o.Method); err == nil {
		options.DefaultMethod = &method
	}
	return options
}

// Listener hears of results. Calls to Publish and Clear never overlap.
type Listener struct {
	// Publish gets a report, or the error of an analysis that panicked.
	Publish func(Document, *check.Report, error)
	// Clear gets the last version of a document that was closed.
	Clear func(*Snapshot)
	// Working brackets each phase.
	Working func(title string) (done func())
}

// Store is the set of open documents, by the normal form of their URIs.
type Store struct {
	ctx      context.Context
	stop     context.CancelFunc
	log      *zap.Logger
	listener Listener
	run      func(context.Context, *grammar.File, check.Options, *check.Report) (*check.Report, error)

	// searching admits one slow phase at a time, since each may use every core
	// and all the memory that a search is allowed.
	searching  *semaphore.Weighted
	publishing sync.Mutex
	pairing    sync.Mutex // one FindPartners at a time
	disk       partner.Disk

	mu      sync.Mutex
	open    map[uri.URI]Document
	options Options
}

// NewStore returns an empty store whose jobs end with ctx.
func NewStore(ctx context.Context, log *zap.Logger, listener Listener) *Store {
	s := &Store{log: log, listener: listener, run: check.Run, searching: semaphore.NewWeighted(1), open: map[uri.URI]Document{}}
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

// Stop cancels every job, now and to come.
func (s *Store) Stop() { s.stop() }

// Open starts a document, or starts it afresh.
func (s *Store) Open(doc Document) {
	first := doc.Common()
	first.saved = first.Text
	s.mu.Lock()
	defer s.mu.Unlock()
	s.replace(doc)
}

// Change gives an open document its next version.
func (s *Store) Change(key uri.URI, version int32, content *text.Text) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.open[key]; doc != nil {
		old := doc.Common()
		s.replace(doc.next(&Snapshot{Key: key, URI: old.URI, Path: old.Path, Name: old.Name, Version: version, Text: content, saved: old.saved}))
	}
}

func (s *Store) replace(next Document) {
	key := next.Common().Key
	if old := s.open[key]; old != nil {
		old.Common().job.Load().cancel()
	}
	s.open[key] = next
	s.start(next)
}

// restart analyses the current version of a document again.
func (s *Store) restart(key uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.open[key]; doc != nil {
		s.start(doc)
	}
}

// Save makes the current conflicts of a document its old ones.
func (s *Store) Save(key uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.open[key]; doc != nil && doc.Common().saved != doc.Common().Text {
		doc.Common().saved = doc.Common().Text
		s.start(doc)
	}
}

// Close forgets a document.
func (s *Store) Close(key uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc := s.open[key]
	if doc == nil {
		return
	}
	doc.Common().job.Load().cancel()
	delete(s.open, key)
	go func() { s.FindPartners(s.All()...) }() // its unsaved text counts no more
	go s.announce(s.ctx, func() {
		if _, reopened := s.Get(key); !reopened {
			s.listener.Clear(doc.Common())
		}
	})
}

// Configure sets the options, and has every document published again.
func (s *Store) Configure(options Options) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.options = options
	for _, doc := range s.open {
		s.start(doc)
	}
}

// Get returns the current version of a document, if it is open.
func (s *Store) Get(key uri.URI) (Document, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc, open := s.open[key]
	return doc, open
}

// All returns the current version of each document, ordered by URI.
func (s *Store) All() []Document {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedFunc(maps.Values(s.open), func(a, b Document) int { return cmp.Compare(a.Common().Key, b.Common().Key) })
}

// announce calls the listener unless ctx has ended.
func (s *Store) announce(ctx context.Context, call func()) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() == nil {
		_, _ = guard.Run(s.log, func() (any, error) { call(); return nil, nil })
	}
}

// during runs work under a lock, unless ctx ends first.
func during[T any](ctx context.Context, lock *semaphore.Weighted, work func() (T, error)) (none T, err error) {
	if err := lock.Acquire(ctx, 1); err != nil {
		return none, err
	}
	defer lock.Release(1)
	return work()
}
