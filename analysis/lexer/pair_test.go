package lexer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lrls/analysis/check"
	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

func TestReturns(t *testing.T) {
	const prologue = `%x S
%{
#define RETURN(t) do { count(); return t; } while (0)
#define TOKEN(t) T_ ## t
#define SAME A
#ifdef X
#define EITHER A
#else
#define EITHER B
#endif
enum { OWN };
static int pass(int token) { trace(token); return token; }
static int pick(int c) { switch (c) { case 'a': return A; case 'b': break; default: return C; } return B; }
static int forever(int c) { return forever(c); }
%}
%%
[ab] `
	for action, want := range map[string]string{
		";":                                     "",
		"return A;":                             "A",
		"{ return (A); }":                       "A",
		"return('+');":                          "'+'",
		`return '\n';`:                          `'\n'`,
		"return yytext[0];":                     "'a' 'b'",
		"return (unsigned char) *yytext;":       "'a' 'b'",
		"return static_cast<token>(yytext[0]);": "'a' 'b'",
		"return yy::parser::token::A;":          "A",
		"return yy::parser::make_A(yytext, loc);":                    "A",
		"return x ? A : y ? B : C;":                                  "A B C",
		"if (f()) return A; else if (g()) { return B; }":             "A B",
		"{ int t; if (f()) t = A; else t = B; return t; }":           "A B",
		"{ int t = A; g(&t); return t; }":                            "…",
		"{ for (i = 0; i < n; i++) if (is(i)) return A; return B; }": "A B",
		"{ while (f()) x++; return A; }":                             "A",
		"RETURN(TOKEN(A));":                                          "T_A",
		"return SAME;":                                               "A",
		"return EITHER;":                                             "…",
		"return OWN;":                                                "…",
		"return pass(A);":                                            "A",
		"return pick('b');":                                          "B",
		"return pick(*yytext);":                                      "A B C",
		"return forever(1);":                                         "…",
		"return table[i];":                                           "…",
		"return lookup(yytext);":                                     "…",
		"FROM_A_HEADER(A);":                                          "…",
		"{ FROM_A_HEADER(); return A; }":                             "A",
		"goto out;":                                                  "…",
		"{ /* return A; */ puts(\"return B;\"); }":                   "",
		"yyterminate();":                                             "end of input",
		"|\nc return A;":                                             "A",
	} {
		tokens, more := lexer.New(lex.Parse("scan.l", prologue+action+"\n")).Returns(t.Context(), 0)
		if more {
			tokens = append(tokens, "…")
		}
		if got := strings.Join(tokens, " "); got != want {
			t.Errorf("%s returns %q, want %q", action, got, want)
		}
	}
}

func TestSamples(t *testing.T) {
	l := lexer.New(lex.Parse("scan.l", "D [0-9]\n%%\na ;\n[a-z_]+ ;\n{D}+(\\.{D}+)? ;\n[-+*] ;\n\"b\" ;\n<<EOF>> ;\n"))
	for rule, want := range []string{"a", "_ ab a_", "1 1.1 12", "+ - *", "b", ""} {
		if got := strings.Join(l.Samples(t.Context(), rule), " "); got != want {
			t.Errorf("rule %d: got %q, want %q", rule, got, want)
		}
	}
	if got := l.DefinitionSamples(t.Context(), 0); !slices.Equal(got, []string{"1"}) {
		t.Errorf("the definition matches %q", got)
	}
}

func TestUnmatchedRuleMovesUp(t *testing.T) {
	for _, c := range []struct{ rules, message, fixed string }{
		{"[a-z]+ ;\n\"if\" { a();\n}\n", `[a-z]+ on line 3 comes first, and matches "if" too`, "\"if\" { a();\n}\n[a-z]+ ;\n"},
		{"[a-z]+ ;\n  if ;\n", `"if"`, "if ;\n[a-z]+ ;\n"},
		{"1 |\n[a-z]+ ;\n2 |\nif ;\n", `"if"`, "2 |\nif ;\n1 |\n[a-z]+ ;\n"},
		{"<*>{\n  [a-z]+ ;\n}\nif ;\n", `"if"`, "if ;\n<*>{\n  [a-z]+ ;\n}\n"},
		{"<A>{\n  [a-z]+ ;\n  if ;\n}\n", `"if"`, "<A>{\n  if ;\n  [a-z]+ ;\n}\n"},
		{"a ;\n[a-z] ;\n[ab] ;\n", "Other earlier rules", "a ;\n[ab] ;\n[a-z] ;\n"},
		// Moving would cost another rule its match, or this one its conditions.
		{"if ;\nif x();\n", `"if"`, "if ;\n"},
		{"<*>[a-z]+ ;\n<A>{\nif ;\n}\n", `"if"`, "<*>[a-z]+ ;\n<A>{\n}\n"},
		{"[a]{-}[a] ;\n", "matches no character", ""},
	} {
		const head = "%x A\n%%\n"
		found := findings(t, head+c.rules, nil)
		if len(found) != 1 || found[0].Code != "unmatched-pattern" || !strings.Contains(found[0].Message, c.message) {
			t.Errorf("%q: got %v", c.rules, found)
			continue
		}
		fixed := ""
		for _, fix := range found[0].Fixes {
			fixed += strings.TrimPrefix(grammar.Apply(head+c.rules, fix.Edits), head)
		}
		if fixed != c.fixed || fixed != "" && len(findings(t, head+fixed, nil)) > 0 {
			t.Errorf("%q becomes %q, want %q", c.rules, fixed, c.fixed)
		}
	}
}

func TestExplodingPatternGetsALimit(t *testing.T) {
	const text = "%%\nx+ ;\n(a|b)*a(a|b){30} ;\n[a-z]+ ;\n"
	if got := summary(text, findings(t, text, nil)); got != "I:limit:3" {
		t.Errorf("got %s", got)
	}
}

const declarations = "%union { int i; char *s; }\n%token <i> NUM\n%token <s> ID\n%token IF\n"

func TestFindingsAcrossThePair(t *testing.T) {
	const rest = "\"if\" return IF;\n[0-9]+ return NUM;\n[a-z]+ return ID;\n"
	for _, c := range []struct{ more, rules, want string }{
		{"", "\\+ return '+';\n" + rest, ""},
		{"", ". return yytext[0];\n", "token-not-returned NUM, token-not-returned ID, token-not-returned IF"},
		{"", rest, "token-not-returned '+'"},
		{"", rest + "[+%] return *yytext;\n", "unknown-token [+%]"},
		{"", rest + "\\+ return '+';\n- return '-';\n", "unknown-token '-'"},
		{"", rest + "\\+ return '+';\n- return NUMB;\n", "unknown-token NUMB"},
		{"", "[a-z]+ return ID;\nif return IF;\n[0-9] return NUM;\n. return *yytext;\n", "unmatched-pattern if, token-not-returned IF"},
		{"", "[a-z]+ return keyword(yytext);\n", ""},
		{"", rest + "\\+ return 43;\n<<EOF>> return YYEOF;\n. return YYUNDEF;\n", ""},
		{"%token MINUS 45\n", rest + "[-+] return *yytext;\n", ""},
		{"", rest + "\\+ return '+';\n# { yylval.s = 0; return NUM; }\n", "wrong-member s"},
		{"", rest + "\\+ return '+';\n# { if (f()) { yylval->s = 0; return ID; } yylval->i = 0; return NUM; }\n", ""},
		{"", rest + "\\+ return '+';\n# { strcpy(yylval.s, yytext); return IF; }\n", ""},
		{"%define api.token.prefix {T_}\n", "a return T_IF;\nb return T_NUM;\nc return ID;\n. return *yytext;\n", "unknown-token ID, token-not-returned ID"},
		{"%code { int yylex(void) { return IF; } }\n", "[0-9]+ return NUM;\n[a-z]+ return ID;\n. return *yytext;\n", ""},
	} {
		g := grammar.Parse("g.y", declarations+c.more+"%%\ns: IF NUM '+' ID;\n")
		text := "%%\n" + c.rules
		var got []string
		for _, f := range findings(t, text, g) {
			got = append(got, f.Code+" "+text[f.Span.Start:f.Span.End])
		}
		r, err := check.Run(t.Context(), g, check.Options{Lexer: lexer.New(lex.Parse("scan.l", text))}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range r.Findings {
			if f.Severity <= grammar.Warning {
				got = append(got, f.Code+" "+g.Text[f.Span.Start:f.Span.End])
			}
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%q: got %q, want %q", c.more+c.rules, got, c.want)
		}
	}
}

func TestConditionThatIsAlsoAToken(t *testing.T) {
	p := project{"%token STRING\n%%\ns: STRING;\n", "%x STRING\n%%\n\\\" BEGIN(STRING);\n<STRING>\\\" return STRING;\n"}
	pair := p.pair()
	if got := summary(p.lexer, findings(t, p.lexer, pair.Grammar)); got != "W:condition-clash:1" {
		t.Errorf("got %s", got)
	}
	edits, err := pair.Rename(grammartest.Symbol(t, pair.Grammar.Grammar, "STRING"), "TEXT")
	if got := grammar.Apply(p.lexer, edits); err != nil || got != strings.Replace(p.lexer, "return STRING", "return TEXT", 1) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestNoFixRemovesATokenOfTheLexer(t *testing.T) {
	p := project{"%token A B C\n%token D\n%left E\n%%\ns: A;\n", "%{\n#define T(x) return x\n%}\n%%\na return A;\nb T(B);\nd if (last == D) puts(\"C\");\ne return E;\n"}
	removed := 0
	for _, f := range p.check(t).Findings {
		for _, fix := range f.Fixes {
			after := grammar.Parse("g.y", grammar.Apply(p.grammar, fix.Edits)).Grammar
			for _, name := range []string{"A", "B", "D", "E"} {
				grammartest.Symbol(t, after, name)
			}
			if !slices.ContainsFunc(after.Symbols, func(s grammar.Symbol) bool { return s.Name == "C" }) {
				removed++
			}
		}
	}
	if removed != 1 {
		t.Errorf("%d fixes remove C, want 1", removed)
	}
}

func TestRename(t *testing.T) {
	for _, c := range []struct{ head, code, name, want string }{
		{"", "return ID; /* ID */ puts(\"ID\"); x.ID = last == ID;", "N", "return N; /* ID */ puts(\"ID\"); x.ID = last == N;"},
		{"%define api.token.prefix {T_}\n", "f(ID); return T_ID;", "N", "f(ID); return T_N;"},
		{"%language \"c++\"\n", "f(Op::ID); return x ? yy::parser::make_ID(loc) : token::ID;", "N", "f(Op::ID); return x ? yy::parser::make_N(loc) : token::N;"},
		{"%define api.value.type union\n", "yylval->ID = 1; return ID;", "N", "yylval->N = 1; return N;"},
		{"", "return PASTE(D);", "IS", "return PASTE(S);"},
		{"", "return PASTE(D);", "N", "a macro builds ID from D at scan.l:9, and cannot build N"},
		{"", "return BOTH(D);", "IS", "a macro at scan.l:9 also builds count_D"},
		{"", "return ID;", "S", "S is a start condition"},
		{"", "return ID;", "mine", "already has the name mine"},
		{"", "return ID;", "a.b", "names this token in C"},
	} {
		const head = "%x S\n%{\nint mine;\n#define PASTE(x) I##x\n#define BOTH(x) (count_##x++, I##x)\n%}\n%%\n\na "
		pair := project{c.head + "%token ID\n%%\ns: ID;\n", head + c.code + "\n"}.pair()
		edits, err := pair.Rename(grammartest.Symbol(t, pair.Grammar.Grammar, "ID"), c.name)
		got := strings.TrimSpace(strings.TrimPrefix(grammar.Apply(pair.Lexer.File.Text, edits), head))
		if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && got != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.code, got, err, c.want)
		}
	}
}

func TestScan(t *testing.T) {
	const functions = "%%\nvoid skip(void) { int c; while ((c = input()) != '>' && c != 0) { } }\n"
	for _, c := range []struct{ head, rules, text, want string }{
		{"", "\"<\" skip();\n", "a<b>a", "A A"},
		{"", "b yymore();\nc { return yyleng == 3 ? A : B; }\n", "bbc c", "A B"},
		{"", "b { unput('a'); return B; }\n", "b", "B A"},
		{"", "b { if (too_long()) { yyerror(\"no\"); return 0; } return B; }\n", "b", "B"},
		{"", "b { yyerror(\"no\"); }\n", "ab", "A rejected at 1"},
		{"", "b { if (is_type(yytext)) return A; return B; }\n", "ab", "A unknown at 1"},
		{"", "b { yyless(0); }\n", "b", "rejected at 0"},
		{"%option nodefault\n", "", "ab", "A rejected at 1"},
		{"%x C\n int back;\n", "<*>\"(\" { back = YY_START; BEGIN(C); }\n<C>\")\" BEGIN(back);\n<C>. ;\n", "a(a)a", "A A"},
		{"%x C\n int shared;\n", "b { shared = 1; }\nc { return shared ? A : B; }\n", "bc", "unknown at 1"},
		{"", "b { tok(B); }\n", "ab", "A unknown at 1"},
		{"", "b { clear_error(); }\n", "aba", "A A"},
		{"", "b { int t = A; { int t = B; use(t); } return t; }\n", "b", "A"},
		{"%{\n#define YY_BREAK return B;\n%}\n", "b ;\n", "ab", "A B"},
		{"%{\n#define YY_DECL int raw(void)\nint yylex(void) { int t; do t = raw(); while (t == B); return t; }\n%}\n", "b return B;\n", "ab", "A unknown at 1"},
		{"", "<<EOF>> { static int once; if (!once++) return B; yyterminate(); }\n", "a", "A B"},
	} {
		pair := project{"%token A B\n%%\ns: A B { shared = 0; };\n", c.head + "%%\na return A;\n\" \" ;\n" + c.rules + functions}.pair()
		scanned, err := pair.Scan(t.Context(), c.text)
		if err != nil {
			t.Fatalf("%s: %v", c.rules, err)
		}
		got := pair.Grammar.Grammar.Spell(scanned.Symbols())
		if fault := scanned.Fault; fault != nil {
			got += fmt.Sprintf(" %s at %d", map[bool]string{true: "unknown", false: "rejected"}[fault.Unknown], fault.Span.Start)
		}
		if strings.TrimSpace(got) != c.want {
			t.Errorf("%s on %q: got %q, want %q", c.rules, c.text, got, c.want)
		}
	}
}

func TestLexerThatTheParserSteersIsNotRun(t *testing.T) {
	pair := project{"%token A\n%%\ns: { raw(); } A;\n", "%x RAW\n%%\n<RAW>a return A;\n%%\nvoid raw(void) { BEGIN(RAW); }\n"}.pair()
	if _, err := pair.Scan(t.Context(), "a"); err == nil || !strings.Contains(err.Error(), "on line 5") {
		t.Errorf("got %v", err)
	}
}

func TestSpell(t *testing.T) {
	const head = "%token ID NUM REAL IF NE \"!=\" HIDDEN\n%%\ns: ID '(' ')' '/' '*' '\\n' '.';\n"
	const rules = "%%\n\"/*\" ;\nif return IF;\n[a-z]+ return ID;\n[0-9]+ return NUM;\n[0-9]*\\.[0-9]+|[0-9]+\\. return REAL;\n\"<>\"|\"!=\" return NE;\n"
	for _, c := range []struct{ space, tokens, want string }{
		{"\" \" ;\n", "IF '(' ID NE REAL ')' ID '(' ')' '\\n'", "if (a != 1.1) a()\n"},
		{"\" \" ;\n", "NUM '.' NUM", "1 . 1"},
		{"\" \" ;\n", "ID HIDDEN", "no text"},
		{"\" \" ;\n", "ID error", "no text"},
		{"", "ID '*' NUM", "a*1"},
		{"", "'/' '*'", "no text"},
	} {
		pair := project{head, rules + c.space + ".|\\n return *yytext;\n"}.pair()
		var tokens []grammar.SymbolID
		for name := range strings.FieldsSeq(c.tokens) {
			tokens = append(tokens, grammartest.Symbol(t, pair.Grammar.Grammar, name))
		}
		got := "no text"
		if text := pair.Spell(t.Context(), tokens); text != nil {
			got = text.Text
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.tokens, got, c.want)
		}
	}
}

// FuzzLexer runs every analysis on any lexer.
func FuzzLexer(f *testing.F) {
	p := tiny(f)
	g := grammar.Parse("tiny.y", p.grammar)
	f.Add(p.lexer, everyToken)
	f.Add("%{\n#define M(a, ...) a ## a __VA_ARGS__\nint f(int c) { switch (c) { case 1: do c--; while (c); } return c ? (int) -c : 'a'; }\n%}\n%%\n"+
		"a+/b* { for (int i = 0; i < f(2); ++i) unput(input()); M(x, return 1;) }\n", "aab")
	f.Fuzz(func(t *testing.T, text, input string) {
		findings(t, text, g)
		pair := lexer.NewPair(lexer.New(lex.Parse("scan.l", text)), g)
		for rule := range pair.Lexer.File.Rules {
			pair.Lexer.Samples(t.Context(), rule)
		}
		for _, use := range pair.Uses() {
			_ = pair.Lexer.File.TextOf(use.Span)
		}
		if scanned, err := pair.Scan(t.Context(), input); err == nil && !slices.Contains(scanned.Symbols(), grammar.NoSymbol) {
			pair.Spell(t.Context(), scanned.Symbols())
			_, _ = pair.Tables(t.Context())
		}
	})
}

func TestNoFalseWordAcrossThePair(t *testing.T) {
	for _, p := range []project{
		{"%token A P 0x2B\n%%\ns: A P;\n", "%%\na return A;\n\"+\" return '+';\n"},
		{"%union { int i; }\n%token <i> A\n%%\ns: A;\n", "%%\na { fullval.j = 2; return A; }\n"},
	} {
		inLexer, _ := p.pair().LexerFindings(t.Context())
		inGrammar, _ := p.pair().GrammarFindings(t.Context())
		if all := slices.Concat(inLexer, inGrammar); len(all) > 0 {
			t.Errorf("%q: %s", p, all[0].Message)
		}
	}
}

func TestARuleIsNotMovedAboveCodeThatItMayNeed(t *testing.T) {
	found, _ := lexer.New(lex.Parse("g.l", "%%\n[a-z]+ return 1;\n%{\n#define KW 2\n%}\nif return KW;\n")).Findings(t.Context())
	if len(found) != 1 || slices.ContainsFunc(found[0].Fixes, func(f grammar.Fix) bool { return strings.HasPrefix(f.Title, "Move") }) {
		t.Errorf("got %+v", found)
	}
}
