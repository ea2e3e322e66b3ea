package code

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/code/child"
)

// cursor is a place in the source, as a child has it.
type cursor struct {
	*view
	part    part
	offsets []int // in each copy of the code
}

// cursorAt waits until the child has a version. A failure only goes to the log:
// it costs an answer, and is no reason to interrupt the user.
func (s *Service) cursorAt(ctx context.Context, source *Source, offset int) (*cursor, bool) {
	session := s.session(source.Key)
	if session == nil || !s.configuration().Enabled {
		return nil, false
	}
	v, err := session.await(ctx, source, false)
	if err != nil {
		return nil, false
	}
	if offsets := v.main.generated.Forward(offset); offsets != nil {
		return &cursor{v, v.main, offsets}, true
	}
	if v.header.from.URI != source.URI || v.header.generated.Forward(offset) == nil {
		return nil, false
	}
	v, err = session.await(ctx, source, true)
	if err != nil {
		return nil, false
	}
	return &cursor{v, v.header, v.header.generated.Forward(offset)}, true
}

// ask sends a request about the first copy. more is further keys and values.
func ask[R any](ctx context.Context, c *cursor, method string, more object) (R, bool) {
	params := object{"textDocument": object{"uri": c.part.uri}, "position": c.part.lines().Position(c.offsets[0])}
	for key, value := range more {
		params[key] = value
	}
	result, err := child.Call[R](ctx, c.process, method, params)
	return result, err == nil
}

// here is the cursor as a range of the generated text.
func (c *cursor) here() protocol.Range {
	return c.part.lines().Range(grammar.Span{Start: c.offsets[0], End: c.offsets[0]})
}

// Hover returns Markdown about the code at an offset, or "", and its range.
func (s *Service) Hover(ctx context.Context, source *Source, offset int) (string, *protocol.Range) {
	c, ok := s.cursorAt(ctx, source, offset)
	if !ok {
		return "", nil
	}
	type hover struct {
		Contents protocol.MarkupContent `json:"contents"`
		Range    *protocol.Range        `json:"range"`
	}
	result, _ := ask[hover](ctx, c, protocol.MethodTextDocumentHover, nil)
	// Markdown may have a backslash before each underscore.
	shown, ok := c.present(c.part, strings.ReplaceAll(result.Contents.Value, `\_`, "_"), c.here())
	if !ok {
		return "", nil
	}
	if result.Range != nil {
		if r, ok := c.part.back(*result.Range); ok {
			return shown, &r
		}
	}
	return shown, nil
}

// Complete returns what may be typed at an offset. trigger is the character that
// made the client ask, or "". If time runs out the list is incomplete, so that
// the client asks again at the next key.
func (s *Service) Complete(ctx context.Context, source *Source, offset int, trigger string) *protocol.CompletionList {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	c, ok := s.cursorAt(ctx, source, offset)
	if !ok || !strings.Contains(c.backend.triggers, trigger) {
		list.IsIncomplete = ctx.Err() != nil
		return list
	}
	why := object{"triggerKind": protocol.CompletionTriggerKindInvoked}
	if trigger != "" {
		why = object{"triggerKind": protocol.CompletionTriggerKindTriggerCharacter, "triggerCharacter": trigger}
	}
	result, ok := ask[protocol.CompletionList](ctx, c, protocol.MethodTextDocumentCompletion, object{"context": why})
	list.IsIncomplete = result.IsIncomplete || !ok
	for _, item := range result.Items {
		edit, isEdit := item.TextEdit.(*protocol.TextEdit)
		if !isEdit || len(item.AdditionalTextEdits) > 0 {
			continue
		}
		replaced, placed := c.part.back(edit.Range)
		detail, _ := item.Detail.Get()
		if !placed || c.standIn.IsOwn(item.Label+edit.NewText+detail) {
			continue
		}
		item.Label = strings.TrimLeft(item.Label, " •")
		item.TextEdit = &protocol.TextEdit{Range: replaced, NewText: edit.NewText}
		if about, ok := item.Documentation.(*protocol.MarkupContent); ok {
			about.Value, _ = c.standIn.Present(about.Value)
		} else if about, ok := item.Documentation.(protocol.String); ok {
			shown, _ := c.standIn.Present(string(about))
			item.Documentation = protocol.String(shown)
		}
		item.Command, item.Data = protocol.Command{}, nil
		list.Items = append(list.Items, item)
	}
	return list
}

// SignatureHelp returns the signatures of the call around an offset, or nil.
func (s *Service) SignatureHelp(ctx context.Context, source *Source, offset int) *protocol.SignatureHelp {
	c, ok := s.cursorAt(ctx, source, offset)
	if !ok {
		return nil
	}
	help, _ := ask[protocol.SignatureHelp](ctx, c, protocol.MethodTextDocumentSignatureHelp, nil)
	if len(help.Signatures) == 0 || slices.ContainsFunc(help.Signatures, func(s protocol.SignatureInformation) bool { return c.standIn.IsOwn(s.Label) }) {
		return nil
	}
	return &help
}

// Definitions returns where the name at an offset is defined.
func (s *Service) Definitions(ctx context.Context, source *Source, offset int) []protocol.Location {
	c, ok := s.cursorAt(ctx, source, offset)
	if !ok {
		return nil
	}
	found, _ := ask[[]protocol.Location](ctx, c, protocol.MethodTextDocumentDefinition, nil)
	return c.locateAll(found)
}

// References returns where the name at an offset is used.
func (s *Service) References(ctx context.Context, source *Source, offset int, withDeclaration bool) []protocol.Location {
	c, ok := s.cursorAt(ctx, source, offset)
	if !ok {
		return nil
	}
	// A parameter is declared again for each function of the stand-in.
	definitions, _ := ask[[]protocol.Location](ctx, c, protocol.MethodTextDocumentDefinition, nil)
	if len(definitions) == 1 && definitions[0].URI == c.part.uri {
		if span, ok := c.part.span(definitions[0].Range); ok && len(c.part.generated.Forward(span.Start)) > 1 {
			c.offsets = c.part.generated.Forward(span.Start)
		}
	}
	var found []protocol.Location
	for ; len(c.offsets) > 0; c.offsets = c.offsets[1:] {
		some, _ := ask[[]protocol.Location](ctx, c, protocol.MethodTextDocumentReferences, object{"context": object{"includeDeclaration": withDeclaration}})
		found = append(found, some...)
	}
	return c.locateAll(found)
}

func (v *view) locateAll(found []protocol.Location) []protocol.Location {
	var locations []protocol.Location
	for _, l := range found {
		if location, ok := v.locate(l); ok {
			locations = append(locations, location)
		}
	}
	slices.SortFunc(locations, func(a, b protocol.Location) int {
		return cmp.Or(cmp.Compare(a.URI, b.URI), cmp.Compare(a.Range.Start.Line, b.Range.Start.Line), cmp.Compare(a.Range.Start.Character, b.Range.Start.Character))
	})
	return slices.Compact(locations)
}
