// Package classify says which classes a grammar belongs to, and why not to the
// others. It looks at the useful rules alone, and precedence plays no part.
package classify

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/derive"
	"lrls/analysis/limit"
	"lrls/analysis/ll"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// maxClassK bounds the k up to which a grammar is classified.
const maxClassK = 100

// Verdict is the result of one test.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota // a limit stopped the test
	No
	Yes
)

// Answer says whether a grammar is in a class, or has a property.
type Answer struct {
	Name    string
	Verdict Verdict
	// Reason is the limit, or the evidence where one piece is enough: against a
	// class, "trivial LR" and "ε-free", and for the other properties.
	Reason string
}

// Report is all that is known of a grammar's classes.
type Report struct {
	// Classes are LR(0), and then SLR(k), LALR(k), LR(k) and LL(k) for each k.
	Classes []Answer
	// Properties are "trivial LR", "ε-free", "cyclic", "left recursive" and
	// "right recursive".
	Properties []Answer
}

// Grammar classifies g for each k up to maxK. It fails with lr.ErrNoSentence,
// a *limit.Error or ctx's error.
func Grammar(ctx context.Context, g *grammar.Grammar, maxK int) (*Report, error) {
	switch {
	case maxK > maxClassK:
		return nil, &limit.Error{What: "tokens of lookahead to classify by", Max: maxClassK}
	case g.Symbols[g.Start].Unproductive:
		return nil, lr.ErrNoSentence
	}
	c := &classifier{g: g, tester: lr.NewTester(g), left: recursion(g, derive.Left, "left recursive", "can begin with")}
	c.answers = append(c.answers, c.testLR(ctx, lr.Method{Kind: lr.LR0}))
	for k := 1; k <= maxK && ctx.Err() == nil; k++ {
		for _, kind := range []lr.Kind{lr.SLR, lr.LALR, lr.Canonical} {
			c.answers = append(c.answers, c.testLR(ctx, lr.Method{Kind: kind, K: k}))
		}
		c.answers = append(c.answers, c.testLL(ctx, k))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &Report{Classes: c.answers, Properties: []Answer{
		trivial(g, c.answers[0]), epsilonFree(g),
		recursion(g, derive.Both, "cyclic", "derives"), c.left, recursion(g, derive.Right, "right recursive", "can end in"),
	}}, nil
}

type classifier struct {
	g       *grammar.Grammar
	tester  *lr.Tester
	left    Answer // whether the grammar is left recursive
	answers []Answer

	passed []lr.Method
	// stopped is the limit that each kind has reached, as a larger k would too.
	// Every kind needs the automaton of LR(0).
	stopped [lr.Canonical + 1]error
	// settledLL is the answer for every larger k, once there is one.
	settledLL *Answer
}

func (c *classifier) testLR(ctx context.Context, method lr.Method) Answer {
	answer := Answer{Name: method.String(), Verdict: Yes}
	implies := func(weaker lr.Method) bool { return weaker.Kind <= method.Kind && weaker.K <= method.K }
	if slices.ContainsFunc(c.passed, implies) || method.Kind == lr.Canonical && c.settledLL != nil && c.settledLL.Verdict == Yes {
		return answer
	}
	if err := cmp.Or(c.stopped[lr.LR0], c.stopped[method.Kind]); err != nil {
		return undecided(answer.Name, err)
	}
	switch witness, err := c.tester.FindConflict(ctx, method); {
	case err != nil:
		c.stopped[method.Kind] = err
		return undecided(answer.Name, err)
	case witness != nil:
		answer.Verdict, answer.Reason = No, c.describeLR(witness)
	default:
		c.passed = append(c.passed, method)
	}
	return answer
}

func (c *classifier) testLL(ctx context.Context, k int) Answer {
	name := fmt.Sprintf("LL(%d)", k)
	switch {
	case c.left.Verdict == Yes:
		return Answer{name, No, "it is left recursive: " + c.left.Reason}
	case c.settledLL != nil:
		return Answer{name, c.settledLL.Verdict, c.settledLL.Reason}
	}
	conflict, err := ll.FindConflict(ctx, c.g, k)
	switch {
	case err != nil:
		c.settledLL = new(undecided(name, err))
	case conflict == nil:
		c.settledLL = &Answer{Name: name, Verdict: Yes}
	default:
		return Answer{name, No, fmt.Sprintf("with %s next, both %s and %s may apply", c.g.Spell(conflict.Lookahead),
			quoteRule(c.g, conflict.Rules[0], -1), quoteRule(c.g, conflict.Rules[1], -1))}
	}
	return *c.settledLL
}

func undecided(name string, err error) Answer {
	return Answer{name, Undecided, "the test " + err.Error()}
}

// describeLR names the place of a conflict and two of its actions.
func (c *classifier) describeLR(w *lr.Witness) string {
	const longestPrefix = 8
	place := "at the start"
	if len(w.Prefix) > longestPrefix {
		place = "after … " + c.g.Spell(w.Prefix[len(w.Prefix)-longestPrefix:])
	} else if len(w.Prefix) > 0 {
		place = "after " + c.g.Spell(w.Prefix)
	}
	if len(w.Lookahead) > 0 {
		place += ", with " + c.g.Spell(w.Lookahead) + " next"
	}
	var actions []string
	for _, item := range w.Items {
		switch rule := &c.g.Rules[item.Rule]; {
		case item.Dot < len(rule.RHS):
			actions = append(actions, "shift in "+quoteRule(c.g, item.Rule, item.Dot))
		case rule.LHS == c.g.Accept():
			actions = append(actions, "accept")
		default:
			actions = append(actions, "reduce "+quoteRule(c.g, item.Rule, -1))
		}
	}
	return place + ", the parser may " + strings.Join(actions, " or ")
}

func quoteRule(g *grammar.Grammar, r grammar.RuleID, dot int) string {
	return "“" + g.RuleText(r, dot) + "”"
}
