package build

import (
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// Setting returns the value of "lrls: key=value". It goes by the text alone, so
// a reader may call it before the comments are known.
func (b *Builder) Setting(key string) (model.Word, bool) {
	for i, mark := range model.ParsedOf(b.File).PragmaMarks {
		if !b.followsCommentOpener(mark) {
			continue
		}
		for _, p := range b.pragmasIn(b.beforeCommentEnd(b.pragmaLine(i))) {
			if p.Key.Text == key && len(p.Args) > 0 {
				return p.Args[0], true
			}
		}
	}
	return model.Word{}, false
}

// FirstLineEdit returns the edit that makes a line the first of a text.
func FirstLineEdit(text, line string) model.Edit {
	top := len(text) - len(strings.TrimPrefix(text, syntax.ByteOrderMark))
	return model.Edit{Span: model.Span{Start: top, End: top}, Text: line + syntax.LineBreakOf(text)}
}

// SettingEdit returns the edit that adds a comment such as "lrls: dialect=bnf".
func SettingEdit(f *model.File, setting string) model.Edit {
	comment := model.Brackets{Open: "/* ", Close: " */"}
	if f.Traits.Writing.Comment != nil {
		comment = f.Traits.Writing.Comment(f.Text)
	}
	return FirstLineEdit(f.Text, comment.Around(pragmaMark+" "+setting))
}
