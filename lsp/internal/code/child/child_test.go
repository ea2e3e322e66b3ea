package child

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.uber.org/zap"

	"lrls/lsp/internal/transport"
)

// TestMain is also the child, which answers until it is asked to hang.
func TestMain(m *testing.M) {
	switch os.Getenv("LRLS_TEST_CHILD") {
	case "":
		os.Exit(m.Run())
	case "mute":
		_, _ = io.Copy(io.Discard, os.Stdin)
	default:
		_ = transport.New(os.Stdin, os.Stdout, zap.NewNop()).Serve(context.Background(), func(request *jsonrpc2.Request) (any, error) {
			if request.Method() == "hang" {
				time.Sleep(time.Hour)
			}
			return "answer", nil
		})
	}
}

// running returns a child that has answered once. On a slow machine a short
// HangTime may kill a healthy one, so it tries longer ones.
func running(t *testing.T) (*Supervisor, *Process) {
	for hangTime := 200 * time.Millisecond; hangTime < time.Minute; hangTime *= 2 {
		s := Supervise(Program{Path: os.Args[0], Env: []string{"LRLS_TEST_CHILD=answer"}, HangTime: hangTime}, zap.NewNop())
		t.Cleanup(s.Stop)
		p, err := s.Process()
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := Call[string](t.Context(), p, "ask", nil); got == "answer" {
			return s, p
		}
	}
	t.Fatal("no child answered")
	return nil, nil
}

func awaitEnd(t *testing.T, p *Process) {
	t.Helper()
	select {
	case <-p.Ended():
	case <-time.After(2 * time.Minute):
		t.Fatal("the child still runs")
	}
}

func TestAChildThatStopsAnsweringIsReplaced(t *testing.T) {
	s, p := running(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	p.Notify("hang", nil)
	if _, err := Call[string](ctx, p, "ask", nil); err == nil {
		t.Fatal("a hung child answered")
	}
	awaitEnd(t, p)
	if next, err := s.Process(); err != nil || next == p {
		t.Errorf("no other child: %v", err)
	}
}

func TestAChildThatStopsReadingIsKilled(t *testing.T) {
	_, p := running(t)
	p.Notify("hang", nil)
	p.Notify("text", []string{strings.Repeat("more than a pipe holds", 1<<16)})
	awaitEnd(t, p)
}

func TestAChildThatNeverAnswersIsKilled(t *testing.T) {
	p, err := Supervise(Program{Path: os.Args[0], Env: []string{"LRLS_TEST_CHILD=mute"}, HangTime: time.Millisecond}, zap.NewNop()).Process()
	if err != nil {
		t.Fatal(err)
	}
	awaitEnd(t, p)
}

func TestARelativePathIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("program", nil, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", ".")
	for _, name := range []string{"./program", "program"} {
		if path, err := Find(name); err == nil {
			t.Errorf("%s is found as %s", name, path)
		}
	}
}
