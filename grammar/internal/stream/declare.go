package stream

import (
	"slices"
	"sort"
	"strconv"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
)

// level is one line of precedence.
type level struct {
	directive int // in File.Directives
	assoc     model.Assoc
	names     []model.Word
}

// Directive records a declaration or an annotation that ends with the last token taken.
func (r *Reader) Directive(keyword Token) {
	r.File.Directives = append(r.File.Directives, model.Directive{Name: keyword.Word, Span: r.From(keyword.Span)})
}

// UnknownDirective reports a directive, with the one that may be meant, and skips its line.
func (r *Reader) UnknownDirective(keyword Token) {
	traits := r.File.Traits
	p := model.Problem{Span: keyword.Span, Severity: model.Error, Code: model.CodeSyntax, Message: traits.Generator + " has no directive " + keyword.Text}
	if slices.Contains(slices.Collect(model.HelpNames(traits.Directives)), keyword.Text) {
		p.Message = keyword.Text + " does not belong here"
	} else {
		build.Suggest(&p, model.Closest(keyword.Text, model.HelpNames(traits.Directives)))
	}
	r.Report(p)
	for !r.StartsLine(0) {
		r.Take()
	}
	r.quietAt, r.Damaged = r.next, true
}

// Token declares a token, and reports whether that is new.
func (r *Reader) Token(name model.Word) (id model.SymbolID, isNew bool) {
	id = r.Mention(r.Symbol(name.Text, name.Span), name.Span, model.RoleDeclaration)
	isNew = r.Symbols[id].Class == build.Unclassified
	r.MakeToken(id)
	return id, isNew
}

// Alias makes a string another name of a token.
func (r *Reader) Alias(id model.SymbolID, alias model.Word) {
	if other, taken := r.ByKey[alias.Text]; taken && other != id {
		r.Errorf(alias.Span, model.CodeDeclaration, "%s is already the alias of %s", alias.Text, r.Symbols[other].Name)
		return
	}
	r.Symbols[id].Alias, r.ByKey[alias.Text] = alias.Text, id
	r.Mention(id, alias.Span, model.RoleDeclaration)
}

// Level records the line of precedence that was just read, as the tightest so far.
func (r *Reader) Level(keyword Token, assoc model.Assoc, names []model.Word) {
	r.levels = append(r.levels, level{len(r.File.Directives), assoc, names})
	r.Directive(keyword)
}

// ReverseLevels says that the lines so far went from the tightest to the loosest.
func (r *Reader) ReverseLevels() { slices.Reverse(r.levels) }

// Start names one more start symbol.
func (r *Reader) Start(name model.Word) {
	r.starts = append(r.starts, name)
	r.Declared = append(r.Declared, expand.Term{Name: name, Span: name.Span})
}

// StartWithFirst makes the first plain definition one more start symbol.
func (r *Reader) StartWithFirst() { r.starts = append(r.starts, model.Word{}) }

// Literal declares a token by its use, under a key that all its spellings share.
func (r *Reader) Literal(key string, t Token) model.Word {
	if _, known := r.ByKey[key]; !known {
		r.ByKey[key] = r.NewSymbol(t.Text, t.Span)
		r.MakeToken(r.ByKey[key])
	}
	return model.Word{Text: key, Span: t.Span}
}

// Expectation reads the number after a keyword.
func (r *Reader) Expectation(keyword Token) *model.Expectation {
	number, ok := r.Need(keyword, "a number", Number)
	count, err := strconv.ParseInt(number.Text, 10, 32)
	if ok && err != nil {
		r.Fail(number.Span, keyword.Text+" needs a number")
	}
	if err != nil {
		return nil
	}
	return &model.Expectation{Count: int(count), Span: r.From(keyword.Span), Number: number.Span}
}

// Policy is what a generator makes of the declarations and the rules.
type Policy struct {
	expand.Options
	// LevelDeclares says that a line of precedence declares its tokens for the rules too.
	LevelDeclares bool
	// SecondLevel and NonterminalLevel are how the generator takes a token in two
	// lines of precedence, and a nonterminal in one.
	SecondLevel, NonterminalLevel model.Severity
}

// Expand adds all that was read to the builder. What is then unclassified is
// for the notation to report, or to take for tokens.
func (r *Reader) Expand(policy Policy) {
	expand.Rules(r.Builder, r.Definitions, r.Declared, policy.Options)
	inRules := map[model.SymbolID]bool{}
	for _, m := range r.File.Mentions {
		if m.Role == model.RoleRHS && r.Symbols[m.Symbol].Class == build.Unclassified {
			inRules[m.Symbol] = true
		}
	}
	for i, l := range r.levels {
		r.File.Directives[l.directive].Level = i + 1
		for _, name := range l.names {
			id := r.rank(name, i+1, l.assoc, policy)
			if policy.LevelDeclares || !inRules[id] {
				r.MakeToken(id)
			}
		}
	}
	r.chooseStarts()
}

func (r *Reader) rank(name model.Word, level int, assoc model.Assoc, policy Policy) model.SymbolID {
	id := r.Symbol(name.Text, name.Span)
	s := &r.Symbols[id]
	p := model.Problem{Span: name.Span, Code: model.CodeDeclaration}
	if s.Class == build.Nonterminal {
		p.Severity, p.Message = policy.NonterminalLevel, s.Name+" is a nonterminal, and only a token has a precedence"
		r.Report(p)
		return r.Mention(id, name.Span, model.RoleOther)
	}
	if s.Level > 0 {
		p.Severity, p.Message = policy.SecondLevel, s.Name+" already has a precedence: a token stands in one precedence line only"
		r.Report(p)
	}
	s.Level, s.Assoc = level, assoc
	if s.Order > 0 {
		s.Order = min(s.Order, name.Span.Start)
	}
	return r.Mention(id, name.Span, model.RoleDeclaration)
}

// chooseStarts takes the first plain definition if no declaration names one.
func (r *Reader) chooseStarts() {
	first := slices.IndexFunc(r.File.Groups, func(g model.Group) bool { return r.Symbols[g.LHS].Origin != model.Template })
	if first < 0 {
		for _, name := range r.starts {
			r.Errorf(name.Span, model.CodeSyntax, "the grammar has no plain rule for the start symbol %s", name.Text)
		}
		return
	}
	for _, name := range r.starts {
		id := r.File.Groups[first].LHS
		if name.Text != "" {
			id = r.Symbol(name.Text, name.Span)
		}
		switch s := &r.Symbols[id]; {
		case s.Origin == model.Template:
			r.Errorf(name.Span, model.CodeSyntax, "the start symbol %s cannot be inline or have parameters", s.Name)
		case !s.HasRules:
			r.Errorf(name.Span, model.CodeUndefined, "the start symbol %s has no rules", s.Name)
			r.MakeToken(id) // so that it is not reported again
		case !slices.Contains(r.Starts, id):
			r.Starts = append(r.Starts, id)
		}
	}
	if len(r.Starts) == 0 {
		r.Starts = append(r.Starts, r.File.Groups[first].LHS)
	}
}

// TakeUndefinedForTokens makes a token of each name that has no rules.
func (r *Reader) TakeUndefinedForTokens() {
	for id := range r.Symbols {
		r.MakeToken(model.SymbolID(id))
	}
}

// InUnusedTemplate reports whether a span is in a parameterised rule that no rule comes from.
func (r *Reader) InUnusedTemplate(at model.Span) bool {
	i := sort.Search(len(r.Definitions), func(i int) bool { return r.Definitions[i].Span.Start > at.Start })
	return i > 0 && r.Definitions[i-1].Span.Touches(at.Start) && r.Definitions[i-1].IsUnused()
}

// ReportUndefinedOnce is [build.Builder.ReportUndefined], but in a file with
// syntax errors it reports a name only once.
func (r *Reader) ReportUndefinedOnce(describe func(p *model.Problem, m model.Mention)) {
	reported := map[model.SymbolID]bool{}
	r.ReportUndefined(func(p *model.Problem, m model.Mention) {
		describe(p, m)
		if reported[m.Symbol] {
			p.Severity = 0
		}
		reported[m.Symbol] = r.Damaged && (reported[m.Symbol] || p.Severity != 0)
	})
}
