// Package explorer makes the page that shows a grammar's conflicts, automaton,
// table and parses.
//
// The page draws what Go computed and constructs nothing itself. It gets that
// by asking questions, which an [Explorer] answers: "model" for all that is
// cheap, and "classes", "graph" and "fixes/N" for what is not. A live page
// ([Shell]) sends them to the language server; a shareable one
// ([Explorer.Standalone]) has the answers inside it.
package explorer

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"lrls/analysis/check"
	"lrls/analysis/classify"
	"lrls/analysis/workbench"
	"lrls/grammar"
)

const (
	// classesK is the most lookahead for which the overview gives the classes.
	classesK = 3
	// mostGraphStates is the size up to which the whole automaton is drawn.
	mostGraphStates = 80
)

// ErrUnknownQuestion is the error for a question that the page never asks.
var ErrUnknownQuestion = errors.New("the explorer has no such question")

// Explorer answers the page's questions about one version of a file.
type Explorer struct {
	Report *check.Report
	// Draw lays out a graph as SVG.
	Draw func(context.Context, *workbench.Graph) ([]byte, error)
}

// Answer returns a value to be sent as JSON. It fails with ErrUnknownQuestion
// or ctx's error; a limit that was reached is part of the answer.
func (e Explorer) Answer(ctx context.Context, question string) (any, error) {
	switch topic, number, _ := strings.Cut(question, "/"); {
	case question == "model":
		return newModel(ctx, e.Report)
	case e.Report.Table == nil:
	case question == "classes":
		return e.classes(ctx)
	case question == "graph":
		return e.graph(ctx)
	case topic == "fixes":
		if conflict, err := strconv.Atoi(number); err == nil {
			return e.fixPreviews(ctx, conflict)
		}
	}
	return nil, fmt.Errorf("%w: %q", ErrUnknownQuestion, question)
}

type class struct {
	Name   string `json:"name"`
	Holds  *bool  `json:"holds"` // null if a limit stopped the test
	Reason string `json:"reason"`
}

func (e Explorer) classes(ctx context.Context) (any, error) {
	report, err := classify.Grammar(ctx, e.Report.File.Grammar, classesK)
	if err != nil {
		return excuse(ctx, err)
	}
	convert := func(answers []classify.Answer) (classes []class) {
		for _, a := range answers {
			c := class{Name: a.Name, Reason: a.Reason}
			if a.Verdict != classify.Undecided {
				c.Holds = new(a.Verdict == classify.Yes)
			}
			classes = append(classes, c)
		}
		return classes
	}
	return map[string]any{"classes": convert(report.Classes), "properties": convert(report.Properties)}, nil
}

func (e Explorer) graph(ctx context.Context) (any, error) {
	if e.Report.Table.States() > mostGraphStates {
		return excuse(ctx, fmt.Errorf("the whole graph is drawn up to %d states; 'lrls graph --around STATE' draws a part", mostGraphStates))
	}
	graph, err := workbench.NewAutomaton(e.Report.Table, false).Graph(ctx, 0)
	if err != nil {
		return excuse(ctx, err)
	}
	svg, err := e.Draw(ctx, graph)
	if err != nil {
		return excuse(ctx, err)
	}
	return map[string]any{"svg": string(svg)}, nil
}

// excuse is the answer that says why there is no other.
func excuse(ctx context.Context, err error) (any, error) {
	return map[string]any{"excuse": err.Error()}, ctx.Err()
}

// Span returns where a "rule" or a "symbol" is written, if anywhere.
func (e Explorer) Span(kind string, id int) grammar.Span {
	switch file := e.Report.File; {
	case id < 0:
	case kind == "rule" && id < len(file.Rules):
		return file.Rules[id].Span
	case kind == "symbol" && id < len(file.Symbols):
		return file.Symbols[id].Definition
	}
	return grammar.Span{}
}
