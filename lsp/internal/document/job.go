package document

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sync/semaphore"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/lsp/internal/guard"
	"lrls/lsp/internal/text"
)

// searchDelay keeps the search for a partner and the slow phase off the cores while the editor sends the
// requests that follow every edit, and while keys come faster than it could finish.
const searchDelay = 50 * time.Millisecond

// baselinePatience is how long an edit may wait for the analysis of the saved text.
const baselinePatience = time.Second

// job is the analysis of one snapshot under one set of options.
type job struct {
	ctx     context.Context
	cancel  context.CancelFunc
	options Options
	saved   *text.Text

	report atomic.Pointer[check.Report] // of the last phase that ended
	// quickDone is closed when the quick phase ends, with or without a report.
	quickDone chan struct{}

	fixes sync.Map // fixKey → []grammar.Fix
}

// baseline is the conflicts of a saved text under a default method.
type baseline struct {
	text      *text.Text
	method    string
	conflicts *check.Baseline
}

// start gives a document a new job. The store must be locked.
func (s *Store) start(doc Document) {
	j := &job{options: s.options, saved: doc.Common().saved, quickDone: make(chan struct{})}
	j.ctx, j.cancel = context.WithCancel(s.ctx)
	if old := doc.Common().job.Swap(j); old != nil {
		old.cancel()
	}
	go doc.analyse(s, j)
}

func (g *Grammar) analyse(s *Store, j *job) {
	report, err := s.phase(g.Snapshot, j, g.analysing, "Analysing", func() (*check.Report, error) { return s.quick(g, j) })
	close(j.quickDone)
	s.announce(j.ctx, func() { s.listener.Publish(g, report, err) })
	s.afterPause(g, j)
	if err != nil || j.options.Budget == 0 || report.Table != nil && len(report.Table.Conflicts) == 0 {
		return
	}
	explained, err := s.phase(g.Snapshot, j, s.searching, "Explaining the conflicts of", func() (*check.Report, error) { return report.Deepen(j.ctx) })
	if err == nil && explained != report {
		s.announce(j.ctx, func() { s.listener.Publish(g, explained, nil) })
	}
}

// phase runs work under a lock, and keeps the report. A panic fails the job alone.
func (s *Store) phase(doc *Snapshot, j *job, lock *semaphore.Weighted, doing string, work func() (*check.Report, error)) (*check.Report, error) {
	return during(j.ctx, lock, func() (*check.Report, error) {
		defer s.listener.Working(doing + " " + doc.Name)()
		began := time.Now()
		report, err := guard.Run(s.log, work)
		s.log.Debug(doing, zap.String("file", doc.Name), zap.Int32("version", doc.Version), zap.Duration("took", time.Since(began)), zap.Error(err))
		if err == nil {
			j.report.Store(report)
		}
		return report, err
	})
}

func (s *Store) quick(doc *Grammar, j *job) (*check.Report, error) {
	if old := &doc.baseline; old.text != j.saved || old.method != j.options.Method {
		conflicts, _ := guard.Run(s.log, func() (*check.Baseline, error) { return s.savedConflicts(doc, j) })
		if j.ctx.Err() != nil {
			return nil, j.ctx.Err()
		}
		// A saved text that cannot be analysed leaves the conflicts before it in force.
		*old = baseline{j.saved, j.options.Method, cmp.Or(conflicts, old.conflicts)}
	}
	options := j.options.forCheck()
	if name, _ := lexer.Named(doc.File()); doc.lexerName == nil || *doc.lexerName != name.Text {
		doc.lexerName = new(strings.Clone(name.Text))
		doc.findPartner(s)
	}
	options.Baseline, options.Lexer = doc.baseline.conflicts, doc.lexer.Load()
	options.OtherLexers = doc.otherLexers.Load()
	options.NoLexer = doc.Path == ""
	return s.check(j.ctx, doc, doc.File(), options)
}

// savedConflicts analyses the saved text. Mostly that is this very version, and
// the work is shared. But an edit may have overtaken it, perhaps just to be rid
// of a method that takes too long.
func (s *Store) savedConflicts(doc *Grammar, j *job) (*check.Baseline, error) {
	ctx, file, options := j.ctx, doc.File(), j.options.forCheck()
	options.NoExamples = true
	if j.saved != doc.Text {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, baselinePatience)
		defer cancel()
		file = file.Reparse(j.saved.String())
	}
	report, err := s.check(ctx, doc, file, options)
	if err != nil {
		return nil, err
	}
	return report.Baseline(), nil
}

// check starts from the last report, which shares its automaton and its proofs,
// even those of a search that was cancelled.
func (s *Store) check(ctx context.Context, doc *Grammar, file *grammar.File, options check.Options) (*check.Report, error) {
	report, err := s.run(ctx, file, options, doc.lastReport.Load())
	if err == nil {
		doc.lastReport.Store(report)
	}
	return report, err
}
