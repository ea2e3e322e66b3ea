package lr_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	gt "lrls/analysis/internal/grammartest"
	"lrls/analysis/lr"
	"lrls/grammar"
)

// generate runs a parser generator on a text, and returns what it printed.
func generate(t *testing.T, dir, text string, command ...string) (output string, crashed bool) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, "g.y"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), command[0], append(command[1:], "g.y")...)
	// Bison spends most of its time in M4, after it has written its report.
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "LC_ALL=C", "M4=true")
	printed, _ := cmd.CombinedOutput() // a conflict may be a failure; callers judge by the output
	return string(printed), cmd.ProcessState.ExitCode() < 0
}

var (
	bisonState    = regexp.MustCompile(`(?m)^State \d+$`)
	bisonItem     = regexp.MustCompile(`(?m)^ +(\d+) +(?:\S+:|\|)(.*?) (?:\.|•)`)
	bisonAction   = regexp.MustCompile(`(?m)^    (\S+) +(?:(?:shift, and )?go to (state \d+)|\[?reduce using (rule \d+)|(error))`)
	bisonConflict = regexp.MustCompile(`(?m)^State \d+ conflicts:.*`)
)

// bisonFacts returns the kernels, actions and conflict counts of Bison's report.
func bisonFacts(t *testing.T, dir, text, lrType string) []string {
	path := filepath.Join(dir, "report")
	output, _ := generate(t, dir, text, "bison", "-Wnone", "--report=state", "--report-file="+path, "-Dlr.type="+lrType, "-Dlr.default-reduction=accepting")
	report, err := os.ReadFile(path)
	if err != nil || os.Remove(path) != nil {
		t.Fatalf("%v: %s", err, output)
	}
	facts := bisonConflict.FindAllString(string(report), -1)
	for s, state := range bisonState.Split(string(report), -1)[1:] {
		for _, item := range bisonItem.FindAllStringSubmatch(state, -1) {
			if dot := len(strings.Fields(strings.NewReplacer("%empty", "", "ε", "").Replace(item[2]))); dot > 0 {
				facts = append(facts, fmt.Sprintf("%d: item %s at %d", s, item[1], dot))
			}
		}
		for _, action := range bisonAction.FindAllStringSubmatch(state, -1) {
			facts = append(facts, fmt.Sprintf("%d: %s %s", s, action[1], strings.Join(action[2:], "")))
		}
	}
	return facts
}

// tableFacts words a table as bisonFacts does.
func tableFacts(table *lr.Table) (facts []string) {
	g := table.Grammar
	for s := range lr.StateID(table.States()) {
		kernel, _ := table.Items(s)
		for _, item := range kernel {
			if item.Dot > 0 {
				facts = append(facts, fmt.Sprintf("%d: item %d at %d", s, item.Rule, item.Dot))
			}
		}
		for symbol, target := range table.Transitions(s) {
			facts = append(facts, fmt.Sprintf("%d: %s state %d", s, g.Symbols[symbol].Name, target))
		}
		for _, cell := range table.Row(s) {
			for _, action := range cell.Actions {
				if action.Kind == lr.Reject {
					facts = append(facts, fmt.Sprintf("%d: %s error", s, g.Spell(cell.Lookahead)))
				} else if action.Rule > 0 {
					facts = append(facts, fmt.Sprintf("%d: %s rule %d", s, g.Spell(cell.Lookahead), action.Rule))
				}
			}
		}
	}
	counts := map[lr.StateID][2]int{}
	for _, c := range table.Conflicts {
		counts[c.State] = [2]int{counts[c.State][0] + len(c.Actions()) - len(c.Reduces), counts[c.State][1] + len(c.Reduces) - 1}
	}
	for s, count := range counts {
		kinds := []string{fmt.Sprint(count[0], " shift/reduce"), fmt.Sprint(count[1], " reduce/reduce")}
		kinds = slices.DeleteFunc(kinds, func(kind string) bool { return kind[0] == '0' })
		facts = append(facts, fmt.Sprintf("State %d conflicts: %s", s, strings.Join(kinds, ", ")))
	}
	return facts
}

// onlyIn returns the first few of facts that are not among others.
func onlyIn(facts, others []string) []string {
	slices.Sort(others)
	only := slices.DeleteFunc(slices.Clone(facts), func(fact string) bool {
		_, found := slices.BinarySearch(others, fact)
		return found
	})
	return only[:min(len(only), 6)]
}

func compareWithBison(t *testing.T, dir, text, lrType string) {
	t.Helper()
	table := build(t, gt.Read(t, "g.y", text), method(t, lrType))
	ours, theirs := tableFacts(table), bisonFacts(t, dir, text, lrType)
	if extra, missing := onlyIn(ours, theirs), onlyIn(theirs, ours); len(extra)+len(missing) > 0 {
		t.Errorf("%s: only we have %q, and only Bison %q, in\n%s", lrType, extra, missing, text)
	}
}

func TestTablesEqualBisons(t *testing.T) {
	gt.NeedTool(t, "bison")
	for _, lrType := range []string{"lalr", "ielr", "canonical-lr"} {
		t.Run(lrType, func(t *testing.T) {
			// With a useless nonterminal, Bison 3.8.2 can lose lookaheads under the
			// methods that split, or fail an assertion.
			dir, samples := t.TempDir(), gt.UsefulSamples
			if lrType == "lalr" {
				samples = gt.Samples
			}
			for sample := range samples(30) {
				compareWithBison(t, dir, sample.Write(grammar.Bison), lrType)
			}
		})
	}
}

func TestCellsEqualBisons(t *testing.T) {
	gt.NeedTool(t, "bison")
	dir := t.TempDir()
	for cells := range gt.Cells() {
		compareWithBison(t, dir, cells.Write(grammar.Bison), "lalr")
	}
}

// A new copy of a state starts with the transitions of the one that it replaces.
func TestSplitInACycleEqualsBisons(t *testing.T) {
	gt.NeedTool(t, "bison")
	compareWithBison(t, t.TempDir(), "%token A B C D\n%%\ns: B t C | e | t D | A t;\nt: A s | A A;\ne: ;\n", "ielr")
}

// Most grammars need no split, so this looks for those that do.
func TestSplitsEqualBisons(t *testing.T) {
	gt.NeedTool(t, "bison")
	dir, split := t.TempDir(), 0
	for sample := range gt.UsefulSamples(200) {
		text := sample.Write(grammar.Bison)
		g := gt.Read(t, "g.y", text)
		if len(build(t, g, method(t, "ielr")).Automaton().States) > len(build(t, g, method(t, "lalr")).Automaton().States) {
			split++
			if split%4 == 0 {
				text = "%define lr.keep-unreachable-state true\n" + text
			}
			compareWithBison(t, dir, text, "ielr")
		}
	}
	t.Log(split, "grammars were split")
	if split < 20 {
		t.Error("that is too few")
	}
}

var (
	otherGenerators = map[grammar.Dialect][]string{grammar.Byacc: {"byacc"}, grammar.Goyacc: {"goyacc"}, grammar.Lemon: {"lemon", "-q"}}
	conflictCount   = regexp.MustCompile(`(\d+) (?:shift/reduce|reduce/reduce|parsing conflict)`)
)

// totals returns our number of conflicts and another generator's. They part them
// differently into the two kinds.
func totals(t *testing.T, dir, text string, dialect grammar.Dialect) (ours, theirs int, crashed bool) {
	t.Helper()
	table := build(t, gt.Read(t, "g.y", text), method(t, "lalr"))
	ours = table.ShiftReduce + table.ReduceReduce
	output, crashed := generate(t, dir, text, otherGenerators[dialect]...)
	if crashed && dialect != grammar.Lemon { // Lemon does on some cyclic grammars
		t.Fatalf("the generator crashed on\n%s", text)
	}
	for _, count := range conflictCount.FindAllStringSubmatch(output, -1) {
		n, _ := strconv.Atoi(count[1])
		theirs += n
	}
	return ours, theirs, crashed
}

func TestConflictsEqualOtherGenerators(t *testing.T) {
	for dialect, command := range otherGenerators {
		t.Run(string(dialect), func(t *testing.T) {
			gt.NeedTool(t, command[0])
			dir, verdicts := t.TempDir(), map[bool]int{}
			for sample := range gt.UsefulSamples(30) {
				ours, theirs, crashed := totals(t, dir, sample.Write(dialect), dialect)
				if crashed {
					continue // it gave no verdict, so none is counted
				}
				// goyacc now and then misses a lookahead of an empty rule.
				missed := dialect == grammar.Goyacc && 0 < theirs && theirs < ours
				verdicts[theirs > 0]++
				if ours != theirs && !missed {
					t.Errorf("we have %d conflicts, and it has %d, in\n%s", ours, theirs, sample.Write(dialect))
				}
			}
			if verdicts[true] < 5 || verdicts[false] < 5 {
				t.Errorf("the verdicts are one-sided: %v", verdicts)
			}
			for cells := range gt.Cells() {
				if ours, theirs, crashed := totals(t, dir, cells.Write(dialect), dialect); crashed || ours != theirs {
					t.Errorf("we have %d conflicts, and it has %d, in\n%s", ours, theirs, cells.Write(dialect))
				}
			}
		})
	}
}
