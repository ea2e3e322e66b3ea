package expand

import (
	"cmp"
	"slices"
	"strconv"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// maxExpanded is the most rules and symbols in rules that expansion may make.
const maxExpanded = 1 << 19

// Options is what differs between the generators.
type Options struct {
	Library Library
	// BareTemplates says that a rule of the library may be named without arguments.
	BareTemplates bool
	Helpers       Placement
	// Unshared gives each group and each ?, * and + a nonterminal of its own.
	Unshared bool
}

// Placement says where the rules of an application are numbered, and so which
// rule wins a reduce/reduce conflict.
type Placement uint8

// The placements.
const (
	Last      Placement = iota // after the plain rules
	BeforeUse                  // before the rule that first uses it
	AsWritten                  // where its definition stands
	ByName                     // after the plain rules: those that they use, by name, then those that these use
)

// afterRules is a rank past every offset.
const afterRules = 1 << 28

// expander holds the rules of one file until they are all known.
type expander struct {
	binder
	values  map[valueKey]*value
	names   map[string]int // how many nonterminals have each
	queue   []instance
	drafts  []*draft
	size    int
	stopped bool // at a limit
	// reported keeps a fault in a template from being reported for each instance.
	reported map[model.Span]bool
	midRules int
}

// draft is a rule before it has a number.
type draft struct {
	rule   model.Rule
	source model.RuleSource
	under  *Definition // in whose group it stands
	host   *site       // nil for an alternative of that group
	rank   int         // in the order of rules
	id     model.RuleID
}

// site is the written alternative that is being expanded.
type site struct {
	under *Definition
	rank  int
	first *draft // of the rules that come of it
}

// instance is an application that has a symbol, and no rules yet.
type instance struct {
	*value
	site *site
	at   model.Span
}

// Rules adds the rules of a file's definitions to a builder, with their groups
// and mentions. The terms of declarations are only mentioned. A name that
// nothing defines is left unclassified.
func Rules(b *build.Builder, definitions []*Definition, declared []Term, options Options) {
	x := &expander{
		binder: binder{Builder: b, Options: options, defined: map[string][]*Definition{}},
		values: map[valueKey]*value{}, names: map[string]int{}, reported: map[model.Span]bool{},
	}
	for _, d := range definitions {
		x.define(d)
	}
	for _, d := range definitions {
		x.bindBody(d, d.Parameters)
	}
	for i := range declared {
		x.bind(&declared[i], nil, model.RoleOther)
	}
	for _, d := range definitions {
		if !d.isTemplate() {
			x.addWritten(d, d.symbol, nil, nil)
		}
	}
	for len(x.queue) > 0 && !x.stopped {
		round := x.queue
		x.queue = nil
		if x.Helpers == ByName {
			slices.SortStableFunc(round, func(a, b instance) int { return cmp.Compare(a.name, b.name) })
		}
		for _, in := range round {
			x.instantiate(in)
		}
	}
	x.addRules(x.openGroups(definitions))
}

// addWritten drafts the rules of a named definition of the file. use is nil
// unless it has parameters.
func (x *expander) addWritten(d *Definition, lhs model.SymbolID, arguments []*value, use *site) {
	d.used = true
	for i := range d.Alternatives {
		a := &d.Alternatives[i]
		here := &site{under: d, rank: 2*a.Span.Start + 1}
		if use != nil && x.Helpers != AsWritten {
			here.rank = x.rankOfHelper(use)
		}
		for _, v := range x.variants(a, arguments, here, a.Span) {
			rule := x.draft(lhs, v, here)
			rule.source.Span, rule.source.Extent, rule.source.Action = a.Span, a.Extent, a.Action.Span
			rule.source.Refs = v.renumbered(a.Action.Refs)
			here.first = cmp.Or(here.first, rule)
		}
	}
}

func (x *expander) rankOfHelper(use *site) int {
	if x.Helpers == BeforeUse {
		return use.rank &^ 1
	}
	return afterRules + 2*len(x.drafts) + 1
}

// instantiate drafts the rules of an application or a group.
func (x *expander) instantiate(in instance) {
	if in.definition.parts != nil {
		for _, part := range in.definition.parts {
			x.addWritten(part, in.symbol, in.arguments, in.site)
		}
		return
	}
	for i := range in.definition.Alternatives {
		a := &in.definition.Alternatives[i]
		at := cmp.Or(a.Span, in.at)
		for _, v := range x.variants(a, in.arguments, in.site, at) {
			rule := x.draft(in.symbol, v, in.site)
			rule.source.Span, rule.source.Extent = at, at
			rule.host, rule.rank = in.site, x.rankOfHelper(in.site)
		}
	}
}

func (x *expander) draft(lhs model.SymbolID, v variant, in *site) *draft {
	d := &draft{
		rule:   model.Rule{LHS: lhs, RHS: v.symbols, Prec: v.prec, Yields: v.yields},
		source: model.RuleSource{RHS: v.elements, Prec: v.precSpan},
		under:  in.under, rank: in.rank,
	}
	x.drafts = append(x.drafts, d)
	return d
}

// midRule returns the symbol of an action between two symbols.
func (x *expander) midRule(action *Action, in *site) model.SymbolID {
	x.midRules++
	id := x.Helper("$@"+strconv.Itoa(x.midRules), model.MidRule, action.Span)
	x.Symbols[id].Type = action.Type
	rule := x.draft(id, variant{prec: model.NoSymbol}, in)
	rule.host, rule.rank = in, in.rank&^1
	rule.source = model.RuleSource{Span: action.Span, Extent: action.Span, Action: action.Span, Refs: action.Refs}
	return id
}

// openGroups returns the group of each definition that has rules.
func (x *expander) openGroups(definitions []*Definition) map[*Definition]int {
	groups := map[*Definition]int{}
	for _, d := range x.drafts {
		groups[d.under] = 0
	}
	for _, d := range definitions {
		g := model.Group{LHS: d.symbol, Name: d.Name.Span, Label: d.Label, Arrow: d.Arrow, Span: d.Span}
		if _, hasRules := groups[d]; hasRules {
			groups[d] = x.OpenGroup(g)
		} else {
			x.Mention(d.symbol, d.Name.Span, model.RoleLHS)
			x.File.Templates = append(x.File.Templates, g)
		}
	}
	return groups
}

func (x *expander) addRules(groups map[*Definition]int) {
	slices.SortStableFunc(x.drafts, func(a, b *draft) int { return cmp.Compare(a.rank, b.rank) })
	for i, d := range x.drafts {
		d.id = model.RuleID(i + 1)
	}
	for _, d := range x.drafts {
		d.source.Group, d.source.Host = groups[d.under], model.NoRule
		if d.host != nil {
			d.source.Host = d.host.first.id
		}
		x.AddRule(d.rule, &d.source)
	}
}

// fail reports a fault once for its place.
func (x *expander) fail(at model.Span, code, format string, args ...any) {
	if !x.reported[at] {
		x.reported[at] = true
		x.Errorf(at, code, format, args...)
	}
}

// stop ends the expansion at a limit.
func (x *expander) stop(at model.Span, format string, args ...any) {
	if !x.stopped {
		x.Errorf(at, model.CodeLimit, format, args...)
	}
	x.stopped = true
}

// spend counts what is made, and reports whether there is room for it.
func (x *expander) spend(size int, at model.Span) bool {
	x.size += size
	if x.size > maxExpanded {
		x.stop(at, "written out, the rules are larger than the limit of %d symbols", maxExpanded)
	}
	return !x.stopped
}
