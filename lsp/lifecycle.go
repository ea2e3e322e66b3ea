package lsp

import (
	"errors"
	"maps"
	"os"
	"runtime"
	"slices"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"lrls/lsp/internal/document"
)

// The stages of a connection.
const (
	stageNew = iota
	stageRunning
	stageShutDown
)

// parentPoll is how often the server looks whether the editor still lives.
const parentPoll = time.Second

var errParentDied = errors.New("the editor's process has ended")

// admit refuses a message that the stage of the connection does not allow.
func (s *server) admit(method string) error {
	switch stage := s.stage.Load(); {
	case method == protocol.MethodExit:
	case stage == stageNew && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the server is not initialized")
	case stage == stageRunning && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case stage == stageShutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	}
	return nil
}

func (s *server) initialize(params []byte) (any, error) {
	p, err := decode[object](params)
	if err != nil {
		return nil, err
	}
	s.client = readClient(*p)
	s.documents = document.NewStore(s.ctx, s.log, document.Listener{Publish: s.publish, Clear: s.clear, Working: s.progress})
	s.startSettings(p.child("initializationOptions"))
	s.addRoot(p.get("rootUri"))
	for _, folder := range p.list("workspaceFolders") {
		fields, _ := folder.(map[string]any)
		s.addRoot(fields["uri"])
	}
	s.stage.Store(stageRunning)
	if pid, ok := p.get("processId").(float64); ok && pid > 0 {
		s.watchParent(int(pid))
	}
	return &protocol.InitializeResult{
		ServerInfo:   protocol.ServerInfo{Name: name, Version: protocol.NewOptional(s.version)},
		Capabilities: s.capabilities(),
	}, nil
}

func (s *server) capabilities() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	c := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKindUTF16,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		CallHierarchyProvider:           yes,
		CodeActionProvider:              yes,
		CodeLensProvider:                &protocol.CodeLensOptions{ResolveProvider: new(false)},
		CompletionProvider:              &protocol.CompletionOptions{TriggerCharacters: append([]string{"%", "$", "@"}, codeTriggers...)},
		DeclarationProvider:             yes,
		DefinitionProvider:              yes,
		DocumentFormattingProvider:      yes,
		DocumentHighlightProvider:       yes,
		DocumentRangeFormattingProvider: yes,
		DocumentSymbolProvider:          yes,
		ExecuteCommandProvider:          protocol.ExecuteCommandOptions{Commands: slices.Sorted(maps.Keys(commands))},
		FoldingRangeProvider:            yes,
		HoverProvider:                   yes,
		ImplementationProvider:          yes,
		InlayHintProvider:               yes,
		ReferencesProvider:              yes,
		RenameProvider:                  yes,
		SelectionRangeProvider:          yes,
		SemanticTokensProvider:          &protocol.SemanticTokensOptions{Legend: legend, Full: yes, Range: yes},
		SignatureHelpProvider:           &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
		WorkspaceSymbolProvider:         yes,
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
		},
	}
	if s.client.encoding.CountsBytes() {
		c.PositionEncoding = protocol.PositionEncodingKindUTF8
	}
	// The specification allows these options only to a client that knows them.
	if s.client.actionLiterals {
		c.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: actionKinds(), ResolveProvider: new(true)}
	}
	if s.client.prepareRename {
		c.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return c
}

func (s *server) initialized([]byte) (any, error) {
	s.followSettings()
	s.watchFiles()
	return nil, nil
}

func (s *server) shutdown([]byte) (any, error) {
	s.stage.Store(stageShutDown)
	s.documents.Stop()
	s.code.Stop()
	return nil, nil
}

func (s *server) exit([]byte) (any, error) {
	s.conn.Stop()
	return nil, nil
}

// watchParent ends the server with the editor, whose children may be holding the
// input open. A process that cannot be seen to begin with is not watched: the
// server may be in a container, and the editor outside it.
func (s *server) watchParent(pid int) {
	parent, err := os.FindProcess(pid)
	if err != nil {
		return
	}
	if runtime.GOOS == "windows" {
		go func() {
			if _, err := parent.Wait(); err == nil {
				s.abort(errParentDied)
			}
		}()
		return
	}
	gone := func() bool { return errors.Is(parent.Signal(syscall.Signal(0)), os.ErrProcessDone) }
	if gone() {
		return
	}
	go func() {
		for ticks := time.Tick(parentPoll); !gone(); {
			select {
			case <-ticks:
			case <-s.ctx.Done():
				return
			}
		}
		s.abort(errParentDied)
	}()
}
