package syntax

// Parser reads one node at c.Pos and leaves c.Pos at its end, at least one byte
// further. It never fails: what it cannot read becomes an error of the node.
//
// The result may depend only on c.State, on the byte before the node, on the
// text up to [Peek] bytes past its end, and on what was reported to
// [Cursor.Saw].
type Parser func(c *Cursor) Kind

// Peek is how far a parser may look past its node, or past an offset given to
// [Cursor.Saw], without saying so.
const Peek = 24

// Cursor is a parser's place in the text. Its methods take absolute offsets.
type Cursor struct {
	Text  string
	Pos   int
	State State  // change it to set the state of the next node
	Clues uint32 // of this node

	start, seen   int
	tokens, inner []Token
	errors        []Error

	tokenArena []Token
	nodeArena  []Node
	chunk      int
}

// Saw records that the parser looked at the text up to offset.
func (c *Cursor) Saw(offset int) { c.seen = max(c.seen, offset) }

// Emit adds a token to the node.
func (c *Cursor) Emit(kind Kind, start, end int) {
	c.tokens = appendBounded(c.tokens, Token{int32(start - c.start), int32(end - c.start), kind})
}

// EmitInner adds a token that lies inside another.
func (c *Cursor) EmitInner(kind Kind, start, end int) {
	c.inner = appendBounded(c.inner, Token{int32(start - c.start), int32(end - c.start), kind})
}

// Error records a fault.
func (c *Cursor) Error(start, end int, message string) { c.Missing(start, end, message, "", start) }

// Missing records a fault that inserting text at an offset mends.
func (c *Cursor) Missing(start, end int, message, text string, at int) {
	c.errors = appendBounded(c.errors, Error{int32(start - c.start), int32(end - c.start), message, text, int32(at - c.start)})
}

// appendBounded drops what a node that is too large already would gain.
func appendBounded[T any](items []T, item T) []T {
	if len(items) > MaxTokens {
		return items
	}
	return append(items, item)
}

// Mark is a point inside a node to which a parser can go back.
type Mark struct{ pos, tokens, inner, errors int }

// Mark returns the present point.
func (c *Cursor) Mark() Mark { return Mark{c.Pos, len(c.tokens), len(c.inner), len(c.errors)} }

// Reset goes back to m and drops the tokens and errors since. The text up to
// c.Pos counts as seen.
func (c *Cursor) Reset(m Mark) {
	c.DropTokens(m)
	c.DropErrors(m)
}

// DropTokens goes back to m like [Cursor.Reset], but keeps the errors.
func (c *Cursor) DropTokens(m Mark) {
	c.Saw(c.Pos)
	c.Pos, c.tokens, c.inner = m.pos, c.tokens[:m.tokens], c.inner[:m.inner]
}

// DropErrors drops the errors since m, and keeps the tokens.
func (c *Cursor) DropErrors(m Mark) { c.errors = c.errors[:m.errors] }

// next parses one node.
func (c *Cursor) next(parse Parser) *Node {
	c.start, c.seen, c.Clues = c.Pos, c.Pos, 0
	c.tokens, c.inner, c.errors = c.tokens[:0], c.inner[:0], nil
	state := c.State
	kind := parse(c)
	c.Pos = max(c.Pos, c.start+1)

	if len(c.nodeArena) == 0 {
		// Chunks start small, since a reparse seldom makes more than two nodes.
		c.chunk = min(2*c.chunk+2, largestChunk)
		c.nodeArena = make([]Node, c.chunk)
	}
	n := &c.nodeArena[0]
	c.nodeArena = c.nodeArena[1:]
	*n = Node{
		Kind: kind, State: state, Clues: c.Clues, Len: int32(c.Pos - c.start),
		Tokens: c.keep(c.tokens), Inner: c.keep(c.inner),
		reach: int32(max(c.seen, c.Pos) + Peek - c.start),
	}
	if len(c.errors) > 0 {
		n.Errors = c.errors
	}
	return n
}

const (
	largestChunk  = 256 // nodes
	tokensPerNode = 16
)

// keep copies tokens into the arena.
func (c *Cursor) keep(tokens []Token) []Token {
	n := len(tokens)
	if n == 0 {
		return nil
	}
	if n > len(c.tokenArena) {
		c.tokenArena = make([]Token, max(n, c.chunk*tokensPerNode))
	}
	kept := c.tokenArena[:n:n]
	c.tokenArena = c.tokenArena[n:]
	copy(kept, tokens)
	return kept
}
