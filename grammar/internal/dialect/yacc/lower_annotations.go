package yacc

import (
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// choice is a %dprec or a %merge, by which a GLR parser chooses between parses.
type choice struct {
	directive string
	span      model.Span
	argument  string
	lhs       model.SymbolID
}

// addChoice lowers a %dprec or a %merge with its argument.
func (l *lowering) addChoice(directive string, keyword, argument syntax.Token) {
	a := &l.alternative
	c := choice{directive, model.Span{Start: l.span(keyword).Start, End: l.span(argument).End}, l.TextOf(l.span(argument)), l.File.Groups[a.source.Group].LHS}
	for _, earlier := range slices.Backward(l.choices) {
		if earlier.span.Start < a.source.Extent.Start {
			break
		}
		if earlier.directive == directive {
			l.Errorf(c.span, model.CodeDeclaration, "an alternative takes one %s only", directive)
			break
		}
	}
	if directive == "%dprec" && strings.Trim(c.argument, "0") == "" {
		l.Errorf(c.span, model.CodeDeclaration, "%%dprec needs a number above 0")
	}
	l.choices = append(l.choices, c)
}

// checkChoices runs once it is known whether the parser is a GLR one, and each symbol's type.
func (l *lowering) checkChoices() {
	_, keepsConflicts := l.first["%nondeterministic-parser"]
	_, isGLR := l.first["%glr-parser"]
	merged := map[string]string{} // the type, by function
	for _, c := range l.choices {
		typ := l.Symbols[c.lhs].Type
		switch earlier, again := merged[c.argument]; {
		case !isGLR && !keepsConflicts && !l.File.GLR:
			l.Warnf(c.span, model.CodeDeclaration, "%s has no effect without %%glr-parser", c.directive)
		case c.directive != "%merge":
		case again && earlier != typ:
			l.Errorf(c.span, model.CodeDeclaration, "the function %s merges values of the type <%s> elsewhere, and of <%s> here", c.argument, earlier, typ)
		default:
			merged[c.argument] = typ
		}
	}
}

// checkEmptyMarks reports, as Bison does once a file uses %empty, the empty alternatives without it.
func (l *lowering) checkEmptyMarks() {
	if !l.marksEmpty {
		return
	}
	for _, after := range l.unmarkedEmpty {
		at := model.Span{Start: after.End, End: after.End}
		l.Report(model.Problem{
			Span: after, Severity: model.Warning, Code: model.CodeDeclaration,
			Message: "this alternative is empty but lacks %empty, which the file uses elsewhere",
			Fixes:   []model.Fix{build.Replacement("Insert %empty", at, " %empty"+l.spaceUnlessAt(after.End))},
		})
	}
}

func (l *lowering) spaceUnlessAt(offset int) string {
	if offset == len(l.Text) || classOf[l.Text[offset]]&isSpace != 0 {
		return ""
	}
	return " "
}

// comma lowers a ',' between symbols.
func (l *lowering) comma(at model.Span) {
	if l.generator == Bison {
		l.objectTo(at, model.Warning, "Bison takes this ',' for a space: write ',' in quotes for the token",
			build.Replacement("Remove the comma", at, l.spaceUnlessAt(at.End)))
	}
}

// checkMark reports a '$' or '@' in an action that starts no reference, or one
// to a location where the generator has none.
func (l *lowering) checkMark(t syntax.Token) {
	at := l.span(t)
	_, hasLocations := l.first["%locations"]
	switch isLocation := l.Text[at.Start] == '@'; {
	case l.generator == Bison && t.Kind == Stray:
		l.Warnf(at, model.CodeActionCode, "this %s starts no reference, so Bison copies it into the code", l.TextOf(at))
	case isLocation && l.generator == Goyacc:
		l.Errorf(at, model.CodeActionCode, "goyacc has no locations, and copies %s into the Go code\nKeep positions in the values of %%union.", l.TextOf(at))
	case isLocation && l.generator == Byacc && !hasLocations:
		l.Errorf(at, model.CodeActionCode, "byacc takes %s only with %%locations", l.TextOf(at))
	}
}

// checkMarksOutsideRules reports the references in the code of a directive, such
// as %destructor, that are to anything but its one value or location.
func (l *lowering) checkMarksOutsideRules(directive string) {
	for _, t := range l.node.Inner {
		if at := l.span(t); l.generator == Bison && (t.Kind == Stray || t.Kind == Ref && l.Text[at.End-1] != '$') {
			l.Warnf(at, model.CodeActionCode, "the code of %s has only $$ and @$, so Bison copies %s as it is", directive, l.TextOf(at))
		}
	}
}

// checkMoves reports a value that an action names twice, where the first use moves it away.
func (l *lowering) checkMoves() {
	if !l.isOn("api.value.automove") {
		return
	}
	for r := range l.File.Rules {
		moved := map[int]bool{}
		for _, ref := range l.File.Rules[r].Refs {
			if l.Text[ref.Span.Start] != '$' || ref.Index <= 0 {
				continue
			}
			if moved[ref.Index] {
				l.Warnf(ref.Span, model.CodeActionCode, "with api.value.automove, the earlier %s has moved this value away", l.TextOf(ref.Span))
			}
			moved[ref.Index] = true
		}
	}
}
