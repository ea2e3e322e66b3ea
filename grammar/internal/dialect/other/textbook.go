package other

import (
	"regexp"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/model"
)

// The tools whose files look like BNF, and often end in .bnf or .grammar.
var (
	GrammarKit = likeBNF("grammar-kit", "JetBrains Grammar-Kit", "",
		`(?m)^[ \t]*\{\s*((//.*|/\*(?s:.*?)\*/)\s*)*(parserClass|parserUtilClass|parserImports|psi\w+|element\w+|token\w+|generate\w*|extends|implements|classHeader)(\(.*\))?\s*=|\{\s*(pin|recoverWhile|mixin|methods)(\(.*\))?\s*=`)
	BNFC = likeBNF("bnfc", "BNFC", ".cf",
		`(?m)^[ \t]*([A-Z]\w+|_|\(:\))[ \t]*\.\s+\[?[A-Z]\w*\]?\s*::=.*;\s*[A-Z]\w+[ \t]*\.\s|^(coercions [A-Z]\w* \d+|entrypoints [A-Z][\w, ]*|(separator|terminator)( nonempty)? [A-Z]\w* ".*")\s*;`)
	Gocc  = likeBNF("gocc", "gocc", "", `(?m)^![a-z]\w*\s*:\s*['(]|<<[^\n]*,\s*nil\s*>>|^<<\s*import\b`)
	Lark  = likeBNF("lark", "Lark", ".lark", `(?m)^%import \.?\w+(\.\w+| \()|^%ignore [\w"/]|^\?[a-z_]\w*\s*:[^:=]`)
	ANTLR = likeBNF("antlr", "ANTLR", ".g4", `(?m)^((lexer|parser) )?grammar \w+\s*;|^fragment\s+[A-Z]\w*\s*:`)
	PEG   = likeBNF("peg", "a PEG parser generator", ".peg .pegjs .peggy .pest",
		`(?m)^\w+\s*=\s*[_@$]\{|^\w+\s*=\s*\{.*["\w)] ~ ["\w(!]|^\w+\s*(<-|←).*\s[!&]["'\w(.\[]|^\s*[=/] .*\b\w+:[\w("].*\{\s*return\b`)
	Nearley = likeBNF("nearley", "nearley", ".ne", `(?m)^@builtin "|^@\{%|^@lexer \w|\{%\s*id\s*%\}`)
	TatSu   = likeBNF("tatsu", "TatSu", "", `(?m)^@@(grammar|whitespace|comments|keyword)\s*::`)
	GOLD    = likeBNF("gold", "GOLD", ".grm", `(?m)^"Start Symbol"\s*=`)
	CUP     = likeBNF("cup", "CUP", ".cup", `(?m)^non ?terminal\s+[\w.<>\[\]]+[\w\s,]*;|\{:[^\n]*RESULT\s*=`)
	Coco    = likeBNF("coco", "Coco/R", ".atg", `(?ms)^COMPILER \w+.*^PRODUCTIONS\b`)
	Lezer   = likeBNF("lezer", "Lezer", "", `(?m)^@top \w+`)
	Speech  = likeBNF("speech", "speech recognition (SRGS or JSGF)", "", `^#(ABNF|JSGF) V?1\.0`)
)

// LikeBNF lists them.
var LikeBNF = build.Notations{GrammarKit, BNFC, Gocc, Lark, ANTLR, PEG, Nearley, TatSu, GOLD, CUP, Coco, Lezer, Speech}

// likeBNF returns a tool that is known by some extensions or by a pattern.
func likeBNF(d model.Dialect, name, extensions, pattern string) *build.Notation {
	n := &build.Notation{Dialects: tool(d, name), Extensions: map[string]model.Dialect{}}
	for _, extension := range strings.Fields(extensions) {
		n.Extensions[extension] = d
	}
	n.Recognises = matching(lazy.Regexp(pattern))
	return n
}

func matching(pattern func() *regexp.Regexp) func(*build.Sample) bool {
	// The patterns run at each keystroke, and a tool's marks come early.
	const window = 4 << 10
	return func(s *build.Sample) bool {
		return !s.Sections && !slices.Contains([]string{".y", ".yy"}, s.Extension) && pattern().MatchString(s.Head[:min(len(s.Head), window)])
	}
}
