package grammar

import (
	"slices"
	"strings"

	"lrls/grammar/internal/lemon"
	"lrls/grammar/internal/syntax"
)

var lemonReader = reader{lemon.Parse, lowerLemon}

// lemonToken is a token with its place in the file.
type lemonToken struct {
	Span
	kind syntax.Kind
}

// lemonLowering feeds a Lemon tree to the builder.
type lemonLowering struct {
	*builder
	written  []*lemonProduction
	excluded []Span // the words that conditionals leave out
	start    Span   // the argument of %start_symbol
	level    int

	classes   map[SymbolID][]Mention // the members of each %token_class
	fallbacks map[SymbolID]bool
	wildcards int
	// The types of the symbols that have no %type.
	tokenType, defaultType string
}

func lowerLemon(b *builder, tree *syntax.Tree) {
	l := lemonLowering{builder: b, classes: map[SymbolID][]Mention{}, fallbacks: map[SymbolID]bool{}}
	b.resolution, b.keepUnreachable, b.defaultPrec = ResolveAsLemon, true, precOfNoToken
	b.file.RuleSection = Span{0, len(b.text)}
	b.addErrorToken()
	var tokens []lemonToken
	for start, n := range tree.All() {
		switch tokens = l.readTrivia(tokens[:0], start, n); n.Kind {
		case lemon.Rule:
			l.readRule(tokens)
		case lemon.Suffix:
			l.readSuffixes(tokens)
		case lemon.Declaration:
			l.declare(tokens)
		}
	}
	l.addRules()
	l.chooseStart()
	l.applyDefaultTypes()
	l.reportUndefined(func(p *Problem, m Mention) {
		p.Message = l.symbols[m.Symbol].Name + " has no rules"
		if m.Role != RoleRHS {
			p.Severity = 0 // Lemon accepts the %type of a symbol that no rule uses.
		}
	})
	l.mentionExcluded()
}

// readTrivia records the regions and conditionals of a node, and appends its
// other tokens, code included.
func (l *lemonLowering) readTrivia(tokens []lemonToken, start int, n *syntax.Node) []lemonToken {
	f := l.file
	for _, t := range n.Tokens {
		span := Span{start + int(t.Start), start + int(t.End)}
		switch {
		case t.Kind == lemon.Comment:
			f.Regions = append(f.Regions, Region{span, Comment})
		case t.Kind == lemon.Conditional:
			name := Span{span.Start, lemon.WordEnd(l.text, span.Start+1)}
			f.Directives = append(f.Directives, Directive{Name: l.word(name), Span: span})
		case t.Kind == lemon.Excluded && l.text[span.Start] == '{':
			f.Regions = append(f.Regions, Region{span, Code})
		case t.Kind == lemon.Excluded:
			l.excluded = append(l.excluded, span)
		case t.Kind == lemon.Code:
			f.Regions = append(f.Regions, Region{span, Code})
			fallthrough
		default:
			tokens = append(tokens, lemonToken{span, t.Kind})
		}
	}
	return tokens
}

// use mentions the symbol that is named at a span.
func (l *lemonLowering) use(at Span, role Role) SymbolID {
	name := l.textOf(at)
	id := l.mention(l.symbol(name, at), at, role)
	if lemon.IsToken(name) {
		l.makeToken(id)
	}
	return id
}

// mentionExcluded mentions the known symbols in excluded text, labels and
// directives aside, so that renaming one leaves no configuration broken.
func (l *lemonLowering) mentionExcluded() {
	for i, at := range l.excluded {
		if i > 0 && strings.Trim(l.textOf(l.excluded[i-1]), "(%") == "" {
			continue
		}
		if id, known := l.byKey[l.textOf(at)]; known {
			l.mention(id, at, RoleOther)
		}
	}
}

func (l *lemonLowering) declare(tokens []lemonToken) {
	name, args := tokens[0].Span, tokens[1:]
	d := Directive{
		Name: Word{"%" + strings.TrimSpace(l.textOf(name)[1:]), name},
		Span: Span{name.Start, tokens[len(tokens)-1].End},
	}
	assoc, isLevel := assocOfDirective[d.Name.Text]
	if isLevel {
		l.level++
		d.Level = l.level
	}
	l.file.Directives = append(l.file.Directives, d)
	switch {
	case len(args) == 0:
	case d.Name.Text == "%token_class" && args[0].kind == lemon.LHS:
		l.declareClass(args[0].Span, args[1:])
	case d.Name.Text == "%token_type":
		l.tokenType = l.valueOf(args[0])
	case d.Name.Text == "%default_type":
		l.defaultType = l.valueOf(args[0])
	case args[0].kind != lemon.Symbol:
	case d.Name.Text == "%start_symbol":
		l.start = args[0].Span
		l.use(l.start, RoleOther)
	case d.Name.Text == "%type" || d.Name.Text == "%destructor":
		if id := l.use(args[0].Span, RoleOther); d.Name.Text == "%type" && len(args) > 1 {
			l.declareType(id, args[0].Span, l.valueOf(args[1]))
		}
	default:
		l.declareTokens(d, assoc, args)
	}
}

func (l *lemonLowering) valueOf(t lemonToken) string {
	value := l.textOf(t.Span)
	if t.kind == lemon.Code {
		value = strings.TrimSuffix(value[1:], "}")
	}
	return strings.TrimSpace(strings.Trim(value, `"`))
}

func (l *lemonLowering) declareType(id SymbolID, at Span, cType string) {
	if s := &l.symbols[id]; s.Type == "" {
		s.Type = cType
	} else {
		l.errorf(at, codeDeclaration, "%s already has a %%type", s.Name)
	}
}

func (l *lemonLowering) declareTokens(d Directive, assoc Assoc, args []lemonToken) {
	for i, arg := range args {
		if arg.kind != lemon.Symbol {
			continue
		}
		role := RoleDeclaration
		if d.Name.Text == "%fallback" || d.Name.Text == "%wildcard" {
			role = RoleOther
		}
		id := l.use(arg.Span, role)
		switch s := &l.symbols[id]; {
		case d.Level > 0 && s.Level > 0:
			l.errorf(arg.Span, codeDeclaration, "%s already has a precedence", s.Name)
		case d.Level > 0:
			s.Level, s.Assoc = d.Level, assoc
		case d.Name.Text == "%fallback" && i > 0:
			if l.fallbacks[id] {
				l.errorf(arg.Span, codeDeclaration, "%s already has a fallback", s.Name)
			}
			l.fallbacks[id] = true
		case d.Name.Text == "%wildcard":
			if l.wildcards++; l.wildcards > 1 {
				l.errorf(arg.Span, codeDeclaration, "a grammar has at most one wildcard")
			}
		}
	}
}

func (l *lemonLowering) declareClass(name Span, args []lemonToken) {
	_, taken := l.byKey[l.textOf(name)]
	id := l.use(name, RoleDeclaration)
	var members []Mention
	for _, arg := range args {
		if arg.kind == lemon.Symbol {
			members = append(members, Mention{arg.Span, l.use(arg.Span, RoleOther), RoleOther})
		}
	}
	if taken {
		l.errorf(name, codeSyntax, "%s is used before this declaration, which must come first", l.textOf(name))
	}
	// Until a rule uses the class, it is a token that none uses.
	if l.makeToken(id) && len(members) > 0 {
		l.classes[id] = members
	}
}

// chooseStart must name the start symbol even if it is the default, in order
// to check it.
func (l *lemonLowering) chooseStart() {
	if len(l.file.Groups) == 0 {
		return
	}
	start := l.file.Groups[0].LHS
	if !l.start.Empty() {
		if id := l.byKey[l.textOf(l.start)]; l.symbols[id].hasRules {
			start = id
		} else {
			l.errorf(l.start, codeUndefined, "the start symbol %s has no rules", l.textOf(l.start))
		}
	}
	l.starts = []SymbolID{start}
	if i := slices.IndexFunc(l.file.Mentions, func(m Mention) bool { return m.Symbol == start && m.Role == RoleRHS }); i >= 0 {
		l.errorf(l.file.Mentions[i].Span, codeDeclaration, "Lemon does not allow the start symbol %s on a right side\n"+
			"Start with a rule of its own, such as \"input ::= %[1]s.\"", l.symbols[start].Name)
	}
}

func (l *lemonLowering) applyDefaultTypes() {
	for id := range l.symbols {
		switch s := &l.symbols[id]; {
		case s.Origin == Builtin || s.Type != "":
		case s.hasRules && l.defaultType != "":
			s.Type = l.defaultType
		default:
			s.Type = l.tokenType
		}
	}
}
