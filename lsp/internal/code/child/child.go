// Package child runs another language server as a child process.
//
// Nothing that the child does can hold up a caller for longer than the caller's
// context allows: it may be slow, stop reading, or die. A child that no longer
// answers is killed, and a dead one is replaced a few times.
package child

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
	"go.uber.org/zap/zapio"

	"lrls/lsp/internal/transport"
)

// exitTime is how long a child may take to end by itself.
const exitTime = 500 * time.Millisecond

// ErrEnded is the error of a call to a child that has died.
var ErrEnded = errors.New("the process has ended")

// Program says how to start a language server.
type Program struct {
	Path string
	Args []string
	Env  []string // added to ours
	Dir  string
	// Initialize is the params of the first request.
	Initialize any
	// HangTime is how long the child may take over a request that needs no work.
	HangTime time.Duration
	// Diagnosed is called with each set of diagnostics, and must not block.
	Diagnosed func(*Diagnostics)
}

// Diagnostics is the params of textDocument/publishDiagnostics.
type Diagnostics struct {
	URI         uri.URI      `json:"uri"`
	Version     int32        `json:"version"`
	Diagnostics []Diagnostic `json:"diagnostics"`
}

// Diagnostic is a [protocol.Diagnostic] without its unions.
type Diagnostic struct {
	Range    protocol.Range                          `json:"range"`
	Severity protocol.DiagnosticSeverity             `json:"severity"`
	Code     any                                     `json:"code"`
	Source   string                                  `json:"source"`
	Message  string                                  `json:"message"`
	Related  []protocol.DiagnosticRelatedInformation `json:"relatedInformation"`
}

// Process is one run of a program.
type Process struct {
	program  Program
	log      *zap.Logger
	command  *exec.Cmd
	input    *os.File
	conn     *transport.Conn
	ready    chan struct{} // closed once it is initialized
	ended    chan struct{}
	checking atomic.Bool
}

func start(program Program, log *zap.Logger) (*Process, error) {
	theirInput, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer closeAll(theirInput)
	output, theirOutput, err := os.Pipe()
	if err != nil {
		closeAll(input)
		return nil, err
	}
	defer closeAll(theirOutput)

	command := exec.Command(program.Path, program.Args...)
	command.Dir, command.Env = program.Dir, append(os.Environ(), program.Env...)
	command.Stdin, command.Stdout, command.Stderr = theirInput, theirOutput, &zapio.Writer{Log: log, Level: zap.DebugLevel}
	command.WaitDelay = exitTime
	if err := command.Start(); err != nil {
		closeAll(input, output)
		return nil, err
	}
	log.Info("started", zap.String("path", program.Path), zap.Int("pid", command.Process.Pid))
	p := &Process{
		program: program, log: log, command: command, input: input, conn: transport.New(output, input, log),
		ready: make(chan struct{}), ended: make(chan struct{}),
	}
	go func() {
		_ = p.conn.Serve(context.Background(), p.handle)
		p.Stop()
	}()
	go func() {
		log.Info("ended", zap.Error(command.Wait()))
		closeAll(input, output)
		close(p.ended)
	}()
	go p.initialize()
	return p, nil
}

func closeAll(files ...*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}

func (p *Process) initialize() {
	ctx, cancel := context.WithTimeout(context.Background(), p.program.HangTime)
	defer cancel()
	err := p.await(ctx, func() error {
		err := p.conn.Call(ctx, protocol.MethodInitialize, p.program.Initialize, nil)
		if err == nil {
			p.conn.Notify(protocol.MethodInitialized, struct{}{})
		}
		return err
	})
	if err != nil {
		p.log.Info("could not initialize", zap.Error(err))
		p.Stop()
		return
	}
	close(p.ready)
}

// handle gives each request of the child an empty answer.
func (p *Process) handle(request *jsonrpc2.Request) (any, error) {
	if request.Method() != protocol.MethodTextDocumentPublishDiagnostics {
		return nil, nil
	}
	var params Diagnostics
	if err := protocol.Unmarshal(request.Params(), &params); err != nil {
		return nil, err
	}
	p.program.Diagnosed(&params)
	return nil, nil
}

// await runs an exchange, which blocks for good if the child has stopped reading.
func (p *Process) await(ctx context.Context, exchange func() error) error {
	done := make(chan error, 1)
	go func() { done <- exchange() }()
	select {
	case err := <-done:
		return err
	case <-p.ended:
		return ErrEnded
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Notify sends a notification, and returns once it is written or the child has
// ended. So it belongs in a goroutine that nobody waits for.
func (p *Process) Notify(method string, params any) {
	select {
	case <-p.ready:
	case <-p.ended:
		return
	}
	watchdog := time.AfterFunc(p.program.HangTime, p.giveUp)
	defer watchdog.Stop()
	p.conn.Notify(method, params)
}

// Call sends a request, and returns its result.
func Call[R any](ctx context.Context, p *Process, method string, params any) (R, error) {
	var result, none R
	err := p.await(ctx, func() error {
		select {
		case <-p.ready:
			return p.conn.Call(ctx, method, params, &result)
		case <-p.ended:
			return ErrEnded
		}
	})
	if err != nil {
		if ctx.Err() != nil {
			go p.check()
		}
		return none, fmt.Errorf("%s: %w", method, err)
	}
	return result, nil
}

// check tells a busy child from a hung one. Any answer will do, and that the
// method is unknown makes it a quick one.
func (p *Process) check() {
	if p.checking.Swap(true) {
		return
	}
	defer p.checking.Store(false)
	select {
	case <-p.ready:
	default:
		return // initialize keeps its own time
	}
	ctx, cancel := context.WithTimeout(context.Background(), p.program.HangTime)
	defer cancel()
	_ = p.await(ctx, func() error { return p.conn.Call(ctx, "$/lrls/ping", struct{}{}, nil) })
	if ctx.Err() != nil {
		p.giveUp()
	}
}

func (p *Process) giveUp() {
	p.log.Info("stopped answering")
	p.Stop()
}

// Ended is closed when the process has ended.
func (p *Process) Ended() <-chan struct{} { return p.ended }

// Stop ends the process, and waits for that. A language server leaves at the end
// of its input, and is killed if it does not.
func (p *Process) Stop() {
	closeAll(p.input)
	select {
	case <-p.ended:
	case <-time.After(exitTime):
		_ = p.command.Process.Kill()
		<-p.ended
	}
}
