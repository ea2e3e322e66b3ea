// Package grammartest is for tests alone. It makes grammars, and has the
// definitions of FIRST_k and FOLLOW_k in their plainest form to compare with.
package grammartest

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"lrls/grammar"
)

// Read returns the grammar of a text that has no error. The name tells the dialect.
func Read(tb testing.TB, name, text string) *grammar.Grammar {
	tb.Helper()
	file := grammar.Parse(name, text)
	for _, problem := range file.Problems {
		if problem.Severity == grammar.Error {
			tb.Fatalf("%s in\n%.2000s", problem.Message, text)
		}
	}
	return file.Grammar
}

// BNF reads rules that are separated by semicolons or line breaks.
func BNF(tb testing.TB, rules string) *grammar.Grammar {
	tb.Helper()
	return Read(tb, "test.bnf", strings.ReplaceAll(rules, "; ", "\n"))
}

// Symbol returns the symbol with a name.
func Symbol(tb testing.TB, g *grammar.Grammar, name string) grammar.SymbolID {
	tb.Helper()
	for id, symbol := range g.Symbols {
		if symbol.Name == name {
			return grammar.SymbolID(id)
		}
	}
	tb.Fatalf("no symbol %s", name)
	return grammar.NoSymbol
}

// NeedTool skips a test if a program is missing, unless LRLS_REQUIRE_TOOLS=1.
func NeedTool(tb testing.TB, name string) {
	tb.Helper()
	if _, err := exec.LookPath(name); err != nil && os.Getenv("LRLS_REQUIRE_TOOLS") == "1" {
		tb.Fatal(err)
	} else if err != nil {
		tb.Skip(err)
	}
}

// Large returns the grammar in the file that $LRLS_BENCH_FILE names, or else a
// generated one in the style of SQL.
func Large(tb testing.TB) *grammar.Grammar {
	tb.Helper()
	name := os.Getenv("LRLS_BENCH_FILE")
	if name == "" {
		return Read(tb, "keywords.y", Keywords(450))
	}
	text, err := os.ReadFile(name)
	if err != nil {
		tb.Fatal(err)
	}
	return Read(tb, name, string(text))
}

// Keywords returns a yacc grammar with n statements, each of whose keywords is
// also a name, and expressions that rest on precedence.
func Keywords(n int) string {
	var tokens, statements, names, operators strings.Builder
	for i := range n {
		fmt.Fprintf(&tokens, "%%token K%d\n", i)
		fmt.Fprintf(&names, " | K%d", i)
		fmt.Fprintf(&statements, " | K%d K%d name '(' list ')' | K%[1]d K%[3]d expr ':' name\n", i, (i+1)%n, (i+2)%n)
	}
	for i := range 20 {
		fmt.Fprintf(&tokens, "%%left OP%d\n", i)
		fmt.Fprintf(&operators, " | expr OP%d expr", i)
	}
	return fmt.Sprintf(`%s%%token ID
%%%%
program: statement | program ';' statement;
statement: %%empty %s;
list: expr | list ',' expr;
expr: name | name '(' list ')' | '(' expr ')' %s;
name: ID %s;
`, &tokens, &statements, &operators, &names)
}

// Ukkonen returns a BNF grammar of size n² whose LR(0) automaton has over 2^n
// states (Ukkonen 1983).
func Ukkonen(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "S -> A%d\n", i)
	}
	for i := range n {
		fmt.Fprintf(&text, "A%d -> a%[1]d B%[1]d | b%[1]d\nB%[1]d -> b%[1]d\n", i)
		for j := range n {
			fmt.Fprintf(&text, "B%d -> a%d B%[1]d\n", i, j)
			if j != i {
				fmt.Fprintf(&text, "A%d -> a%d A%[1]d\n", i, j)
			}
		}
	}
	return text.String()
}

// Chain returns a BNF grammar in which each of n nonterminals derives the next,
// and the last derives end.
func Chain(n int, end string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "N%d -> N%d\n", i, i+1)
	}
	fmt.Fprintf(&text, "N%d -> %s\n", n, end)
	return text.String()
}
