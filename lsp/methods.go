package lsp

import (
	"context"
	"reflect"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/lsp/internal/document"
	"lrls/lsp/internal/transport"
)

// handler runs on the read loop. It returns a result, or [transport.Work].
type handler func(s *server, params []byte) (any, error)

var notifications = map[string]handler{
	protocol.MethodInitialized:                        (*server).initialized,
	protocol.MethodExit:                               (*server).exit,
	protocol.MethodTextDocumentDidOpen:                inOrder((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              inOrder((*server).didChange),
	protocol.MethodTextDocumentDidSave:                inOrder((*server).didSave),
	protocol.MethodTextDocumentDidClose:               inOrder((*server).didClose),
	protocol.MethodWorkspaceDidChangeConfiguration:    inOrder((*server).didChangeConfiguration),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: inOrder((*server).didChangeWorkspaceFolders),
}

var requests = map[string]handler{
	protocol.MethodInitialize: (*server).initialize,
	protocol.MethodShutdown:   (*server).shutdown,

	protocol.MethodTextDocumentCodeAction:           onDocument((*server).codeAction),
	protocol.MethodTextDocumentCodeLens:             onDocument((*server).codeLens),
	protocol.MethodTextDocumentCompletion:           onDocument((*server).completion),
	protocol.MethodTextDocumentDeclaration:          onDocument((*server).declaration),
	protocol.MethodTextDocumentDefinition:           onDocument((*server).definition),
	protocol.MethodTextDocumentDocumentHighlight:    onDocument((*server).documentHighlight),
	protocol.MethodTextDocumentDocumentSymbol:       onDocument((*server).documentSymbol),
	protocol.MethodTextDocumentFoldingRange:         onDocument((*server).foldingRange),
	protocol.MethodTextDocumentFormatting:           onDocument((*server).formatting),
	protocol.MethodTextDocumentHover:                onDocument((*server).hover),
	protocol.MethodTextDocumentImplementation:       onDocument((*server).implementation),
	protocol.MethodTextDocumentInlayHint:            onDocument((*server).inlayHint),
	protocol.MethodTextDocumentPrepareCallHierarchy: onDocument((*server).prepareCallHierarchy),
	protocol.MethodTextDocumentPrepareRename:        onDocument((*server).prepareRename),
	protocol.MethodTextDocumentRangeFormatting:      onDocument((*server).rangeFormatting),
	protocol.MethodTextDocumentReferences:           onDocument((*server).references),
	protocol.MethodTextDocumentRename:               onDocument((*server).rename),
	protocol.MethodTextDocumentSelectionRange:       onDocument((*server).selectionRange),
	protocol.MethodTextDocumentSemanticTokensFull:   onDocument((*server).semanticTokensFull),
	protocol.MethodTextDocumentSemanticTokensRange:  onDocument((*server).semanticTokensRange),

	protocol.MethodCallHierarchyIncomingCalls: decoded((*server).incomingCalls),
	protocol.MethodCallHierarchyOutgoingCalls: decoded((*server).outgoingCalls),
	protocol.MethodCodeActionResolve:          decoded((*server).resolveCodeAction),
	protocol.MethodWorkspaceExecuteCommand:    decoded((*server).executeCommand),
	protocol.MethodWorkspaceSymbol:            decoded((*server).workspaceSymbol),

	methodExplore: onDocument((*server).explore),
}

func decode[P any](params []byte) (*P, error) {
	p := new(P)
	if len(params) == 0 {
		return nil, invalidParams("the params are missing")
	}
	if err := protocol.Unmarshal(params, p); err != nil {
		return nil, invalidParams("%v", err)
	}
	return p, nil
}

// inOrder makes the handler of a notification.
func inOrder[P any](apply func(*server, *P) error) handler {
	return func(s *server, params []byte) (any, error) {
		p, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		return nil, apply(s, p)
	}
}

// decoded makes the handler of a request that takes what it needs on the read
// loop, and returns the rest of its work.
func decoded[P any](start func(*server, *P) (transport.Work, error)) handler {
	return func(s *server, params []byte) (any, error) {
		p, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		return start(s, p)
	}
}

// aboutDocument is what the params of every textDocument method have in common.
type aboutDocument struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
}

// placed is the params that say where in a document, if the method has them.
type placed struct {
	aboutDocument
	Position *protocol.Position `json:"position"`
	Range    *protocol.Range    `json:"range"`
}

// requirePlace refuses params that lack the position or the range of P. The
// library would take either for the start of the file.
func requirePlace[P any](about *placed) error {
	params := reflect.TypeFor[P]()
	if _, needed := params.FieldByName("Position"); needed && about.Position == nil {
		return invalidParams("the position is missing")
	}
	if _, needed := params.FieldByName("Range"); needed && about.Range == nil {
		return invalidParams("the range is missing")
	}
	return nil
}

// onDocument makes the handler of a request with a "textDocument" parameter. It
// is answered off the read loop, for the text as it was when the request came.
func onDocument[P any](answer func(*server, context.Context, *document.Snapshot, *P) (any, error)) handler {
	return func(s *server, params []byte) (any, error) {
		about, err := decode[placed](params)
		if err == nil {
			err = requirePlace[P](about)
		}
		if err != nil {
			return nil, err
		}
		p, err := decode[P](params)
		if err != nil {
			return nil, err
		}
		return s.withSnapshot(about.TextDocument.URI, func(ctx context.Context, doc *document.Snapshot) (any, error) {
			return answer(s, ctx, doc, p)
		})
	}
}

// withSnapshot binds work to the current version of a document.
func (s *server) withSnapshot(at uri.URI, work func(context.Context, *document.Snapshot) (any, error)) (transport.Work, error) {
	doc, err := s.snapshot(at)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) (any, error) { return work(ctx, doc) }, nil
}

func (s *server) snapshot(at uri.URI) (*document.Snapshot, error) {
	if doc, open := s.documents.Snapshot(at); open {
		return doc, nil
	}
	return nil, invalidParams("the document %q is not open", at)
}
