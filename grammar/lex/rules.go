package lex

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar"
)

// This file reads the second section, down to the patterns and the actions.

// section is the state of the reader between two rules.
type section struct {
	*reader
	open []openScope
	// list is the "<A,B>" that waits for a rule or a brace. named holds its
	// conditions after those of the open scopes.
	list  grammar.Span
	named []int
}

type openScope struct {
	index int // into Scopes
	named int // how many conditions it and those around it name
}

func (r *reader) readRules() {
	start := r.pos
	r.readEntry()
	s := &section{reader: r}
	for r.pos < len(r.Text) && (!r.has(r.pos, "%%") || r.Text[r.pos-1] != '\n') {
		s.readNext()
	}
	r.Sections[1] = span(start, r.pos)
	s.finish()
	if r.pos < len(r.Text) {
		r.takeSectionMark()
		r.Sections[2] = span(r.pos, len(r.Text))
		r.takeCode(Epilogue, len(r.Text))
	}
}

// readEntry reads the code before the first rule: indented lines, and all
// between a "%{" and a "%}" that start their lines.
func (r *reader) readEntry() {
	var open []grammar.Span
	for line := r.pos; line < len(r.Text); line = r.nextLine(line) {
		switch opens := r.has(line, "%{"); {
		case opens || r.has(line, "%}"):
			r.takeCode(Entry, line)
			mark := r.take(Directive, line+len("%{"))
			if opens {
				open = append(open, mark)
			} else {
				open = open[:max(len(open)-1, 0)]
			}
		case len(open) == 0 && !isSpace(r.Text[line]):
			r.takeCode(Entry, line)
			return
		}
	}
	r.takeCode(Entry, len(r.Text))
	if len(open) > 0 {
		r.report(grammar.Warning, codeSyntax, open[0], "this %{ is never closed by a %} at the start of a line, so flex takes all the rest for code")
	}
}

// readNext reads a list of conditions, a brace, a rule or some code.
func (s *section) readNext() {
	first := s.skip(s.pos, isBlank)
	startsLine, afterBlank := s.Text[s.pos-1] == '\n', first > s.pos
	switch c := s.at(first); {
	case s.atLineEnd(first):
		s.pos = s.nextLine(first)
	case s.has(first, "%{") && (startsLine || afterBlank):
		s.pos = first
		code, _ := s.readBlock(Stray)
		s.checkBrackets(code)
	case afterBlank && (!startsLine || s.has(first, "/*")):
		s.pos = first
		s.readStray()
	case c == '<' && startsLine && !s.hasFolded(first, endOfFile):
		s.pos = first
		s.readList()
	case c == '{' && !s.isReference(first) && !isDigit(s.at(first+1)):
		s.pos = first
		s.openScope()
	case c == '}':
		s.pos = first
		s.closeScope()
	case s.has(first, "/*") || s.has(first, "//"):
		s.pos = first
		s.refuseComment()
	default:
		s.pos = first
		s.readRule(startsLine || first == s.list.End)
	}
}

const endOfFile = "<<EOF>>"

func (r *reader) isReference(i int) bool {
	end := r.nameEnd(i + 1)
	return end > i+1 && r.at(end) == '}'
}

// readStray reads what flex copies to the scanner without a rule to run it.
func (s *section) readStray() {
	end, _ := s.actionEnd(s.pos)
	text := s.Text[s.pos:end]
	s.checkBrackets(span(s.pos, end))
	if strings.HasPrefix(text, "/*") && strings.Index(text, "*/") == len(strings.TrimRight(text, " \t\r"))-len("*/") {
		s.take(Comment, end)
		return
	}
	at := s.takeCode(Stray, end)
	switch {
	case strings.HasPrefix(text, "|"):
		s.syntaxError(at, "this | follows no pattern")
	case strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*"):
	case !s.list.Empty():
		s.report(grammar.Warning, codeMisread, span(s.list.Start, at.Start),
			"after the space flex takes the rest for code, and gives "+s.TextOf(s.list)+" to the next rule",
			replace("Remove the space", span(s.list.End, at.Start), ""))
	default:
		s.report(grammar.Warning, codeMisread, span(at.Start, min(at.End, s.lineEnd(at.Start))),
			"flex takes this for code that never runs: a rule must start on a line of its own")
	}
}

// checkBrackets reports a "[[" that is left open between rules. Flex passes
// such text to m4 as it is, and m4 takes that for the start of a quotation.
func (s *section) checkBrackets(text grammar.Span) {
	var open []int
	for i := text.Start; i+1 < text.End; i++ {
		switch s.Text[i : i+2] {
		case "[[":
			open = append(open, i)
			i++
		case "]]":
			open = open[:max(len(open)-1, 0)]
			i++
		}
	}
	if len(open) > 0 {
		s.syntaxError(span(open[0], open[0]+2), "flex fails on a [[ without ]] between rules", insert("Write [ [", open[0]+1, " "))
	}
}

func (s *section) refuseComment() {
	start, end := s.pos, s.lineEnd(s.pos)
	if s.has(start, "//") {
		var fixes []grammar.Fix
		if text := s.Text[start+len("//") : end]; !strings.Contains(text, "*/") {
			indent := " "
			if isBlank(s.Text[start-1]) {
				indent = ""
			}
			fixes = append(fixes, replace("Write it as /* */", span(start, end), indent+"/*"+text+" */"))
		}
		s.syntaxError(s.take(Comment, end), "flex takes // for a pattern: between rules, a comment is an indented /* */", fixes...)
		return
	}
	end = len(s.Text)
	if n := strings.Index(s.Text[start+len("/*"):], "*/"); n >= 0 {
		end = start + n + len("/**/")
	}
	s.take(Comment, end)
	s.syntaxError(span(start, min(end, s.lineEnd(start))), "flex takes this comment for a pattern: indent it", insert("Indent the comment", start, " "))
}

// readList reads "<A,B>" or "<*>", which may go on over lines.
func (s *section) readList() {
	start := s.pos
	if !s.list.Empty() {
		s.syntaxError(s.list, "no pattern follows these start conditions")
		s.dropList()
	}
	if !s.isList() {
		s.syntaxError(span(start, start+1), `a rule that starts with < names start conditions, as in <A,B>; for the character, write "<"`)
		s.readRule(false)
		s.Rules[len(s.Rules)-1].Head = nil
		return
	}
	for s.Text[s.pos] != '>' {
		switch end := s.nameEnd(s.pos); {
		case end > s.pos:
			s.nameCondition(s.word(s.take(ConditionName, end)))
		case s.Text[s.pos] == '*':
			s.take(Operator, s.pos+1)
			for index := range s.Conditions {
				s.named = append(s.named, index)
			}
		case isBlank(s.Text[s.pos]) && s.skipBreak(s.pos) == s.pos:
			blanks := span(s.pos, s.skip(s.pos, isBlank))
			s.syntaxError(blanks, "a list of start conditions may hold no spaces", replace("Remove the space", blanks, ""))
			s.pos = blanks.End
		default:
			s.take(Operator, max(s.skipBreak(s.pos), s.pos+1))
		}
	}
	s.list = span(start, s.take(Operator, s.pos+1).End)
}

// isList reports whether a list of conditions starts here, if with spaces.
func (s *section) isList() bool {
	if s.has(s.pos, "<*>") {
		return true
	}
	for i := s.pos; ; {
		name := s.skip(i+1, isSpace)
		i = s.skip(s.nameEnd(name), isSpace)
		if s.nameEnd(name) == name || s.at(i) != ',' {
			return s.nameEnd(name) > name && s.at(i) == '>'
		}
	}
}

// skipBreak skips a line break with the blanks around it, if one is at i.
func (s *section) skipBreak(i int) int {
	if end := s.skip(i, isBlank); s.atLineEnd(end) {
		return s.skip(s.nextLine(end), isBlank)
	}
	return i
}

func (s *section) nameCondition(name grammar.Word) {
	index, known := s.conditions[name.Text]
	switch {
	case !known && s.exhausted:
		index = -1
	case !known:
		index = -1
		s.reportUnknownCondition(name, ", so flex ignores it")
	case slices.Contains(s.named, index):
		s.report(grammar.Warning, codeDeclaration, name.Span, "the start condition "+name.Text+" is named twice for this rule")
	default:
		s.named = append(s.named, index)
	}
	s.Mentions = append(s.Mentions, Mention{Span: name.Span, Kind: ConditionName, Index: index})
}

// dropList leaves the conditions of the open scopes.
func (s *section) dropList() {
	s.list = grammar.Span{}
	if n := len(s.open); n > 0 {
		s.named = s.named[:s.open[n-1].named]
	} else {
		s.named = s.named[:0]
	}
}

func (s *section) openScope() {
	if s.list.Empty() && s.followsBarePattern() {
		s.readDetachedAction()
		return
	}
	brace := s.take(Operator, s.pos+1)
	if len(s.open) == maxNesting {
		s.exhaust(brace, fmt.Sprintf("%d nested scopes", maxNesting))
		return
	}
	list := s.list
	if list.Empty() {
		list = brace
	}
	s.open = append(s.open, openScope{len(s.Scopes), len(s.named)})
	s.Scopes = append(s.Scopes, Scope{span(list.Start, brace.End), list})
	s.dropList()
}

// followsBarePattern reports whether only white space lies between here and a
// rule without an action.
func (s *section) followsBarePattern() bool {
	if len(s.Rules) == 0 {
		return false
	}
	last := s.Rules[len(s.Rules)-1]
	return last.Span.End == last.Pattern.End && s.skip(last.Span.End, isSpace) == s.pos
}

// readDetachedAction reads braces on the line after a pattern. Flex takes them
// for a scope of rules, and fails unless each line of C passes for one.
func (s *section) readDetachedAction() {
	const longestTried = 2000
	end, _ := s.actionEnd(s.pos)
	at := s.takeCode(Stray, end)
	severity := grammar.Error
	if len(s.TextOf(at)) <= longestTried && !Parse(s.Name, "%%\n"+s.TextOf(at)+"\n").Broken() {
		severity = grammar.Warning
	}
	gap := span(s.Rules[len(s.Rules)-1].Pattern.End, at.Start)
	s.report(severity, codeMisread, span(at.Start, at.Start+1), "an action must start on the line of its pattern: flex takes this one for more rules",
		replace("Join the lines", gap, " "))
}

func (s *section) closeScope() {
	brace := s.take(Operator, s.pos+1)
	switch {
	case len(s.open) == 0 && !s.exhausted:
		s.syntaxError(brace, `this } closes nothing; for the character, write "}"`)
	case !s.list.Empty():
		s.syntaxError(s.list, "no pattern follows these start conditions")
	}
	if n := len(s.open); n > 0 {
		s.Scopes[s.open[n-1].index].Span.End = brace.End
		s.open = s.open[:n-1]
	}
	s.dropList()
}

func (s *section) finish() {
	if !s.list.Empty() {
		s.syntaxError(s.list, "no pattern follows these start conditions")
	}
	for _, open := range s.open {
		scope := &s.Scopes[open.index]
		s.syntaxError(scope.Span, "this { is never closed: its } must start a line")
		scope.Span.End = s.trimmed(scope.Span.Start, s.pos).End
	}
	if n := len(s.Rules); n > 0 && s.Rules[n-1].Continues {
		s.report(grammar.Warning, codeMisread, s.Rules[n-1].Span, "no rule follows this |, so the match goes to the default rule")
	}
}

// readRule reads a pattern and its action. A ^ is an anchor only where mayAnchor.
func (s *section) readRule(mayAnchor bool) {
	rule := Rule{List: s.list, Scope: -1}
	if n := len(s.open); n > 0 {
		rule.Scope = s.open[n-1].index
	}
	scanner := s.newScanner()
	rule.Pattern = span(s.pos, scanner.scanRule(s.pos, mayAnchor))
	rule.Span, s.pos = rule.Pattern, rule.Pattern.End
	if !s.list.Empty() {
		rule.Span.Start = s.list.Start
	}
	if scanner.parse(&rule, rule.Pattern) {
		s.checkTrail(&rule)
		s.checkSize(&rule)
	}
	s.activate(&rule)
	s.readAction(&rule)
	s.Rules = append(s.Rules, rule)
	s.dropList()
}

// checkTrail settles how flex finds where a rule's trailing context starts.
func (s *section) checkTrail(rule *Rule) {
	if rule.Trail == nil {
		return
	}
	headLength, headIsFixed := rule.Head.FixedLength()
	_, trailIsFixed := rule.Trail.FixedLength()
	rule.VariableTrail = s.settings.lex || !trailIsFixed && (!headIsFixed || headLength == 0)
	if n := len(s.Rules); n > 0 && s.Rules[n-1].Continues && !rule.VariableTrail {
		rule.VariableTrail = true
		s.report(grammar.Warning, codeTrailing, rule.Pattern,
			"the | of the rule before makes this trailing context variable, which slows the whole scanner")
	}
}

func (s *section) checkSize(rule *Rule) {
	before := s.position
	s.position += rule.Head.positions() + rule.Trail.positions()
	if before < flexPositions && s.position >= flexPositions && !s.isOn("align") {
		s.report(grammar.Error, codeLimit, rule.Pattern, "with this rule the patterns are too large for flex, which allows 32000 NFA states")
	}
	if len(s.Rules) == flexRules {
		s.report(grammar.Error, codeLimit, rule.Pattern, fmt.Sprintf("flex allows %d rules", flexRules))
	}
	if s.position > maxPositions || len(s.Rules) >= flexRules {
		s.exhaust(rule.Pattern, fmt.Sprintf("%d rules or %d characters and classes", flexRules, maxPositions))
		rule.Head, rule.Trail = nil, nil
	}
}

// activate finds the conditions of a rule. One that names none is active in
// the inclusive ones or, if it is <<EOF>>, in all that have no such rule yet.
func (s *section) activate(rule *Rule) {
	if s.exhausted {
		return
	}
	named := slices.Compact(slices.Sorted(slices.Values(s.named)))
	if len(named) == 0 {
		for index, c := range s.Conditions {
			if rule.AtEOF && !s.hasEOFRule[index] || !rule.AtEOF && !c.Exclusive {
				named = append(named, index)
			}
		}
	}
	if !rule.AtEOF {
		rule.Active = named
		return
	}
	if len(named) == 0 {
		s.report(grammar.Warning, codeUnmatched, rule.Pattern, "this rule can never match: every start condition has an <<EOF>> rule already")
	}
	for _, index := range named {
		if s.hasEOFRule[index] {
			s.report(grammar.Warning, codeDuplicateEOF, rule.Pattern, s.Conditions[index].Name.Text+" has an <<EOF>> rule already")
			continue
		}
		s.hasEOFRule[index] = true
		rule.Active = append(rule.Active, index)
	}
}
