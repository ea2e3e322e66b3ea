package grammar

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

// chooseGenerator tells the members of the yacc family apart.
func (l *yaccLowering) chooseGenerator() {
	f := l.file
	has := func(clues uint32) bool { return l.clues&clues != 0 }
	switch {
	case l.dialectForced:
	case (has(yacc.ClueGo) || strings.HasSuffix(f.Name, ".go.y")) && !has(yacc.ClueSkeleton):
		f.Dialect = Goyacc
	case has(yacc.ClueByacc) && !has(yacc.ClueBison):
		f.Dialect = Byacc
	default:
		l.file.Plain = !has(yacc.ClueBison)
	}
	switch f.Dialect {
	case Goyacc:
		l.generator, l.resolution, l.keepUnreachable = yacc.Goyacc, ResolveAsGoyacc, true
		if has(yacc.ClueAlias | yacc.ClueBison) {
			// goyacc itself refuses the file, so Bison's report is the one to compare with.
			l.generator, l.keepUnreachable = yacc.GoyaccFork, false
		}
	case Byacc:
		l.generator, l.resolution, l.keepUnreachable = yacc.Byacc, ResolveAsByacc, true
	default:
		l.generator = yacc.Bison
	}
}

func (l *yaccLowering) isGoyacc() bool { return l.file.Dialect == Goyacc }

func (l *yaccLowering) generatorName() string {
	if l.generator == yacc.Bison {
		return "Bison"
	}
	return string(l.file.Dialect)
}

// require reports a form that the file's generator lacks.
func (l *yaccLowering) require(in yacc.Generators, at Span, form string) bool {
	if in&l.generator != 0 {
		return true
	}
	owner := Goyacc
	if in&yacc.Bison != 0 {
		owner = Bison
	} else if in&yacc.Byacc != 0 {
		owner = Byacc
	}
	l.errorf(at, codeSyntax, "%s does not accept %s\nIf this file is for %s, say so in a comment: \"lrls: dialect=%[3]s\".",
		l.generatorName(), form, owner)
	return false
}

// bisonRefuses reports what Bison refuses but byacc and goyacc take silently.
// Where the file could as well be byacc's, that is only a warning.
func (l *yaccLowering) bisonRefuses(at Span, code, format string, args ...any) {
	switch message := fmt.Sprintf(format, args...); {
	case l.file.Plain:
		l.warnf(at, code, "%s\nBison refuses this, and byacc accepts it. For byacc, add the comment \"lrls: dialect=byacc\".", message)
	case l.generator == yacc.Bison:
		l.errorf(at, code, "%s", message)
	}
}

// redeclared reports what Bison and goyacc refuse, and byacc warns of.
func (l *yaccLowering) redeclared(at Span, format string, args ...any) {
	if l.generator == yacc.Byacc {
		l.warnf(at, codeDeclaration, format, args...)
	} else {
		l.errorf(at, codeDeclaration, format, args...)
	}
}

// keyword returns the directive that a token spells, and reports one that the
// generator lacks. The Name of an unknown directive is empty.
func (l *yaccLowering) keyword(at Span) yacc.Keyword {
	spelling := l.textOf(at)
	k := yacc.LookUp(spelling)
	if k.Name != "" {
		l.require(k.In, at, spelling)
		return k
	}
	p := Problem{Span: at, Severity: Error, Code: codeSyntax, Message: l.generatorName() + " has no directive " + spelling}
	if len(l.file.Problems) < maxSuggestions {
		suggest(&p, Closest(spelling, helpNames(l.file.Dialect.Directives())))
	}
	l.report(p)
	return k
}

// toolOfDirective lists directives that give another tool away.
var toolOfDirective = map[string]Dialect{
	"%tokentype": "happy", "%monad": "happy", "%attributetype": "happy",
	"%ebnf": "jison", "%options": "jison", "%lex": "jison",
	"%on_error_reduce": "menhir", "%public": "menhir", "%parameter": "menhir", "%inline": "menhir",
	"%grmtools": "grmtools", "%avoid_insert": "grmtools", "%epp": "grmtools", "%actiontype": "grmtools",
	"%expect-unused": "grmtools", "%implicit_tokens": "grmtools",
	"%rule": "lrama", "%after-shift": "lrama", "%before-reduce": "lrama", "%after-reduce": "lrama",
	"%after-shift-error-token": "lrama", "%after-pop-stack": "lrama", "%no-stdlib": "lrama",
}

// lramaLibrary is the parameterized rules that Lrama predefines.
var lramaLibrary = []string{
	"option", "ioption", "list", "nonempty_list", "separated_list", "separated_nonempty_list",
	"preceded", "terminated", "delimited",
}

// refuseOtherTool looks, in a file with errors, for the marks of another tool.
func (l *yaccLowering) refuseOtherTool(tree *syntax.Tree) bool {
	if l.dialectForced || !l.file.hasErrors() {
		return false
	}
	for start, n := range tree.All() {
		l.start = start
		for i, t := range n.Tokens {
			var tool Dialect
			switch t.Kind {
			case yacc.Directive, yacc.Annotation:
				spelling := l.textOf(l.span(t))
				// "%lex" may be "%lex-param", half typed.
				if spelling != "%lex" || strings.Contains(l.text, "/lex") {
					tool = toolOfDirective[spelling]
				}
			case yacc.LHS:
				if n.Clues&yacc.ClueTypedRule != 0 {
					tool = "grmtools"
				}
			case yacc.Arguments:
				if l.clues&yacc.ClueArguments == 0 && i > 0 && slices.Contains(lramaLibrary, l.textOf(l.span(n.Tokens[i-1]))) {
					tool = "lrama"
				}
			}
			if tool != "" {
				l.refuseTool(tool, l.span(t))
				return true
			}
		}
	}
	return false
}

var javaScript = lazy.Regexp(`\$\$\s*=\s*\[|===|!==|\byy\.\w|\byytext\.\w|\bfunction\s*\w*\(|\brequire\(['"]`)

// looksLikeJison recognises a Jison grammar that has none of Jison's own
// directives: it has errors as yacc, declares no type, and holds JavaScript.
func (l *yaccLowering) looksLikeJison() bool {
	f := l.file
	if l.dialectForced || !l.file.Plain || !f.hasErrors() || slices.ContainsFunc(f.Directives, func(d Directive) bool {
		return d.Name.Text == "%union" || d.Name.Text == "%type"
	}) {
		return false
	}
	sample := head(l.text)
	return !strings.Contains(sample, "#include") && slices.ContainsFunc(f.Regions, func(r Region) bool {
		return r.Kind == Code && r.Span.End <= len(sample) && javaScript().MatchString(l.textOf(r.Span))
	})
}

// reportOnlyPlaceholders replaces the problems of a template, any of which its
// preprocessor may mend, by one for each placeholder.
func (l *yaccLowering) reportOnlyPlaceholders(tree *syntax.Tree) {
	l.file.Problems, l.droppedProblems = nil, 0
	for start, n := range tree.All() {
		l.start = start
		for _, tokens := range [][]syntax.Token{n.Tokens, n.Inner} {
			for _, t := range tokens {
				if t.Kind == yacc.Placeholder {
					l.reportPlaceholder(l.span(t))
				}
			}
		}
	}
}

func (l *yaccLowering) reportPlaceholder(at Span) {
	text := l.textOf(at)
	advice := "Check the file that the preprocessor writes. Until then, conflicts are not reported."
	if strings.Contains(text, "include") || strings.Contains(text, "define") && text[0] == '#' {
		advice = "If it is meant for the C compiler, put it between %{ and %}."
	}
	if n := strings.IndexAny(text, "(\r\n"); n > 0 {
		text = text[:n]
	}
	l.errorf(at, codePlaceholder, "%.40s needs a preprocessor: %s cannot read it\n%s", text, l.generatorName(), advice)
}
