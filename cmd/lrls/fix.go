package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	udiff "github.com/aymanbagabas/go-udiff"
	"github.com/spf13/cobra"

	"lrls/analysis/check"
	"lrls/analysis/render"
	"lrls/grammar"
)

func init() { commands = append(commands, newFixCommand) }

// defaultFixBudget is longer than that of check: nobody waits at a keystroke.
const defaultFixBudget = 20 * time.Second

type fixOptions struct {
	write, diff bool
	method      string
	budget      time.Duration
}

func newFixCommand() *cobra.Command {
	var o fixOptions
	cmd := &cobra.Command{
		Use:   "fix FILE...",
		Short: "Remove conflicts by edits that do no harm",
		Long: `Fix applies the best safe fix for each conflict, until none is left to apply,
prints the grammar, and lists on standard error what it did. A safe fix keeps the
language and the order of the actions. Where an input has several trees, it picks
the one that the declarations ask for, or else convention's, or else today's.

It never adds %expect or GLR, and exits with 1 if an error or an unexpected
conflict is left.`,
		Example: `  lrls fix --diff parser.y
  lrls fix -w parser.y`,
		RunE: o.run,
	}
	set := cmd.Flags()
	set.BoolVarP(&o.write, "write", "w", false, "replace each file instead of printing it")
	set.BoolVar(&o.diff, "diff", false, "print a unified diff instead of the file")
	set.StringVar(&o.method, "method", "", "lr0, slrK, lalrK, lrK or ielr1 (default: the file's own)")
	set.DurationVar(&o.budget, "budget", defaultFixBudget, "time for the search, per file")
	return cmd
}

// run goes on after a file fails, and ends with the gravest status.
func (o *fixOptions) run(cmd *cobra.Command, paths []string) error {
	switch {
	case len(paths) == 0:
		return usageError(cmd, errors.New("FILE is missing"))
	case o.budget <= 0:
		return usageError(cmd, errors.New("--budget must be more than 0"))
	}
	options, err := methodOptions(cmd, o.method)
	if err != nil {
		return err
	}
	options.NoExamples, options.Budget = true, o.budget
	status := 0
	for _, path := range paths {
		status = max(status, report(cmd.ErrOrStderr(), o.fixFile(cmd, path, options)))
	}
	if status != 0 {
		return &exitError{status: status}
	}
	return nil
}

func (o *fixOptions) fixFile(cmd *cobra.Command, path string, options check.Options) error {
	if o.write && path == "-" {
		return errors.New("-w cannot replace standard input")
	}
	file, encoding, err := loadFile(cmd, path)
	if err != nil {
		return err
	}
	r, err := checkWithLexer(cmd, path, file, options)
	if err != nil {
		return err
	}
	cured, err := r.Cure(cmd.Context())
	if err != nil {
		return err
	}
	if err := o.output(cmd.OutOrStdout(), path, file, cured.Report.File.Text, encoding); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	return listCures(cmd.ErrOrStderr(), cured)
}

func (o *fixOptions) output(w io.Writer, path string, file *grammar.File, text string, encoding grammar.Encoding) error {
	data, err := encoding.Encode(text)
	if err != nil {
		return err
	}
	if o.diff {
		_, err = io.WriteString(w, patchOf(file, text, data, encoding))
	} else if !o.write {
		_, err = w.Write(data)
	}
	if err == nil && o.write && text != file.Text {
		err = replaceFile(path, data)
	}
	return err
}

// patchOf compares the bytes of the file, so that the patch applies to it. UTF-16 has no lines of bytes.
func patchOf(file *grammar.File, text string, data []byte, encoding grammar.Encoding) string {
	old, err := encoding.Encode(file.Text)
	if err != nil || bytes.IndexByte(old, 0) >= 0 {
		return udiff.Unified(file.Name, file.Name, file.Text, text)
	}
	return udiff.Unified(file.Name, file.Name, string(old), string(data))
}

// listCures says what was done and what is left, and fails if that is more than expected.
func listCures(w io.Writer, cured check.Cured) error {
	r := cured.Report
	name := render.Printable(r.File.Name)
	for _, title := range cured.Titles {
		fmt.Fprintf(w, "%s: %s\n", name, render.Printable(title))
	}
	if r.Table == nil {
		return &exitError{statusFindings, fmt.Errorf("%s: not fixed, since its conflicts are not known; run lrls check on it to see why", name)}
	}
	errorCount := 0
	for _, f := range r.Findings {
		if f.Severity == grammar.Error {
			errorCount++
		}
	}
	if errorCount > 0 {
		fmt.Fprintf(w, "%s: %s left, which lrls check shows\n", name, render.Count(errorCount, "error"))
	}
	if !listConflicts(w, name, cured) || errorCount > 0 {
		return errFindings
	}
	return nil
}

// listConflicts reports whether all that are left are expected.
func listConflicts(w io.Writer, name string, cured check.Cured) bool {
	r := cured.Report
	left := render.Count(r.Table.ShiftReduce+r.Table.ReduceReduce, "conflict") + " left"
	switch _, unexpected := r.Tally(); {
	case len(r.Table.Conflicts) == 0:
		fmt.Fprintf(w, "%s: no conflicts\n", name)
		return true
	case unexpected == 0:
		fmt.Fprintf(w, "%s: %s, as expected\n", name, left)
		return true
	case cured.OutOfTime:
		fmt.Fprintf(w, "%s: %s; the search used up its time, and a larger --budget may find more\n", name, left)
	default:
		fmt.Fprintf(w, "%s: %s, with no safe fix found; lrls check shows the causes and the other choices\n", name, left)
	}
	return false
}
