package main

import (
	"errors"

	"github.com/spf13/cobra"

	"lrls/analysis/ll"
	"lrls/analysis/workbench"
)

func init() { commands = append(commands, newTableCommand) }

func newTableCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "table FILE",
		Short:   "Show ACTION and GOTO, or the predictive table",
		Example: "  lrls table expr.bnf --names\n  lrls table expr.bnf --method ll1\n  lrls table parser.y --format csv",
		Args:    needArgs("FILE"),
	}
	var flags tableFlags
	flags.add(cmd, allMethods)
	cmd.Flags().StringVar(&flags.state, "state", "", "show only this state, by number or name")
	format := addFormatFlag(cmd, viewFormats...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		build := actionTable
		if flags.predictive() {
			build = predictiveTable
		}
		view, err := build(cmd, args[0], &flags)
		if err != nil {
			return err
		}
		return showView(cmd, format, view)
	}
	return cmd
}

func actionTable(cmd *cobra.Command, path string, flags *tableFlags) (workbench.View, error) {
	b, err := flags.load(cmd, path)
	if err != nil {
		return nil, err
	}
	view, err := b.automaton.Table(cmd.Context())
	if err != nil {
		return nil, analysisError(b.file, err, "--state shows one state")
	}
	return view, nil
}

func predictiveTable(cmd *cobra.Command, path string, flags *tableFlags) (workbench.View, error) {
	if flags.state != "" {
		return nil, usageError(cmd, errors.New("a predictive table has no states"))
	}
	file, err := loadGrammar(cmd, path)
	if err != nil {
		return nil, err
	}
	table, err := ll.Build(file.Grammar)
	if err != nil {
		return nil, analysisError(file, err, "")
	}
	return workbench.PredictiveTable(table, flags.full), nil
}
