package code

import (
	"context"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"lrls/grammar"
	"lrls/lsp/internal/code/child"
	"lrls/lsp/internal/code/project"
	"lrls/lsp/internal/guard"
	"lrls/lsp/internal/text"
)

const (
	// pause is how long the keys must rest before an edit is passed on unasked.
	// It keeps the compiler off the cores while the grammar is analysed.
	pause = 300 * time.Millisecond
	// pollTime is how often, while there are findings, the disk is checked for a
	// change that would cure them.
	pollTime = time.Second
)

// session is the code of one document.
type session struct {
	service *Service
	ctx     context.Context
	end     context.CancelFunc
	begin   sync.Once
	wake    chan struct{}
	heard   chan struct{}

	mu     sync.Mutex
	source *Source // the latest
	// rested is the text at the last pause, until the user works in code.
	rested      *text.Text
	timer       *time.Timer
	wantsHeader bool
	view        *view
	viewed      chan struct{} // closed when view is replaced
	// diagnostics are the newest that the child has sent about main.
	main        uri.URI
	diagnostics *child.Diagnostics
	found       []Finding
	foundIn     *text.Text

	// These belong to the session's goroutine.
	backend *backend
	setup   setup
	process *child.Process
	open    map[uri.URI]opened
}

// opened is a document that the child has.
type opened struct {
	content string
	version int32
}

func newSession(service *Service, source *Source) *session {
	s := &session{
		service: service, source: source, rested: source.Text,
		wake: make(chan struct{}, 1), heard: make(chan struct{}, 1), viewed: make(chan struct{}),
	}
	s.ctx, s.end = context.WithCancel(service.ctx)
	return s
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// poke has the child brought up to date, if the session has begun.
func (s *session) poke() { signal(s.wake) }

func (s *session) activate() {
	s.begin.Do(func() { s.service.spawn(s.run) })
	s.poke()
}

func (s *session) change(source *Source) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.source = source
	if s.timer == nil {
		s.timer = time.AfterFunc(pause, s.rest)
	} else {
		s.timer.Reset(pause)
	}
}

// rest passes the edits on. They begin the session if they were all in code.
func (s *session) rest() {
	s.mu.Lock()
	source, before := s.source, s.rested
	s.rested = source.Text
	s.mu.Unlock()
	s.poke()
	if !s.service.configuration().Enabled || s.ctx.Err() != nil || before == source.Text {
		return
	}
	removed, added := difference(before.String(), source.Text.String())
	_, _ = guard.Run(s.service.log, func() (any, error) {
		if (!removed.Empty() || !added.Empty()) && source.InCode(added.Start) && source.InCode(added.End) {
			s.activate()
		}
		return nil, nil
	})
}

// offer takes a child's diagnostics if they are about this session's stand-in.
func (s *session) offer(diagnostics *child.Diagnostics) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if diagnostics.URI == s.main {
		s.diagnostics = diagnostics
		signal(s.heard)
	}
}

func (s *session) findings() ([]Finding, *text.Text) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.found, s.foundIn
}

// await returns the view of a version, or an error if an edit has overtaken it.
func (s *session) await(ctx context.Context, source *Source, withHeader bool) (*view, error) {
	s.mu.Lock()
	s.wantsHeader = s.wantsHeader || withHeader
	stale := s.view
	s.mu.Unlock()
	s.activate()
	for {
		s.mu.Lock()
		v, viewed, latest := s.view, s.viewed, s.source
		s.mu.Unlock()
		switch {
		case latest.Text != source.Text:
			return nil, protocol.ErrContentModified
		case v == stale || v.source.Text != source.Text:
		case v.process == nil:
			return nil, errUnavailable
		case !withHeader || v.headerOpen:
			return v, nil
		}
		select {
		case <-viewed:
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-s.ctx.Done():
			return nil, errUnavailable
		}
	}
}

func (s *session) run() {
	defer s.release()
	var current *view
	for {
		var poll <-chan time.Time
		var died <-chan struct{}
		if found, _ := s.findings(); len(found) > 0 {
			poll = time.After(pollTime)
		}
		if current != nil && current.process != nil {
			died = current.process.Ended()
		}
		select {
		case <-s.ctx.Done():
			return
		case <-s.wake:
			current = s.refresh()
		case <-poll:
			if s.setup != nil && s.setup.stale() {
				s.poke()
			}
			continue
		case <-died:
			// The next edit or request starts another: this very text may be what kills it.
			current = &view{source: current.source}
		case <-s.heard:
		}
		if current != nil {
			_, _ = guard.Run(s.service.log, func() (any, error) { s.report(current); return nil, nil })
		}
	}
}

// refresh gives the child the latest version. Without a child, the view has only a source.
func (s *session) refresh() *view {
	s.mu.Lock()
	source, withHeader := s.source, s.wantsHeader
	s.mu.Unlock()
	v, err := guard.Run(s.service.log, func() (*view, error) { return s.send(source, withHeader) })
	if err != nil {
		s.service.log.Debug("code is not served", zap.Error(err))
		v = &view{source: source}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.view = v
	close(s.viewed)
	s.viewed = make(chan struct{})
	return v
}

func (s *session) send(source *Source, withHeader bool) (*view, error) {
	settings := s.service.configuration()
	if !settings.Enabled {
		return nil, errUnavailable
	}
	in := &input{source: source, path: source.Path, settings: settings}
	in.standIn, in.header = source.StandIn(grammar.StandInOptions{})
	if in.standIn == nil {
		return nil, errUnavailable
	}
	if in.path == "" {
		in.path = filepath.Join(os.TempDir(), "lrls-unsaved", filepath.Base(uri.Basename(source.Key)))
	}
	in.folders = project.Folders(filepath.Dir(in.path), source.Roots)
	if b := backendFor(in.standIn); b != s.backend {
		s.release()
		s.backend, s.setup = b, b.newSetup()
	}
	process, err := s.service.process(s.backend, in.folders[0])
	if err != nil {
		return nil, err
	}
	if process != s.process {
		s.process, s.open = process, map[uri.URI]opened{}
	}
	placed, err := s.setup.update(in)
	if err != nil {
		return nil, err
	}
	v := newView(in, placed, s.backend, process)
	s.mu.Lock()
	s.main = v.main.uri
	s.mu.Unlock()
	for at := range s.open {
		if at != v.main.uri && at != v.header.uri {
			s.close(at)
		}
	}
	for _, n := range placed.notices {
		process.Notify(n.method, n.params)
	}
	v.version = s.sendText(v.main, placed)
	v.headerOpen = withHeader
	if withHeader && v.header.generated != nil {
		s.sendText(v.header, placed)
	}
	return v, nil
}

// sendText returns the version under which the child has a text.
func (s *session) sendText(p part, placed *placement) int32 {
	before, isOpen := s.open[p.uri]
	if isOpen && before.content == p.generated.String() && !placed.resend {
		return before.version
	}
	now := opened{p.generated.String(), s.service.versions.Add(1)}
	s.open[p.uri] = now
	if isOpen {
		s.process.Notify(protocol.MethodTextDocumentDidChange, object{
			"textDocument":   object{"uri": p.uri, "version": now.version},
			"contentChanges": []object{{"text": now.content}},
			// These are clangd's. It would not answer for a text that it has had before.
			"forceRebuild": placed.resend,
		})
	} else {
		s.process.Notify(protocol.MethodTextDocumentDidOpen, object{
			"textDocument": object{"uri": p.uri, "languageId": placed.language, "version": now.version, "text": now.content},
		})
	}
	return now.version
}

func (s *session) close(at uri.URI) {
	delete(s.open, at)
	s.process.Notify(protocol.MethodTextDocumentDidClose, object{"textDocument": object{"uri": at}})
}

// release takes back all that the child and the disk were given.
func (s *session) release() {
	if s.setup != nil {
		s.setup.remove()
	}
	for at := range s.open {
		s.close(at)
	}
}

// report judges the child's diagnostics, once they are about the view.
func (s *session) report(v *view) {
	s.mu.Lock()
	diagnostics := s.diagnostics
	s.mu.Unlock()
	var found []Finding
	if v.process != nil {
		if diagnostics == nil || diagnostics.Version != v.version {
			return
		}
		found = judge(v, s.setup, diagnostics.Diagnostics)
		s.service.log.Debug("judged the code", zap.String("uri", string(v.source.Key)),
			zap.Any("reported", diagnostics.Diagnostics), zap.Any("shown", found))
	}
	shown := s.service.Findings(v.source.Key, v.source.Text)
	s.mu.Lock()
	s.found, s.foundIn = found, v.source.Text
	s.mu.Unlock()
	if !reflect.DeepEqual(found, shown) && s.ctx.Err() == nil {
		s.service.listener.Found(v.source.Key)
	}
}
