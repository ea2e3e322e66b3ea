// Package dfa builds the automaton of a lexer, by Thompson's construction and
// the subset construction, and runs it.
//
// A state knows every rule that matches the text read so far. The scanner
// takes the longest match, and of its rules the first. So with the rules
// [a-z]+ and "if", the state after "if" accepts both, the first wins there,
// and since no other state accepts the second, it can never match.
package dfa

import (
	"context"
	"encoding/binary"
	"slices"

	"lrls/analysis/limit"
	"lrls/grammar/lex"
)

// The limits of one automaton.
const (
	maxStates = 30_000
	maxNodes  = 1_000_000
	maxSteps  = 30_000_000 // visits to nodes
)

// State is a state of an automaton.
type State int32

// Dead is the state from which nothing matches.
const Dead State = 0

// Automaton is deterministic, and never changed once built. Its rules are
// those of the file and then the default rule, which matches any one byte.
type Automaton struct {
	rules   []lex.Rule
	classOf [256]uint16
	classes int
	moves   []State    // by state and class
	starts  [][2]State // by condition: within a line, and at its start
	reached []bool     // by state: some move leads to it
	accepts [][]int32  // by state, ascending
	heads   [][]int32  // by state: the rules whose variable trailing context may start here

	// Dangerous says by rule that its trailing context may be cut off at the wrong place.
	Dangerous []bool
}

// LimitError is a limit that the automaton reached.
type LimitError struct {
	Limit *limit.Error
	Rule  int // the one most to blame
}

func (e *LimitError) Error() string { return e.Limit.Error() }
func (e *LimitError) Unwrap() error { return e.Limit }

// Build makes the automaton of a file's rules, leaving out those with errors.
// It fails with a *LimitError or ctx's error.
func Build(ctx context.Context, f *lex.File) (*Automaton, error) {
	fallback := lex.Rule{Head: &lex.Pattern{Set: lex.ByteSet{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}}}
	for c := range f.Conditions {
		fallback.Active = append(fallback.Active, c)
	}
	size := 256
	if f.SevenBit {
		size = 128
	}
	return build(ctx, append(slices.Clip(f.Rules), fallback), len(f.Conditions), size, maxStates)
}

// BuildOne makes the automaton of a small pattern alone, as rule 0 of condition 0.
func BuildOne(ctx context.Context, p *lex.Pattern) (*Automaton, error) {
	return build(ctx, []lex.Rule{{Head: p, Active: []int{0}}}, 1, 256, maxStates/10)
}

// builder is the state of the subset construction.
type builder struct {
	*Automaton
	nfa
	classesOf [][]uint16 // by set
	members   [][]int32  // by state: its nodes, but for forks, ascending
	// A kernel is the nodes that one byte leads to. Many moves have the same.
	byMembers, byKernel map[string]State

	visited []int // by node: the last closure that had it
	closure int
	steps   int
	stack   []int32
	found   []int32
	key     []byte
}

func build(ctx context.Context, rules []lex.Rule, conditions, size, mostStates int) (*Automaton, error) {
	b := &builder{
		Automaton: &Automaton{rules: rules, Dangerous: make([]bool, len(rules))},
		nfa:       nfa{setID: map[lex.ByteSet]int32{}},
		byMembers: map[string]State{}, byKernel: map[string]State{},
	}
	for i := range rules {
		b.addRule(&rules[i])
		if len(b.nodes) > maxNodes {
			return nil, &LimitError{&limit.Error{What: "NFA states", Max: maxNodes}, i}
		}
	}
	b.classOf, b.classes, b.classesOf = b.partition(size)
	b.visited = make([]int, len(b.nodes))
	b.stateOf(nil) // Dead
	b.addStarts(conditions)
	kernels := make([][]int32, b.classes)
	for s := 0; s < len(b.members); s++ {
		switch {
		case len(b.members) > mostStates:
			return nil, &LimitError{&limit.Error{What: "DFA states", Max: mostStates}, b.culprit()}
		case b.steps > maxSteps:
			return nil, &LimitError{&limit.Error{What: "steps to build the DFA", Max: maxSteps}, b.culprit()}
		case s%256 == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		}
		b.addMoves(State(s), kernels)
	}
	b.reached = make([]bool, len(b.members))
	for _, s := range b.moves {
		b.reached[s] = true
	}
	return b.Automaton, nil
}

func (b *builder) addStarts(conditions int) {
	kernels := make([][2][]int32, conditions)
	for i, rule := range b.rules {
		if rule.Head == nil {
			continue
		}
		for _, c := range rule.Active {
			kernels[c][1] = append(kernels[c][1], b.entries[i])
			if !rule.AtLineStart {
				kernels[c][0] = append(kernels[c][0], b.entries[i])
			}
		}
	}
	b.starts = make([][2]State, conditions)
	for c, kernel := range kernels {
		if b.steps <= maxSteps {
			b.starts[c] = [2]State{b.stateOf(kernel[0]), b.stateOf(kernel[1])}
		}
	}
}

// addMoves adds the row of a state. kernels is scratch space, by class.
func (b *builder) addMoves(s State, kernels [][]int32) {
	for class := range kernels {
		kernels[class] = kernels[class][:0]
	}
	var trailing []int32
	for _, id := range b.members[s] {
		if n := &b.nodes[id]; n.kind == reads {
			for _, class := range b.classesOf[n.set] {
				kernels[class] = append(kernels[class], n.next)
			}
			b.steps += len(b.classesOf[n.set])
			if n.inTrail {
				trailing = append(trailing, id)
			}
		}
	}
	for class, kernel := range kernels {
		switch {
		case len(kernel) == 0 || b.steps > maxSteps:
			b.moves = append(b.moves, Dead)
		case class > 0 && slices.Equal(kernel, kernels[class-1]):
			b.moves = append(b.moves, b.moves[len(b.moves)-1])
		default:
			b.moves = append(b.moves, b.stateOf(kernel))
		}
	}
	// A head that ends inside trailing context is taken for the end of the real head.
	for _, id := range trailing {
		n := &b.nodes[id]
		for _, class := range b.classesOf[n.set] {
			if len(b.heads[b.moves[int(s)*b.classes+int(class)]]) > 0 {
				b.Dangerous[n.rule] = true
			}
		}
	}
}

func (b *builder) keyOf(nodes []int32) []byte {
	b.key = b.key[:0]
	for _, id := range nodes {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(id))
	}
	return b.key
}

// stateOf returns the state of some nodes and all that they reach on no input.
func (b *builder) stateOf(kernel []int32) State {
	if s, known := b.byKernel[string(b.keyOf(kernel))]; known {
		return s
	}
	kernelKey := string(b.key)
	members := b.close(kernel)
	s, known := b.byMembers[string(b.keyOf(members))]
	if !known {
		s = State(len(b.members))
		b.byMembers[string(b.key)] = s
		b.members = append(b.members, slices.Clone(members))
		b.accepts, b.heads = append(b.accepts, b.rulesOf(members, accepts)), append(b.heads, b.rulesOf(members, endHead))
	}
	b.byKernel[kernelKey] = s
	return s
}

func (b *builder) close(kernel []int32) []int32 {
	b.closure++
	stack, found := b.stack[:0], b.found[:0]
	stack = append(stack, kernel...)
	for len(stack) > 0 {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if b.visited[id] == b.closure {
			continue
		}
		b.visited[id] = b.closure
		b.steps += 4 // with its share of the sorting
		switch n := &b.nodes[id]; n.kind {
		case forks:
			stack = append(stack, n.other, n.next)
		case endHead:
			stack, found = append(stack, n.next), append(found, id)
		default:
			found = append(found, id)
		}
	}
	slices.Sort(found)
	b.stack, b.found = stack, found
	return found
}

func (b *builder) rulesOf(members []int32, kind nodeKind) []int32 {
	var rules []int32
	for _, id := range members {
		if b.nodes[id].kind == kind {
			rules = append(rules, b.nodes[id].rule)
		}
	}
	return rules
}

// culprit returns the rule whose own nodes differ most among the latest states.
func (b *builder) culprit() int {
	const sample = 500
	variants, seen := make([]int, len(b.rules)), map[string]bool{}
	for _, members := range b.members[max(len(b.members)-sample, 0):] {
		for len(members) > 0 {
			rule, n := b.nodes[members[0]].rule, 1
			for n < len(members) && b.nodes[members[n]].rule == rule {
				n++
			}
			if key := string(b.keyOf(members[:n])); !seen[key] {
				seen[key] = true
				variants[rule]++
			}
			members = members[n:]
		}
	}
	return slices.Index(variants, slices.Max(variants[:max(len(variants)-1, 1)]))
}

// States returns how many states there are.
func (a *Automaton) States() int { return len(a.accepts) }

// Table returns the class of each byte, their number, and the moves by state and class.
func (a *Automaton) Table() (classOf []uint16, classes int, moves []State) {
	return a.classOf[:], a.classes, a.moves
}

// Start returns the state in which a match starts.
func (a *Automaton) Start(condition int, atLineStart bool) State {
	if atLineStart {
		return a.starts[condition][1]
	}
	return a.starts[condition][0]
}

// Next returns the state after a byte.
func (a *Automaton) Next(s State, c byte) State { return a.moves[int(s)*a.classes+int(a.classOf[c])] }

// After returns the state after a text.
func (a *Automaton) After(s State, text string) State {
	for i := range len(text) {
		s = a.Next(s, text[i])
	}
	return s
}

// Accepts returns the rules that match in a state. The first wins.
func (a *Automaton) Accepts(s State) []int32 { return a.accepts[s] }
