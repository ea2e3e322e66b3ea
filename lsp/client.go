package lsp

import (
	"slices"
	"strings"

	"lrls/lsp/internal/text"
)

// object is a JSON object that is read leniently. Editors put odd values into
// capabilities and settings (Lua has one form for {} and []), and one of them
// must not cost the rest.
type object map[string]any

// get follows a dotted path, and returns nil where it leads nowhere.
func (o object) get(path string) any {
	var value any = map[string]any(o)
	for key := range strings.SplitSeq(path, ".") {
		parent, _ := value.(map[string]any)
		value = parent[key]
	}
	return value
}

func (o object) child(path string) object {
	child, _ := o.get(path).(map[string]any)
	return child
}

func (o object) is(path string) bool { return o.get(path) == true }

func (o object) list(path string) []any {
	list, _ := o.get(path).([]any)
	return list
}

func (o object) lists(path, item string) bool { return slices.Contains(o.list(path), any(item)) }

// client is what the editor can do.
type client struct {
	encoding text.Encoding

	markdownHover      bool
	relatedInformation bool
	diagnosticTags     bool
	nestedSymbols      bool
	prepareRename      bool
	mostFolds          int // 0 for any number

	actionLiterals  bool
	disabledActions bool
	resolveEdits    bool
	versionedEdits  bool
	applyEdits      bool

	pullSettings     bool
	registerSettings bool
	watchFiles       bool
	refreshLenses    bool
	refreshHints     bool
	progress         bool
	showDocument     bool
	status           bool // wants lrls/status
	untrusted        bool // the user has not vouched for the workspace, so no program may run on it
	hoverLinks       bool // follows a conflictLink
}

func readClient(initialize object) client {
	can := initialize.child("capabilities")
	document, workspace := can.child("textDocument"), can.child("workspace")
	mostFolds, _ := document.get("foldingRange.rangeLimit").(float64)
	c := client{
		markdownHover:      document.lists("hover.contentFormat", "markdown"),
		relatedInformation: document.is("publishDiagnostics.relatedInformation"),
		diagnosticTags:     document.child("publishDiagnostics.tagSupport") != nil,
		nestedSymbols:      document.is("documentSymbol.hierarchicalDocumentSymbolSupport"),
		prepareRename:      document.is("rename.prepareSupport"),
		mostFolds:          int(mostFolds),

		actionLiterals:  document.child("codeAction.codeActionLiteralSupport") != nil,
		disabledActions: document.is("codeAction.disabledSupport"),
		resolveEdits:    document.is("codeAction.dataSupport") && document.lists("codeAction.resolveSupport.properties", "edit"),
		applyEdits:      workspace.is("applyEdit"),
		versionedEdits:  workspace.is("workspaceEdit.documentChanges"),

		pullSettings:     workspace.is("configuration"),
		registerSettings: workspace.is("didChangeConfiguration.dynamicRegistration"),
		watchFiles:       workspace.is("didChangeWatchedFiles.dynamicRegistration"),
		refreshLenses:    workspace.is("codeLens.refreshSupport"),
		refreshHints:     workspace.is("inlayHint.refreshSupport"),
		progress:         can.is("window.workDoneProgress"),
		showDocument:     can.is("window.showDocument.support"),
		status:           initialize.is("initializationOptions.status"),
		untrusted:        initialize.get("initializationOptions.trusted") == false,
		hoverLinks:       initialize.is("initializationOptions.hoverLinks"),
	}
	if can.lists("general.positionEncodings", "utf-8") {
		c.encoding = text.UTF8
	}
	if editor, _ := initialize.get("clientInfo.name").(string); editor == "Neovim" {
		c.encoding |= text.OneLineBreak
	}
	return c
}
