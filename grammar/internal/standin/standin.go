// Package standin is the source file that stands in for a generator's output,
// so that a language server for C or Go can read the code in a grammar.
//
// A stand-in has no tables. It declares what the generator would, and holds the
// user's code with each reference spelled out. From
//
//	%union { struct node *node; }
//	%type <node> expr
//	%%
//	expr: '-' expr { $$ = negate($2->value); } ;
//
// comes, in short,
//
//	typedef union YYSTYPE { struct node *node; } YYSTYPE;
//	extern YYSTYPE yylrls_result, yylrls_1, yylrls_2;
//	int yylrls_actions0(void) {
//	do { { yylrls_result.node = negate(yylrls_2.node->value); } } while (0);
//	}
//
// Each dialect writes its own with a [Writer], which keeps the map between the
// two texts.
package standin

import (
	"regexp"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// Language is a language that actions are written in, by its LSP name.
type Language string

// The languages that have stand-ins.
const (
	C         Language = "c"
	CPlusPlus Language = "cpp"
	Go        Language = "go"
)

const (
	// Mark starts each name that a stand-in makes up. The user must never see it.
	Mark = "yylrls_"
	// Actions starts the name of each function that holds actions.
	Actions = Mark + "actions"
	// HeaderName is how [File.Main] includes [File.Header].
	HeaderName = Mark + "header.h"
	// PreludeName is how it includes [File.Prelude].
	PreludeName = Mark + "prelude.h"
)

// File is the stand-in for one version of a grammar or lexer.
type File struct {
	Language Language
	Main     *Text
	// Header stands in for the generated header, or is nil.
	Header *Text
	// Prelude is declarations that have no source. Main includes it as PreludeName.
	Prelude string
	// OutputStems are the usual names of the generated file, less the extension.
	OutputStems []string
	// HeaderNames are the names under which code may include that header.
	HeaderNames []string
	// SharedNames may be the header's as well, or those of files that the user wrote.
	SharedNames []string
	// SharedIsLikely says that the code is known to have a generated header, so a
	// missing file of a shared name is that one, unless another name is.
	SharedIsLikely bool
	// Output matches the start of a file that the generator wrote.
	Output *regexp.Regexp
	// Internal matches the names that the generator may declare, and the stand-in not.
	Internal *regexp.Regexp
	// Function is what the generator calls the function that holds the actions.
	Function string
	// Members are those of the value's union, by name.
	Members map[string]model.Span

	// Unsure is the code in which a compiler's errors may be the stand-in's fault.
	Unsure []model.Span
	// Doubt, if not empty, says why no error of a compiler can be trusted.
	Doubt string
	// Broken says that the source has errors, so code may have been misread.
	Broken bool
}

// Present returns a language server's text as the user should see it. It reports
// false for one that is about the stand-in's own names.
func (f *File) Present(text string) (string, bool) {
	if strings.Contains(text, Mark) {
		text = headerLine().ReplaceAllLiteralString(text, "")
		text = actionsName().ReplaceAllLiteralString(text, f.Function)
	}
	return text, !strings.Contains(text, Mark)
}

// IsOwn reports whether a text has a name that the stand-in made up.
func (*File) IsOwn(text string) bool { return strings.Contains(text, Mark) }

var (
	actionsName = lazy.Regexp(Actions + `\d+`)
	// headerLine matches a line that says which header declares a name.
	headerLine = lazy.Regexp(`(?m)^.*` + Mark + `\w+\.h\b.*\n?`)
)

// Options is what a stand-in depends on besides its source.
type Options struct {
	// Neighbours is Go code of the same package: the generator's last output if
	// there is any. It gives away the options that the generator is run with.
	Neighbours string
}
