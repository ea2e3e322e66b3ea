package check

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lrls/grammar"
)

const (
	midRuleY = "%token A B\n%%\ns: { f(); } A A | { g(); } A B;\n"
	nestedY  = "%token IF ELSE X LET IN\n%%\np: LET X '=' X IN '{' s ';' '}' '.';\ns: IF s | IF s ELSE s | X;\n"
)

func TestTheFirstLineOfABriefMessage(t *testing.T) {
	for text, want := range map[string][]string{
		danglingY:  {"shift/reduce conflict on ELSE, ", "dangling else: IF IF X • ELSE X"},
		nestedY:    {"shift/reduce conflict on ELSE, ", "dangling else: … IF IF X • ELSE X …"},
		pointerBNF: {"shift/reduce conflict on '=', ", ": name • = name"},
		midRuleY:   {"reduce/reduce conflict on A, needs 2 tokens of lookahead", ": the parser rejects • A B"},
	} {
		message, _ := conflictsOf(checked(t, text))[0].Brief()
		first, _, _ := strings.Cut(message, "\n")
		if !strings.HasPrefix(first, want[0]) || !strings.HasSuffix(first, want[1]) || strings.Contains(first, "after") {
			t.Errorf("got %q, want %q", first, want)
		}
	}
}

func TestABriefMessageIsShortAndNamesEachRuleOnce(t *testing.T) {
	for _, text := range []string{danglingY, operatorsY, mergedY, twinsY, pointerBNF, midRuleY} {
		quick := run(t, parseText(text), short, nil)
		for _, f := range slices.Concat(conflictsOf(quick), conflictsOf(deepen(t, quick))) {
			message, related := f.Brief()
			alone := f.BriefAlone()
			if strings.Count(message, "\n") > 3 || strings.Count(alone, "\n") > 3 || len(related) < 2 || len(related) > maxBriefRelated {
				t.Errorf("%s\n%s\n%v", message, alone, related)
			}
			for _, rule := range related {
				if strings.Contains(message, rule.Message) || strings.Count(alone, rule.Message) != 1 {
					t.Errorf("%q in\n%s\nand in\n%s", rule.Message, message, alone)
				}
			}
		}
	}
}

func TestABriefMessageSaysOnceWhatTheDefaultCosts(t *testing.T) {
	for text, want := range map[string]string{
		danglingY:  "to pick a reading. LALR(1) state 4.",
		pointerBNF: "\nThe parser shifts, which loses no input. SLR(1) state ",
		midRuleY:   "\nBy default the parser takes the first of these. LALR(1) state 0.",
	} {
		if message, _ := conflictsOf(checked(t, text))[0].Brief(); !strings.Contains(message, want) || strings.Contains(message, "cannot build") {
			t.Errorf("want %q in\n%s", want, message)
		}
	}
}

func TestManyCompetingRulesAreCutToThoseOfTheExample(t *testing.T) {
	_, related := conflictsOf(checked(t, operatorsY))[1].Brief()
	var got []string
	for _, r := range related {
		got = append(got, operatorsY[r.Span.Start:r.Span.End]+" ← "+r.Message)
	}
	want := []string{"e '+' e ← shift e: e • '+' e  (and other rules)", "e '-' e ← reduce e: e '-' e •"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnyLongMessageIsJoinedIntoFourLines(t *testing.T) {
	if got, _ := (Finding{Problem: grammar.Problem{Message: "a\nb\nc\nd\ne\nf"}}).Brief(); got != "a\nb\nc\nd e f" {
		t.Errorf("got %q", got)
	}
}
