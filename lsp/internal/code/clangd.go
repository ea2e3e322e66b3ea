package code

import (
	"encoding/json"
	"fmt"
	"hash/maphash"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/code/project"
)

var clangd = &backend{
	name:    "clangd",
	setting: func(s Settings) string { return s.Clangd },
	// The background index would be written into the user's tree.
	args: []string{
		"--background-index=false", "--pch-storage=memory", "--clang-tidy=false",
		"--header-insertion=never", "--completion-style=detailed", "--completion-parse=always", "--log=error",
	},
	triggers: ".>:",
	newSetup: func() setup { return &cSetup{seed: maphash.MakeSeed()} },
}

// maxUnconfiguredErrors is the most errors that are believed without the build's
// flags. People make a few at a time, and a wrong setup makes dozens.
const maxUnconfiguredErrors = 20

const configureAdvice = "Have the build write compile_commands.json, or put the compiler's flags in compile_flags.txt or in the setting lrls.code.flags."

// cSetup puts the stand-in beside its source, in memory. The header has to be on
// disk, and goes into a temporary folder.
type cSetup struct {
	folder   string
	seed     maphash.Seed
	command  *project.Command
	headers  *project.Headers
	includes []project.Include
	names    []string // of the generated header
	own      []string // the flags of the setting
	written  map[string]string
	sent     []string
}

func (s *cSetup) update(in *input) (*placement, error) {
	header := ""
	if in.standIn.Header != nil {
		header = in.standIn.Header.String()
	}
	changed := s.look(in, header)
	if err := s.writeFiles(header, in.standIn.Prelude); err != nil {
		return nil, err
	}
	p := &placement{language: string(in.standIn.Language), headerPath: filepath.Join(s.folder, grammar.StandInHeader), resend: changed}
	if s.command.CPlusPlus || s.headers.CPlusPlus {
		p.language = "cpp"
	}
	p.main = in.path + ".lrls." + p.language

	flags := s.flags(in, p.language, header+in.standIn.Prelude)
	commands := object{}
	for _, path := range []string{p.main, p.headerPath} {
		commands[path] = object{"workingDirectory": in.folders[0], "compilationCommand": append(slices.Clone(flags), path)}
	}
	// clangd does nothing for a command that it has already, and a new clangd has none.
	p.notices = []notice{{protocol.MethodWorkspaceDidChangeConfiguration, object{"settings": object{"compilationDatabaseChanges": commands}}}}
	p.resend = p.resend || !slices.Equal(flags, s.sent)
	s.sent = flags
	return p, nil
}

// look reads the build's files and the headers if need be, and reports whether a
// header has changed.
func (s *cSetup) look(in *input, header string) bool {
	includes := slices.Concat(project.Includes(in.standIn.Main.String()), project.Includes(header))
	names := slices.Concat(in.standIn.HeaderNames, in.standIn.SharedNames)
	own := project.Keep(in.settings.Flags, in.folders[len(in.folders)-1])
	earlier := s.headers
	if s.command == nil || s.command.Watch.Stale() {
		s.command, s.headers = project.CommandFor(in.path, in.folders), nil
	}
	if s.headers != nil && slices.Equal(includes, s.includes) && slices.Equal(names, s.names) && slices.Equal(own, s.own) && !s.headers.Watch.Stale() {
		return false
	}
	s.includes, s.names, s.own = includes, names, own
	s.headers = project.FollowIncludes(in.standIn, includes, in.folders, slices.Concat(s.command.Flags, own))
	return earlier != nil && len(s.headers.Watch.Since(earlier.Watch)) > 0
}

func (s *cSetup) flags(in *input, language, header string) []string {
	flags := []string{"clang", "-xc"}
	if language == "cpp" {
		flags = []string{"clang", "-xc++", "-std=gnu++17"}
	}
	for _, flag := range slices.Concat(s.command.Flags, s.own) {
		// A neighbour may be in the other language.
		if !strings.HasPrefix(flag, "-std=") || strings.Contains(flag, "++") == (language == "cpp") {
			flags = append(flags, flag)
		}
	}
	flags = append(flags, "-iquote", in.folders[0])
	flags = append(flags, s.headers.Flags...)
	flags = append(flags, "-idirafter", s.folder, "-ferror-limit=0")
	if len(s.headers.Generated) > 0 {
		flags = append(flags, "-ivfsoverlay", filepath.Join(s.folder, overlayName))
	}
	// clangd notices a new header by its size and its second, but any new flag.
	return append(flags, fmt.Sprintf("-D%s_%x", strings.TrimSuffix(grammar.StandInHeader, ".h"), maphash.String(s.seed, header)))
}

const overlayName = "overlay.json"

// writeFiles makes each name of the generated header lead to the stand-in's,
// which unlike the one on disk is as new as the text in the editor.
func (s *cSetup) writeFiles(header, prelude string) error {
	if s.folder == "" {
		folder, err := os.MkdirTemp("", "lrls-")
		if err != nil {
			return err
		}
		// clangd answers with real paths.
		s.folder, err = filepath.EvalSymlinks(folder)
		if err != nil {
			return err
		}
	}
	const forwarder = "forward.h"
	forward := fmt.Sprintf("#include <%s>\n", grammar.StandInHeader)
	var replaced []object
	for _, path := range s.headers.Generated {
		replaced = append(replaced, object{"type": "file", "name": path, "external-contents": filepath.Join(s.folder, forwarder)})
	}
	overlay, err := json.Marshal(object{"version": 0, "roots": replaced})
	if err != nil {
		return err
	}
	files := map[string]string{grammar.StandInHeader: header, grammar.StandInPrelude: prelude, forwarder: forward, overlayName: string(overlay)}
	for _, name := range s.headers.Unbuilt {
		files[name] = forward
	}
	for name := range s.written {
		if _, needed := files[name]; !needed {
			_ = os.Remove(filepath.Join(s.folder, name))
		}
	}
	for name, content := range files {
		if before, written := s.written[name]; !written || before != content {
			if err := replaceFile(filepath.Join(s.folder, name), content); err != nil {
				return err
			}
		}
	}
	s.written = files
	return nil
}

// replaceFile never lets a reader see half a file.
func replaceFile(path, content string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	if err := os.WriteFile(path+".new", []byte(content), 0o600); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

func (s *cSetup) stale() bool {
	return s.headers != nil && (s.command.Watch.Stale() || s.headers.Watch.Stale())
}

func (s *cSetup) distrust(v *view, errors int, names []unknownName) string {
	if s.headers.Assumed != "" {
		return fmt.Sprintf("%q is missing, and may not be the generated header that it was taken for\nBuild the project once. If the header is elsewhere: %s",
			s.headers.Assumed, configureAdvice)
	}
	if len(names) > 0 && v.source.Path != "" {
		if host := s.headers.Host(v.standIn.OutputStems); host != "" {
			return fmt.Sprintf("%s includes the generated file, which may rely on what it declares\nInclude the headers that this code needs here too.", host)
		}
	}
	if s.command.Configured || len(s.own) > 0 {
		return ""
	}
	if errors > maxUnconfiguredErrors {
		return fmt.Sprintf("the code has %d errors without the flags of its build\n%s", errors, configureAdvice)
	}
	for _, name := range names {
		// Capitals that resemble nothing are most likely a macro of the build's.
		isMacro := len(name.text) > 2 && name.text == strings.ToUpper(name.text) && !name.nearMiss
		if isMacro || s.command.MayDefine(name.text) || s.headers.Conditional(name.text, v.source.Text.String()) {
			return fmt.Sprintf("%s is not declared, unless by the flags of the build\n%s", name.text, configureAdvice)
		}
	}
	if s.command.MayDefine("YYSTYPE") {
		return "the type of values depends on the flags of the build\n" + configureAdvice
	}
	return ""
}

func (*cSetup) advice() string {
	return "Build the project once if it generates headers. " + configureAdvice
}

func (s *cSetup) remove() {
	if s.folder != "" {
		_ = os.RemoveAll(s.folder)
	}
}
