package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lrls/analysis/lexer"
	"lrls/analysis/render"
	"lrls/analysis/samples"
	"lrls/grammar"
)

func init() { commands = append(commands, newSamplesCommand) }

type samplesFlags struct {
	tableFlags
	format *choice
	folder string
}

func newSamplesCommand() *cobra.Command {
	var flags samplesFlags
	cmd := &cobra.Command{
		Use:   "samples FILE",
		Short: "Print inputs that together use every rule",
		Long: `Print short inputs that the parser accepts and that together use every rule, as
tests for it. With a lexer they are real text, and else tokens for "lrls parse".
The rules that no valid input uses are listed on standard error.`,
		Example: "  lrls samples calc.y\n  lrls samples calc.y -o tests",
		Args:    needArgs("FILE"),
		RunE:    flags.run,
	}
	cmd.Flags().StringVar(&flags.method, "method", "", lrMethods+" (default: the file's)")
	cmd.Flags().StringVarP(&flags.folder, "output", "o", "", "write each input to a new file in this `folder`")
	flags.format = addFormatFlag(cmd, "text", "json")
	return cmd
}

func (f *samplesFlags) run(cmd *cobra.Command, args []string) error {
	if f.folder != "" && f.format.value != "text" {
		return usageError(cmd, errors.New("-o writes text, and takes no other --format"))
	}
	loaded, err := f.load(cmd, args[0])
	if err != nil {
		return err
	}
	l, err := lexerOf(cmd, args[0], loaded.file)
	if err != nil {
		return err
	}
	var pair *lexer.Pair
	if l != nil {
		pair = lexer.NewPair(l, loaded.file)
	}
	set, err := samples.Find(cmd.Context(), loaded.table, pair)
	if err != nil {
		return analysisError(loaded.file, err, "")
	}
	g := loaded.file.Grammar
	if f.format.value == "json" {
		return writeOutput(cmd, func(w io.Writer) error { return writeJSON(w, samplesJSON(g, set)) })
	}
	listUnused(cmd.ErrOrStderr(), loaded.file, set)
	lacksText := func(s samples.Sample) bool { return s.Text == nil }
	if n := len(slices.DeleteFunc(slices.Clone(set.Samples), lacksText)); l != nil && n < len(set.Samples) {
		cmd.PrintErrf("%s: the last %s tokens, since no text was found that %s turns into them\n",
			render.Printable(loaded.file.Name), plural(len(set.Samples)-n, "input is", "inputs are"), render.Printable(l.File.Name))
	}
	if f.folder != "" {
		return writeSampleFiles(f.folder, g, set.Samples)
	}
	return writeOutput(cmd, func(w io.Writer) error {
		for _, s := range set.Samples {
			fmt.Fprintln(w, strings.TrimSuffix(sampleInput(g, s), "\n"))
		}
		return nil
	})
}

func plural(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return fmt.Sprint(n, " ", many)
}

func sampleInput(g *grammar.Grammar, s samples.Sample) string {
	if s.Text != nil {
		return s.Text.Text
	}
	return render.Printable(g.Spell(s.Tokens)) + "\n"
}

var unusedReasons = map[samples.Reason]string{
	samples.Useless:      "it is in no sentence",
	samples.NeedsError:   "only a faulty input reaches it",
	samples.NeverReduced: "the parser never reduces it",
	samples.NotFound:     "none was found that the parser accepts",
}

func listUnused(w io.Writer, file *grammar.File, set *samples.Set) {
	lines := newLineIndex(file.Text)
	for _, r := range slices.Sorted(maps.Keys(set.Unused)) {
		line, column := lines.position(file.Rules[r].Span.Start)
		fmt.Fprintln(w, render.Printable(fmt.Sprintf("%s:%d:%d: no input uses %s: %s",
			file.Name, line, column, file.Grammar.RuleText(r, -1), unusedReasons[set.Unused[r]])))
	}
}

// writeSampleFiles writes 001.txt and so on, or 001.tokens. It replaces no file.
func writeSampleFiles(folder string, g *grammar.Grammar, all []samples.Sample) error {
	paths := make([]string, len(all))
	for i, s := range all {
		extension := "txt"
		if s.Text == nil {
			extension = "tokens"
		}
		paths[i] = filepath.Join(folder, fmt.Sprintf("%03d.%s", i+1, extension))
		if _, err := os.Lstat(paths[i]); err == nil {
			return fmt.Errorf("%s exists; choose an empty folder for -o", paths[i])
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for i, s := range all {
		if err := os.WriteFile(paths[i], []byte(sampleInput(g, s)), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func samplesJSON(g *grammar.Grammar, set *samples.Set) any {
	type sample struct {
		Tokens []string         `json:"tokens"`
		Text   *string          `json:"text,omitempty"`
		Rules  []grammar.RuleID `json:"rules"`
	}
	type unused struct {
		Rule   grammar.RuleID `json:"rule"`
		Reason samples.Reason `json:"reason"`
	}
	all, left := make([]sample, len(set.Samples)), []unused{}
	for i, s := range set.Samples {
		all[i] = sample{Tokens: checkedNames(g, s.Tokens), Rules: s.Rules}
		if s.Text != nil {
			all[i].Text = &s.Text.Text
		}
	}
	for _, r := range slices.Sorted(maps.Keys(set.Unused)) {
		left = append(left, unused{r, set.Unused[r]})
	}
	return map[string]any{"samples": all, "unused": left}
}
