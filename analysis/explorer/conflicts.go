package explorer

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/check"
	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/grammar"
)

const (
	maxExploredConflicts = 5000
	// mostExampleRules is the size up to which an example comes with its tree.
	mostExampleRules = 2000
	mostPreviewEdits = 6
)

type conflict struct {
	ID          int         `json:"id"`
	Group       int         `json:"group"`
	State       lr.StateID  `json:"state"`
	Key         int32       `json:"key"`
	New         bool        `json:"new,omitzero"`
	Expected    bool        `json:"expected,omitzero"`
	Cause       check.Cause `json:"cause"`
	Explanation []string    `json:"explanation,omitempty"`
	Sides       []side      `json:"sides"`
}

type side struct {
	Rule    grammar.RuleID `json:"rule"` // NoRule for the shift
	Example *example       `json:"example,omitempty"`
	Limit   string         `json:"limit,omitempty"`
}

type example struct {
	Tokens    []grammar.SymbolID `json:"tokens"`
	Dot       int                `json:"dot"`
	Text      []string           `json:"text,omitempty"` // before and after the dot
	LeftParse []grammar.RuleID   `json:"leftParse,omitempty"`
	Overruled bool               `json:"overruled,omitzero"`
}

// groupsOf lists the conflicts as the diagnostics do: new ones first, and those
// of one rule together. It goes on where the diagnostics reach their limit.
func groupsOf(report *check.Report) [][]int {
	var groups [][]int
	listed := make([]bool, len(report.Table.Conflicts))
	for _, f := range report.Findings {
		if len(f.Conflicts) > 0 {
			groups = append(groups, f.Conflicts)
		}
		for _, i := range f.Conflicts {
			listed[i] = true
		}
	}
	type kind struct {
		rule  grammar.RuleID
		shift bool
	}
	index := map[kind]int{}
	for i, c := range report.Table.Conflicts {
		if listed[i] {
			continue
		}
		key := kind{c.Reduces[0], c.Shift}
		if _, known := index[key]; !known {
			index[key], groups = len(groups), append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], i)
	}
	return groups
}

func (e *encoder) conflicts(ctx context.Context, report *check.Report) ([]conflict, error) {
	conflicts, listed := []conflict{}, map[int]bool{}
	for _, group := range groupsOf(report) {
		for _, i := range group {
			if listed[i] || len(conflicts) == maxExploredConflicts {
				continue
			}
			described, err := report.Conflict(ctx, i)
			if err != nil {
				return nil, err
			}
			cell := report.Table.Conflicts[i]
			c := conflict{
				ID: i, Group: group[0], State: cell.State, Key: e.key(cell.Lookahead),
				New: described.New, Expected: described.Expected, Cause: described.Cause, Explanation: described.Explanation,
			}
			for _, action := range described.Actions {
				s := side{Rule: action.Rule, Example: newExample(action.Example)}
				if action.Limit != nil {
					s.Limit = action.Limit.Error()
				}
				c.Sides = append(c.Sides, s)
			}
			listed[i], conflicts = true, append(conflicts, c)
		}
	}
	return conflicts, nil
}

func newExample(e *explain.Example) *example {
	if e == nil {
		return nil
	}
	out := &example{Tokens: append([]grammar.SymbolID{}, e.Tokens...), Dot: e.Dot, Overruled: e.Overruled}
	if rules := e.Tree.LeftParse(); len(rules) <= mostExampleRules {
		out.LeftParse = rules
	}
	return out
}

// Fixes returns the fixes for the group of conflicts that one of them leads. It
// fails with ErrUnknownQuestion or ctx's error.
func (e Explorer) Fixes(ctx context.Context, leader int) ([]grammar.Fix, error) {
	if e.Report.Table != nil {
		for _, group := range groupsOf(e.Report) {
			if slices.Contains(group, leader) {
				return e.Report.Fixes(ctx, check.Finding{Conflicts: group})
			}
		}
	}
	return nil, fmt.Errorf("%w: there is no conflict %d", ErrUnknownQuestion, leader)
}

type fixPreview struct {
	Title string   `json:"title"`
	Diff  []string `json:"diff"`
}

func (e Explorer) fixPreviews(ctx context.Context, leader int) (any, error) {
	fixes, err := e.Fixes(ctx, leader)
	previews := []fixPreview{}
	for _, fix := range fixes {
		previews = append(previews, preview(e.Report.File.Text, fix))
	}
	return map[string]any{"fixes": previews}, err
}

// preview gives the lines that the first edits of a fix remove and add.
func preview(text string, fix grammar.Fix) fixPreview {
	p := fixPreview{fix.Title, []string{}}
	edits := slices.SortedStableFunc(slices.Values(fix.Edits), func(a, b grammar.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for shown := 0; len(edits) > 0 && shown < mostPreviewEdits; shown++ {
		start, end := strings.LastIndexAny(text[:edits[0].Span.Start], "\r\n")+1, -1
		var within []grammar.Edit
		for ; len(edits) > 0 && (end < 0 || edits[0].Span.Start <= end); edits = edits[1:] {
			span := edits[0].Span
			end = span.End + strings.IndexAny(text[span.End:]+"\n", "\r\n")
			within = append(within, grammar.Edit{Span: grammar.Span{Start: span.Start - start, End: span.End - start}, Text: edits[0].Text})
		}
		before, after := linesOf(text[start:end]), linesOf(grammar.Apply(text[start:end], within))
		p.Diff = append(append(p.Diff, marked("- ", before, after)...), marked("+ ", after, before)...)
	}
	return p
}

func linesOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\r' || r == '\n' })
}

// marked returns the lines that others lack, each after a sign.
func marked(sign string, lines, others []string) []string {
	var own []string
	for _, line := range lines {
		if !slices.Contains(others, line) {
			own = append(own, sign+line)
		}
	}
	return own
}
