package yacc

import (
	"slices"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// lowering feeds the tree of a yacc-family file to the builder.
type lowering struct {
	*build.Builder
	generator Generators // exactly one
	clues     uint32

	node  *syntax.Node
	start int // of the node
	inner int // the node's next inner token

	level, midRules       int
	declarations          []declared // by symbol; see declared
	numbers               map[int]model.SymbolID
	listedTokens          []listedToken
	destructors, printers handlers
	choices               []choice
	// unmarkedEmpty are the marks before the empty alternatives without %empty.
	unmarkedEmpty []model.Span
	marksEmpty    bool
	output
	startMentions []model.Mention
	errorExamples []model.Span // the symbols in goyacc's %error lines
	damaged       []model.Span // the nodes with syntax errors, in order
	alternative   alternative
	inherited     inheritedAttributes
}

func lower(b *build.Builder, tree *syntax.Tree) {
	l := &lowering{Builder: b, output: output{first: map[string]model.Span{}}}
	l.survey(tree)
	l.chooseGenerator()
	b.AddErrorToken()
	b.File.RuleSection = model.Span{Start: len(b.Text), End: len(b.Text)}
	for start, n := range tree.All() {
		l.node, l.start, l.inner = n, start, 0
		l.lowerNode()
	}
	if l.refuseOtherTool(tree) {
		return
	}
	l.mentionErrorExamples()
	l.chooseStarts()
	l.checkRulePrecedences()
	l.reportUndefinedSymbols()
	l.finishOutput()
	l.checkCharacterNumbers()
	if l.generator == Bison && !model.HasErrors(l.File) {
		l.checkHandlers("%destructor", &l.destructors)
		l.checkHandlers("%printer", &l.printers)
		l.checkOwnership()
		l.checkChoices()
		l.checkEmptyMarks()
		l.checkMoves()
	}
	if l.clues&CluePlaceholder != 0 {
		l.reportOnlyPlaceholders(tree)
	} else if l.looksLikeJison() {
		l.HandOver("jison", build.FirstLine(l.Text))
	}
	checksValues := l.destructors.symbols != nil || l.isOn("api.value.automove") || l.clues&ClueArguments != 0
	model.ParsedOf(b.File).Spliceable = !checksValues && len(l.damaged) == 0
}

// lowerPart takes groups, comments, and the code before and after them.
func lowerPart(b *build.Builder, part syntax.Stretch) bool {
	l := &lowering{Builder: b, start: part.Start, clues: syntax.Stretch{Nodes: part.Tree.Nodes}.Clues()}
	l.chooseGenerator()
	b.AddErrorToken()
	for _, n := range part.Nodes {
		if len(n.Errors) > 0 || n.Kind == DeclarationNode || n.Kind == MarkNode {
			return false
		}
		l.node, l.inner = n, 0
		l.lowerNode()
		l.start += int(n.Len)
	}
	return len(l.choices) == 0
}

// survey gathers the clues, and reserves memory.
func (l *lowering) survey(tree *syntax.Tree) {
	var count [256]int
	refs := 0
	for _, n := range tree.Nodes {
		if len(n.Errors) == 0 {
			l.clues |= n.Clues
		} else {
			l.clues |= n.Clues &^ ClueByacc // a slip often looks like one of its forms
		}
		refs += len(n.Inner)
		for _, t := range n.Tokens {
			count[t.Kind]++
		}
	}
	const spare = 64 // for mid-rule actions, which are rare
	symbols := count[Name] + count[Char] + count[String]
	l.Reserve(build.Sizes{
		Groups: count[LHS], Rules: count[LHS] + count[Bar] + spare,
		Elements: symbols, Mentions: symbols + count[LHS], Refs: refs,
		Regions:    count[Comment] + count[Code] + count[Prologue] + count[Epilogue],
		Directives: count[Directive] + count[Annotation],
	})
}

func (l *lowering) lowerNode() {
	n, f := l.node, l.File
	if len(n.Errors) > 0 {
		l.damaged = append(l.damaged, model.Span{Start: l.start, End: l.start + int(n.Len)})
	}
	first := -1
	for i, t := range n.Tokens {
		switch t.Kind {
		case Comment:
			f.Regions = append(f.Regions, model.Region{Span: l.span(t), Kind: model.Comment})
			continue
		case Code, Predicate, Trial, Prologue, Epilogue:
			f.Regions = append(f.Regions, model.Region{Span: l.span(t), Kind: model.Code})
		}
		if first < 0 {
			first = i
		}
	}
	if first < 0 {
		return
	}
	tokens := n.Tokens[first:]
	switch at := l.span(tokens[0]); n.Kind {
	case DeclarationNode:
		l.declaration(tokens)
	case GroupNode:
		f.RuleSection.Start = min(f.RuleSection.Start, at.Start)
		l.group(tokens)
	case MarkNode:
		f.RuleSection.Start = at.End
		l.refuseBackslash(at)
	case EpilogueNode:
		f.RuleSection.End = at.Start
		l.refuseBackslash(at)
	case PrologueNode:
		l.refuseBackslash(at)
		if at.Start >= f.RuleSection.Start && len(l.damaged) == 0 {
			l.require(Byacc, model.Span{Start: at.Start, End: at.Start + len("%{")}, "%{ after the first %%")
		}
	}
}

func (l *lowering) refuseBackslash(at model.Span) {
	if l.Text[at.Start] == '\\' {
		l.require(Byacc, model.Span{Start: at.Start, End: at.Start + 1}, `\ in place of %`)
	}
}

func (l *lowering) span(t syntax.Token) model.Span {
	return model.Span{Start: l.start + int(t.Start), End: l.start + int(t.End)}
}

// nextToken returns the index of the first token after i that is no comment.
func nextToken(tokens []syntax.Token, i int) int {
	for i++; i < len(tokens) && tokens[i].Kind == Comment; {
		i++
	}
	return i
}

// tokenAfter returns the next token if it is of one of the kinds, and its
// index; or else i.
func tokenAfter(tokens []syntax.Token, i int, kinds ...syntax.Kind) (syntax.Token, int) {
	if next := nextToken(tokens, i); next < len(tokens) && slices.Contains(kinds, tokens[next].Kind) {
		return tokens[next], next
	}
	return syntax.Token{}, i
}

// chooseStarts checks what %start named.
func (l *lowering) chooseStarts() {
	mentions := l.startMentions
	if l.generator != Bison {
		mentions = slices.CompactFunc(mentions, func(a, b model.Mention) bool { return a.Symbol == b.Symbol })
	}
	if len(mentions) > 1 && l.generator != Bison {
		l.Warnf(mentions[1].Span, model.CodeDeclaration, "%s has one start symbol, and uses the last that %%start names", l.File.Traits.Generator)
		mentions = mentions[len(mentions)-1:]
	}
	chosen := map[model.SymbolID]bool{}
	for _, m := range mentions {
		switch s := &l.Symbols[m.Symbol]; {
		case s.Class == build.Terminal:
			l.Errorf(m.Span, model.CodeSyntax, "the start symbol must be a nonterminal, but %s is a token", s.Name)
		case chosen[m.Symbol]:
			l.warnAsBison(m.Span, "%s is already a start symbol", s.Name)
		case s.Class == build.Nonterminal:
			chosen[m.Symbol] = true
			l.Starts = append(l.Starts, m.Symbol)
		}
	}
}

// mentionErrorExamples runs last, since %error may name a symbol before it is
// declared and must not declare it.
func (l *lowering) mentionErrorExamples() {
	for _, at := range l.errorExamples {
		if id, ok := l.ByKey[l.TextOf(at)]; ok {
			l.Mention(id, at, model.RoleOther)
		}
	}
}
