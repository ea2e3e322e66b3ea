package lr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Kind is a way of finding lookaheads.
type Kind uint8

// The kinds, weakest first.
const (
	LR0 Kind = iota
	SLR
	LALR
	IELR
	Canonical
)

// Method is a Kind with a number of tokens of lookahead: 0 for LR0, 1 for IELR,
// and at least 1 for the others.
type Method struct {
	Kind Kind
	K    int
}

var kindNames = [...]string{LR0: "LR", SLR: "SLR", LALR: "LALR", IELR: "IELR", Canonical: "LR"}

// String returns the displayed form, "LALR(1)".
func (m Method) String() string { return fmt.Sprintf("%s(%d)", kindNames[m.Kind], m.K) }

// Flag returns the form for a command line or a comment, "lalr1".
func (m Method) Flag() string { return strings.ToLower(kindNames[m.Kind]) + strconv.Itoa(m.K) }

func (m Method) valid() bool {
	switch m.Kind {
	case LR0:
		return m.K == 0
	case IELR:
		return m.K == 1
	default:
		return m.Kind <= Canonical && m.K >= 1
	}
}

var methodPattern = regexp.MustCompile(`^(slr|lalr|ielr|canonical-lr|lr)(?:(\d{1,6})|\((\d{1,6})\))?$`)

// ParseMethod reads either form of a method, in any letter case, and also
// "slr", "lalr", "ielr" and "canonical-lr".
func ParseMethod(name string) (Method, error) {
	if parts := methodPattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(name))); parts != nil {
		kind := map[string]Kind{"slr": SLR, "lalr": LALR, "ielr": IELR, "canonical-lr": Canonical, "lr": Canonical}[parts[1]]
		k, err := strconv.Atoi(parts[2] + parts[3])
		switch {
		case err != nil && parts[1] != "lr":
			return Method{kind, 1}, nil
		case err == nil && k == 0 && parts[1] == "lr":
			return Method{LR0, 0}, nil
		case k == 1 || k > 1 && kind != IELR:
			return Method{kind, k}, nil
		}
	}
	return Method{}, fmt.Errorf("unknown method %q: use lr0, slrK, lalrK, lrK (for K ≥ 1) or ielr1", name)
}
