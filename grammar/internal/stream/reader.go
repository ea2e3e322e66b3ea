package stream

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// Token is a word of the file.
type Token struct {
	model.Word
	Kind syntax.Kind
}

// Reader goes through the tokens of a file, and gathers its definitions.
type Reader struct {
	*build.Builder
	Definitions []*expand.Definition
	// Declared are the terms that declarations name, which may be applications.
	Declared []expand.Term
	// PrecBeforeAction says that a rule's precedence may not follow its action.
	PrecBeforeAction bool
	// Damaged says that the file has a syntax error.
	Damaged bool

	tokens  []Token
	next    int
	quietAt int // the token that may be skipped without another error
	depth   int
	levels  []level
	starts  []model.Word
}

// NewReader records the comments and the code of a tree, and returns a reader
// of its other tokens.
func NewReader(b *build.Builder, tree *syntax.Tree) *Reader {
	r := &Reader{Builder: b, quietAt: -1, tokens: make([]Token, 0, 4*len(tree.Nodes))}
	f := b.File
	for start, n := range tree.All() {
		r.Damaged = r.Damaged || len(n.Errors) > 0
		for _, t := range n.Tokens {
			span := model.Span{Start: start + int(t.Start), End: start + int(t.End)}
			switch t.Kind {
			case Comment:
				f.Regions = append(f.Regions, model.Region{Span: span, Kind: model.Comment})
			case Code, Aside:
				f.Regions = append(f.Regions, model.Region{Span: span, Kind: model.Code})
			}
			if t.Kind >= Name {
				r.tokens = append(r.tokens, Token{b.Word(span), t.Kind})
			}
		}
	}
	f.RuleSection = model.Span{Start: len(b.Text), End: len(b.Text)}
	b.AddErrorToken()
	return r
}

// Peek returns the token that is n after the next. With -1 that is the last one taken.
func (r *Reader) Peek(n int) Token {
	if i := r.next + n; 0 <= i && i < len(r.tokens) {
		return r.tokens[i]
	}
	return Token{Kind: End}
}

// Take returns the next token, and passes it.
func (r *Reader) Take() Token {
	t := r.Peek(0)
	r.next = min(r.next+1, len(r.tokens))
	return t
}

// Is reports whether the next token is one of some texts.
func (r *Reader) Is(texts ...string) bool { return slices.Contains(texts, r.Peek(0).Text) }

// At reports whether the next token is of one of some kinds.
func (r *Reader) At(kinds ...syntax.Kind) bool { return slices.Contains(kinds, r.Peek(0).Kind) }

// Accept takes the next token if it is one of some texts.
func (r *Reader) Accept(texts ...string) bool {
	found := r.Is(texts...)
	if found {
		r.Take()
	}
	return found
}

// From returns the text from the start of a span to the last token taken.
func (r *Reader) From(start model.Span) model.Span {
	return model.Span{Start: start.Start, End: max(r.Peek(-1).Span.End, start.End)}
}

// StartsLine reports whether the token that is n after the next is the first of its line.
func (r *Reader) StartsLine(n int) bool {
	before, t := r.Peek(n-1), r.Peek(n)
	return before.Kind == End || t.Kind == End || strings.ContainsAny(r.Text[before.Span.End:t.Span.Start], "\r\n")
}

// Fail reports a syntax error, unless it follows right on another.
func (r *Reader) Fail(at model.Span, message string, fixes ...model.Fix) {
	if r.quietAt < r.next {
		at.End = min(at.End, max(syntax.LineEnd(r.Text, at.Start), at.Start+1))
		r.Report(model.Problem{Span: at, Severity: model.Error, Code: model.CodeSyntax, Message: message, Fixes: fixes})
	}
	r.quietAt, r.Damaged = r.next, true
}

// Unexpected reports the next token and skips it.
func (r *Reader) Unexpected(advice string) {
	const longest = 40
	t := r.Peek(0)
	text, _, _ := strings.Cut(strings.ToValidUTF8(t.Text[:min(len(t.Text), longest)], "?"), "\n")
	message := "unexpected " + strings.TrimSpace(text) + ": " + advice
	if first, _ := utf8.DecodeRuneInString(text); !unicode.IsPrint(first) {
		message = fmt.Sprintf("unexpected invisible character %U", first)
	}
	r.Fail(t.Span, message)
	r.Take()
	r.quietAt = r.next
}

// Expect takes a mark, or reports that it is missing.
func (r *Reader) Expect(mark, where string) bool {
	if r.Accept(mark) {
		return true
	}
	last := r.Peek(-1).Span
	end := model.Span{Start: last.End, End: last.End}
	r.Fail(model.Span{Start: max(last.Start, syntax.LineStart(r.Text, last.End)), End: last.End},
		"expected '"+mark+"' "+where, build.Replacement("Insert "+strconv.Quote(mark), end, mark))
	return false
}

// Need takes a token of one of some kinds, or reports that a word lacks it.
func (r *Reader) Need(after Token, what string, kinds ...syntax.Kind) (Token, bool) {
	if r.At(kinds...) {
		return r.Take(), true
	}
	r.Fail(after.Span, after.Text+" needs "+what)
	return Token{}, false
}

// Sections reads declarations up to "%%", and then rules up to the next. Each
// of the two functions takes at least one token.
func (r *Reader) Sections(declaration func(), atRule func() bool, rule func()) {
	for !r.AtSectionEnd() && !atRule() {
		declaration()
	}
	if r.Accept("%%") {
		r.File.RuleSection.Start = r.Peek(-1).Span.End
	} else if at := r.Peek(0).Span; !r.At(End) {
		r.File.RuleSection.Start = at.Start
		r.Fail(at, "a line with %% must come between the declarations and the rules",
			build.Replacement("Insert %%", model.Span{Start: at.Start, End: at.Start}, "%%"+syntax.LineBreakOf(r.Text)))
	}
	for !r.AtSectionEnd() {
		rule()
	}
	if r.Is("%%") {
		r.File.RuleSection.End = r.Take().Span.Start
	}
}

// AtSectionEnd reports whether "%%" or the end of the text comes next.
func (r *Reader) AtSectionEnd() bool { return r.At(End) || r.Is("%%") }

// Inside returns the text of a token without its first and last characters.
func (t Token) Inside() string { return strings.TrimSpace(t.Text[1:max(len(t.Text)-1, 1)]) }
