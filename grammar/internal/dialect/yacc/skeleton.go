package yacc

import (
	"maps"
	"slices"
	"strings"
)

// skeletons is a set of Bison's templates for a parser.
type skeletons uint8

const (
	lalrC skeletons = 1 << iota
	glrC
	lalrCxx
	glrCxx
	lalrJava
	lalrD

	inC         = lalrC | glrC
	inCxx       = lalrCxx | glrCxx
	anySkeleton = inC | inCxx | lalrJava | lalrD
)

var skeletonFiles = map[string]skeletons{
	"yacc.c": lalrC, "glr.c": glrC, "lalr1.cc": lalrCxx, "glr.cc": glrCxx, "glr2.cc": glrCxx, "lalr1.java": lalrJava, "lalr1.d": lalrD,
}

var languages = map[string]skeletons{"C": inC, "C++": inCxx, "Java": lalrJava, "D": lalrD}

// languageNames lists the languages that some of the skeletons write.
func (s skeletons) languageNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(languages)), func(name string) bool { return languages[name]&s == 0 })
}

// codeQualifiers says which skeletons have a place for "%code QUALIFIER".
var codeQualifiers = map[string]skeletons{
	"requires": inC | inCxx, "provides": inC | inCxx, "top": inC | inCxx,
	"imports": lalrJava | lalrD, "lexer": lalrJava | lalrD, "init": lalrJava,
	"epilogue": inC | glrCxx | lalrJava | lalrD, "pre-printer": inC | glrCxx, "post-printer": inC | glrCxx,
}

var byaccQualifiers = []string{"requires", "provides", "top", "imports"}

// valueKind is how the value of a %define is written.
type valueKind uint8

const (
	anyKind valueKind = iota
	keywordKind
	stringKind
	codeKind
)

// variableRule is what Bison demands of a %define. The keywords that it may
// have are those of its help.
type variableRule struct {
	in skeletons
	// kind is how Bison wants the value to be written.
	kind valueKind
	// mayBeEmpty says that no value means true.
	mayBeEmpty bool
	// needs is the "variable value" without which no skeleton looks at this one.
	needs string
}

var variableRules = func() map[string]variableRule {
	const classes = lalrJava | lalrD
	table := map[string]variableRule{}
	add := func(rule variableRule, names string) {
		for name := range strings.FieldsSeq(names) {
			table[name] = rule
		}
	}
	add(variableRule{in: anySkeleton, kind: keywordKind}, "lr.type lr.default-reduction parse.error")
	add(variableRule{in: anySkeleton, mayBeEmpty: true}, "lr.keep-unreachable-state parse.trace api.token.raw locations posix")
	add(variableRule{in: anySkeleton, kind: codeKind}, "api.prefix api.token.prefix")
	add(variableRule{in: anySkeleton}, "api.value.type api.symbol.prefix")
	add(variableRule{in: anySkeleton &^ lalrD, kind: codeKind}, "api.location.type")
	add(variableRule{in: anySkeleton &^ (glrC | glrCxx), kind: keywordKind}, "parse.lac")
	add(variableRule{in: lalrC, needs: "parse.lac full"}, "parse.lac.es-capacity-initial parse.lac.memory-trace")
	add(variableRule{in: lalrC | classes, kind: keywordKind}, "api.push-pull")
	add(variableRule{in: inC, kind: keywordKind, mayBeEmpty: true}, "api.pure")
	add(variableRule{in: inC | inCxx, mayBeEmpty: true}, "parse.assert")
	add(variableRule{in: inC | inCxx}, "api.value.union.name")
	add(variableRule{in: inC | glrCxx}, "api.header.include")
	add(variableRule{in: inCxx, kind: codeKind}, "api.namespace")
	add(variableRule{in: inCxx}, "api.location.file api.location.include api.filename.type define_location_comparison")
	add(variableRule{in: inCxx, mayBeEmpty: true, needs: "api.value.type variant"}, "api.value.automove")
	add(variableRule{in: inCxx | lalrD, mayBeEmpty: true}, "api.token.constructor")
	add(variableRule{in: inCxx | classes, kind: codeKind}, "api.parser.class")
	add(variableRule{in: classes, mayBeEmpty: true}, "api.parser.public api.parser.abstract api.parser.final")
	add(variableRule{in: classes}, "api.parser.extends api.parser.implements api.parser.annotations")
	add(variableRule{in: lalrJava, mayBeEmpty: true}, "api.parser.strictfp")
	add(variableRule{in: lalrJava}, "api.package")
	add(variableRule{in: lalrJava, kind: codeKind}, "api.position.type throws lex_throws init_throws")
	return table
}()

// renamedVariables maps the old names that Bison still takes to today's.
var renamedVariables = map[string]string{
	"lr.keep-unreachable-states": "lr.keep-unreachable-state", "lr.keep_unreachable_states": "lr.keep-unreachable-state",
	"lr.default-reductions": "lr.default-reduction", "api.push_pull": "api.push-pull",
	"api.tokens.prefix": "api.token.prefix", "lex_symbol": "api.token.constructor",
	"location_type": "api.location.type", "filename_type": "api.filename.type",
	"namespace": "api.namespace", "package": "api.package", "parser_class_name": "api.parser.class",
	"stype": "api.value.type", "variant": "api.value.type",
	"abstract": "api.parser.abstract", "annotations": "api.parser.annotations", "extends": "api.parser.extends",
	"final": "api.parser.final", "implements": "api.parser.implements", "public": "api.parser.public", "strictfp": "api.parser.strictfp",
}
