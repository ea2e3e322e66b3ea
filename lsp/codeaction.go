package lsp

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/document"
	"lrls/lsp/internal/transport"
)

const commandApplyAction = "lrls.applyAction"

// action is a code action before it takes the form that the client knows.
type action struct {
	title     string // unique among the actions on one selection
	kind      protocol.CodeActionKind
	fixes     []protocol.Diagnostic
	preferred bool
	disabled  string // the reason, if it cannot be taken

	// An action has one of these.
	edits   []grammar.Edit
	later   func(context.Context) ([]grammar.Edit, error) // edits that are dear to make
	command protocol.Command
}

// actionProvider offers the actions of one kind, and of the kinds below it. It
// is asked on every move of the cursor.
type actionProvider struct {
	kind  protocol.CodeActionKind
	offer func(s *server, ctx context.Context, doc document.Document, p *protocol.CodeActionParams) ([]action, error)
}

var actionProviders = []actionProvider{
	{protocol.CodeActionKindQuickFix, (*server).quickFixes},
	{protocol.CodeActionKindRefactor, on((*server).refactorings)},
	{protocol.CodeActionKindSource, on((*server).explorerAction)},
	{protocol.CodeActionKindSourceFixAll, on((*server).fixAllAction)},
}

func actionKinds() []protocol.CodeActionKind {
	var kinds []protocol.CodeActionKind
	for _, provider := range actionProviders {
		kinds = append(kinds, provider.kind)
	}
	return kinds
}

// within reports whether kind is parent, or below it as "refactor.inline" is below "refactor".
func within(kind, parent protocol.CodeActionKind) bool {
	return parent == "" || kind == parent || strings.HasPrefix(string(kind), string(parent)+".")
}

// offered returns the actions of the kinds that are asked for.
func (s *server) offered(ctx context.Context, doc document.Document, p *protocol.CodeActionParams) ([]action, error) {
	only := p.Context.Only
	if len(only) == 0 {
		only = []protocol.CodeActionKind{""}
	}
	// No fix may go by a lexer that has since changed on disk.
	s.documents.FindPartners(doc)
	var all []action
	for _, provider := range actionProviders {
		if !slices.ContainsFunc(only, func(k protocol.CodeActionKind) bool { return within(provider.kind, k) || within(k, provider.kind) }) {
			continue
		}
		actions, err := provider.offer(s, ctx, doc, p)
		if err != nil && !errors.Is(err, errPass) {
			return nil, err
		}
		all = append(all, actions...)
	}
	return slices.DeleteFunc(all, func(a action) bool {
		return !slices.ContainsFunc(only, func(k protocol.CodeActionKind) bool { return within(a.kind, k) })
	}), nil
}

// actionKey finds an offered action again, so the server keeps none.
type actionKey struct {
	URI     uri.URI                 `json:"uri"`
	Version int32                   `json:"version"`
	Range   protocol.Range          `json:"range"`
	Kind    protocol.CodeActionKind `json:"kind"`
	Title   string                  `json:"title"`
}

func (s *server) codeAction(ctx context.Context, doc document.Document, p *protocol.CodeActionParams) (any, error) {
	actions, err := s.offered(ctx, doc, p)
	if err != nil {
		return nil, err
	}
	var result []any
	for _, a := range actions {
		key := actionKey{doc.Common().URI, doc.Common().Version, p.Range, a.kind, a.title}
		if len(a.fixes) > 0 {
			key.Range = a.fixes[0].Range
		}
		if a.later != nil && a.disabled == "" && s.client.actionLiterals && !s.client.resolveEdits {
			a.edits, err = a.later(ctx)
			if err != nil {
				a.disabled = err.Error()
			}
		}
		if err := checkEdits(doc.Common(), a.edits); err != nil {
			a.disabled = err.Error()
		}
		if shaped := s.shapeAction(doc, a, key); shaped != nil {
			result = append(result, shaped)
		}
	}
	return result, ctx.Err()
}

// shapeAction returns an action in the best form that the client knows, or nil.
func (s *server) shapeAction(doc document.Document, a action, key actionKey) any {
	switch {
	case a.disabled != "" && !s.client.disabledActions:
		return nil
	case !s.client.actionLiterals && a.command.Command != "":
		return a.command
	case !s.client.actionLiterals && !s.client.applyEdits:
		return nil
	case !s.client.actionLiterals:
		return commandOn(doc, a.title, commandApplyAction, key)
	}
	literal := protocol.CodeAction{Title: a.title, Kind: &a.kind, Diagnostics: a.fixes, Command: a.command}
	switch {
	case a.disabled != "":
		literal.Disabled.Reason = a.disabled
	case a.edits != nil:
		literal.Edit, _ = s.workspaceEdit(doc.Common(), a.edits) // they were checked
	case a.later != nil:
		literal.Data = encode(key)
	}
	if a.preferred {
		literal.IsPreferred = new(true)
	}
	return literal
}

// editsOf makes the edit of an action that was offered without one.
func (s *server) editsOf(ctx context.Context, doc document.Document, key actionKey) ([]grammar.Edit, error) {
	stale := refusal(errors.New("the file has changed since this action was offered"))
	if doc.Common().Version != key.Version {
		return nil, stale
	}
	actions, err := s.offered(ctx, doc, &protocol.CodeActionParams{Range: key.Range, Context: protocol.CodeActionContext{Only: []protocol.CodeActionKind{key.Kind}}})
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(actions, func(a action) bool { return a.title == key.Title })
	if i < 0 {
		return nil, stale
	}
	a := actions[i]
	if a.later != nil {
		a.edits, err = a.later(ctx)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), refusal(err))
		}
	}
	return a.edits, nil
}

func (s *server) resolveCodeAction(p *protocol.CodeAction) (transport.Work, error) {
	if len(p.Data) == 0 {
		return func(context.Context) (any, error) { return p, nil }, nil
	}
	key, err := decode[actionKey](p.Data)
	if err != nil {
		return nil, err
	}
	return withDocument(s, key.URI, func(ctx context.Context, doc document.Document) (any, error) {
		edits, err := s.editsOf(ctx, doc, *key)
		if err != nil {
			return nil, err
		}
		p.Edit, err = s.workspaceEdit(doc.Common(), edits)
		return p, err
	})
}

// applyAction serves the clients to which a code action can only be a command.
func (s *server) applyAction(ctx context.Context, doc document.Document, arguments []protocol.LSPAny) (any, error) {
	if len(arguments) != 1 {
		return nil, invalidParams("%s takes the arguments that came with it", commandApplyAction)
	}
	key, err := decode[actionKey](arguments[0])
	if err != nil {
		return nil, err
	}
	edits, err := s.editsOf(ctx, doc, *key)
	if err != nil {
		return nil, err
	}
	return nil, s.applyEdit(ctx, key.Title, doc.Common(), edits)
}
