package abnf

import (
	"strings"

	"lrls/grammar/internal/construct"
)

// resolveRules puts the core rules in the place of their names, and lists the literals.
func (r *reader) resolveRules(rules []rule) {
	based := map[string]bool{}
	for _, rule := range rules {
		if rule.arrow.text != "=/" {
			based[strings.ToUpper(nameOf(rule.name).Text)] = true
		}
	}
	for i := range rules {
		rule := &rules[i]
		name := nameOf(rule.name)
		r.resolve(rule.alternatives, name.Text)
		// "ALPHA =/ x" adds to the core rule.
		if upper := strings.ToUpper(name.Text); !based[upper] && isCore(upper) {
			based[upper] = true
			core := construct.Term{Kind: construct.Group, Span: rule.arrow.Span, Text: upper}
			core.Alternatives = construct.Only(r.coreTerm(core))
			rule.alternatives = append(construct.Only(core), rule.alternatives...)
		}
	}
}

func isCore(name string) bool { return name == "LWSP" || coreRules[name] != nil }

// resolve does so in the alternatives of a rule.
func (r *reader) resolve(alternatives []construct.Alternative, owner string) {
	for _, a := range alternatives {
		for i, t := range a.Terms {
			switch {
			case t.Kind == construct.Literal:
				r.literals = append(r.literals, literal{t.Text, r.values[t.Text]})
			case t.Kind == construct.Name && r.meansCore(t.Text, owner):
				a.Terms[i] = r.coreTerm(t)
			default:
				r.resolve(t.Alternatives, owner)
			}
		}
	}
}

// meansCore reports whether a name is a core rule's that the file does not
// define anew. Nobody means "digit = DIGIT" as a cycle.
func (r *reader) meansCore(name, owner string) bool {
	upper := strings.ToUpper(name)
	return isCore(upper) && (!r.isDefined(name) || name == upper && name != owner && strings.EqualFold(name, owner))
}

// coreTerm returns what the name of a core rule stands for.
func (r *reader) coreTerm(t construct.Term) construct.Term {
	literalOf := func(name string) construct.Term {
		r.values[name] = coreRules[name]
		r.literals = append(r.literals, literal{name, coreRules[name]})
		return construct.Term{Kind: construct.Literal, Span: t.Span, Text: name}
	}
	t.Text = strings.ToUpper(t.Text)
	if t.Text != "LWSP" {
		return literalOf(t.Text)
	}
	t.Kind = construct.Star
	t.Alternatives = []construct.Alternative{
		{Terms: []construct.Term{literalOf("WSP")}},
		{Terms: []construct.Term{literalOf("CRLF"), literalOf("WSP")}},
	}
	return t
}
