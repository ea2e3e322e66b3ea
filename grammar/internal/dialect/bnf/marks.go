package bnf

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// sureArrows mean nothing else at the start of a rule. The dashes are what word
// processors make of "->", and the private-use characters are the arrows of the
// Symbol and Wingdings fonts.
var sureArrows = []string{
	"->", "→", "::=", "-->", "−>", "–>", "—>", "‐>", "‑>", "−→", "⟶", "➔", "➝", "➞", "➜", "⭢", "🡪", "🡒", "￫",
	"∷=", "⩴", "\uF0AE", "\uF0E0",
}

// possibleArrows are arrows only in a file that uses them for most rules. The
// last two are the arrows of Symbol and Wingdings, pasted without the font.
var possibleArrows = []string{"=", ":", "::", ":=", "=>", "==>", "⇒", "⟹", "≔", "<-", "←", "®", "à"}

// longMarks are read as one token even with no space around them.
var longMarks = slices.Concat(sureArrows, possibleArrows, []string{
	"<=", ">=", "==", "!=", "<>", "&&", "||", "++", "--", "**", "<<", ">>", "..", "...", "+=", "-=",
})

func isSureArrow(s string) bool { return slices.Contains(sureArrows, s) }

func isPossibleArrow(s string) bool { return slices.Contains(possibleArrows, s) }

func isArrow(s string) bool { return isSureArrow(s) || isPossibleArrow(s) }

// sameKind reports whether two arrows are both drawn, as "->" and "→" are, or
// both written with "=" or ":".
func sameKind(a, b string) bool {
	return strings.ContainsAny(a, "=:⩴") == strings.ContainsAny(b, "=:⩴")
}

func isBar(s string) bool { return s == "|" || s == "∣" || s == "│" || s == "｜" || s == "¦" }

func isOpener(s string) bool { return s == "(" || s == "[" || s == "{" }

func isCloser(s string) bool { return s == ")" || s == "]" || s == "}" }

func closerOf(opener string) string {
	i := strings.Index("([{", opener)
	return ")]}"[i : i+1]
}

func isPostfix(s string) bool { return s == "*" || s == "+" || s == "?" }

func isEllipsis(s string) bool { return s == "..." || s == "…" }

func isPrime(r rune) bool { return r == '\'' || r == '’' || r == '′' || r == '″' || r == '´' }

// isSpace includes the invisible characters that come along with pasted text.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\u2060'
}

func isWordRune(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// closingQuotes returns the quotes that may end a string which starts with r, or "".
// A word processor often turns a closing quote the wrong way.
func closingQuotes(r rune) string {
	switch r {
	case '\'', '"':
		return string(r)
	case '‘', '’':
		return "‘’"
	case '“', '”', '„':
		return "“”"
	default:
		return ""
	}
}

// Unquote returns a literal without its quotes, if it has any.
func Unquote(literal string) string {
	open, n := utf8.DecodeRuneInString(literal)
	closer, m := utf8.DecodeLastRuneInString(literal[n:])
	if m > 0 && strings.ContainsRune(closingQuotes(open), closer) {
		return literal[n : len(literal)-m]
	}
	return literal
}

// IsMark reports whether a text has no letter or digit.
func IsMark(s string) bool { return !strings.ContainsFunc(s, isWordRune) }

// meansEmpty reports whether a token stands for the empty string. Words that
// could also be terminals do so only when they are alone in their alternative.
func (r *reader) meansEmpty(t Token, alone bool) bool {
	switch t.Text {
	case "ε", "ϵ", "ɛ", "𝜀", "𝜖", "%empty", `""`, "''", "“”", "””", "““", "‘’", "’’", "‘‘", "<empty>", "<epsilon>", "<ε>", "<λ>", `\epsilon`, `\varepsilon`:
		return !r.defined[t.Text]
	case "λ", "𝜆", "Λ", "∊", "∈", "є", "Є", "Ɛ", "empty", `\lambda`, "\uF065", "eps", "epsilon", "lambda", "Epsilon", "EPS", "EPSILON":
		return alone && !r.defined[t.Text]
	default:
		return false
	}
}

func hasLineBreak(s string) bool { return strings.ContainsAny(s, "\r\n") }

func isOneLineBreak(gap string) bool {
	return strings.Count(gap, "\n")+strings.Count(gap, "\r")-strings.Count(gap, "\r\n") == 1
}

func singleSpaced(s string) string {
	if !strings.ContainsFunc(s, isSpace) {
		return s
	}
	return strings.Join(strings.FieldsFunc(s, isSpace), " ")
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func lastRune(s string) rune {
	r, _ := utf8.DecodeLastRuneInString(s)
	return r
}

// prefixLen returns the length of the longest prefix whose runes are all ok.
func prefixLen(s string, ok func(rune) bool) int { return len(s) - len(strings.TrimLeftFunc(s, ok)) }
