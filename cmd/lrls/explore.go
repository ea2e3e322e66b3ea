package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lrls/analysis/check"
	"lrls/analysis/explorer"
	"lrls/lsp"
	"lrls/lsp/graphviz"
)

func init() { commands = append(commands, newExploreCommand) }

func newExploreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explore FILE",
		Short: "Make a page that shows the conflicts, the automaton and parses",
		Long: `Make the explorer: one HTML file that needs no network. Without -o it opens in a
browser or, if standard output is not a terminal, is written there.`,
		Example: "  lrls explore expr.bnf\n  lrls explore parser.y -o parser.html",
		Args:    needArgs("FILE"),
	}
	output := cmd.Flags().StringP("output", "o", "", "write the page to this `file`")
	method := cmd.Flags().String("method", "", lrMethods+" (default: the file's)")
	budget := cmd.Flags().Duration("budget", check.DefaultBudget, "time for the search for proofs and causes")
	baseline := cmd.Flags().String("baseline", "", "mark as new the conflicts that the grammar in `OLD` lacks")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		options, err := methodOptions(cmd, *method)
		options.Budget = *budget
		switch {
		case err != nil:
		case *budget <= 0:
			err = usageError(cmd, errors.New("--budget must be more than 0"))
		case sameFile(*output, args[0]) || sameFile(*output, *baseline):
			err = fmt.Errorf("%s is the grammar itself; choose another file for -o", *output)
		case *baseline != "":
			var old *check.Report
			old, err = loadBaseline(cmd, *baseline, options)
			if err == nil {
				options.Baseline = old.Baseline()
			}
		}
		if err != nil {
			return err
		}
		page, err := explorerPage(cmd, args[0], options)
		if err != nil {
			return err
		}
		return deliverPage(cmd, page, *output)
	}
	return cmd
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func explorerPage(cmd *cobra.Command, path string, options check.Options) (string, error) {
	file, err := loadGrammar(cmd, path)
	if err != nil {
		return "", err
	}
	report, err := checkWithLexer(cmd, path, file, options)
	if err == nil {
		report, err = report.Deepen(cmd.Context())
	}
	if err != nil {
		return "", err
	}
	if report.Table == nil {
		return "", analysisError(file, fmt.Errorf("there is no %v table to explore; 'lrls check' says why", report.Method), "")
	}
	return explorer.Explorer{Report: report, Draw: graphviz.SVG}.Standalone(cmd.Context())
}

func deliverPage(cmd *cobra.Command, page, output string) error {
	if output != "" && output != "-" {
		return os.WriteFile(output, []byte(page), 0o666)
	}
	if out, isFile := cmd.OutOrStdout().(*os.File); output == "-" || !isFile || !term.IsTerminal(int(out.Fd())) {
		_, err := io.WriteString(cmd.OutOrStdout(), page)
		return err
	}
	temp, err := os.CreateTemp("", "lrls-*.html")
	if err != nil {
		return err
	}
	_, err = temp.WriteString(page)
	if err := errors.Join(err, temp.Close()); err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), temp.Name())
	if err := lsp.OpenBrowser(temp.Name()); err != nil {
		cmd.PrintErrf("lrls: no browser could be started (%v); open that file yourself\n", err)
	}
	return nil
}
