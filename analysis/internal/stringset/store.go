package stringset

import (
	"cmp"
	"slices"

	"lrls/analysis/internal/tokenset"
	"lrls/analysis/limit"
	"lrls/grammar"
)

const (
	// MaxK bounds the length of the strings, and with it the depth of recursion.
	MaxK = 1000
	// MaxSteps bounds the work of a Store. What it keeps is priced in steps
	// too, at about six bytes a step.
	MaxSteps = 60_000_000

	resultSteps = 12
	setSteps    = 32
	branchSteps = 6
)

// Store makes sets and remembers the result of each operation. Once it has run
// out of steps its results are wrong, and Err says so. It is not safe for
// concurrent use, but the sets that it has made are.
type Store struct {
	byHash  map[uint64]*Set
	results map[operation]*Set
	tokens  *tokenset.Pool
	union   *tokenset.Builder
	scratch tokenset.Set
	pending []branch // of the sets being made, innermost last
	sets    int32

	steps, maxSteps int
}

// operation is a concatenation cut to k tokens, or has a negative k for its kind.
type operation struct{ a, b, k int32 }

const (
	unite = -1 - iota
	intersect
	shorter // and below it, one for each k
)

// NewStore returns a Store for tokens below terminals that stops after steps.
func NewStore(terminals, steps int) *Store {
	return &Store{
		byHash: map[uint64]*Set{}, results: map[operation]*Set{}, sets: closed.id,
		tokens: tokenset.NewPool(nil), union: tokenset.NewBuilder(terminals), maxSteps: steps,
	}
}

// Spend counts work that is done outside the Store against its limit.
func (st *Store) Spend(steps int) { st.steps += steps }

// Steps returns the work done so far.
func (st *Store) Steps() int { return st.steps }

func (st *Store) spent() bool { return st.steps > st.maxSteps }

// Err returns a *limit.Error once the Store has run out of steps.
func (st *Store) Err() error {
	if st.spent() {
		return &limit.Error{What: "steps on lookahead sets", Max: st.maxSteps}
	}
	return nil
}

// Token returns the set of one token, as a string of at most k ≥ 1.
func (st *Store) Token(token grammar.SymbolID, k int) *Set {
	if token == grammar.End && k > 1 {
		return st.Prefixed(tokenset.Of(token), closed)
	}
	return st.Prefixed(tokenset.Of(token), Epsilon)
}

// Prefixed returns each of tokens followed by each string of rest.
func (st *Store) Prefixed(tokens tokenset.Set, rest *Set) *Set {
	from := len(st.pending)
	st.add(tokens, rest)
	return st.finish(from, false)
}

// Union returns the strings that are in either set.
func (st *Store) Union(a, b *Set) *Set {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	op := operation{min(a.id, b.id), max(a.id, b.id), unite}
	if result, known := st.recall(op); known {
		return result
	}
	from := len(st.pending)
	st.addCommon(a, b, st.Union)
	for _, x := range a.branches {
		st.add(x.tokens.Minus(b.first), x.rest)
	}
	for _, y := range b.branches {
		st.add(y.tokens.Minus(a.first), y.rest)
	}
	return st.remember(op, st.finish(from, a.nullable || b.nullable))
}

// UnionOf returns the strings that are in any of sets, which it overwrites.
// Uniting them in pairs keeps the sets along the way small.
func (st *Store) UnionOf(sets []*Set) *Set {
	if len(sets) == 0 {
		return nil
	}
	slices.SortFunc(sets, func(a, b *Set) int { return cmp.Compare(a.ID(), b.ID()) })
	sets = slices.Compact(sets)
	for stride := 1; stride < len(sets); stride *= 2 {
		for i := 0; i+stride < len(sets); i += 2 * stride {
			sets[i] = st.Union(sets[i], sets[i+stride])
		}
	}
	return sets[0]
}

// Intersect returns the strings that are in both sets.
func (st *Store) Intersect(a, b *Set) *Set {
	switch {
	case a == b:
		return a
	case a == nil || b == nil || !a.first.Meets(b.first) && (!a.nullable || !b.nullable):
		return nil
	}
	op := operation{min(a.id, b.id), max(a.id, b.id), intersect}
	if result, known := st.recall(op); known {
		return result
	}
	from := len(st.pending)
	st.addCommon(a, b, st.Intersect)
	return st.remember(op, st.finish(from, a.nullable && b.nullable))
}

// Concat returns the first k tokens of each string of a followed by one of b.
// A string of a that has k tokens, or ends in $end, needs none of b.
func (st *Store) Concat(a, b *Set, k int) *Set {
	switch {
	case a == nil:
		return nil
	case k == 0:
		return Epsilon
	case int(a.longest) <= k && (b == Epsilon || int(a.open()) >= k):
		return a
	case a == Epsilon:
		return st.Concat(b, Epsilon, k)
	case int(a.open()) >= k:
		b = nil
	}
	op := operation{a.id, b.ID(), int32(k)}
	if result, known := st.recall(op); known {
		return result
	}
	result := st.concatNonEmpty(a, b, k)
	if a.nullable {
		result = st.Union(result, st.Concat(b, Epsilon, k))
	}
	return st.remember(op, result)
}

// Shorter returns the strings of a that have fewer than k tokens and no $end.
func (st *Store) Shorter(a *Set, k int) *Set {
	if a == nil || int(a.open()) >= k {
		return nil
	}
	op := operation{a.id, 0, shorter - int32(k)}
	if result, known := st.recall(op); known {
		return result
	}
	from := len(st.pending)
	for _, x := range a.branches {
		st.add(x.tokens, st.Shorter(x.rest, k-1))
	}
	return st.remember(op, st.finish(from, a.nullable))
}

// concatNonEmpty leaves out the empty string of a.
func (st *Store) concatNonEmpty(a, b *Set, k int) *Set {
	from := len(st.pending)
	for _, x := range a.branches {
		st.add(x.tokens, st.Concat(x.rest, b, k-1))
	}
	return st.finish(from, false)
}

// addCommon adds a branch for the tokens that begin strings of both sets.
func (st *Store) addCommon(a, b *Set, combine func(a, b *Set) *Set) {
	for _, x := range a.branches {
		st.steps += len(b.first)
		if !x.tokens.Meets(b.first) {
			continue
		}
		st.steps += len(b.branches) * (1 + len(x.tokens)/4)
		for _, y := range b.branches {
			if x.tokens.Meets(y.tokens) {
				st.add(x.tokens.Intersect(y.tokens), combine(x.rest, y.rest))
			}
		}
	}
}

func (st *Store) recall(op operation) (result *Set, known bool) {
	st.steps++
	if st.spent() {
		return nil, true
	}
	result, known = st.results[op]
	return result, known
}

func (st *Store) remember(op operation, result *Set) *Set {
	st.steps += resultSteps
	st.results[op] = result
	return result
}

func (st *Store) add(tokens tokenset.Set, rest *Set) {
	st.steps += 1 + len(tokens)
	if len(tokens) > 0 && rest != nil {
		st.pending = append(st.pending, branch{tokens, rest})
	}
}

// finish makes a set of the branches that are pending from an index on.
func (st *Store) finish(from int, nullable bool) *Set {
	branches := st.joinBranches(st.pending[from:])
	st.pending = st.pending[:from]
	switch {
	case len(branches) == 0 && nullable:
		return Epsilon
	case len(branches) == 0:
		return nil
	}
	var hash uint64
	for _, b := range branches {
		hash = (hash ^ b.tokens.Hash() + uint64(b.rest.id)) * 0x9e3779b97f4a7c15
	}
	for s := st.byHash[hash]; s != nil; s = s.sameHash {
		if s.nullable == nullable && slices.EqualFunc(s.branches, branches, sameBranch) {
			return s
		}
	}
	st.sets++
	s := &Set{branches: slices.Clone(branches), id: st.sets, nullable: nullable, sameHash: st.byHash[hash]}
	s.first = st.tokensOf(branches)
	s.measure()
	st.steps += setSteps + branchSteps*len(branches)
	st.byHash[hash] = s
	return s
}

// joinBranches makes one branch of those with the same rest, in place.
func (st *Store) joinBranches(branches []branch) []branch {
	sortBranches(branches)
	joined := branches[:0]
	for len(branches) > 0 {
		n := 1
		for n < len(branches) && branches[n].rest == branches[0].rest {
			n++
		}
		joined, branches = append(joined, branch{st.tokensOf(branches[:n]), branches[0].rest}), branches[n:]
	}
	return joined
}

func (st *Store) tokensOf(branches []branch) tokenset.Set {
	if len(branches) == 1 {
		return branches[0].tokens
	}
	for _, b := range branches {
		st.union.AddSet(b.tokens)
	}
	st.scratch = st.union.Take(st.scratch[:0])
	return st.tokens.Set(st.tokens.Intern(st.scratch))
}
