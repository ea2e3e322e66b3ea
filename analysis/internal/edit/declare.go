package edit

import (
	"strings"

	"lrls/grammar"
)

// linesBefore puts whole lines before the one that holds an offset or, if
// other text comes first there, at the offset.
func linesBefore(f *grammar.File, at int, lines ...string) grammar.Edit {
	lineBreak := LineBreak(f.Text)
	text := strings.Join(lines, lineBreak) + lineBreak
	if StartsLine(f.Text, at) {
		return Insert(LineStart(f.Text, at), text)
	}
	return Insert(at, lineBreak+text)
}

// linesAfter puts whole lines after a declaration and the comments on its line.
func linesAfter(f *grammar.File, d grammar.Span, lines ...string) grammar.Edit {
	lineBreak := LineBreak(f.Text)
	text := lineBreak + strings.Join(lines, lineBreak)
	if end := AfterComments(f, d.End); EndsLine(f.Text, end) {
		return Insert(LineEnd(f.Text, end), text)
	}
	return Insert(d.End, text+lineBreak)
}

// Pragma adds an "lrls:" comment, such as "method=lr1", as the first line.
func Pragma(f *grammar.File, setting string) grammar.Edit {
	text, start := "lrls: "+setting, len(f.Text)-len(strings.TrimPrefix(f.Text, "\uFEFF"))
	if comment := f.Traits.Writing.Comment; comment != nil {
		// Nothing may stand before the declaration of an XML file.
		if declaration, _, closed := strings.Cut(f.Text, "?>"); closed && strings.HasPrefix(declaration[start:], "<?xml") {
			return Insert(len(declaration)+len("?>"), comment(f.Text).Around(text))
		}
		return linesBefore(f, start, comment(f.Text).Around(text))
	}
	return linesBefore(f, start, "/* "+text+" */")
}

// Declare adds lines after the last declaration that precedes the rules.
func Declare(f *grammar.File, lines ...string) grammar.Edit {
	lineBreak, rules := LineBreak(f.Text), f.RuleSection.Start
	margin := f.Traits.Writing.Margin
	declaration := margin + strings.Join(lines, lineBreak+margin)
	if f.Traits.Writing.Sections {
		rules = max(rules-len("%%"), 0)
	} else if len(f.Groups) > 0 {
		rules = f.Groups[0].Span.Start
	}
	if before := Directives(f, Between(0, rules)); len(before) > 0 {
		if end := AfterComments(f, before[len(before)-1].Span.End); EndsLine(f.Text, end) {
			return Insert(LineEnd(f.Text, end), lineBreak+declaration)
		}
	}
	if !f.Traits.Writing.Sections || margin != "" {
		rules = LineStart(f.Text, rules)
	}
	return Insert(rules, declaration+lineBreak)
}

// Level is one line of precedence, as it is or as it is to be.
type Level struct {
	Written *grammar.Directive // nil for a new level
	Assoc   grammar.Assoc
	// Reassociated says that the written level gets Assoc in place of its own.
	Reassociated bool
	Added        []string // the tokens that it gains
}

var assocDirectives = [...]string{
	grammar.AssocNone: "%precedence", grammar.AssocLeft: "%left", grammar.AssocRight: "%right", grammar.AssocNonassoc: "%nonassoc",
}

// Spell writes the level with some tokens, for a title.
func (l Level) Spell(tokens []string) string {
	return assocDirectives[l.Assoc] + " " + strings.Join(tokens, " ")
}

// DeclareLevels writes the changes in a list of all of a file's levels, loosest first.
func DeclareLevels(f *grammar.File, levels []Level) []grammar.Edit {
	var edits []grammar.Edit
	var lines []string
	var looser *grammar.Directive
	flush := func(tighter *grammar.Directive) {
		if lines != nil {
			edits = append(edits, levelsBetween(f, looser, tighter, lines))
		}
		lines, looser = nil, tighter
	}
	for _, l := range levels {
		if l.Written == nil {
			lines = append(lines, AsWritten(f, l.Spell(l.Added))+f.Traits.Style.End)
			continue
		}
		flush(l.Written)
		if l.Reassociated {
			edits = append(edits, grammar.Edit{Span: l.Written.Name.Span, Text: AsWritten(f, assocDirectives[l.Assoc])})
		}
		if l.Added != nil {
			edits = append(edits, extend(f, l.Written.Span, l.Added...))
		}
	}
	flush(nil)
	return edits
}

// extend adds symbols to the end of a declaration.
func extend(f *grammar.File, declaration grammar.Span, symbols ...string) grammar.Edit {
	at := declaration.Start + len(strings.TrimRight(Text(f, declaration), ".; \t"))
	if mentions := Mentions(f, declaration); len(mentions) > 0 {
		at = max(at, mentions[len(mentions)-1].Span.End)
	}
	return Insert(at, " "+strings.Join(symbols, " "))
}

// AddPrec gives a written rule that has no %prec the precedence of a token.
func AddPrec(f *grammar.File, r grammar.RuleID, token string) grammar.Edit {
	source, prec := &f.Rules[r], f.Traits.Writing.Prec.Around(token)
	switch end := f.Groups[source.Group].Span.End; {
	case f.Traits.Syntax.RulePerGroup && !source.Action.Empty() && source.Action.Start < end:
		return Insert(source.Action.Start, prec+" ")
	case f.Traits.Syntax.RulePerGroup:
		return Insert(end, " "+prec)
	case len(source.RHS) > 0 && source.RHS[len(source.RHS)-1].Label.End <= source.Span.End:
		return Insert(source.Span.End, " "+prec)
	case len(source.RHS) == 0 && !source.Action.Empty():
		return Insert(source.Action.Start, prec+" ")
	case !source.Extent.Empty(), EndsLine(f.Text, source.Extent.End) || SkipBlanks(f.Text, source.Extent.End) > source.Extent.End:
		return Insert(source.Extent.End, " "+prec)
	}
	return Insert(source.Extent.End, " "+prec+" ")
}
