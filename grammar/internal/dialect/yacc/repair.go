package yacc

import (
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// repairs suspects a stray "%%", "/*" or "}".
func repairs(f *model.File, tree *syntax.Tree) []build.Repair {
	return slices.Concat(earlyMarks(f), runawayComments(f), earlyBraces(f, tree))
}

var startsAsRules = lazy.Regexp(`^(\s|/\*([^*]|\*[^/])*\*+/|//.*)*([\w.-]+\s*:[^:]|[|;])`)

// earlyMarks suspects the "%%" before a section without rules, and the one
// before an epilogue that has some.
func earlyMarks(f *model.File) []build.Repair {
	start, end := f.RuleSection.Start, f.RuleSection.End
	epilogue, found := strings.CutPrefix(f.Text[end:], "%%")
	if !found || !continuesIn(f, epilogue) {
		return nil
	}
	at, message := model.Span{Start: end, End: end + len("%%")}, "this %% ends the rules, but more follow it"
	if len(f.Groups) == 0 && strings.HasSuffix(f.Text[:start], "%%") {
		at, message = model.Span{Start: start - len("%%"), End: start}, "this %% ends the declarations, but the rules start after the next one"
	}
	return []build.Repair{{Problem: model.Problem{Span: at, Message: message, Fixes: []model.Fix{build.Replacement("Remove %%", at, "")}}, StandIn: "  ", Explains: 1}}
}

// continuesIn reports whether an epilogue starts with a rule, or has one for the
// first undefined symbol.
func continuesIn(f *model.File, epilogue string) bool {
	const enough = 1000
	if startsAsRules().MatchString(epilogue[:min(enough, len(epilogue))]) {
		return true
	}
	i := slices.IndexFunc(f.Problems, func(p model.Problem) bool { return p.Code == model.CodeUndefined && model.Breaks(p) && !p.Span.Empty() })
	if i < 0 {
		return false
	}
	at := f.Problems[i].Span
	for found := true; found; {
		_, epilogue, found = strings.Cut(epilogue, f.Text[at.Start:at.End])
		if strings.HasPrefix(strings.TrimLeft(epilogue, " \t\r\n"), ":") {
			return true
		}
	}
	return false
}

// runawayComments suspects each comment that runs to the end of one on a later
// line, over some grammar.
func runawayComments(f *model.File) []build.Repair {
	const enough = 4
	var repairs []build.Repair
	text := f.Text
	for from := 0; len(repairs) < enough; {
		n := strings.Index(text[from:], "/*")
		if n < 0 || from+n > f.RuleSection.End {
			break
		}
		at := model.Span{Start: from + n, End: from + n + len("/*")}
		from = at.End
		if at.Start > 0 && strings.IndexByte(`"'/`, text[at.Start-1]) >= 0 {
			continue
		}
		body, _, _ := strings.Cut(text[at.End:], "*/")
		from += len(body)
		firstLineEnd, next := syntax.LineEnd(body, 0), strings.LastIndex(body, "/*")
		if next < firstLineEnd || !strings.ContainsAny(body[:next], ":%}") {
			continue
		}
		p := model.Problem{Span: at, Message: "this comment ends only with a later one, and hides the grammar between them"}
		if strings.Contains(body[:firstLineEnd], "}") {
			repairs = append(repairs, build.Repair{Problem: p, StandIn: "  ", Explains: 1}) // the line also ends an action
			continue
		}
		end := at.End + firstLineEnd
		p.Fixes = []model.Fix{build.Replacement(`Insert " */"`, model.Span{Start: end, End: end}, " */")}
		repairs = append(repairs, build.Repair{Problem: p, StandIn: "//", Explains: 1})
	}
	return repairs
}

// earlyBraces suspects, if a "}" closes nothing, the end of the code before the
// errors that lead up to it.
func earlyBraces(f *model.File, tree *syntax.Tree) []build.Repair {
	if model.ErrorCount(f) < 2 || !hasStrayBrace(tree) {
		return nil
	}
	first := f.Problems[slices.IndexFunc(f.Problems, model.Breaks)].Span.Start
	for _, r := range slices.Backward(f.Regions) {
		if r.Kind == model.Code && r.Span.End <= first && f.Text[r.Span.Start] == '{' && f.Text[r.Span.End-1] == '}' {
			message := "this } ends the code, but more follows: there is a } too many or a { too few"
			return []build.Repair{{Problem: model.Problem{Span: model.Span{Start: r.Span.End - 1, End: r.Span.End}, Message: message}, StandIn: " ", Explains: 2}}
		}
	}
	return nil
}

// hasStrayBrace looks at tokens, since only the first fault in a row is reported.
func hasStrayBrace(tree *syntax.Tree) bool {
	for start, n := range tree.All() {
		if len(n.Errors) > 0 && slices.ContainsFunc(n.Tokens, func(t syntax.Token) bool {
			return t.Kind == Invalid && tree.Text[start+int(t.Start)] == '}'
		}) {
			return true
		}
	}
	return false
}
