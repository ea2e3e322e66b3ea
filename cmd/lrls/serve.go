package main

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"golang.org/x/term"

	"lrls/lsp"
)

func init() { commands = append(commands, newServeCommand) }

func newServeCommand() *cobra.Command {
	var logFile string
	var verbose bool
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the language server on standard input and output",
		Long: `Runs the language server, which an editor starts. So does lrls without a command.
The exit status is 0 if the editor asked for shutdown first, and else 1.`,
		Args: needArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			logTo := cmd.ErrOrStderr()
			if logFile != "" {
				file, err := os.OpenFile(logFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
				if err != nil {
					return fmt.Errorf("cannot write the log: %w", err)
				}
				logTo = file // open until the process ends, since cancelled work may still log
			}
			return serve(cmd, newLogger(logTo, verbose))
		},
	}
	cmd.Flags().StringVar(&logFile, "log", "", "append the server's log to `FILE`, in place of standard error")
	cmd.Flags().BoolVar(&verbose, "verbose", false, "log each message and the time of each analysis")
	cmd.Flags().Bool("stdio", true, "accepted for the editors that pass it; there is no other transport")
	cmd.Flags().Int("clientProcessId", 0, "")
	cmd.Flags().Lookup("clientProcessId").Hidden = true // some clients add it; initialize has the same
	return cmd
}

func serve(cmd *cobra.Command, log *zap.Logger) error {
	if in, isFile := cmd.InOrStdin().(*os.File); isFile && term.IsTerminal(int(in.Fd())) {
		fmt.Fprintln(cmd.ErrOrStderr(), "lrls: waiting for an editor on standard input. Press Ctrl-C to stop, and see 'lrls --help' for the commands.")
	}
	prepareHeap(serverGrowth)
	// An editor may end the server by a signal, and it has a temporary folder to remove.
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	if err := lsp.Serve(ctx, cmd.InOrStdin(), cmd.OutOrStdout(), log, version); err != nil {
		return &exitError{status: statusFindings, err: err}
	}
	return nil
}

func newLogger(to io.Writer, verbose bool) *zap.Logger {
	level := zap.InfoLevel
	if verbose {
		level = zap.DebugLevel
	}
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(to)), level))
}
