package yacc

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// chooseGenerator tells the members of the yacc family apart.
func (l *lowering) chooseGenerator() {
	f := l.File
	has := func(clues uint32) bool { return l.clues&clues != 0 }
	switch {
	case l.DialectForced:
	case (has(ClueGo) || strings.HasSuffix(f.Name, ".go.y")) && !has(ClueSkeleton):
		l.SetDialect(model.Goyacc)
	case has(ClueByacc) && !has(ClueBison):
		l.SetDialect(model.Byacc)
	default:
		l.File.Plain = !has(ClueBison)
	}
	switch f.Dialect {
	case model.Goyacc:
		l.generator, l.Resolution, l.KeepUnreachable = Goyacc, model.ResolveAsGoyacc, true
		if has(ClueAlias | ClueBison) {
			// goyacc itself refuses the file, so Bison's report is the one to compare with.
			l.generator, l.KeepUnreachable = GoyaccFork, false
		}
	case model.Byacc:
		l.generator, l.Resolution, l.KeepUnreachable = Byacc, model.ResolveAsByacc, true
	default:
		l.generator = Bison
	}
}

func (l *lowering) isGoyacc() bool { return l.File.Dialect == model.Goyacc }

// require reports a form that the file's generator lacks.
func (l *lowering) require(in Generators, at model.Span, form string) bool {
	if in&l.generator != 0 {
		return true
	}
	owner := model.Goyacc
	if in&Bison != 0 {
		owner = model.Bison
	} else if in&Byacc != 0 {
		owner = model.Byacc
	}
	l.Errorf(at, model.CodeSyntax, "%s does not accept %s\nIf this file is for %s, say so in a comment: \"lrls: dialect=%[3]s\".",
		l.File.Traits.Generator, form, owner)
	return false
}

// bisonRefuses reports what Bison refuses but byacc and goyacc take silently.
// Where the file could as well be byacc's, that is only a warning.
func (l *lowering) bisonRefuses(at model.Span, code, format string, args ...any) {
	switch message := fmt.Sprintf(format, args...); {
	case l.File.Plain:
		l.Warnf(at, code, "%s\nBison refuses this, and byacc accepts it. For byacc, add the comment \"lrls: dialect=byacc\".", message)
	case l.generator == Bison:
		l.Errorf(at, code, "%s", message)
	}
}

// onlyByaccAccepts reports what Bison and goyacc refuse.
func (l *lowering) onlyByaccAccepts(at model.Span, code, format string, args ...any) {
	if l.isGoyacc() {
		l.Errorf(at, code, format, args...)
	} else {
		l.bisonRefuses(at, code, format, args...)
	}
}

// redeclared reports what Bison and goyacc refuse, and byacc warns of.
func (l *lowering) redeclared(at model.Span, format string, args ...any) {
	if l.generator == Byacc {
		l.Warnf(at, model.CodeDeclaration, format, args...)
	} else {
		l.onlyByaccAccepts(at, model.CodeDeclaration, format, args...)
	}
}

// keyword returns the directive that a token spells, and reports one that the
// generator lacks. The Name of an unknown directive is empty.
func (l *lowering) keyword(at model.Span) Keyword {
	spelling := l.TextOf(at)
	k := LookUp(spelling)
	if k.Name != "" {
		if l.require(k.In, at, spelling) {
			l.checkSpelling(at, k.Name)
		}
		return k
	}
	p := model.Problem{Span: at, Severity: model.Error, Code: model.CodeSyntax, Message: l.File.Traits.Generator + " has no directive " + spelling}
	if len(l.File.Problems) < build.MaxSuggestions {
		build.Suggest(&p, model.Closest(spelling, model.HelpNames(l.File.Traits.Directives)))
	}
	l.Report(p)
	return k
}

// lramaLibrary is the parameterized rules that Lrama predefines.
var lramaLibrary = []string{
	"option", "ioption", "list", "nonempty_list", "separated_list", "separated_nonempty_list",
	"preceded", "terminated", "delimited",
}

// refuseOtherTool looks, in a file with errors, for the marks of another tool.
func (l *lowering) refuseOtherTool(tree *syntax.Tree) bool {
	if l.DialectForced || !model.HasErrors(l.File) {
		return false
	}
	for start, n := range tree.All() {
		l.start = start
		for i, t := range n.Tokens {
			var tool model.Dialect
			switch t.Kind {
			case Directive, Annotation:
				spelling := l.TextOf(l.span(t))
				// "%lex" may be "%lex-param", half typed.
				if spelling != "%lex" || strings.Contains(l.Text, "/lex") {
					tool = l.GivenAwayBy(spelling)
				}
			case LHS:
				if n.Clues&ClueTypedRule != 0 {
					tool = "grmtools"
				}
			case Arguments:
				if l.clues&ClueArguments == 0 && i > 0 && slices.Contains(lramaLibrary, l.TextOf(l.span(n.Tokens[i-1]))) {
					tool = "lrama"
				}
			}
			if tool != "" {
				l.HandOver(tool, l.span(t))
				return true
			}
		}
	}
	return false
}

var javaScript = lazy.Regexp(`\$\$\s*=\s*\[|===|!==|\byy\.\w|\byytext\.\w|\bfunction\s*\w*\(|\brequire\(['"]`)

// looksLikeJison recognises a Jison grammar that has none of Jison's own
// directives: it has errors as yacc, declares no type, and holds JavaScript.
func (l *lowering) looksLikeJison() bool {
	f := l.File
	if l.DialectForced || !l.File.Plain || !model.HasErrors(f) || slices.ContainsFunc(f.Directives, func(d model.Directive) bool {
		return d.Name.Text == "%union" || d.Name.Text == "%type"
	}) {
		return false
	}
	sample := build.Head(l.Text)
	return !strings.Contains(sample, "#include") && slices.ContainsFunc(f.Regions, func(r model.Region) bool {
		return r.Kind == model.Code && r.Span.End <= len(sample) && javaScript().MatchString(l.TextOf(r.Span))
	})
}

// reportOnlyPlaceholders replaces the problems of a template, any of which its
// preprocessor may mend, by one for each placeholder.
func (l *lowering) reportOnlyPlaceholders(tree *syntax.Tree) {
	l.File.Problems, l.DroppedProblems = nil, 0
	for start, n := range tree.All() {
		l.start = start
		for _, tokens := range [][]syntax.Token{n.Tokens, n.Inner} {
			for _, t := range tokens {
				if t.Kind == Placeholder {
					l.reportPlaceholder(l.span(t))
				}
			}
		}
	}
}

func (l *lowering) reportPlaceholder(at model.Span) {
	text := l.TextOf(at)
	advice := "Check the file that the preprocessor writes. Until then, conflicts are not reported."
	if strings.Contains(text, "include") || strings.Contains(text, "define") && text[0] == '#' {
		advice = "If it is meant for the C compiler, put it between %{ and %}."
	}
	if n := strings.IndexAny(text, "(\r\n"); n > 0 {
		text = text[:n]
	}
	l.Errorf(at, model.CodePlaceholder, "%.40s needs a preprocessor: %s cannot read it\n%s", text, l.File.Traits.Generator, advice)
}
