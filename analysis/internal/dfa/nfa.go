package dfa

import "lrls/grammar/lex"

// node is a state of the nondeterministic automaton.
type node struct {
	kind    nodeKind
	inTrail bool  // it reads the trailing context of a rule with VariableTrail
	set     int32 // of reads: an index into nfa.sets
	rule    int32
	next    int32
	other   int32 // of forks
}

type nodeKind uint8

const (
	reads   nodeKind = iota // a byte of its set, and goes to next
	forks                   // to next and other, on no input
	endHead                 // marks where the trailing context starts, and goes to next
	accepts
)

// nfa is built by Thompson's construction, from the end of each pattern back.
type nfa struct {
	nodes   []node
	sets    []lex.ByteSet
	setID   map[lex.ByteSet]int32
	entries []int32 // by rule; -1 for one without a pattern

	rule    int32 // being built
	inTrail bool
}

func (n *nfa) add(x node) int32 {
	x.rule, x.inTrail = n.rule, n.inTrail
	n.nodes = append(n.nodes, x)
	return int32(len(n.nodes) - 1)
}

func (n *nfa) addRule(rule *lex.Rule) {
	n.rule = int32(len(n.entries))
	if rule.Head == nil {
		n.entries = append(n.entries, -1)
		return
	}
	next := n.add(node{kind: accepts})
	if rule.Trail != nil {
		n.inTrail = rule.VariableTrail
		next = n.compile(rule.Trail, next)
		n.inTrail = false
	}
	if rule.VariableTrail {
		next = n.add(node{kind: endHead, next: next})
	}
	n.entries = append(n.entries, n.compile(rule.Head, next))
}

// compile returns a node that matches p and then goes on to next.
func (n *nfa) compile(p *lex.Pattern, next int32) int32 {
	if len(n.nodes) > maxNodes {
		return next
	}
	switch p.Kind {
	case lex.OneOf:
		id, known := n.setID[p.Set]
		if !known {
			id = int32(len(n.sets))
			n.setID[p.Set], n.sets = id, append(n.sets, p.Set)
		}
		return n.add(node{kind: reads, set: id, next: next})
	case lex.Sequence:
		for i := len(p.Parts) - 1; i >= 0; i-- {
			next = n.compile(p.Parts[i], next)
		}
		return next
	case lex.Choice:
		entry := n.compile(p.Parts[0], next)
		for _, part := range p.Parts[1:] {
			entry = n.add(node{kind: forks, next: entry, other: n.compile(part, next)})
		}
		return entry
	default:
		return n.compileRepeat(p, next)
	}
}

func (n *nfa) compileRepeat(p *lex.Pattern, exit int32) int32 {
	part, entry, required := p.Parts[0], exit, p.Min
	if p.Max < 0 {
		loop := n.add(node{kind: forks, other: exit})
		body := n.compile(part, loop)
		n.nodes[loop].next, entry = body, loop
		if required > 0 {
			entry = body
			required--
		}
	}
	for range p.Max - p.Min {
		entry = n.add(node{kind: forks, next: n.compile(part, entry), other: exit})
	}
	for range required {
		entry = n.compile(part, entry)
	}
	return entry
}

// partition splits the first size bytes into classes that no set tells apart.
// The other bytes get a class that no set has. It returns the classes of each set.
func (n *nfa) partition(size int) (classOf [256]uint16, classes int, bySet [][]uint16) {
	for c := size; c < len(classOf); c++ {
		classOf[c] = 1
	}
	for i := range n.sets {
		var renamed [2 * len(classOf)]uint16 // by the old class and the side of the set, plus 1
		classes = 0
		for c := range classOf {
			key := 2 * classOf[c]
			if c < size && n.sets[i].Has(byte(c)) {
				key++
			}
			if renamed[key] == 0 {
				classes++
				renamed[key] = uint16(classes)
			}
			classOf[c] = renamed[key] - 1
		}
	}
	classes = max(classes, 2)
	bySet = make([][]uint16, len(n.sets))
	for i := range n.sets {
		var seen [len(classOf)]bool
		for c, class := range classOf[:size] {
			if n.sets[i].Has(byte(c)) && !seen[class] {
				seen[class] = true
				bySet[i] = append(bySet[i], class)
			}
		}
	}
	return classOf, classes, bySet
}
