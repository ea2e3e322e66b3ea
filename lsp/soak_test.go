package lsp

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
)

var soakSeed = flag.Uint64("soak.seed", 1, "the seed of TestSoak")

type soakFile struct{ extension, text string }

var soakGrammars = []soakFile{
	{".y", `%token <n> NUM "number" IF ELSE
%left '+'
%type <n> expr
%%
// lrls: accept number ;
stmt: IF expr stmt | IF expr stmt ELSE stmt | expr ';' { use($1); } ;
/* An expression, é😀. */
expr: expr[a] '+' expr { $$ = $a + $3; }
    | '(' { enter(); } expr ')' %prec '+' { $$ = $<n>3; }
    | "number"
    ;
`},
	{".y", "%{\npackage p\n%}\n%union { s string }\n%token <s> ID\n%%\nlist: | list ID { $$ = `}` + $2 } | list ',' ;\n"},
	{".y", "%left PLUS.\n%token_class atom N|ID.\ntop ::= e.\ne(A) ::= e(B) PLUS|MINUS e. { A = B; }\ne ::= atom.\n"},
	{".bnf", "# lrls: method=slr1\nS → L = R | R\nL → * R | <a name>\nR → L | ε\n"},
	{".ebnf", "list = '[', [item, {',', item}], ']' ;\nitem = 'x' | list ;\n"},
	{".abnf", "list = item *(\",\" item)\nitem = 1*DIGIT / \"0\" list\n"},
	{".mly", "%token A PLUS\n%start <int> e\n%%\ne: x = e PLUS e { x } | list(A) { 0 }\n"},
	{".y", "%name p\n%tokentype { T }\n%token a { A }\n%%\nE : E E { $1 } | two(a) { 0 }\ntwo(x) : x x { $2 }\n"},
	{".jison", "%lex\n%%\n\\d return 'N'\n/lex\n%ebnf\n%%\ne: e '+' e -> $1\n | N+ ;\n"},
	{".ry", "class P\nrule\n  e: e '+' e { result = val[0] } | N\nend\n"},
}

var soakPieces = []string{
	"", "", "", " ", "\n", "|", ";", ":", "{", "}", "'", `"`, "/*", "*/", "%%", "%", "$", "$2", "<", "[", "(", ".", "→", "😀",
	" expr ", " | expr expr ", " L ", "%prec ", "%define ", "\n%token X\n", "\n// lrls: method=lr1\n", "\nextra: ;\n",
}

// soak is a user who types at random.
type soak struct {
	*rand.Rand
	files   []soakFile // the first texts, in turn
	buffers []*buffer
	pending []int
}

// TestSoak makes 10,000 random edits and requests in 20 documents.
func TestSoak(t *testing.T) {
	e := start(t, modern, "{}")
	s := &soak{Rand: rand.New(rand.NewPCG(*soakSeed, 0)), files: soakGrammars}
	run := func(steps int) {
		s.buffers = nil
		for i := range 20 {
			g := soakGrammars[i%len(soakGrammars)]
			s.buffers = append(s.buffers, e.open(fmt.Sprintf("file:///soak/%d%s", i, g.extension), g.text))
		}
		for range steps {
			s.step()
		}
		s.collect()
	}
	closeAll := func() {
		for _, b := range s.buffers {
			b.notify("textDocument/didClose", b.params())
		}
		e.call("workspace/symbol", object{"query": ""})
	}
	goroutines := runtime.NumGoroutine()
	run(3000) // fills the libraries' caches
	closeAll()
	heap := e.heapAtRest(goroutines)

	run(10_000)
	// What the search adds depends on earlier versions, whose proofs it keeps.
	s.buffers[0].configure(object{"budget": 0})
	fresh := start(t, modern, `{"budget": 0}`)
	for _, b := range s.buffers {
		b.notify("textDocument/didSave", b.params())
		b.replace(0, 0, "")
		got, want := b.diagnostics(), fresh.open(b.uri, b.text).diagnostics()
		if diff := cmp.Diff(outline(want), outline(got)); diff != "" {
			t.Errorf("%s\n-fresh +edited:\n%s", b.text, diff)
		}
	}
	fresh.notify("exit", nil)
	_, _ = fresh.awaitEnd(), fresh.in.Close()
	closeAll()
	if after := e.heapAtRest(goroutines + 1); after > heap+1<<20 { // one reads for the second editor
		t.Errorf("the heap grew from %d to %d bytes", heap, after)
	}
}

// TestSoakWithLexers edits both halves of some pairs, each of which has the other analysed again.
func TestSoakWithLexers(t *testing.T) {
	e := start(t, modern, "{}")
	goroutines := runtime.NumGoroutine()
	s := &soak{Rand: rand.New(rand.NewPCG(*soakSeed, 1)), files: []soakFile{{".y", pairedGrammar}, {".l", "%x S\nD [0-9]\n" + pairedLexer + "<S>{D}+/x BEGIN(0);\n"}}}
	for i := range 6 {
		file := s.files[i%2]
		s.buffers = append(s.buffers, e.open(fmt.Sprintf("file:///soak/%d/deep/if%s", i/2, file.extension), file.text))
	}
	for range 5000 {
		s.step()
	}
	s.collect()
	for i, b := range s.buffers {
		b.text = s.files[i%2].text
		b.change(object{"text": b.text})
	}
	s.buffers[0].diagnosticsWhen(saying("• else"))
	for _, b := range s.buffers {
		b.notify("textDocument/didClose", b.params())
	}
	e.heapAtRest(goroutines)
}

// outline cuts the messages of conflicts before their examples.
func outline(all []diagnostic) []diagnostic {
	// What is new, and so comes first and has a culprit, depends on the last text that was saved unbroken.
	all = slices.DeleteFunc(all, func(d diagnostic) bool { return d.Code == "culprit" })
	for i, d := range all {
		if strings.HasSuffix(d.Code, "-reduce") {
			all[i].Message, _, _ = strings.Cut(strings.TrimPrefix(d.Message, "new "), " on ")
			all[i].RelatedInformation = nil
		}
	}
	slices.SortFunc(all, func(a, b diagnostic) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	return all
}

func (s *soak) step() {
	i := s.IntN(len(s.buffers))
	b := s.buffers[i]
	boundary := func(at int) int {
		for at < len(b.text) && !utf8.RuneStart(b.text[at]) {
			at++
		}
		return min(at, len(b.text))
	}
	start := boundary(s.IntN(len(b.text) + 1))
	end := boundary(start + s.IntN(2)*s.IntN(12))
	switch n := s.IntN(100); {
	case n < 8:
		b.text = s.files[i%len(s.files)].text
		b.change(object{"text": b.text})
	case n < 35:
		b.replace(start, end, soakPieces[s.IntN(len(soakPieces))])
	case n < 37:
		b.notify("textDocument/didSave", b.params())
	case n < 38:
		b.notify("textDocument/didClose", b.params())
		s.buffers[i] = b.open(b.uri, b.text)
	case n < 40:
		b.notify("$/cancelRequest", object{"id": b.lastID})
	default:
		method := soakMethods[s.IntN(len(soakMethods))]
		if strings.HasPrefix(method, "callHierarchy/") && strings.HasSuffix(b.uri, ".l") {
			return // a client gets no item to ask about
		}
		s.pending = append(s.pending, b.begin(method, b.params(
			"position", b.position(start), "positions", []position{b.position(end)}, "range", b.rangeOf(start, end),
			"context", object{}, "newName", "renamed", "query", "e", "item", object{"name": "expr", "uri": b.uri},
		)))
	}
	if len(s.pending) > 50 {
		s.collect()
	}
}

var soakMethods = func() []string {
	methods := slices.DeleteFunc(slices.Sorted(maps.Keys(requests)), func(method string) bool {
		return !strings.HasPrefix(method, "textDocument/") && !strings.HasPrefix(method, "callHierarchy/")
	})
	return append(methods, "workspace/symbol")
}()

// collect waits for every response. A request may be cancelled, overtaken or refused.
func (s *soak) collect() {
	e := s.buffers[0].editor
	for _, id := range s.pending {
		if m := e.response(id); !slices.Contains([]int{0, -32800, -32801, -32803}, m.code()) {
			e.t.Fatalf("request %d: %+v", id, m.Error)
		}
	}
	s.pending = nil
	e.forget()
}

func (e *editor) forget() {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.unread = nil
}

// heapAtRest waits until no more than so many goroutines are left, and measures the heap.
func (e *editor) heapAtRest(goroutines int) uint64 {
	for deadline := time.Now().Add(patience); runtime.NumGoroutine() > goroutines; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			stacks := make([]byte, 1<<16)
			e.t.Fatalf("%d goroutines, not %d:\n%s", runtime.NumGoroutine(), goroutines, stacks[:runtime.Stack(stacks, true)])
		}
	}
	e.forget()
	runtime.GC()
	runtime.GC() // empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
