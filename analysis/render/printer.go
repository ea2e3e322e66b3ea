package render

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"lrls/grammar/lazy"
)

// Format is a notation for results.
type Format string

// The formats of a [Printer].
const (
	Text     Format = "text"
	Markdown Format = "markdown"
	CSV      Format = "csv"
)

// LineWidth is the width at which aligned text is wrapped.
const LineWidth = 100

const (
	columnGap = 2
	// widestColumn keeps one long cell from pushing every row to the right.
	widestColumn = 72
	// narrowestWrap is the least width to which a column is wrapped.
	narrowestWrap = 32
)

// Column describes a column of a table.
type Column struct {
	Title string
	Group string // a title over neighbouring columns, set on the first; for aligned text
	Right bool   // aligned to the right
	Wrap  bool   // long cells take several lines of aligned text
}

// Printer writes headings, notes, tables and drawings in one format. CSV holds
// tables alone, and leaves the rest out. Errors are left to the writer: give it
// a buffered one, and flush it.
type Printer struct {
	Format Format
	w      io.Writer
	gap    bool // the next block needs a blank line before it
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer, format Format) *Printer { return &Printer{Format: format, w: w} }

func (p *Printer) startBlock() {
	if p.gap {
		fmt.Fprintln(p.w)
	}
	p.gap = true
}

// Heading names what follows.
func (p *Printer) Heading(text string) {
	switch p.Format {
	case Text:
		p.Note(text)
		p.gap = false
	case Markdown:
		p.startBlock()
		fmt.Fprintf(p.w, "### %s\n", escapeMarkdown(text))
	}
}

// Note writes a paragraph, with each of lines on a new line.
func (p *Printer) Note(lines ...string) {
	if p.Format == CSV || len(lines) == 0 {
		return
	}
	p.startBlock()
	for i, line := range lines {
		switch {
		case p.Format == Text:
			line = strings.Join(wrap(Printable(line), LineWidth), "\n  ")
		case i < len(lines)-1:
			line = escapeMarkdown(line) + `\`
		default:
			line = escapeMarkdown(line)
		}
		fmt.Fprintln(p.w, line)
	}
}

// Drawing writes lines whose layout must stay as it is.
func (p *Printer) Drawing(lines []string) {
	if p.Format == CSV {
		return
	}
	p.startBlock()
	indent := "  "
	if p.Format == Markdown {
		indent = "    "
	}
	for _, line := range lines {
		fmt.Fprintln(p.w, indent+Printable(line))
	}
}

// Table writes rows, each with a cell for every column.
func (p *Printer) Table(columns []Column, rows [][]string) {
	titles := make([]string, len(columns))
	for i, c := range columns {
		titles[i] = c.Title
	}
	switch p.Format {
	case Text:
		p.startBlock()
		p.alignedTable(columns, append([][]string{titles}, rows...))
	case Markdown:
		p.startBlock()
		p.markdownTable(columns, titles, rows)
	case CSV:
		// A long table may come in parts, under the titles of the first.
		if !p.gap {
			rows = append([][]string{titles}, rows...)
		}
		p.gap = true
		p.csvRows(rows)
	}
}

func (p *Printer) alignedTable(columns []Column, rows [][]string) {
	widths := columnWidths(columns, rows)
	groups, at := "", columnGap
	for i, c := range columns {
		if c.Group != "" {
			groups += spaces(max(at-Width(groups), 1)) + c.Group
		}
		at += widths[i] + columnGap
	}
	if groups != "" {
		fmt.Fprintln(p.w, groups)
	}
	for i, row := range rows {
		p.alignedRow(columns, widths, row)
		if i == 0 {
			rules := make([]string, len(widths))
			for j, w := range widths {
				rules[j] = strings.Repeat("─", w)
			}
			p.alignedRow(columns, widths, rules)
		}
	}
}

// columnWidths shares what the other columns leave of a line among those that wrap.
func columnWidths(columns []Column, rows [][]string) []int {
	widths := make([]int, len(columns))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], Width(Printable(cell)))
		}
	}
	spare, wrapping := LineWidth, 0
	for i, c := range columns {
		spare -= columnGap
		if c.Wrap && widths[i] > narrowestWrap {
			wrapping++
		} else {
			widths[i] = min(widths[i], widestColumn)
			spare -= widths[i]
		}
	}
	for i, c := range columns {
		if c.Wrap && widths[i] > narrowestWrap {
			widths[i] = min(widths[i], max(spare/wrapping, narrowestWrap))
		}
	}
	return widths
}

func (p *Printer) alignedRow(columns []Column, widths []int, row []string) {
	cells, height := make([][]string, len(row)), 1
	for i, cell := range row {
		cells[i] = []string{Printable(cell)}
		if columns[i].Wrap {
			cells[i] = wrap(cells[i][0], widths[i])
		}
		height = max(height, len(cells[i]))
	}
	for n := range height {
		var line strings.Builder
		used, edge := 0, 0
		for i, lines := range cells {
			start := edge + columnGap
			edge = start + widths[i]
			if n >= len(lines) || lines[n] == "" {
				continue
			}
			if columns[i].Right {
				start = edge - Width(lines[n])
			}
			pad := max(start-used, columnGap)
			line.WriteString(spaces(pad) + lines[n])
			used += pad + Width(lines[n])
		}
		fmt.Fprintln(p.w, line.String())
	}
}

func (p *Printer) markdownTable(columns []Column, titles []string, rows [][]string) {
	writeRow := func(cells []string) {
		for _, cell := range cells {
			fmt.Fprintf(p.w, "| %s ", escapeMarkdown(cell))
		}
		fmt.Fprintln(p.w, "|")
	}
	writeRow(titles)
	for _, c := range columns {
		if c.Right {
			fmt.Fprint(p.w, "|--:")
		} else {
			fmt.Fprint(p.w, "|---")
		}
	}
	fmt.Fprintln(p.w, "|")
	for _, row := range rows {
		writeRow(row)
	}
}

// markup matches what Markdown would act on. An underscore inside a name is harmless.
var markup = lazy.Regexp("[\\\\`*\\[\\]<>|&~$]|\\b_|_\\b")

func escapeMarkdown(s string) string { return markup().ReplaceAllString(Printable(s), `\$0`) }

// csvRows puts an apostrophe before each cell that a spreadsheet would take for
// a formula, or whose own apostrophe it would swallow.
func (p *Printer) csvRows(rows [][]string) {
	out := csv.NewWriter(p.w)
	for _, row := range rows {
		safe := make([]string, len(row))
		for i, cell := range row {
			safe[i] = Printable(cell)
			if start := strings.TrimLeft(safe[i], " "); start != "" && strings.ContainsAny(start[:1], "=+-@'") {
				safe[i] = "'" + safe[i]
			}
		}
		_ = out.Write(safe) // the Printer's writer keeps the error
	}
	out.Flush()
}
