// Package layout formats a grammar of any notation by rewriting the white space
// between its tokens, and nothing else.
//
// Code cannot be indented anew without changing its bytes, and grammars have no
// one accepted style. So, as gofmt does, layout keeps the author's line breaks,
// and it takes the indentation from what most rules of the file already do.
package layout

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrls/grammar/internal/syntax"
)

// Role is the part that a piece plays.
type Role uint8

// The roles. Those from Name to End make up a rule.
const (
	Fixed      Role = iota // keeps the space before it
	Comment                // or prose
	Keyword                // starts a declaration
	Argument               // of a declaration
	Number                 // of a rule, before its name
	Name                   // the left side
	Arrow                  // ':', "->" or "::="
	Bar                    // between alternatives
	Symbol                 // or anything else inside an alternative
	Annotation             // %prec X
	Action                 // code
	Period                 // Lemon's, which stands close to the symbol before
	End                    // ';'
)

// Piece is a token.
type Piece struct {
	Start, End int
	Role       Role
	// Tight lets the piece stay glued to the one before.
	Tight bool
}

// Style is what differs between the notations.
type Style struct {
	// Textbook puts bars under the arrow, and adds no line between rules, since
	// in BNF the lines tell what a semicolon means.
	Textbook bool
	// LineBreak is for the lines that are added.
	LineBreak string
	// Kept are the kinds of space that must stay.
	Kept string
}

// Change replaces the white space at [Start, End).
type Change struct {
	Start, End int
	Text       string
}

// maxPasses bounds the search for a layout that another pass leaves as it is.
// Moving one token can end the alignment that kept another in its place.
const maxPasses = 10

// Changes returns what lays out a text, in order. Pieces are in order too, and
// whatever lies between two of them and is not white space stays as it is.
func Changes(text string, pieces []Piece, style Style) []Change {
	start := len(text) - len(strings.TrimPrefix(text, "\uFEFF"))
	original := make([]string, len(pieces)+1)
	for i, p := range pieces {
		original[i], start = text[start:p.Start], p.End
	}
	original[len(pieces)] = text[start:]

	gaps := original
	for range maxPasses {
		next := newPass(text, pieces, gaps, style).run()
		if slices.Equal(next, gaps) {
			return changesOf(text, pieces, original, gaps)
		}
		gaps = next
	}
	return nil
}

func changesOf(text string, pieces []Piece, before, after []string) []Change {
	var changes []Change
	for i, old := range before {
		if old == after[i] {
			continue
		}
		end := len(text)
		if i < len(pieces) {
			end = pieces[i].Start
		}
		// The end of one line and the indentation of the next change apart, so
		// that a range can select either.
		oldIndent, newIndent := indentOf(old), indentOf(after[i])
		if !isBroken(old) {
			newIndent = after[i]
		}
		if breaks := strings.TrimSuffix(after[i], newIndent); breaks != strings.TrimSuffix(old, oldIndent) {
			changes = append(changes, Change{end - len(old), end - len(oldIndent), breaks})
		}
		if oldIndent != newIndent {
			changes = append(changes, Change{end - len(oldIndent), end, newIndent})
		}
	}
	return changes
}

const (
	tabWidth      = 8
	maxBlankLines = 2
	step          = "    "
	// widestIndent keeps one very wide line from being copied to all the others.
	widestIndent = 200
)

func isBroken(gap string) bool { return strings.ContainsAny(gap, "\r\n") }

// indentOf returns what follows the last line break of a gap.
func indentOf(gap string) string { return gap[strings.LastIndexAny(gap, "\r\n")+1:] }

// breaksOf returns the line breaks of a gap, without the space on its blank
// lines, and how many they are.
func breaksOf(gap string) (breaks string, count int) {
	for i := 0; i < len(gap) && count <= maxBlankLines; i++ {
		switch {
		case strings.HasPrefix(gap[i:], "\r\n"):
			breaks, count = breaks+"\r\n", count+1
			i++
		case gap[i] == '\n' || gap[i] == '\r':
			breaks, count = breaks+gap[i:i+1], count+1
		}
	}
	return breaks, count
}

// isPlain reports whether a gap is only space. A form feed is there on purpose.
func (s Style) isPlain(gap string) bool {
	return !strings.ContainsAny(gap, s.Kept) && !strings.ContainsFunc(gap, func(r rune) bool { return !unicode.IsSpace(r) || r == '\f' })
}

// advance returns the column after a text that starts at a column.
func advance(column int, text string) int {
	if i := strings.LastIndexAny(text, "\r\n"); i >= 0 {
		column, text = 0, text[i+1:]
	}
	for {
		before, after, found := strings.Cut(text, "\t")
		column += utf8.RuneCountInString(before)
		if !found {
			return column
		}
		column, text = column+tabWidth-column%tabWidth, after
	}
}

// PiecesOf returns the tokens of a tree. roleOf is given the kinds of a token's
// node, of the token before it there, and of the token itself.
func PiecesOf(tree *syntax.Tree, roleOf func(node, before, kind syntax.Kind, text string) (role Role, tight bool)) []Piece {
	var pieces []Piece
	for start, n := range tree.All() {
		var before syntax.Kind
		for _, t := range n.Tokens {
			p := Piece{Start: start + int(t.Start), End: start + int(t.End)}
			p.Role, p.Tight = roleOf(n.Kind, before, t.Kind, tree.Text[p.Start:p.End])
			pieces, before = append(pieces, p), t.Kind
		}
	}
	return pieces
}
