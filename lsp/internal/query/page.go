package query

import (
	"fmt"
	"strings"
)

// page is a text under construction, in Markdown or plain. Whatever comes from
// the grammar goes through code, prose or block, so that it stays text.
type page struct {
	markdown bool
	out      strings.Builder
	inList   bool
}

func (p *page) String() string { return p.out.String() }

func (p *page) paragraph(text string) {
	if text == "" {
		return
	}
	if p.out.Len() > 0 {
		p.out.WriteString("\n\n")
	}
	p.out.WriteString(text)
	p.inList = false
}

// fact adds an item to a list: a term for the expert, and its gloss for the student.
func (p *page) fact(term, gloss, value string) {
	if p.markdown {
		term = "- **" + term + "**"
	}
	if gloss != "" {
		term += " (" + gloss + ")"
	}
	p.item(term + ": " + value)
}

func (p *page) item(line string) {
	if p.inList {
		p.out.WriteString("\n" + line)
	} else {
		p.paragraph(line)
	}
	p.inList = true
}

// block adds monospace lines.
func (p *page) block(lines string) {
	lines = strings.TrimRight(lines, "\n")
	if p.markdown && lines != "" {
		fence := fenceFor(lines, "```")
		lines = fence + "text\n" + lines + "\n" + fence
	}
	p.paragraph(lines)
}

// code returns text as an inline code span.
func (p *page) code(text string) string {
	if !p.markdown || text == "" {
		return text
	}
	fence := fenceFor(text, "`")
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + strings.Join(strings.Split(text, "\n"), " ") + fence
}

// fenceFor returns more backticks than text has in a row.
func fenceFor(text, fence string) string {
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}

// prose returns text with Markdown's marks escaped, and its line breaks kept.
func (p *page) prose(text string) string {
	if !p.markdown {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>#|~&$", r) {
			b.WriteByte('\\')
		} else if r == '\n' {
			b.WriteString("  ")
		}
		b.WriteRune(r)
	}
	return b.String()
}

// list returns the items as code, and says how many more there are of total.
func (p *page) list(items []string, total int) string {
	if total == 0 {
		return "nothing"
	}
	separator := " "
	coded := make([]string, len(items))
	for i, item := range items {
		coded[i] = p.code(item)
		if strings.Contains(item, " ") {
			separator = ", "
		}
	}
	text := strings.Join(coded, separator)
	if total > len(items) {
		text += fmt.Sprintf(" and %d more", total-len(items))
	}
	return text
}
