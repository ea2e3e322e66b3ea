// Package lsp is the language server.
//
// A message takes one path. [transport] reads it and calls the handler that
// methods.go names, in the order of arrival. A change goes to [document], which
// makes an immutable version and analyses it in the background. A request takes
// the current version and leaves the read loop; the answer for its kind then
// asks [query] or an analysis package, and [text] turns the byte offsets of the
// answer into positions.
package lsp

import (
	"context"
	"errors"
	"io"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"lrls/lsp/internal/code"
	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/transport"
)

// name is the server's name, the source of its diagnostics and the section of
// its settings.
const name = "lrls"

var errNoShutdown = errors.New("the client left without a shutdown request")

// server is the state of one connection.
type server struct {
	// ctx ends with the connection. Work that outlives a message runs under it.
	ctx     context.Context
	abort   context.CancelCauseFunc
	log     *zap.Logger
	version string
	conn    *transport.Conn
	stage   atomic.Int32

	// These are set by initialize, before any other work can start.
	client    client
	documents *document.Store

	roots         []string // the workspace folders; for the read loop alone
	savedSymbols  disk.Cache[[]protocol.SymbolInformation]
	configuration configuration
	lastProgress  atomic.Int64
	site          site
	code          *code.Service
	sent          sentDiagnostics
}

// Serve speaks LSP on in and out until the client exits, closes in or dies. It
// returns nil only if the client asked for shutdown first. Work in progress is
// cancelled, but a read from in may still be pending.
func Serve(ctx context.Context, in io.Reader, out io.Writer, log *zap.Logger, version string) error {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	s := &server{ctx: ctx, abort: abort, log: log, version: version, conn: transport.New(in, out, log)}
	s.code = s.newCodeService()
	defer s.code.Stop()
	err := s.conn.Serve(ctx, s.handle)
	if s.stage.Load() == stageShutDown {
		return nil
	}
	if err == nil {
		return errNoShutdown
	}
	return err
}

func (s *server) handle(request *jsonrpc2.Request) (any, error) {
	if err := s.admit(request.Method()); err != nil {
		return nil, err
	}
	table := notifications
	if request.IsCall() {
		table = requests
	}
	if handler, known := table[request.Method()]; known {
		return handler(s, request.Params())
	}
	if request.IsCall() {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "lrls has no method %q", request.Method())
	}
	return nil, nil
}

// show tells the user of something that has no place in a file.
func (s *server) show(kind protocol.MessageType, message string) {
	s.log.Info(message)
	s.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: name + ": " + message})
}

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

// refusal is the answer to a valid request that cannot be met. Editors show it.
func refusal(why error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), why.Error())
}

// clientPatience is how long the server waits for an answer that needs no user.
const clientPatience = 30 * time.Second

// ask calls the client outside any request.
func (s *server) ask(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(s.ctx, clientPatience)
	defer cancel()
	err := s.conn.Call(ctx, method, params, result)
	if err != nil {
		s.log.Debug("the client did not answer", zap.String("method", method), zap.Error(err))
	}
	return err
}

// tell is ask for a request whose outcome changes nothing. It does not wait.
func (s *server) tell(method string, params any) {
	go func() { _ = s.ask(method, params, nil) }()
}
