package abnf

import (
	"fmt"
	"slices"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/construct"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/syntax"
)

// reader feeds one file to the builder.
type reader struct {
	*build.Builder
	spellings  map[string]string // of each rule's name, by its lower case
	values     map[string]value  // of the literals, by their text
	lookalikes []token           // marks that stand for "=" or "/"
	literals   []literal         // in file order
	alphabet   *alphabet
	terminals  map[int]model.SymbolID // by index in the alphabet
	sets       map[string]model.SymbolID
	expander   construct.Expander
}

// rule is a statement, read.
type rule struct {
	statement
	alternatives []construct.Alternative
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{
		Builder: b, spellings: map[string]string{}, values: map[string]value{},
		terminals: map[int]model.SymbolID{}, sets: map[string]model.SymbolID{},
	}
	r.expander = construct.Expander{Builder: b, SymbolOf: r.symbolOf, OneOrMore: oneOrMore}
	b.Characters = model.Characters{}
	b.Numbering = build.AsTextbook
	b.File.RuleSection = model.Span{End: len(b.Text)}
	tokens, comments := tokensOf(tree)
	for _, c := range comments {
		b.File.Regions = append(b.File.Regions, model.Region{Span: c, Kind: model.Comment})
	}
	rules := r.readRules(statementsOf(tokens))
	if r.declinePEG(tokens) || b.DeclineIfForeign(len(rules), model.ErrorCount(b.File)) {
		return
	}
	r.reportLookalikes()
	r.resolveRules(rules)
	r.alphabet = newAlphabet(r.literals)
	if r.alphabet == nil {
		b.Errorf(build.FirstLine(b.Text), model.CodeLimit,
			"the file is over the limit of %d strings and ranges, or of %d overlaps among them", maxRanges, maxOverlaps)
		return
	}
	for _, rule := range rules {
		r.addGroup(rule)
	}
	r.expander.AddHelperRules()
	r.chooseStart()
	r.reportUndefined()
}

func oneOrMore(text string) string { return "1" + strings.TrimPrefix(text, "0") }

func (r *reader) isDefined(name string) bool { return r.spellings[strings.ToLower(name)] != "" }

func (r *reader) readRules(statements []statement) []rule {
	for _, s := range statements {
		if name := nameOf(s.name).Text; s.isRule() && !r.isDefined(name) {
			r.spellings[strings.ToLower(name)] = name
		}
	}
	var rules []rule
	for _, s := range statements {
		if !s.isRule() {
			r.reportStray(s.body)
			continue
		}
		if s.arrow.text[0] == ':' {
			r.lookalikes = append(r.lookalikes, s.arrow)
		}
		p := parser{reader: r, tokens: s.body}
		rules = append(rules, rule{s, p.alternation(s.arrow)})
	}
	r.checkDefinitions(rules)
	return rules
}

func (r *reader) addGroup(rule rule) {
	name := nameOf(rule.name)
	span := model.Span{Start: rule.name.Start, End: rule.arrow.End}
	if len(rule.body) > 0 {
		span.End = spanOf(rule.body).End
	}
	lhs := r.symbolOf(name)
	group := r.OpenGroup(model.Group{LHS: lhs, Name: name.Span, Arrow: rule.arrow.Span, Span: span})
	for _, a := range rule.alternatives {
		r.expander.Open(group)
		r.cutAndMention(a.Terms, map[model.Span]bool{})
		r.expander.Add(lhs, a, model.NoSymbol)
	}
}

// cutAndMention records the symbols that are written, once each, and replaces a
// string that is no terminal by its characters.
func (r *reader) cutAndMention(terms []construct.Term, mentioned map[model.Span]bool) {
	for i, t := range terms {
		if t.Kind == construct.Literal && !r.isSymbol(r.values[t.Text]) {
			terms[i] = r.characters(t)
			continue
		}
		// What a core rule or a list implies has the span of other text.
		if t.Kind < construct.Group && !mentioned[t.Span] && strings.EqualFold(r.TextOf(t.Span), t.Text) {
			mentioned[t.Span] = true
			r.Mention(r.symbolOf(t), t.Span, model.RoleRHS)
		}
		for _, a := range t.Alternatives {
			r.cutAndMention(a.Terms, mentioned)
		}
	}
}

func (r *reader) isSymbol(v value) bool {
	_, whole := r.alphabet.whole[keyOf(v...)]
	return whole || len(v) == 1
}

// characters returns a string as a group of its characters.
func (r *reader) characters(t construct.Term) construct.Term {
	var inside construct.Alternative
	for _, set := range r.values[t.Text] {
		text := r.alphabet.nameOf(set)
		r.values[text] = value{set}
		inside.Terms = append(inside.Terms, construct.Term{Kind: construct.Literal, Span: t.Span, Text: text})
	}
	t.Kind, t.Alternatives = construct.Group, []construct.Alternative{inside}
	return t
}

// symbolOf returns the symbol of a term that is no construct.
func (r *reader) symbolOf(t construct.Term) model.SymbolID {
	if t.Kind == construct.Literal {
		return r.literalSymbol(t)
	}
	key := strings.ToLower(t.Text)
	if r.spellings[key] == "" {
		r.spellings[key] = t.Text
	}
	id := r.Symbol(r.spellings[key], t.Span)
	if t.Kind == construct.AngleName {
		r.MakeToken(id)
	}
	return id
}

// literalSymbol returns a terminal or, for a set that has several, a helper.
func (r *reader) literalSymbol(t construct.Term) model.SymbolID {
	key := keyOf(r.values[t.Text]...)
	if index, whole := r.alphabet.whole[key]; whole {
		return r.terminal(index, t.Span)
	}
	id, known := r.sets[key]
	if !known {
		var symbols []model.SymbolID
		for _, index := range r.alphabet.parts[key] {
			symbols = append(symbols, r.terminal(index, t.Span))
		}
		t.Text = r.alphabet.nameOf(r.values[t.Text][0])
		id = r.expander.OneOf(t, symbols)
		r.sets[key] = id
	}
	return id
}

func (r *reader) terminal(index int, at model.Span) model.SymbolID {
	id, known := r.terminals[index]
	if known {
		return id
	}
	t := r.alphabet.terminals[index]
	if r.spellings[strings.ToLower(t.name)] == t.name { // a core rule's name, which the file uses for another
		t.name = fmt.Sprintf("<%s>", t.name)
	}
	id = r.NewSymbol(t.name, at)
	r.MakeToken(id)
	r.Characters[t.name] = t.value
	if strings.Contains(t.name, " ") {
		r.ByKey[t.name] = id // by which an example finds it
	}
	r.terminals[index] = id
	return id
}

// chooseStart heeds "lrls: start=NAME", since ABNF has no way to say it.
func (r *reader) chooseStart() {
	name, named := r.Setting("start")
	if named {
		i := slices.IndexFunc(r.File.Groups, func(g model.Group) bool { return strings.EqualFold(r.TextOf(g.Name), name.Text) })
		if i >= 0 {
			r.Starts = []model.SymbolID{r.Mention(r.File.Groups[i].LHS, name.Span, model.RoleOther)}
			return
		}
		r.Warnf(name.Span, model.CodePragma, "the start symbol %s has no rules", name.Text)
	}
	if start, found := construct.BetterStart(r.Builder); found && !named {
		start.Take(r.Builder, "A comment \"; lrls: start=NAME\" chooses another.", func(name string) model.Edit {
			return build.SettingEdit(r.File, "start="+name)
		})
	}
}
