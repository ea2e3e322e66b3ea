package main

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"lrls/analysis/ll"
	"lrls/analysis/parse"
	"lrls/analysis/workbench"
	"lrls/grammar"
)

func init() { commands = append(commands, newParseCommand) }

type parseFlags struct {
	tableFlags
	format *choice
	all    bool
	limit  int
	source string
	steps  bool
}

func newParseCommand() *cobra.Command {
	var flags parseFlags
	cmd := &cobra.Command{
		Use:   "parse FILE INPUT",
		Short: "Parse an input and show each step, or all its trees",
		Long: `Parse INPUT, which is tokens separated by spaces. A token may be spelled by its
name, its alias or its bare character. An INPUT of "-" is read from standard input.

With --source, parse a real file through the grammar's flex file, with no build,
and point at its first error.`,
		Example: `  lrls parse expr.bnf "id + id * id"
  lrls parse expr.bnf "id + id + id" --all
  lrls parse list.bnf "d , d" --method ll1
  lrls parse calc.y --source test.calc`,
		Args: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("source") {
				return needArgs("FILE")(cmd, args)
			}
			return needArgs("FILE", "INPUT")(cmd, args)
		},
		RunE: flags.run,
	}
	flags.add(cmd, allMethods)
	flags.format = addFormatFlag(cmd, viewFormats...)
	cmd.Flags().BoolVar(&flags.all, "all", false, "find every tree, whatever the conflicts and precedence")
	cmd.Flags().IntVar(&flags.limit, "limit", 50, "the most trees that --all shows")
	cmd.Flags().StringVar(&flags.source, "source", "", "in place of INPUT, the real text in `PATH`, through the grammar's lexer")
	cmd.Flags().BoolVar(&flags.steps, "steps", false, "with --source, show each step and the tree too")
	return cmd
}

// parser returns what it made of an input, and whether it accepted it.
type parser func(input []grammar.SymbolID) (workbench.View, bool, error)

func (f *parseFlags) run(cmd *cobra.Command, args []string) error {
	if len(args) == 1 {
		return f.runOnSource(cmd, args[0])
	}
	text, err := f.inputText(cmd, args[0], args[1])
	if err != nil {
		return err
	}
	file, run, err := f.chooseParser(cmd, args[0])
	if err != nil {
		return err
	}
	input, err := parse.NewLexicon(file.Grammar).Read(text)
	if unknown, ok := errors.AsType[*parse.UnknownTokenError](err); ok {
		return cmp.Or(showView(cmd, f.format, workbench.Unread(unknown)), analysisError(file, err, ""))
	}
	return f.show(cmd, file, run, input)
}

func (f *parseFlags) show(cmd *cobra.Command, file *grammar.File, run parser, input []grammar.SymbolID) error {
	view, accepted, err := run(input)
	if err != nil {
		return analysisError(file, err, "")
	}
	if err := showView(cmd, f.format, view); err != nil || accepted {
		return err
	}
	return errFindings
}

// inputText also refuses the flags that don't go together.
func (f *parseFlags) inputText(cmd *cobra.Command, path, input string) (string, error) {
	switch {
	case f.limit < 0:
		return "", usageError(cmd, errors.New("--limit cannot be negative"))
	case f.all && f.format.value == "csv":
		return "", usageError(cmd, errors.New("trees have no CSV form"))
	case input != "-":
		return input, nil
	case path == "-":
		return "", usageError(cmd, errors.New("FILE and INPUT cannot both be standard input"))
	}
	data, err := readLimited(cmd, "-")
	if err == nil {
		input, _, err = grammar.Decode(data)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", stdinName, err)
	}
	return input, nil
}

func (f *parseFlags) chooseParser(cmd *cobra.Command, path string) (*grammar.File, parser, error) {
	if !f.all && !f.predictive() {
		b, err := f.load(cmd, path)
		if err != nil {
			return nil, nil, err
		}
		return b.file, func(input []grammar.SymbolID) (workbench.View, bool, error) {
			trace, err := parse.Run(cmd.Context(), b.table, input)
			if err != nil {
				return nil, false, err
			}
			return b.automaton.Trace(input, trace), trace.Accepted, nil
		}, nil
	}
	if _, err := methodOptions(cmd, f.method); err != nil && !f.predictive() {
		return nil, nil, err
	}
	file, err := loadGrammar(cmd, path)
	return file, func(input []grammar.SymbolID) (workbench.View, bool, error) {
		if f.all {
			return f.findAll(cmd, file.Grammar, input)
		}
		return f.predict(cmd, file.Grammar, input)
	}, err
}

func (f *parseFlags) predict(cmd *cobra.Command, g *grammar.Grammar, input []grammar.SymbolID) (workbench.View, bool, error) {
	table, err := ll.Build(g)
	if err != nil {
		return nil, false, err
	}
	descent, err := parse.Predict(cmd.Context(), table, input)
	if err != nil {
		return nil, false, err
	}
	return workbench.Descent(g, input, descent, f.full), descent.Accepted, nil
}

func (f *parseFlags) findAll(cmd *cobra.Command, g *grammar.Grammar, input []grammar.SymbolID) (workbench.View, bool, error) {
	forest, err := parse.All(cmd.Context(), g, input)
	if err != nil {
		return nil, false, err
	}
	count, err := forest.Count(cmd.Context())
	if err != nil {
		return nil, false, err
	}
	trees, err := forest.Trees(f.limit)
	if err != nil {
		cmd.PrintErrf("lrls: %v\n", err)
	}
	return workbench.Forest(g, input, forest.Verdict, count, trees), forest.Accepted, nil
}

// shieldInputs keeps an INPUT such as "- a * b" from being taken for flags.
func shieldInputs(args []string) []string {
	for i, arg := range args {
		if name, _, _ := strings.Cut(arg, "="); args[0] == "parse" && strings.HasPrefix(name, "-") && strings.Contains(name, " ") {
			args[i] = " " + arg
		}
	}
	return args
}
