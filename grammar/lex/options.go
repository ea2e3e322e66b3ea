package lex

import (
	"slices"
	"strings"

	"lrls/grammar"
)

// The options that take a value, and those that "no" turns off.
var (
	valueOptions  = strings.Fields("extra-type header header-file outfile prefix tables-file yyclass")
	switchOptions = strings.Fields(`7bit 8bit align always-interactive array backup batch bison-bridge bison-locations c++
		case-insensitive case-sensitive caseful caseless debug default ecs fast full input interactive lex-compat line main
		meta-ecs never-interactive perf-report pointer posix-compat read reentrant reject stack stdinit stdout tables-verify
		unistd unput verbose warn yylineno yymore yywrap yyalloc yyfree yyrealloc
		yy_pop_state yy_push_state yy_top_state yy_scan_buffer yy_scan_bytes yy_scan_string
		yyget_column yyget_debug yyget_extra yyget_in yyget_leng yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text
		yyset_column yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval yyset_out`)
)

// OptionNames returns the words that may follow "%option". Those that take a
// value end in "=", and the others may also be written after "no".
func OptionNames() []string {
	names := slices.Clone(switchOptions)
	for _, name := range valueOptions {
		names = append(names, name+"=")
	}
	return names
}

// settings are what the options come to.
type settings struct {
	caseless bool
	// In old lex and POSIX, "ab{2}" repeats "ab". Old lex also expands a
	// definition without parentheses.
	lex, posix bool
	// on holds the place of each option that is in force.
	on map[string]grammar.Span
}

func (r *reader) readOptions() {
	for r.pos = r.skip(r.pos, isBlank); !r.atLineEnd(r.pos); r.pos = r.skip(r.pos, isBlank) {
		end := r.skip(r.pos, func(c byte) bool { return isWordPart(c) || c == '-' || c == '+' })
		switch {
		case end > r.pos:
			r.readOption(r.word(r.take(OptionName, end)))
		case r.Text[r.pos] == ',':
			at := r.take(Invalid, r.pos+1)
			r.syntaxError(at, "options are written with spaces between them", replace("Replace the comma by a space", at, " "))
		default:
			r.refuseRest("expected the name of an option", "%option")
		}
	}
}

func (r *reader) readOption(word grammar.Word) {
	o := Option{Name: strings.ToLower(word.Text), On: true, Span: word.Span}
	for strings.HasPrefix(o.Name, "no") {
		o.Name, o.On = o.Name[len("no"):], !o.On
	}
	hasValue := r.at(r.skip(r.pos, isBlank)) == '='
	if hasValue {
		r.take(Operator, r.skip(r.pos, isBlank)+1)
		o.Value = r.readOptionValue()
	}
	takesValue := slices.Contains(valueOptions, o.Name)
	switch {
	case o.Name == "":
		return
	case !takesValue && !slices.Contains(switchOptions, o.Name):
		name := r.word(span(word.Span.End-len(o.Name), word.Span.End))
		advice, fixes := suggestion(name, slices.Values(slices.Concat(switchOptions, valueOptions)))
		r.report(grammar.Error, codeOption, word.Span, "flex 2.6.4 has no option "+name.Text+advice, fixes...)
		return
	case takesValue && !hasValue:
		r.report(grammar.Error, codeOption, word.Span, o.Name+` needs a value, as in `+o.Name+`="…"`)
	case hasValue && !takesValue:
		r.report(grammar.Error, codeOption, word.Span, o.Name+" takes no value")
	case o.Name == "prefix" && strings.ContainsAny(o.Value, "[]"):
		r.report(grammar.Error, codeOption, word.Span, "a prefix may not hold [ or ]")
	}
	r.Options = append(r.Options, o)
}

func (r *reader) readOptionValue() string {
	r.pos = r.skip(r.pos, isBlank)
	if line := r.Text[r.pos:r.lineEnd(r.pos)]; strings.HasPrefix(line, `"`) {
		value, _, closed := strings.Cut(line[1:], `"`)
		if closed {
			r.take(String, r.pos+len(value)+len(`""`))
		} else {
			r.syntaxError(r.take(String, r.pos+len(line)), `this " is not closed on its line`)
		}
		return value
	}
	at := r.take(Invalid, r.skip(r.pos, func(c byte) bool { return !isSpace(c) }))
	r.syntaxError(at, "an option's value stands in double quotes", replace("Put it in quotes", at, `"`+r.TextOf(at)+`"`))
	return r.TextOf(at)
}

// opposites are the options that are another one, or its negation.
var (
	synonyms  = map[string]string{"case-insensitive": "caseless", "always-interactive": "interactive", "bison-locations": "bison-bridge"}
	opposites = map[string]string{
		"caseful": "caseless", "case-sensitive": "caseless", "batch": "interactive", "never-interactive": "interactive",
		"pointer": "array", "8bit": "7bit",
	}
)

func (r *reader) applyOptions() {
	on, widthIsSet := map[string]grammar.Span{}, false
	for _, o := range r.Options {
		if name, ok := synonyms[o.Name]; ok {
			o.Name = name
		} else if name, ok := opposites[o.Name]; ok {
			o.Name, o.On = name, !o.On
		}
		if o.Name == "full" || o.Name == "fast" { // "no" does not turn these off
			o.On = true
			delete(on, "ecs")
			delete(on, "meta-ecs")
		}
		widthIsSet = widthIsSet || o.Name == "7bit"
		if o.On {
			on[o.Name] = o.Span
		} else {
			delete(on, o.Name)
		}
	}
	r.settings.on = on
	r.settings.caseless, r.settings.lex = r.isOn("caseless"), r.isOn("lex-compat")
	r.settings.posix = r.settings.lex || r.isOn("posix-compat")
	r.SevenBit = r.isOn("7bit") || !widthIsSet && r.hasFullTables() && !r.isOn("ecs")
}

func (r *reader) isOn(option string) bool {
	_, on := r.settings.on[option]
	return on
}

func (r *reader) hasFullTables() bool { return r.isOn("full") || r.isOn("fast") }

// clashes are the pairs of options that flex refuses together.
var clashes = [][2]string{
	{"c++", "reentrant"}, {"c++", "bison-bridge"}, {"c++", "lex-compat"}, {"c++", "fast"},
	{"lex-compat", "full"}, {"lex-compat", "fast"}, {"lex-compat", "reentrant"}, {"lex-compat", "bison-bridge"},
	{"full", "fast"}, {"full", "interactive"}, {"fast", "interactive"}, {"full", "meta-ecs"}, {"fast", "meta-ecs"},
	{"full", "reject"}, {"fast", "reject"},
}

// checkOptions reports the options that go against each other, or the rules.
func (r *reader) checkOptions() {
	on := r.settings.on
	for _, pair := range clashes {
		if first, second := on[pair[0]], on[pair[1]]; !first.Empty() && !second.Empty() {
			r.report(grammar.Error, codeOption, second, r.TextOf(second)+" cannot be used with "+r.TextOf(first))
		}
	}
	if r.isOn("c++") && r.isOn("array") {
		r.report(grammar.Warning, codeOption, on["array"], "a C++ scanner ignores %array")
	}
	// Such files are mostly built with the flag, so this is no error.
	if r.isOn("yyclass") && !r.isOn("c++") {
		r.report(grammar.Warning, codeOption, on["yyclass"], "flex refuses yyclass without %option c++ or the flag -+")
	}
	reject, isSet := r.Option("reject")
	if isSet {
		r.Rejects = reject.On
	}
	if !r.hasFullTables() {
		return
	}
	at := on["full"]
	if at.Empty() {
		at = on["fast"]
	}
	if r.Rejects && !isSet {
		r.report(grammar.Error, codeOption, at, r.TextOf(at)+" cannot be used with REJECT")
	}
	for _, rule := range r.Rules {
		if rule.VariableTrail {
			r.report(grammar.Error, codeOption, rule.Pattern, "trailing context of variable length cannot be used with the option "+r.TextOf(at))
		}
	}
}
