package model

// Cell is the actions of one state on one token, for a generator that settles
// them in a way of its own.
type Cell struct {
	Token   SymbolID
	Shift   bool
	Reduces []RuleID // ascending
	// Shifters are the rules of the items that shift, if there are several reductions.
	Shifters []RuleID
	// Error says that %nonassoc makes the token an error, whatever else is left.
	Error bool
	// Decisions has each rule that precedence decided about.
	Decisions []Decision
}

// Decision is what precedence made of a reduction.
type Decision struct {
	Rule    RuleID
	Outcome Outcome
}

// Outcome is what precedence decides between a reduction and another action.
type Outcome uint8

// The outcomes, in the order of those of package lr.
const (
	ShiftWins Outcome = iota
	ReduceWins
	NeitherWins
	OtherRuleWins
	Undecided
)

// Decide records an outcome.
func (c *Cell) Decide(r RuleID, outcome Outcome) {
	c.Decisions = append(c.Decisions, Decision{r, outcome})
}

// Level returns the precedence of a rule, or 0.
func (g *Grammar) Level(r RuleID) int {
	if prec := g.Rules[r].Prec; prec != NoSymbol {
		return g.Symbols[prec].Level
	}
	return 0
}

// Compare sets reducing a rule against shifting a token, as every generator does.
func (g *Grammar) Compare(r RuleID, token SymbolID) Outcome {
	switch rule, t := g.Level(r), &g.Symbols[token]; {
	case rule == 0 || t.Level == 0:
		return Undecided
	case rule > t.Level:
		return ReduceWins
	case rule < t.Level:
		return ShiftWins
	default:
		return [...]Outcome{AssocNone: Undecided, AssocLeft: ReduceWins, AssocRight: ShiftWins, AssocNonassoc: NeitherWins}[t.Assoc]
	}
}
