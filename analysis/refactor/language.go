package refactor

import (
	"strings"
	"sync"

	"lrls/analysis/internal/layout"
	"lrls/grammar"
)

// language is what the declarations say about the code in actions.
type language struct {
	tagsAreTypes bool // <int> is a type, and no member of a %union
	variants     bool // Bison's, whose result starts empty
	isC          bool // or C++
	hasYYSTYPE   bool // which is the type of every value in a file without tags
	hasUnion     bool
	members      func() string // the body of %union, without comments
	destructors  bool
}

var (
	typesAsTags = lazyRegexp(`api\.value\.type\s+"?(union|variant)\b`)
	javaOrD     = lazyRegexp(`(?i)"(java|d)"|\.(java|d)"`)
)

func (src *source) findLanguage() language {
	l := language{isC: src.f.Dialect != grammar.Goyacc}
	l.hasYYSTYPE = l.isC && !src.isLemon()
	var members string
	l.members = sync.OnceValue(func() string { return skeleton([]string{members}) })
	for _, d := range src.f.Directives {
		switch text := src.text(d.Span); d.Name.Text {
		case "%union":
			if open, end := strings.IndexByte(text, '{'), strings.LastIndexByte(text, '}'); 0 <= open && open < end {
				l.hasUnion, members = true, members+text[open+1:end]+"\n"
			}
		case "%define":
			l.tagsAreTypes = l.tagsAreTypes || typesAsTags().MatchString(text) && !strings.Contains(text, "union-directive")
			l.variants = l.variants || typesAsTags().MatchString(text) && strings.Contains(text, "variant")
		case "%language", "%skeleton":
			if l.hasYYSTYPE = false; javaOrD().MatchString(text) {
				l.isC = false
			}
			l.tagsAreTypes = l.tagsAreTypes || strings.Contains(strings.ToLower(text), "java")
		case "%destructor":
			l.destructors = true
		}
	}
	return l
}

var simpleType = lazyRegexp(`^[\w:]+([\w\s:*]|<.*>)*[\s*]$`)

// variable returns the declaration of a variable with the type of a tag, and a
// statement that keeps it from being unused. It reports false if the type is not known.
func (src *source) variable(name, tag string) (declaration, touch string, ok bool) {
	l, typ := src.language(), ""
	switch {
	case src.f.Dialect == grammar.Goyacc:
		for member := range strings.FieldsFuncSeq(l.members(), func(r rune) bool { return r == '\n' || r == '\r' || r == ';' }) {
			if words := strings.Fields(member); len(words) > 1 && words[0] == tag && strings.Count(member, "{") == strings.Count(member, "}") {
				return "var " + name + " " + strings.Join(words[1:], " "), " _ = " + name + ";", true
			}
		}
	case tag == "" && l.hasYYSTYPE && !l.hasUnion:
		typ = "YYSTYPE "
	case tag != "" && (l.tagsAreTypes || src.isLemon()):
		typ = tag + " "
	case tag != "":
		for member := range strings.SplitSeq(l.members(), ";") {
			if rest, found := strings.CutSuffix(strings.TrimSpace(member), tag); found && simpleType().MatchString(rest) {
				typ = strings.TrimSuffix(singleSpaced(rest+tag), tag)
			}
		}
	}
	if l.isC {
		touch = " (void) " + name + ";"
	}
	return typ + name, touch, simpleType().MatchString(typ)
}

// canReadBelow reports whether an action may safely read the value at a
// position of 0 or less. Lemon has no way to, goyacc stops at $0, and a
// destructor would free the value again after an error.
func (src *source) canReadBelow(index int) bool {
	return layout.IsYacc(src.f) && !src.f.GLR && !src.language().destructors && (index == 0 || src.f.Dialect != grammar.Goyacc)
}
