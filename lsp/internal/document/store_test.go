package document

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"lrls/analysis/check"
	"lrls/grammar"
	"lrls/lsp/internal/text"
)

const (
	key       = "file:///sum.bnf"
	clean     = "E -> E + n | n\n"
	ambiguous = "E -> E + E | n\n"
)

type publication struct {
	version int32
	report  *check.Report
	err     error
}

// bench is a store in a synctest bubble. Its analysis hangs on a text with the
// word "hang" until it is cancelled, and panics on one with "panic".
type bench struct {
	*Store
	published []publication
}

func inBubble(t *testing.T, test func(*testing.T, *bench)) {
	synctest.Test(t, func(t *testing.T) {
		b := &bench{}
		b.Store = NewStore(t.Context(), zap.NewNop(), Listener{
			Publish: func(doc Document, r *check.Report, err error) {
				b.published = append(b.published, publication{doc.Common().Version, r, err})
			},
			Clear:   func(*Snapshot) { b.published = append(b.published, publication{version: -1}) },
			Working: func(string) func() { return func() {} },
		})
		b.run = func(ctx context.Context, f *grammar.File, o check.Options, previous *check.Report) (*check.Report, error) {
			if strings.Contains(f.Text, "panic") {
				panic("boom")
			}
			if strings.Contains(f.Text, "hang") {
				<-ctx.Done()
				return nil, ctx.Err()
			}
			return check.Run(ctx, f, o, previous)
		}
		b.Configure(Options{Budget: time.Second})
		test(t, b)
	})
}

func (b *bench) open(content string) {
	b.Open(NewGrammar(&Snapshot{Key: key, URI: key, Name: "sum.bnf", Version: 1, Text: text.New(content, text.UTF16)}))
}

func (b *bench) change(version int32, content string) *Grammar {
	b.Change(key, version, text.New(content, text.UTF16))
	doc, _ := b.Get(key)
	return doc.(*Grammar)
}

// after lets time pass, and takes what was published.
func (b *bench) after(d time.Duration) []publication {
	time.Sleep(d)
	synctest.Wait()
	b.publishing.Lock()
	defer b.publishing.Unlock()
	published := b.published
	b.published = nil
	return published
}

func TestPublishesWithoutDelayAndThenDeepens(t *testing.T) {
	inBubble(t, func(t *testing.T, b *bench) {
		b.open(ambiguous)
		quick := b.after(0)
		deep := b.after(time.Minute)
		if len(quick) != 1 || len(deep) != 1 || quick[0].report == deep[0].report {
			t.Fatalf("at once %v, later %v", quick, deep)
		}
		b.change(2, "# a comment\n"+ambiguous)
		again := b.after(time.Minute)
		if len(again) != 1 || again[0].report.Table != quick[0].report.Table ||
			again[0].report.Findings[0].Message != deep[0].report.Findings[0].Message {
			t.Errorf("a comment did not keep the table and the proof: %v", again)
		}
	})
}

func TestAnEditCancelsTheJobBefore(t *testing.T) {
	inBubble(t, func(t *testing.T, b *bench) {
		b.open(clean)
		b.after(0)
		slow := b.change(2, clean+"# hang")
		if early := b.after(time.Minute); early != nil {
			t.Fatalf("published %v", early)
		}
		if report, table := slow.Ready(); report != nil || table == nil || slow.File().Grammar == nil {
			t.Errorf("while the analysis runs: report %v, table %v", report, table)
		}
		b.change(3, ambiguous)
		if _, err := slow.Report(t.Context()); !errors.Is(err, protocol.ErrContentModified) {
			t.Errorf("waiting for the overtaken version: %v", err)
		}
		b.after(0)
		b.change(4, clean) // before the search of version 3
		if got := b.after(time.Minute); len(got) != 1 || got[0].version != 4 {
			t.Errorf("published %v", got)
		}
	})
}

func TestAPanicFailsOneVersion(t *testing.T) {
	inBubble(t, func(t *testing.T, b *bench) {
		b.open(clean + "# panic")
		if got := b.after(time.Minute); len(got) != 1 || got[0].err == nil {
			t.Fatalf("published %v", got)
		}
		b.change(2, clean)
		if got := b.after(time.Minute); len(got) != 1 || got[0].err != nil {
			t.Errorf("published %v", got)
		}
	})
}

func TestBaselineIsTheSavedTextEvenIfOvertaken(t *testing.T) {
	inBubble(t, func(t *testing.T, b *bench) {
		isNew := func(doc *Grammar) bool {
			report, err := doc.Report(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return report.Findings[0].New
		}
		b.open(clean)
		doc := b.change(2, ambiguous)
		if !isNew(doc) {
			t.Error("a typed conflict is not new")
		}
		b.Save(key)
		if isNew(b.change(3, ambiguous+"\n")) {
			t.Error("a saved conflict is new")
		}
		doc = b.change(4, "E -> n | n E\n")
		b.Save(key)
		b.Configure(Options{Method: "lr0"})
		if isNew(doc) {
			t.Error("a change of setting made a conflict new")
		}
		b.open(clean + "# hang")
		if isNew(b.change(2, ambiguous)) {
			t.Error("a conflict is new though the opened text was never analysed")
		}
	})
}

func TestCloseClearsLast(t *testing.T) {
	inBubble(t, func(t *testing.T, b *bench) {
		b.open(ambiguous)
		b.Close(key)
		if got := b.after(time.Minute); got[len(got)-1].version != -1 {
			t.Errorf("published %v", got)
		}
		b.open(clean)
		b.Close(key)
		b.open(ambiguous)
		if got := b.after(time.Minute); got[len(got)-1].report == nil {
			t.Errorf("after reopening, published %v", got)
		}
	})
}
