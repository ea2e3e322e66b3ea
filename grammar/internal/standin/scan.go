package standin

import (
	"regexp"
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// Blank returns code with spaces for its comments and literals.
func Blank(code string) string {
	blanked := []byte(code)
	for t := range codescan.Tokens(code, codescan.CFamily) {
		if t.Kind != codescan.Comment && t.Kind != codescan.Literal {
			continue
		}
		for i := t.Start; i < t.End; i++ {
			if blanked[i] != '\n' {
				blanked[i] = ' '
			}
		}
	}
	return string(blanked)
}

// IsCPlusPlus reports whether code has a form that C lacks. Code that asks which
// of the two it is compiled as is written for both.
func IsCPlusPlus(code string) bool {
	if strings.Contains(code, "__cplusplus") {
		return false
	}
	var before [3]string // the last tokens, the latest first
	for t := range codescan.Tokens(code, codescan.C) {
		if t.Kind == codescan.Comment {
			continue
		}
		word, isName := code[t.Start:t.End], t.Kind == codescan.Word
		switch {
		case isName && strings.HasSuffix(code[:t.Start], "::"),
			isName && (before[0] == "namespace" && before[1] == "using" || before[0] == "new" && (before[1] == "=" || before[1] == "(")),
			before[1] == "class" && (word == "{" || word == ":") && before[0] != ")" && codescan.WordEnd(before[0], 0) > 0,
			word == "{" && before[1] == "namespace" && codescan.WordEnd(before[0], 0) > 0,
			word == "<" && (before[0] == "static_cast" || before[0] == "dynamic_cast" || before[0] == "reinterpret_cast"),
			before[1] == "template" && before[0] == "<" && (word == "class" || word == "typename"),
			word == ">" && before[1] == "<" && before[2] == "include",
			word == `"C"` && before[0] == "extern":
			return true
		}
		before = [3]string{word, before[0], before[1]}
	}
	return false
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c >= 0x80
}

// WordAt returns the name that a cursor is in or next to.
func WordAt(text string, offset int) model.Span {
	word := model.Span{Start: offset, End: offset}
	for word.Start > 0 && isWordByte(text[word.Start-1]) {
		word.Start--
	}
	for word.End < len(text) && isWordByte(text[word.End]) {
		word.End++
	}
	return word
}

// Definitions returns where the source defines a function or macro that is named
// at an offset. It goes by the look of the code alone.
func (f *File) Definitions(offset int) []model.Span {
	word := WordAt(f.Main.source, offset)
	if slices.Contains([]string{"", "if", "for", "while", "switch"}, f.Main.source[word.Start:word.End]) {
		return nil
	}
	name := "(" + regexp.QuoteMeta(strings.ToValidUTF8(f.Main.source[word.Start:word.End], "")) + ")"
	// The parameters of a function in C, with K&R's declarations after them.
	const parameters = `\((?:[^(){};]|\([^(){};]*\))*\)\s*(?:(?:const|noexcept)\s*|\w[^(){};]*;\s*)*`
	pattern := `(?m)^[ \t]*#[ \t]*define[ \t]+` + name + `\b|^(?:[ \t]*\w[^(){};=\n]*[^\w(){};=\n]|[ \t]*)` + name + `\s*` + parameters + `\{`
	if f.Language == Go {
		pattern = `(?m)^[ \t]*func[ \t]*(?:\([^()]*\)[ \t]*)?\b` + name + `[(\[]`
	}
	definition := regexp.MustCompile(pattern)
	var spans []model.Span
	for _, text := range []*Text{f.Header, f.Main} {
		if text != nil && text.source == f.Main.source {
			spans = append(spans, text.find(f.Main.source[word.Start:word.End], definition)...)
		}
	}
	return spans
}

// find returns what the groups of a pattern match in the copies of source that
// hold a name. Actions define no functions, and are passed over.
func (t *Text) find(name string, pattern *regexp.Regexp) []model.Span {
	var spans []model.Span
	for _, p := range t.pieces {
		code := t.content[p.at.Start:p.at.End]
		onOwnLines := p.at.Start > 0 && t.content[p.at.Start-1] == '\n'
		if !onOwnLines || !strings.Contains(code, name) {
			continue
		}
		for _, match := range pattern.FindAllStringSubmatchIndex(Blank(code), -1) {
			last := len(match) - 2
			if match[last] < 0 {
				last = 2
			}
			spans = append(spans, model.Span{Start: p.from.Start + match[last], End: p.from.Start + match[last+1]})
		}
	}
	return spans
}

var result = lazy.Regexp(`\$(?:<[^\n$]*?>)?\$|@\$`)

// Results finds "$$", "$<tag>$" and "@$" in code that belongs to no rule.
func Results(source string, code model.Span) []model.ValueRef {
	var refs []model.ValueRef
	for _, at := range result().FindAllStringIndex(Blank(source[code.Start:code.End]), -1) {
		refs = append(refs, model.ValueRef{Span: model.Span{Start: code.Start + at[0], End: code.Start + at[1]}, Index: model.RefResult})
	}
	return refs
}

// Member returns the member of the union that a tag at an offset names.
func (f *File) Member(offset int) (model.Span, bool) {
	source := f.Main.source
	tag := WordAt(source, offset)
	name := source[tag.Start:tag.End]
	if name == "" || !strings.HasSuffix(strings.TrimRight(source[:tag.Start], " \t"), "<") {
		return model.Span{}, false
	}
	member, found := f.Members[name]
	return member, found
}

// Members adds the names that the body of a union or struct declares.
func Members(members map[string]model.Span, source string, body model.Span, language Language) {
	code := Blank(source[body.Start:body.End])
	depth := 0
	for t := range codescan.Tokens(code, codescan.CFamily) {
		name := code[t.Start:t.End]
		switch {
		case name == "{":
			depth++
		case name == "}":
			depth--
		case depth == 0 && t.Kind == codescan.Word && isMember(code[:t.Start], code[t.End:], language):
			if _, known := members[name]; !known {
				members[name] = model.Span{Start: body.Start + t.Start, End: body.Start + t.End}
			}
		}
	}
}

// isMember judges a name by the code around it: it comes first in Go, and last in C.
func isMember(before, after string, language Language) bool {
	if language == Go {
		before = strings.TrimRight(before, " \t")
		return before == "" || strings.ContainsAny(before[len(before)-1:], "\n;,")
	}
	after = strings.TrimLeft(after, " \t\r\n")
	return strings.HasPrefix(after, ")(") || strings.HasPrefix(after, ") (") ||
		after != "" && strings.ContainsAny(after[:1], ";,[:") && !strings.HasPrefix(after, "::")
}
