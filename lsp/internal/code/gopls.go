package code

import (
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lrls/grammar"
	"lrls/lsp/internal/code/project"
)

var gopls = &backend{
	name:    "gopls",
	setting: func(s Settings) string { return s.Gopls },
	// With these, the go command downloads no module, private or not, and no toolchain.
	env: []string{"GOPROXY=off", "GONOPROXY=none"},
	options: object{
		"completeUnimported": false, "experimentalPostfixCompletions": false, "completeFunctionCalls": false,
		"staticcheck": false, "linksInHover": false, "diagnosticsDelay": "100ms",
	},
	triggers: ".",
	newSetup: func() setup { return &goSetup{} },
}

// goSetup lays the stand-in over the generator's output, so that the rest of the
// package sees it in place of that.
type goSetup struct {
	pkg     *project.GoPackage
	imports []string
}

func (s *goSetup) update(in *input) (*placement, error) {
	var notices []notice
	imports := project.Imports(in.standIn.Main.String())
	if s.pkg == nil || s.stale() || !slices.Equal(imports, s.imports) {
		earlier := s.pkg
		s.pkg, s.imports = project.GoPackageFor(in.path, in.standIn.Output, imports), imports
		if earlier != nil {
			notices = fileEvents(s.pkg.Watch.Since(earlier.Watch))
		}
	}
	in.standIn, in.header = in.source.StandIn(grammar.StandInOptions{Neighbours: s.pkg.Code})
	return &placement{language: "go", main: s.pkg.Output, notices: notices}, nil
}

// fileEvents tells gopls of changes on disk, for which it does not look.
func fileEvents(changes map[string]project.Change) []notice {
	var events []protocol.FileEvent
	for path, change := range changes {
		events = append(events, protocol.FileEvent{URI: uri.File(path), Type: protocol.FileChangeType(change)})
	}
	if events == nil {
		return nil
	}
	return []notice{{protocol.MethodWorkspaceDidChangeWatchedFiles, &protocol.DidChangeWatchedFilesParams{Changes: events}}}
}

func (s *goSetup) stale() bool { return s.pkg != nil && s.pkg.Watch.Stale() }

func (*goSetup) distrust(*view, int, []unknownName) string { return "" }

func (*goSetup) advice() string {
	return `Put the grammar in the folder of its package, in a module, and run "go mod download" there.`
}

func (*goSetup) remove() {}
