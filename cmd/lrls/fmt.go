package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"lrls/analysis/render"
	"lrls/grammar"
)

func init() { commands = append(commands, newFmtCommand) }

type fmtOptions struct{ write, check bool }

func newFmtCommand() *cobra.Command {
	var o fmtOptions
	cmd := &cobra.Command{
		Use:   "fmt FILE...",
		Short: "Lay out the rules and declarations of grammars",
		Long: `Fmt prints each grammar with its rules and declarations laid out. It changes only
the white space between tokens: comments, code, line endings and the encoding
stay as they are. A file with a syntax error is left alone.`,
		Example: `  lrls fmt -w parser.y
  lrls fmt --check *.y`,
		RunE: o.run,
	}
	cmd.Flags().BoolVarP(&o.write, "write", "w", false, "replace each file instead of printing it")
	cmd.Flags().BoolVar(&o.check, "check", false, "list the files that would change, and exit with 1 if there is one")
	cmd.MarkFlagsMutuallyExclusive("write", "check")
	return cmd
}

// run goes on after a file fails, and ends with the gravest status.
func (o *fmtOptions) run(cmd *cobra.Command, paths []string) error {
	if len(paths) == 0 {
		return usageError(cmd, errors.New("FILE is missing"))
	}
	status := 0
	for _, path := range paths {
		status = max(status, report(cmd.ErrOrStderr(), o.formatFile(cmd, path)))
	}
	if status != 0 {
		return &exitError{status: status}
	}
	return nil
}

func (o *fmtOptions) formatFile(cmd *cobra.Command, path string) error {
	if o.write && path == "-" {
		return errors.New("-w cannot replace standard input")
	}
	f, encoding, err := loadFile(cmd, path)
	if err != nil {
		return err
	}
	edits, err := f.Format(grammar.Span{End: len(f.Text)})
	if err != nil {
		place := f.Name
		if refusal, ok := errors.AsType[*grammar.FormatError](err); ok {
			before := strings.ReplaceAll(f.Text[:refusal.Problem.Span.Start], "\r\n", "\n")
			place += fmt.Sprintf(":%d", 1+strings.Count(before, "\n")+strings.Count(before, "\r"))
		}
		return &exitError{statusFindings, fmt.Errorf("%s: %w", place, err)}
	}
	if len(edits) == 0 && (o.check || o.write) {
		return nil
	}
	if o.check {
		fmt.Fprintln(cmd.OutOrStdout(), render.Printable(f.Name))
		return errFindings
	}
	data, err := encoding.Encode(grammar.Apply(f.Text, edits))
	switch {
	case err != nil:
	case o.write:
		err = replaceFile(path, data)
	default:
		_, err = cmd.OutOrStdout().Write(data)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.Name, err)
	}
	return nil
}
