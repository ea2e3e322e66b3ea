package wording

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// Causes says why the conflict is there, as far as that is known. The first
// sentence reads "Label: detail" or "Ambiguous, label: detail", where the label
// is the cause in a few words.
func (c *Case) Causes() []string {
	if c.Evidence == nil {
		return nil
	}
	var lines []string
	switch m := c.Match(); {
	case c.Proof != nil:
		return []string{c.ambiguity(m)}
	case c.NeedsLookahead() && m.Shape != TwoPaths:
		lines = []string{c.remedyLine(), c.earlyChoice(m)}
	case c.ResolvedBy() != nil:
		lines = []string{c.remedyLine()}
	case c.OnlyOneLeadsOn():
		lines = []string{c.deadEndLine()}
	case c.Rewrite != nil:
		lines = []string{c.earlyChoice(m), c.rewriteLine()}
	case !c.Searched && m.Shape == TwoPaths:
	case !c.Searched:
		lines = []string{c.earlyChoice(m)}
	case m.Shape != NoShape:
		lines = []string{c.earlyChoice(m), "A search" + c.searchLine()}
	default:
		lines = []string{"Cause unknown: a search" + c.searchLine()}
	}
	return slices.DeleteFunc(lines, func(line string) bool { return line == "" })
}

// ResolvedBy returns the weakest method that is known to have no such conflict, or nil.
func (c *Case) ResolvedBy() *lr.Method {
	switch r := c.Remedy; {
	case r != nil && r.Found:
		return new(r.Method)
	case r != nil && r.Enough.K > 0:
		return new(r.Enough)
	default:
		return nil
	}
}

// NeedsLookahead reports whether it takes a larger K to remove the conflict.
func (c *Case) NeedsLookahead() bool {
	method := c.ResolvedBy()
	return method != nil && method.K > max(c.Set.Table.Method.K, 1)
}

// OnlyOneLeadsOn reports whether precedence makes a dead end of every other action.
func (c *Case) OnlyOneLeadsOn() bool {
	return len(c.DeadEnds) > 0 && len(c.DeadEnds) >= len(c.cell().Actions())-1
}

func (c *Case) rewriteLine() string {
	line := "Decided too early: what tells the actions apart comes later"
	if c.Remedy != nil && c.Remedy.Tried.K > c.Set.Table.Method.K {
		line = fmt.Sprintf("Decided too early: even %v cannot see what tells the actions apart", c.Remedy.Tried)
	}
	return line + ". It is no ambiguity, since a rewrite that keeps every tree removes it (" + strings.Join(c.Rewrite, ", then ") + ")."
}

func (c *Case) deadEndLine() string {
	var titles []string
	for _, action := range c.DeadEnds {
		titles = append(titles, c.title(action))
	}
	return fmt.Sprintf("Left over from precedence: after %s, the declarations make %s an error, so no input parses that way.",
		List(titles, ShownActions), Quoted(c.grammar(), c.cell().Lookahead[0]))
}

func (c *Case) remedyLine() string {
	g, method, remedy, stronger := c.grammar(), c.Set.Table.Method, c.Remedy, *c.ResolvedBy()
	var line string
	switch {
	case c.NeedsLookahead():
		line = fmt.Sprintf("Needs %d tokens of lookahead%s", stronger.K, c.deciders())
	case method.Kind == lr.LR0:
		line = "Made by the method: LR(0) reduces without looking ahead"
	case method.Kind == lr.LALR && c.sharesLookaheads():
		line = "Made by the generator: its LALR(1) gives rules with the same right side each other's lookaheads"
	case len(remedy.Contexts) > 1:
		merger := method.String()
		if method.Kind == lr.SLR {
			merger += fmt.Sprintf(", like %v,", lr.Method{Kind: lr.LALR, K: method.K})
		}
		line = fmt.Sprintf("Made by the method: %s has one state both %s and %s, which merges their lookaheads",
			merger, inContext(g, remedy.Contexts[0].Prefix), inContext(g, remedy.Contexts[1].Prefix))
	case method.Kind == lr.SLR:
		line = fmt.Sprintf("Made by the method: %v reduces on every token of FOLLOW(%s), whatever came before", method, name(g, g.Rules[c.needlessRule()].LHS))
	default:
		line = fmt.Sprintf("Made by the method: %v merges states that have the same items", method)
	}
	if !remedy.Found && c.Barrier == "" {
		return fmt.Sprintf("%s; %v has no such conflict, but its table is too large to offer.", line, stronger)
	}
	if c.Barrier != "" {
		return fmt.Sprintf("%s; %v, which %s cannot build, has no such conflict.", line, stronger, c.Barrier)
	}
	return fmt.Sprintf("%s; %v has no such conflict.", line, stronger)
}

// sharesLookaheads reports whether the generator mixes up the lookaheads of a reduction in the conflict.
func (c *Case) sharesLookaheads() bool {
	g, cell := c.grammar(), c.cell()
	if !g.Construction().SameSidesShareLookaheads {
		return false
	}
	kernel, closure := c.Set.Table.Items(cell.State)
	return slices.ContainsFunc(slices.Concat(kernel, closure), func(item lr.Item) bool {
		rhs := g.Rules[item.Rule].RHS
		return item.Dot == len(rhs) &&
			slices.ContainsFunc(cell.Reduces, func(r grammar.RuleID) bool { return r != item.Rule && slices.Equal(g.Rules[r].RHS, rhs) })
	})
}

// inContext is [after] for the middle of a sentence, where bare symbols need quotes.
func inContext(g *grammar.Grammar, read []grammar.SymbolID) string {
	where := after(g, read, formBefore)
	if symbols, ok := strings.CutPrefix(where, "after "); ok && g.Style().BareTokens {
		return "after " + quote(symbols)
	}
	return where
}

// needlessRule returns the rule that no sentence reduces here, or else the first.
func (c *Case) needlessRule() grammar.RuleID {
	for i, action := range c.cell().Actions() {
		if action.Kind == lr.Reduce && c.Evidence[i].Spurious {
			return action.Rule
		}
	}
	return c.cell().Reduces[0]
}

// deciders says which tokens call for which action.
func (c *Case) deciders() string {
	var parts []string
	for _, d := range c.Remedy.Deciders[:min(len(c.Remedy.Deciders), ShownActions)] {
		if len(d.Lookaheads) == 0 {
			continue
		}
		part := c.title(d.Action) + " on " + Quoted(c.grammar(), d.Lookaheads[0]...)
		if d.Count > 1 {
			part += fmt.Sprintf(" (or %d more)", d.Count-1)
		}
		parts = append(parts, part)
	}
	if parts == nil {
		return ""
	}
	return ": " + strings.Join(parts, ", but ")
}

// searchLine goes on after "a search".
func (c *Case) searchLine() string {
	line := " found no input with two parse trees"
	switch r := c.Remedy; {
	case r == nil:
	case r.Tried != c.Set.Table.Method:
		line += fmt.Sprintf(", and %v has the conflict too", r.Tried)
	case r.Limit != nil:
		line += ", and the test of stronger methods " + r.Limit.Error()
	}
	return line + "."
}

// ambiguity explains a proved ambiguity in the grammar's own names.
func (c *Case) ambiguity(m Match) string {
	g := c.grammar()
	lhs := func(i int) string { return name(g, g.Rules[m.Rules[i]].LHS) }
	say := func(label, format string, args ...any) string {
		return "Ambiguous, " + label + ": " + fmt.Sprintf(format, args...) + "."
	}
	switch m.Shape {
	case DanglingElse:
		tail, owner := c.Dangling()
		label := "like a dangling else"
		if lower := strings.ToLower(tail); strings.Contains(lower, "els") || strings.Contains(lower, "elif") {
			label = "a dangling else"
		}
		return say(label, "%s can belong to the inner or the outer %s", tail, owner)
	case Operators, Juxtaposition:
		left, right := c.Operators()
		question := fmt.Sprintf("nothing says whether %s or %s binds tighter", left, right)
		if left == right {
			question = fmt.Sprintf("nothing says whether %s groups to the left or to the right", left)
		}
		if m.Shape == Juxtaposition {
			return say("juxtaposition", "two operands side by side have no operator to carry a precedence, so %s", question)
		}
		return say("missing operator precedence", "%s", question)
	case EmptyItems:
		return say("a list of things that may be empty", "any number of empty %s fit anywhere in %s", name(g, m.Symbol), lhs(0))
	case Cycle:
		return say("a cycle", "%s can derive nothing but %[1]s again, any number of times", lhs(0))
	case TwoPaths:
		rhs := g.Rules[m.Rules[0]].RHS
		label := "two paths to one phrase"
		if len(rhs) == 1 && g.IsTerminal(rhs[0]) {
			label = "two paths to one token"
		}
		return say(label, "%s can be read as %s or as %s, and both fit here", inSentence(g, rhs), lhs(0), lhs(1))
	case SpecialCase:
		if ruleText(g, m.Rules[0]) == ruleText(g, m.Rules[1]) {
			return say("the same alternative twice", "%s is there more than once", ruleText(g, m.Rules[0]))
		}
		return say("a special case of a general rule", "all that %s matches, %s matches too", ruleText(g, m.Rules[0]), ruleText(g, m.Rules[1]))
	case NestedLists:
		return say("nested lists", "%s can go on with the inner list %s, or be the next item of %s", c.nextToken(), lhs(1), lhs(0))
	case MissingTerminator:
		return say("a missing terminator", "nothing marks where %s ends, so %s can go on with it or begin the next item of %s", name(g, m.Symbol), c.nextToken(), lhs(0))
	case OpenEnd:
		return say("an unmarked end", "nothing marks where %s ends, so %s can go on with it or begin what follows it in %s", name(g, m.Symbol), c.nextToken(), lhs(0))
	case EmptyPrefix:
		return say("an optional part", "%s has two parse trees, and one has an empty %s here", c.ambiguousInput(), name(g, m.Symbol))
	case MidRuleAction, TwinActions:
		return say("a mid-rule action", "%s has two parse trees, which part at the action", c.ambiguousInput())
	default:
		return "Ambiguous: " + c.ambiguousInput() + " has two parse trees."
	}
}

// ambiguousInput refers to the input of the proof. The first line shows that one unless it has a rejected one.
func (c *Case) ambiguousInput() string {
	if c.Loss == nil {
		return "this input"
	}
	e := c.shown()
	return c.Speller.Input(c.grammar(), e.Tokens, e.Dot)
}

// nextToken spells the token after the dot of the proof, where there is one.
func (c *Case) nextToken() string { return Quoted(c.grammar(), c.derive(c.Proof[0]).next.symbol()) }

// ruleText writes a rule for use in a sentence.
func ruleText(g *grammar.Grammar, r grammar.RuleID) string { return "“" + Rule(g, r) + "”" }

func inSentence(g *grammar.Grammar, symbols []grammar.SymbolID) string {
	if len(symbols) == 1 && g.IsTerminal(symbols[0]) {
		return Quoted(g, symbols[0])
	}
	return form(symbols).head(formBefore).spell(g)
}

// earlyChoice says what forces the parser to choose so soon, or "".
func (c *Case) earlyChoice(m Match) string {
	switch g := c.grammar(); m.Shape {
	case TwinActions:
		return "Twin mid-rule actions: each is a symbol of its own, even with the same code, so the parser must pick one before it can tell which rule it is in."
	case MidRuleAction:
		return "A mid-rule action forces an early choice: it must run before the parser can tell which rule it is in."
	case EmptyPrefix:
		return fmt.Sprintf("An optional prefix forces an early choice: the parser must take %s as empty before it reads on.", name(g, m.Symbol))
	case TwoPaths:
		a, b := &g.Rules[m.Rules[0]], &g.Rules[m.Rules[1]]
		return fmt.Sprintf("Two names for one phrase: the parser must take %s as %s or as %s before it reads on.", inSentence(g, a.RHS), name(g, a.LHS), name(g, b.LHS))
	default:
		return ""
	}
}

// Dangling names the token that begins the tail of a DanglingElse, and the
// construct that it belongs to: by its keyword, if it starts with one.
func (c *Case) Dangling() (tail, owner string) {
	g, m := c.grammar(), c.Match()
	owner = name(g, m.Symbol)
	if first := g.Rules[m.Rules[1]].RHS[0]; g.IsTerminal(first) && strings.ContainsFunc(name(g, first), unicode.IsLetter) {
		owner = Quoted(g, first)
	}
	return c.nextToken(), owner
}

// Operators names the operator before the operand of an Operators or a
// Juxtaposition conflict, and the one after it.
func (c *Case) Operators() (left, right string) {
	g, rules := c.grammar(), c.Match().Rules
	rhs := g.Rules[rules[0]].RHS
	operator := len(rhs) - 2
	for i, s := range rhs {
		if g.IsTerminal(s) {
			operator = i
		}
	}
	switch {
	case !g.IsTerminal(rhs[operator]) && (len(rhs) == 2 || rhs[operator] == g.Rules[rules[0]].LHS):
		left = form(rhs).spell(g)
	case !g.IsTerminal(rhs[operator]):
		left = name(g, rhs[operator])
	case operator == 0:
		left = "prefix " + Quoted(g, rhs[operator])
	default:
		left = Quoted(g, rhs[operator])
	}
	switch after := g.Rules[rules[1]].RHS; {
	case juxtaposes(g, rules[1]):
		return left, form(after).spell(g)
	case rules[0] == rules[1] && !g.IsTerminal(rhs[operator]):
		return left, left
	default:
		return left, c.nextToken()
	}
}
