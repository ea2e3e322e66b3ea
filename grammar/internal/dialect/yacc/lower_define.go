package yacc

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// definition is a %define, or a directive that stands for one.
type definition struct {
	name     string     // today's
	variable model.Span // as it is written
	value    model.Word // without its delimiters
	kind     valueKind
	written  model.Span // the value with its delimiters
}

var kindOfToken = map[syntax.Kind]valueKind{Name: keywordKind, String: stringKind, Code: codeKind}

// define lowers "%define variable value".
func (l *lowering) define(tokens []syntax.Token) {
	t, i := tokenAfter(tokens, 0, Name, String)
	if i == 0 {
		return
	}
	d := definition{name: l.bare(t).Text, variable: l.span(t), kind: keywordKind}
	if t.Kind == String {
		l.objectTo(d.variable, model.Error, "the name of a variable has no quotes", build.Replacement("Remove the quotes", d.variable, d.name))
	}
	if t, next := tokenAfter(tokens, i, Name, String, Code); next > i {
		d.value, d.kind, d.written = l.bare(t), kindOfToken[t.Kind], l.span(t)
	}
	if current, renamed := renamedVariables[d.name]; renamed {
		d = l.modernised(d, current)
	}
	if !l.addDefinition(d) {
		return
	}
	switch d.name {
	case "lr.type":
		if slices.Contains(keywordsOf(d.name), d.value.Text) {
			l.File.LRType = d.value
		}
	case "lr.keep-unreachable-state":
		l.KeepUnreachable = d.value.Text != "false"
	}
}

// modernised reports the old name of a variable.
func (l *lowering) modernised(d definition, current string) definition {
	at, replacement := d.variable, current
	if d.name == "variant" {
		at.End, replacement = max(at.End, d.written.End), current+" variant"
		d.value, d.kind = model.Word{Text: "variant", Span: at}, keywordKind
	}
	l.deprecated(at, d.name, replacement)
	d.name = current
	return d
}

// addDefinition reports false for a variable that has another value already.
func (l *lowering) addDefinition(d definition) bool {
	old, again := l.definitions[d.name]
	if again && old.value.Text != d.value.Text {
		l.Errorf(d.variable, model.CodeDeclaration, "%s is already defined", d.name)
		return false
	}
	if again {
		l.warnAsBison(d.variable, "%s is already defined", d.name)
	}
	if l.definitions == nil {
		l.definitions = map[string]definition{}
	}
	l.definitions[d.name] = d
	return true
}

// imply notes the %define that another directive stands for.
func (l *lowering) imply(at model.Span, name, value string) {
	if l.generator == Bison {
		l.addDefinition(definition{name: name, variable: at, value: model.Word{Text: value}})
	}
}

// keywordsOf returns the keywords that a variable may have, or nil.
func keywordsOf(name string) []string {
	i := slices.IndexFunc(bisonVariables, func(v model.Help) bool { return v.Name == name })
	if i < 0 || name == "api.location.file" { // which is any file, or a keyword
		return nil
	}
	return slices.Collect(model.HelpNames(bisonVariables[i].Values))
}

// checkDefinitions runs once the skeleton is known.
func (l *lowering) checkDefinitions() {
	for _, name := range slices.Sorted(maps.Keys(l.definitions)) {
		d := l.definitions[name]
		rule, known := variableRules[name]
		needed, value, _ := strings.Cut(rule.needs, " ")
		switch {
		case d.kind == anyKind && rule.in&l.skeleton == 0 && name == "api.pure":
			l.reportUnused(d.variable, l.TextOf(d.variable), rule.in)
		case d.kind == anyKind || len(l.File.Problems) >= build.MaxProblems:
		case !known:
			l.reportUnknown(d.variable, "variable", model.HelpNames(bisonVariables))
		case rule.in&l.skeleton == 0:
			l.reportUnused(d.variable, name, rule.in)
		case needed != "" && l.definitions[needed].value.Text != value && !l.ownSkeleton:
			l.Errorf(d.variable, model.CodeDeclaration, "%s needs %%define %s", name, rule.needs)
		default:
			l.checkValue(d, rule)
		}
	}
}

// checkValue reports a value that a variable cannot have, or that is written in an old way.
func (l *lowering) checkValue(d definition, rule variableRule) {
	keywords := keywordsOf(d.name)
	switch {
	case d.name == "api.value.type" && l.skeleton == lalrJava:
		keywords, rule.kind = nil, codeKind
	case d.name == "api.value.type" && (d.kind == codeKind || d.kind == stringKind && l.skeleton == lalrD):
		keywords = nil
	case d.name == "api.value.type" && l.skeleton&inCxx == 0:
		keywords, rule.kind = slices.DeleteFunc(keywords, func(k string) bool { return k == "variant" }), keywordKind
	case d.name == "api.value.type":
		rule.kind = keywordKind
	case d.name == "api.pure" && l.skeleton == glrC:
		keywords = slices.DeleteFunc(keywords, func(k string) bool { return k == "full" })
	case d.name == "api.parser.class" && l.skeleton == lalrD:
		rule.kind = anyKind
	case l.ownSkeleton && !strings.HasPrefix(d.name, "lr."):
		return
	}
	value := d.value.Text
	switch {
	case value == "" && rule.mayBeEmpty:
	case keywords != nil && !slices.Contains(keywords, value):
		l.reportValue(d, keywords)
	case rule.kind == keywordKind && d.kind != keywordKind:
		l.deprecated(d.written, l.TextOf(d.written), value)
	case rule.kind == codeKind && d.kind != codeKind && !d.written.Empty():
		l.deprecated(d.written, l.TextOf(d.written), "{"+value+"}")
	}
}

func (l *lowering) reportValue(d definition, keywords []string) {
	p := model.Problem{Span: d.value.Span, Severity: model.Error, Code: model.CodeDeclaration, Message: d.name + " must be one of " + strings.Join(keywords, ", ")}
	switch meant := model.Closest(d.value.Text, slices.Values(keywords)); {
	case p.Span.Empty():
		p.Span = d.variable
	case d.name != "api.value.type" || meant != "":
		build.Suggest(&p, meant)
	case d.value.Text == "variant":
		l.reportUnused(p.Span, "api.value.type variant", inCxx)
		return
	default:
		p.Message += ", or a type in braces"
		p.Fixes = []model.Fix{build.Replacement(fmt.Sprintf("Change to {%s}", d.value.Text), d.written, "{"+d.value.Text+"}")}
	}
	l.Report(p)
}
