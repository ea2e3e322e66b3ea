package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEachMethodHasItsCounts(t *testing.T) {
	b := start(t, modern, `{"method": "lalr7"}`).open(pointersURI, pointers)
	var got []string
	for _, m := range as[[]listedMethod](t, b.call("lrls/methods", b.params())) {
		counts := as[status](t, b.call("lrls/counts", b.params("method", m.Method)))
		got = append(got, fmt.Sprint(m, counts.States, counts.ShiftReduce))
	}
	for _, want := range []string{"{SLR(1) false} 10 1", "{LALR(1) false} 10 0", "{LR(1) false} 14 0", "{LALR(7) true} 10 0"} {
		if !slices.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
	if got := b.try("lrls/counts", b.params("method", "best")).code(); got != -32602 {
		t.Errorf("an unknown method got %d", got)
	}
}

func TestABrokenFileHasNoCounts(t *testing.T) {
	b := start(t, modern, "{}").open("file:///x.y", "%%\ns: missing;")
	if got := b.try("lrls/counts", b.params("method", "lalr1")); got.code() != -32803 || !strings.Contains(got.Error.Message, "errors") {
		t.Errorf("%+v", got)
	}
}

func TestANamedMethodIsSetOnlyIfTheGeneratorHasIt(t *testing.T) {
	b := start(t, modern, "{}").open("file:///x.y", "%%\ns: 'a';\n")
	b.answer("workspace/applyEdit", object{"applied": true})
	pick := func(method any) int {
		return b.try("workspace/executeCommand", object{"command": "lrls.pickMethod", "arguments": []any{b.uri, method}}).code()
	}
	if got, want := []int{pick("lr2"), pick("best"), pick(7), pick("IELR(1)")}, []int{-32803, -32602, -32602, 0}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
	if got := b.after(*as[offered](t, b.awaitMethod("workspace/applyEdit").Params).Edit); !strings.Contains(got, "%define lr.type ielr") {
		t.Error(got)
	}
}
