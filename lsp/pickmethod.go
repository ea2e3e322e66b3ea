package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/lsp/internal/document"
)

const (
	commandPickMethod = "lrls.pickMethod"
	methodMethods     = "lrls/methods"
	methodCounts      = "lrls/counts"
)

// listedMethod is an entry in the answer to lrls/methods.
type listedMethod struct {
	Method  string `json:"method"`
	Current bool   `json:"current"`
}

// listMethods names the methods that may be picked, and the current one. Their
// counts take a request each, since some take seconds on a large grammar.
func (*server) listMethods(_ context.Context, doc *document.Grammar, _ *aboutDocument) (any, error) {
	current, methods := doc.Method(), check.Methods(doc.File())
	if !slices.Contains(methods, current) {
		methods = append(slices.Clone(methods), current)
	}
	listed := make([]listedMethod, len(methods))
	for i, method := range methods {
		listed[i] = listedMethod{method.String(), method == current}
	}
	return listed, nil
}

type countsParams struct {
	Method string `json:"method"`
}

// counts returns the status that a file would have under a method.
func (*server) counts(ctx context.Context, doc *document.Grammar, p *countsParams) (any, error) {
	method, err := lr.ParseMethod(p.Method)
	if err != nil {
		return nil, invalidParams("%v", err)
	}
	file := doc.File()
	if file.Grammar == nil || file.Broken() {
		return nil, refusal(errors.New("not counted: the file has errors"))
	}
	_, table := doc.Ready()
	if table == nil || table.Method != method {
		table, err = lr.Build(ctx, file.Grammar, method)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), refusal(fmt.Errorf("not counted: it %w", err)))
	}
	return statusOf(doc, &check.Report{File: file, Method: method, Table: table}), nil
}

// pickMethod writes a method into the file: its argument or, with none, the one that the user chooses.
func (s *server) pickMethod(ctx context.Context, doc *document.Grammar, arguments []protocol.LSPAny) (any, error) {
	if !s.client.applyEdits {
		return nil, refusal(errNoApplyEdit)
	}
	if len(arguments) == 0 {
		return nil, s.askForMethod(ctx, doc)
	}
	var name string
	if err := protocol.Unmarshal(arguments[0], &name); err != nil {
		return nil, invalidParams("the second argument of %s must be the name of a method", commandPickMethod)
	}
	method, err := lr.ParseMethod(name)
	if err != nil {
		return nil, invalidParams("%v", err)
	}
	if !slices.Contains(check.Methods(doc.File()), method) {
		return nil, refusal(fmt.Errorf("%v is not among the methods of a %s file", method, doc.File().Dialect))
	}
	return nil, s.setMethod(ctx, doc, method)
}

// askForMethod serves the editors that have no list of their own.
func (s *server) askForMethod(ctx context.Context, doc *document.Grammar) error {
	current, methods := doc.Method(), check.Methods(doc.File())
	methods = slices.DeleteFunc(slices.Clone(methods), func(m lr.Method) bool { return m == current })
	if len(methods) == 0 {
		s.show(protocol.MessageTypeInfo, fmt.Sprintf("a %s file has no method to pick but %s", doc.File().Dialect, current))
		return nil
	}
	// The editor adds a colon, if it wants one.
	question := &protocol.ShowMessageRequestParams{Type: protocol.MessageTypeInfo, Message: fmt.Sprintf("Switch from %s to", current)}
	for _, method := range methods {
		question.Actions = append(question.Actions, protocol.MessageActionItem{Title: method.String()})
	}
	var choice any // null if the user declines
	if err := s.conn.Call(ctx, protocol.MethodWindowShowMessageRequest, question, &choice); err != nil {
		return err
	}
	item, _ := choice.(map[string]any)
	picked := slices.IndexFunc(methods, func(m lr.Method) bool { return item["title"] == m.String() })
	// The user may have typed on while the question was open.
	doc, err := openAs[*document.Grammar](s, doc.Key)
	if picked < 0 || err != nil {
		return nil
	}
	return s.setMethod(ctx, doc, methods[picked])
}

func (s *server) setMethod(ctx context.Context, doc *document.Grammar, method lr.Method) error {
	return s.applyEdit(ctx, "Switch to "+method.String(), doc.Snapshot, check.SetMethod(doc.File(), method))
}
