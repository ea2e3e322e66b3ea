package lsp

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// openLarge opens the yacc grammar that $LRLS_BENCH_FILE names, or else one of
// about 3,000 rules, and returns the position of its first rule. The search for
// proofs is off.
func openLarge(b *testing.B) (*buffer, position) {
	var text strings.Builder
	text.WriteString("%token ID\n%%\nunit: %empty | unit statement0 ';' ;\n")
	const statements = 1000
	for i := range statements {
		fmt.Fprintf(&text, "/* Statement %d. */\nstatement%[1]d: \"do%[1]d\" ID { $$ = make_statement(%[1]d, $2, @1); }\n", i)
		for next := 2*i + 1; next <= 2*i+2; next++ {
			fmt.Fprintf(&text, "    | \"in%d\" '(' statement%d ')' { $$ = nest_statement($3, current_scope(), @1); }\n", next, next%statements)
		}
	}
	content := text.String()
	if path := os.Getenv("LRLS_BENCH_FILE"); path != "" {
		data, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		content = string(data)
	}
	doc := start(b, modern, `{"budget": 0}`).open("file:///large.y", content)
	doc.diagnostics()
	symbols := as[[]symbol](b, doc.call("textDocument/documentSymbol", doc.params()))
	const function = 12
	b.ReportAllocs()
	return doc, symbols[slices.IndexFunc(symbols, func(s symbol) bool { return s.Kind == function })].Range.Start
}

// BenchmarkPublish times a comment edit from didChange to its diagnostics.
func BenchmarkPublish(b *testing.B) {
	doc, at := openLarge(b)
	for b.Loop() {
		if doc.version%2 == 1 {
			doc.change(object{"range": textRange{at, at}, "text": "/**/"})
		} else {
			doc.change(object{"range": textRange{at, position{at.Line, at.Character + 4}}, "text": ""})
		}
		doc.awaitMethod("textDocument/publishDiagnostics")
	}
}

func BenchmarkRequest(b *testing.B) {
	doc, at := openLarge(b)
	for _, method := range []string{"hover", "definition", "documentHighlight", "completion", "codeAction", "inlayHint", "foldingRange", "semanticTokens/full"} {
		b.Run(strings.ReplaceAll(method, "/", "-"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				doc.call("textDocument/"+method, doc.params("position", at, "range", textRange{at, at}, "context", object{}))
			}
		})
	}
}
