package child

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"

	"go.uber.org/zap"
)

// MaxRestarts is how often a program that has died is started again.
const MaxRestarts = 3

var (
	// ErrGaveUp is the error once a program has died too often.
	ErrGaveUp  = fmt.Errorf("it has stopped %d times", MaxRestarts+1)
	errStopped = errors.New("it is no longer needed")
)

// Supervisor keeps one program running, from when it is first needed.
type Supervisor struct {
	program Program
	log     *zap.Logger

	mu      sync.Mutex
	current *Process
	starts  int
	stopped bool
}

// Supervise starts nothing yet.
func Supervise(program Program, log *zap.Logger) *Supervisor {
	return &Supervisor{program: program, log: log}
}

// Process returns the running process, or starts one. It does not wait for it.
func (s *Supervisor) Process() (*Process, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stopped {
		return nil, errStopped
	}
	if s.current != nil {
		select {
		case <-s.current.ended:
		default:
			return s.current, nil
		}
	}
	if s.starts > MaxRestarts {
		return nil, ErrGaveUp
	}
	s.starts++
	process, err := start(s.program, s.log)
	s.current = process
	return process, err
}

// Stop ends the program for good.
func (s *Supervisor) Stop() {
	s.mu.Lock()
	s.stopped = true
	current := s.current
	s.mu.Unlock()
	if current != nil {
		current.Stop()
	}
}

// Find returns the path of a program, given its name or its absolute path. A
// relative path is refused, since it would lead into whatever folder is open.
func Find(name string) (string, error) {
	home, _ := os.UserHomeDir()
	if rest, found := strings.CutPrefix(filepath.ToSlash(name), "~/"); found {
		name = filepath.Join(home, rest)
	}
	if filepath.IsAbs(name) {
		return exec.LookPath(name)
	}
	if filepath.Base(name) != name {
		return "", fmt.Errorf("%q is neither a name nor an absolute path", name)
	}
	path, err := exec.LookPath(name)
	if err == nil {
		return path, nil
	}
	// An editor started from a desktop often lacks the folders of "go install".
	folders := []string{os.Getenv("GOBIN"), filepath.Join(os.Getenv("GOPATH"), "bin"), filepath.Join(home, "go", "bin")}
	for _, folder := range folders {
		if installed, err := exec.LookPath(filepath.Join(folder, name)); err == nil && filepath.IsAbs(folder) {
			return installed, nil
		}
	}
	return "", err
}
