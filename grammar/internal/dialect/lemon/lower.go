package lemon

import (
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"

	"lrls/grammar/internal/syntax"
)

// token is a token with its place in the file.
type token struct {
	model.Span
	kind syntax.Kind
}

// lowering feeds a Lemon tree to the builder.
type lowering struct {
	*build.Builder
	written  []*production
	excluded []model.Span // the words that conditionals leave out
	start    model.Span   // the argument of %start_symbol
	level    int

	classes   map[model.SymbolID][]model.Mention // the members of each %token_class
	fallbacks map[model.SymbolID]bool
	wildcards int
	// The types of the symbols that have no %type.
	tokenType, defaultType string
}

func lower(b *build.Builder, tree *syntax.Tree) {
	l := lowering{Builder: b, classes: map[model.SymbolID][]model.Mention{}, fallbacks: map[model.SymbolID]bool{}}
	b.Resolution, b.KeepUnreachable, b.DefaultPrec = model.ResolveAsLemon, true, build.PrecOfNoToken
	b.File.RuleSection = model.Span{Start: 0, End: len(b.Text)}
	b.File.Target.Language = "C"
	b.AddErrorToken()
	var tokens []token
	for start, n := range tree.All() {
		tokens = l.readTrivia(tokens[:0], start, n)
		switch n.Kind {
		case Rule:
			l.readRule(tokens)
		case Suffix:
			l.readSuffixes(tokens)
		case Declaration:
			l.declare(tokens)
		}
	}
	l.addRules()
	l.chooseStart()
	l.applyDefaultTypes()
	for _, p := range l.written {
		l.checkLabels(p)
	}
	l.ReportUndefined(func(p *model.Problem, m model.Mention) {
		p.Message = l.Symbols[m.Symbol].Name + " has no rules"
		if m.Role != model.RoleRHS {
			p.Severity = 0 // Lemon accepts the %type of a symbol that no rule uses.
		}
	})
	l.mentionExcluded()
}

// readTrivia records the regions and conditionals of a node, and appends its
// other tokens, code included.
func (l *lowering) readTrivia(tokens []token, start int, n *syntax.Node) []token {
	f := l.File
	for _, t := range n.Tokens {
		span := model.Span{Start: start + int(t.Start), End: start + int(t.End)}
		switch {
		case t.Kind == Comment:
			f.Regions = append(f.Regions, model.Region{Span: span, Kind: model.Comment})
		case t.Kind == Conditional:
			name := model.Span{Start: span.Start, End: codescan.WordEnd(l.Text, span.Start+1)}
			f.Directives = append(f.Directives, model.Directive{Name: l.Word(name), Span: span})
		case t.Kind == Excluded && l.Text[span.Start] == '{':
			f.Regions = append(f.Regions, model.Region{Span: span, Kind: model.Code})
		case t.Kind == Excluded:
			l.excluded = append(l.excluded, span)
		case t.Kind == Code:
			f.Regions = append(f.Regions, model.Region{Span: span, Kind: model.Code})
			fallthrough
		default:
			tokens = append(tokens, token{span, t.Kind})
		}
	}
	return tokens
}

// use mentions the symbol that is named at a span.
func (l *lowering) use(at model.Span, role model.Role) model.SymbolID {
	name := l.TextOf(at)
	id := l.Mention(l.Symbol(name, at), at, role)
	if isToken(name) {
		l.MakeToken(id)
	}
	return id
}

// mentionExcluded mentions the known symbols in excluded text, labels and
// directives aside, so that renaming one leaves no configuration broken.
func (l *lowering) mentionExcluded() {
	for i, at := range l.excluded {
		if i > 0 && strings.Trim(l.TextOf(l.excluded[i-1]), "(%") == "" {
			continue
		}
		if id, known := l.ByKey[l.TextOf(at)]; known {
			l.Mention(id, at, model.RoleOther)
		}
	}
}

func (l *lowering) declare(tokens []token) {
	name, args := tokens[0].Span, tokens[1:]
	d := model.Directive{
		Name: model.Word{Text: "%" + strings.TrimSpace(l.TextOf(name)[1:]), Span: name},
		Span: model.Span{Start: name.Start, End: tokens[len(tokens)-1].End},
	}
	assoc, isLevel := build.AssocOfDirective[d.Name.Text]
	if isLevel {
		l.level++
		d.Level = l.level
	}
	l.File.Directives = append(l.File.Directives, d)
	switch {
	case len(args) == 0:
	case d.Name.Text == "%token_class" && args[0].kind == LHS:
		l.declareClass(args[0].Span, args[1:])
	case d.Name.Text == "%token_type":
		l.tokenType = l.valueOf(args[0])
	case d.Name.Text == "%token_prefix":
		l.File.Target.TokenPrefix = l.valueOf(args[0])
	case d.Name.Text == "%default_type":
		l.defaultType = l.valueOf(args[0])
	case args[0].kind != Symbol:
	case d.Name.Text == "%start_symbol":
		if !l.start.Empty() {
			l.Errorf(name, model.CodeDeclaration, "Lemon takes one %%start_symbol only")
		}
		l.start = args[0].Span
		l.use(l.start, model.RoleOther)
	case d.Name.Text == "%type" || d.Name.Text == "%destructor":
		if id := l.use(args[0].Span, model.RoleOther); d.Name.Text == "%type" && len(args) > 1 {
			l.declareType(id, args[0].Span, l.valueOf(args[1]))
		}
	default:
		l.declareTokens(d, assoc, args)
	}
}

func (l *lowering) valueOf(t token) string {
	value := l.TextOf(t.Span)
	if t.kind == Code {
		value = strings.TrimSuffix(value[1:], "}")
	}
	return strings.TrimSpace(strings.Trim(value, `"`))
}

func (l *lowering) declareType(id model.SymbolID, at model.Span, cType string) {
	if s := &l.Symbols[id]; s.Type == "" {
		s.Type = cType
	} else {
		l.Errorf(at, model.CodeDeclaration, "%s already has a %%type", s.Name)
	}
}

func (l *lowering) declareTokens(d model.Directive, assoc model.Assoc, args []token) {
	for i, arg := range args {
		if arg.kind != Symbol {
			continue
		}
		role := model.RoleDeclaration
		if d.Name.Text == "%fallback" || d.Name.Text == "%wildcard" {
			role = model.RoleOther
		}
		id := l.use(arg.Span, role)
		switch s := &l.Symbols[id]; {
		case d.Level > 0 && s.Level > 0:
			l.Errorf(arg.Span, model.CodeDeclaration, "%s already has a precedence", s.Name)
		case d.Level > 0:
			s.Level, s.Assoc = d.Level, assoc
		case d.Name.Text == "%fallback" && i > 0:
			if l.fallbacks[id] {
				l.Errorf(arg.Span, model.CodeDeclaration, "%s already has a fallback", s.Name)
			}
			l.fallbacks[id] = true
		case d.Name.Text == "%wildcard":
			l.wildcards++
			if l.wildcards > 1 {
				l.Errorf(arg.Span, model.CodeDeclaration, "a grammar has at most one wildcard")
			}
		}
	}
}

func (l *lowering) declareClass(name model.Span, args []token) {
	_, taken := l.ByKey[l.TextOf(name)]
	id := l.use(name, model.RoleDeclaration)
	var members []model.Mention
	for _, arg := range args {
		if arg.kind == Symbol {
			members = append(members, model.Mention{Span: arg.Span, Symbol: l.use(arg.Span, model.RoleOther), Role: model.RoleOther})
		}
	}
	if taken {
		l.Errorf(name, model.CodeSyntax, "%s is used before this declaration, which must come first", l.TextOf(name))
	}
	// Until a rule uses the class, it is a token that none uses.
	if l.MakeToken(id) && len(members) > 0 {
		l.classes[id] = members
	}
}

// chooseStart must name the start symbol even if it is the default, in order
// to check it.
func (l *lowering) chooseStart() {
	if len(l.File.Groups) == 0 {
		return
	}
	start := l.File.Groups[0].LHS
	if !l.start.Empty() {
		if id := l.ByKey[l.TextOf(l.start)]; l.Symbols[id].HasRules {
			start = id
		} else {
			l.Errorf(l.start, model.CodeUndefined, "the start symbol %s has no rules", l.TextOf(l.start))
		}
	}
	l.Starts = []model.SymbolID{start}
	if i := slices.IndexFunc(l.File.Mentions, func(m model.Mention) bool { return m.Symbol == start && m.Role == model.RoleRHS }); i >= 0 {
		l.Errorf(l.File.Mentions[i].Span, model.CodeDeclaration, "Lemon does not allow the start symbol %s on a right side\n"+
			"Start with a rule of its own, such as \"input ::= %[1]s.\"", l.Symbols[start].Name)
	}
}

func (l *lowering) applyDefaultTypes() {
	for id := range l.Symbols {
		switch s := &l.Symbols[id]; {
		case s.Origin == model.Builtin || s.Type != "":
		case s.HasRules && l.defaultType != "":
			s.Type = l.defaultType
		default:
			s.Type = l.tokenType
		}
	}
}
