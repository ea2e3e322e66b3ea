package main

import (
	"errors"

	"github.com/spf13/cobra"

	"lrls/analysis/workbench"
)

func init() { commands = append(commands, newSetsCommand) }

func newSetsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "sets FILE",
		Short:   "Show nullable, FIRST and FOLLOW",
		Example: "  lrls sets expr.bnf -k 2",
		Args:    needArgs("FILE"),
	}
	format := addFormatFlag(cmd, viewFormats...)
	k := cmd.Flags().IntP("k", "k", 1, "tokens of lookahead")
	full := cmd.Flags().Bool("full", false, "cut no long set")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *k < 1 {
			return usageError(cmd, errors.New("-k must be at least 1"))
		}
		file, err := loadGrammar(cmd, args[0])
		if err != nil {
			return err
		}
		view, err := workbench.Sets(cmd.Context(), file.Grammar, *k, *full || format.value == "json" || format.value == "csv")
		if err != nil {
			return analysisError(file, err, "try a smaller -k")
		}
		return showView(cmd, format, view)
	}
	return cmd
}
