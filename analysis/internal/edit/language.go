package edit

import (
	"strings"
	"sync"

	"lrls/grammar/lazy"
)

// language is what the declarations say about the code in actions.
type language struct {
	tagsAreTypes bool // <int> is a type, and no member of a %union
	variants     bool // Bison's, whose result starts empty
	IsC          bool // or C++
	hasYYSTYPE   bool // which is the type of every value in a file without tags
	hasUnion     bool
	members      func() string // the body of %union, without comments
	destructors  bool
}

var (
	typesAsTags = lazy.Regexp(`api\.value\.type\s+"?(union|variant)\b`)
	javaOrD     = lazy.Regexp(`(?i)"(java|d)"|\.(java|d)"`)
)

func (src *Source) findLanguage() language {
	l := language{IsC: !src.Traits.Actions.Go, tagsAreTypes: src.Traits.Actions.TagsAreTypes}
	l.hasYYSTYPE = l.IsC && !l.tagsAreTypes
	var members string
	l.members = sync.OnceValue(func() string { return skeleton(members) })
	for _, d := range src.File.Directives {
		switch text := src.Text(d.Span); d.Name.Text {
		case "%union":
			if open, end := strings.IndexByte(text, '{'), strings.LastIndexByte(text, '}'); 0 <= open && open < end {
				l.hasUnion, members = true, members+text[open+1:end]+"\n"
			}
		case "%define":
			l.tagsAreTypes = l.tagsAreTypes || typesAsTags().MatchString(text) && !strings.Contains(text, "union-directive")
			l.variants = l.variants || typesAsTags().MatchString(text) && strings.Contains(text, "variant")
		case "%language", "%skeleton":
			l.hasYYSTYPE = false
			if javaOrD().MatchString(text) {
				l.IsC = false
			}
			l.tagsAreTypes = l.tagsAreTypes || strings.Contains(strings.ToLower(text), "java")
		case "%destructor":
			l.destructors = true
		}
	}
	return l
}

var simpleType = lazy.Regexp(`^[\w:]+([\w\s:*]|<.*>)*[\s*]$`)

// variable returns the declaration of a variable with the type of a tag, and a
// statement that keeps it from being unused. It reports false if the type is not known.
func (src *Source) variable(name, tag string) (declaration, touch string, ok bool) {
	l, typ := src.Language(), ""
	switch {
	case src.Traits.Actions.Go:
		for member := range strings.FieldsFuncSeq(l.members(), func(r rune) bool { return r == '\n' || r == '\r' || r == ';' }) {
			if words := strings.Fields(member); len(words) > 1 && words[0] == tag && strings.Count(member, "{") == strings.Count(member, "}") {
				return "var " + name + " " + strings.Join(words[1:], " "), " _ = " + name + ";", true
			}
		}
	case tag == "" && l.hasYYSTYPE && !l.hasUnion:
		typ = "YYSTYPE "
	case tag != "" && l.tagsAreTypes:
		typ = tag + " "
	case tag != "":
		typ = typeOfMember(l.members(), tag)
	}
	if l.IsC {
		touch = " (void) " + name + ";"
	}
	return typ + name, touch, simpleType().MatchString(typ)
}

// typeOfMember returns what stands before a name in a union of C, or "" unless that is one simple type.
func typeOfMember(members, name string) string {
	var types []string
	depth := 0
	for member := range strings.SplitSeq(members, ";") {
		rest, found := strings.CutSuffix(strings.TrimSpace(member), name)
		if found && depth == 0 && simpleType().MatchString(rest) {
			types = append(types, strings.TrimSuffix(SingleSpaced(rest+name), name))
		}
		depth += strings.Count(member, "{") - strings.Count(member, "}")
	}
	if len(types) != 1 || strings.Contains(members, "#") {
		return ""
	}
	return types[0]
}

// CanReadBelow reports whether an action may safely read the value at a
// position of 0 or less. A destructor
// would free the value again after an error.
func (src *Source) CanReadBelow(index int) bool {
	return -index < src.Traits.Actions.Below && !src.File.GLR && !src.Language().destructors
}

// WhyNotBelow ends a sentence on why a new rule cannot read the stack before it.
func (src *Source) WhyNotBelow() string {
	switch {
	case src.Traits.Actions.Below <= 1:
		return "cannot reach in " + string(src.File.Dialect)
	case src.File.GLR:
		return "cannot safely reach in a GLR parser"
	}
	return "cannot take over while a %destructor may free it"
}
