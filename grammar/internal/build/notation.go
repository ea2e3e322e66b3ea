package build

import (
	"path"
	"slices"
	"strings"

	"lrls/grammar/internal/model"

	"lrls/grammar/internal/layout"
	"lrls/grammar/internal/standin"
	"lrls/grammar/internal/syntax"
)

// Notation is one way to write grammars, which one or more dialects share. A
// function that a notation has no use for is nil.
type Notation struct {
	// Dialects starts with the one that a file has until Lower knows better.
	Dialects []*model.Traits
	// Aliases are other names that "lrls: dialect=" takes.
	Aliases map[string]model.Dialect

	// A file's notation is the first that has its extension; else the first that
	// Recognises it; else the first that it Resembles.
	Extensions            map[string]model.Dialect
	Recognises, Resembles func(*Sample) bool
	// Usual are the other extensions that its files have, which do not decide.
	Usual []string
	// Rivals may have a file with one of the Extensions, if they recognise it.
	Rivals Notations
	// Giveaways are directives that show, in a file which another notation could
	// not read, that it is in this one.
	Giveaways []string

	// Parse is nil for a tool whose files are recognised but not read.
	Parse syntax.Parser
	// ParseByExtension takes the place of Parse in some files.
	ParseByExtension map[string]syntax.Parser
	// Lower feeds a tree to the builder. The tree's own errors are already
	// reported. Unless the dialect is forced, it may choose another.
	Lower func(*Builder, *syntax.Tree)
	// LowerPart does the same for a few nodes, and checks nothing that concerns the
	// whole file. It reports false if they have an error or bear on other nodes.
	// It is used once Lower has set [model.Parsed.Spliceable].
	LowerPart func(*Builder, syntax.Stretch) bool
	// Repairs returns the slips that may explain a file's errors, likeliest first.
	Repairs func(*model.File, *syntax.Tree) []Repair
	// Pieces returns the tokens of a file with their roles in its layout.
	Pieces func(*model.File, *syntax.Tree) []layout.Piece
	// StandIn writes what the generator would make of the code in a file. It
	// returns nil for code in a language that has no stand-in.
	StandIn func(*model.File, standin.Options) *standin.File
}

// ParserOf returns the parser for a file of some name.
func (n *Notation) ParserOf(name string) syntax.Parser {
	if parse, ok := n.ParseByExtension[strings.ToLower(path.Ext(name))]; ok {
		return parse
	}
	return n.Parse
}

// Repair is a slip that would explain a run of errors.
type Repair struct {
	model.Problem
	// StandIn is read in place of the problem's span. It is as long, so no offset moves.
	StandIn string
	// Explains is how many errors must go away for the slip to be believed.
	Explains int
}

// Notations is a list of notations, in the order of detection.
type Notations []*Notation

// Find returns the notation and the traits of a dialect, or nil.
func (list Notations) Find(d model.Dialect) (*Notation, *model.Traits) {
	for _, n := range list {
		for _, traits := range n.Dialects {
			if traits.Dialect == d {
				return n, traits
			}
		}
	}
	return nil, nil
}

// named returns the dialect that a user means by a name.
func (list Notations) named(name string) (model.Dialect, bool) {
	name = strings.ToLower(name)
	for _, n := range list {
		if d, ok := n.Aliases[name]; ok {
			return d, true
		}
	}
	n, _ := list.Find(model.Dialect(name))
	return model.Dialect(name), n != nil
}

// Names returns the dialects that are read.
func (list Notations) Names() []string {
	var names []string
	for _, n := range list {
		for _, traits := range n.Dialects {
			if n.Parse != nil {
				names = append(names, string(traits.Dialect))
			}
		}
	}
	return names
}

// detect tells the notation of a text from a few searches. The last of the list
// takes what no other does.
func (list Notations) detect(name, text string) model.Dialect {
	sample := newSample(name, text)
	for _, n := range list {
		d, ok := n.Extensions[sample.Extension]
		if !ok {
			continue
		}
		rival := slices.IndexFunc(n.Rivals, func(r *Notation) bool { return r.Recognises(sample) })
		if rival >= 0 {
			return n.Rivals[rival].Dialects[0].Dialect
		}
		return d
	}
	i := slices.IndexFunc(list, func(n *Notation) bool { return n.Recognises != nil && n.Recognises(sample) })
	if i < 0 {
		i = slices.IndexFunc(list, func(n *Notation) bool { return n.Resembles != nil && n.Resembles(sample) })
	}
	if i < 0 {
		i = len(list) - 1
	}
	return list[i].Dialects[0].Dialect
}

// ChooseDialect gives the file the dialect that a comment names, or else the
// one that its name and text suggest.
func (b *Builder) ChooseDialect() {
	d, forced := b.forcedDialect()
	if !forced {
		d = b.notations.detect(b.File.Name, b.Text)
	}
	b.DialectForced = forced
	b.SetDialect(d)
}

// SetDialect gives the file a dialect of the list.
func (b *Builder) SetDialect(d model.Dialect) {
	b.File.Dialect = d
	_, b.File.Traits = b.notations.Find(d)
}

// HandOver gives up reading: the text at giveaway shows that the file is in
// another notation.
func (b *Builder) HandOver(to model.Dialect, giveaway model.Span) {
	b.SetDialect(to)
	b.Giveaway = giveaway
}

// GivenAwayBy returns the dialect that a directive is a sure sign of, or "".
func (b *Builder) GivenAwayBy(directive string) model.Dialect {
	for _, n := range b.notations {
		if slices.Contains(n.Giveaways, directive) {
			return n.Dialects[0].Dialect
		}
	}
	return ""
}
