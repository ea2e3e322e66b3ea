package main

import (
	"context"
	"encoding/json"
	"io"

	"lrls/analysis/check"
	"lrls/analysis/explain"
	"lrls/analysis/lr"
	"lrls/analysis/workbench"
	"lrls/grammar"
	"lrls/lsp"
)

// checkJSON writes --format json.
type checkJSON struct {
	w                 io.Writer
	examples, onlyNew bool
	files             []checkedFile
}

// checkedFile has null for the figures of a file without a table.
type checkedFile struct {
	File         string          `json:"file"`
	Dialect      grammar.Dialect `json:"dialect"`
	Method       string          `json:"method,omitempty"`
	Lexer        string          `json:"lexer,omitempty"`
	States       *int            `json:"states"`
	ShiftReduce  *int            `json:"shiftReduce"`
	ReduceReduce *int            `json:"reduceReduce"`
	// GeneratorCounts is there only where the generator's figures are not those above.
	GeneratorCounts *checkedCounts    `json:"generatorCounts,omitempty"`
	Conflicts       []checkedConflict `json:"conflicts"`
	Diagnostics     json.RawMessage   `json:"diagnostics"`
}

type checkedCounts struct {
	ShiftReduce  int `json:"shiftReduce"`
	ReduceReduce int `json:"reduceReduce"`
}

type checkedConflict struct {
	State      lr.StateID      `json:"state"`
	Lookahead  []string        `json:"lookahead"`
	Expected   bool            `json:"expected"`
	New        bool            `json:"new,omitempty"`
	Cause      check.Cause     `json:"cause"`
	ResolvedBy string          `json:"resolvedBy,omitempty"`
	Actions    []checkedAction `json:"actions"`
	Rejects    *checkedInput   `json:"rejects,omitempty"`
}

type checkedInput struct {
	Tokens []string `json:"tokens"`
	Text   *string  `json:"text,omitempty"`
}

type checkedAction struct {
	Kind string          `json:"kind"`
	Rule *grammar.RuleID `json:"rule,omitempty"`
	// Example is null when no sentence needs the action, and absent when none was sought.
	Example **checkedExample `json:"example,omitempty"`
	Limit   string           `json:"limit,omitempty"`
}

type checkedExample struct {
	Tokens    []string        `json:"tokens"`
	Text      *string         `json:"text,omitempty"`
	Dot       int             `json:"dot"`
	Tree      json.RawMessage `json:"tree"`
	Overruled bool            `json:"overruled,omitempty"`
}

func (j *checkJSON) add(ctx context.Context, r *check.Report) error {
	diagnostics, err := lsp.Diagnostics(r.File.Name, r)
	if err != nil {
		return err
	}
	file := checkedFile{
		File: r.File.Name, Dialect: r.File.Dialect, Method: r.Method.String(),
		Conflicts: []checkedConflict{}, Diagnostics: diagnostics,
	}
	if r.IsLexer() {
		file.Method = ""
	}
	if pair := r.Pair(); pair != nil {
		file.Lexer = pair.Lexer.File.Name
	}
	if shiftReduce, reduceReduce, differ := r.GeneratorCounts(); differ {
		file.GeneratorCounts = &checkedCounts{shiftReduce, reduceReduce}
	}
	if t := r.Table; t != nil {
		file.States, file.ShiftReduce, file.ReduceReduce = new(t.States()), new(t.ShiftReduce), new(t.ReduceReduce)
		for i, cell := range t.Conflicts {
			c, err := r.Conflict(ctx, i)
			if err != nil {
				return err
			}
			if c.New || !j.onlyNew {
				file.Conflicts = append(file.Conflicts, j.conflict(t.Grammar, cell, c, textOf(ctx, r.Pair())))
			}
		}
	}
	j.files = append(j.files, file)
	return nil
}

func (j *checkJSON) conflict(g *grammar.Grammar, cell lr.Conflict, c check.Conflict, text func([]grammar.SymbolID) *string) checkedConflict {
	out := checkedConflict{State: cell.State, Lookahead: checkedNames(g, cell.Lookahead), Expected: c.Expected, New: c.New, Cause: c.Cause}
	if c.ResolvedBy != nil {
		out.ResolvedBy = c.ResolvedBy.String()
	}
	if c.Rejects != nil {
		out.Rejects = &checkedInput{checkedNames(g, c.Rejects), text(c.Rejects)}
	}
	for _, a := range c.Actions {
		action := checkedAction{Kind: "shift"}
		if a.Kind == lr.Reduce {
			action = checkedAction{Kind: "reduce", Rule: new(a.Rule)}
		}
		if a.Limit != nil {
			action.Limit = a.Limit.Error()
		} else if j.examples {
			action.Example = new(newCheckedExample(g, a.Example, text))
		}
		out.Actions = append(out.Actions, action)
	}
	return out
}

func newCheckedExample(g *grammar.Grammar, e *explain.Example, text func([]grammar.SymbolID) *string) *checkedExample {
	if e == nil {
		return nil
	}
	return &checkedExample{checkedNames(g, e.Tokens), text(e.Tokens), e.Dot, workbench.TreeJSON(g, e.Tree), e.Overruled}
}

func checkedNames(g *grammar.Grammar, symbols []grammar.SymbolID) []string {
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = g.Symbols[s].Name
	}
	return names
}

func (j *checkJSON) finish() error {
	encoder := json.NewEncoder(j.w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(map[string][]checkedFile{"files": append([]checkedFile{}, j.files...)})
}
