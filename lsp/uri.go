package lsp

import (
	"slices"

	"go.lsp.dev/uri"

	"lrls/grammar/lazy"
	"lrls/lsp/internal/document"
)

// Some clients write the network path //server/share as file:////server/share,
// which the library refuses. These find the extra slashes in a URI, and in the
// URIs of a message, where a slash may be escaped.
var (
	extraSlashes       = lazy.Regexp(`^([\w+.-]+:)/{4,}`)
	extraSlashesInJSON = lazy.Regexp(`("uri"\s*:\s*"[\w+.-]+:)(?:\\?/){4,}`)
)

// parseURI returns the normal form of a URI.
func parseURI(spelled string) (uri.URI, error) {
	return uri.Parse(extraSlashes().ReplaceAllString(spelled, "$1//"))
}

// revisionSchemes are those under which editors show another revision of a file.
var revisionSchemes = []string{
	"git", "gitlens", "git-graph", "hg", "svn", "perforce", "pr", "review", "vscode-local-history", "conflictResolution", "fugitive", "diffview", "gitsigns",
}

// isRevision reports whether a document is the old side of a diff. Its problems
// and symbols would stand beside those of the file itself.
func isRevision(doc *document.Snapshot) bool {
	return slices.Contains(revisionSchemes, doc.Key.Scheme())
}
