package lex

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"lrls/grammar/lazy"
)

// Extensions returns the endings of lexers' names.
func Extensions() []string { return []string{".l", ".ll", ".lex", ".lxx", ".lpp", ".l++", ".flex"} }

// HasExtension reports whether a file is named as lexers are.
func HasExtension(name string) bool {
	return slices.Contains(Extensions(), strings.ToLower(path.Ext(name)))
}

// sign is a line by which another language is known.
type sign struct {
	language string
	key      string // what a text must hold for the line to be worth a search
	line     func() *regexp.Regexp
}

// Other lexer generators have "%%" too, and directives that flex refuses.
var directiveSigns = []sign{
	{"JFlex", "\n%", lazy.Regexp(`(?m)^%(class|public|final|unicode|cup|byaccj|implements|extends|function|eofval|standalone|ignorecase|line|column|type|int)\b`)},
	{"golex", "%yy", lazy.Regexp(`(?m)^%yy[bcmnt]\s`)},
	{"Jison", "%options", lazy.Regexp(`(?m)^%options\s+(flex|ranges|case-insensitive|backtrack_lexer|easy_keyword_rules)\b`)},
}

var (
	javaHeader = sign{"JFlex", ";", lazy.Regexp(`(?m)^(package|import)\s+(static\s+)?[a-z]\w*(\.[\w*]+)*;`)}
	// These count in a text without "%%" only.
	programSigns = []sign{
		{"LLVM IR", "", lazy.Regexp(`(?m)^(; ModuleID|; RUN:|source_filename =|target (triple|datalayout)|(define|declare) .*@|[@%][\w.]+ = )`)},
		{"Lisp", "(", lazy.Regexp(`(?m)^(;|\([a-zA-Z][^\s()|]*(\s|\)))`)},
		{"troff", ".", lazy.Regexp(`(?m)^\.(TH|SH|Dd) `)},
	}
)

// foreignLanguage names the language of a text that only shares an extension
// with lexers, or returns "".
func foreignLanguage(text string) string {
	const window = 64 << 10
	signs := programSigns
	if end := strings.Index("\n"+text[:min(len(text), 16*window)], "\n%%"); end >= 0 {
		// JFlex has its directives in the second section, and Java in the first.
		first := text[:end]
		if !strings.Contains(first, "%{") && !strings.Contains(first, "%option ") && strings.Contains(text[end:], "\n%%") {
			signs = append([]sign{javaHeader}, directiveSigns...)
		} else {
			signs, text = directiveSigns[1:], first
		}
	} else if strings.Contains(text, "%{") || strings.Contains(text, "%option") {
		return ""
	}
	text = text[:min(len(text), window)]
	for _, s := range signs {
		if strings.Contains(text, s.key) && s.line().MatchString(text) {
			return s.language
		}
	}
	return ""
}
