package lex

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/internal/standin"
	"lrls/grammar/lazy"
)

// scannerInternal matches flex's own names, and those that a flag on its command
// line would give: another prefix, or a reentrant scanner.
var scannerInternal = lazy.Regexp(`^(?:_*YY|yy_|yyg$|yy\w+_r$|yyscan|yyextra|yycolumn|yy[gs]et_|flex_|FLEX_)|` +
	`(?:lval|lloc|yyin|yyout|[^y]text|[^y]leng|[^y]lineno|restart|lex|lex_\w+|_scan_\w+|_buffer|_flex_debug|STYPE|LTYPE)$`)

// scannerMacros are what actions use in any scanner. They do nothing, but take
// the arguments that flex's do.
const scannerMacros = `#define FLEX_SCANNER
#define FLEXINT_H
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
extern int yylrls_state;
#ifndef YY_TYPEDEF_YY_BUFFER_STATE
#define YY_TYPEDEF_YY_BUFFER_STATE
typedef struct yy_buffer_state *YY_BUFFER_STATE;
#endif
#ifndef YY_TYPEDEF_YY_SIZE_T
#define YY_TYPEDEF_YY_SIZE_T
typedef size_t yy_size_t;
#endif
#define YY_NULL 0
#define YY_END_OF_BUFFER_CHAR 0
#ifndef YY_BUF_SIZE
#define YY_BUF_SIZE 16384
#endif
#define BEGIN yylrls_state =
#define YY_START (yylrls_state + 0)
#define YYSTATE YY_START
#define YY_CURRENT_BUFFER ((YY_BUFFER_STATE) (size_t) yylrls_state)
#define YY_AT_BOL() (yylrls_state + 0)
#define YY_FLUSH_BUFFER ((void) yylrls_state)
#define YY_NEW_FILE ((void) yylrls_state)
#define REJECT { (void) yylrls_state; }
#define yymore() ((void) yylrls_state)
#define yyless(length) ((void) (yylrls_state = (length)))
#define unput(character) ((void) (yylrls_state = (character)))
#define yy_set_bol(at_start) ((void) (yylrls_state = (at_start)))
#define yy_set_interactive(is_interactive) ((void) (yylrls_state = (is_interactive)))
`

// scannerDefaults are the macros that the user's code may have defined by now.
const scannerDefaults = `#if __has_include(<unistd.h>) && !defined YY_NO_UNISTD_H
#include <unistd.h>
#endif
#ifndef ECHO
#define ECHO ((void) yylrls_state)
#endif
#ifndef yyterminate
#define yyterminate() return YY_NULL
#endif
#ifndef YY_FATAL_ERROR
#define YY_FATAL_ERROR(message) ((void) yylrls_state, (void) (message))
#endif
#ifndef YY_BREAK
#define YY_BREAK break;
#endif
#ifndef YY_USER_ACTION
#define YY_USER_ACTION
#endif
`

// scannerFunctions are the functions of a scanner in C that its prefix renames,
// without the last parameter of a reentrant one.
var scannerFunctions = []struct{ result, name, parameters string }{
	{"void", "restart", "FILE *file"},
	{"void", "_switch_to_buffer", "YY_BUFFER_STATE buffer"},
	{"YY_BUFFER_STATE", "_create_buffer", "FILE *file, int size"},
	{"void", "_delete_buffer", "YY_BUFFER_STATE buffer"},
	{"void", "_flush_buffer", "YY_BUFFER_STATE buffer"},
	{"void", "push_buffer_state", "YY_BUFFER_STATE buffer"},
	{"void", "pop_buffer_state", ""},
	{"YY_BUFFER_STATE", "_scan_buffer", "char *base, yy_size_t size"},
	{"YY_BUFFER_STATE", "_scan_string", "const char *text"},
	{"YY_BUFFER_STATE", "_scan_bytes", "const char *bytes, int length"},
	{"void *", "alloc", "yy_size_t size"},
	{"void *", "realloc", "void *pointer, yy_size_t size"},
	{"void", "free", "void *pointer"},
	{"int", "lex_destroy", ""},
	{"char *", "get_text", ""},
	{"int", "get_leng", ""},
	{"int", "get_lineno", ""},
	{"void", "set_lineno", "int line"},
	{"FILE *", "get_in", ""},
	{"void", "set_in", "FILE *file"},
	{"FILE *", "get_out", ""},
	{"void", "set_out", "FILE *file"},
	{"int", "get_debug", ""},
	{"void", "set_debug", "int on"},
}

// InCode reports whether a cursor is in an action or another piece of code.
func (f *File) InCode(offset int) bool {
	return slices.ContainsFunc(f.Code, func(c Code) bool { return c.Span.Touches(offset) })
}

// scannerWriter writes the stand-in for flex's output.
type scannerWriter struct {
	*File
	w                  *standin.Writer
	prefix             string
	reentrant, isClass bool
}

// StandIn returns the stand-in for the scanner, or nil for a text that is not
// flex. parser is that of its grammar, whose header it takes over, or nil.
func (f *File) StandIn(parser *grammar.StandIn) *grammar.StandIn {
	if f.Foreign != "" {
		return nil
	}
	s := &scannerWriter{File: f, w: standin.NewWriter(f.Text), isClass: f.isOn("c++")}
	s.prefix, s.reentrant = cmp.Or(f.valueOf("prefix"), "yy"), f.isOn("reentrant") && !s.isClass
	stem := strings.TrimSuffix(filepath.Base(f.Name), filepath.Ext(f.Name))
	out := &standin.File{
		Language: standin.C, Function: "yylex", Internal: scannerInternal(), Broken: f.Broken(),
		OutputStems: []string{"lex.yy", "lex." + s.prefix, stem, stem + ".yy", stem + ".lex"},
	}
	if parser != nil && parser.Language != standin.Go {
		out.Header, out.HeaderNames, out.SharedNames = parser.Header, parser.HeaderNames, parser.SharedNames
		out.Language, out.Output, out.SharedIsLikely = parser.Language, parser.Output, true
	}
	if s.isClass || slices.Contains([]string{".ll", ".lpp", ".lxx", ".l++"}, filepath.Ext(f.Name)) ||
		slices.ContainsFunc(f.Code, func(c Code) bool { return standin.IsCPlusPlus(f.TextOf(c.Span)) }) {
		out.Language = standin.CPlusPlus
	}
	out.Prelude = s.prelude()

	s.copy(Top)
	s.w.Print("#include <", standin.PreludeName, ">\n")
	s.copy(Prologue)
	s.w.Print(scannerDefaults)
	for number, condition := range f.Conditions {
		s.w.Print("#define ")
		if condition.Name.Span.Empty() {
			s.w.Print(condition.Name.Text)
		} else {
			s.w.Copy(condition.Name.Span)
		}
		s.w.Printf(" %d\n", number)
	}
	s.writeScanner()
	s.copy(Epilogue)
	out.Main = s.w.Text()
	return out
}

func (f *File) isOn(name string) bool {
	option, given := f.Option(name)
	return given && option.On
}

func (f *File) valueOf(name string) string {
	option, _ := f.Option(name)
	return option.Value
}

// copy writes the code of a kind. Neighbouring lines of it are joined, since one
// may end in a backslash or in the middle of a comment.
func (s *scannerWriter) copy(kind CodeKind) {
	var run grammar.Span
	for _, c := range s.Code {
		switch {
		case c.Kind != kind:
		case !run.Empty() && run.End <= c.Span.Start && strings.TrimSpace(s.Text[run.End:c.Span.Start]) == "":
			run.End = c.Span.End
		default:
			s.w.CopyLines(run)
			run = c.Span
		}
	}
	s.w.CopyLines(run)
}

// declare writes the declaration of a function that takes a reentrant scanner last.
func (s *scannerWriter) declare(w *standin.Writer, result, name, parameters string) {
	if s.reentrant {
		parameters = strings.TrimPrefix(parameters+", yyscan_t yyscanner", ", ")
	}
	w.Printf("%s %s(%s);\n", result, name, cmp.Or(parameters, "void"))
}

// prelude is what flex declares before the code of the first section.
func (s *scannerWriter) prelude() string {
	w := standin.NewWriter("")
	renamed := []string{"lex", "wrap"}
	switch {
	case s.isClass:
		renamed = []string{"FlexLexer"}
	case s.reentrant:
		renamed = append(renamed, "lex_init", "lex_init_extra", "get_extra", "set_extra", "get_column", "set_column", "get_lval", "set_lval", "get_lloc", "set_lloc")
	default:
		renamed = append(renamed, "text", "leng", "lineno", "in", "out", "_flex_debug")
	}
	for _, function := range scannerFunctions {
		if !s.isClass {
			renamed = append(renamed, function.name)
		}
	}
	for _, name := range renamed {
		if s.prefix != "yy" {
			w.Printf("#ifndef yy%[1]s\n#define yy%[1]s %[2]s%[1]s\n#endif\n", name, s.prefix)
		}
	}
	w.Print(scannerMacros)
	if s.isClass {
		w.Print("#include <iostream>\n#include <FlexLexer.h>\n")
		return w.Text().String()
	}
	if s.reentrant {
		w.Print("#ifndef YY_TYPEDEF_YY_SCANNER_T\n#define YY_TYPEDEF_YY_SCANNER_T\ntypedef void *yyscan_t;\n#endif\nextern int yycolumn;\n")
	}
	// In a reentrant scanner these are macros, of the same types.
	w.Print("extern int yyleng, yylineno, yy_flex_debug;\nextern FILE *yyin, *yyout;\n")
	if s.isOn("array") || s.isOn("lex-compat") || strings.Contains("\n"+s.TextOf(s.Sections[0]), "\n%array") {
		w.Print("extern char yytext[];\n")
	} else {
		w.Print("extern char *yytext;\n")
	}
	for _, function := range scannerFunctions {
		s.declare(w, function.result, "yy"+function.name, function.parameters)
	}
	return w.Text().String()
}

// writeScanner writes yylex, after the declarations that need the user's types.
func (s *scannerWriter) writeScanner() {
	w := s.w
	head := "int " + cmp.Or(s.valueOf("yyclass"), "yyFlexLexer") + "::yylex()"
	if !s.isClass {
		head = "int yylex(" + s.writeDeclarations() + ")"
	}
	w.Print("#ifndef YY_DECL\n#define YY_DECL ", head, "\n#endif\nYY_DECL {\n")
	s.copy(Entry)
	w.Print("YY_USER_ACTION\n")
	for _, c := range s.Code {
		switch c.Kind {
		case Action:
			w.Print("do {")
			w.Copy(c.Span)
			w.Print("\n\n} while (0);\n")
		case Stray:
			w.CopyLines(c.Span)
		}
	}
	w.Print("yyterminate();\n}\n")
}

// writeDeclarations returns the parameters of yylex.
func (s *scannerWriter) writeDeclarations() string {
	w := s.w
	var parameters []string
	if locations := s.isOn("bison-locations"); locations || s.isOn("bison-bridge") {
		w.Print("#ifndef yylval\nextern YYSTYPE *yylval;\n#endif\n")
		s.declare(w, "YYSTYPE *", "yyget_lval", "")
		parameters = append(parameters, "YYSTYPE *yylval_param")
		if locations {
			w.Print("#ifndef yylloc\nextern YYLTYPE *yylloc;\n#endif\n")
			s.declare(w, "YYLTYPE *", "yyget_lloc", "")
			parameters = append(parameters, "YYLTYPE *yylloc_param")
		}
	}
	if s.reentrant {
		if own := s.valueOf("extra-type"); own != "" {
			w.Print("#define YY_EXTRA_TYPE ", own, "\n")
		}
		w.Print("#ifndef YY_EXTRA_TYPE\n#define YY_EXTRA_TYPE void *\n#endif\n#ifndef yyextra\nextern YY_EXTRA_TYPE yyextra;\n#endif\n")
		w.Print("struct yyguts_t { YY_EXTRA_TYPE yyextra_r; };\n")
		w.Print("int yylex_init(yyscan_t *scanner);\nint yylex_init_extra(YY_EXTRA_TYPE extra, yyscan_t *scanner);\n")
		s.declare(w, "YY_EXTRA_TYPE", "yyget_extra", "")
		s.declare(w, "void", "yyset_extra", "YY_EXTRA_TYPE extra")
		s.declare(w, "int", "yyget_column", "")
		s.declare(w, "void", "yyset_column", "int column")
		parameters = append(parameters, "yyscan_t yyscanner")
	}
	if option, given := s.Option("input"); !given || option.On {
		w.Print("#if defined __cplusplus\n")
		s.declare(w, "static int", "yyinput", "")
		w.Print("#elif !defined YY_NO_INPUT\n")
		s.declare(w, "static int", "input", "")
		w.Print("#endif\n")
	}
	s.declare(w, "static void", "yyunput", "int character, char *at")
	if option, given := s.Option("yywrap"); given && !option.On {
		w.Print("#undef yywrap\n#define yywrap(...) 1\n")
	} else {
		w.Print("#ifndef YY_SKIP_YYWRAP\n#ifdef __cplusplus\nextern \"C\"\n#endif\n")
		s.declare(w, "int", "yywrap", "")
		w.Print("#endif\n")
	}
	if s.isOn("stack") {
		s.declare(w, "static void", "yy_push_state", "int state")
		s.declare(w, "static void", "yy_pop_state", "")
		s.declare(w, "static int", "yy_top_state", "")
	}
	return cmp.Or(strings.Join(parameters, ", "), "void")
}
