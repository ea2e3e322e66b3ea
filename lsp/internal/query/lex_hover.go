package query

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/analysis/render"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// LexerHoverer describes what is under the cursor in a lexer.
type LexerHoverer struct {
	Lexer
	Markdown bool
}

type lexerHover struct {
	Lexer
	page
	ctx context.Context
}

// At returns the text for an offset and the span that it is about, or "".
func (from LexerHoverer) At(ctx context.Context, offset int) (string, grammar.Span) {
	if use, ok := from.TokenAt(offset); ok {
		f := from.Pair.Grammar
		h := &hover{Hoverer: Hoverer{File: f}, page: page{markdown: from.Markdown}, ctx: ctx, g: f.Grammar}
		h.symbol(use.Symbol)
		return h.String(), use.Span
	}
	h := &lexerHover{Lexer: from.Lexer, page: page{markdown: from.Markdown}, ctx: ctx}
	span := h.describe(offset)
	return h.String(), span
}

func (h *lexerHover) describe(offset int) grammar.Span {
	f := h.File
	rule := slices.IndexFunc(f.Rules, func(r lex.Rule) bool { return r.Pattern.Touches(offset) })
	if m, ok := f.MentionAt(offset); ok && m.Index >= 0 {
		if m.Kind == lex.DefinitionName {
			h.definition(m.Index)
		} else {
			h.condition(m.Index)
		}
		// A pattern may be nothing but the name of a definition.
		if rule >= 0 {
			h.rule(rule)
		}
		return m.Span
	}
	if rule >= 0 {
		h.rule(rule)
		return f.Rules[rule].Pattern
	}
	if i := slices.IndexFunc(f.Definitions, func(d lex.Definition) bool { return d.Body.Touches(offset) }); i >= 0 {
		h.definition(i)
		return f.Definitions[i].Body
	}
	if o, ok := find(f.Options, func(o lex.Option) grammar.Span { return o.Span }, offset); ok && lex.OptionHelp(o.Name) != "" {
		h.paragraph(h.code(o.Name) + ": " + h.prose(lex.OptionHelp(o.Name)))
		return o.Span
	}
	return h.keyword(offset)
}

// keyword describes a directive, or a name that flex gives an action.
func (h *lexerHover) keyword(offset int) grammar.Span {
	text := h.File.Text
	inWord := func(r rune) bool { return r == '%' || isNameRune(r) }
	word := grammar.Span{Start: len(strings.TrimRightFunc(text[:offset], inWord)), End: len(text) - len(strings.TrimLeftFunc(text[offset:], inWord))}
	var table []grammar.Help
	if code, ok := h.codeAt(word.End); ok && !endsInText(text[code.Start:word.End]) {
		table = lex.ActionNames()
	} else if t, ok := h.leafAt(offset); ok && t.Kind == lex.Directive {
		table = lex.Directives()
	}
	if help, ok := helpFor(table, h.File.TextOf(word)); ok {
		h.paragraph(h.code(help.Name) + ": " + h.prose(help.Text))
	}
	return word
}

func (h *lexerHover) definition(i int) {
	d := h.File.Definitions[i]
	h.paragraph(h.code(d.Name.Text) + ": definition")
	h.block(h.File.TextOf(d.Body))
	h.samples(h.DefinitionSamples(h.ctx, i))
}

func (h *lexerHover) condition(i int) {
	c, active := h.File.Conditions[i], 0
	for _, rule := range h.File.Rules {
		if slices.Contains(rule.Active, i) {
			active++
		}
	}
	h.paragraph(h.code(c.Name.Text) + ": " + conditionNoun(c))
	switch {
	case i == 0:
		h.paragraph("The scanner starts in it.")
	case c.Exclusive:
		h.paragraph("In it, only the rules that name it can match.")
	default:
		h.paragraph("In it, the rules that name no condition can match too.")
	}
	h.fact("Active", "", render.Count(active, "rule"))
}

func (h *lexerHover) rule(i int) {
	f, rule := h.File, h.File.Rules[i]
	h.paragraph(fmt.Sprintf("Rule %d: %s", i+1, h.code(f.TextOf(rule.Pattern))))
	if rule.AtEOF {
		h.fact("Matches", "", "the end of the input")
	} else {
		h.samples(h.Samples(h.ctx, i))
	}
	switch tokens, more := h.Returns(h.ctx, i); {
	case more && len(tokens) == 0:
		h.fact("Returns", "", "what its code works out, which lrls cannot follow")
	case more:
		h.fact("Returns", "", h.some(tokens)+", or what its code works out")
	case len(tokens) == 0:
		h.fact("Returns", "", "nothing, so the scanner goes on")
	default:
		h.fact("Returns", "", h.some(tokens))
	}
	if len(f.Conditions) > 1 {
		var names []string
		for _, c := range rule.Active {
			names = append(names, f.Conditions[c].Name.Text)
		}
		h.fact("Active in", "", h.some(names))
	}
}

func (h *lexerHover) some(items []string) string {
	return h.list(items[:min(len(items), maxListedTokens)], len(items))
}

func (h *lexerHover) samples(texts []string) {
	if len(texts) == 0 {
		return
	}
	shown := make([]string, len(texts))
	for i, text := range texts {
		shown[i] = text
		// White space and other bytes that cannot be seen are written as in C.
		if text == "" || !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
			shown[i] = strconv.Quote(text)
		}
	}
	h.fact("Matches", "for example", h.some(shown))
}
