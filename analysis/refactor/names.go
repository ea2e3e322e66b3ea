package refactor

import (
	"errors"
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lrls/grammar"
)

// nameRule is what a generator takes for a name.
type nameRule struct {
	pattern func() *regexp.Regexp
	words   string
}

var nameRules = map[grammar.Dialect]nameRule{
	grammar.Bison:  {lazyRegexp(`^[A-Za-z_.][\w.-]*$`), "ASCII letters, digits, _, . and -, and starts with neither a digit nor -"},
	grammar.Byacc:  {lazyRegexp(`^[A-Za-z_.$][\w.$]*$`), "ASCII letters, digits, _, . and $, and does not start with a digit"},
	grammar.Goyacc: {lazyRegexp(`^[\pL_][\pL\d_]*$`), "letters, digits and _, and does not start with a digit"},
	grammar.Lemon:  {lazyRegexp(`^[A-Za-z]\w*$`), "ASCII letters, digits and _, and starts with a letter"},
}

var (
	builtinNames = []string{"error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY", "$end", "$accept"}
	cKeywords    = strings.Fields(`auto break case char const continue default do double else enum extern float for goto if inline
		int long register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while`)
)

// checkName returns the reason why a symbol cannot have a name, if there is one.
func (src *source) checkName(s grammar.SymbolID, name string) error {
	rule, generated := nameRules[src.f.Dialect]
	isToken := src.g.IsTerminal(s) && src.g.Symbols[s].Origin == grammar.Written
	switch {
	case name == "":
		return errors.New("the new name is empty")
	case generated && !rule.pattern().MatchString(name):
		return fmt.Errorf("%s is not a valid name: in %s a name has only %s", name, src.f.Dialect, rule.words)
	case isLiteral(name) || hasLineBreak(name):
		return fmt.Errorf("%s is not a valid name: it needs a letter or a digit, and may hold neither quotes nor line breaks", singleSpaced(name))
	case generated && slices.Contains(builtinNames, name):
		return fmt.Errorf("the name %s is reserved", name)
	case src.isLemon() && startsUpper(src.name(s)) && !startsUpper(name):
		return errors.New("in Lemon the name of a token starts with a capital")
	case src.isLemon() && !startsUpper(src.name(s)) && startsUpper(name):
		return errors.New("in Lemon the name of a nonterminal starts with a small letter")
	case isToken && src.f.Dialect == grammar.Goyacc && token.IsKeyword(name):
		return fmt.Errorf("a token becomes a constant of the parser, and %s is a keyword of Go", name)
	case isToken && generated && src.language().isC && slices.Contains(cKeywords, name):
		return fmt.Errorf("a token becomes a constant of the parser, and %s is a keyword of C", name)
	case len(src.lexicalUses(name)) > 0:
		return fmt.Errorf("%s is already a name in the rules for tokens", name)
	}
	for id, other := range src.g.Symbols {
		switch at := src.f.Symbols[id].Definition; {
		case other.Name != name || other.Origin == grammar.Builtin:
		case src.g.IsTerminal(grammar.SymbolID(id)) && other.Origin == grammar.Written:
			return fmt.Errorf("%s is already a token, on line %d", name, src.line(at))
		case other.Origin == grammar.Undefined:
			return fmt.Errorf("%s is already used, on line %d", name, src.line(at))
		default:
			return fmt.Errorf("%s is already a nonterminal, on line %d", name, src.line(at))
		}
	}
	return nil
}

func startsUpper(name string) bool { return 'A' <= name[0] && name[0] <= 'Z' }

func (src *source) line(at grammar.Span) int {
	before := src.f.Text[:at.Start]
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}

// lazyRegexp puts off compiling, which would slow the start of every command.
func lazyRegexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
