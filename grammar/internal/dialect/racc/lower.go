package racc

import (
	"strconv"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

type reader struct {
	*stream.Reader
	hasTokens, hasLevels, failsOnMismatch bool
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{Reader: stream.NewReader(b, tree)}
	b.File.Target.Language = "Ruby"
	b.KeepUnreachable = true
	r.class()
	for !r.At(stream.End) && !r.Is("rule") && !r.atRule() {
		r.declaration()
	}
	if !r.Accept("rule") {
		r.Fail(r.Peek(-1).Span, "a line with \"rule\" must come between the declarations and the rules")
	}
	b.File.RuleSection.Start = r.Peek(-1).Span.End
	for !r.At(stream.End) && !r.Is("end") {
		r.rule()
	}
	if r.Is("end") {
		b.File.RuleSection.End = r.Take().Span.Start
	}
	if !r.At(stream.End) {
		r.Unexpected("the rules have ended with \"end\", and code belongs under \"---- inner\"")
	}
	if expect := b.File.Expect; expect != nil {
		expect.Advisory = !r.failsOnMismatch
	}
	r.FindRefs(codescan.Ruby, r.ref)
	r.Expand(stream.Policy{
		Options:       expand.Options{Library: library, Helpers: expand.BeforeUse},
		LevelDeclares: true, SecondLevel: model.Hint, NonterminalLevel: model.Hint,
	})
	r.classifyNames()
}

func (r *reader) class() {
	keyword := r.Peek(0)
	if !r.Accept("class") {
		r.Fail(keyword.Span, "a Racc grammar starts with \"class\" and the name of the parser")
		return
	}
	r.Need(keyword, "the name of the parser", stream.Name)
	for r.Is(":", "<") {
		r.Take()
		if r.At(stream.Name) {
			r.Take()
		}
	}
	r.Directive(keyword)
}

// atKeyword reports whether a word of Racc's own comes next. It is one only at
// the start of a line.
func (r *reader) atKeyword() bool {
	return r.Is("end") || r.StartsLine(0) && r.Is("token", "prechigh", "preclow", "left", "right", "nonassoc",
		"convert", "options", "start", "expect", "error_on_expect_mismatch", "class", "rule")
}

func (r *reader) atRule() bool { return r.At(stream.Name, stream.Quoted) && r.Peek(1).Text == ":" }

// symbol takes a name, or a string, which is the same in either kind of quotes.
func (r *reader) symbol() model.Word {
	t := r.Take()
	if t.Kind != stream.Quoted {
		return t.Word
	}
	key := "'" + t.Text[1:len(t.Text)-1]
	if t.Text[0] == '"' {
		key = strings.ReplaceAll(key, `\"`, `"`)
	} else {
		key = strings.ReplaceAll(key, `\'`, `'`)
	}
	return r.Literal(key, t)
}

func (r *reader) symbols() []model.Word {
	var names []model.Word
	for r.At(stream.Name, stream.Quoted) && !r.atKeyword() && !r.atRule() {
		names = append(names, r.symbol())
	}
	return names
}

func (r *reader) declaration() {
	if !r.atKeyword() || r.Is("end", "class", "left", "right", "nonassoc") {
		r.Unexpected("expected token, prechigh, preclow, convert, options, start, expect or rule")
		return
	}
	keyword := r.Take()
	switch keyword.Text {
	case "prechigh", "preclow":
		r.levels(keyword)
		return
	case "token":
		r.hasTokens = true
		for _, name := range r.symbols() {
			r.Token(name)
		}
	case "start":
		if name, ok := r.Need(keyword, "a nonterminal", stream.Name); ok {
			r.Start(name.Word)
		}
	case "expect":
		r.File.Expect = r.Expectation(keyword)
	case "error_on_expect_mismatch":
		r.failsOnMismatch = true
	case "options":
		for _, option := range r.symbols() {
			if name := strings.TrimPrefix(option.Text, "no_"); name != "result_var" && name != "omit_action_call" {
				r.Errorf(option.Span, model.CodeDeclaration, "Racc has no option %s: it has result_var and omit_action_call, each also after no_", option.Text)
			}
		}
	case "convert":
		for r.At(stream.Name, stream.Quoted) && !r.Is("end") && r.Peek(1).Kind == stream.Quoted {
			name := r.symbol()
			r.Declared = append(r.Declared, expand.Term{Name: name, Span: name.Span})
			r.Take()
		}
		r.Expect("end", "after the tokens to convert, each with its Ruby code in quotes")
	}
	r.Directive(keyword)
}

// levels reads the lines from prechigh to preclow, or the other way.
func (r *reader) levels(opener stream.Token) {
	if r.hasLevels {
		r.Errorf(opener.Span, model.CodeDeclaration, "Racc takes one table of precedence only")
	}
	r.hasLevels = true
	r.Directive(opener)
	if !r.Is("left", "right", "nonassoc") {
		r.Fail(opener.Span, opener.Text+" needs a line that starts with left, right or nonassoc")
	}
	for r.Is("left", "right", "nonassoc") {
		keyword := r.Take()
		names := r.symbols()
		if names == nil {
			r.Fail(keyword.Span, keyword.Text+" needs a token")
		}
		r.Level(keyword, build.AssocOfDirective["%"+keyword.Text], names)
	}
	closer := "prechigh"
	if opener.Text == closer {
		closer = "preclow"
		r.ReverseLevels()
	}
	if r.Is(closer) {
		r.Directive(r.Take())
	} else {
		r.Fail(opener.Span, "this "+opener.Text+" has no "+closer)
	}
}

func (r *reader) rule() {
	if r.Accept(";") {
		return
	}
	if !r.At(stream.Name, stream.Quoted) {
		r.Unexpected("a rule starts with a name and ':'")
		return
	}
	d := &expand.Definition{Name: r.Take().Word}
	if r.Expect(":", "after "+d.Name.Text+", which starts a rule") {
		d.Arrow = r.Peek(-1).Span
	}
	r.Accept(":") // Racc takes a second for the same
	r.Alternatives(d, r.atRuleEnd, r.element)
	r.Accept(";")
	r.Define(d, d.Name.Span)
}

func (r *reader) atRuleEnd() bool { return r.Is(";", "end") || r.atRule() }

func (r *reader) element(a *expand.Alternative) {
	switch {
	case r.At(stream.Code):
		r.Action(a)
	case r.At(stream.Name, stream.Quoted):
		name := r.symbol()
		r.Add(a, r.Suffixes(expand.Term{Name: name, Span: name.Span}))
	case r.Is("("):
		r.Add(a, r.Suffixes(r.Group(r.atRuleEnd, r.element)))
	case !r.Is("="):
		r.Unexpected("expected a symbol, an action, =TOKEN or '|'")
	default:
		if keyword := r.Take(); r.At(stream.Name, stream.Quoted) && !r.atRuleEnd() {
			r.Prec(a, keyword, r.symbol())
		} else {
			r.Fail(keyword.Span, "= needs the token whose precedence the alternative takes")
		}
	}
}

var valueIndex = lazy.Regexp(`^val\[(\d{1,4})\]`)

// ref finds "result", and val[0] for the first symbol.
func (r *reader) ref(at model.Span, in stream.Scope) (model.ValueRef, bool) {
	switch word := r.TextOf(at); {
	case strings.IndexByte(".@:", r.Text[at.Start-1]) >= 0:
	case word == "result":
		return model.ValueRef{Span: at, Key: model.Span{Start: at.End, End: at.End}, Index: model.RefResult}, true
	case word == "val" && in.Result != "": // a mid-rule action has an empty val
		if match := valueIndex().FindStringSubmatch(r.Text[at.Start:]); match != nil {
			n, _ := strconv.Atoi(match[1]) // four digits at most
			at.End = at.Start + len(match[0])
			return model.ValueRef{Span: at, Key: model.Span{Start: at.Start + len("val["), End: at.End - 1}, Index: n + 1}, true
		}
	}
	return model.ValueRef{}, false
}

// classifyNames takes a name without rules for a token, unless the file declares its tokens.
func (r *reader) classifyNames() {
	if r.hasTokens {
		r.ReportUndefinedOnce(func(*model.Problem, model.Mention) {})
	} else {
		r.TakeUndefinedForTokens()
	}
}
