// Package graphviz lays out a graph with Graphviz's dot, where it is installed.
// The command line and the server share it; analysis runs no programs.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"lrls/analysis/limit"
	"lrls/analysis/workbench"
)

const (
	// maxDrawnEdges bounds a graph to lay out. The time that dot takes grows
	// much faster than the graph, and no one could read the result.
	maxDrawnEdges = 600
	maxLayoutTime = 30 * time.Second
)

// ErrMissing is the error when there is no dot to run.
var ErrMissing = errors.New("SVG needs Graphviz's dot, which is not on PATH")

// SVG draws a graph. It fails with ErrMissing, a *limit.Error, ctx's error or dot's.
func SVG(ctx context.Context, graph *workbench.Graph) ([]byte, error) {
	path, err := exec.LookPath("dot")
	if err != nil {
		return nil, ErrMissing
	}
	if graph.Edges() > maxDrawnEdges {
		return nil, &limit.Error{What: "transitions in a picture", Max: maxDrawnEdges}
	}
	tooSlow := &limit.Error{What: "seconds to lay out a picture", Max: int(maxLayoutTime.Seconds())}
	ctx, cancel := context.WithTimeoutCause(ctx, maxLayoutTime, tooSlow)
	defer cancel()
	var source, stderr bytes.Buffer
	graph.WriteDOT(&source)
	dot := exec.CommandContext(ctx, path, "-Tsvg")
	dot.Stdin, dot.Stderr, dot.WaitDelay = &source, &stderr, time.Second
	svg, err := dot.Output()
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, fmt.Errorf("dot: %w: %s", err, strings.TrimSpace(stderr.String()))
	}
	return svg, nil
}
