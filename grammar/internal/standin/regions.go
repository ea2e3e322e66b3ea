package standin

import (
	"slices"
	"sort"
	"strings"

	"lrls/grammar/internal/model"
)

// HasCode reports whether a cursor is in the code of a grammar.
func HasCode(f *model.File, offset int) bool {
	i := sort.Search(len(f.Regions), func(i int) bool { return f.Regions[i].Span.End >= offset })
	if i == len(f.Regions) || f.Regions[i].Kind != model.Code {
		return false
	}
	code := f.Regions[i].Span
	isEpilogue := code.End == len(f.Text) && f.Text[code.Start] != '{'
	return code.Start < offset && (offset < code.End || isEpilogue || f.Text[code.End-1] != '}')
}

// Blocks returns the code within a span of a grammar, with its brackets.
func Blocks(f *model.File, within model.Span) []model.Span {
	var blocks []model.Span
	first := sort.Search(len(f.Regions), func(i int) bool { return f.Regions[i].Span.Start >= within.Start })
	for _, region := range f.Regions[first:] {
		if region.Span.End > within.End {
			break
		}
		if region.Kind == model.Code {
			blocks = append(blocks, region.Span)
		}
	}
	return blocks
}

// Inside returns a block of code without its brackets, which are { } or %{ %}.
// The closing one may be missing.
func Inside(text string, block model.Span) model.Span {
	code := text[block.Start:block.End]
	opener, closer := "{", "}"
	if strings.HasPrefix(code, "%{") || strings.HasPrefix(code, `\{`) {
		opener, closer = code[:2], code[:1]+"}"
	}
	code, opened := strings.CutPrefix(code, opener)
	if !opened {
		return block
	}
	start := block.Start + len(opener)
	return model.Span{Start: start, End: start + len(strings.TrimSuffix(code, closer))}
}

// Misread reports whether a grammar has an error that may have put code in the
// wrong place.
func Misread(f *model.File) bool {
	return slices.ContainsFunc(f.Problems, func(p model.Problem) bool {
		return p.Severity == model.Error && (p.Code == model.CodeSyntax || p.Code == model.CodePlaceholder || p.Code == model.CodeLimit)
	})
}
