// Package code makes the C and Go in a grammar or a lexer work like code. It
// hands the file's stand-in (see [grammar.StandIn]) to the user's clangd or
// gopls, from memory, and maps positions both ways.
//
// Each document that the user has worked in the code of has a session. Its
// goroutine alone writes to the child process and looks at the disk, so:
//
//   - No method of [Service] waits for a child, but for a request about code,
//     and that only as long as its context allows.
//   - Until the user works in code, no program is started.
//   - Files are written only to a temporary folder, which goes when the service does.
package code

import (
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"lrls/grammar"
	"lrls/lsp/internal/code/child"
	"lrls/lsp/internal/text"
)

// Settings is the section "lrls.code".
type Settings struct {
	Enabled bool
	// Clangd and Gopls are names or absolute paths, or "" for the usual names.
	Clangd, Gopls string
	// Flags are added to those of a compiler for C or C++.
	Flags []string
}

// Place is one version of a document.
type Place struct {
	URI  uri.URI // as the client spelled it
	Text *text.Text
}

// Source is one version of a document that holds code.
type Source struct {
	Place
	Key   uri.URI
	Path  string   // "" unless it is a file
	Roots []string // the folders of the workspace
	// Encoding is the client's.
	Encoding text.Encoding
	// InCode reports whether a cursor is in code.
	InCode func(offset int) bool
	// StandIn returns nil if there is none, and else also the document that its
	// header was made of.
	StandIn func(grammar.StandInOptions) (*grammar.StandIn, Place)
}

// Listener hears from the service, on any goroutine.
type Listener struct {
	// Found says that [Service.Findings] has changed for a document.
	Found func(key uri.URI)
	// Warn gets what the user should know of a program.
	Warn func(message string)
}

// Service serves the code of all documents.
type Service struct {
	ctx      context.Context
	stop     context.CancelFunc
	log      *zap.Logger
	listener Listener
	// HangTime is how long a child may be deaf before it is killed.
	HangTime time.Duration
	// versions numbers the texts that children get, so that no two have the same.
	versions atomic.Int32
	running  sync.WaitGroup

	mu       sync.Mutex
	settings Settings
	programs map[*backend]*child.Supervisor
	sessions map[uri.URI]*session
	warned   map[string]bool
}

// New returns a service that is not yet enabled.
func New(ctx context.Context, log *zap.Logger, listener Listener) *Service {
	s := &Service{
		log: log, listener: listener, HangTime: time.Minute,
		programs: map[*backend]*child.Supervisor{}, sessions: map[uri.URI]*session{}, warned: map[string]bool{},
	}
	s.ctx, s.stop = context.WithCancel(ctx)
	return s
}

// Stop ends the children and removes the temporary files, and waits for both.
func (s *Service) Stop() {
	s.mu.Lock()
	s.stop()
	s.dropPrograms()
	s.mu.Unlock()
	s.running.Wait()
}

// dropPrograms ends each child in the background. The service must be locked.
func (s *Service) dropPrograms() {
	for _, program := range s.programs {
		s.running.Go(program.Stop)
	}
	clear(s.programs)
	clear(s.warned)
}

// Configure applies settings. A change starts the programs afresh.
func (s *Service) Configure(settings Settings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if reflect.DeepEqual(settings, s.settings) || s.ctx.Err() != nil {
		return
	}
	s.settings = settings
	s.dropPrograms()
	for _, session := range s.sessions {
		session.poke()
	}
}

func (s *Service) configuration() Settings {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.settings
}

// Follow takes a version of a document. Nothing is done with it until the user
// works in its code.
func (s *Service) Follow(source *Source) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if session := s.sessions[source.Key]; session != nil {
		session.change(source)
	} else {
		s.sessions[source.Key] = newSession(s, source)
	}
}

// Refresh makes a document's stand-in anew, since another document that it is
// made from has changed. It starts no program.
func (s *Service) Refresh(key uri.URI) {
	if session := s.session(key); session != nil {
		session.poke()
	}
}

// Close forgets a document.
func (s *Service) Close(key uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if session := s.sessions[key]; session != nil {
		session.end()
		delete(s.sessions, key)
	}
}

func (s *Service) session(key uri.URI) *session {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.sessions[key]
}

// spawn runs work that Stop waits for.
func (s *Service) spawn(work func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() == nil {
		s.running.Go(work)
	}
}

var errUnavailable = errors.New("no language server is available for this code")

// process returns the running server of a backend.
func (s *Service) process(b *backend, folder string) (*child.Process, error) {
	program, err := s.program(b, folder)
	if err != nil {
		return nil, err
	}
	process, err := program.Process()
	if errors.Is(err, child.ErrGaveUp) {
		s.warn(fmt.Sprintf("gave up on %s: %v. Restart lrls to have completion and errors in code again.", b.name, err))
	}
	return process, err
}

func (s *Service) program(b *backend, folder string) (*child.Supervisor, error) {
	settings := s.configuration()
	if !settings.Enabled {
		return nil, errUnavailable
	}
	s.mu.Lock()
	program := s.programs[b]
	s.mu.Unlock()
	if program != nil {
		return program, nil
	}
	path, err := b.find(settings)
	if err != nil {
		// Only who has named a program is told: most users have asked for none.
		if b.setting(settings) != "" {
			s.warn(fmt.Sprintf("cannot run the program in the setting lrls.code.%s: %v", b.name, err))
		}
		return nil, err
	}
	if _, err := os.Stat(folder); err != nil {
		folder = ""
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil || !reflect.DeepEqual(settings, s.settings) {
		return nil, errUnavailable
	}
	if s.programs[b] == nil {
		s.programs[b] = child.Supervise(child.Program{
			Path: path, Args: b.args, Env: b.env, Dir: folder, Initialize: b.initializeParams(),
			HangTime: s.HangTime, Diagnosed: s.diagnosed,
		}, s.log.Named(b.name))
	}
	return s.programs[b], nil
}

// warn tells the user once.
func (s *Service) warn(message string) {
	s.mu.Lock()
	again := s.warned[message]
	s.warned[message] = true
	s.mu.Unlock()
	if !again {
		s.listener.Warn(message)
	}
}

func (s *Service) diagnosed(diagnostics *child.Diagnostics) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, session := range s.sessions {
		session.offer(diagnostics)
	}
}

// Finding is a compiler's error, or the note that says why none are shown.
type Finding struct {
	grammar.Problem
	// Source is the program that found it, or "" for a note.
	Source  string
	Related []protocol.DiagnosticRelatedInformation
}

// The codes of findings.
const (
	CodeCompiler = "compiler"
	CodeSetup    = "code-setup"
)

// Findings returns the findings about the code of a version of a document. Until
// the compiler has seen that version, they are the earlier ones that the edits
// did not touch.
func (s *Service) Findings(key uri.URI, content *text.Text) []Finding {
	session := s.session(key)
	if session == nil {
		return nil
	}
	findings, about := session.findings()
	if len(findings) == 0 || about == content {
		return findings
	}
	before, after := difference(about.String(), content.String())
	var moved []Finding
	for _, f := range findings {
		switch {
		case f.Span.End < before.Start:
		case f.Span.Start > before.End:
			f.Span = grammar.Span{Start: f.Span.Start + after.End - before.End, End: f.Span.End + after.End - before.End}
		default:
			continue
		}
		f.Related = nil
		moved = append(moved, f)
	}
	return moved
}

// difference returns the smallest part of each of two texts that holds all that differs.
func difference(a, b string) (inA, inB grammar.Span) {
	const block = 256 // compared at once
	start, most := 0, min(len(a), len(b))
	for start+block <= most && a[start:start+block] == b[start:start+block] {
		start += block
	}
	for start < most && a[start] == b[start] {
		start++
	}
	inA, inB = grammar.Span{Start: start, End: len(a)}, grammar.Span{Start: start, End: len(b)}
	for min(inA.End, inB.End)-block >= start && a[inA.End-block:inA.End] == b[inB.End-block:inB.End] {
		inA.End, inB.End = inA.End-block, inB.End-block
	}
	for min(inA.End, inB.End) > start && a[inA.End-1] == b[inB.End-1] {
		inA.End, inB.End = inA.End-1, inB.End-1
	}
	return inA, inB
}
