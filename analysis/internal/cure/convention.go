package cure

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// rank is how tightly an operator binds in most languages. 0 is unknown.
type rank int

const (
	rankSequence rank = iota + 1
	rankAssign
	rankConditional
	rankImplies
	rankOr
	rankAnd
	rankNot
	rankBitOr
	rankBitXor
	rankBitAnd
	rankEqual
	rankCompare
	rankShift
	rankAdd
	rankMultiply
	rankPrefix
	rankPower
	rankJuxtapose
	rankPostfix
)

var spellings = map[rank]string{
	rankSequence:    ", ; comma",
	rankAssign:      "= := += -= *= /= %= &= |= ^= <<= >>= <- assign becomes",
	rankImplies:     "=> → ⇒ implies",
	rankConditional: "? question",
	rankOr:          "|| ∨ or oror lor",
	rankAnd:         "&& ∧ and andand land",
	rankNot:         "¬ not",
	rankBitOr:       "| pipe bar ∪",
	rankBitXor:      "xor",
	rankBitAnd:      "& amp ampersand ∩",
	rankEqual:       "== != <> ≠ eq ne neq equal equals",
	rankCompare:     "< > <= >= ≤ ≥ lt gt le ge leq geq",
	rankShift:       "<< >> shl shr lshift rshift",
	rankAdd:         "+ - − plus minus add sub",
	rankMultiply:    "* / % × ÷ times asterisk star mul mult div divide slash mod rem",
	rankPrefix:      "! ~ uminus unary neg sizeof",
	rankPower:       "^ ** ↑ pow power",
	rankPostfix:     ". [ ( ++ -- inc dec dot lparen lbracket",
}

func (r rank) assoc() grammar.Assoc {
	if r == rankAssign || r == rankConditional || r == rankImplies || r == rankNot || r == rankPower {
		return grammar.AssocRight
	}
	return grammar.AssocLeft
}

// conventions returns the rank of each token, as far as its name or alias tells.
func conventions(g *grammar.Grammar) []rank {
	known := map[string]rank{}
	for r, words := range spellings {
		for word := range strings.FieldsSeq(words) {
			known[word] = r
		}
	}
	words := make([]string, g.Terminals)
	for i, s := range g.Symbols[:g.Terminals] {
		words[i] = bare(s.Alias)
		if known[words[i]] == 0 {
			words[i] = bare(s.Name)
		}
	}
	// Some spellings mean one thing in C's kin and another elsewhere.
	if slices.Contains(words, "&") && slices.Contains(words, "|") {
		known["^"] = rankBitXor
	}
	if slices.Contains(words, ":=") || slices.Contains(words, "<") && !slices.Contains(words, "==") && !slices.Contains(words, "eq") {
		known["="] = rankEqual
	}
	if slices.Contains(words, ".") {
		known["->"] = rankPostfix
	}
	ranks := make([]rank, len(words))
	for i, word := range words {
		ranks[i] = known[word]
	}
	return ranks
}

// bare takes off a spelling's quotes, or a prefix such as that of T_PLUS.
func bare(spelling string) string {
	word := strings.ToLower(strings.Trim(spelling, `'"`))
	for _, prefix := range []string{"t_", "tk_", "tok_", "token_", "op_", "kw_"} {
		word = strings.TrimPrefix(word, prefix)
	}
	return word
}
