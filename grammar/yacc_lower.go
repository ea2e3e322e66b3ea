package grammar

import (
	"slices"

	"lrls/grammar/internal/syntax"
	"lrls/grammar/internal/yacc"
)

var yaccReader = reader{parse: yacc.Parse, lower: lowerYacc}

// yaccLowering feeds the tree of a yacc-family file to the builder.
type yaccLowering struct {
	*builder
	generator yacc.Generators // exactly one
	clues     uint32

	node  *syntax.Node
	start int // of the node
	inner int // the node's next inner token

	level, midRules int
	declarations    []yaccDeclared // by symbol; see declared
	numbers         map[int]SymbolID
	defined         map[string]string // by %define
	startMentions   []Mention
	errorExamples   []Span // the symbols in goyacc's %error lines
	damaged         []Span // the nodes with syntax errors, in order
	alternative     yaccAlternative
	inherited       inheritedAttributes
}

func lowerYacc(b *builder, tree *syntax.Tree) {
	l := &yaccLowering{builder: b}
	l.survey(tree)
	l.chooseGenerator()
	b.addErrorToken()
	b.file.RuleSection = Span{len(b.text), len(b.text)}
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
	if l.clues&yacc.CluePlaceholder != 0 {
		l.reportOnlyPlaceholders(tree)
	} else if l.looksLikeJison() {
		l.refuseTool("jison", firstLine(l.text))
	}
}

// survey gathers the clues, and reserves memory.
func (l *yaccLowering) survey(tree *syntax.Tree) {
	var count [256]int
	refs := 0
	for _, n := range tree.Nodes {
		if len(n.Errors) == 0 {
			l.clues |= n.Clues
		} else {
			l.clues |= n.Clues &^ yacc.ClueByacc // a slip often looks like one of its forms
		}
		refs += len(n.Inner)
		for _, t := range n.Tokens {
			count[t.Kind]++
		}
	}
	const spare = 64 // for mid-rule actions, which are rare
	symbols := count[yacc.Name] + count[yacc.Char] + count[yacc.String]
	l.reserve(sizes{
		groups: count[yacc.LHS], rules: count[yacc.LHS] + count[yacc.Bar] + spare,
		elements: symbols, mentions: symbols + count[yacc.LHS], refs: refs,
		regions:    count[yacc.Comment] + count[yacc.Code] + count[yacc.Prologue] + count[yacc.Epilogue],
		directives: count[yacc.Directive] + count[yacc.Annotation],
	})
}

func (l *yaccLowering) lowerNode() {
	n, f := l.node, l.file
	if len(n.Errors) > 0 {
		l.damaged = append(l.damaged, Span{l.start, l.start + int(n.Len)})
	}
	first := -1
	for i, t := range n.Tokens {
		switch t.Kind {
		case yacc.Comment:
			f.Regions = append(f.Regions, Region{l.span(t), Comment})
			continue
		case yacc.Code, yacc.Predicate, yacc.Trial, yacc.Prologue, yacc.Epilogue:
			f.Regions = append(f.Regions, Region{l.span(t), Code})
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
	case yacc.DeclarationNode:
		l.declaration(tokens)
	case yacc.GroupNode:
		f.RuleSection.Start = min(f.RuleSection.Start, at.Start)
		l.group(tokens)
	case yacc.MarkNode:
		f.RuleSection.Start = at.End
		l.refuseBackslash(at)
	case yacc.EpilogueNode:
		f.RuleSection.End = at.Start
		l.refuseBackslash(at)
	case yacc.PrologueNode:
		if l.refuseBackslash(at); at.Start >= f.RuleSection.Start && len(l.damaged) == 0 {
			l.require(yacc.Byacc, Span{at.Start, at.Start + len("%{")}, "%{ after the first %%")
		}
	}
}

func (l *yaccLowering) refuseBackslash(at Span) {
	if l.text[at.Start] == '\\' {
		l.require(yacc.Byacc, Span{at.Start, at.Start + 1}, `\ in place of %`)
	}
}

func (l *yaccLowering) span(t syntax.Token) Span {
	return Span{l.start + int(t.Start), l.start + int(t.End)}
}

// nextToken returns the index of the first token after i that is no comment.
func nextToken(tokens []syntax.Token, i int) int {
	for i++; i < len(tokens) && tokens[i].Kind == yacc.Comment; {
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
func (l *yaccLowering) chooseStarts() {
	mentions := l.startMentions
	if len(mentions) > 1 && l.generator != yacc.Bison {
		l.warnf(mentions[1].Span, codeDeclaration, "%s has one start symbol, and uses the last that %%start names", l.generatorName())
		mentions = mentions[len(mentions)-1:]
	}
	chosen := map[SymbolID]bool{}
	for _, m := range mentions {
		switch s := &l.symbols[m.Symbol]; {
		case s.class == tokenClass:
			l.errorf(m.Span, codeSyntax, "the start symbol must be a nonterminal, but %s is a token", s.Name)
		case s.class == nonterminalClass && !chosen[m.Symbol]:
			chosen[m.Symbol] = true
			l.starts = append(l.starts, m.Symbol)
		}
	}
}

// mentionErrorExamples runs last, since %error may name a symbol before it is
// declared and must not declare it.
func (l *yaccLowering) mentionErrorExamples() {
	for _, at := range l.errorExamples {
		if id, ok := l.byKey[l.textOf(at)]; ok {
			l.mention(id, at, RoleOther)
		}
	}
}
