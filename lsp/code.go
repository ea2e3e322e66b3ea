package lsp

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"lrls/grammar/lazy"
	"lrls/lsp/internal/code"
	"lrls/lsp/internal/document"
)

// This file answers requests about the C or Go in a document. The document's own
// answers come first, and package code has the rest.

const (
	// codePatience is how long a request waits for clangd or gopls.
	codePatience = 10 * time.Second
	// codeGlance is how long it waits if it has an answer without them.
	codeGlance = 250 * time.Millisecond
)

// codeTriggers are the characters after which only code has completions.
var codeTriggers = []string{".", ">", ":"}

// codeAt returns the source of a document and the offset of a position, if that is in code.
func (s *server) codeAt(doc document.Document, at protocol.Position) (*code.Source, int, bool) {
	source, offset := s.sourceOf(doc), doc.Common().Text.Offset(at)
	return source, offset, source != nil && source.InCode(offset)
}

// firstAnswer returns the result of the first answer that takes a request, if it is an R.
func firstAnswer[R, P any](ctx context.Context, s *server, doc document.Document, p *P, answers []answer[P]) (R, error) {
	for _, answer := range answers {
		if result, err := answer(s, ctx, doc, p); !errors.Is(err, errPass) {
			typed, _ := result.(R)
			return typed, err
		}
	}
	var none R
	return none, nil
}

func waitFor(ctx context.Context, answered bool) (context.Context, context.CancelFunc) {
	if answered {
		return context.WithTimeout(ctx, codeGlance)
	}
	return context.WithTimeout(ctx, codePatience)
}

var (
	codeBlock = lazy.Regexp("(?s)```.*?```")
	// declarationMarks match what says only where a declaration is.
	declarationMarks = lazy.Regexp(`(?m)^(?:// In .*\n|public: |extern )`)
	markdownMarks    = lazy.Regexp("(?m)^```.*\n?|^#+ |^---\n|`|\\\\([[:punct:]])")
)

// withCodeHover gives the compiler's hover. To the document's own, as for "$1",
// it adds only the declaration.
func withCodeHover(own ...answer[positionParams]) answer[positionParams] {
	return func(s *server, ctx context.Context, doc document.Document, p *positionParams) (any, error) {
		hover, err := firstAnswer[*protocol.Hover](ctx, s, doc, p, own)
		source, offset, inCode := s.codeAt(doc, p.Position)
		if err != nil || !inCode {
			return hover, err
		}
		waiting, cancel := waitFor(ctx, hover != nil)
		defer cancel()
		value, at := s.code.Hover(waiting, source, offset)
		if hover != nil {
			value = declarationMarks().ReplaceAllString(codeBlock().FindString(value), "")
		}
		if value == "" {
			return hover, ctx.Err()
		}
		content := &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: value}
		if !s.client.markdownHover {
			content = &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: markdownMarks().ReplaceAllString(value, "$1")}
		}
		if hover == nil {
			return &protocol.Hover{Contents: content, Range: at}, nil
		}
		if first, ok := hover.Contents.(*protocol.MarkupContent); ok {
			first.Value = strings.TrimRight(first.Value, "\n") + "\n\n" + content.Value
		}
		return hover, nil
	}
}

var (
	typedReference = lazy.Regexp(`[$@](?:<[^<>]*>)?[\w$\[]*$`)
	typedMember    = lazy.Regexp(`(?:\.|->)\s*\w*$`)
)

// withCodeCompletion leaves "$" and "@" to the document, and a member to the
// compiler. Elsewhere in code it has the names of both.
func withCodeCompletion(own ...answer[positionParams]) answer[protocol.CompletionParams] {
	return func(s *server, ctx context.Context, doc document.Document, p *protocol.CompletionParams) (any, error) {
		const lookBehind = 200
		source, offset, inCode := s.codeAt(doc, p.Position)
		typed := doc.Common().Text.String()[max(offset-lookBehind, 0):offset]
		trigger := ""
		if p.Context.TriggerCharacter != nil {
			trigger = *p.Context.TriggerCharacter
		}
		list, err := firstAnswer[*protocol.CompletionList](ctx, s, doc, &p.TextDocumentPositionParams, own)
		if list == nil || slices.Contains(codeTriggers, trigger) {
			list = &protocol.CompletionList{Items: []protocol.CompletionItem{}}
		}
		if err != nil || !inCode || typedReference().MatchString(typed) {
			return list, err
		}
		isMember := typedMember().MatchString(typed)
		waiting, cancel := waitFor(ctx, len(list.Items) > 0 && !isMember)
		defer cancel()
		more := s.code.Complete(waiting, source, offset, trigger)
		if isMember && len(more.Items) > 0 {
			return more, nil
		}
		offered := map[string]bool{}
		for _, item := range list.Items {
			offered[item.Label] = true
		}
		list.Items = append(list.Items, slices.DeleteFunc(more.Items, func(item protocol.CompletionItem) bool { return offered[item.Label] })...)
		list.IsIncomplete = list.IsIncomplete || more.IsIncomplete
		return list, ctx.Err()
	}
}

func (s *server) signatureHelp(ctx context.Context, doc document.Document, p *positionParams) (any, error) {
	source, offset, inCode := s.codeAt(doc, p.Position)
	if !inCode {
		return nil, nil
	}
	waiting, cancel := waitFor(ctx, false)
	defer cancel()
	return s.code.SignatureHelp(waiting, source, offset), ctx.Err()
}

// withCodeDefinition needs no other program for a tag, nor for a function or a
// macro of the same file.
func withCodeDefinition(own ...answer[positionParams]) answer[positionParams] {
	return func(s *server, ctx context.Context, doc document.Document, p *positionParams) (any, error) {
		source, offset, inCode := s.codeAt(doc, p.Position)
		if member := source.Member(offset); member != nil {
			return member, nil
		}
		locations, err := firstAnswer[[]protocol.Location](ctx, s, doc, p, own)
		if err != nil || len(locations) > 0 || !inCode {
			return locations, err
		}
		nearby := source.Definitions(offset)
		waiting, cancel := waitFor(ctx, nearby != nil)
		defer cancel()
		locations = s.code.Definitions(waiting, source, offset)
		if locations == nil {
			locations = nearby
		}
		return locations, ctx.Err()
	}
}

func withCodeReferences(own ...answer[protocol.ReferenceParams]) answer[protocol.ReferenceParams] {
	return func(s *server, ctx context.Context, doc document.Document, p *protocol.ReferenceParams) (any, error) {
		locations, err := firstAnswer[[]protocol.Location](ctx, s, doc, p, own)
		source, offset, inCode := s.codeAt(doc, p.Position)
		if err != nil || len(locations) > 0 || !inCode {
			return locations, err
		}
		waiting, cancel := waitFor(ctx, false)
		defer cancel()
		return s.code.References(waiting, source, offset, p.Context.IncludeDeclaration), ctx.Err()
	}
}
