package transport

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"go.lsp.dev/jsonrpc2"
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

// readAll returns each body, and the code of each refusal.
func readAll(in io.Reader) (got []string) {
	for frames := newFrameReader(in); ; {
		body, err := frames.next()
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			got = append(got, fmt.Sprint(refusal.Code))
		} else if err != nil {
			return got
		} else {
			got = append(got, string(body))
		}
	}
}

var frameTests = []struct {
	name, input string
	want        []string
}{
	{"plain", frame("{}") + frame("[]"), []string{"{}", "[]"}},
	{"other headers", "Content-Type: a/b\r\ncontent-length:2\r\nX: y\r\n\r\n{}", []string{"{}"}},
	{"bare line feeds", "\nContent-Length: 2\n\n{}\n", []string{"{}"}},
	{"no length", "X: y\r\n\r\n{}" + frame("1"), []string{"-32700", "1"}},
	{"negative length", "Content-Length: -2\r\n\r\n{}" + frame("1"), []string{"-32700", "1"}},
	{"short length", "Content-Length: 1\r\n\r\n{}" + frame("1"), []string{"{", "1"}},
	{"oversized, body missing", "Content-Length: 1073741824\r\n\r\n" + frame("1"), []string{"-32600", "1"}},
	{"overflow", "Content-Length: 99999999999999999999999\r\n\r\n{}" + frame("1"), []string{"-32600", "1"}},
	{"cut off", "Content-Length: 9\r\n\r\n{}", nil},
}

func TestFrames(t *testing.T) {
	for _, test := range frameTests {
		if got := readAll(strings.NewReader(test.input)); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestLargeFramesAreNotAllocated(t *testing.T) {
	for input, want := range map[string][]string{
		frame(strings.Repeat("x", MaxFrameBytes+1)) + frame("1"):   {"-32600", "1"},
		fmt.Sprintf("Content-Length: %d\r\n\r\n{}", MaxFrameBytes): nil,
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := readAll(strings.NewReader(input))
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !slices.Equal(got, want) || allocated > 2*eagerBytes {
			t.Errorf("got %q, want %q; allocated %d bytes", got, want, allocated)
		}
	}
}

// FuzzFrames checks that how the input is cut into reads does not matter, that
// no body makes the decoder panic, and that the reader finds its feet again.
func FuzzFrames(f *testing.F) {
	for _, test := range frameTests {
		f.Add(test.input)
	}
	f.Add(frame(`{"jsonrpc":"2.0","id":"a","method":"m","params":[1]}`) + frame(`{"jsonrpc":"2.0","id":1,"error":{"code":1,"message":""}}`))
	f.Fuzz(func(t *testing.T, input string) {
		whole := readAll(strings.NewReader(input))
		if bytewise := readAll(iotest.OneByteReader(strings.NewReader(input))); !slices.Equal(whole, bytewise) {
			t.Fatalf("read at once: %q; byte by byte: %q", whole, bytewise)
		}
		for _, body := range append(whole, input) {
			if message, err := decode([]byte(body)); (message == nil) == (err == nil) {
				t.Fatalf("decode(%q) = %v, %v with id %v", body, message, err, idOf([]byte(body)))
			}
		}
		got := readAll(strings.NewReader("Content-Length: ?\r\n\r\n" + strings.ReplaceAll(input, "\n", "") + frame("next")))
		if !slices.Equal(got, []string{"-32700", "next"}) {
			t.Fatalf("after a bad frame: %q", got)
		}
	})
}
