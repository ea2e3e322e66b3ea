package lexer_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"lrls/analysis/internal/grammartest"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
)

var rounds = flag.Int("rounds", 1, "how many times as many random lexers to try")

// maker writes random patterns over a few characters, so that they overlap.
type maker struct {
	*rand.Rand
	definitions int
	// variable allows what makes flex keep all the rules of a state: REJECT, and
	// trailing context of any length.
	variable bool
}

func (m maker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m maker) pattern(depth int) string {
	if depth == 0 {
		if m.definitions > 0 && m.IntN(8) == 0 {
			return fmt.Sprintf("{D%d}", m.IntN(m.definitions))
		}
		return m.pick("a", "a", "b", "b", "c", "A", `\n`, ".", `"ab"`, `" "`, "[ab]", "[^a]", `[^b\n]`, "[a-c]{-}[b]", "[a]{+}[c]",
			"[[:upper:]]", "[[:^alpha:]]", `\x61`, `\142`, `[\200-\377]`, "(?s:.)", "(?i:a)", "(?x: a b )")
	}
	switch m.IntN(8) {
	case 0, 1, 2:
		return m.pattern(depth-1) + m.pattern(m.IntN(depth))
	case 3:
		return "(" + m.pattern(depth-1) + "|" + m.pattern(m.IntN(depth)) + ")"
	case 4:
		return "(" + m.pattern(depth-1) + ")" + m.pick("*", "+", "+", "?", "{2}", "{1,2}", "{0,2}", "{2,}")
	case 5:
		return m.pattern(0) + m.pick("*", "+", "?")
	default:
		return m.pattern(0)
	}
}

func (m maker) rule() string {
	pattern := m.pattern(m.IntN(4))
	switch m.IntN(12) {
	case 0:
		return "^" + pattern
	case 1:
		return pattern + "$"
	case 2:
		return pattern + "/" + m.pick("a", "[bc]", "ab")
	case 3:
		return m.pick("a", "[bc]", "ab") + "/" + pattern
	case 4:
		if m.variable {
			return pattern + "/" + m.pattern(1)
		}
	}
	return pattern
}

// header returns the first section, with exclusive conditions S0, S1 and so on.
func (m *maker) header(conditions int) string {
	text := "%option noyywrap stack " + m.pick("", "", "caseless") + "\n"
	for m.definitions = 0; m.definitions < 3; m.definitions++ {
		text += fmt.Sprintf("D%d %s|%s\n", m.definitions, m.pattern(1), m.pattern(0))
	}
	for c := range conditions {
		text += fmt.Sprintf("%%x S%d\n", c)
	}
	return text
}

func TestRandomRulesAreUnmatchedAsInFlex(t *testing.T) {
	t.Parallel()
	grammartest.NeedTool(t, "flex")
	dir, unmatched := t.TempDir(), 0
	for seed := range uint64(100 * *rounds) {
		m := maker{Rand: rand.New(rand.NewPCG(seed, 1)), variable: seed%4 == 0}
		text := m.header(1) + "%s I\n" + m.pick("", "%option nodefault\n") + "%%\n"
		for range 2 + m.IntN(12) {
			text += m.pick("", "", "", "<S0>", "<I,S0>", "<*>") + m.rule() + " ;\n"
		}
		said, accepted := runFlex(t, dir, text)
		found := findings(t, text, nil)
		if why := disagreement(found, said, accepted); why != "" {
			t.Errorf("seed %d: %s\n%s\nwe: %s\nflex: %s", seed, why, text, summary(text, found), said)
		}
		if dangerous := strings.Contains(said, "dangerous"); dangerous != strings.Contains(summary(text, found), "trailing-context") {
			t.Errorf("seed %d: flex finds dangerous trailing context: %v\n%s", seed, dangerous, text)
		}
		unmatched += strings.Count(said, "cannot be matched")
	}
	if unmatched < 50 {
		t.Errorf("only %d rules were unmatched", unmatched)
	}
}

// The size of one random scanner. Each start condition is a set of rules.
const (
	ruleSets     = 30
	rulesPerSet  = 6
	inputsPerSet = 30
	tokensShown  = 20
)

// scannerMain prints the tokens of each input, which it reads in hexadecimal.
const scannerMain = `%%
int main(void) {
	char line[200], text[100];
	while (fgets(line, sizeof line, stdin)) {
		int size = 0, token;
		while (sscanf(line + 2 * size, "%2hhx", text + size) == 1) size++;
		YY_BUFFER_STATE buffer = yy_scan_bytes(text, size);
		for (int i = 0; i < 20 && (token = yylex()); i++) printf("T%d@%d ", token - 1, (int) (yytext - buffer->yy_ch_buf) + yyleng);
		puts("");
		yylex_destroy();
	}
}
`

func (m *maker) scanner() (text string, inputs []string) {
	text = m.header(ruleSets) + "%top{\n#define ECHO\n}\n%%\n"
	for c := range ruleSets {
		text += fmt.Sprintf("\"%d\\n\" BEGIN(S%[1]d);\n<S%[1]d>{\n", c)
		for r := range rulesPerSet {
			extra := m.pick("", "", "", "", "", "", fmt.Sprintf("BEGIN(S%d);", m.IntN(ruleSets)), "if (yyleng > 1) yyless(1);",
				fmt.Sprintf("yy_push_state(S%d); if (*yytext == 'a') yy_pop_state();", m.IntN(ruleSets)), "if (yyleng == 2) break;")
			if m.variable && m.IntN(6) == 0 {
				extra = "if (yytext[0] != 'b') REJECT;"
			}
			text += fmt.Sprintf("  %s { if (!yyleng) return 0; %s return T%d; }\n", m.rule(), extra, r)
		}
		text += "}\n"
		for range inputsPerSet {
			input := fmt.Sprintf("%d\n", c)
			for range 1 + m.IntN(12) {
				input += m.pick("a", "a", "a", "b", "b", "c", "A", "B", "\n", " ", "\xe9")
			}
			inputs = append(inputs, input)
		}
	}
	return text + scannerMain, inputs
}

func TestRandomScannersMatchAsFlexDoes(t *testing.T) {
	t.Parallel()
	grammartest.NeedTool(t, "flex")
	grammartest.NeedTool(t, "cc")
	g := grammar.Parse("g.y", "%token T0 T1 T2 T3 T4 T5\n%%\ns: %empty;\n")
	for seed := range uint64(4 * *rounds) {
		m := maker{Rand: rand.New(rand.NewPCG(seed, 2)), variable: seed%2 == 1}
		text, inputs := m.scanner()
		dir := t.TempDir()
		if said, accepted := runFlex(t, dir, text); !accepted {
			t.Fatalf("seed %d: %s\n%s", seed, said, text)
		}
		run(t, dir, "", "cc", "-w", "-DT0=1", "-DT1=2", "-DT2=3", "-DT3=4", "-DT4=5", "-DT5=6", "-o", "scan", "scan.c")
		var hexadecimal strings.Builder
		for _, input := range inputs {
			fmt.Fprintf(&hexadecimal, "%x\n", input)
		}
		wanted := strings.Split(run(t, dir, hexadecimal.String(), "./scan"), "\n")
		pair := lexer.NewPair(lexer.New(lex.Parse("scan.l", text)), g)
		for i, input := range inputs {
			scanned, err := pair.Scan(t.Context(), input)
			if err != nil || scanned.Fault != nil {
				t.Fatalf("seed %d, %q: %v %+v", seed, input, err, scanned)
			}
			got := ""
			for _, token := range scanned.Tokens[:min(len(scanned.Tokens), tokensShown)] {
				got += fmt.Sprintf("%s@%d ", g.Grammar.Symbols[token.Symbol].Name, token.Span.End)
			}
			if got != wanted[i] {
				t.Fatalf("seed %d, %q\n  we: %s\nflex: %s\n%s", seed, input, got, wanted[i], text)
			}
		}
	}
}

// run returns the output of a program that must succeed.
func run(t *testing.T, dir, input, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Stdin = dir, strings.NewReader(input)
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}
