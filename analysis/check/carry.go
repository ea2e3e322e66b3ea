package check

import (
	"slices"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/check/internal/wording"
	"lrls/analysis/explain"
	"lrls/grammar"
)

// An edit to one rule leaves most conflicts as they were, and finding their
// examples again can cost more than the table. So a quick report keeps an old
// message whose examples still replay. Deepen writes them all anew.

// leastCarried is the number of rules below which examples cost too little to keep.
const leastCarried = 100

// carriedMessage is the part of a message that can outlive its Grammar.
type carriedMessage struct {
	lead        uint64 // the fingerprint of the conflict that it shows
	body, brief string
	grammar     *grammar.Grammar
	examples    []*explain.Example // of the first actions
	spelling    spelling
}

// carries reports whether the message of a group may be carried over an edit.
func (r *Report) carries(e entry) bool {
	return e.fresh == 0 && !r.options.NoExamples && len(r.analysis.grammar.Rules) >= leastCarried
}

// newCarriedMessage returns nil for a message that claims what a replay cannot confirm.
func newCarriedMessage(c *wording.Case, setting wording.Setting, t *text, spelled spelling) *carriedMessage {
	k := &carriedMessage{lead: c.Set.Fingerprint(c.Conflict), body: t.body, brief: t.brief, grammar: c.Set.Table.Grammar, spelling: spelled}
	for _, e := range c.Evidence {
		if e.Example == nil {
			return nil
		}
		k.examples = append(k.examples, e.Example)
	}
	if c.Proof == nil && c.Searched || c.Loss != nil {
		quick := *c
		quick.DeadEnds, quick.Rewrite = nil, nil
		quick.Remedy, quick.Searched, quick.Loss = nil, false, nil
		k.body, k.brief = quick.Body(setting), quick.Brief(setting)
	}
	return k
}

// carriedFor returns an earlier version's message that still holds for a group,
// with the members in the order of its message, or nil.
func (a *analysis) carriedFor(e entry, spelled spelling) (*carriedMessage, []int) {
	k := a.carried[a.conflicts.Fingerprint(e.Members...)]
	if k == nil || k.spelling != spelled {
		return nil, nil
	}
	steps := make([][]conflict.Step, len(k.examples))
	for i, example := range k.examples {
		taken, ok := a.conflicts.Replay(k.grammar, example)
		if !ok {
			return nil, nil
		}
		steps[i] = taken
	}
	at := slices.IndexFunc(e.Members, func(i int) bool {
		if a.conflicts.Fingerprint(i) != k.lead {
			return false
		}
		c := a.conflicts.Table.Conflicts[i]
		for j, action := range c.Actions() {
			if !slices.Contains(steps[j], conflict.Step{State: c.State, Rule: action.Rule}) {
				return false
			}
		}
		return true
	})
	if at < 0 {
		return nil, nil
	}
	return k, slices.Concat(e.Members[at:at+1], e.Members[:at], e.Members[at+1:])
}
