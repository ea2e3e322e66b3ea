package abnf

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lrls/grammar/internal/model"
)

// value is what a string or a number matches: one of each set, in a row.
type value []model.CharacterSet

func between(first, last rune) model.CharacterSet {
	return model.CharacterSet{{First: first, Last: last}}
}

func anyOf(sets ...model.CharacterSet) model.CharacterSet { return slices.Concat(sets...) }

func just(r rune) model.CharacterSet { return between(r, r) }

// coreRules are those of RFC 5234, appendix B.1, but for LWSP, which is no value.
var coreRules = map[string]value{
	"ALPHA":  {anyOf(between('A', 'Z'), between('a', 'z'))},
	"BIT":    {between('0', '1')},
	"CHAR":   {between(0x01, 0x7F)},
	"CR":     {just('\r')},
	"CRLF":   {just('\r'), just('\n')},
	"CTL":    {anyOf(between(0x00, 0x1F), just(0x7F))},
	"DIGIT":  {between('0', '9')},
	"DQUOTE": {just('"')},
	"HEXDIG": {anyOf(between('0', '9'), between('A', 'F'), between('a', 'f'))},
	"HTAB":   {just('\t')},
	"LF":     {just('\n')},
	"OCTET":  {between(0x00, 0xFF)},
	"SP":     {just(' ')},
	"VCHAR":  {between(0x21, 0x7E)},
	"WSP":    {anyOf(just('\t'), just(' '))},
}

// valueOf reads a token that is a string or a number.
func valueOf(text string) (value, error) {
	if text[0] == '%' && !hasCasePrefix(text) {
		return numberOf(text)
	}
	exact := text[0] == '\'' || strings.HasPrefix(strings.ToLower(text), "%s")
	if text[0] == '%' {
		text = text[len("%s"):]
	}
	quote, size := utf8.DecodeRuneInString(text)
	inside, closed := strings.CutSuffix(text[size:], closingQuote(quote))
	if !closed {
		return nil, errors.New("this string is not closed on its line\nABNF has no escapes: write DQUOTE for a double quote")
	}
	v := value{}
	for _, r := range inside {
		set := just(r)
		if small := r | 0x20; !exact && 'a' <= small && small <= 'z' {
			set = anyOf(just(small&^0x20), just(small))
		}
		v = append(v, set)
	}
	return v, nil
}

func numberOf(text string) (value, error) {
	malformed := fmt.Errorf("%s is not a character code\nWrite %%x41, %%d65 or %%b1000001; %%x41-5A for a range, and %%x0D.0A for several in a row", text)
	base := map[string]int{"%b": 2, "%d": 10, "%x": 16}[strings.ToLower(text[:min(len(text), 2)])]
	if base == 0 {
		return nil, malformed
	}
	numbers := strings.Split(text[2:], ".")
	first, last, isRange := strings.Cut(text[2:], "-")
	if isRange {
		numbers = []string{first, last}
	}
	var v value
	for _, number := range numbers {
		// 30 bits leave room to count past the last character.
		code, err := strconv.ParseUint(number, base, 32)
		if err != nil {
			return nil, malformed
		}
		v = append(v, just(rune(min(code, 1<<30))))
	}
	if !isRange {
		return v, nil
	}
	if v[0][0].First > v[1][0].First {
		return nil, fmt.Errorf("the range %s is empty: its lower end comes first", text)
	}
	return value{between(v[0][0].First, v[1][0].First)}, nil
}

// spell writes a set as ABNF would, or returns "" if it takes several terms.
func spell(set model.CharacterSet) string {
	first, last := set[0].First, set[len(set)-1].Last
	isLetter := 'a' <= first|0x20 && first|0x20 <= 'z'
	switch {
	case isLetter && slices.Equal(set, anyOf(just(first), just(first|0x20))):
		return `"` + string(last) + `"`
	case len(set) > 1:
		return ""
	case first < last:
		return fmt.Sprintf("%%x%02X-%02X", first, last)
	case isLetter:
		return `%s"` + string(first) + `"`
	case ' ' < first && first <= '~' && first != '"':
		return `"` + string(first) + `"`
	}
	for name, v := range coreRules {
		if len(v) == 1 && slices.Equal(v[0], set) {
			return name
		}
	}
	return fmt.Sprintf("%%x%02X", first)
}
