package lsp

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"

	"lrls/analysis/check"
	"lrls/analysis/lr"
	"lrls/lsp/internal/code"
	"lrls/lsp/internal/document"
)

// maxBudget bounds the setting "budget".
const maxBudget = time.Hour

// settings is the section "lrls" of the editor's configuration.
type settings struct {
	analysis   document.Options
	code       code.Settings
	inlayHints bool
	codeLens   bool
	hints      map[string]bool // by diagnostic code; a hint that is absent is shown
}

// configuration is where the settings come from, and what they are now.
type configuration struct {
	initial object // initializationOptions, which later sections are laid over
	current atomic.Pointer[settings]
	// changes counts the client's notices, so that a late answer to
	// workspace/configuration cannot undo a newer one.
	changes atomic.Int64

	applying sync.Mutex
	warning  string // the last one, so that it is made once
}

func (s *server) settings() *settings { return s.configuration.current.Load() }

// readSettings lays sections over the defaults. A bad value is skipped, and
// described in the warning.
func readSettings(sections ...object) (read *settings, warning string) {
	values := object{}
	for _, section := range sections {
		flatten(values, "", section)
	}
	read = &settings{analysis: document.Options{Budget: check.DefaultBudget}, inlayHints: true, codeLens: true, hints: map[string]bool{}}
	read.code.Enabled = codeByDefault
	var faults []string
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err := read.set(key, values[key]); err != nil {
			faults = append(faults, fmt.Sprintf("ignored the setting %s.%s: %v", name, key, err))
		}
	}
	return read, strings.Join(faults, "; ")
}

// flatten gives nested and dotted keys one form, without the section's name.
func flatten(into object, prefix string, section object) {
	for key, value := range section {
		if child, nested := value.(map[string]any); nested {
			flatten(into, prefix+key+".", child)
		} else if value != nil {
			into[strings.TrimPrefix(prefix+key, name+".")] = value
		}
	}
}

// set passes over an unknown key: the section also holds the editor's own settings.
func (s *settings) set(key string, value any) error {
	if key, isCode := strings.CutPrefix(key, "code."); isCode {
		return s.setCode(key, value)
	}
	hint, isHint := strings.CutPrefix(key, "hints.")
	on, isBool := value.(bool)
	switch {
	case key == "method" && value != "":
		method, err := lr.ParseMethod(fmt.Sprint(value))
		if err != nil {
			return err
		}
		s.analysis.Method = method.Flag()
	case key == "budget":
		milliseconds, ok := value.(float64)
		if !ok || milliseconds < 0 {
			return fmt.Errorf("%v is not a number of milliseconds", value)
		}
		s.analysis.Budget = time.Duration(min(milliseconds*float64(time.Millisecond), float64(maxBudget)))
	case key != "inlayHints" && key != "codeLens" && !isHint:
	case !isBool:
		return fmt.Errorf("%v is neither true nor false", value)
	case isHint:
		s.hints[hint] = on
	case key == "inlayHints":
		s.inlayHints = on
	default:
		s.codeLens = on
	}
	return nil
}

// startSettings applies initializationOptions. Any warning waits for
// followSettings, since the client is not yet listening.
func (s *server) startSettings(options object) {
	read, _ := readSettings(options)
	s.configuration.initial = options
	s.configuration.current.Store(read)
	s.documents.Configure(read.analysis)
	s.configureCode(read.code)
}

// followSettings asks for the settings, and to be told when they change.
func (s *server) followSettings() {
	if s.client.registerSettings {
		const method = protocol.MethodWorkspaceDidChangeConfiguration
		s.tell(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{
			Registrations: []protocol.Registration{{ID: method, Method: method}},
		})
	}
	s.applySettings(nil, s.configuration.changes.Add(1))
	s.pullSettings()
}

// didChangeConfiguration takes the section if it came along, and else asks for it.
func (s *server) didChangeConfiguration(p *object) error {
	if pushed := p.child("settings"); pushed.child(name) != nil || pushed != nil && !s.client.pullSettings {
		s.applySettings(pushed, s.configuration.changes.Add(1))
	} else {
		s.pullSettings()
	}
	return nil
}

func (s *server) pullSettings() {
	if !s.client.pullSettings {
		return
	}
	change := s.configuration.changes.Add(1)
	go func() {
		var sections []any
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(name)}}}
		if s.ask(protocol.MethodWorkspaceConfiguration, params, &sections) == nil && len(sections) == 1 {
			section, _ := sections[0].(map[string]any)
			s.applySettings(section, change)
		}
	}()
}

func (s *server) applySettings(section object, change int64) {
	c := &s.configuration
	c.applying.Lock()
	defer c.applying.Unlock()
	if change != c.changes.Load() {
		return
	}
	now, warning := readSettings(c.initial, section)
	if warning != "" && warning != c.warning {
		s.show(protocol.MessageTypeWarning, warning)
	}
	c.warning = warning

	before := c.current.Swap(now)
	s.configureCode(now.code)
	if now.analysis != before.analysis || !maps.Equal(now.hints, before.hints) {
		s.documents.Configure(now.analysis)
	}
	if s.client.refreshLenses && (now.analysis != before.analysis || now.codeLens != before.codeLens) {
		s.tell(protocol.MethodWorkspaceCodeLensRefresh, nil)
	}
	if s.client.refreshHints && now.inlayHints != before.inlayHints {
		s.tell(protocol.MethodWorkspaceInlayHintRefresh, nil)
	}
}
