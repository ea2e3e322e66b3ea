package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"lrls/analysis/check"
)

func init() { commands = append(commands, newCheckCommand) }

// checkFlags are the flags of "lrls check".
type checkFlags struct {
	method, examples, format, baseline string
	budget                             time.Duration
}

// checkWriter prints reports in one format, each as soon as it is made.
type checkWriter interface {
	add(ctx context.Context, r *check.Report) error
	finish() error
}

func newCheckCommand() *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Report conflicts and other faults, as the editor does",
		Long: `Check reports each conflict with an input that shows it, its cause and the fixes
that were tried and work, and the grammar's other faults.

It exits with 1 for an error, or for a conflict that %expect does not cover.
With --baseline it reports and fails on new conflicts only.`,
		Example: `  lrls check parser.y
  lrls check --method lalr1 expr.bnf
  git show HEAD:parser.y | lrls check --baseline - parser.y`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := flags.validate(paths); err != nil {
				return usageError(cmd, err)
			}
			options, err := methodOptions(cmd, flags.method)
			if err != nil {
				return err
			}
			options.NoExamples, options.Budget, options.OnlyNew = flags.examples == "none", flags.budget, flags.baseline != ""
			return writeOutput(cmd, func(w io.Writer) error { return flags.run(cmd, flags.writer(cmd, w), paths, options) })
		},
	}
	set := cmd.Flags()
	set.StringVar(&flags.method, "method", "", "lr0, slrK, lalrK, lrK or ielr1 (default: the file's own)")
	set.StringVar(&flags.examples, "examples", "full", "none, quick, or full with proofs of ambiguity, causes and fixes")
	set.DurationVar(&flags.budget, "budget", check.DefaultBudget, "time for the full search, per file")
	set.StringVar(&flags.baseline, "baseline", "", "report only the conflicts that the grammar in `OLD` lacks")
	set.StringVar(&flags.format, "format", "text", "text, json or sarif")
	return cmd
}

func (f *checkFlags) validate(paths []string) error {
	switch {
	case len(paths) == 0:
		return errors.New("FILE is missing")
	case !slices.Contains([]string{"none", "quick", "full"}, f.examples):
		return fmt.Errorf("unknown --examples %q: use none, quick or full", f.examples)
	case !slices.Contains([]string{"text", "json", "sarif"}, f.format):
		return fmt.Errorf("unknown --format %q: use text, json or sarif", f.format)
	case f.budget <= 0:
		return errors.New("--budget must be more than 0; for no search, use --examples quick")
	case f.baseline != "" && len(paths) > 1:
		return errors.New("--baseline takes one FILE to compare it with")
	case f.baseline == "-" && paths[0] == "-":
		return errors.New("only one of --baseline and FILE can be standard input")
	default:
		return nil
	}
}

func (f *checkFlags) writer(cmd *cobra.Command, w io.Writer) checkWriter {
	switch f.format {
	case "json":
		return &checkJSON{w: w, examples: f.examples != "none", onlyNew: f.baseline != ""}
	case "sarif":
		return &checkSARIF{w: w}
	default:
		return &checkText{w: w, colour: wantsColour(cmd.OutOrStdout()), full: f.examples == "full", budget: f.budget, onlyNew: f.baseline != ""}
	}
}

// run goes on past a file that cannot be read, and fails at the end.
func (f *checkFlags) run(cmd *cobra.Command, out checkWriter, paths []string, options check.Options) error {
	if f.baseline != "" {
		old, err := loadBaseline(cmd, f.baseline, options)
		if err != nil {
			return err
		}
		options.Baseline = old.Baseline()
		if sarif, ok := out.(*checkSARIF); ok {
			sarif.compareWith(old)
		}
	}
	status := 0
	for _, path := range paths {
		r, err := checkPath(cmd, path, options)
		if err != nil {
			status = report(cmd.ErrOrStderr(), err)
			continue
		}
		if f.examples == "full" {
			r, err = r.Deepen(cmd.Context())
		}
		if err == nil {
			err = out.add(cmd.Context(), r)
		}
		if err != nil {
			return err
		}
		if r.Failed() {
			status = max(status, statusFindings)
		}
	}
	if err := out.finish(); err != nil || status == 0 {
		return err
	}
	return &exitError{status: status}
}

func loadBaseline(cmd *cobra.Command, path string, options check.Options) (*check.Report, error) {
	return loadTable(cmd, path, check.Options{Method: options.Method, NoExamples: true}, "a baseline")
}
