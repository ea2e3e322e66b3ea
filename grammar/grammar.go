// Package grammar reads grammar files: text → lossless syntax tree → Grammar.
//
// A [File] is one immutable version of a text with everything that has a
// position in it. Its [Grammar] holds the productions and precedence alone, so
// an edit to a comment or an action leaves the Grammar, and all that was
// computed from it, as it was.
//
// The vocabulary: a symbol is a terminal (a token) or a nonterminal. A rule is
// one alternative, "lhs: rhs". A group is what the user writes under one left
// side, "lhs: a | b ;". Positions are byte offsets into the UTF-8 text.
package grammar

import (
	"iter"

	"lrls/grammar/internal/model"
)

// These types are the grammar without positions. They are documented where they
// are declared: go doc lrls/grammar/internal/model.
//
//nolint:revive // one comment serves the group of aliases
type (
	Grammar    = model.Grammar
	Symbol     = model.Symbol
	SymbolID   = model.SymbolID
	Rule       = model.Rule
	RuleID     = model.RuleID
	Assoc      = model.Assoc
	Origin     = model.Origin
	Resolution = model.Resolution
)

// These types are a file, with all that has a position in it.
//
//nolint:revive // one comment serves the group of aliases
type (
	File         = model.File
	SymbolSource = model.SymbolSource
	RuleSource   = model.RuleSource
	Element      = model.Element
	ValueRef     = model.ValueRef
	Group        = model.Group
	Mention      = model.Mention
	Role         = model.Role
	Directive    = model.Directive
	Region       = model.Region
	RegionKind   = model.RegionKind
	Pragma       = model.Pragma
	Expectation  = model.Expectation
	Problem      = model.Problem
	Severity     = model.Severity
	Fix          = model.Fix
	Edit         = model.Edit
	Span         = model.Span
	Word         = model.Word
)

// These types are a dialect, and what sets it apart.
//
//nolint:revive // one comment serves the group of aliases
type (
	Dialect            = model.Dialect
	Help               = model.Help
	Traits             = model.Traits
	RuleStyle          = model.RuleStyle
	MethodTraits       = model.MethodTraits
	ConflictTraits     = model.ConflictTraits
	ConstructionTraits = model.ConstructionTraits
	Cell               = model.Cell
	Counting           = model.Counting
	CheckTraits        = model.CheckTraits
	SyntaxTraits       = model.SyntaxTraits
	Declarations       = model.Declarations
	ValueTraits        = model.ValueTraits
)

// The values of those types.
const (
	End      = model.End
	NoSymbol = model.NoSymbol
	NoRule   = model.NoRule

	AssocNone     = model.AssocNone
	AssocLeft     = model.AssocLeft
	AssocRight    = model.AssocRight
	AssocNonassoc = model.AssocNonassoc

	Written   = model.Written
	Builtin   = model.Builtin
	MidRule   = model.MidRule
	Construct = model.Construct
	Template  = model.Template
	Undefined = model.Undefined

	ResolveAsBison  = model.ResolveAsBison
	ResolveAsByacc  = model.ResolveAsByacc
	ResolveAsGoyacc = model.ResolveAsGoyacc
	ResolveAsLemon  = model.ResolveAsLemon

	RefResult  = model.RefResult
	RefUnknown = model.RefUnknown

	RoleLHS         = model.RoleLHS
	RoleRHS         = model.RoleRHS
	RoleDeclaration = model.RoleDeclaration
	RolePrec        = model.RolePrec
	RoleOther       = model.RoleOther

	Comment = model.Comment
	Code    = model.Code

	Error       = model.Error
	Warning     = model.Warning
	Information = model.Information
	Hint        = model.Hint

	Bison  = model.Bison
	Byacc  = model.Byacc
	Goyacc = model.Goyacc
	Lemon  = model.Lemon
	BNF    = model.BNF
	EBNF   = model.EBNF

	CountOnce            = model.CountOnce
	CountInTurn          = model.CountInTurn
	CountInTurnEmptyLast = model.CountInTurnEmptyLast

	NoDeclarations     = model.NoDeclarations
	SymbolDeclarations = model.SymbolDeclarations
	AllDeclarations    = model.AllDeclarations
)

// Apply returns text after edits, which must not overlap. Insertions at one
// offset keep their order.
func Apply(text string, edits []Edit) string { return model.Apply(text, edits) }

// Closest returns the first of the candidates that name is most likely a slip
// for, or "".
func Closest(name string, candidates iter.Seq[string]) string { return model.Closest(name, candidates) }
