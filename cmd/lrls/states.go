package main

import "github.com/spf13/cobra"

func init() { commands = append(commands, newStatesCommand) }

func newStatesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "states FILE",
		Short:   "Show the item sets, with their lookaheads and actions",
		Example: "  lrls states expr.bnf --method lr1\n  lrls states parser.y --state 42",
		Args:    needArgs("FILE"),
	}
	var flags tableFlags
	flags.add(cmd, lrMethods)
	cmd.Flags().StringVar(&flags.state, "state", "", "show only this state, by number or name")
	format := addFormatFlag(cmd, viewFormats...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		b, err := flags.load(cmd, args[0])
		if err != nil {
			return err
		}
		view, err := b.automaton.States(cmd.Context())
		if err != nil {
			return analysisError(b.file, err, "--state shows one state")
		}
		return showView(cmd, format, view)
	}
	return cmd
}
