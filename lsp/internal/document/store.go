// Package document holds the open documents and schedules their analysis.
//
// Each change makes an immutable [Snapshot] and starts a job for it at once,
// which cancels the job before. A job has two phases. The quick one publishes
// the findings with quick examples; the slow one searches for proofs, and
// publishes again if it found any. The invariants:
//
//   - No method of [Store] waits for a parse, an analysis or the client.
//   - A cancelled job publishes nothing, so a stale result never follows a newer one.
//   - When no job runs, there is no goroutine and no timer.
package document

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/grammar"
	"lrls/lsp/internal/guard"
	"lrls/lsp/internal/text"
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
	Publish func(*Snapshot, *check.Report, error)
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
	searching  turn
	publishing sync.Mutex

	mu      sync.Mutex
	open    map[uri.URI]*Snapshot
	options Options
}

// NewStore returns an empty store whose jobs end with ctx.
func NewStore(ctx context.Context, log *zap.Logger, listener Listener) *Store {
	s := &Store{log: log, listener: listener, run: check.Run, searching: newTurn(), open: map[uri.URI]*Snapshot{}}
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

// Stop cancels every job, now and to come.
func (s *Store) Stop() { s.stop() }

// Open starts a document, or starts it afresh. spelled is its URI as the client
// wrote it, and name is a clue to its dialect.
func (s *Store) Open(key, spelled uri.URI, name string, version int32, content *text.Text) {
	d := &document{Key: key, URI: spelled, name: name, saved: content, analysing: newTurn(), fixing: newTurn()}
	if key.IsFile() {
		d.Path = key.FsPath()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.replace(d.snapshot(version, content))
}

// Change gives an open document its next version.
func (s *Store) Change(key uri.URI, version int32, content *text.Text) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.open[key]; old != nil {
		s.replace(old.snapshot(version, content))
	}
}

func (s *Store) replace(next *Snapshot) {
	if old := s.open[next.Key]; old != nil {
		old.job.Load().cancel()
	}
	s.open[next.Key] = next
	s.start(next)
}

// Save makes the current conflicts of a document its old ones.
func (s *Store) Save(key uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if doc := s.open[key]; doc != nil && doc.saved != doc.Text {
		doc.saved = doc.Text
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
	doc.job.Load().cancel()
	delete(s.open, key)
	go s.announce(s.ctx, func() {
		if _, reopened := s.Snapshot(key); !reopened {
			s.listener.Clear(doc)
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

// Snapshot returns the current version of a document, if it is open.
func (s *Store) Snapshot(key uri.URI) (*Snapshot, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	doc, open := s.open[key]
	return doc, open
}

// Snapshots returns the current version of each document, ordered by URI.
func (s *Store) Snapshots() []*Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	var all []*Snapshot
	for _, key := range slices.Sorted(maps.Keys(s.open)) {
		all = append(all, s.open[key])
	}
	return all
}

// announce calls the listener unless ctx has ended.
func (s *Store) announce(ctx context.Context, call func()) {
	s.publishing.Lock()
	defer s.publishing.Unlock()
	if ctx.Err() == nil {
		_, _ = guard.Run(s.log, func() (any, error) { call(); return nil, nil })
	}
}

// turn is a lock that a cancelled waiter stops waiting for.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

// during runs work in its turn, unless ctx ends first.
func during[T any](ctx context.Context, t turn, work func() (T, error)) (none T, err error) {
	select {
	case t <- struct{}{}:
		defer func() { <-t }()
	case <-ctx.Done():
	}
	if ctx.Err() != nil {
		return none, ctx.Err()
	}
	return work()
}
