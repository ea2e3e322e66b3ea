package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lrls/analysis/check"
	"lrls/analysis/limit"
	"lrls/analysis/lr"
	"lrls/analysis/render"
	"lrls/analysis/workbench"
	"lrls/grammar"
)

// This file is what the commands that show one grammar have in common.

// mostProblemsShown bounds the errors that stand in for a result.
const mostProblemsShown = 10

// choice is a flag with a fixed set of values.
type choice struct {
	value  string
	values []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.values, "|") }

func (c *choice) Set(value string) error {
	if value == "md" {
		value = string(render.Markdown)
	}
	if !slices.Contains(c.values, value) {
		return fmt.Errorf("use one of %s", strings.Join(c.values, ", "))
	}
	c.value = value
	return nil
}

// addFormatFlag makes the first of the formats the default.
func addFormatFlag(cmd *cobra.Command, formats ...string) *choice {
	format := &choice{formats[0], formats}
	cmd.Flags().Var(format, "format", "how to write the result")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	return format
}

var viewFormats = []string{"text", "markdown", "csv", "json"}

func showView(cmd *cobra.Command, format *choice, view workbench.View) error {
	return writeOutput(cmd, func(w io.Writer) error {
		if format.value == "json" {
			workbench.WriteJSON(w, view)
		} else {
			view.Print(render.NewPrinter(w, render.Format(format.value)))
		}
		return nil
	})
}

// loadGrammar loads a file that can be analysed. It prints the reader's errors
// and warnings, since a result may surprise one who has not seen them.
func loadGrammar(cmd *cobra.Command, path string) (*grammar.File, error) {
	file, _, err := loadFile(cmd, path)
	if err != nil {
		return nil, err
	}
	problems := slices.DeleteFunc(slices.Clone(file.Problems), func(p grammar.Problem) bool {
		return p.Severity > grammar.Warning && file.Grammar != nil
	})
	slices.SortStableFunc(problems, func(a, b grammar.Problem) int { return int(a.Severity) - int(b.Severity) })
	for _, p := range problems[:min(len(problems), mostProblemsShown)] {
		printBriefly(cmd.ErrOrStderr(), file, p)
	}
	if len(problems) > mostProblemsShown {
		cmd.PrintErrf("%s: %d more; 'lrls check' shows them all\n", render.Printable(file.Name), len(problems)-mostProblemsShown)
	}
	if file.Grammar == nil || len(problems) > 0 && problems[0].Severity == grammar.Error {
		return nil, errFindings
	}
	return file, nil
}

func printBriefly(w io.Writer, file *grammar.File, p grammar.Problem) {
	line, column := newLineIndex(file.Text).position(p.Span.Start)
	message, _, _ := strings.Cut(p.Message, "\n")
	fmt.Fprintf(w, "%s:%d:%d: %s: %s\n", render.Printable(file.Name), line, column, severities[p.Severity].name, render.Printable(message))
}

// analysisError blames the grammar, and says what may help past a limit.
func analysisError(file *grammar.File, err error, advice string) error {
	if _, reached := errors.AsType[*limit.Error](err); reached && advice != "" {
		err = fmt.Errorf("%w; %s", err, advice)
	}
	return &exitError{statusFindings, fmt.Errorf("%s: %w", file.Name, err)}
}

// tableFlags choose a table, and how its states are shown.
type tableFlags struct {
	method, state string
	names, full   bool
}

func (f *tableFlags) add(cmd *cobra.Command, methods string) {
	cmd.Flags().StringVar(&f.method, "method", "", methods+" (default: the file's)")
	cmd.Flags().BoolVar(&f.names, "names", false, "name each state by the symbol that enters it: #, a, b1, b2")
	cmd.Flags().BoolVar(&f.full, "full", false, "cut no long list")
}

const (
	lrMethods  = "lr0, slrK, lalrK, lrK or ielr1"
	allMethods = "lr0, slrK, lalrK, lrK, ielr1 or ll1"
)

func (f *tableFlags) predictive() bool {
	return slices.Contains([]string{"ll", "ll1", "ll(1)"}, strings.ToLower(f.method))
}

// methodOptions turns the value of --method into options for check.
func methodOptions(cmd *cobra.Command, name string) (check.Options, error) {
	if name == "" {
		return check.Options{}, nil
	}
	method, err := lr.ParseMethod(name)
	if err != nil {
		return check.Options{}, usageError(cmd, err)
	}
	return check.Options{Method: &method}, nil
}

// loadedTable is a file with its table.
type loadedTable struct {
	file      *grammar.File
	table     *lr.Table
	automaton *workbench.Automaton
}

func (f *tableFlags) load(cmd *cobra.Command, path string) (*loadedTable, error) {
	options, err := methodOptions(cmd, f.method)
	if err != nil {
		return nil, err
	}
	file, err := loadGrammar(cmd, path)
	if err != nil {
		return nil, err
	}
	method := check.MethodOf(file, options)
	table, err := lr.Build(cmd.Context(), file.Grammar, method)
	if err != nil {
		return nil, analysisError(file, fmt.Errorf("%v: %w", method, err), cheaperMethod(method))
	}
	b := &loadedTable{file, table, workbench.NewAutomaton(table, f.names)}
	b.automaton.Full = f.full
	if f.state != "" {
		err = b.automaton.Pick(f.state)
	}
	return b, err
}

func cheaperMethod(method lr.Method) string {
	if method.K > 1 || method.Kind > lr.LALR {
		return "--method lalr1 is cheaper"
	}
	return ""
}
