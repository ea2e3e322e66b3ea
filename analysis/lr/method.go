package lr

import (
	"fmt"
	"strconv"
	"strings"

	"lrls/analysis/internal/lrbase"
	"lrls/grammar/lazy"
)

// Kind is a way of finding lookaheads.
type Kind = lrbase.Kind

// The kinds, weakest first.
const (
	LR0       = lrbase.LR0
	SLR       = lrbase.SLR
	LALR      = lrbase.LALR
	IELR      = lrbase.IELR
	Canonical = lrbase.Canonical
)

// Method is a Kind with a number K of tokens of lookahead.
type Method = lrbase.Method

func valid(m Method) bool {
	switch m.Kind {
	case LR0:
		return m.K == 0
	case IELR:
		return m.K == 1
	default:
		return m.Kind <= Canonical && m.K >= 1
	}
}

var methodPattern = lazy.Regexp(`^(slr|lalr|ielr|canonical-lr|lr)(?:(\d{1,6})|\((\d{1,6})\))?$`)

// ParseMethod reads either form of a method, in any letter case, and also
// "slr", "lalr", "ielr" and "canonical-lr".
func ParseMethod(name string) (Method, error) {
	if parts := methodPattern().FindStringSubmatch(strings.ToLower(strings.TrimSpace(name))); parts != nil {
		kind := map[string]Kind{"slr": SLR, "lalr": LALR, "ielr": IELR, "canonical-lr": Canonical, "lr": Canonical}[parts[1]]
		k, err := strconv.Atoi(parts[2] + parts[3])
		switch {
		case err != nil && parts[1] != "lr":
			return Method{Kind: kind, K: 1}, nil
		case err == nil && k == 0 && parts[1] == "lr":
			return Method{Kind: LR0, K: 0}, nil
		case k == 1 || k > 1 && kind != IELR:
			return Method{Kind: kind, K: k}, nil
		}
	}
	return Method{}, fmt.Errorf("unknown method %q: use lr0, slrK, lalrK, lrK (for K ≥ 1) or ielr1", name)
}
