package code

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lrls/grammar"
	"lrls/grammar/lazy"
	"lrls/lsp/internal/code/child"
)

// This file is the rule against false errors. A compiler's error is shown only
// if it is in the user's code, and nothing suggests that the stand-in or its
// flags differ from what the build compiles. One such sign makes all errors
// doubtful, and a note is shown in their place.

var (
	// missing matches an error about a header or a package that is not there.
	missing = lazy.Regexp(`'([^']+)' file not found|could not import (\S+)`)
	// undeclared matches an error about a name that the compiler does not know.
	undeclared = lazy.Regexp(`(?i)(?:undeclared (?:identifier|function|label)|unknown type name|no (?:member|type|template) named|` +
		`declaration of function|undefined:|has no field or method|label|incomplete (?:definition of )?type) '?(?:struct |union )?(\w+)`)
	// suggestion matches what clang adds to a message.
	suggestion = lazy.Regexp(`; did you mean '[^']*'\?`)
	nonWord    = lazy.Regexp(`\W+`)
	fixMark    = lazy.Regexp(` \(fix(?:es)? available\)$`)
)

const includedMark = "in included file: "

// shownWarnings are those of clang's warnings that are nearly always a mistake.
// Some versions call them errors, and GCC may not.
var shownWarnings = []string{
	"-Wimplicit-function-declaration", "-Wint-conversion", "-Wincompatible-pointer-types", "-Wformat",
}

// severityOf returns 0 for a diagnostic that is not shown.
func severityOf(d child.Diagnostic) grammar.Severity {
	code := fmt.Sprint(d.Code)
	switch {
	case slices.Contains(shownWarnings, code):
		return grammar.Warning
	case strings.HasPrefix(code, "-W") || d.Severity != protocol.DiagnosticSeverityError:
		return 0
	case d.Source == "clang" || d.Source == "compiler" || d.Source == "syntax":
		return grammar.Error
	}
	return 0
}

// unknownName is a name that is not declared.
type unknownName struct {
	text string
	// nearMiss says that the compiler knows a name much like it.
	nearMiss bool
}

// trial is the judging of one set of diagnostics.
type trial struct {
	*view
	setup setup
	found []Finding
	// names are those that the findings call undeclared.
	names []unknownName
	// excused are the lines of the stand-in whose errors are its own fault.
	excused []uint32
}

// judge returns the findings that the user should see.
func judge(v *view, setup setup, diagnostics []child.Diagnostic) []Finding {
	t := &trial{view: v, setup: setup}
	diagnostics = slices.SortedStableFunc(slices.Values(diagnostics), func(a, b child.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Range.Start.Line, b.Range.Start.Line), cmp.Compare(a.Range.Start.Character, b.Range.Start.Character))
	})
	for _, d := range diagnostics {
		if match := missing().FindStringSubmatch(d.Message); match != nil {
			return t.note(d.Range, fmt.Sprintf("%q is missing\n%s", match[1]+match[2], setup.advice()))
		}
		if d.Source == "go list" {
			return t.note(d.Range, "Go cannot load the package of this file\n"+setup.advice())
		}
	}
	if v.standIn.Broken {
		return nil
	}
	diagnostics = slices.DeleteFunc(diagnostics, func(d child.Diagnostic) bool { return severityOf(d) == 0 })
	if len(diagnostics) == 0 {
		return nil
	}
	if v.standIn.Doubt != "" {
		return t.note(protocol.Range{}, v.standIn.Doubt+"\nSet lrls.code.enabled to false to be rid of this note.")
	}
	for _, d := range diagnostics {
		t.excuse(d)
	}
	for _, d := range diagnostics {
		cause := t.admit(d)
		// An error of the user's, such as an open bracket, spills into what follows.
		if cause != "" && slices.ContainsFunc(t.found, func(f Finding) bool { return f.Severity == grammar.Error }) {
			break
		}
		if cause != "" {
			return t.note(d.Range, cause+"\n"+setup.advice())
		}
	}
	if len(t.found) > 0 {
		if cause := setup.distrust(v, len(t.found), t.names); cause != "" {
			return t.note(protocol.Range{}, cause)
		}
	}
	return t.found
}

func firstLine(message string) string {
	line, _, _ := strings.Cut(message, "\n")
	return fixMark().ReplaceAllString(line, "")
}

func undeclaredName(d child.Diagnostic) string {
	if match := undeclared().FindStringSubmatch(d.Message); match != nil {
		return match[1]
	}
	return ""
}

// excuse passes over a line that uses what the generator has and the stand-in lacks.
func (t *trial) excuse(d child.Diagnostic) {
	name := undeclaredName(d)
	if name == "" || isIncluded(d) {
		return
	}
	// The generator puts all actions in one function, so a goto may leave its own.
	isLabel := strings.Contains(d.Message, "label") && regexp.MustCompile(`\b`+name+`\s*:`).MatchString(t.main.generated.String())
	if isLabel || t.standIn.Internal.MatchString(name) {
		t.excused = append(t.excused, d.Range.Start.Line)
	}
}

// isExcused also takes in a name that an excused line would have declared.
func (t *trial) isExcused(d child.Diagnostic) bool {
	name := undeclaredName(d)
	return slices.ContainsFunc(t.excused, func(line uint32) bool {
		span := t.main.lines().Span(protocol.Range{Start: protocol.Position{Line: line}, End: protocol.Position{Line: line + 1}})
		words := nonWord().Split(t.main.generated.String()[span.Start:span.End], -1)
		return line == d.Range.Start.Line || line < d.Range.Start.Line && name != "" && slices.Contains(words, name)
	})
}

func isIncluded(d child.Diagnostic) bool {
	return strings.HasPrefix(strings.ToLower(d.Message), includedMark)
}

// admit adds the finding for a diagnostic, or returns why the code is not set up right.
func (t *trial) admit(d child.Diagnostic) (cause string) {
	where, at, message := t.main, d.Range, firstLine(d.Message)
	if isIncluded(d) {
		message = message[len(includedMark):]
		i := slices.IndexFunc(d.Related, func(r protocol.DiagnosticRelatedInformation) bool { return r.Location.URI == t.header.uri })
		isOwn := i == 0 && t.header.from.URI == t.source.URI
		if !isOwn {
			return t.describe("a header has an error", message)
		}
		where, at, d.Related = t.header, d.Related[0].Location.Range, nil
	} else if t.isExcused(d) {
		return ""
	}
	span, ok := where.span(at)
	if !ok || d.Code == "pp_hash_error" {
		return t.describe("the code does not fit what the generator declares", message)
	}
	if slices.ContainsFunc(t.standIn.Unsure, func(unsure grammar.Span) bool { return unsure.Touches(span.Start) }) {
		return ""
	}
	shown, ok := t.present(where, message, at)
	if !ok {
		shown, ok = t.present(where, suggestion().ReplaceAllString(message, ""), at)
		if !ok {
			return ""
		}
	}
	// Some code is in the stand-in more than once.
	if slices.ContainsFunc(t.found, func(f Finding) bool { return f.Span == span && strings.EqualFold(f.Message, shown) }) {
		return ""
	}
	t.found = append(t.found, Finding{
		Problem: grammar.Problem{Span: span, Severity: severityOf(d), Code: CodeCompiler, Message: shown},
		Source:  t.backend.name, Related: t.related(d),
	})
	if name := undeclaredName(d); name != "" {
		t.names = append(t.names, unknownName{name, suggestion().MatchString(message)})
	}
	return ""
}

// describe adds the compiler's words to a cause, if they are fit to show.
func (t *trial) describe(cause, message string) string {
	if shown, ok := t.standIn.Present(message); ok {
		return cause + " (" + shown + ")"
	}
	return cause
}

func (t *trial) related(d child.Diagnostic) []protocol.DiagnosticRelatedInformation {
	var related []protocol.DiagnosticRelatedInformation
	for _, r := range d.Related {
		location, placed := t.locate(r.Location)
		if message, fit := t.standIn.Present(r.Message); placed && fit {
			related = append(related, protocol.DiagnosticRelatedInformation{Location: location, Message: message})
		}
	}
	return related
}

// note returns the one note, at a range if that has a source, and else at the
// start of the first code.
func (t *trial) note(at protocol.Range, cause string) []Finding {
	span, ok := t.main.span(at)
	if !ok || span.Empty() {
		span = t.main.generated.Opening()
	}
	return []Finding{{Problem: grammar.Problem{
		Span: span, Severity: grammar.Information, Code: CodeSetup, Message: "errors in code are not shown: " + cause,
	}}}
}
