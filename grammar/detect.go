package grammar

import (
	"path"
	"regexp"
	"strings"

	"lrls/grammar/internal/lazy"
	"lrls/grammar/internal/syntax"
)

// otherTools names the tools whose files are recognised but not analysed.
var otherTools = map[Dialect]string{
	"happy":       "Happy (Haskell)",
	"racc":        "Racc (Ruby)",
	"jison":       "Jison (JavaScript)",
	"menhir":      "Menhir or ocamlyacc (OCaml)",
	"grmtools":    "grmtools (Rust)",
	"lrama":       "Lrama (Ruby)",
	"grammar-kit": "JetBrains Grammar-Kit",
}

// detect tells the notation of a text from a few searches. It answers Bison
// for the whole yacc family, whose reader tells the members apart by the tree.
func detect(name, text string) Dialect {
	extension := strings.ToLower(path.Ext(name))
	switch extension {
	case ".mly":
		return "menhir"
	case ".jison":
		return "jison"
	case ".ly":
		return "happy"
	case ".lemon":
		return Lemon
	case ".ebnf":
		return EBNF
	}
	textbook := extension == ".bnf" || extension == ".grammar"
	if rules, ok := afterSectionMark(text); ok && (!textbook || colonRule().MatchString(head(rules))) {
		return Bison
	}
	yaccName := strings.HasPrefix(extension, ".y") || strings.HasSuffix(name, ".y.in")
	return detectWithoutSections(head(text), textbook, yaccName)
}

// detectWithoutSections tells the notation of a text that has no "%%".
func detectWithoutSections(text string, textbook, yaccName bool) Dialect {
	switch {
	case textbook && hasLine(text, "{", grammarKitHeader):
		return "grammar-kit"
	case textbook:
		return BNF
	case hasLine(text, "class ", raccClass) && hasLine(text, "rule", raccRule):
		return "racc"
	case hasLine(text, "%", lemonDirective), hasLine(text, "::=", lemonRule):
		return Lemon
	case yaccName && (hasLine(text, "%", yaccDirective) || !hasArrow(text)):
		return Bison
	case hasLine(text, "%%", anyLine) && !hasArrow(text):
		return Bison
	}
	return BNF
}

var (
	colonRule        = lazy.Regexp(`(?m)^\s*[\w.-]+\s*:($|[^:=])`)
	grammarKitHeader = lazy.Regexp(`^\{\s*($|\w+(\(.*\))?\s*=)`)
	raccClass        = lazy.Regexp(`^\s*class [A-Z][\w:]*\s*(<\s*[\w:]+\s*)?($|#)`)
	raccRule         = lazy.Regexp(`^\s*rule\b`)
	lemonDirective   = lazy.Regexp(`^\s*%(token_type|token_prefix|token_class|token_destructor|extra_argument|extra_context|syntax_error|parse_accept|parse_failure|stack_size|start_symbol|default_type|fallback|wildcard|include\s*\{|(left|right|nonassoc|token)(\s+[A-Z]\w*)+\s*\.(\s|$))`)
	lemonRule        = lazy.Regexp(`^\s*[a-z]\w*\s*(\(\w+\))?\s*::=[\w\s()|/]*\.\s*($|[\[{/%]|[a-z]\w*\s*(\(\w+\))?\s*::=)`)
	yaccDirective    = lazy.Regexp(`^\s*%(\{|token\b|union\b|define\b|code\b)`)
	anyLine          = lazy.Regexp(``)
)

// head returns as much of a text as detection reads.
func head(text string) string {
	const detectionWindow = 64 << 10
	return strings.TrimPrefix(text[:min(len(text), detectionWindow)], byteOrderMark)
}

func hasArrow(text string) bool {
	return strings.Contains(text, "::=") || strings.Contains(text, "→") || hasLine(text, "->", arrowRule)
}

var arrowRule = lazy.Regexp(`^\s*[\pL<][^\s:(){};]*\s*->`)

// hasLine reports whether a line that holds key matches pattern.
func hasLine(text, key string, pattern func() *regexp.Regexp) bool {
	for {
		i := strings.Index(text, key)
		if i < 0 {
			return false
		}
		end := syntax.LineEnd(text, i)
		if pattern().MatchString(text[syntax.LineStart(text, i):end]) {
			return true
		}
		text = text[end:]
	}
}

// afterSectionMark returns what follows the first "%%" that starts a line.
func afterSectionMark(text string) (string, bool) {
	for from := 0; ; {
		i := strings.Index(text[from:], "%%")
		if i < 0 {
			return "", false
		}
		before := strings.TrimRight(text[:from+i], " \t\f")
		from += i + len("%%")
		if before == "" || before == byteOrderMark || syntax.IsLineBreak(before[len(before)-1]) {
			return text[from:], true
		}
	}
}
