package workbench

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/lr"
	"lrls/analysis/parse"
	"lrls/analysis/render"
	"lrls/grammar"
)

// How much of a configuration is shown.
const (
	stackColumns       = 36
	inputColumns       = 24
	mostStackEntries   = 200 // in JSON, and in the text of a full view
	mostConflictsNamed = 10
)

// step is a configuration of either parser.
type step struct {
	stack    []string // from the top down, and cut
	position int
	action   string
	conflict string // which actions competed, or ""
	json     map[string]any
}

type traceView struct {
	g       *grammar.Grammar
	method  string
	full    bool
	input   []grammar.SymbolID
	verdict parse.Verdict
	tree    *parse.Tree
	steps   int
	step    func(i int) step
}

// Trace shows a run of the LR parser: its configurations, derivations and tree.
func (a *Automaton) Trace(input []grammar.SymbolID, trace *parse.Trace) View {
	return traceView{a.g, a.table.Method.String(), a.Full, input, trace.Verdict, trace.Tree, len(trace.Steps), func(i int) step {
		return a.step(trace.Steps[i])
	}}
}

func (a *Automaton) step(at parse.Step) step {
	s := step{position: at.Position, action: "error"}
	states, symbols := []lr.StateID{}, []grammar.SymbolID{}
	for entry := at.Stack; entry != nil && len(states) < mostStackEntries; entry = entry.Below {
		text := a.name(entry.State)
		states = append(states, entry.State)
		if entry.Tree != nil {
			symbols = append(symbols, entry.Tree.Symbol)
			if !a.named {
				text = a.g.Symbols[entry.Tree.Symbol].Name + " " + text
			}
		}
		s.stack = append(s.stack, text)
	}
	slices.Reverse(states)
	slices.Reverse(symbols)
	s.json = map[string]any{"states": states, "stack": names(a.g, symbols), "action": map[string]any{"kind": "error"}}
	if len(at.Actions) > 0 {
		actions := a.actionsJSON(at.Actions)
		s.action, s.json["action"] = a.describe(at.Actions[0]), actions[0]
		if isConflict(at.Actions) {
			s.conflict = fmt.Sprintf("in state %s: took %s by default, not %s", a.name(at.Stack.State), s.action, a.describeAll(at.Actions[1:]))
			s.json["conflict"] = actions
		}
	}
	return s
}

// Descent shows a run of the predictive parser, as [Automaton.Trace] does.
func Descent(g *grammar.Grammar, input []grammar.SymbolID, descent *parse.Descent, full bool) View {
	return traceView{g, "LL(1)", full, input, descent.Verdict, descent.Tree, len(descent.Steps), func(i int) step {
		at := descent.Steps[i]
		s := step{position: at.Position, action: "error"}
		for goal := at.Goals; goal != nil && len(s.stack) < mostStackEntries; goal = goal.Below {
			s.stack = append(s.stack, g.Symbols[goal.Symbol].Name)
		}
		action := map[string]any{"kind": "error"}
		s.json = map[string]any{"stack": reversed(s.stack), "action": action}
		switch {
		case len(at.Rules) > 0:
			s.action = fmt.Sprintf("expand %d (%s)", at.Rules[0], g.RuleText(at.Rules[0], -1))
			action["kind"], action["rule"] = "expand", at.Rules[0]
		case i < len(descent.Steps)-1:
			s.action, action["kind"] = "match "+s.stack[0], "match"
		case descent.Accepted:
			s.action, action["kind"] = "accept", "accept"
		}
		if len(at.Rules) > 1 {
			s.conflict = fmt.Sprintf("for %s: took rule %d by default, not %s", s.stack[0], at.Rules[0], joinNumbers(at.Rules[1:], " or "))
			s.json["conflict"] = at.Rules
		}
		return s
	}}
}

func reversed(words []string) []string {
	words = slices.Clone(words)
	slices.Reverse(words)
	return words
}

// fit keeps the first words that fit in columns, and an ellipsis for the rest.
func fit(words []string, columns int) []string {
	for i, word := range words {
		columns -= render.Width(word) + 1
		if columns < 0 && i > 0 {
			return append(words[:i:i], "…")
		}
	}
	return words
}

func (v traceView) Print(p *render.Printer) {
	closed := names(v.g, append(slices.Clone(v.input), grammar.End))
	stackWidth, inputWidth := stackColumns, inputColumns
	if v.full || p.Format == render.CSV {
		stackWidth, inputWidth = 10*mostStackEntries, 10*mostStackEntries
	}
	var rows [][]string
	var conflicts []string
	for i := range v.steps {
		s := v.step(i)
		if s.conflict != "" {
			conflicts = append(conflicts, fmt.Sprintf("Step %d is a conflict on %s %s.", i+1, closed[s.position], s.conflict))
			s.action += " [conflict]"
		}
		rows = append(rows, []string{
			fmt.Sprint(i + 1), strings.Join(reversed(fit(s.stack, stackWidth)), " "), strings.Join(fit(closed[s.position:], inputWidth), " "), s.action,
		})
	}
	p.Table([]render.Column{{Title: "Step", Right: true}, {Title: "Stack"}, {Title: "Input", Right: true}, {Title: "Action", Wrap: true}}, rows)
	if more := len(conflicts) - mostConflictsNamed; more > 0 {
		conflicts = append(conflicts[:mostConflictsNamed], fmt.Sprintf("And %s.", render.Count(more, "more step")))
	}
	p.Note(conflicts...)
	switch {
	case p.Format == render.CSV:
	case v.verdict.Accepted:
		p.Note("Accepted by "+v.method+".", "Right parse: "+joinNumbers(v.tree.RightParse(), " "), "Left parse: "+joinNumbers(v.tree.LeftParse(), " "))
		printDerivations(p, v.g, v.tree)
		p.Drawing(drawTree(v.g, v.tree))
	default:
		printRejection(p, v.g, v.input, v.verdict)
		if len(conflicts) > 0 {
			p.Note("Another choice in a conflict may accept it: try --all.")
		}
	}
}

func printRejection(p *render.Printer, g *grammar.Grammar, input []grammar.SymbolID, v parse.Verdict) {
	const contextColumns = 40
	closed := names(g, append(slices.Clone(input), grammar.End))
	place := fmt.Sprintf("token %d, %s", v.Position+1, closed[v.Position])
	if v.Position == len(input) {
		place = "the end of the input"
	}
	if v.Loops {
		p.Note("Stopped at " + place + ": from here the parser would go round for ever without reading a token.")
	} else {
		p.Note("Rejected at " + place + ".")
	}
	before := render.Printable(strings.Join(append(reversed(fit(reversed(closed[:v.Position]), contextColumns)), ""), " "))
	p.Drawing([]string{
		before + strings.Join(fit(closed[v.Position:], contextColumns), " "),
		strings.Repeat(" ", render.Width(before)) + strings.Repeat("^", render.Width(closed[v.Position])),
	})
	if len(v.Expected) > 0 {
		p.Note("Expected: " + g.Spell(v.Expected))
	}
}

func verdictJSON(g *grammar.Grammar, input []grammar.SymbolID, v parse.Verdict) object {
	fields := object{{"accepted", v.Accepted}, {"input", names(g, input)}}
	if !v.Accepted {
		token := append(slices.Clone(input), grammar.End)[v.Position]
		fields = append(fields, field{"error", object{
			{"position", v.Position}, {"token", g.Symbols[token].Name}, {"expected", names(g, v.Expected)}, {"loops", v.Loops},
		}})
	}
	return fields
}

func (v traceView) fields() object {
	right, left := []grammar.RuleID{}, []grammar.RuleID{}
	var leftmost, rightmost [][]string
	if v.tree != nil {
		right, left = v.tree.RightParse(), v.tree.LeftParse()
		_, leftmost = derivation(v.tree, true, v.g)
		_, rightmost = derivation(v.tree, false, v.g)
	}
	steps := func(yield func(any) bool) {
		for i := range v.steps {
			s := v.step(i)
			s.json["position"] = s.position
			if !yield(s.json) {
				return
			}
		}
	}
	return append(verdictJSON(v.g, v.input, v.verdict), object{
		{"method", v.method}, {"rightParse", right}, {"leftParse", left}, {"leftmost", leftmost}, {"rightmost", rightmost},
		{"steps", stream(steps)}, {"tree", treeJSON(v.g, v.tree)},
	}...)
}

type unreadView struct{ err *parse.UnknownTokenError }

// Unread stands for a parse of an input that has an unknown token. It prints
// nothing, and its JSON says that the input is not accepted.
func Unread(err *parse.UnknownTokenError) View { return unreadView{err} }

func (unreadView) Print(*render.Printer) {}

func (v unreadView) fields() object {
	return object{{"accepted", false}, {"error", object{{"unknown", v.err.Word}, {"suggestion", v.err.Suggestion}}}}
}
