package check

import (
	"fmt"
	"strconv"

	"lrls/analysis/check/internal/conflict"
	"lrls/analysis/render"
	"lrls/grammar"
)

// expectProblems reports each count of conflicts that the generator would refuse.
func (r *Report) expectProblems(claims []conflict.Claim) []grammar.Problem {
	var problems []grammar.Problem
	f := r.File
	if traits := f.Traits.Conflicts; traits.ExpectRRNeedsGLR && !f.GLR && f.ExpectRR != nil {
		problems = append(problems, grammar.Problem{
			Span: f.ExpectRR.Span, Severity: grammar.Warning, Code: codeExpectIgnored,
			Message: fmt.Sprintf("%s ignores %s outside a GLR parser\nAdd %%glr-parser or, if this file is for %s, the comment \"lrls: dialect=%[3]s\".",
				f.Traits.Generator, traits.ExpectRR, traits.Lenient),
		})
	}
	if r.Table == nil || !r.analysis.conflicts.IsGenerators(f) {
		return problems
	}
	for _, claim := range claims {
		if claim.Found != claim.Expected {
			problems = append(problems, wrongCount(f, claim))
		}
	}
	return problems
}

func wrongCount(f *grammar.File, claim conflict.Claim) grammar.Problem {
	p := grammar.Problem{Span: claim.Source.Span, Severity: grammar.Error, Code: codeExpect}
	if claim.Source.Advisory {
		p.Severity = grammar.Warning
	}
	where := ""
	if claim.Rule != grammar.NoRule {
		where = " in this rule"
	}
	p.Message = fmt.Sprintf("%s found%s, %d expected", render.Count(claim.Found, claim.Kind.String()+" conflict"), where, claim.Expected)
	switch {
	case !claim.Implied:
		title := fmt.Sprintf("Change to %s %d", claim.Kind.Directive(f), claim.Found)
		p.Fixes = []grammar.Fix{{Title: title, Edits: []grammar.Edit{{Span: claim.Source.Number, Text: strconv.Itoa(claim.Found)}}}}
	case conflict.Declarable(f, claim.Kind):
		directive := fmt.Sprintf("%s %d", claim.Kind.Directive(f), claim.Found)
		end := grammar.Span{Start: p.Span.End, End: p.Span.End}
		p.Message += fmt.Sprintf("\n%s takes the missing %s to mean 0.", f.Traits.Generator, claim.Kind.Directive(f))
		p.Fixes = []grammar.Fix{{Title: "Add " + directive, Edits: []grammar.Edit{{Span: end, Text: " " + directive}}}}
	case f.Plain:
		p.Severity = grammar.Warning
		p.Message += fmt.Sprintf("\n%s takes %%expect to allow none and refuses this file; %s accepts it. For %[2]s, add the comment \"lrls: dialect=%[2]s\".",
			f.Traits.Generator, f.Traits.Conflicts.Lenient)
	case !f.Traits.Conflicts.ExpectRRNeedsGLR:
		p.Message += "\n" + f.Traits.Generator + " takes %expect to allow none."
	default:
		p.Message += "\nOutside a GLR parser, " + f.Traits.Generator + " takes %expect to allow none."
	}
	return p
}

// lenient fits claims to a broken file, which shows only some of its conflicts.
func lenient(claims []conflict.Claim) []conflict.Claim {
	for i, claim := range claims {
		claims[i].Expected = min(claim.Expected, claim.Found)
	}
	return claims
}
