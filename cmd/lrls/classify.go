package main

import (
	"errors"

	"github.com/spf13/cobra"

	"lrls/analysis/classify"
	"lrls/analysis/workbench"
)

func init() { commands = append(commands, newClassifyCommand) }

func newClassifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "classify FILE",
		Short:   "Say which classes the grammar is in, and why not the others",
		Long:    "Test for LR(0), SLR(k), LALR(k), LR(k) and LL(k). Precedence plays no part.",
		Example: "  lrls classify expr.bnf --max-k 2",
		Args:    needArgs("FILE"),
	}
	format := addFormatFlag(cmd, viewFormats...)
	maxK := cmd.Flags().Int("max-k", 3, "the most tokens of lookahead to test")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *maxK < 1 {
			return usageError(cmd, errors.New("--max-k must be at least 1"))
		}
		file, err := loadGrammar(cmd, args[0])
		if err != nil {
			return err
		}
		report, err := classify.Grammar(cmd.Context(), file.Grammar, *maxK)
		if err != nil {
			return analysisError(file, err, "")
		}
		return showView(cmd, format, workbench.Classes(report))
	}
	return cmd
}
