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

// keepsake is the part of a message that can outlive its Grammar.
type keepsake struct {
	lead     uint64 // the fingerprint of the conflict that it shows
	body     string
	grammar  *grammar.Grammar
	examples []*explain.Example // of the first actions
}

// carries reports whether the message of a group may be carried over an edit.
func (r *Report) carries(e entry) bool {
	return e.fresh == 0 && !r.options.NoExamples && len(r.study.grammar.Rules) >= leastCarried
}

// newKeepsake returns nil for a message that claims what a replay cannot confirm.
func newKeepsake(c *wording.Case, setting wording.Setting, body string) *keepsake {
	k := &keepsake{lead: c.Set.Fingerprint(c.Conflict), body: body, grammar: c.Set.Table.Grammar}
	for _, e := range c.Evidence {
		if e.Example == nil {
			return nil
		}
		k.examples = append(k.examples, e.Example)
	}
	if c.Proof == nil && c.Searched {
		quick := *c
		quick.Remedy, quick.Searched = nil, false
		k.body = quick.Body(setting)
	}
	return k
}

// inherit returns an earlier version's keepsake that still holds for a group,
// with the members in the order of its message, or nil.
func (s *study) inherit(e entry) (*keepsake, []int) {
	k := s.inherited[s.conflicts.Fingerprint(e.Members...)]
	if k == nil {
		return nil, nil
	}
	steps := make([][]conflict.Step, len(k.examples))
	for i, example := range k.examples {
		var ok bool
		if steps[i], ok = s.conflicts.Replay(k.grammar, example); !ok {
			return nil, nil
		}
	}
	at := slices.IndexFunc(e.Members, func(i int) bool {
		if s.conflicts.Fingerprint(i) != k.lead {
			return false
		}
		c := s.conflicts.Table.Conflicts[i]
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
