package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
	"lrls/grammar/codescan"
)

// union is the members of a file's %union.
type union struct {
	members []member
	// complete says that there is a %union, and that no macro or embedded struct may add to it.
	complete bool
}

type member struct{ name, declaration string }

func (u union) names() []string {
	var names []string
	for _, m := range u.members {
		names = append(names, m.name)
	}
	return names
}

func (l *linter) readUnion() union {
	u := union{complete: len(l.f.Target.Unions) > 0 && !l.tagsAreRewritten()}
	for _, at := range l.f.Target.Unions {
		body := l.Text(at)
		var words []string // of one declaration, with its marks
		end := 0
		for t := range codescan.Tokens(body, codescan.CFamily) {
			word := body[t.Start:t.End]
			if word == ";" || l.Traits.Actions.Go && edit.HasLineBreak(body[end:t.Start]) {
				l.addMembers(&u, words)
				words = words[:0]
			}
			if t.Kind != codescan.Comment && word != ";" {
				words, end = append(words, word), t.End
			}
		}
		l.addMembers(&u, words)
	}
	return u
}

// afterName is what may follow the name in a declaration of C.
var afterName = []string{",", "[", ")", ":", "=", "{"}

// addMembers reads one declaration. It may take too many words for names, but none too few.
func (l *linter) addMembers(u *union, words []string) {
	before := len(u.members)
	isName := func(i int) bool { return codescan.WordEnd(words[i], 0) > 0 }
	for i := range words {
		declares := i > 0 && (i+1 == len(words) || slices.Contains(afterName, words[i+1]) || strings.HasPrefix(words[i+1], "__") || action.IsCapitals(words[i+1]))
		if l.Traits.Actions.Go {
			declares = (i == 0 || words[i-1] == ",") && i+1 < len(words) && words[i+1] != "."
		}
		if declares && isName(i) {
			u.members = append(u.members, member{words[i], strings.Join(words, "")})
		}
	}
	isMacro := slices.Contains(words, "#") || len(words) > 1 && words[1] == "(" && !slices.Contains(words, "*") ||
		len(words) > 2 && action.IsCapitals(words[0]) && isName(1) && !slices.Contains(afterName, words[2]) && !l.Traits.Actions.Go
	isForeign := slices.ContainsFunc(words, func(word string) bool { return word[0] >= 0x80 })
	if isMacro || isForeign || len(u.members) == before && len(words) > 0 && words[0] != "}" {
		u.complete = false
	}
}

// memberOf returns the member that a tag starts with: "pair" of "pair.first".
func memberOf(tag string) string { return tag[:codescan.WordEnd(tag, 0)] }

func (u union) lacks(tag string) bool {
	name := memberOf(tag)
	return u.complete && !slices.ContainsFunc(u.members, func(m member) bool { return m.name == name })
}

// checkDeclaredTags reports the tags that %union lacks. The generator does not
// look, but its code does not compile once an action uses such a value.
func (l *linter) checkDeclaredTags(u union) {
	var used map[string]bool
	for _, tag := range l.f.Target.Tags {
		if !u.lacks(tag.Text) {
			continue
		}
		if used == nil {
			used = map[string]bool{}
			for r := range grammar.RuleID(len(l.f.Rules)) {
				l.usesIn(r, func(u use) {
					if _, tagged := l.tagOf(u); !tagged {
						used[l.typeOf(u.symbol)] = true
					}
				})
			}
		}
		if used[tag.Text] {
			l.checkMember(u, tag, grammar.Warning)
		} else {
			l.checkMember(u, tag, grammar.Hint)
		}
	}
}

func (l *linter) checkMember(u union, tag grammar.Word, severity grammar.Severity) {
	if tag.Text == "" || !u.lacks(tag.Text) || l.Defines(memberOf(tag.Text)) || !l.admits(codeMember, tag.Span) {
		return
	}
	message, meant := "%union has no member "+tag.Text, grammar.Closest(tag.Text, slices.Values(u.names()))
	// <int> for "int number;" is the usual slip.
	typ := strings.Join(strings.Fields(tag.Text), "")
	if i := slices.IndexFunc(u.members, func(m member) bool { return m.declaration == typ+m.name || m.declaration == m.name+typ }); i >= 0 {
		meant = u.members[i].name
	}
	var fix grammar.Fix
	if meant != "" {
		message += fmt.Sprintf("; did you mean %s?", meant)
		fix = grammar.Fix{Title: "Change to " + meant, Edits: []grammar.Edit{{Span: tag.Span, Text: meant}}}
	}
	if severity == grammar.Warning {
		message += fmt.Sprintf("\n%s does not check that, but the parser will not compile.", l.Traits.Generator)
	}
	l.report(codeMember, tag.Span, severity, message, fix)
}
