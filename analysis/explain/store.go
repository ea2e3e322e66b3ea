package explain

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"lrls/analysis/lr"
	"lrls/grammar"
)

// proofStore remembers the search for proofs on one table, and the sentences
// that proved the conflicts of earlier versions of the grammar.
type proofStore struct {
	searching sync.Mutex // held by the one Prove that runs
	spent     int        // its work so far

	mu        sync.Mutex
	cases     map[caseKey]*proofCase
	own       map[string][]sentence // by identity of the conflict
	inherited map[string][]sentence
	tokenIDs  map[string]grammar.SymbolID
}

type caseKey struct {
	state     lr.StateID
	lookahead string
}

// proofCase is what is known of one conflict. Only proof is read outside Prove.
type proofCase struct {
	conflict  lr.Conflict
	proof     *Proof
	tried     int        // the most work that a search for it was allowed
	endings   []*Example // the proofs of other states that were tried on it
	exhausted bool       // a search ran out of things to try
}

// sentence is a proof by the names of its tokens, which outlast an edit.
type sentence struct {
	tokens []string
	dot    int
}

const (
	// maxInherited bounds the sentences that are kept for conflicts that are gone.
	maxInherited = 20_000
	// replaySteps is what replaying one of them may take.
	replaySteps = 5000
)

// Adopt takes over the proofs for an earlier version of the grammar. Each is
// replayed when its conflict is first asked about.
func (e *Explainer) Adopt(old *Explainer) {
	old.proofs.mu.Lock()
	inherited := old.proofs.inherited
	if len(old.proofs.own) > 0 {
		inherited = maps.Clone(inherited)
		if inherited == nil || len(inherited) > maxInherited {
			inherited = map[string][]sentence{}
		}
		for identity, own := range old.proofs.own {
			inherited[identity] = mergeSentences(own, inherited[identity])
		}
	}
	old.proofs.mu.Unlock()

	e.proofs.mu.Lock()
	defer e.proofs.mu.Unlock()
	e.proofs.inherited = inherited
}

// mergeSentences keeps the older sentences too: an edit may have come before they were replayed.
func mergeSentences(newer, older []sentence) []sentence {
	const most = 32
	merged := slices.Clone(newer)
	for _, old := range older {
		same := func(s sentence) bool { return s.dot == old.dot && slices.Equal(s.tokens, old.tokens) }
		if len(merged) < most && !slices.ContainsFunc(newer, same) {
			merged = append(merged, old)
		}
	}
	return merged
}

// Proved returns the proof that is already known for a conflict, or nil.
func (e *Explainer) Proved(c lr.Conflict) *Proof {
	e.proofs.mu.Lock()
	defer e.proofs.mu.Unlock()
	return e.caseOf(c).proof
}

func (e *Explainer) keyOf(c lr.Conflict) caseKey {
	return caseKey{c.State, e.table.Grammar.Spell(c.Lookahead)}
}

// caseOf needs e.proofs.mu held.
func (e *Explainer) caseOf(c lr.Conflict) *proofCase {
	store, key := &e.proofs, e.keyOf(c)
	if known := store.cases[key]; known != nil {
		return known
	}
	if store.cases == nil {
		store.cases, store.own = map[caseKey]*proofCase{}, map[string][]sentence{}
	}
	added := &proofCase{conflict: c}
	store.cases[key] = added
	if len(store.inherited) == 0 {
		return added
	}
	for _, old := range store.inherited[e.identity(c)] {
		if tokens, exist := e.tokensNamed(old.tokens); exist {
			replaying := confirmer{e.index(), replaySteps}
			if proof := replaying.confirm(c, tokens, old.dot); proof != nil {
				e.record(added, proof)
				break
			}
		}
	}
	return added
}

// record needs e.proofs.mu held.
func (e *Explainer) record(pc *proofCase, proof *Proof) {
	pc.proof = proof
	example := proof.Examples[0]
	names := make([]string, len(example.Tokens))
	for i, token := range example.Tokens {
		names[i] = e.table.Grammar.Symbols[token].Name
	}
	identity := e.identity(pc.conflict)
	e.proofs.own[identity] = append(e.proofs.own[identity], sentence{names, example.Dot})
}

// identity names a conflict by its lookahead and rules, since an edit changes state numbers.
func (e *Explainer) identity(c lr.Conflict) string {
	parts := []string{e.table.Grammar.Spell(c.Lookahead)}
	for _, r := range c.Reduces {
		parts = append(parts, e.table.Grammar.RuleText(r, -1))
	}
	return strings.Join(parts, "\n")
}

func (e *Explainer) tokensNamed(names []string) (tokens []grammar.SymbolID, exist bool) {
	if e.proofs.tokenIDs == nil {
		g := e.table.Grammar
		e.proofs.tokenIDs = make(map[string]grammar.SymbolID, g.Terminals)
		for t, symbol := range g.Symbols[:g.Terminals] {
			e.proofs.tokenIDs[symbol.Name] = grammar.SymbolID(t)
		}
	}
	tokens = make([]grammar.SymbolID, len(names))
	for i, name := range names {
		tokens[i], exist = e.proofs.tokenIDs[name]
		if !exist {
			return nil, false
		}
	}
	return tokens, true
}
