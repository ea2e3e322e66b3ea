// Package wording says what a conflict is, why it is there and how an input
// groups either way, in words that a student can follow.
package wording

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/explain"
	"lrls/analysis/internal/compare"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/grammar"
)

// How much of a list or an input a message shows.
const (
	headLookaheads = 4
	allLookaheads  = 40
	headContext    = 4 // symbols of the stack
	headBefore     = 6 // tokens of an example that is too long for the first line
	headAfter      = 4
	formBefore     = 12 // symbols of the examples below it
	formAfter      = 8
	inputReach     = 30
)

// ShownActions is the most actions of a conflict that are shown, besides those of a proof.
const ShownActions = 5

// Case is all that is known about one conflict. It is not safe for concurrent use.
type Case struct {
	Set      *conflict.Set
	Conflict int
	// Evidence is parallel to the conflict's actions, or nil without examples.
	Evidence []Evidence
	// Proof indexes the two actions whose examples are one sentence, or is nil.
	Proof *[2]int
	// Searched says that a search for a proof was made.
	Searched bool
	// Remedy is what stronger methods make of the conflict, or nil if none was tried.
	Remedy *lr.Remedy
	// DeadEnds are the actions after which precedence leaves no way on, if they were sought.
	DeadEnds []lr.Action
	// Rewrite is the steps that remove the conflict and keep every tree, or nil.
	Rewrite []string
	// Barrier names the generator that cannot do the method of the Remedy, if any.
	Barrier string
	Speller Speller
	// Loss is a valid input that the default action costs, or nil.
	Loss *compare.Loss

	derivations []*derivation // by action, once placed
	parting     *parting      // once found
}

// Evidence is an input that takes an action.
type Evidence struct {
	Example *explain.Example
	// Missing is the limit that left the action without an Example, if one did.
	Missing error
	// Spurious says that no sentence needs the action. Elsewhere may then show
	// how the lookahead got into FOLLOW.
	Spurious  bool
	Elsewhere *explain.Example
}

// Setting is what a message says besides its Case.
type Setting struct {
	// Others are the rest of the diagnostic's conflicts, the new ones first.
	Others []int
	// New counts the new conflicts, the Case's included.
	New int
	GLR bool
	// Partial says that the table is of a broken file's intact rules.
	Partial bool
	// Verdict is what the defaults of all its conflicts cost, and Ambiguous says that the Case has a proof.
	Verdict   compare.Verdict
	Ambiguous bool
}

func (c *Case) grammar() *grammar.Grammar { return c.Set.Table.Grammar }
func (c *Case) cell() lr.Conflict         { return c.Set.Table.Conflicts[c.Conflict] }

// Body writes all of a diagnostic but its [Case.LastLine]. The first line stands alone.
func (c *Case) Body(s Setting) string {
	all := append([]int{c.Conflict}, s.Others...)
	heading := c.namedLookaheads(s)
	lines := []string{c.headline(s)}
	lines = append(lines, c.Causes()...)
	lines = append(lines, c.actionLines()...)
	if e := c.shown(); c.Proof != nil && slices.Contains(c.headExample(e), gapMark) {
		lines = append(lines, "Input: "+c.show(e, c.sentence(e).around(inputReach, inputReach)))
	}
	if words := c.lookaheads(all); len(words) > min(len(heading), headLookaheads+1) {
		lines = append(lines, "Lookaheads: "+List(words, allLookaheads)+".")
	}
	return strings.Join(lines, "\n")
}

// namedLookaheads returns the lookaheads of the new conflicts or, with none, of all.
func (c *Case) namedLookaheads(s Setting) []string {
	named := append([]int{c.Conflict}, s.Others...)
	if s.New > 0 {
		named = named[:s.New]
	}
	return c.lookaheads(named)
}

// subject names the kind of the conflict, and some of its lookaheads.
func (c *Case) subject(s Setting, mostLookaheads int) string {
	line := "reduce/reduce conflict"
	if c.cell().Shift {
		line = "shift/reduce conflict"
	}
	if s.New > 0 {
		line = "new " + line
	}
	if lookaheads := c.namedLookaheads(s); len(lookaheads) > 0 {
		line += " on " + List(lookaheads, mostLookaheads)
	}
	return line
}

func (c *Case) headline(s Setting) string {
	g, line := c.grammar(), c.subject(s, headLookaheads)
	line += " " + after(g, c.stackTop(), headContext)
	if c.Loss != nil {
		return line + ": " + c.Speller.rejection(g, c.Loss)
	}
	if e := c.shown(); e != nil {
		line += ": " + c.show(e, c.headExample(e))
	}
	return line
}

// headExample cuts a long example down to the tokens around its dot.
func (c *Case) headExample(e *explain.Example) form {
	whole := c.sentence(e)
	if whole.fits(c.grammar()) {
		return whole
	}
	return whole.around(headBefore, max(headAfter, len(c.cell().Lookahead)))
}

// after says where the parser is by the last of the symbols that it has read.
func after(g *grammar.Grammar, read []grammar.SymbolID, most int) string {
	if len(read) == 0 {
		return "at the start"
	}
	kept := dotted(read, len(read)).around(most, 0)
	return "after " + kept[:len(kept)-1].spell(g)
}

// stackTop returns the symbols that are certain to have been read last.
func (c *Case) stackTop() []grammar.SymbolID {
	g, cell := c.grammar(), c.cell()
	var top []grammar.SymbolID
	for _, r := range cell.Reduces {
		rhs := g.Rules[r].RHS
		if host, index, ok := hostOf(g, r); ok {
			rhs = g.Rules[host].RHS[:index]
		}
		if len(rhs) > len(top) {
			top = rhs
		}
	}
	if entering := c.Set.Table.Entering(cell.State); len(top) == 0 && entering != grammar.NoSymbol {
		return []grammar.SymbolID{entering}
	}
	return top
}

// lookaheads spells the distinct lookaheads of some conflicts.
func (c *Case) lookaheads(conflicts []int) []string {
	var words []string
	seen := map[string]bool{"": true}
	for _, i := range conflicts {
		if word := Quoted(c.grammar(), c.Set.Table.Conflicts[i].Lookahead...); !seen[word] {
			seen[word] = true
			words = append(words, word)
		}
	}
	return words
}

// shown returns the example for the first line, or nil.
func (c *Case) shown() *explain.Example {
	if c.Proof != nil {
		return c.Evidence[c.Proof[0]].Example
	}
	var best *explain.Example
	for _, e := range c.Evidence {
		if e.Example != nil && (best == nil || best.Overruled && !e.Example.Overruled) {
			best = e.Example
		}
	}
	return best
}

// sentence returns an example's tokens, with $end if the parser looks at it.
func (c *Case) sentence(e *explain.Example) form { return c.closed(dotted(e.Tokens, e.Dot)) }

func (c *Case) closed(f form) form {
	if slices.Contains(c.cell().Lookahead, grammar.End) && !slices.Contains(f, grammar.End) {
		return append(f, grammar.End)
	}
	return f
}

// actionLines names each action's rule, with an example below it.
func (c *Case) actionLines() []string {
	var lines []string
	actions := c.cell().Actions()
	groupings := c.Groupings()
	for i, action := range actions {
		proving := c.Proof != nil && slices.Contains(c.Proof[:], i)
		if i >= ShownActions && !proving {
			continue
		}
		lines = append(lines, "  "+c.verb(action)+" "+c.competing(i))
		switch {
		case proving:
			lines = append(lines, "    as in "+groupings[slices.Index(c.Proof[:], i)])
		case c.Evidence != nil:
			lines = append(lines, "    "+c.evidenceLine(i))
		}
	}
	if hidden := len(actions) - ShownActions; hidden > 0 {
		lines = append(lines, fmt.Sprintf("  … of %d actions in all", len(actions)))
	}
	return lines
}

func (c *Case) verb(a lr.Action) string {
	switch g := c.grammar(); {
	case a.Kind == lr.Shift:
		return "shift"
	case g.Rules[a.Rule].LHS == g.Accept():
		return "accept"
	case g.Symbols[g.Rules[a.Rule].LHS].Origin == grammar.MidRule:
		return "run"
	default:
		return "reduce"
	}
}

// title names an action in a few words.
func (c *Case) title(a lr.Action) string {
	switch g, verb := c.grammar(), c.verb(a); verb {
	case "reduce":
		return "reduce " + name(g, g.Rules[a.Rule].LHS)
	case "run":
		return "run the action"
	default:
		return verb
	}
}

// competing writes the item of the ith action.
func (c *Case) competing(i int) string {
	g, action := c.grammar(), c.cell().Actions()[i]
	if action.Kind != lr.Shift {
		return Item(g, action.Rule, len(g.Rules[action.Rule].RHS))
	}
	item := c.ShiftItem()
	text := Item(g, item.Rule, item.Dot)
	if more := len(c.Set.Shifts(c.Conflict)) - 1; more > 0 {
		text += fmt.Sprintf("  (and %s)", render.Count(more, "other rule"))
	}
	return text
}

// ShiftItem returns the item that shifts in the example, or else the first that can.
func (c *Case) ShiftItem() lr.Item {
	if c.Evidence != nil && c.Evidence[0].Example != nil {
		if d := c.derive(0); d.actor != nil {
			return lr.Item{Rule: d.actor.tree.Rule, Dot: d.actorDot}
		}
	}
	return c.Set.Shifts(c.Conflict)[0]
}

func (c *Case) evidenceLine(i int) string {
	g, e := c.grammar(), c.Evidence[i]
	switch {
	case e.Example != nil:
		d := c.derive(i)
		shown := c.closed(d.form(d.root, nil, d.made(d.root)))
		if !shown.fits(g) {
			top, folded := d.focus()
			shown = c.closed(d.form(top, folded, d.made(top))).around(formBefore, formAfter)
		}
		line := "as in " + shown.spell(g)
		if e.Example.Overruled {
			line += "  (precedence rules this parse out)"
		}
		return line
	case e.Missing != nil:
		return "no example: " + e.Missing.Error()
	case e.Elsewhere != nil:
		lhs := g.Rules[c.cell().Actions()[i].Rule].LHS
		return fmt.Sprintf("spurious: no input needs it here; %s got into FOLLOW(%s) from another context, as in %s",
			Quoted(g, c.cell().Lookahead...), name(g, lhs), c.show(e.Elsewhere, c.sentence(e.Elsewhere).around(formBefore, formAfter)))
	default:
		return "spurious: no input needs it here"
	}
}

// LastLine says what the parser does, and where. It needs no Evidence.
func (c *Case) LastLine(s Setting) string {
	return c.lastLine(s, "By default the parser "+c.defaultAction()+cost(s))
}

// lastLine adds the state to what a deterministic parser does there.
func (c *Case) lastLine(s Setting, line string) string {
	if s.GLR {
		line = "The GLR parser tries each"
	}
	if s.Partial {
		return line + "."
	}
	t := c.Set.Table
	states := map[lr.StateID]bool{c.cell().State: true}
	for _, i := range s.Others {
		states[t.Conflicts[i].State] = true
	}
	line += fmt.Sprintf(". %v state %d", t.Method, c.cell().State)
	if len(states) > 1 {
		line += fmt.Sprintf(" and %d more", len(states)-1)
	}
	if len(s.Others) > 0 {
		line += fmt.Sprintf(", %d conflicts", len(s.Others)+1)
	}
	return line + "."
}

func (c *Case) defaultAction() string {
	g, cell := c.grammar(), c.cell()
	taken := cell.Actions()[0]
	if len(cell.Lookahead) > 0 {
		taken = c.Set.Table.Actions(cell.State, cell.Lookahead)[0]
	}
	switch {
	case taken.Kind == lr.Reject:
		return "reports an error, because of %nonassoc"
	case cell.Shift:
		return "shifts"
	case taken.Rule != cell.Reduces[0]:
		return "reduces to " + name(g, g.Rules[taken.Rule].LHS) + ", by the later rule"
	default:
		return "takes the first of these"
	}
}
