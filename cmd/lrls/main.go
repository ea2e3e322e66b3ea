// Command lrls is a language server and a workbench for grammar files.
//
// Each command is a file of its own that adds itself to commands.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"lrls/analysis/render"
)

// version is set by the release build.
var version = "devel"

// commands holds the constructor of every subcommand.
var commands []func() *cobra.Command

// The exit statuses besides 0.
const (
	statusFindings = 1 // an error in the grammar, an unexpected conflict or a rejected input
	statusMisuse   = 2 // a wrong call or an unreadable file
)

// exitError ends the program with a status, after printing err if there is
// one. Any other error is printed and ends it with statusMisuse.
type exitError struct {
	status int
	err    error
}

func (e *exitError) Error() string {
	if e.err == nil {
		return fmt.Sprintf("exit status %d", e.status)
	}
	return e.err.Error()
}

func (e *exitError) Unwrap() error { return e.err }

// errFindings is for a command that has already shown what is wrong.
var errFindings = &exitError{status: statusFindings}

func main() {
	root := newRootCommand()
	root.SetArgs(shieldInputs(os.Args[1:]))
	os.Exit(report(os.Stderr, root.ExecuteContext(context.Background())))
}

// report prints the error of a command and returns the exit status.
func report(stderr io.Writer, err error) int {
	if err == nil {
		return 0
	}
	exit := &exitError{status: statusMisuse, err: err}
	errors.As(err, &exit)
	if exit.err != nil {
		// An error may quote a grammar, whose escape sequences a terminal would obey.
		for line := range strings.SplitSeq("lrls: "+err.Error(), "\n") {
			fmt.Fprintln(stderr, render.Printable(strings.ReplaceAll(line, "\t", "    ")))
		}
	}
	return exit.status
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "lrls",
		Short: "A language server and workbench for LR grammars and their lexers",
		Long: `lrls finds the conflicts of a grammar and shows an input for each.
Without a command it is the language server, on standard input and output.

A FILE of "-" is standard input. The exit status is 0 when all is well, 1 for an
error in the grammar, an unexpected conflict or a rejected input, and 2 for a
wrong call or a file that cannot be read.`,
		Example: `  lrls check parser.y
  lrls table expr.bnf --method slr1
  lrls parse expr.bnf "id + id * id"`,
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("lrls {{.Version}}\n")
	root.SetFlagErrorFunc(usageError)
	addLexerFlag(root)
	for _, newCommand := range commands {
		command := newCommand()
		if !shellExpandsWildcards {
			expandWildcardsFor(command)
		}
		root.AddCommand(command)
		if command.Name() == "serve" {
			root.RunE = command.RunE
			root.Flags().AddFlagSet(command.Flags())
		}
	}
	return root
}

// usageError adds to a wrong call's error where to find the right one.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nUsage: %s\nSee '%s --help'", err, cmd.UseLine(), cmd.CommandPath())
}

// needArgs accepts exactly the arguments named.
func needArgs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("%s is missing", names[len(args)]))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}

// writeOutput buffers what write sends to the command's standard output.
func writeOutput(cmd *cobra.Command, write func(w io.Writer) error) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	err := write(out)
	if flushErr := out.Flush(); flushErr != nil {
		return flushErr
	}
	return err
}
