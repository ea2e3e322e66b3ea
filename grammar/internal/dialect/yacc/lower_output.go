package yacc

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
	"lrls/grammar/lazy"
)

// output is what the directives say of the parser that is written.
type output struct {
	first       map[string]model.Span // the keyword of each directive, where it first stands
	definitions map[string]definition // by today's name
	qualifiers  []model.Span          // of %code
	// skeleton is the one that Bison uses, or all that the file's own may stand for.
	skeleton    skeletons
	ownSkeleton bool
}

// option lowers a directive that leaves the productions alone.
func (l *lowering) option(name string, tokens []syntax.Token) {
	at := l.span(tokens[0])
	if _, again := l.first[name]; again {
		l.reportRepeated(name, at)
	} else {
		l.first[name] = at
	}
	l.checkMarksOutsideRules(name)
	_, equals := tokenAfter(tokens, 0, Equals)
	argument, i := tokenAfter(tokens, equals, String, Name)
	switch {
	case name == "%union":
		if body, next := tokenAfter(tokens, i, Code); next > i {
			l.File.Target.Unions = append(l.File.Target.Unions, l.bare(body).Span)
		}
		if i > 0 {
			l.imply(l.span(argument), "api.value.union.name", l.bare(argument).Text)
		}
	case name == "%code" && i > 0:
		l.qualifiers = append(l.qualifiers, l.span(argument))
	case l.generator != Bison || len(l.node.Errors) > 0:
	case name == "%skeleton":
		l.chooseSkeleton(l.bare(argument))
	case name == "%language":
		l.chooseLanguage(l.bare(argument))
	case name == "%require":
		l.checkVersion(l.bare(argument))
	case name == "%debug" && l.definitions["parse.trace"].name == "":
		l.imply(at, "parse.trace", "")
	case strings.HasSuffix(name, "param"):
		l.checkParameters(tokens)
	case equals > 0 && name != "%name-prefix":
		whole := model.Span{Start: at.Start, End: l.span(argument).Start}
		l.deprecated(whole, strings.TrimSpace(l.TextOf(whole)), name+" ")
	}
}

func (l *lowering) reportRepeated(name string, at model.Span) {
	switch {
	case name == "%union" && l.generator == Byacc, name == "%skeleton", name == "%language":
		l.Errorf(at, model.CodeDeclaration, "%s takes one %s only", l.File.Traits.Generator, name)
	case name == "%name-prefix", name == "%file-prefix":
		l.warnAsBison(at, "%s is given twice", name)
	}
}

// checkSpelling reports an old directive, or an old spelling of one.
func (l *lowering) checkSpelling(at model.Span, name string) {
	if l.generator != Bison {
		return
	}
	switch spelling := l.TextOf(at); {
	case name == "%pure-parser":
		l.deprecated(at, spelling, "%define api.pure")
		l.imply(at, "api.pure", "")
	case name == "%error-verbose":
		l.deprecated(at, spelling, "%define parse.error verbose")
		l.imply(at, "parse.error", "verbose")
	case name == "%fixed-output-files":
		l.deprecated(at, spelling, `%output "y.tab.c"`)
	case name == "%name-prefix":
		l.Warnf(at, model.CodeDeprecated, "%s is deprecated: Bison now has %%define api.prefix\n"+
			"That is no plain replacement, since it also renames YYSTYPE, YYLTYPE, YYDEBUG and the type of tokens.", spelling)
	case strings.Contains(spelling, "_"):
		l.deprecated(at, spelling, name)
	}
}

// deprecated reports a spelling that has a new one with the same meaning.
func (l *lowering) deprecated(at model.Span, old, current string) {
	shown := strings.TrimSpace(current)
	title := "Change to " + shown
	if l.File.Plain && strings.HasPrefix(current, "%define") {
		title += " (which byacc does not accept)"
	}
	l.Report(model.Problem{
		Span: at, Severity: model.Warning, Code: model.CodeDeprecated, Message: fmt.Sprintf("%s is deprecated: write %s", old, shown),
		Fixes: []model.Fix{build.Replacement(title, at, current)},
	})
}

// objectTo reports a declaration, with a fix.
func (l *lowering) objectTo(at model.Span, severity model.Severity, message string, fix model.Fix) {
	l.Report(model.Problem{Span: at, Severity: severity, Code: model.CodeDeclaration, Message: message, Fixes: []model.Fix{fix}})
}

func (l *lowering) chooseSkeleton(file model.Word) {
	if known, ok := skeletonFiles[file.Text]; ok {
		l.skeleton = known
		return
	}
	l.ownSkeleton = true
	if !strings.Contains(file.Text, "/") { // or it is the user's file
		l.reportUnknown(file.Span, "skeleton", slices.Values(slices.Sorted(maps.Keys(skeletonFiles))))
	}
	l.skeleton = cmp.Or(map[string]skeletons{".c": inC, ".cc": inCxx, ".java": lalrJava, ".d": lalrD}[path.Ext(file.Text)], anySkeleton)
}

func (l *lowering) chooseLanguage(written model.Word) {
	for name, its := range languages {
		if strings.EqualFold(name, written.Text) {
			l.skeleton = cmp.Or(l.skeleton, its) // %skeleton decides
			return
		}
	}
	l.skeleton, l.ownSkeleton = anySkeleton, true
	l.Errorf(written.Span, model.CodeDeclaration, "Bison cannot write %s: its languages are C, C++, D and Java", written.Text)
}

var versionNumber = lazy.Regexp(`^(\d+)\.(\d+)(?:\.(\d+))?($|[.-])`)

func (l *lowering) checkVersion(version model.Word) {
	parts := versionNumber().FindStringSubmatch(version.Text)
	if parts == nil {
		l.Errorf(version.Span, model.CodeDeclaration, "%%require needs a version such as 3.2 or 3.8.1")
		return
	}
	numbers := make([]int, 3)
	for i := range numbers {
		numbers[i], _ = strconv.Atoi(parts[i+1]) // a missing one is 0
	}
	if slices.Compare(numbers, []int{3, 8, 2}) > 0 {
		l.Warnf(version.Span, model.CodeDeclaration, "Bison 3.8.2 refuses a file that requires %s, and is the latest that lrls knows", version.Text)
	}
}

func (l *lowering) checkParameters(tokens []syntax.Token) {
	for _, t := range tokens {
		if t.Kind == Code && !strings.ContainsFunc(l.TextOf(l.span(t)), func(r rune) bool { return r == '_' || 'a' <= r|0x20 && r|0x20 <= 'z' }) {
			l.Errorf(l.span(t), model.CodeDeclaration, "a parameter needs a type and a name, as in {int *count}")
		}
	}
}

// reportUnknown reports a word that no skeleton of Bison's knows. Another
// skeleton may, so there only a near miss is reported.
func (l *lowering) reportUnknown(at model.Span, what string, known iter.Seq[string]) {
	word := l.TextOf(at)
	p := model.Problem{Span: at, Severity: model.Error, Code: model.CodeDeclaration, Message: fmt.Sprintf("%s has no %s %s", l.File.Traits.Generator, what, word)}
	meant := model.Closest(word, known)
	if l.ownSkeleton {
		if meant == "" || model.Distance(word, meant, 2) > 2 {
			return
		}
		p.Severity = model.Warning
	}
	build.Suggest(&p, meant)
	l.Report(p)
}

// reportUnused reports what is for other skeletons than the file's.
func (l *lowering) reportUnused(at model.Span, what string, in skeletons) {
	_, hasSkeleton := l.first["%skeleton"]
	_, hasLanguage := l.first["%language"]
	names := in.languageNames()
	switch language := l.File.Target.Language; {
	case l.ownSkeleton:
	case slices.Contains(names, language):
		l.Errorf(at, model.CodeDeclaration, "the skeleton of this parser has no use for %s, so Bison refuses it", what)
	case hasSkeleton || hasLanguage:
		l.Errorf(at, model.CodeDeclaration, "%s is for parsers in %s, and this one is in %s", what, strings.Join(names, " or "), language)
	default:
		l.Warnf(at, model.CodeDeclaration, "%s is for parsers in %s, and this file names no %%language\n"+
			"Bison refuses it, unless its command line chooses the language.", what, strings.Join(names, " or "))
	}
}

// finishOutput settles the file's Target, and checks what depends on it.
func (l *lowering) finishOutput() {
	target := &l.File.Target
	target.Language = "C"
	switch {
	case l.isGoyacc():
		target.Language = "Go"
		return
	case l.generator == Byacc:
		l.checkQualifiers()
		return
	}
	l.skeleton = cmp.Or(l.skeleton, inC)
	if _, chosen := l.first["%skeleton"]; !chosen && (l.skeleton == inC || l.skeleton == inCxx) {
		if l.File.GLR {
			l.skeleton &= glrC | glrCxx
		} else {
			l.skeleton &= lalrC | lalrCxx
		}
	}
	target.Language = l.skeleton.languageNames()[0]
	target.TokenPrefix = l.definitions["api.token.prefix"].value.Text
	target.Variants = l.definitions["api.value.type"].value.Text == "variant"
	target.SymbolPrefix = map[string]string{"C": "YYSYMBOL_", "C++": "S_", "Java": "S_", "D": "SymbolKind."}[target.Language]
	target.SymbolPrefix = cmp.Or(l.definitions["api.symbol.prefix"].value.Text, target.SymbolPrefix)
	l.checkDefinitions()
	l.checkQualifiers()
	l.checkCombinations()
}

func (l *lowering) checkQualifiers() {
	usable := byaccQualifiers
	if l.generator == Bison {
		usable = slices.DeleteFunc(slices.Sorted(maps.Keys(codeQualifiers)), func(q string) bool { return codeQualifiers[q]&l.skeleton == 0 })
	}
	for _, at := range l.qualifiers {
		switch in, known := codeQualifiers[l.TextOf(at)]; {
		case slices.Contains(usable, l.TextOf(at)):
		case known && l.generator == Bison:
			l.reportUnused(at, "%code "+l.TextOf(at), in)
		default:
			l.reportUnknown(at, "%code qualifier", slices.Values(usable))
		}
	}
}

// checkCombinations reports the directives that Bison does not take together.
func (l *lowering) checkCombinations() {
	for variable, directive := range map[string]string{"api.value.type": "%union", "api.prefix": "%name-prefix"} {
		d, defined := l.definitions[variable]
		if _, found := l.first[directive]; found && defined {
			l.Errorf(d.variable, model.CodeDeclaration, "%s and %s do the same job: keep one of them", variable, directive)
		}
	}
	if d := l.definitions["api.token.constructor"]; l.isOn(d.name) && l.skeleton&inCxx != 0 && !l.File.Target.Variants && !l.ownSkeleton {
		l.Errorf(d.variable, model.CodeDeclaration, "%s needs %%define api.value.type variant", d.name)
	}
	lacking := map[skeletons][]string{lalrJava: {"%destructor", "%header", "%glr-parser"}, lalrD: {"%header", "%glr-parser"}}
	for _, directive := range lacking[l.skeleton] {
		if at, found := l.first[directive]; found && !l.ownSkeleton {
			l.Errorf(at, model.CodeDeclaration, "Bison has no %s for %s", l.TextOf(at), l.File.Target.Language)
		}
	}
	if l.isOn("api.token.raw") {
		for id := range l.Symbols {
			if s := &l.Symbols[id]; s.Name[0] == '\'' {
				l.Errorf(s.Definition, model.CodeDeclaration, "api.token.raw rules out character tokens: declare a token for %s", s.Name)
			}
		}
	}
}

// isOn reports whether a Boolean variable is defined as true.
func (l *lowering) isOn(variable string) bool {
	d, defined := l.definitions[variable]
	return defined && d.value.Text != "false"
}
