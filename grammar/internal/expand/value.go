package expand

import (
	"cmp"
	"strconv"
	"strings"

	"lrls/grammar/internal/build"
	"lrls/grammar/internal/model"
)

// maxNameLength is the longest name of an application. Only a rule that passes
// itself an ever larger argument gets near it.
const maxNameLength = 2000

// value is what a term stands for, once its parameters are known: a symbol, an
// application, or a definition that is passed on without its arguments.
type value struct {
	id     int
	name   string
	symbol model.SymbolID // NoSymbol until an application is used
	// definition is nil for a plain symbol. A group has, as its arguments, those
	// of the definition around it.
	definition *Definition
	arguments  []*value

	inlined  []variant
	inlining bool
}

// valueKey is the same for applications that share a nonterminal.
type valueKey struct {
	symbol     model.SymbolID
	definition *Definition
	arguments  string
}

func (v *value) lacksArguments() bool {
	return v.definition != nil && len(v.arguments) < len(v.definition.Parameters)
}

// evaluate returns the value of a term, or nil after an error. at is the
// nearest place that the user wrote.
func (x *expander) evaluate(t *Term, scope []*value, at model.Span) *value {
	if t.Group != nil {
		return x.group(t.Group, scope)
	}
	var head *value
	switch d := t.definition; {
	case t.parameter > 0:
		head = scope[t.parameter-1]
	case d == nil:
		head = x.intern(valueKey{symbol: t.symbol}, value{name: x.Symbols[t.symbol].Name, symbol: t.symbol})
	case !d.isTemplate():
		head = x.intern(valueKey{symbol: d.symbol}, value{name: d.Name.Text, symbol: d.symbol})
	default:
		head = x.intern(valueKey{definition: d}, value{name: d.Name.Text, symbol: model.NoSymbol, definition: d})
	}
	if len(t.Arguments) == 0 {
		return head
	}
	return x.apply(head, t, scope, cmp.Or(t.Span, at))
}

func (x *expander) apply(head *value, t *Term, scope []*value, at model.Span) *value {
	if !head.lacksArguments() || len(head.definition.Parameters) != len(t.Arguments) {
		x.failOnArguments(head, len(t.Arguments), at)
		return nil
	}
	applied := value{symbol: model.NoSymbol, definition: head.definition}
	var names []string
	for i := range t.Arguments {
		argument := x.evaluate(&t.Arguments[i], scope, at)
		if argument == nil {
			return nil
		}
		if x.Unshared && t.Suffix != "" {
			argument = x.intern(valueKey{arguments: strconv.Itoa(len(x.values))}, *argument)
		}
		applied.arguments, names = append(applied.arguments, argument), append(names, argument.name)
	}
	applied.name = head.name + "(" + strings.Join(names, ",") + ")"
	if t.Suffix != "" {
		applied.name = names[0] + t.Suffix
	}
	if len(applied.name) > maxNameLength {
		x.stop(at, "the expansion never ends: each time round, this argument is larger\nIt grew past the limit of %d bytes.", maxNameLength)
	}
	if !x.spend(len(applied.name)/8, at) {
		return nil
	}
	return x.intern(valueKey{definition: head.definition, arguments: idsOf(applied.arguments)}, applied)
}

func (x *expander) failOnArguments(v *value, given int, at model.Span) {
	takes := "no arguments"
	switch {
	case v.definition == nil && x.Symbols[v.symbol].Class == build.Unclassified:
		return // reported as undefined
	case !v.lacksArguments():
	case len(v.definition.Parameters) == 1:
		takes = "1 argument"
	default:
		takes = strconv.Itoa(len(v.definition.Parameters)) + " arguments"
	}
	x.fail(at, model.CodeSyntax, "%s takes %s, but has %d here", v.name, takes, given)
}

// group returns the value of a group or an anonymous rule, named as it is written.
func (x *expander) group(d *Definition, scope []*value) *value {
	var alternatives []string
	for _, a := range d.Alternatives {
		var names []string
		for i := range a.Terms {
			if a.Terms[i].MidRule != nil {
				names = append(names, "{…}")
			} else if v := x.evaluate(&a.Terms[i], scope, d.Span); v != nil {
				names = append(names, v.name)
			}
		}
		alternatives = append(alternatives, strings.Join(names, " "))
	}
	name := "(" + strings.Join(alternatives, " | ") + ")"
	key := valueKey{definition: d, arguments: idsOf(scope)}
	if !d.Inline && !x.Unshared {
		key = valueKey{arguments: name}
	}
	if !x.spend(len(name)/8, d.Span) {
		return nil
	}
	return x.intern(key, value{name: name, symbol: model.NoSymbol, definition: d, arguments: scope})
}

func (x *expander) intern(key valueKey, v value) *value {
	if known := x.values[key]; known != nil {
		return known
	}
	v.id, x.values[key] = len(x.values), &v
	return &v
}

func idsOf(values []*value) string {
	var ids []byte
	for _, v := range values {
		ids = strconv.AppendInt(append(ids, ' '), int64(v.id), 36)
	}
	return string(ids)
}

// symbolFor returns the symbol of a value. The first use of an application asks for its rules.
func (x *expander) symbolFor(v *value, in *site, at model.Span) model.SymbolID {
	if v.symbol == model.NoSymbol {
		name := v.name
		x.names[v.name]++
		if n := x.names[v.name]; n > 1 {
			name += "@" + strconv.Itoa(n)
		}
		v.symbol = x.Helper(name, model.Construct, at)
		x.Symbols[v.symbol].Type = v.definition.Type
		x.queue = append(x.queue, instance{v, in, at})
		for _, argument := range v.arguments {
			if x.Helpers == ByName && !argument.lacksArguments() {
				x.symbolFor(argument, in, at)
			}
		}
	}
	return v.symbol
}
