package lex

import (
	"strings"

	"lrls/grammar"
)

// This file finds where code in the second section ends. Flex knows less of C
// than a compiler, and what counts is where it thinks the code ends.

// Finding that code is never closed costs a search to the end of the text.
// After maxUnclosed of them the searches are short, which keeps reading linear.
const maxUnclosed = 16

func (r *reader) readAction(rule *Rule) {
	r.pos = r.skip(r.pos, isBlank)
	switch {
	case r.atLineEnd(r.pos):
	case r.has(r.pos, "%{"):
		rule.Action, rule.Span.End = r.readBlock(Action)
	case r.Text[r.pos] == '|':
		rule.Continues = true
		rule.Span.End = r.take(Operator, r.pos+1).End
		rule.Span.End = max(rule.Span.End, r.trimmed(rule.Span.Start, r.lineEnd(r.pos)).End)
		r.take(Comment, r.lineEnd(r.pos))
	default:
		end, openQuote := r.actionEnd(r.pos)
		rule.Action = r.takeCode(Action, end)
		rule.Span.End = rule.Action.End
		if openQuote > 0 {
			r.syntaxError(span(openQuote, openQuote+1), "flex fails on this "+r.Text[openQuote:openQuote+1]+
				", which is not closed on its line: it does not know // comments, so write /* */")
		}
	}
	if r.pos == len(r.Text) && !strings.HasSuffix(r.Text, "\n") && !r.Broken() {
		r.syntaxError(rule.Span, "flex needs a line break after the last rule", insert("End the line", r.pos, r.newline()))
	}
}

// readBlock reads from "%{" to the end of the line of "%}". It returns the
// code, and the end of the block.
func (r *reader) readBlock(kind CodeKind) (grammar.Span, int) {
	open := r.take(Directive, r.pos+len("%{"))
	for i := r.pos; i < len(r.Text); i++ {
		switch {
		case r.has(i, "/*"):
			i = r.after("*/", i+len("/*"), len(r.Text)) - 1
		case r.has(i, "REJECT"):
			r.Rejects = true
		case r.has(i, "%}"):
			code := r.takeCode(kind, i)
			end := r.take(Directive, i+len("%}")).End
			r.take(Comment, r.lineEnd(r.pos))
			return code, end
		}
	}
	severity := grammar.Error
	if kind == Stray { // flex does not notice
		severity = grammar.Warning
	}
	r.report(severity, codeSyntax, open, "this %{ is never closed")
	code := r.takeCode(kind, len(r.Text))
	return code, max(code.End, open.End)
}

// after returns the offset after the first closer from i on, or limit.
func (r *reader) after(closer string, i, limit int) int {
	if n := strings.Index(r.Text[min(i, limit):limit], closer); n >= 0 {
		return i + n + len(closer)
	}
	return limit
}

// actionEnd returns the end of the first line at which the braces of the code
// at start are balanced, and the place of a quote that this line leaves open.
func (r *reader) actionEnd(start int) (end, openQuote int) {
	limit := len(r.Text)
	if r.unclosed >= maxUnclosed {
		limit = r.nextLine(r.likelyEnd(start))
	}
	depth, opener, comment := 0, start, -1
	for i := start; i < limit; {
		switch c := r.Text[i]; {
		case c == '\n' && depth <= 0:
			return r.trimmed(start, i).End, openQuote
		case c == '\n':
			openQuote = 0
			i++
		case c == '{':
			if depth == 0 {
				opener = i
			}
			depth++
			i++
		case c == '}':
			depth--
			i++
		case c == '/' && r.at(i+1) == '*':
			comment = i
			i = r.after("*/", i+len("/*"), limit)
			if i < limit || strings.HasSuffix(r.Text[comment+len("/*"):], "*/") {
				comment = -1
			}
		case c == '"' || c == '\'':
			after, closed := r.quoteEnd(i, limit)
			if !closed {
				openQuote = i
			}
			i = after
		case isLetter(c) || c == '_':
			after := r.nameEnd(i)
			r.Rejects = r.Rejects || r.Text[i:after] == "REJECT"
			i = after
		default:
			i++
		}
	}
	switch {
	case comment >= 0:
		r.syntaxError(span(comment, comment+len("/*")), "this comment is never closed")
	case depth > 0:
		r.syntaxError(span(opener, opener+1), "this { is never closed"+r.lineCommentAdvice(start))
	default:
		return limit, 0
	}
	r.unclosed++
	return r.likelyEnd(start), 0
}

// quoteEnd returns the end of the literal at i, or else that of its line.
func (r *reader) quoteEnd(i, limit int) (int, bool) {
	quote := r.Text[i]
	for i++; i < limit; i++ {
		switch r.Text[i] {
		case quote:
			return i + 1, true
		case '\n':
			return i, false
		case '\\':
			i++
			if r.has(i, "\r\n") {
				i++
			}
		}
	}
	return limit, false
}

// likelyEnd guesses where unclosed code was meant to end: before the next line
// that is not indented, unless that is a } or for the preprocessor.
func (r *reader) likelyEnd(start int) int {
	line := r.nextLine(start)
	for line < len(r.Text) && strings.IndexByte(" \t\r\n}#", r.Text[line]) >= 0 {
		line = r.nextLine(line)
	}
	return max(r.trimmed(start, line).End, start+1)
}

// lineCommentAdvice explains an unclosed brace that a C compiler would not see.
func (r *reader) lineCommentAdvice(start int) string {
	for line := range strings.Lines(r.Text[start:r.likelyEnd(start)]) {
		if _, comment, _ := strings.Cut(line, "//"); strings.ContainsAny(comment, `{'"`) {
			return "\nFlex does not know // comments, and reads the braces and quotes in them."
		}
	}
	return ""
}
