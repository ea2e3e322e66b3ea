package build

import (
	"slices"
	"strings"
	"unicode"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

const pragmaMark = "lrls:"

// movePragmaMarks returns the offsets of every "lrls:" in text, given those
// from before a change. It searches only the changed stretch.
func movePragmaMarks(old []int, text string, change syntax.Change) []int {
	from := max(change.Start-len(pragmaMark)+1, 0)
	to := min(change.NewEnd+len(pragmaMark)-1, len(text))
	before, _ := slices.BinarySearch(old, from)
	after, _ := slices.BinarySearch(old, change.OldEnd)
	marks := append([]int(nil), old[:before]...)
	for {
		i := strings.Index(text[from:to], pragmaMark)
		if i < 0 {
			break
		}
		marks = append(marks, from+i)
		from += i + len(pragmaMark)
	}
	for _, mark := range old[after:] {
		marks = append(marks, mark+change.NewEnd-change.OldEnd)
	}
	return marks
}

// pragmaLine returns the stretch after the ith mark that its pragmas may fill.
func (b *Builder) pragmaLine(i int) model.Span {
	marks, text := model.ParsedOf(b.File).PragmaMarks, b.Text
	if i+1 < len(marks) {
		text = text[:marks[i+1]]
	}
	start := marks[i] + len(pragmaMark)
	return model.Span{Start: start, End: syntax.LineEnd(text, start)}
}

// maxPragmaBytes bounds all the pragmas of a file, since a word of one takes far more room than its text.
const maxPragmaBytes = 1 << 20

func (b *Builder) pragmasTooLong() bool {
	size := 0
	for i := range model.ParsedOf(b.File).PragmaMarks {
		line := b.pragmaLine(i)
		size += len(pragmaMark) + line.End - line.Start
	}
	return size > maxPragmaBytes
}

// followsCommentOpener reports whether a mark is the first word of a comment
// or of a line, by the text alone.
func (b *Builder) followsCommentOpener(mark int) bool {
	before := strings.TrimRight(b.Text[:mark], " \t")
	return before == "" || strings.IndexByte("/*#-;\r\n", before[len(before)-1]) >= 0
}

// forcedDialect finds "lrls: dialect=NAME". It runs before the notation is
// known, and so cannot ask the tree where the comments are.
func (b *Builder) forcedDialect() (model.Dialect, bool) {
	if b.pragmasTooLong() {
		return "", false
	}
	for i, mark := range model.ParsedOf(b.File).PragmaMarks {
		if !b.followsCommentOpener(mark) {
			continue
		}
		for _, p := range b.pragmasIn(b.beforeCommentEnd(b.pragmaLine(i))) {
			if p.Key.Text == "dialect" && len(p.Args) > 0 {
				if d, ok := b.notations.named(p.Args[0].Text); ok {
					return d, true
				}
			}
		}
	}
	return "", false
}

func (b *Builder) beforeCommentEnd(line model.Span) model.Span {
	for _, closer := range []string{"*/", "*)", "-}"} {
		if i := strings.Index(b.TextOf(line), closer); i >= 0 {
			line.End = line.Start + i
		}
	}
	return line
}

// readPragmas reads the pragmas in comments, those inside code included.
func (b *Builder) readPragmas() {
	f := b.File
	if b.pragmasTooLong() {
		b.Errorf(FirstLine(b.Text), model.CodeLimit, "the lrls: comments are longer than the limit of %d MiB", maxPragmaBytes>>20)
		return
	}
	for i, mark := range model.ParsedOf(f).PragmaMarks {
		r := regionAfter(f.Regions, mark)
		if r == len(f.Regions) || f.Regions[r].Span.Start > mark {
			continue
		}
		region, line := f.Regions[r], b.pragmaLine(i)
		line.End = max(min(line.End, region.Span.End), line.Start)
		switch comment := b.TextOf(region.Span); {
		case region.Kind == model.Code && !b.followsCommentOpener(mark):
			continue
		case region.Kind == model.Code:
			line = b.beforeCommentEnd(line)
		case line.End == region.Span.End && strings.HasPrefix(comment, "<!--"):
			line.End = max(line.End-len("-->"), line.Start)
		case line.End == region.Span.End && isBlockComment(comment):
			line.End = max(line.End-len("*/"), line.Start)
		}
		for _, p := range b.pragmasIn(line) {
			b.checkPragma(p)
			f.Pragmas = append(f.Pragmas, p)
		}
	}
}

func isBlockComment(c string) bool {
	return strings.HasPrefix(c, "/*") && strings.HasSuffix(c, "*/") || strings.HasPrefix(c, "(*") && strings.HasSuffix(c, "*)") ||
		strings.HasPrefix(c, "{-") && strings.HasSuffix(c, "-}")
}

// pragmasIn reads settings, "key=a,b", and then at most one example.
func (b *Builder) pragmasIn(line model.Span) []model.Pragma {
	var pragmas []model.Pragma
	for at := line.Start; ; {
		key := b.nextWord(model.Span{Start: at, End: line.End}, "=,;")
		if key.Text == "accept" || key.Text == "reject" {
			return append(pragmas, model.Pragma{Key: key, Args: b.exampleWords(model.Span{Start: key.Span.End, End: line.End})})
		}
		if key.Text == "accept-text" || key.Text == "reject-text" {
			return append(pragmas, model.Pragma{Key: key, Args: []model.Word{b.restOfLine(model.Span{Start: key.Span.End, End: line.End})}})
		}
		p := model.Pragma{Key: key}
		at = key.Span.End
		for separator := "="; key.Text != ""; separator = "," {
			rest := strings.TrimLeft(b.Text[at:line.End], " \t")
			if !strings.HasPrefix(rest, separator) {
				break
			}
			arg := b.nextWord(model.Span{Start: line.End - len(rest) + 1, End: line.End}, "=,;")
			if separator == "," && strings.HasPrefix(b.Text[arg.Span.End:line.End], "=") {
				break // the next setting
			}
			at = arg.Span.End
			if arg.Text != "" {
				p.Args = append(p.Args, arg)
			}
		}
		if at == key.Span.End {
			return pragmas // prose
		}
		pragmas = append(pragmas, p)
		at = line.End - len(strings.TrimLeft(b.Text[at:line.End], " \t,;"))
	}
}

// nextWord returns the first word of a stretch. It ends at a space or a stop.
func (b *Builder) nextWord(in model.Span, stops string) model.Word {
	rest := strings.TrimLeftFunc(b.TextOf(in), unicode.IsSpace)
	start := in.End - len(rest)
	if n := strings.IndexFunc(rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(stops, r) }); n >= 0 {
		return b.Word(model.Span{Start: start, End: start + n})
	}
	return b.Word(model.Span{Start: start, End: in.End})
}

// restOfLine returns a stretch without the white space around it.
func (b *Builder) restOfLine(in model.Span) model.Word {
	start := b.nextWord(in, "").Span.Start
	return b.Word(model.Span{Start: start, End: start + len(strings.TrimSpace(b.TextOf(in)))})
}

// exampleWords splits at spaces, but keeps a name such as "end of file" whole.
func (b *Builder) exampleWords(in model.Span) []model.Word {
	var words []model.Word
	for {
		w := b.nextWord(in, "")
		if w.Text == "" {
			return words
		}
		if i := strings.IndexByte(`"'<`, w.Text[0]); i >= 0 {
			rest := b.Text[w.Span.Start:min(in.End, w.Span.Start+longestSpacedName)]
			name := rest[:strings.IndexByte(rest[1:], `"'>`[i])+2]
			if _, known := b.ByKey[name]; known && len(name) > len(w.Text) {
				w = b.Word(model.Span{Start: w.Span.Start, End: w.Span.Start + len(name)})
			}
		}
		words = append(words, w)
		in.Start = w.Span.End
	}
}

const longestSpacedName = 200

func (b *Builder) checkPragma(p model.Pragma) {
	keys := []string{"method", "dialect", "off", "accept", "reject", "accept-text", "reject-text", "lexer", "encoding"}
	keys = append(keys, b.File.Traits.Syntax.Settings...)
	switch {
	case !slices.Contains(keys, p.Key.Text):
		problem := model.Problem{Span: p.Key.Span, Severity: model.Warning, Code: model.CodePragma, Message: "lrls has no setting " + p.Key.Text}
		Suggest(&problem, model.Closest(p.Key.Text, slices.Values(keys)))
		b.Report(problem)
	case p.Key.Text == "dialect" && len(p.Args) > 0:
		if _, ok := b.notations.named(p.Args[0].Text); !ok {
			names := b.notations.Names()
			last := len(names) - 1
			b.Warnf(p.Args[0].Span, model.CodePragma, "unknown dialect %s: write %s or %s", p.Args[0].Text, strings.Join(names[:last], ", "), names[last])
		}
	}
}
