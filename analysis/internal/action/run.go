package action

import (
	"maps"
	"math"
	"slices"

	"lrls/grammar"
)

// The most paths through one action, and the most steps on all of them.
const (
	maxPaths = 256
	maxSteps = 20_000
	// stepsPerByte are added for each byte that an action reads by input().
	stepsPerByte = 64
)

// Kind says what is known of a value.
type Kind uint8

// The kinds of value.
const (
	Unknown   Kind = iota
	Nothing        // the action does not return
	Number         // a start condition too
	Character      // a number that was written as one, or read from the text
	Name           // a constant that the file does not define, such as a token
	Made           // Bison's make_NAME(…), without "make_"
	FirstByte      // yytext[0], of any match
	matched        // yytext
)

// Value is what an expression comes to.
type Value struct {
	Kind   Kind
	Number int
	Name   string
	Span   grammar.Span // where a character or a name is written
}

// Variables are those that keep their value from one match to the next.
type Variables map[string]Value

// State is all that a scanner carries from one match to the next. Its parts
// are shared, and so copied before a change.
type State struct {
	Condition int
	Stack     []int
	Variables Variables
}

// Start returns the state before the first match, without the variables that
// are shared with other code.
func (p *Program) Start(shared func(name string) bool) State {
	variables := maps.Clone(p.initial)
	maps.DeleteFunc(variables, func(name string, _ Value) bool { return shared(name) })
	return State{Variables: variables}
}

// Outcome is what one path through an action does.
type Outcome struct {
	Token Value
	// Members are those of yylval that it uses.
	Members []grammar.Word
	// Fails says that it reports an error, or exits.
	Fails   bool
	Rejects bool
	More    bool // yymore
	// Unsure says that it does more to the scanner than is told here.
	Unsure bool
	// Steers says that it may change the start condition.
	Steers bool

	// These are known only for a Match.
	State     State
	Consumed  int    // how many bytes, from the start of its Text
	Shortened bool   // by yyless
	Unput     string // to be read before the rest
}

// Match is the text that an action gets, and what follows it.
type Match struct {
	Text, Rest string
	State      State
	// Partial says that Rest is not known, nor Text if it is empty, nor the stack
	// but for its last entry, Top.
	Partial bool
}

// Top stands for the unknown condition at the top of the stack of a Partial match.
const Top = -1

// Outcomes returns all that the action of a rule may do, on any text.
func (p *Program) Outcomes(rule int) []Outcome { return p.explore(nil, p.actions[rule], p.afterAction) }

// Entry returns all that the code at the start of yylex may do.
func (p *Program) Entry() []Outcome { return p.explore(nil, p.entry) }

// Run returns what the action of a rule does with a match. It reports false if
// that is not known. A check of the token's value is taken to pass: paths that
// report an error count only if there is no other.
func (p *Program) Run(rule int, m Match) (Outcome, bool) {
	return agree(p.explore(&m, p.userAction, p.actions[rule], p.afterAction))
}

// Enter is like Run, for the code at the start of yylex.
func (p *Program) Enter(s State) (Outcome, bool) {
	if len(p.entry.parts) == 0 {
		return Outcome{Token: Value{Kind: Nothing}, State: s}, true
	}
	return agree(p.explore(&Match{State: s}, p.entry))
}

func agree(outcomes []Outcome) (Outcome, bool) {
	fails := func(o Outcome) bool { return o.Fails }
	if !slices.ContainsFunc(outcomes, func(o Outcome) bool { return !o.Fails }) && len(outcomes) > 1 {
		return Outcome{Token: Value{Kind: Nothing}, Fails: true}, true
	}
	if len(outcomes) > 1 {
		outcomes = slices.DeleteFunc(outcomes, fails)
	}
	first := outcomes[0]
	for _, o := range outcomes[1:] {
		same := sameValue(o.Token, first.Token) && o.Rejects == first.Rejects && o.More == first.More && !o.Unsure &&
			o.Consumed == first.Consumed && o.Shortened == first.Shortened && o.Unput == first.Unput &&
			o.State.Condition == first.State.Condition && slices.Equal(o.State.Stack, first.State.Stack)
		if !same {
			return first, false
		}
		first.State.Variables = maps.Clone(first.State.Variables)
		for name, v := range first.State.Variables {
			if !sameValue(v, o.State.Variables[name]) {
				first.State.Variables[name] = Value{}
			}
		}
	}
	return first, first.Fails || !first.Unsure && first.Token.Kind != Unknown
}

func sameValue(a, b Value) bool { return a.Kind == b.Kind && a.Number == b.Number && a.Name == b.Name }

// explore follows every path through some code. It runs the code again for
// each, with the decisions of the last run up to one that it reverses.
func (p *Program) explore(m *Match, code ...*node) []Outcome {
	var outcomes []Outcome
	var decisions []bool
	for steps := maxSteps; ; {
		w := &walker{Program: p, match: m, decisions: decisions, steps: steps, frame: &frame{}}
		outcomes = append(outcomes, w.walk(code))
		decisions, steps = w.decisions[:w.decided], w.steps
		for len(decisions) > 0 && !decisions[len(decisions)-1] {
			decisions = decisions[:len(decisions)-1]
		}
		switch {
		case len(decisions) == 0:
			return outcomes
		case len(outcomes) == maxPaths || steps <= 0:
			return append(outcomes, Outcome{Unsure: true})
		}
		decisions[len(decisions)-1] = false
	}
}

// walker follows one path.
type walker struct {
	*Program
	Outcome
	match *Match // nil for any match
	*frame

	decisions []bool
	decided   int
	steps     int
	calls     int
	ownsVars  bool // State.Variables is a copy
	ended     bool // by yyterminate, REJECT or exit
	// lost says that the path took a jump that cannot be followed, and suspect
	// that it used a macro of another file, which may return.
	lost, suspect bool
	length        int // yyleng
}

// frame is the variables of the action or of one call.
type frame struct {
	locals map[string]Value
	hidden []variable // by those of inner blocks
	result Value
}

type variable struct {
	name  string
	value Value
}

func (w *walker) walk(code []*node) Outcome {
	if w.match != nil {
		w.State, w.Consumed, w.length = w.match.State, len(w.match.Text), len(w.match.Text)
	}
	if !w.hasText() {
		w.length = math.MaxInt
	}
	w.Token = Value{Kind: Nothing}
	for _, n := range code {
		if flow := w.execute(n); flow == returns && !w.ended {
			w.Token = w.result
			break
		} else if flow != goesOn {
			break
		}
	}
	if w.lost || w.steps <= 0 {
		w.Unsure = true
	}
	if w.lost && w.Token.Kind == Nothing || w.steps <= 0 || w.suspect && w.Token.Kind == Nothing && !w.Fails {
		w.Token = Value{}
	}
	return w.Outcome
}

func (w *walker) hasText() bool { return w.match != nil && (!w.match.Partial || w.match.Text != "") }

// isExact reports whether the input and the stack are known.
func (w *walker) isExact() bool { return w.match != nil && !w.match.Partial }

// decide takes one side of a condition that is not known.
func (w *walker) decide() bool {
	if w.decided == len(w.decisions) {
		w.decisions = append(w.decisions, true)
	}
	w.decided++
	return w.decisions[w.decided-1]
}
