package lex

import (
	"fmt"
	"strings"

	"lrls/grammar"
)

// This file reads the first section, which flex takes line by line.

// readDefinitions reports whether a "%%" ends the section.
func (r *reader) readDefinitions() bool {
	if mark := "\uFEFF"; r.has(0, mark) {
		at := r.take(Invalid, len(mark))
		r.syntaxError(at, "flex refuses a byte-order mark: save the file as UTF-8 without one")
	}
	for r.pos < len(r.Text) {
		if r.has(r.pos, "%%") {
			r.Sections[0] = span(0, r.pos)
			r.takeSectionMark()
			return true
		}
		r.readDefinitionLine()
		r.pos = r.nextLine(r.pos)
	}
	r.Sections[0] = span(0, len(r.Text))
	if !r.Broken() {
		end := r.trimmed(0, len(r.Text)).End
		r.syntaxError(r.trimmed(r.lineStart(end), end), "the file ends before its rules: they follow a line that starts with %%")
	}
	return false
}

// takeSectionMark takes a "%%". Flex ignores the rest of its line.
func (r *reader) takeSectionMark() {
	r.take(Directive, r.pos+len("%%"))
	r.take(Comment, r.nextLine(r.pos))
}

func (r *reader) readDefinitionLine() {
	switch c := r.Text[r.pos]; {
	case r.atLineEnd(r.pos):
	case isBlank(c):
		r.takeCode(Prologue, r.lineEnd(r.pos))
	case r.has(r.pos, "/*"):
		r.readComment()
	case r.has(r.pos, "%{"):
		r.readPrologue()
	case c == '%':
		r.readDirective()
	case r.nameEnd(r.pos) > r.pos:
		r.readDefinition()
	case c == '#' && r.isLineMark():
		r.take(Comment, r.lineEnd(r.pos))
	case r.has(r.pos, "//"):
		at := r.take(Comment, r.lineEnd(r.pos))
		r.syntaxError(at, "flex has no // comments: indent the line, which makes it C", insert("Indent the comment", at.Start, " "))
	case c == '#':
		r.syntaxError(r.take(Invalid, r.lineEnd(r.pos)), "C code must stand between %{ and %}, or be indented")
	default:
		r.syntaxError(r.take(Invalid, r.lineEnd(r.pos)), "expected a definition, a %directive or %%")
	}
}

// isLineMark reports whether the line is a preprocessor's "#line 5".
func (r *reader) isLineMark() bool {
	i := r.skip(r.pos+1, isBlank)
	return r.hasFolded(i, "line") && isBlank(r.at(i+len("line")))
}

func (r *reader) readComment() {
	n := strings.Index(r.Text[r.pos+len("/*"):], "*/")
	if n < 0 {
		r.syntaxError(span(r.pos, r.pos+len("/*")), "this comment is never closed")
		r.take(Comment, len(r.Text))
		return
	}
	r.take(Comment, r.pos+n+len("/**/"))
	if rest := r.take(Invalid, r.lineEnd(r.pos)); !rest.Empty() {
		r.syntaxError(rest, "nothing may follow a comment on its line", insert("Move it to the next line", rest.Start, r.newline()))
	}
}

// readPrologue reads "%{", and code up to a line that starts with "%}".
func (r *reader) readPrologue() {
	open := r.take(Directive, r.pos+len("%{"))
	if end := r.findLine(r.pos, "%}"); end >= 0 {
		r.takeCode(Prologue, end)
		r.take(Directive, end+len("%}"))
		r.take(Comment, r.lineEnd(r.pos))
		return
	}
	end := r.sectionEnd(r.pos)
	if n := strings.Index(r.Text[r.pos:end], "%}"); n >= 0 {
		code := r.takeCode(Prologue, r.pos+n)
		closer := r.take(Directive, r.pos+len("%}"))
		r.take(Comment, r.lineEnd(r.pos))
		gap := span(max(open.End, min(code.End, closer.Start)), closer.Start)
		r.syntaxError(closer, "%} closes %{ only at the start of a line", replace("Move %} to the start of a line", gap, r.newline()))
		return
	}
	r.syntaxError(open, "this %{ is never closed: write %} at the start of a line")
	r.takeRestOfSection(Prologue)
}

// takeRestOfSection takes unclosed code, and stays on its last line.
func (r *reader) takeRestOfSection(kind CodeKind) {
	start := r.pos
	code := r.takeCode(kind, r.sectionEnd(start))
	r.pos = start
	if !code.Empty() {
		r.pos = code.End
	}
}

// findLine returns the start of the next line that starts with prefix, or -1.
func (r *reader) findLine(from int, prefix string) int {
	n := strings.Index(r.Text[from:], "\n"+prefix)
	if n < 0 {
		return -1
	}
	return from + n + 1
}

// sectionEnd returns where the next "%%" line starts, or the end of the text.
func (r *reader) sectionEnd(from int) int {
	if end := r.findLine(from, "%%"); end >= 0 {
		return end
	}
	return len(r.Text)
}

func (r *reader) readDirective() {
	start, letter := r.pos, r.at(r.pos+1)|caseBit
	afterLetter := min(start+2, len(r.Text))
	switch {
	case r.hasFolded(start, "%top"):
		r.readTop()
	case r.hasFolded(start, "%option"):
		r.take(Directive, start+len("%option"))
		r.readOptions()
	case r.hasFolded(start, "%pointer"):
		r.readOldOption("pointer")
	case r.hasFolded(start, "%array"):
		r.readOldOption("array")
	case letter == 's' || letter == 'x':
		r.readConditions(r.take(Directive, r.nameEnd(start+1)), letter == 'x')
	case strings.IndexByte("aceknopr", letter) >= 0 && r.isTableSize(afterLetter):
		r.take(Directive, afterLetter)
		r.take(Literal, r.lineEnd(r.pos))
	default:
		at := r.take(Invalid, r.lineEnd(start))
		name := span(start, min(max(r.nameEnd(start+1), afterLetter), at.End))
		r.syntaxError(name, "flex has no directive "+r.TextOf(name))
	}
}

// isTableSize reports whether the rest of a line is that of old lex's "%p 3000".
func (r *reader) isTableSize(i int) bool {
	return isBlank(r.at(i)) || r.atLineEnd(r.skip(r.skip(i, isDigit), isBlank))
}

func (r *reader) readOldOption(name string) {
	at := r.take(Directive, r.pos+1+len(name))
	r.take(Comment, r.lineEnd(r.pos))
	r.Options = append(r.Options, Option{Name: name, On: true, Span: at})
}

// readTop reads "%top{ }", whose end flex finds by counting every brace.
func (r *reader) readTop() {
	brace := r.skip(r.pos+len("%top"), isBlank)
	if r.at(brace) != '{' || !r.atLineEnd(r.skip(brace+1, isBlank)) {
		r.syntaxError(r.take(Invalid, r.lineEnd(r.pos)), "%top{ must stand alone on its line")
		return
	}
	open := r.take(Directive, brace+1)
	end, depth := r.pos, 1
	for ; end < len(r.Text); end++ {
		switch r.Text[end] {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			r.takeCode(Top, end)
			r.take(Directive, end+1)
			if rest := r.take(Invalid, r.lineEnd(r.pos)); !rest.Empty() {
				r.syntaxError(rest, "nothing may follow the } of %top on its line")
			}
			return
		}
	}
	r.syntaxError(open, "this %top{ is never closed")
	r.takeRestOfSection(Top)
}

func (r *reader) readConditions(directive grammar.Span, exclusive bool) {
	if r.atLineEnd(r.skip(r.pos, isBlank)) {
		r.syntaxError(directive, r.TextOf(directive)+" needs the name of a start condition")
	}
	for r.pos = r.skip(r.pos, isBlank); !r.atLineEnd(r.pos); r.pos = r.skip(r.pos, isBlank) {
		switch end := r.nameEnd(r.pos); {
		case end > r.pos:
			r.declareCondition(r.word(r.take(ConditionName, end)), exclusive)
		case r.Text[r.pos] == ',':
			at := r.take(Invalid, r.pos+1)
			r.syntaxError(at, "start conditions are declared with spaces between them", replace("Replace the comma by a space", at, " "))
		default:
			r.refuseRest("expected the name of a start condition", r.TextOf(directive))
		}
	}
}

// refuseRest reports the rest of a directive's line.
func (r *reader) refuseRest(message, directive string) {
	at := r.take(Invalid, r.lineEnd(r.pos))
	if r.has(at.Start, "/*") || r.has(at.Start, "//") {
		r.syntaxError(at, "a comment may not stand on a "+directive+" line", insert("Move the comment to its own line", at.Start, r.newline()+" "))
		return
	}
	r.syntaxError(at, message)
}

func (r *reader) declareCondition(name grammar.Word, exclusive bool) {
	index, known := r.conditions[name.Text]
	switch {
	case known:
		r.report(grammar.Warning, codeDeclaration, name.Span, "the start condition "+name.Text+" is declared twice")
	case len(r.Conditions) == maxConditions:
		r.exhaust(name.Span, fmt.Sprintf("%d start conditions", maxConditions))
		index = -1
	default:
		index = len(r.Conditions)
		r.conditions[name.Text] = index
		r.Conditions = append(r.Conditions, Condition{name, exclusive})
	}
	r.Mentions = append(r.Mentions, Mention{name.Span, ConditionName, index, !known})
}

// exhaust reports the limit after which no more patterns are read.
func (r *reader) exhaust(at grammar.Span, limit string) {
	if !r.exhausted {
		r.report(grammar.Information, codeLimit, at, "the patterns from here on are not checked: reached the limit of "+limit)
	}
	r.exhausted = true
}

// readDefinition reads a name. Its body waits for the rules, since flex reads
// that only where it is used.
func (r *reader) readDefinition() {
	name := r.word(r.take(DefinitionName, r.nameEnd(r.pos)))
	body := r.trimmed(r.pos, r.lineEnd(r.pos))
	r.pos = r.lineEnd(r.pos)
	index, known := r.definitions[name.Text]
	switch {
	case body.Empty():
		r.syntaxError(name.Span, "the definition of "+name.Text+" has no pattern")
	case known:
		r.report(grammar.Error, codeDeclaration, name.Span, name.Text+" is defined twice")
	}
	if !known {
		index = len(r.Definitions)
		r.definitions[name.Text] = index
	}
	r.Definitions = append(r.Definitions, Definition{Name: name, Body: body})
	r.Mentions = append(r.Mentions, Mention{name.Span, DefinitionName, index, true})
}

// readDefinitionBodies reads each body by itself. The faults of one that a
// rule uses have been reported there; flex never sees those of the others.
func (r *reader) readDefinitionBodies() {
	used := append([]bool(nil), r.used...)
	for i := range r.Definitions {
		d := &r.Definitions[i]
		if d.Body.Empty() {
			continue
		}
		s := r.newScanner()
		s.severity, s.silent = grammar.Warning, used[i]
		r.expanding[i] = true
		s.scanBody(d.Body, '\n', r.has(d.Body.Start, "^"))
		r.expanding[i] = false
		var alone Rule
		if s.parse(&alone, d.Body) && alone.Head.positions() <= flexPositions {
			d.Pattern = alone.Head
		}
	}
}
