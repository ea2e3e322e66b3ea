package tokenset

import "slices"

// ID names a set of a [Pool].
type ID int32

// Pool stores each distinct set once, as rows of shared blocks of words.
type Pool struct {
	sets   []Set
	byHash map[uint64]ID
	block  []uint64
	words  int
}

// NewPool returns a Pool whose first IDs are those of given.
func NewPool(given []Set) *Pool {
	return &Pool{sets: slices.Clone(given), byHash: make(map[uint64]ID, len(given))}
}

// Set returns the set that id names.
func (p *Pool) Set(id ID) Set { return p.sets[id] }

// Intern returns the ID of s, and copies s if it is new. It doesn't look among
// the sets given to NewPool.
func (p *Pool) Intern(s Set) ID {
	hash := s.Hash()
	for {
		id, found := p.byHash[hash]
		if !found {
			break
		}
		if slices.Equal(p.sets[id], s) {
			return id
		}
		hash++
	}
	if cap(p.block)-len(p.block) < len(s) {
		p.block = make([]uint64, 0, max(len(s), min(p.words+16, 1<<14)))
	}
	p.block = append(p.block, s...)
	p.words += len(s)
	p.sets = append(p.sets, slices.Clip(p.block[len(p.block)-len(s):]))
	p.byHash[hash] = ID(len(p.sets) - 1)
	return ID(len(p.sets) - 1)
}
