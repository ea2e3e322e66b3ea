package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"lrls/analysis/check"
	"lrls/analysis/render"
)

func init() { commands = append(commands, newDiffCommand) }

type diffOptions struct {
	method, format string
	budget         time.Duration
}

func newDiffCommand() *cobra.Command {
	var o diffOptions
	cmd := &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Find inputs that two versions of a grammar treat differently",
		Long: `Diff searches for inputs that one version's parser accepts and the other's
rejects, or that they group differently, and prints the shortest of each kind.
Tokens are matched by name, and actions play no part.

It exits with 1 if it finds one. Finding none is no proof that there is none.`,
		Example: `  git show HEAD:parser.y | lrls diff - parser.y`,
		RunE:    o.run,
	}
	set := cmd.Flags()
	set.StringVar(&o.method, "method", "", "lr0, slrK, lalrK, lrK or ielr1 (default: each file's own)")
	set.StringVar(&o.format, "format", "text", "text or json")
	set.DurationVar(&o.budget, "budget", check.DefaultBudget, "time for the search")
	return cmd
}

func (o *diffOptions) validate(paths []string) error {
	switch {
	case len(paths) != 2:
		return errors.New("diff takes two files, OLD and NEW")
	case paths[0] == "-" && paths[1] == "-":
		return errors.New("only one of OLD and NEW can be standard input")
	case o.format != "text" && o.format != "json":
		return fmt.Errorf("unknown --format %q: use text or json", o.format)
	case o.budget <= 0:
		return errors.New("--budget must be more than 0")
	}
	return nil
}

func (o *diffOptions) run(cmd *cobra.Command, paths []string) error {
	if err := o.validate(paths); err != nil {
		return usageError(cmd, err)
	}
	options, err := methodOptions(cmd, o.method)
	if err != nil {
		return err
	}
	options.NoExamples, options.Budget = true, o.budget
	var reports [2]*check.Report
	for i, path := range paths {
		reports[i], err = loadTable(cmd, path, options, "compared")
		if err != nil {
			return err
		}
	}
	found, err := check.Diff(cmd.Context(), reports[0], reports[1])
	if err != nil {
		return err
	}
	err = writeOutput(cmd, func(w io.Writer) error {
		if o.format == "text" {
			writeDifferences(w, found)
			return nil
		}
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(found)
	})
	if err == nil && len(found.Differences) > 0 {
		return errFindings
	}
	return err
}

// loadTable checks a file that is of no use without its table. role says what it cannot be then.
func loadTable(cmd *cobra.Command, path string, options check.Options, role string) (*check.Report, error) {
	file, _, err := loadFile(cmd, path)
	if err != nil {
		return nil, err
	}
	r, err := check.Run(cmd.Context(), file, options, nil)
	if err == nil && r.Table == nil {
		err = fmt.Errorf("%s cannot be %s, since its conflicts are not known; run lrls check on it to see why", file.Name, role)
	}
	return r, err
}

var differenceHeadings = map[check.DifferenceKind]string{
	check.OnlyOld:   "The old parser accepts, and the new one rejects:",
	check.OnlyNew:   "The new parser accepts, and the old one rejects:",
	check.Regrouped: "Both accept, but group differently:",
}

func writeDifferences(w io.Writer, found check.Comparison) {
	differences := found.Differences
	if len(differences) == 0 {
		fmt.Fprintf(w, "No difference found in %s.\n", render.Count(found.Tried, "input"))
	}
	if len(differences) == 0 && found.OutOfTime {
		fmt.Fprintln(w, "The search used up its time, and a larger --budget may find one.")
	}
	for i, d := range differences {
		if i == 0 || d.Kind != differences[i-1].Kind {
			fmt.Fprintln(w, differenceHeadings[d.Kind])
		}
		switch {
		case d.Kind == check.Regrouped:
			fmt.Fprintf(w, "  old: %s\n  new: %s\n", render.Printable(d.Old), render.Printable(d.New))
		case len(d.Tokens) == 0:
			fmt.Fprintln(w, "  (the empty input)")
		default:
			fmt.Fprintf(w, "  %s\n", render.Printable(strings.Join(d.Tokens, " ")))
		}
	}
}
