package build

import (
	"fmt"

	"lrls/grammar/internal/model"
)

// MaxSuggestions is how many undefined symbols of a file get a "did you mean",
// each of which reads every name.
const MaxSuggestions = 25

// ReportUndefined reports each use of a symbol that is neither a token nor a
// nonterminal. A reader calls it last. describe completes the problem with its
// message and the dialect's own fixes; a Severity of 0 drops it.
func (b *Builder) ReportUndefined(describe func(p *model.Problem, m model.Mention)) {
	var suggestions map[model.SymbolID]string
	for _, m := range b.File.Mentions {
		s := &b.Symbols[m.Symbol]
		if s.Class != Unclassified || s.SameAs != model.NoSymbol {
			continue
		}
		if len(b.File.Problems) >= MaxProblems {
			b.DroppedProblems++
			continue
		}
		p := model.Problem{
			Span: m.Span, Severity: model.Error, Code: model.CodeUndefined,
			Message: s.Name + " is not a declared token and has no rules",
		}
		describe(&p, m)
		if p.Severity == 0 {
			continue
		}
		meant, known := suggestions[m.Symbol]
		if !known && len(suggestions) < MaxSuggestions {
			if suggestions == nil {
				suggestions = map[model.SymbolID]string{}
			}
			meant = model.Closest(s.Name, b.definedNames)
			suggestions[m.Symbol] = meant
		}
		Suggest(&p, meant)
		b.Report(p)
	}
}

// Suggest adds "did you mean" to a problem, and the fix before its others.
func Suggest(p *model.Problem, meant string) {
	if meant != "" {
		p.Message += fmt.Sprintf("; did you mean %s?", meant)
		p.Fixes = append([]model.Fix{Replacement("Change to "+meant, p.Span, meant)}, p.Fixes...)
	}
}

func (b *Builder) definedNames(yield func(string) bool) {
	for i := range b.Symbols {
		s := &b.Symbols[i]
		if s.Class != Unclassified && (s.Origin == model.Written || model.SymbolID(i) == b.ErrorToken) && !yield(s.Name) {
			return
		}
	}
}
