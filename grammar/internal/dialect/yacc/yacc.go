// Package yacc parses the files of Bison, POSIX yacc, byacc, btyacc and goyacc.
//
// It reads the union of their notations into one kind of tree, and notes in
// each node the clues that tell them apart. Which forms a file's own generator
// refuses is decided later, when the clues of the whole file are known.
package yacc

import (
	"lrls/grammar/codescan"
	"lrls/grammar/internal/syntax"
)

// The kinds of node. Each starts with the comments that precede it.
const (
	TriviaNode      syntax.Kind = iota // comments, placeholders, stray punctuation, or what could not be read
	DeclarationNode                    // a directive with its arguments
	PrologueNode
	MarkNode // the "%%" before the rules
	GroupNode
	EpilogueNode // the second "%%" and all that follows
)

// The kinds of token.
const (
	Invalid syntax.Kind = iota // text that an error of the node covers
	Comment                    // or a #line directive
	Name
	Char   // 'c'
	String // "text"
	Number
	Tag   // <type>
	Label // [name]
	LHS
	Colon
	Bar
	Semicolon
	Comma
	Equals
	Translation // the "_(" or ")" around an alias
	Directive   // the keyword of a declaration
	SectionMark
	Prologue
	Epilogue
	Code        // { code }, or the statement after an old "="
	Predicate   // %?{ code }
	Trial       // btyacc's [ code ]
	Arguments   // btyacc's ( arguments )
	Placeholder // what a preprocessor is to replace
	Annotation  // the keyword of %prec, %empty and the like inside a rule
	Ref         // $1 or @name; only among a node's inner tokens
	Stray       // a $ or @ that starts no Ref; likewise

	// Kinds is the number of kinds of token.
	Kinds = iota

	end syntax.Kind = Kinds // of the text
)

// The clues of a node.
const (
	ClueBison       uint32 = 1 << iota // a form that only Bison has
	ClueSkeleton                       // a directive of Bison's that chooses the output
	ClueByacc                          // a form that byacc has and Bison refuses
	ClueGo                             // Go code, or a directive that only goyacc has
	ClueAlias                          // a string that is too long for a character token, after a name in a declaration
	CluePlaceholder                    // a template
	ClueArguments                      // btyacc's inherited attributes are declared
	ClueTypedRule                      // grmtools' "Name -> Type:"
)

// The parts of the parser's state.
const (
	inDeclarations  syntax.State = iota
	inUnmarkedRules              // rules began without "%%"
	inRules
	sectionMask syntax.State = 3

	languageShift = 2
	languageC     = syntax.State(codescan.C) << languageShift
	languageGo    = syntax.State(codescan.Go) << languageShift
	languageD     = syntax.State(codescan.D) << languageShift
	languageMask  = syntax.State(3) << languageShift

	// The bits from here up count what was left unclosed.
	oneUnclosed syntax.State = 1 << 4
)
