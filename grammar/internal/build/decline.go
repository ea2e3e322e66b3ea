package build

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/model"
)

// Decline gives up reading. The file gets this note and nothing else.
func (b *Builder) Decline(at model.Span, message string, fixes ...model.Fix) {
	b.Declined = &model.Problem{Span: at, Severity: model.Information, Code: model.CodeUnsupported, Message: message, Fixes: fixes}
}

// DeclineIfForeign declines a file in which so many places make no sense, beside
// its rules, that it must be in a notation which lrls does not know.
func (b *Builder) DeclineIfForeign(rules, faults int) bool {
	const fewestFaults = 6
	if b.DialectForced || rules > 0 && (faults < fewestFaults || 2*faults <= rules) || faults < 2 {
		return false
	}
	dialect := string(b.File.Dialect)
	name := strings.ToUpper(dialect)
	at, message := FirstLine(b.Text), fmt.Sprintf("this is not %s, nor another notation that lrls knows: %d places in it cannot be read", name, faults)
	SortBy(b.File.Problems, func(p *model.Problem) int { return p.Span.Start })
	if i := slices.IndexFunc(b.File.Problems, model.Breaks); i >= 0 {
		first, _, _ := strings.Cut(b.File.Problems[i].Message, "\n")
		at, message = b.File.Problems[i].Span, message+"\nThe first is here: "+first+"."
	}
	b.Decline(at, message, model.Fix{
		Title: "Read the file as " + name + ", and show each error", Edits: []model.Edit{SettingEdit(b.File, "dialect="+dialect)},
	})
	return true
}
