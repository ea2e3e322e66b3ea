package lex

import (
	"maps"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
)

// findConditionsInCode notes where code names a start condition. Flex makes
// each a macro, so every such word is one.
func (r *reader) findConditionsInCode() {
	var entered []grammar.Word // after BEGIN, but no condition
	for _, c := range r.Code {
		text := r.TextOf(c.Span)
		var before [2]string
		for t := range codescan.Tokens(text, codescan.C) {
			if t.Kind == codescan.Comment {
				continue
			}
			word := r.word(span(c.Span.Start+t.Start, c.Span.Start+t.End))
			if t.Kind == codescan.Word {
				if index, known := r.conditions[word.Text]; known {
					r.Mentions = append(r.Mentions, Mention{Span: word.Span, Kind: ConditionName, Index: index})
				} else if c.Kind == Action && enters(before) && r.standsAlone(word.Span) {
					entered = append(entered, word)
				}
			}
			before = [2]string{before[1], word.Text}
		}
	}
	if len(entered) > 0 && !r.exhausted {
		r.reportUndeclared(entered)
	}
}

func enters(before [2]string) bool {
	return before[1] == "BEGIN" || before[1] == "(" && (before[0] == "BEGIN" || before[0] == "yy_push_state")
}

// standsAlone reports whether a word is a name that is all of an argument.
func (r *reader) standsAlone(word grammar.Span) bool {
	return !isDigit(r.Text[word.Start]) && strings.IndexByte("),;", r.at(r.skip(word.End, isSpace))) >= 0
}

// reportUndeclared reports the names that the code has nowhere but after BEGIN,
// and that therefore are no variables.
func (r *reader) reportUndeclared(entered []grammar.Word) {
	elsewhere := map[string]int{"YY_START": 1, "YYSTATE": 1}
	for _, c := range r.Code {
		text := r.TextOf(c.Span)
		for t := range codescan.Tokens(text, codescan.C) {
			elsewhere[text[t.Start:t.End]]++
		}
	}
	for _, name := range entered {
		elsewhere[name.Text]--
	}
	for _, name := range entered {
		if elsewhere[name.Text] == 0 {
			r.reportUnknownCondition(name, "")
			r.Mentions = append(r.Mentions, Mention{Span: name.Span, Kind: ConditionName, Index: -1})
		}
	}
}

func (r *reader) reportUnknownCondition(name grammar.Word, consequence string) {
	if r.reported[problemKey{}] { // there is no room, and suggestions are dear
		return
	}
	advice, fixes := suggestion(name, maps.Keys(r.conditions))
	fixes = append(fixes, insert("Declare it with %x", r.Sections[0].End, "%x "+name.Text+r.newline()))
	r.report(grammar.Warning, codeUndeclared, name.Span, "the start condition "+name.Text+" is not declared"+consequence+advice, fixes...)
}
