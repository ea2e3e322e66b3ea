package model

// ConstructionTraits is how a generator settles conflicts by precedence, and
// which states it keeps. The zero value is Bison's way.
type ConstructionTraits struct {
	// RulesCompete says that precedence also decides between two reductions, and
	// that the error token is no lookahead.
	RulesCompete bool
	// EmptyRulesLast says that the empty rules meet the shift after the others.
	EmptyRulesLast bool
	// AcceptsWithoutShift says that one reduction beside accepting goes unseen.
	AcceptsWithoutShift bool
	// NonassocKeepsShift says that later reductions still meet a shift that
	// %nonassoc has removed.
	NonassocKeepsShift bool
	// ReportsCutOffConflicts says that, with KeepUnreachable, the states that
	// precedence cuts off show only if one of them has a conflict.
	ReportsCutOffConflicts bool
	// Settle, if it is set, applies precedence to a cell in place of all the above.
	Settle func(*Grammar, *Cell)
	// PrefersLater, if it is set, reports whether of two reductions in conflict
	// the parser takes the later.
	PrefersLater func(g *Grammar, earlier, later RuleID) bool
	// NoIELR says that the generator has canonical LR(1) and not IELR(1), so that is the one to suggest.
	NoIELR bool
	// SameSidesShareLookaheads says that under LALR(1) the reductions of a state
	// that have the same right side get each other's lookaheads.
	SameSidesShareLookaheads bool
	// Textbook numbers the states as textbooks do, and prefers LR(1) to IELR(1).
	Textbook bool
}

// Construction returns the traits of the grammar's dialect, or else those that
// its Resolution stands for.
func (g *Grammar) Construction() ConstructionTraits {
	if g.construction != nil {
		return *g.construction
	}
	var traits ConstructionTraits
	switch g.Resolution {
	case ResolveAsByacc:
		traits = ConstructionTraits{AcceptsWithoutShift: true, NonassocKeepsShift: true, ReportsCutOffConflicts: true}
	case ResolveAsGoyacc:
		traits = ConstructionTraits{EmptyRulesLast: true, NonassocKeepsShift: true, ReportsCutOffConflicts: true}
	case ResolveAsLemon:
		traits = ConstructionTraits{RulesCompete: true}
	}
	traits.Textbook = !g.ShiftsEnd()
	return traits
}
