package lint

import (
	"fmt"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
	"lrls/grammar"
)

// reportReferences checks each $n and $name. It reads the text, which the
// Grammar knows nothing of, and so runs on every edit.
func (l *linter) reportReferences() {
	// A template's preprocessor may rewrite its actions too.
	isPlaceholder := func(p grammar.Problem) bool { return p.Code == "template-placeholder" }
	severity := l.Traits.Values.Unknown
	if severity == 0 || slices.ContainsFunc(l.f.Problems, isPlaceholder) {
		return
	}
	for r := range l.f.Rules {
		source := &l.f.Rules[r]
		if len(source.Refs) == 0 {
			continue
		}
		host, visible := source, len(source.RHS)
		if source.Host != grammar.NoRule {
			host = &l.f.Rules[source.Host]
			visible, _ = slices.BinarySearchFunc(host.RHS, source.Action.Start, func(e grammar.Element, at int) int { return e.Span.Start - at })
		}
		for i := range source.Refs {
			switch ref := &source.Refs[i]; {
			case ref.Index <= visible && ref.Index != grammar.RefUnknown:
			case l.f.Broken() && edit.HasError(l.f, l.f.Groups[host.Group].Span):
			case ref.Index > visible && l.admits(codeOutOfRange, ref.Span):
				l.report(codeOutOfRange, ref.Span, severity, l.describeOutOfRange(ref, host, visible))
			case ref.Index == grammar.RefUnknown && l.admits(codeUnknownName, ref.Span):
				message, fix := l.describeUnknownName(ref, host, visible)
				l.report(codeUnknownName, ref.Span, severity, message, fix)
			}
		}
	}
}

func (l *linter) describeOutOfRange(ref *grammar.ValueRef, host *grammar.RuleSource, visible int) string {
	message := fmt.Sprintf("%s is out of range: this alternative has %s", l.Text(ref.Span), count(visible, "symbol"))
	if visible < len(host.RHS) {
		message = fmt.Sprintf("%s is out of range: this mid-rule action comes after %s", l.Text(ref.Span), count(visible, "symbol"))
	}
	var known []string
	for i, e := range host.RHS[:min(visible, mostListed+1)] {
		name := l.Text(e.Span)
		if edit.HasCode(l.f, e.Span) {
			name = "a mid-rule action"
		}
		known = append(known, fmt.Sprintf("$%d is %s", i+1, name))
	}
	if len(known) > 0 {
		message += "\n" + list(known, "and") + "."
	}
	return message
}

func (l *linter) describeUnknownName(ref *grammar.ValueRef, host *grammar.RuleSource, visible int) (string, grammar.Fix) {
	written, name, group := l.Text(ref.Span), l.Text(ref.Key), &l.f.Groups[host.Group]
	if !l.Traits.Values.Names {
		return written + " is unknown to " + l.Traits.Generator + ", which refers to symbols by number", grammar.Fix{}
	}
	candidates, unseen := slices.Clone(host.RHS[:visible]), slices.Clone(host.RHS[visible:])
	if result := (grammar.Element{Span: group.Name, Label: group.Label}); len(unseen) > 0 {
		unseen = append(unseen, result)
	} else if l.Traits.Values.ResultName {
		candidates = append(candidates, result)
	}
	var names []string
	for _, e := range candidates {
		if !e.Label.Empty() && l.Text(e.Span) == name {
			return fmt.Sprintf("%s is hidden by the label [%s]", written, l.Text(e.Label)), l.respelling(ref, l.Text(e.Label))
		}
		if n := l.nameOf(e); !strings.ContainsAny(n, `'"{`) && len(names) <= maxFindings && !slices.Contains(names, n) {
			names = append(names, n)
		}
	}
	if slices.ContainsFunc(unseen, func(e grammar.Element) bool { return l.nameOf(e) == name }) {
		return written + " is not known yet: a mid-rule action sees only the symbols before it", grammar.Fix{}
	}
	message := written + " names no symbol of this alternative"
	meant := grammar.Closest(name, slices.Values(names))
	lacksBrackets := func(n string) bool {
		return strings.ContainsAny(n, ".-") && strings.HasPrefix(l.f.Text[ref.Key.Start:], n)
	}
	if i := slices.IndexFunc(names, lacksBrackets); i >= 0 {
		meant = names[i]
	}
	if meant != "" && meant != name {
		return fmt.Sprintf("%s; did you mean %s?", message, meant), l.respelling(ref, meant)
	}
	if len(names) > 0 {
		message += "\nIt has " + list(names, "and") + "."
	}
	return message, grammar.Fix{}
}

// nameOf returns the name by which an action knows a symbol.
func (l *linter) nameOf(e grammar.Element) string {
	if e.Label.Empty() {
		return l.Text(e.Span)
	}
	return l.Text(e.Label)
}

func (l *linter) respelling(ref *grammar.ValueRef, name string) grammar.Fix {
	edit := grammar.Edit{Span: ref.Key, Text: name}
	if strings.ContainsAny(name, ".-") && l.f.Text[ref.Key.Start-1] != '[' {
		// In "$a.b" the reference is "$a", so the rest of the name may follow it.
		edit.Text = "[" + name + "]"
		if strings.HasPrefix(l.f.Text[ref.Key.Start:], name) {
			edit.Span.End = ref.Key.Start + len(name)
		}
	}
	return grammar.Fix{Title: "Change to " + l.f.Text[ref.Span.Start:ref.Key.Start] + edit.Text + l.f.Text[ref.Key.End:ref.Span.End], Edits: []grammar.Edit{edit}}
}
