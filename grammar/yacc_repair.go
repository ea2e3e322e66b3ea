package grammar

import (
	"slices"
	"strings"

	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// maxRepairs is how many slips are tried on a text with errors. Each costs
// another reading.
const maxRepairs = 4

// repair is a slip that would explain a run of errors, with the text to read in
// its place. That is as long as the problem's span, so no offset moves.
type repair struct {
	Problem
	standIn string
	// explains is how many errors must go away for the slip to be believed.
	explains int
}

// repaired looks, in a yacc file with errors, for one stray "/*", "%%" or "}"
// that causes them. It returns the file as read without it, with one error there.
func (f *File) repaired() *File {
	if f.reader != &yaccReader || !f.hasErrors() {
		return f
	}
	repairs := slices.Concat(f.earlyMarks(), f.runawayComments(), f.earlyBraces())
	for _, r := range repairs[:min(len(repairs), maxRepairs)] {
		g := f.readAsWritten(Apply(f.Text, []Edit{{r.Span, r.standIn}}))
		if g.Grammar == nil || g.errorCount()+r.explains > f.errorCount() || len(g.Problems) >= maxProblems {
			continue
		}
		r.Severity, r.Code = Error, codeSyntax
		g.Text, g.tree, g.Problems = f.Text, f.tree, append(g.Problems, r.Problem)
		sortBy(g.Problems, func(p *Problem) int { return p.Span.Start })
		return g
	}
	return f
}

func (f *File) errorCount() int {
	count := 0
	for _, p := range f.Problems {
		if p.breaks() {
			count++
		}
	}
	return count
}

var startsAsRules = lazy.Regexp(`^(\s|/\*([^*]|\*[^/])*\*+/|//.*)*([\w.-]+\s*:[^:]|[|;])`)

// earlyMarks suspects the "%%" before a section without rules, and the one
// before an epilogue that has some.
func (f *File) earlyMarks() []repair {
	start, end := f.RuleSection.Start, f.RuleSection.End
	epilogue, found := strings.CutPrefix(f.Text[end:], "%%")
	if !found || !f.continuesIn(epilogue) {
		return nil
	}
	at, message := Span{end, end + len("%%")}, "this %% ends the rules, but more follow it"
	if len(f.Groups) == 0 && strings.HasSuffix(f.Text[:start], "%%") {
		at, message = Span{start - len("%%"), start}, "this %% ends the declarations, but the rules start after the next one"
	}
	return []repair{{Problem{Span: at, Message: message, Fixes: []Fix{replacement("Remove %%", at, "")}}, "  ", 1}}
}

// continuesIn reports whether an epilogue starts with a rule, or has one for the
// first undefined symbol.
func (f *File) continuesIn(epilogue string) bool {
	const enough = 1000
	if startsAsRules().MatchString(epilogue[:min(enough, len(epilogue))]) {
		return true
	}
	i := slices.IndexFunc(f.Problems, func(p Problem) bool { return p.Code == codeUndefined && p.breaks() && !p.Span.Empty() })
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
func (f *File) runawayComments() []repair {
	var repairs []repair
	text := f.Text
	for from := 0; len(repairs) < maxRepairs; {
		n := strings.Index(text[from:], "/*")
		if n < 0 || from+n > f.RuleSection.End {
			break
		}
		at := Span{from + n, from + n + len("/*")}
		if from = at.End; at.Start > 0 && strings.IndexByte(`"'/`, text[at.Start-1]) >= 0 {
			continue
		}
		body, _, _ := strings.Cut(text[at.End:], "*/")
		from += len(body)
		firstLineEnd, next := syntax.LineEnd(body, 0), strings.LastIndex(body, "/*")
		if next < firstLineEnd || !strings.ContainsAny(body[:next], ":%}") {
			continue
		}
		p := Problem{Span: at, Message: "this comment ends only with a later one, and hides the grammar between them"}
		if strings.Contains(body[:firstLineEnd], "}") {
			repairs = append(repairs, repair{p, "  ", 1}) // the line also ends an action
			continue
		}
		end := at.End + firstLineEnd
		p.Fixes = []Fix{replacement(`Insert " */"`, Span{end, end}, " */")}
		repairs = append(repairs, repair{p, "//", 1})
	}
	return repairs
}

// earlyBraces suspects, if a "}" closes nothing, the end of the code before the
// errors that lead up to it.
func (f *File) earlyBraces() []repair {
	if f.errorCount() < 2 || !f.hasStrayBrace() {
		return nil
	}
	first := f.Problems[slices.IndexFunc(f.Problems, Problem.breaks)].Span.Start
	for _, r := range slices.Backward(f.Regions) {
		if r.Kind == Code && r.Span.End <= first && f.Text[r.Span.Start] == '{' && f.Text[r.Span.End-1] == '}' {
			message := "this } ends the code, but more follows: there is a } too many or a { too few"
			return []repair{{Problem{Span: Span{r.Span.End - 1, r.Span.End}, Message: message}, " ", 2}}
		}
	}
	return nil
}

// hasStrayBrace looks at tokens, since only the first fault in a row is reported.
func (f *File) hasStrayBrace() bool {
	for start, n := range f.tree.All() {
		if len(n.Errors) > 0 && slices.ContainsFunc(n.Tokens, func(t syntax.Token) bool {
			return t.Kind == yacc.Invalid && f.Text[start+int(t.Start)] == '}'
		}) {
			return true
		}
	}
	return false
}
