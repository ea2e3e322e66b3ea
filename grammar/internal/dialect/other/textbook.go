package other

import (
	"regexp"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
	"lrls/grammar/lazy"
)

// LikeBNF lists the tools whose files look like BNF, and often end in .bnf or .grammar.
var LikeBNF = build.Notations{
	likeBNF("grammar-kit", "JetBrains Grammar-Kit", "",
		line("=", `^\s*\{?\s*(parserClass|parserUtilClass|parserImports|psi[A-Z]\w+|(element|token)Type[A-Z]\w+|generate[A-Z]\w+|classHeader)\s*=`),
		sign{pattern: lazy.Regexp(`^\s*((//.*|/\*(?s:.*?)\*/)\s*)*\{\s*((//.*|/\*(?s:.*?)\*/)\s*)*[\w-]+(\(.*\))?\s*=`)},
		line("=", `^\s+(tokens\s*=\s*\[\s*$|(extends|implements|pin)\(".*"\)\s*=)`),
		line("{", `\{\s*(pin|recoverWhile|mixin|methods|extends|elementType)(\(.*\))?\s*=`),
		line("::=", `^((private|external|fake|meta|left) )+\w+\s*::=.*(<<|[!&][\w('])`)),
	likeBNF("bnfc", "BNFC", ".cf",
		line("::=", `^\s*([A-Z][A-Za-z]\w*[A-Za-z]\d*|_|\(:\))\s*\.\s+\[?[A-Z]\w*\]?\s*::=.*;`),
		line("coercions ", `^coercions [A-Z]\w* \d+\s*;`)),
	likeBNF("gocc", "gocc", "", line("!", `^![a-z]\w*\s*:\s*['(]`), line("<<", `<<.*,\s*nil\s*>>|^<<\s*import\b`)),
	likeBNF("lark", "Lark", ".lark", line("%i", `^%import \.?\w+(\.\w+| \()|^%ignore [\w"/]`), line("?", `^\?[a-z_]\w*\s*:[^:=]`)),
	likeBNF("antlr", "ANTLR", ".g4", line("grammar ", `^((lexer|parser) )?grammar \w+\s*;`), line("fragment ", `^fragment\s+[A-Z]\w*\s*:`)),
	likeBNF("peg", "a PEG parser generator", ".peg .pegjs .peggy .pest",
		line("= ", `^\w+\s*=\s*[_@$]\{`), line(" ~ ", `^\w+\s*=\s*\{.*["\w)] ~ ["\w(!]`),
		line("<-", `^\w+\s*<-.*\s[!&]["'\w(.\[]`), line("←", `^\w+\s*←.*\s[!&]["'\w(.\[]`),
		line("return", `^\s*[=/] .*\b\w+:[\w("].*\{\s*return\b`)),
	likeBNF("nearley", "nearley", ".ne", line("@", `^@(builtin "|\{%|lexer \w)`), line("{%", `\{%\s*id\s*%\}`)),
	likeBNF("tatsu", "TatSu", "", line("@@", `^@@\w+\s*::`)),
	likeBNF("gold", "GOLD", ".grm", line(`"Start Symbol"`, `^"Start Symbol"\s*=`)),
	likeBNF("cup", "CUP", ".cup", line("terminal ", `^non ?terminal\s+[\w.<>\[\]]+[\w\s,]*;`), line("RESULT", `\{:.*RESULT\s*=`)),
	likeBNF("coco", "Coco/R", ".atg", line("COMPILER ", `^COMPILER \w+\s*($|/|\$)`)),
	likeBNF("lezer", "Lezer", "", line("@top ", `^@top \w+`)),
	likeBNF("speech", "speech recognition (SRGS or JSGF)", "", line("1.0", `^#(ABNF|JSGF) V?1\.0`)),
}

// sign is a line that only one tool's files have. Detection runs at each
// keystroke, so the pattern is tried only on the lines that hold the key.
// Without a key, it is tried on the start of the text.
type sign struct {
	key     string
	pattern func() *regexp.Regexp
}

func line(key, pattern string) sign { return sign{key, lazy.Regexp(pattern)} }

// likeBNF returns a tool that is known by some extensions or by a sign.
func likeBNF(d model.Dialect, name, extensions string, signs ...sign) *build.Notation {
	n := &build.Notation{Dialects: tool(d, name), Extensions: map[string]model.Dialect{}}
	for _, extension := range strings.Fields(extensions) {
		n.Extensions[extension] = d
	}
	n.Recognises = func(s *build.Sample) bool {
		const window = 8 << 10
		start := build.Sample{Head: s.Head[:min(len(s.Head), window)]}
		return !s.Sections && s.Extension != ".y" && s.Extension != ".yy" &&
			slices.ContainsFunc(signs, func(g sign) bool { return g.isIn(&start) })
	}
	return n
}

func (g sign) isIn(s *build.Sample) bool {
	if g.key == "" {
		return strings.Contains(s.Head, "{") && g.pattern().MatchString(s.Head)
	}
	return s.HasLine(g.key, g.pattern)
}
