package code

import (
	"cmp"
	"os"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/lsp/internal/code/child"
)

type object = map[string]any

// backend is a language server, and how to give it a stand-in.
type backend struct {
	name    string
	setting func(Settings) string
	args    []string
	env     []string
	options object
	// triggers are the characters after which it completes unasked.
	triggers string
	// newSetup returns what keeps one document's surroundings.
	newSetup func() setup
}

// setup is what a stand-in needs around it: a path, flags and headers.
type setup interface {
	// update brings it up to date with a stand-in and with the disk.
	update(in *input) (*placement, error)
	// stale reports whether a file that it was made from has changed.
	stale() bool
	// distrust returns what to configure if errors, about these undeclared names,
	// may come from how the code was set up. Else it returns "".
	distrust(v *view, errors int, names []unknownName) string
	// advice says how to make a missing header or package known.
	advice() string
	remove()
}

// input is what a setup is made from.
type input struct {
	source   *Source
	path     string // of the source, or one in an empty folder
	standIn  *grammar.StandIn
	header   Place
	settings Settings
	folders  []string
}

// placement is where a stand-in goes.
type placement struct {
	language         string
	main, headerPath string
	// notices are to be sent before the text.
	notices []notice
	// resend says that the text must be sent again, even if it is the same.
	resend bool
}

type notice struct {
	method string
	params any
}

func backendFor(standIn *grammar.StandIn) *backend {
	if standIn.Language == "go" {
		return gopls
	}
	return clangd
}

func (b *backend) find(settings Settings) (string, error) {
	return child.Find(cmp.Or(b.setting(settings), b.name))
}

func (b *backend) initializeParams() object {
	return object{
		"processId": os.Getpid(), "rootUri": nil, "initializationOptions": b.options,
		"clientInfo": object{"name": "lrls"},
		"capabilities": object{"textDocument": object{
			"publishDiagnostics": object{"relatedInformation": true, "versionSupport": true},
			"hover":              object{"contentFormat": []string{"markdown"}},
			"completion":         object{"completionItemKind": object{"valueSet": completionKinds()}},
			"signatureHelp":      object{"signatureInformation": object{"parameterInformation": object{"labelOffsetSupport": true}}},
		}},
	}
}

func completionKinds() []protocol.CompletionItemKind {
	var kinds []protocol.CompletionItemKind
	for kind := protocol.CompletionItemKindText; kind <= protocol.CompletionItemKindTypeParameter; kind++ {
		kinds = append(kinds, kind)
	}
	return kinds
}
