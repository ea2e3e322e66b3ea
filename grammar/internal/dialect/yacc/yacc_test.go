package yacc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
	"lrls/grammar/internal/readtest"
)

// action wraps code in a grammar whose second rule shows that the action ended
// where it should.
func action(header, code string) string {
	return header + "\n%token A\n%%\ns: A {" + code + "} | t;\nt: A A;\n"
}

const actionRules = "s: A | t; t: A A"

// bisonCases are all accepted by Bison 3.8.
var bisonCases = []readtest.Case{
	{"sections", "%{\n#include <a.h>\nconst char *s = \"%}\"; /* %} */\n%}\n%token A\n%%\ns: A;\n%%\nint f() { return 0; }\n", "s: A", ""},
	{"no second mark or final newline", "%token A\n%%\ns: A", "s: A", ""},
	{"one line", "%token A %% s: A | s A", "s: A | s A", ""},
	{"optional semicolons", "%token A;\n%%\ns: t u\nt: A;; | u\nu:\n", "s: t u; t: A | u; u: ε", ""},
	{"tabs and form feeds", "%token\tA\n\f\n%%\n\fs:\tA\v;", "s: A", ""},
	{"dots and dashes", "%token .a a.b a-b\n%%\nmy-rule.x: .a a.b a-b;", "my-rule.x: .a a.b a-b", ""},
	{"declared by precedence", "%left A\n%right B\n%nonassoc C\n%precedence D\n%%\ns: A B C D;", "s: A B C D", ""},
	{"numbers and aliases", "%token <n> A 300 \"a\" B 0x200 C \"{\" D \"<->\"\n%%\ns: \"a\" B \"{\" \"<->\";", "s: A B C D", ""},
	{"translated alias", "%token A _(\"a b\")\n%%\ns: \"a b\";", "s: A", ""},
	{"alias declared late", "%left \"+\"\n%%\ns: \"+\" P;\n%token P \"+\";", "s: P P", ""},
	{"string without a name", "%%\ns: \"if\" \"%%\" \"/*\";", `s: "if" "%%" "/*"`, ""},
	{"characters", "%%\ns: '\\n' '\\012' '\\x41' '\\'' '\"' '\\\\' '{' '\\177';", `s: '\n' '\n' 'A' '\'' '"' '\\' '{' '\177'`, ""},
	{"token 0", "%token END 0 \"end\"\n%token END 0\n%%\ns: 'a' \"end\";", "s: 'a' END", ""},
	{"predefined tokens", "%%\ns: error YYerror YYUNDEF YYEOF;", "s: error error YYUNDEF $end", ""},
	{"nterm", "%nterm <int> t s\n%%\ns: t {}; t: %empty {};", "s: t; t: ε", ""},
	{"declarations among rules", "%%\nt: A;\n%start s;\ns: t B\n%token A;\n%left B;\n%code {};", "t: A; s: t B", ""},
	{"several starts", "%start a b\n%%\na: 'a'; b: 'b';", "$accept: YY_PARSE_b b $end; a: 'a'; b: 'b'", ""},
	{"mid-rule actions", "%%\ns: 'a' {} 'b' { $$; } {} { $5; };", "$@1: ε; @2: ε; @3: ε; s: 'a' $@1 'b' @2 @3", ""},
	{"typed mid-rule action", "%define api.value.type union\n%%\ns: <int>{ $$ = 1; }[n] 'a' { $n; };", "@1: ε; s: @1 'a'", ""},
	{"named references", "%%\ns[r] /* c */ : s[ l ] 'a'[/* d */ x.y] { $r = $l + $[x.y]; } | 'b';", "s: s 'a' | 'b'", ""},
	{"nested tags", "%token <std::vector<Expr *>> A <decltype(a->b)> B <std::map<int,\n int>> C\n%%\ns: A B C {};", "s: A B C", ""},
	{"useless rules come last", "%%\ns: u | 'a' t; u: u 'u'; t: 't';", "s: 'a' t; t: 't'; s: u; u: u 'u'", ""},
	{"code directives", `%code { a } %code requires { b } %union u { int n; } %union { int m; }
%destructor { free($$); } <*> <> <n> A %printer { } A
%initial-action { @$; } %param {int a} {int b} %lex-param {int c} %parse-param {int d}
%token A
%%
s: A;`, "s: A", "W invalid-declaration <*>; W invalid-declaration <n>"},
	{"option directives", `%require "3.2" %language "c" %skeleton "yacc.c" %header "p.h" %output "p.c" %file-prefix "p"
%locations %debug %verbose %no-lines %token-table %expect 0 %default-prec
%define api.pure %define parse.error verbose %define api.prefix {p} %define lr.type ielr
%%
s: 'a';`, "s: 'a'", ""},
	{"old spellings", `%pure_parser %name-prefix="x" %error_verbose %token_table %no_lines %expect_rr 0 %defines
%file-prefix = "p" %output="p.c" %no_default_prec %define lr.keep_unreachable_states
%term A, B %binary C
%%
s: A B C;`, "s: A B C", "W deprecated %pure_parser; W deprecated %name-prefix; W deprecated %error_verbose; W deprecated %token_table; " +
		"W deprecated %no_lines; W deprecated %expect_rr; W deprecated %file-prefix = ; W deprecated %output=; W deprecated %no_default_prec; " +
		"W deprecated lr.keep_unreachable_states; W invalid-declaration ,"},
	{"yacc mode", "%yacc %fixed-output-files\n%%\ns: 'a';", "s: 'a'", "W deprecated %fixed-output-files"},
	{"GLR", "%glr-parser %expect-rr 1\n%%\ns: 'a' %dprec 1 %merge <m> %expect-rr 1 | 'a' %dprec 2 %expect 0 %expect-rr 1 | %?{ ok } 'b';", "s: 'a' | 'a'; $@1: ε; s: $@1 'b'", ""},
	{"line directive", "%token A\n#line 7 \"g.y\"\n%%\ns: A;", "s: A", ""},
	{"prec declares a token", "%%\ns: 'a' %prec Q | Q;", "s: 'a' | Q", "W undefined-symbol Q"},
	{"type of nothing", "%type <n> gone\n%%\ns: 'a';", "s: 'a'", "W undefined-symbol gone"},
	{"braces in C", action("", ` "}\"}" '}' '\'' '"' /* } */ // }`+"\n { } "), actionRules, ""},
	{"spliced lines", action("", " \"a\\\n}\" // \\\n }\n /\\\n* } *\\\n/ '\\\\\n''"), actionRules, ""},
	{"digraphs", action("", " if (a<<%b) <% } { %> "), actionRules, ""},
	{"backtick in C", action("%{\n#include <a.h>\n%}", "\n#if 0\n`\n#endif\n"), actionRules, ""},
	{"label in an action", action("", "\nfail:\n;\n| x\n"), actionRules, ""},
}

// The code in these is right, though Bison 3.8 loses its way in it.
var hostLanguageCases = []readtest.Case{
	{"C++ raw strings", action("", ` R"(}")" u8R"x(})"`+"\n"+`')x" `), actionRules, ""},
	{"C++ digit separators", action("", " 1'000 + 0xFF'FF + u8'}' + L'{'; "), actionRules, ""},
	{"D", action(`%language "D"`, " `}\\` r\"\\\" /+ /+ } +/ } +/ "), actionRules, ""},
	{"Java text block", action(`%language "Java"`+"\n%{\npackage a;\n%}", " \"\"\"\n } \" \\\"\"\" \n\"\"\"; "), actionRules, ""},
}

// bisonErrorCases are all refused by Bison.
var bisonErrorCases = []readtest.Case{
	{"undefined", "%%\ns: 'a' b b;", "s: 'a' b b", "E undefined-symbol b; E undefined-symbol b"},
	{"undefined start", "%start q\n%%\ns: 'a';", "s: 'a'", "E undefined-symbol q"},
	{"token as start", "%token A\n%start A\n%%\ns: A;", "s: A", "E syntax A"},
	{"token with rules", "%token A\n%%\ns: A; A: 'a';", "s: A; A: 'a'", "E token-with-rules A"},
	{"rules for error", "%%\ns: error; error: 'a';", "", "E token-with-rules error"},
	{"no sentence", "%%\ns: s 'a';", "s: s 'a'", "E empty-language s"},
	{"no rules", "%token A\n%%\n", "", "E syntax %token A"},
	{"two precedences", "%verbose %left A\n%right A\n%%\ns: A;", "s: A", "E invalid-declaration A"},
	{"two types", "%verbose %token <a> A\n%type <b> A\n%%\ns: A;", "s: A", "E invalid-declaration A"},
	{"one number twice", "%verbose %token A 300 B 300\n%%\ns: A B;", "s: A B", "E invalid-declaration 300"},
	{"what byacc would take", "%token A 300 B 300\n%%\ns: A B '<=';", "s: A B '<='", "W invalid-declaration 300; W syntax '<='"},
	{"bad characters", "%%\ns: '' '\\q' '\\0';", "", `E syntax ''; E syntax '\q'; E syntax '\0'`},
	{"empty with symbols", "%%\ns: 'a' %empty;", "s: 'a'", "E syntax %empty"},
	{"prec of a nonterminal", "%verbose\n%%\ns: t %prec t; t: 'a';", "s: t; t: 'a'", "E syntax %prec t"},
	{"ambiguous name", "%%\ns: t t { $t; }; t: 'a';", "s: t t; t: 'a'", "E ambiguous-reference t"},
	{"bad lr.type", "%define lr.type slr\n%%\ns: 'a';", "s: 'a'", "E invalid-declaration slr"},
	{"misspelt variable", "%define lr.tpye ielr\n%%\ns: 'a';", "s: 'a'", "E invalid-declaration lr.tpye"},
	{"misspelt directive", "%tokn A B\n%%\ns: A B;", "s: A B", "E syntax %tokn"},
	{"missing argument", "%expect\n%token A\n%%\ns: A;", "s: A", "E syntax %expect"},
	{"byacc's form beside Bison's", "%define api.pure\n%< A\n%%\ns: A = {};", "s: A", "E syntax %<; E syntax ="},
	{"option among rules", "%%\ns: 'a';\n%verbose\nt: 'b';", "", "E syntax %verbose"},
	{"declaration among rules without semicolon", "%%\ns: A;\n%token A\nt: 'b';", "", "E syntax %token"},

	{"half-typed name", "%%\ns: t;\nnew\nt: 'a';", "", "E syntax new"},
	{"half-typed prec", "%%\ns: t %prec\nt: 'a';", "s: t; t: 'a'", "E syntax %prec"},
	{"missing colon", "%%\ns: t;\nt 'a' | 'b';", "s: t; t: 'a' | 'b'", "E syntax t"},
	{"textbook arrow", "%%\ns -> t;\nt ::= 'a';", "s: t; t: 'a'", "E syntax ->; E syntax ::="},
	{"missing mark", "%token A\ns: t;\nt: A;\n%%\nint x;", "s: t; t: A", "E syntax s"},
	{"rule before the mark", "%token A\ns: t;\n%%\nt: A;", "s: t; t: A", "E syntax s"},
	{"bare operators", "%%\ns: s + s | ( s ) | 'a';", "", "E syntax +; E syntax ("},
	{"unclosed action", "%%\ns: t { f(\n | 'b';\nt: 'a' { g(); };\n%%\nint f() {}", "s: t | 'b'; t: 'a'", "E syntax {"},
	{"unclosed action before a rule", "%%\ns: t { if (a) { b; }\nt:\n 'a' {}\n", "s: t; t: 'a'", "E syntax {"},
	{"unclosed union", "%union { int a;\n%token A\n%%\ns: A {};", "s: A", "E syntax {"},
	{"unclosed prologue", "%{ int a;\n%token A\n%%\ns: A;", "s: A", "E syntax %{"},
	{"unclosed comment", "%%\ns: t; /* to do\nt: 'a';", "s: t; t: 'a'", "E syntax /*"},
	{"unclosed comment in an action", "%%\ns: t { /* }\n;\nt: 'a';", "s: t; t: 'a'", "E syntax {"},
	{"unclosed string", "%%\ns: \"ab t;\nt: 'a';", "s: t; t: 'a'", `E syntax "ab`},
	{"unclosed string in an action", "%%\ns: t { f(\"a); };\nt: 'a';", "s: t; t: 'a'", `E syntax "`},
	{"unclosed tag", "%token <n A\n%%\ns: A;", "s: A", "E syntax <"},
	{"unclosed label", "%%\ns: t[ ;\nt: 'a';", "s: t; t: 'a'", "E syntax ["},
	{"comment closed by the next", "%%\ns: t u; /* to do\nt: 'a';\nu: 'b'; /* done */", "s: t u; t: 'a'; u: 'b'", "E syntax /*"},
	{"comment over the mark", "%token A\n/*\n%%\ns: t; /* x */\nt: A;", "s: t; t: A", "E syntax /*"},
	{"comment into an action", "%%\ns: t /*\n;\nt: 'a' { /* c */ h(); x = 1; };", "s: t; t: 'a'", "E syntax /*"},
	{"comment out of an action", "%%\ns: t { /* f(); }\n;\nt: 'a' { /* c */ };", "s: t; t: 'a'", "E syntax /*"},
	{"comment out of the prologue", "%{ /* a\n%}\n%token A /* b */\n%%\ns: A;", "s: A", "E syntax /*"},
	{"nested comment beside a slip", "%%\n/* old:\nt: 'b' /* c */\ns: x;", "s: x", "E undefined-symbol x"},
	{"mark among declarations", "%token A\n%%\n%token B\n%left C\n%%\n/* x */ s: A B C;\n%%\nint x;", "s: A B C", "E syntax %%"},
	{"mark among rules", "%%\ns: t u;\n%%\nt: 'a';\nu: 'b';\n%%\nint x;", "s: t u; t: 'a'; u: 'b'", "E syntax %%"},
	{"mark inside a rule", "%%\ns: t u\n%%\n'c' {};\nt: 'a';\nu: 'b';", "s: t u 'c'; t: 'a'; u: 'b'", "E syntax %%"},
	{"union closed early", "%union { int a; } int b; }\n%%\ns: 'a';", "s: 'a'", "E syntax }"},
	{"symbol after a semicolon", "%verbose\n%%\ns: 'a'; 'b';", "s: 'a' 'b'", "E syntax 'b'"},
	{"the same, perhaps for byacc", "%%\ns: 'a'; 'b';", "s: 'a' 'b'", "W syntax 'b'"},
	{"equals without quotes", "%token A\n%%\ns: A = s | A = '(' s ')' { $$ = 1; } | A = s;", "", "E syntax =; E syntax =; E syntax ="},
	{"block closed early", "%%\ns: t { if (a) b; } else { c; } x(); }\n;\nt: 'a';", "s: t; t: 'a'", "E syntax }"},
	{"rule commented out", "%%\ns: t;\n/*\nt: 'a';\n*/", "s: t", "E undefined-symbol t"},
	{"action closed early", "%%\ns: t { a(); } b = 1; c(); d++; }\n;\nt: 'a' x x;", "", "E syntax =; E undefined-symbol x"},
	{"stray brace", "%%\ns: t {} };\nt: 'a';", "s: t; t: 'a'", "E syntax }"},

	{"template", "@PURE@\n%token A @MORE@\n%%\ns: A B { @CALL@(); };", "s: A B", "E template-placeholder @PURE@; E template-placeholder @MORE@; E template-placeholder @CALL@"},
	{"conditional", "#ifdef X\n%left A\n#else\n%right A\n#endif\n%%\ns: A;", "s: A", "E template-placeholder #ifdef X; E template-placeholder #else; E template-placeholder #endif"},
	{"macro", "%token A\n%%\ns: A | COPY_OF(t, {x}) | ~p~t;\nt<n>: A;", "s: A | ε | t; t: A", "E template-placeholder COPY_OF(t, {x}); E template-placeholder ~p~"},
}

var byaccCases = []readtest.Case{
	{"old directives", "%term A\n%0 B\n%< C\n%> D\n%2 E\n%%\ns: A B C D %= E;", "s: A B C D", ""},
	{"old actions", "%token A\n%%\ns: A = { f(); } | A A = $$ = g(';', $1);\n;", "s: A | A A", ""},
	{"old statements", "%token A\n%%\ns: A = goto out;\n| A A =\n f(\"{\", ';',\n 1 | 2);\n| 'a' = n += 1;\n| 'b' = yyerrok;\nt: A;", "s: A | A A | 'a' | 'b'; t: A", ""},
	{"more after a semicolon", "%0 A B\n%%\ns: A; B ;\n  { f(); } ; %prec A\n| t;\nt: A;", "s: A B | t; t: A", ""},
	{"old action right after the colon", "%%\ns:={ f(); };", "s: ε", ""},
	{"backslashes", "\\token A\n\\{ int a; \\}\n\\\\\ns: A;", "s: A", ""},
	{"any case", "%TOKEN A\n%Parse_Param { int a }\n%%\ns: A %PREC A;", "s: A", ""},
	{"ident", "%ident \"v1\"\n%%\ns: 'a';", "s: 'a'", ""},
	{"dollar in a name", "%token A$B\n%%\ns: A$B;", "s: A$B", ""},
	{"code among rules", "%%\n%{ int a; %}\ns: 'a';", "s: 'a'", ""},
	{"strings are characters", "%0 A \"a\"\n%%\ns: A \"a\" 'a' '<=';", "s: A 'a' 'a' '<='", ""},
	{"undefined is a token", "%0 A\n%%\ns: A B;", "s: A B", "W undefined-symbol B"},
	{"redeclared precedence", "%< A\n%> A\n%%\ns: A;", "s: A", "W invalid-declaration A"},
}

var btyaccCases = []readtest.Case{
	{"trial actions", "%%\ns: 'a' [ YYVALID; ] { f(); } | 'b' [ g(a[0]); ] 'c';", "s: 'a'; $@1: ε; s: 'b' $@1 'c'", ""},
	{
		"arguments", "%type <n> t(<n>) u(<n>)\n%type <n> v\n%%\ns: t(f(1, 2)) | v t($1);\nt($e): u($e) | 'a' u($e) | 'b' u($e);\nu($e): 'u';\nv: 'v';",
		"$@1: ε; s: $@1 t | v t; t: u; $@2: ε; t: 'a' $@2 u | 'b' $@2 u; u: 'u'; v: 'v'", "",
	},
}

const goHeader = "%{\n// A parser.\npackage p\n%}\n"

var goyaccCases = []readtest.Case{
	{"runes", goHeader + "%%\ns: '`' 'é' '\\u00e8' '\\n' { r := '}'; q := '`' } | t; t: '`';", "s: '`' 'é' '\\u00e8' '\\n' | t; t: '`'", ""},
	{"raw strings", action(goHeader, " a := `{\n}\\` // \\\n"), actionRules, ""},
	{"Go types", goHeader + "%union { a int }\n%token <[]tree.X> A\n%type <map[string]*T> s\n%%\ns: A { $$.val = $1.(*T) };", "s: A", ""},
	{"error examples", "%token A\n%error s A $end : \"too much\"\n%%\ns: A;", "s: A", ""},
	{"bare comma", goHeader + "%left ,\n%token A, B\n%%\ns: A B;", "s: A B", ""},
	{"names", goHeader + "%token größe a$b\n%%\ns: größe a$b;", "s: größe a$b", ""},
	{"old action", goHeader + "%binary A\n%%\ns: A = { f() };", "s: A", ""},
	{"actions in a row", goHeader + "%%\ns: 'a' { a() } { b() } | { c() } { d() } 'b';", "s: 'a'; $@1: ε; s: $@1 'b'", ""},
	{"the same type twice", goHeader + "%union { a int }\n%token <a> A\n%type <a> A\n%%\ns: A;", "s: A", ""},
	{"a string is a token", goHeader + "%token A \"a\"\n%%\ns: A \"a\";", `s: A "a"`, ""},
}

var otherGoyaccCases = []readtest.Case{
	{"a fork's aliases", goHeader + "%token A \"and\"\n%precedence A\n%%\ns: \"and\";", "s: A", ""},
	{"two Go types", goHeader + "%type <a.B> s\n%type <a.C> s\n%%\ns: 'a';", "s: 'a'", "W invalid-declaration s"},
	{"Bison's directive", goHeader + "%%\ns: %empty;", "s: ε", "E syntax %empty"},
}

func TestReadBison(t *testing.T) {
	readtest.Run(t, "g.y", grammar.Bison, slices.Concat(bisonCases, hostLanguageCases, bisonErrorCases))
}

func TestReadByacc(t *testing.T) {
	readtest.Run(t, "g.y", grammar.Byacc, slices.Concat(byaccCases, btyaccCases))
}

func TestReadGoyacc(t *testing.T) {
	readtest.Run(t, "g.y", grammar.Goyacc, slices.Concat(goyaccCases, otherGoyaccCases))
}

func TestBisonAgreesOnTheCases(t *testing.T) {
	t.Parallel()
	for _, c := range bisonCases {
		if !compareWithBison(t, c.Text) {
			t.Errorf("Bison refuses %q", c.Name)
		}
	}
	for _, c := range bisonErrorCases {
		if _, _, accepted := readtest.RunGenerator(t, c.Text, "bison"); accepted {
			t.Errorf("Bison accepts %q", c.Name)
		}
	}
}

func TestOtherGeneratorsAcceptTheCases(t *testing.T) {
	for tool, cases := range map[string][]readtest.Case{"byacc": byaccCases, "goyacc": goyaccCases} {
		t.Run(tool, func(t *testing.T) {
			for _, c := range cases {
				if _, output, accepted := readtest.RunGenerator(t, c.Text+"\n", tool); !accepted {
					t.Errorf("%q: %s", c.Name, output)
				}
			}
		})
	}
}

func TestYaccRulePrecedence(t *testing.T) {
	const rules = "%left '+'\n%right U\n%%\ns: s '+' s | s '+' 'x' s | '+' s %prec U | t; t: ;"
	for header, want := range map[string]string{"": "'+' 'x' U - -", "%no-default-prec\n": "- - U - -"} {
		g := grammar.Parse("g.y", header+rules).Grammar
		var got []string
		for _, r := range g.Rules[1:] {
			if r.Prec == grammar.NoSymbol {
				got = append(got, "-")
			} else {
				got = append(got, g.Symbols[r.Prec].Name)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q: got %v, want %s", header, got, want)
		}
	}
}

func TestYaccSettings(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "bison plain=true keep=false glr=false lr=",
		"%define lr.type { ielr }":               "bison plain=false keep=false glr=false lr=ielr",
		"%define lr.keep-unreachable-state":      "bison plain=false keep=true glr=false lr=",
		`%skeleton "glr.cc"`:                     "bison plain=false keep=false glr=true lr=",
		goHeader:                                 "goyacc plain=false keep=true glr=false lr=",
		goHeader + `%skeleton "go.m4"`:           "bison plain=false keep=false glr=false lr=",
		"/* lrls: dialect=byacc */":              "byacc plain=false keep=true glr=false lr=",
		"%{ // lrls: dialect=bison\npackage p%}": "bison plain=false keep=false glr=false lr=",
	} {
		f := grammar.Parse("g.y", text+"\n%%\ns: 'a';")
		got := fmt.Sprintf("%s plain=%t keep=%t glr=%t lr=%s", f.Dialect, f.Plain, f.Grammar.KeepUnreachable, f.GLR, f.LRType.Text)
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestYaccSources(t *testing.T) {
	f := grammar.Parse("g.y", `%expect 2
%token <n> NUM "number" /* a literal */
%left '+'
%%
// A sum.
// Of terms.
e[r]: e[l] '+' { mid($l, $$); } "number" %prec '+' %expect 1 { $r = $<n>4 + @1 + $-1 + $e; "$2"; }
  | /* nothing */
  | %empty {} ;
%%`)
	text := func(s grammar.Span) string { return f.Text[s.Start:s.End] }
	refs := func(r grammar.RuleSource) string {
		var words []string
		for _, ref := range r.Refs {
			index := strings.NewReplacer(fmt.Sprint(grammar.RefResult), "result", fmt.Sprint(grammar.RefUnknown), "unknown").Replace(fmt.Sprint(ref.Index))
			words = append(words, text(ref.Span)+":"+text(ref.Key)+"="+index)
		}
		return strings.Join(words, " ")
	}
	group, mid, host := f.Groups[0], f.Rules[1], f.Rules[2]
	number, _ := f.MentionAt(strings.LastIndex(f.Text, `"number"`) + len(`"number"`))
	for _, c := range [][2]string{
		{fmt.Sprint(group.Rules, mid.Host, host.Host, f.Expect.Count, host.Expect.Count, f.Directives[2].Level), "[2 3 4] 2 -1 2 1 1"},
		{text(group.Name) + text(group.Label) + text(group.Arrow), "er:"},
		{text(host.Span), `e[l] '+' { mid($l, $$); } "number"`},
		{text(host.Extent), text(host.Span) + " %prec '+' %expect 1 " + text(host.Action)},
		{text(host.Prec) + " " + text(host.RHS[0].Label), "%prec '+' l"},
		{text(mid.Action), text(host.RHS[2].Span)},
		{refs(mid), "$l:l=1 $$:=result"},
		{refs(host), "$r:r=result $<n>4:4=4 @1:1=1 $-1:-1=-1 $e:e=unknown"},
		{text(f.Rules[3].Span) + text(f.Rules[4].Span), "/* nothing */%empty"},
		{text(f.Symbols[group.LHS].Doc), "// A sum.\n// Of terms."},
		{text(f.Symbols[number.Symbol].Doc), "/* a literal */"},
		{text(f.Symbols[number.Symbol].Definition) + " " + f.Symbols[number.Symbol].Type, "NUM n"},
		{text(f.RuleSection), strings.Split(f.Text, "%%")[1]},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestExpectBeforeAMidRuleActionIsItsOwn(t *testing.T) {
	rules := grammar.Parse("g.y", "%%\ns: %expect 1 {} 'x' %expect 2 | 'x';").Rules
	if rules[1].Expect.Count != 1 || rules[2].Expect.Count != 2 {
		t.Errorf("got %+v and %+v", rules[1].Expect, rules[2].Expect)
	}
}

func TestDescriptionInAGoyaccForkIsNoToken(t *testing.T) {
	g := grammar.Parse("g.y", goHeader+"%type <n> s \"a sentence\"\n%%\ns: 'a';").Grammar
	if g.Terminals != len([]string{"$end", "error", "'a'"}) {
		t.Errorf("got %+v", g.Symbols)
	}
}

func TestRefsOfOtherGenerators(t *testing.T) {
	for text, want := range map[string]string{
		goHeader + "%%\ns: t 'a' t { $t; $t@2; $u; @1 }; t: 'b';":            fmt.Sprint([]int{1, 3, grammar.RefUnknown}),
		"%type t(<n>)\n%%\ns: 'a' t(1) 'b' { $1; $2; $3; };\nt($e): { $e };": "[1 3 4]",
	} {
		f := grammar.Parse("g.y", text)
		var got []int
		for _, r := range f.Rules {
			for _, ref := range r.Refs {
				got = append(got, ref.Index)
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%q: got %v, want %s", text, got, want)
		}
	}
}

func TestYaccFixesMendTheFile(t *testing.T) {
	for text, want := range map[string]string{
		"%token NUMBER\n%%\ns: NUMBRE;":      `Change to NUMBER, Declare the token NUMBRE, Add a rule for NUMBRE`,
		"%token id\n%%\ns: ID":               `Change to id, Declare the token ID, Add a rule for ID`,
		"%token A t\n%%\ns: t; t: A;":        "Remove t from %token",
		"%token t\n%%\ns: t; t: 'a';":        "Remove t from %token",
		"%lefft A\n%%\ns: A;":                "Change to %left",
		"%define lr.type ielt\n%%\ns: ;":     "Change to ielr",
		"%token A\ns: A;":                    `Insert "%%\n"`,
		"%%\ns 'a';":                         `Insert ":"`,
		"%%\ns: t { f();\n| 'a';\nt: 'b';":   `Insert " }"`,
		"%%\ns: 'a'; /* note\nt: 'b' | 'c';": `Insert " */"`,
	} {
		var titles []string
		for _, fix := range grammar.Parse("g.y", text).Problems[0].Fixes {
			titles = append(titles, fix.Title)
			if mended := grammar.Parse("g.y", grammar.Apply(text, fix.Edits)); len(mended.Problems) > 0 {
				t.Errorf("%s leaves %s in %q", fix.Title, readtest.Problems(mended), mended.Text)
			}
		}
		if got := strings.Join(titles, ", "); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestEveryDirectiveWithHelpIsKnown(t *testing.T) {
	for _, d := range []grammar.Dialect{grammar.Bison, grammar.Byacc, grammar.Goyacc} {
		for _, h := range grammar.Parse("g.y", "// lrls: dialect="+string(d)).Traits.Directives {
			for _, p := range grammar.Parse("g.y", "// lrls: dialect="+string(d)+"\n"+h.Name+"\n%%\ns: ;").Problems {
				if strings.Contains(p.Message, "has no directive") || strings.Contains(p.Message, "does not accept") {
					t.Error(p.Message)
				}
			}
		}
	}
}

var allCases = slices.Concat(bisonCases, hostLanguageCases, bisonErrorCases, byaccCases, btyaccCases, goyaccCases, otherGoyaccCases)

func TestReparseOfYaccEqualsParse(t *testing.T) { readtest.CheckRandomEdits(t, "g.y", allCases) }

func TestEveryYaccCaseFormats(t *testing.T) { readtest.CheckCasesFormat(t, "g.y", allCases) }

func FuzzYacc(f *testing.F) { readtest.Fuzz(f, "g.y", allCases) }
