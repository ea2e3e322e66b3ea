package lsp

import (
	"context"
	"errors"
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
	protocol.MethodWorkspaceDidChangeWatchedFiles:     (*server).didChangeWatchedFiles,
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: inOrder((*server).didChangeWorkspaceFolders),
}

var requests = map[string]handler{
	protocol.MethodInitialize: (*server).initialize,
	protocol.MethodShutdown:   (*server).shutdown,

	protocol.MethodTextDocumentCodeAction:           onDocument((*server).codeAction),
	protocol.MethodTextDocumentCodeLens:             onDocument(on((*server).codeLens)),
	protocol.MethodTextDocumentCompletion:           onDocument(withCodeCompletion(on((*server).completion), on((*server).lexerCompletion))),
	protocol.MethodTextDocumentDeclaration:          onDocument(on((*server).declaration), on((*server).lexerDefinition)),
	protocol.MethodTextDocumentDefinition:           onDocument(withCodeDefinition(on((*server).definition), on((*server).lexerDefinition))),
	protocol.MethodTextDocumentDocumentHighlight:    onDocument(on((*server).documentHighlight), on((*server).lexerHighlight)),
	protocol.MethodTextDocumentDocumentSymbol:       onDocument(on((*server).documentSymbol), on((*server).lexerSymbols)),
	protocol.MethodTextDocumentFoldingRange:         onDocument(on((*server).foldingRange), on((*server).lexerFolds)),
	protocol.MethodTextDocumentFormatting:           onDocument(on((*server).formatting)),
	protocol.MethodTextDocumentHover:                onDocument(withCodeHover(on((*server).hover), on((*server).lexerHover))),
	protocol.MethodTextDocumentImplementation:       onDocument(on((*server).implementation)),
	protocol.MethodTextDocumentInlayHint:            onDocument(on((*server).inlayHint)),
	protocol.MethodTextDocumentPrepareCallHierarchy: onDocument(on((*server).prepareCallHierarchy)),
	protocol.MethodTextDocumentPrepareRename:        onDocument(on((*server).prepareRename), on((*server).prepareLexerRename)),
	protocol.MethodTextDocumentRangeFormatting:      onDocument(on((*server).rangeFormatting)),
	protocol.MethodTextDocumentReferences:           onDocument(withCodeReferences(on((*server).references), on((*server).lexerReferences))),
	protocol.MethodTextDocumentRename:               onDocument(on((*server).rename), on((*server).lexerRename)),
	protocol.MethodTextDocumentSelectionRange:       onDocument(on((*server).selectionRange), on((*server).lexerSelections)),
	protocol.MethodTextDocumentSemanticTokensFull:   onDocument(on((*server).semanticTokensFull), on((*server).lexerTokensFull)),
	protocol.MethodTextDocumentSemanticTokensRange:  onDocument(on((*server).semanticTokensRange), on((*server).lexerTokensRange)),
	protocol.MethodTextDocumentSignatureHelp:        onDocument((*server).signatureHelp),

	protocol.MethodCallHierarchyIncomingCalls: decoded((*server).incomingCalls),
	protocol.MethodCallHierarchyOutgoingCalls: decoded((*server).outgoingCalls),
	protocol.MethodCodeActionResolve:          decoded((*server).resolveCodeAction),
	protocol.MethodWorkspaceExecuteCommand:    decoded((*server).executeCommand),
	protocol.MethodWorkspaceSymbol:            decoded((*server).workspaceSymbol),

	methodExplore: onDocument(on((*server).explore)),
	methodMethods: onDocument(on((*server).listMethods)),
	methodCounts:  onDocument(on((*server).counts)),
}

func decode[P any](params []byte) (*P, error) {
	p := new(P)
	if len(params) == 0 {
		return nil, invalidParams("the params are missing")
	}
	err := protocol.Unmarshal(params, p)
	if err != nil && extraSlashesInJSON().Match(params) {
		p = new(P)
		err = protocol.Unmarshal(extraSlashesInJSON().ReplaceAll(params, []byte("$1//")), p)
	}
	if err != nil {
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

// answer answers a request about a document, or fails with errPass.
type answer[P any] func(*server, context.Context, document.Document, *P) (any, error)

// errPass leaves a request to the next answer of its method.
var errPass = errors.New("a document of this kind has no such request")

// on makes of an answer for documents of the kind D one that passes on the others.
func on[D document.Document, P, R any](answer func(*server, context.Context, D, P) (R, error)) func(*server, context.Context, document.Document, P) (R, error) {
	return func(s *server, ctx context.Context, doc document.Document, p P) (none R, err error) {
		if doc, ok := doc.(D); ok {
			return answer(s, ctx, doc, p)
		}
		return none, errPass
	}
}

// onDocument makes the handler of a request with a "textDocument" parameter. The
// first answer that takes it gives the result, or else that is null. It runs off
// the read loop, for the text as it was when the request came.
func onDocument[P any](answers ...answer[P]) handler {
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
		return withDocument(s, about.TextDocument.URI, func(ctx context.Context, doc document.Document) (any, error) {
			for _, answer := range answers {
				if result, err := answer(s, ctx, doc, p); !errors.Is(err, errPass) {
					return result, err
				}
			}
			return nil, nil
		})
	}
}

// withDocument binds work to the current version of a document of the kind D.
func withDocument[D document.Document](s *server, at uri.URI, work func(context.Context, D) (any, error)) (transport.Work, error) {
	doc, err := openAs[D](s, at)
	return func(ctx context.Context) (any, error) { return work(ctx, doc) }, err
}

func openAs[D document.Document](s *server, at uri.URI) (D, error) {
	open, _ := s.documents.Get(at)
	doc, ok := open.(D)
	if !ok {
		return doc, invalidParams("the document %q is not open, or is not of a kind that has this request", at)
	}
	return doc, nil
}
