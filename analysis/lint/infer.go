package lint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// mostTypeFixes is how many types are offered for one value.
const mostTypeFixes = 4

// typeFixes offers the types that the actions show a value to have or, if they
// show none and the %union is small, each of its members.
func (l *linter) typeFixes(u use, union union) []grammar.Fix {
	if l.counts[codeUntyped] > maxFindings {
		return nil
	}
	if l.votes == nil {
		l.votes = l.inferTypes()
	}
	votes := l.votes[u.symbol]
	types := slices.SortedFunc(maps.Keys(votes), func(a, b string) int { return cmp.Or(votes[b]-votes[a], cmp.Compare(a, b)) })
	if len(types) == 0 && len(union.members) <= mostTypeFixes {
		types = union.names()
	}
	var fixes []grammar.Fix
	for _, typ := range types[:min(len(types), mostTypeFixes)] {
		switch {
		case u.symbol == grammar.NoSymbol && u.Index > 0:
		case u.symbol == grammar.NoSymbol:
			fixes = append(fixes, grammar.Fix{Title: "Change to $<" + typ + ">" + l.Text(u.Key), Edits: []grammar.Edit{edit.TagReference(*u.ValueRef, typ)}})
		case l.g.Symbols[u.symbol].Origin == grammar.MidRule:
			fixes = append(fixes, l.midRuleTagging(u, typ))
		default:
			fixes = append(fixes, l.typeDeclaration(u.symbol, typ))
		}
	}
	return append(fixes, l.renumberings(u)...)
}

// renumberings offers, for a number that names a token without a type, the typed
// symbols next to it that the action leaves out: $2 for the $1 of '(' e ')'.
func (l *linter) renumberings(u use) []grammar.Fix {
	isNumber := !u.Key.Empty() && l.f.Text[u.Key.Start] <= '9'
	if !isNumber || u.symbol == grammar.NoSymbol || !l.g.IsTerminal(u.symbol) {
		return nil
	}
	var fixes []grammar.Fix
	host, action := l.hostOf(u.action), &l.f.Rules[u.action]
	for _, n := range []int{u.Index + 1, u.Index - 1} {
		rhs := l.g.Rules[host].RHS
		if n < 1 || n > len(rhs) || l.typeOf(rhs[n-1]) == "" || l.f.Rules[host].RHS[n-1].Span.Start >= action.Action.Start ||
			slices.ContainsFunc(action.Refs, func(ref grammar.ValueRef) bool { return ref.Index == n }) {
			continue
		}
		fixes = append(fixes, grammar.Fix{
			Title: fmt.Sprintf("Change to $%d, the value of %s", n, l.Name(rhs[n-1])),
			Edits: []grammar.Edit{{Span: u.Key, Text: strconv.Itoa(n)}},
		})
	}
	return fixes
}

// typeDeclaration has no edits for a literal, whose lexer is unlikely to give it a value.
func (l *linter) typeDeclaration(s grammar.SymbolID, typ string) grammar.Fix {
	if l.g.Symbols[s].Origin != grammar.Written || strings.ContainsAny(l.Name(s), `'"`) {
		return grammar.Fix{}
	}
	return grammar.Fix{Title: fmt.Sprintf("Give %s the type <%s>", l.Name(s), typ), Edits: []grammar.Edit{edit.DeclareType(l.f, s, typ)}}
}

// midRuleTagging writes a type into each reference to the value of one mid-rule action.
func (l *linter) midRuleTagging(one use, typ string) grammar.Fix {
	fix, host := grammar.Fix{Title: "Use the value of the mid-rule action as <" + typ + ">"}, l.hostOf(one.action)
	// The rules of mid-rule actions come just before their host.
	for r := host; r >= 0 && l.hostOf(r) == host; r-- {
		l.usesIn(r, func(u use) {
			if _, tagged := l.tagOf(u); u.symbol == one.symbol && !tagged {
				fix.Edits = append(fix.Edits, edit.TagReference(*u.ValueRef, typ))
			}
		})
	}
	return fix
}

// inferTypes counts, for each symbol without a type, the places that show it to
// have one: a tag in a reference, and a value that is copied from or to a typed one.
func (l *linter) inferTypes() map[grammar.SymbolID]map[string]int {
	votes := map[grammar.SymbolID]map[string]int{}
	vote := func(s grammar.SymbolID, typ string) {
		if s == grammar.NoSymbol || typ == "" || l.typeOf(s) != "" {
			return
		}
		if votes[s] == nil {
			votes[s] = map[string]int{}
		}
		votes[s][typ]++
	}
	typeAt := func(u use) string {
		tag, _ := l.tagOf(u)
		return cmp.Or(tag.Text, l.typeOf(u.symbol))
	}
	for r := range grammar.RuleID(len(l.f.Rules)) {
		if rule := &l.g.Rules[r]; l.f.Rules[r].Action.Empty() && len(rule.RHS) == 1 {
			vote(rule.LHS, l.typeOf(rule.RHS[0]))
			vote(rule.RHS[0], l.typeOf(rule.LHS))
		}
		var previous use
		l.usesIn(r, func(u use) {
			vote(u.symbol, typeAt(u))
			if previous.ValueRef != nil && l.isCopied(previous, u) {
				vote(previous.symbol, typeAt(u))
				vote(u.symbol, typeAt(previous))
			}
			previous = u
		})
	}
	return votes
}

// isCopied reports whether two references stand as in "$$ = $1;", "$$ = -$2;"
// or either half of "$$ = $1 + $3;".
func (l *linter) isCopied(left, right use) bool {
	between := strings.Join(strings.Fields(l.f.Text[left.Span.End:right.Span.Start]), "")
	before := strings.TrimRight(l.f.Text[:left.Span.Start], " \t")
	after := strings.TrimLeft(l.f.Text[right.Span.End:], " \t")
	if after == "" || strings.IndexByte(";}\r\n+-*/", after[0]) < 0 || strings.HasPrefix(after, "->") || strings.HasSuffix(before, "*") {
		return false
	}
	return slices.Contains([]string{"=", "=-", "+", "-", "*", "/"}, between)
}
