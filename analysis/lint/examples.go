package lint

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrls/analysis/internal/edit"
	"lrls/analysis/internal/example"
	"lrls/analysis/limit"
	"lrls/analysis/parse"
	"lrls/grammar"
)

// maxExampleSteps bounds the parser steps of all the examples in a file, which
// run on every edit.
const maxExampleSteps = 1_000_000

// runExamples checks each "lrls: accept" and "lrls: reject" on the table.
func (l *linter) runExamples(ctx context.Context) {
	for p := range example.All(l.f) {
		tokens := example.Tokens(l.lexicon(), p)
		if l.reportUnknownTokens(tokens) {
			continue
		}
		if err := l.runExample(ctx, p, tokens); err != nil {
			if ctx.Err() == nil {
				l.report(codeLimit, p.Key.Span, grammar.Warning, "this example and those after it are not checked: "+err.Error())
			}
			return
		}
	}
}

// reportUnknownTokens keeps a misspelt "reject" from passing for the wrong reason.
func (l *linter) reportUnknownTokens(tokens []example.Token) bool {
	i := slices.IndexFunc(tokens, func(t example.Token) bool { return t.Err != nil })
	if i >= 0 && l.admits(codeExample, tokens[i].Span) {
		var fix grammar.Fix
		if unknown, ok := errors.AsType[*parse.UnknownTokenError](tokens[i].Err); ok && unknown.Suggestion != "" {
			fix = grammar.Fix{Title: "Change to " + unknown.Suggestion, Edits: []grammar.Edit{{Span: tokens[i].Span, Text: unknown.Suggestion}}}
		}
		l.report(codeExample, tokens[i].Span, grammar.Error, tokens[i].Err.Error(), fix)
	}
	return i >= 0
}

func (l *linter) runExample(ctx context.Context, p grammar.Pragma, tokens []example.Token) error {
	var input []grammar.SymbolID
	for _, t := range tokens {
		input = append(input, t.Symbol)
	}
	input = parse.WithEntry(l.g, input)
	trace, err := l.parse(ctx, input)
	if err != nil {
		return err
	}
	whole := p.Key.Span
	if len(tokens) > 0 {
		whole = edit.Between(tokens[0].Span.Start, tokens[len(tokens)-1].Span.End)
	}
	wanted := p.Key.Text == "accept"
	if trace.Accepted {
		if !wanted && l.admits(codeExample, whole) {
			l.report(codeExample, whole, grammar.Error, "this example should be rejected, but the parser accepts it")
		}
		return nil
	}
	if !wanted && !l.f.GLR {
		return nil
	}
	forest, err := parse.All(ctx, l.g, input)
	if err != nil {
		return err
	}
	verdict, guessed := trace.Verdict, slices.ContainsFunc(trace.Steps, func(s parse.Step) bool { return len(s.Actions) > 1 })
	if l.f.GLR && guessed {
		verdict = forest.Verdict // a GLR parser follows every action of a conflict
	}
	switch at := verdict.Position - (len(input) - len(tokens)); {
	case !wanted && verdict.Accepted && len(l.table.Decisions) == 0 && l.admits(codeExample, whole):
		l.report(codeExample, whole, grammar.Error, "this example should be rejected, but the GLR parser accepts it")
	case !wanted || verdict.Accepted || !l.admits(codeExample, whole):
	case 0 <= at && at < len(tokens):
		l.report(codeExample, tokens[at].Span, grammar.Error, l.describeRejection("at "+l.Text(tokens[at].Span), verdict, forest.Accepted, guessed))
	default:
		if len(tokens) > 0 {
			whole = tokens[len(tokens)-1].Span
		}
		l.report(codeExample, whole, grammar.Error, l.describeRejection("at its end", verdict, forest.Accepted, guessed))
	}
	return nil
}

// parse runs the table. As in a Lemon parser, a token that has no action is
// read as its %fallback or as the %wildcard, which changes the input.
func (l *linter) parse(ctx context.Context, input []grammar.SymbolID) (*parse.Trace, error) {
	for l.steps <= maxExampleSteps {
		trace, err := parse.Run(ctx, l.table, input)
		if err != nil {
			return nil, err
		}
		l.steps += len(trace.Steps)
		if trace.Accepted || trace.Position == len(input) || !l.Traits.Checks.Fallbacks {
			return trace, nil
		}
		standIns := l.standIns(input[trace.Position])
		i := slices.IndexFunc(standIns, func(s grammar.SymbolID) bool { return s != input[trace.Position] && slices.Contains(trace.Expected, s) })
		if i < 0 {
			return trace, nil
		}
		input[trace.Position] = standIns[i]
	}
	return nil, &limit.Error{What: "parser steps for the examples of a file", Max: maxExampleSteps}
}

// standIns returns the tokens that Lemon tries in place of one, in order.
func (l *linter) standIns(token grammar.SymbolID) []grammar.SymbolID {
	var fallbacks, wildcards []grammar.SymbolID
	for _, d := range l.f.Directives {
		switch named := edit.Mentions(l.f, d.Span); {
		case len(named) == 0:
		case d.Name.Text == "%wildcard":
			wildcards = append(wildcards, named[0].Symbol)
		case d.Name.Text == "%fallback" && slices.ContainsFunc(named[1:], func(m grammar.Mention) bool { return m.Symbol == token }):
			fallbacks = append(fallbacks, named[0].Symbol)
		}
	}
	return append(fallbacks, wildcards...)
}

func (l *linter) describeRejection(where string, verdict parse.Verdict, derivable, guessed bool) string {
	message := "this example should be accepted, but the parser rejects it " + where
	var expected []string
	for _, s := range verdict.Expected {
		if s == grammar.End {
			expected = append(expected, "the end")
		} else if s != l.g.Error {
			expected = append(expected, l.Name(s))
		}
	}
	if verdict.Loops {
		message = "this example should be accepted, but the parser loops for ever " + where
	} else if len(expected) > 0 {
		message += ": expected " + list(expected, "or")
	}
	switch {
	case derivable && guessed:
		message += fmt.Sprintf("\nThe grammar allows it, but the %v parser met a conflict on the way and took the default.", l.table.Method)
	case derivable:
		message += "\nThe rules allow it, but precedence removes an action that it needs."
	}
	return message
}
