package cure

import (
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// moveContext delays a reduction by moving the token that follows into the
// rule, where the parser can see one token further (Mickunas and others 1976).
//
//	vec: '[' elems ',' ']' ;           →   vec: '[' elems_comma ']' ;
//	elems: ITEM | ITEM ',' elems ;         elems_comma: ITEM ',' | ITEM ',' elems_comma ;
func (m *model) moveContext(c lr.Conflict) []*draft {
	if len(c.Lookahead) == 0 || c.Lookahead[0] == grammar.End || c.Lookahead[0] == m.g.Error {
		return nil
	}
	var drafts []*draft
	for _, r := range c.Reduces {
		lhs, token := m.grammar.Rules[r].LHS, c.Lookahead[0]
		uses := slices.DeleteFunc(m.usesOf(lhs), func(use place) bool {
			rhs := m.symbols(m.rules[use.rule])
			return use.index+1 == len(rhs) || rhs[use.index+1] != token
		})
		if _, _, ok := m.readAll(lhs); ok && len(uses) > 0 && m.canVary(lhs) {
			drafts = append(drafts, m.next("move "+m.name(token)+" into "+m.name(lhs)).moveToken(lhs, token, uses)...)
		}
	}
	return drafts
}

func (d *draft) moveToken(lhs, token grammar.SymbolID, uses []place) []*draft {
	indices, alts, _ := d.readAll(lhs)
	joint := d.define(d.name(lhs), wordFor(d.name(token)), lhs, d.nearRule(lhs))
	changes := map[int][]edit.Alternative{}
	var next edit.Item
	for _, use := range slices.Backward(uses) {
		host, ok := d.read(use.rule)
		if begun := changes[use.rule]; begun != nil {
			host = begun[0]
		}
		// The joint has the value of the nonterminal alone, and ends later.
		needsParts := func(r edit.Ref) bool { return r.Index == use.index+2 || r.Index == use.index+1 && r.Location }
		if !ok || host.Refers(needsParts) {
			return nil
		}
		next = host.Items[use.index+1]
		host, ok = d.substitute(withItem(host, use.index, joint), use.index+1, edit.Sequence(), d.rules[use.rule].lhs)
		if !ok {
			return nil
		}
		changes[use.rule] = []edit.Alternative{host}
	}
	ending := d.sequence([]edit.Item{next}).Items
	for j, i := range indices {
		if changed := changes[i]; changed != nil {
			alts[j] = changed[0]
		}
		alt, last := &alts[j], len(alts[j].Items)-1
		if !d.mayWait(alt.Action, ending) || alt.Refers(edit.Ref.IsResultLocation) {
			return nil
		}
		if last >= 0 && alt.Items[last].Symbol == lhs {
			*alt = withItem(*alt, last, joint)
		} else {
			alt.Items = slices.Concat(alt.Items, ending)
		}
	}
	origins := d.originsOf(indices)
	d.replace(changes)
	d.add(joint.Symbol, origins, alts)
	d.reshapes, d.joinsToken = true, true
	return []*draft{d}
}

var markNames = map[string]string{
	",": "comma", ";": "semicolon", ":": "colon", ".": "dot", "|": "bar", "=": "equals", `\n`: "newline",
	"(": "paren", ")": "paren", "[": "bracket", "]": "bracket", "{": "brace", "}": "brace",
	"+": "plus", "-": "minus", "*": "star", "/": "slash", "<": "less", ">": "greater",
}

// wordFor returns what stands for a token in a nonterminal's name.
func wordFor(token string) string {
	word := bare(token)
	if name, ok := markNames[word]; ok {
		return name
	}
	if word == "" || strings.ContainsFunc(word, func(r rune) bool { return !edit.IsWordRune(r) }) {
		return "ended"
	}
	return word
}
