package document

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/uri"

	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
	"lrls/lsp/internal/disk"
	"lrls/lsp/internal/guard"
	"lrls/lsp/internal/text"
	"lrls/lsp/partner"
)

// A grammar and its lexer are each analysed with the other as it was last found,
// so a keystroke reads no folder. Once typing pauses, the search is made again,
// and each document whose partner has changed gets a new job.

// Pair is a grammar and a lexer with their texts, either of which may be on disk only.
type Pair struct {
	*lexer.Pair
	GrammarText, LexerText *Snapshot
}

// PairOf looks for the other half of a document. It returns nil unless there is
// one, and the grammar has rules.
func (s *Store) PairOf(doc Document) *Pair {
	files := s.files()
	switch doc := doc.(type) {
	case *Grammar:
		path, l := files.lexerOf(doc)
		return files.pairWithLexer(doc, path, l)
	case *Lexer:
		if path, f := files.grammarOf(doc); f != nil && f.Grammar != nil {
			return &Pair{lexer.NewPair(doc.Read(), f), files.snapshot(path, f.Text, doc.Snapshot), doc.Snapshot}
		}
	}
	return nil
}

// PairsOf returns the pair of a grammar or, where no lexer is plainly its own,
// a pair with each lexer in its folder.
func (s *Store) PairsOf(g *Grammar) []*Pair {
	if pair := s.PairOf(g); pair != nil {
		return []*Pair{pair}
	}
	if _, named := lexer.Named(g.File()); named || g.Path == "" {
		return nil
	}
	var pairs []*Pair
	files := s.files()
	paths, _ := files.List(filepath.Dir(g.Path))
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return !lex.HasExtension(path) }) {
		if pair := files.pairWithLexer(g, path, files.Lexer(path)); pair != nil {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

// OtherPairs joins a grammar with each lexer that uses its tokens, but for its own, which may be nil.
func (s *Store) OtherPairs(file *grammar.File, text *Snapshot, own *lexer.Lexer) []*Pair {
	if text.Path == "" {
		return nil
	}
	files := s.files()
	others := lexer.Others(files, text.Path, file, own)
	var pairs []*Pair
	for _, path := range slices.Sorted(maps.Keys(others)) {
		pairs = append(pairs, &Pair{lexer.NewPair(others[path], file), text, files.snapshot(path, others[path].File.Text, text)})
	}
	return pairs
}

// FindPartners looks again for the other half of some documents, and has those
// analysed anew whose partner has changed. It waits for the disk.
func (s *Store) FindPartners(docs ...Document) {
	s.pairing.Lock()
	defer s.pairing.Unlock()
	for _, doc := range docs {
		key := doc.Common().Key
		// An older version may have another partner than the current one.
		if current, _ := s.Get(key); current != doc {
			continue
		}
		if changed, _ := guard.Run(s.log, func() (bool, error) { return doc.findPartner(s), nil }); changed {
			s.restart(key)
		}
	}
}

// afterPause waits for a pause in the typing, and passes the news of a version
// on to the documents of other kinds.
func (s *Store) afterPause(doc Document, j *job) {
	select {
	case <-time.After(searchDelay):
		s.FindPartners(slices.DeleteFunc(s.All(), func(other Document) bool { return other != doc && reflect.TypeOf(other) == reflect.TypeOf(doc) })...)
		collectEarly()
	case <-j.ctx.Done():
	}
}

// files lays the open documents over the disk.
type files struct {
	*partner.Disk
	open []Document
}

func (s *Store) files() files { return files{&s.disk, s.All()} }

func (f files) lexerOf(g *Grammar) (string, *lexer.Lexer) {
	if g.Path == "" {
		return "", nil
	}
	return lexer.Find(f, g.Path, g.File())
}

func (f files) othersOf(g *Grammar, own *lexer.Lexer) map[string]*lexer.Lexer {
	if g.Path == "" {
		return nil
	}
	return lexer.Others(f, g.Path, g.File(), own)
}

func (f files) grammarOf(l *Lexer) (string, *grammar.File) {
	if l.Path == "" {
		return "", nil
	}
	return lexer.FindGrammar(f, l.Path, l.Read())
}

func (f files) pairWithLexer(g *Grammar, path string, l *lexer.Lexer) *Pair {
	if l == nil || l.File.Foreign != "" || g.File().Grammar == nil {
		return nil
	}
	return &Pair{lexer.NewPair(l, g.File()), g.Snapshot, f.snapshot(path, l.File.Text, g.Snapshot)}
}

// openAt returns the document that is open at a path, perhaps through a link, or nil.
func (f files) openAt(path string) Document {
	for _, doc := range f.open {
		own := doc.Common().Path
		if own == path || strings.EqualFold(filepath.Base(own), filepath.Base(path)) && disk.Resolve(own) == disk.Resolve(path) {
			return doc
		}
	}
	return nil
}

// snapshot returns the open document at a path, or else one of the saved content
// that counts positions as another does.
func (f files) snapshot(path, content string, like *Snapshot) *Snapshot {
	if doc := f.openAt(path); doc != nil && doc.Common().Text.String() == content {
		return doc.Common()
	}
	at := uri.File(path)
	return &Snapshot{Key: at, URI: at, Path: path, Name: filepath.Base(path), Closed: true, Text: text.New(content, like.Text.Encoding())}
}

// List adds the files that have not been saved yet.
func (f files) List(folder string) (paths, folders []string) {
	paths, folders = f.Disk.List(folder)
	for _, doc := range f.open {
		if path := doc.Common().Path; path != "" && filepath.Dir(path) == folder {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), folders
}

func (f files) Lexer(path string) *lexer.Lexer {
	if doc, ok := f.openAt(path).(*Lexer); ok {
		return doc.Read()
	}
	return f.Disk.Lexer(path)
}

func (f files) Grammar(path string) *grammar.File {
	if doc, ok := f.openAt(path).(*Grammar); ok {
		return doc.File()
	}
	return f.Disk.Grammar(path)
}
