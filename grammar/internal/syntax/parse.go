package syntax

// Parse reads a whole text, which must be shorter than 2 GiB.
func Parse(text string, parse Parser) *Tree {
	c := Cursor{Text: text}
	t := &Tree{Text: text}
	for c.Pos < len(text) && !t.TooLarge() {
		t.add(c.next(parse))
	}
	return t
}

// Reparse returns what [Parse] would for text, which differs from t.Text by
// change. It parses from the first node that looked at a changed byte until it
// is back in step with t, and shares the other nodes.
func (t *Tree) Reparse(text string, change Change, parse Parser) *Tree {
	old := t.Nodes
	if len(old) == 0 || t.TooLarge() {
		return Parse(text, parse)
	}
	// The last node reaches past the end of the text, so this loop ends.
	i, oldPos := 0, 0
	for oldPos+int(old[i].reach) <= change.Start {
		oldPos += int(old[i].Len)
		i++
	}
	next := &Tree{Text: text, Nodes: make([]*Node, 0, len(old)+2)}
	next.add(old[:i]...)
	c := Cursor{Text: text, Pos: oldPos, State: old[i].State}
	shift := change.NewEnd - change.OldEnd
	for c.Pos < len(text) && !next.TooLarge() {
		next.add(c.next(parse))
		for i < len(old) && oldPos+shift < c.Pos {
			oldPos += int(old[i].Len)
			i++
		}
		if c.Pos > change.NewEnd && i < len(old) && oldPos+shift == c.Pos && old[i].State == c.State {
			next.add(old[i:]...)
			break
		}
	}
	return next
}

// Change says that the bytes [Start, OldEnd) of a text became [Start, NewEnd).
type Change struct{ Start, OldEnd, NewEnd int }

// Diff returns the shortest stretch outside which two texts are the same.
func Diff(before, after string) Change {
	// Comparing strings runs on vector instructions; a loop over bytes does not.
	blocks := [...]int{4096, 64, 1}
	shorter := min(len(before), len(after))
	head := 0
	for _, n := range blocks {
		for head+n <= shorter && before[head:head+n] == after[head:head+n] {
			head += n
		}
	}
	b, a := len(before), len(after)
	for _, n := range blocks {
		for min(a, b)-n >= head && before[b-n:b] == after[a-n:a] {
			b, a = b-n, a-n
		}
	}
	return Change{head, b, a}
}
