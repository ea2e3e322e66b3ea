package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"lrls/analysis/workbench"
	"lrls/lsp/graphviz"
)

func init() { commands = append(commands, newGraphCommand) }

// readableEdges is the size from which a whole graph comes with advice.
const readableEdges = 500

func newGraphCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "graph FILE",
		Short:   "Draw the automaton as DOT, Mermaid or SVG",
		Long:    "Draw the automaton. SVG needs Graphviz's dot on PATH.",
		Example: "  lrls graph expr.bnf --format svg > expr.svg\n  lrls graph parser.y --around 42 --depth 2",
		Args:    needArgs("FILE"),
	}
	var flags tableFlags
	flags.add(cmd, lrMethods)
	format := addFormatFlag(cmd, "dot", "mermaid", "svg")
	cmd.Flags().StringVar(&flags.state, "around", "", "draw only this `state`, by number or name, and its neighbours")
	cmd.Flags().StringVar(&flags.state, "state", "", "the same as --around")
	cmd.MarkFlagsMutuallyExclusive("around", "state")
	depth := cmd.Flags().Int("depth", 1, "how many transitions --around reaches")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *depth < 0 || cmd.Flags().Changed("depth") && flags.state == "" {
			return usageError(cmd, errors.New("--depth needs --around, and cannot be negative"))
		}
		b, err := flags.load(cmd, args[0])
		if err != nil {
			return err
		}
		graph, err := b.automaton.Graph(cmd.Context(), *depth)
		if err != nil {
			return analysisError(b.file, err, aroundAdvice)
		}
		return writeOutput(cmd, func(w io.Writer) error { return writeGraph(cmd, w, b, graph, format.value) })
	}
	return cmd
}

const aroundAdvice = "--around STATE draws a part that can be read"

func writeGraph(cmd *cobra.Command, w io.Writer, b *loadedTable, graph *workbench.Graph, format string) error {
	if format == "svg" {
		svg, err := graphviz.SVG(cmd.Context(), graph)
		if errors.Is(err, graphviz.ErrMissing) {
			return usageError(cmd, err)
		} else if err != nil {
			return analysisError(b.file, err, aroundAdvice)
		}
		_, err = w.Write(svg)
		return err
	}
	if graph.Edges() > readableEdges {
		cmd.PrintErrf("lrls: the graph has %d transitions; %s\n", graph.Edges(), aroundAdvice)
	}
	if format == "mermaid" {
		graph.WriteMermaid(w)
	} else {
		graph.WriteDOT(w)
	}
	return nil
}
