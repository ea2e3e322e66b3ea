package fix

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/internal/edit"
	"lrls/analysis/render"
	"lrls/grammar"
)

// expect offers to declare the conflicts as they are, where that leaves the
// generator nothing to say.
func (f *finder) expect() {
	file := f.File
	if !f.Set.IsGenerators(file) || file.Traits.IsTextbook() && file.Expect == nil && file.ExpectRR == nil {
		return
	}
	var edits []grammar.Edit
	var directives, added []string
	total := 0
	for kind, declared := range []*grammar.Expectation{file.Expect, file.ExpectRR} {
		kind := conflict.Kind(kind)
		n := f.Set.Count(file, kind, grammar.NoRule)
		directive := fmt.Sprintf("%s %d", kind.Directive(file), n)
		total += n
		switch {
		case !conflict.Declarable(file, kind), declared == nil && n == 0, declared != nil && declared.Count == n:
			continue
		case declared == nil:
			added = append(added, directive)
		default:
			edits = append(edits, grammar.Edit{Span: declared.Number, Text: strconv.Itoa(n)})
		}
		directives = append(directives, directive)
	}
	if added != nil {
		edits = append(edits, edit.Declare(file, added...))
	}
	after := file.Reparse(grammar.Apply(file.Text, edits))
	if edits == nil || after.Grammar != file.Grammar || after.Traits != file.Traits || after.Broken() {
		return
	}
	if !slices.Contains(f.Set.Expected(after, f.Set.Claims(after), func(int) bool { return false }), false) {
		effect := "accepts " + render.Count(total, "conflict") + " unchanged"
		if f.Loss != nil {
			effect += "; the parser still rejects " + f.Speller.Input(file.Grammar, f.Loss.Input, f.Loss.Dot)
		}
		title := fmt.Sprintf("Declare %s (%s)", strings.Join(directives, " and "), effect)
		f.fixes = append(f.fixes, Fix{Fix: grammar.Fix{Title: title, Edits: edits}})
	}
}
