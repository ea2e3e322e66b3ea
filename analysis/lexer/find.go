package lexer

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"lrls/analysis/internal/action"
	"lrls/grammar"
	"lrls/grammar/lex"
)

// This file decides which lexer goes with which grammar.

// The most neighbouring folders that are searched, and files of a kind that are read.
const (
	maxFolders    = 64
	maxCandidates = 32
)

// Files is how the search reads. Paths are those of the operating system.
type Files interface {
	// List returns the paths in a folder, in order.
	List(folder string) (files, folders []string)
	// Lexer and Grammar return nil for a file that cannot be read.
	Lexer(path string) *Lexer
	Grammar(path string) *grammar.File
}

// Named returns the value of a grammar's "lrls: lexer=" comment: a path from
// its folder, or "none".
func Named(f *grammar.File) (grammar.Word, bool) {
	for _, p := range f.Pragmas {
		if p.Key.Text == "lexer" && len(p.Args) > 0 {
			return p.Args[0], true
		}
	}
	return grammar.Word{}, false
}

// None stands in place of a path, for no lexer.
const None = "none"

func namedPath(grammarPath string, name grammar.Word) string {
	named := filepath.FromSlash(name.Text)
	if filepath.IsAbs(named) {
		return named
	}
	return filepath.Join(filepath.Dir(grammarPath), named)
}

// Find returns the lexer of the grammar at a path: the one that it names, or
// else the one nearby that fits it best. Without one the Lexer is nil, and the
// path is that of a named lexer that cannot be read, or "".
func Find(files Files, at string, f *grammar.File) (string, *Lexer) {
	if name, ok := Named(f); ok {
		if name.Text == None {
			return "", nil
		}
		return namedPath(at, name), files.Lexer(namedPath(at, name))
	}
	if !callsC(f) {
		return "", nil
	}
	return best(files, at, lex.HasExtension, files.Lexer, func(lexerAt string, l *Lexer) int {
		score := fit(l, lexerAt, f, at)
		// Unless the lexer is plainly this grammar's, another grammar may have a better claim.
		if score > 0 && score < sameFolder+ownHeader+sameStem {
			if rival, _ := bestGrammar(files, lexerAt, l, at); rival != "" && fit(l, lexerAt, files.Grammar(rival), rival) > score {
				return 0
			}
		}
		return score
	})
}

// Others returns the lexers in a grammar's folder, but for its own, that include
// its header. They too must compile after an edit to its tokens.
func Others(files Files, at string, f *grammar.File, own *Lexer) map[string]*Lexer {
	others := map[string]*Lexer{}
	if !callsC(f) {
		return others
	}
	for _, candidate := range candidates(files, []string{filepath.Dir(at)}, "", lex.HasExtension) {
		l := files.Lexer(candidate)
		if l == nil || own != nil && l.File.Text == own.File.Text && filepath.Base(l.File.Name) == filepath.Base(own.File.Name) {
			continue
		}
		if includes, _ := NewPair(l, f).includesHeader(at); includes {
			others[candidate] = l
		}
	}
	return others
}

// callsC reports whether a grammar's parser could call a scanner of flex's.
func callsC(f *grammar.File) bool {
	return f.Grammar != nil && (f.Target.Language == "C" || f.Target.Language == "C++")
}

// FindGrammar returns the grammar whose lexer is the one at a path, or "" and nil.
func FindGrammar(files Files, at string, l *Lexer) (string, *grammar.File) {
	if l.File.Foreign != "" {
		return "", nil
	}
	found, f := bestGrammar(files, at, l, "")
	if f == nil {
		return "", nil
	}
	if chosen, _ := Find(files, found, f); chosen != "" && chosen != filepath.Clean(at) {
		return "", nil
	}
	return found, f
}

func bestGrammar(files Files, at string, l *Lexer, except string) (string, *grammar.File) {
	isGrammar := func(name string) bool {
		return name != filepath.Clean(except) && slices.Contains(grammar.Extensions(), strings.ToLower(filepath.Ext(name)))
	}
	return best(files, at, isGrammar, files.Grammar, func(grammarAt string, f *grammar.File) int { return fit(l, at, f, grammarAt) })
}

// best returns the one file that scores highest, in the folder of a path or
// else in those next to it. Of two that score the same it takes neither.
func best[T any](files Files, at string, wanted func(string) bool, read func(string) *T, score func(string, *T) int) (string, *T) {
	folder := filepath.Dir(at)
	for _, folders := range []func() []string{
		func() []string { return []string{folder} },
		func() []string { return neighbours(files, folder) },
	} {
		var found string
		var value *T
		top := 0
		for _, candidate := range candidates(files, folders(), stem(at), wanted) {
			v := read(candidate)
			if v == nil {
				continue
			}
			if s := score(candidate, v); s > top {
				found, value, top = candidate, v, s
			} else if s == top {
				found, value = "", nil
			}
		}
		if top > 0 {
			return found, value
		}
	}
	return "", nil
}

// neighbours returns the folders in a folder, its parent, and the parent's other folders.
func neighbours(files Files, folder string) []string {
	parent := filepath.Join(folder, "..")
	_, inside := files.List(folder)
	_, beside := files.List(parent)
	all := slices.Concat([]string{parent}, inside[:min(len(inside), maxFolders/2)], beside)
	all = slices.DeleteFunc(all, func(other string) bool { return other == folder })
	return all[:min(len(all), maxFolders)]
}

// candidates lists the wanted files of some folders, those with a stem first.
func candidates(files Files, folders []string, preferred string, wanted func(string) bool) []string {
	var first, rest []string
	for _, folder := range folders {
		paths, _ := files.List(folder)
		for _, p := range paths {
			switch {
			case !wanted(p):
			case stem(p) == preferred:
				first = append(first, p)
			default:
				rest = append(rest, p)
			}
		}
	}
	all := slices.Concat(first, rest)
	return all[:min(len(all), maxCandidates)]
}

// stem returns "calc" of "src/calc.tab.h".
func stem(name string) string {
	base, _, _ := strings.Cut(path.Base(filepath.ToSlash(name)), ".")
	return base
}

// What the signs that two files go together are worth. Each share of the
// returned names that are the grammar's tokens adds up to allTokens.
const (
	allTokens  = 100
	sameStem   = 200
	ownHeader  = 400
	sameFolder = 800
	named      = 10_000
)

// fit scores how well a lexer and a grammar go together. With 0 they do not.
func fit(l *Lexer, lexerAt string, f *grammar.File, grammarAt string) int {
	if name, ok := Named(f); ok {
		if namedPath(grammarAt, name) == filepath.Clean(lexerAt) {
			return named
		}
		return 0
	}
	if !callsC(f) || l.File.Foreign != "" {
		return 0
	}
	p := NewPair(l, f)
	known, returned := p.countNames()
	includes, usual := p.includesHeader(grammarAt)
	twins, together := stem(lexerAt) == stem(grammarAt), filepath.Dir(lexerAt) == filepath.Dir(grammarAt)
	mostlyKnown := known > 0 && 2*known >= returned
	switch {
	case includes && together && (known > 0 || returned <= 2):
	case (includes || usual) && mostlyKnown:
	case together && twins && usual:
	case together && mostlyKnown && !p.definesYylex():
	default:
		return 0
	}
	score := 1 + (allTokens-1)*known/max(returned, 1)
	for worth, holds := range map[int]bool{sameStem: twins, ownHeader: includes, sameFolder: together} {
		if holds {
			score += worth
		}
	}
	return score
}

// countNames counts the names that the lexer returns, and those of them that are tokens.
func (p *Pair) countNames() (known, returned int) {
	seen := map[string]bool{}
	for _, outcomes := range p.Lexer.outcomes() {
		for _, o := range outcomes {
			if v := o.Token; (v.Kind == action.Name || v.Kind == action.Made) && !seen[v.Name] {
				seen[v.Name] = true
				if s, _ := p.symbolOf(v); s != grammar.NoSymbol {
					known++
				}
			}
		}
	}
	if len(seen) > 0 {
		return known, len(seen)
	}
	// Where macros of another file hide the returns, the code still names the tokens.
	for _, s := range p.byName {
		if p.Names(s) {
			known++
		}
	}
	return known, max(known, len(p.byName)/2*min(known, 1))
}

// includesHeader reports whether one file includes what is generated from the
// other, by a name of its own or by yacc's usual one.
func (p *Pair) includesHeader(grammarAt string) (own, usual bool) {
	f := p.Grammar
	declared := cmp.Or(setting(f, "%header", ""), setting(f, "%defines", ""), setting(f, "%output", ""), setting(f, "%file-prefix", ""))
	for _, include := range p.Lexer.program().Includes {
		name := stem(strings.Trim(include, `"<>`))
		own = own || name == stem(grammarAt) && include[0] == '"' || declared != "" && name == stem(declared)
		usual = usual || name == "y" || name == "y_tab" || name == "ytab"
	}
	return own, usual || strings.Contains(f.Text, `"lex.yy.c"`)
}
