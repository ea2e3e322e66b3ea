package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"lrls/lsp/internal/document"
	"lrls/lsp/internal/transport"
)

// command is the body of a workspace/executeCommand whose first argument is the
// URI of an open document. It gets the other arguments.
type command func(s *server, ctx context.Context, doc document.Document, arguments []protocol.LSPAny) (any, error)

var commands = map[string]command{
	commandApplyAction:   (*server).applyAction,
	commandPickMethod:    on((*server).pickMethod),
	commandOpenExplorer:  on((*server).openExplorer),
	commandShowConflicts: on((*server).showConflicts),
}

func (s *server) executeCommand(p *protocol.ExecuteCommandParams) (transport.Work, error) {
	run, known := commands[p.Command]
	if !known {
		return nil, invalidParams("lrls has no command %q", p.Command)
	}
	var spelled string
	if len(p.Arguments) == 0 || protocol.Unmarshal(p.Arguments[0], &spelled) != nil {
		return nil, invalidParams("the first argument of %s must be the URI of a document", p.Command)
	}
	at, err := parseURI(spelled)
	if err != nil {
		return nil, invalidParams("%v", err)
	}
	return withDocument(s, at, func(ctx context.Context, doc document.Document) (any, error) {
		return run(s, ctx, doc, p.Arguments[1:])
	})
}

// commandOn returns a call of one of the commands.
func commandOn(doc document.Document, title, name string, arguments ...any) protocol.Command {
	c := protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{encode(doc.Common().URI)}}
	for _, argument := range arguments {
		c.Arguments = append(c.Arguments, encode(argument))
	}
	return c
}

// encode is for the server's own types, which cannot fail to be encoded.
func encode(value any) protocol.LSPAny {
	data, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return data
}
