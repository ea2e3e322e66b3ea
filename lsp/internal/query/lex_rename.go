package query

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
	"lrls/grammar/lex"
)

var definitionName = lazy.Regexp(`^[A-Za-z_][\w-]*$`)

// takenByFlex matches the names that a scanner defines or takes from C, with which
// the macro of a start condition would clash.
var takenByFlex = lazy.Regexp(`^(yy.*|YY.*|FLEX_.*|BEGIN|ECHO|REJECT|EOF|NULL|FILE|BUFSIZ|EINTR|input|unput|main|std(in|out|err)|errno|size_t|` +
	`auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long|register|return|` +
	`short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while|` +
	`exit|free|[mr]e?alloc|f(read|write|error|printf|ileno)|getc|strlen|memset|isatty|size|len|buf|base|file|source|dest|msg|ptr|new_size|[bcins])$`)

// PrepareRename returns the definition or the start condition at an offset.
func (l Lexer) PrepareRename(offset int) (lex.Mention, error) {
	m, ok := l.File.MentionAt(offset)
	switch name := l.File.TextOf(m.Span); {
	case !ok:
		return m, errors.New("there is no definition, start condition or token here to rename")
	case m.Index < 0:
		return m, fmt.Errorf("%s is not defined", name)
	case m.Kind == lex.ConditionName && m.Index == 0:
		return m, fmt.Errorf("%s is built in, and cannot be renamed", name)
	}
	return m, nil
}

// Rename changes the name of the definition or the start condition at an offset.
func (l Lexer) Rename(offset int, name string) ([]grammar.Edit, error) {
	f, name := l.File, strings.TrimSpace(name)
	m, err := l.PrepareRename(offset)
	if err != nil || name == f.TextOf(m.Span) {
		return nil, err
	}
	if err := l.checkName(m.Kind, name); err != nil {
		return nil, err
	}
	var edits []grammar.Edit
	for _, found := range l.mentionsLike(m) {
		edits = append(edits, grammar.Edit{Span: found.Span, Text: name})
	}
	same := func(a, b lex.Mention) bool { return a.Kind == b.Kind && a.Index == b.Index }
	if next := lex.Parse(f.Name, grammar.Apply(f.Text, edits)); !slices.EqualFunc(f.Mentions, next.Mentions, same) {
		return nil, fmt.Errorf("the name %s would change what other words of the file mean", name)
	}
	return edits, nil
}

func (l Lexer) checkName(kind lex.TokenKind, name string) error {
	f := l.File
	if slices.ContainsFunc(f.Mentions, func(m lex.Mention) bool { return m.Kind == kind && f.TextOf(m.Span) == name }) || kind == lex.ConditionName && name == "INITIAL" {
		return fmt.Errorf("the name %s is taken", name)
	}
	if kind == lex.DefinitionName {
		if !definitionName().MatchString(name) {
			return errors.New("the name of a definition is letters, digits, '_' and '-', and starts with a letter or '_'")
		}
		return nil
	}
	switch {
	case !identifier().MatchString(name):
		return errors.New("a start condition becomes a macro, so its name must be one of C")
	case takenByFlex().MatchString(name):
		return fmt.Errorf("a start condition becomes a macro, and the scanner has %s already", name)
	case l.codeHas(name):
		return fmt.Errorf("a start condition becomes a macro, and the code has %s already", name)
	case slices.ContainsFunc(l.tokenCandidates(), func(c Candidate) bool { return c.Text == name }):
		return fmt.Errorf("a start condition becomes a macro, and %s is a token of %s", name, l.grammarName())
	}
	return nil
}

// codeHas reports whether a name stands anywhere in the lexer's code.
func (l Lexer) codeHas(name string) bool {
	for _, code := range l.File.Code {
		text := l.File.TextOf(code.Span)
		for t := range codescan.Tokens(text, codescan.C) {
			if t.Kind == codescan.Word && text[t.Start:t.End] == name {
				return true
			}
		}
	}
	return false
}
