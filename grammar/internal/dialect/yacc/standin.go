package yacc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/standin"
)

// actionsPerFunction weighs two needs. To complete a name, a compiler reads only
// the function around it; and a parameter is the same one only within a function.
const actionsPerFunction = 40

// program is the code of a file, and the declarations that decide what the
// generator makes of it.
type program struct {
	*model.File
	out *standin.File

	before, after []model.Span            // the %{ %} blocks on each side of the %union
	code          map[string][]model.Span // the %code blocks, by qualifier
	union         []model.Span
	unionName     string
	parameters    []model.Span
	initial       []model.Span
	symbolActions []model.Directive // %destructor and %printer
	epilogue      model.Span
	// settings has the value of each %define, and of each other directive under
	// its name with the '%'.
	settings map[string]model.Word
	// typed says that a value is of use only with a type.
	typed bool
	// longest is the most symbols that a rule has.
	longest int
}

// StandIn serves the notations that have Bison's directives too. It returns nil
// for a parser in a language that has no stand-in.
func StandIn(f *model.File, options standin.Options) *standin.File {
	p := readProgram(f)
	skeleton, language := p.setting("%skeleton"), strings.ToLower(p.setting("%language"))
	switch {
	case f.Dialect == model.Goyacc:
		p.writeGo(options)
	case language == "java" || language == "d" || strings.HasSuffix(skeleton, ".java") || strings.HasSuffix(skeleton, ".d"):
		return nil
	case language == "c++" || strings.HasSuffix(skeleton, ".cc"):
		p.writeCPlusPlus()
	default:
		p.writeC()
	}
	if !slices.Contains([]string{"", "yacc.c", "glr.c", "lalr1.cc"}, skeleton) {
		p.out.Doubt = "lrls does not know all that the skeleton " + skeleton + " declares"
	}
	return p.out
}

func readProgram(f *model.File) *program {
	p := &program{File: f, code: map[string][]model.Span{}, settings: map[string]model.Word{}}
	p.out = &standin.File{Broken: standin.Misread(f), Function: "yyparse", Members: map[string]model.Span{}}
	for _, d := range f.Directives {
		p.readDirective(d)
	}
	for _, block := range standin.Blocks(f, model.Span{End: len(f.Text)}) {
		switch body := standin.Inside(f.Text, block); {
		case block.Start >= f.RuleSection.End:
			p.epilogue = block
		case body.Start-block.Start != len("%{"):
		case len(p.union) > 0 && block.Start > p.union[0].Start:
			p.after = append(p.after, body)
		default:
			p.before = append(p.before, body)
		}
	}
	p.typed = len(p.union) > 0 || slices.ContainsFunc(f.Symbols, func(s model.SymbolSource) bool { return s.Type != "" })
	for _, rule := range f.Rules {
		p.longest = max(p.longest, len(rule.RHS))
	}
	return p
}

func (p *program) readDirective(d model.Directive) {
	var bodies []model.Span
	rest := model.Span{Start: d.Name.Span.End, End: d.Span.End}
	for _, block := range standin.Blocks(p.File, d.Span) {
		bodies = append(bodies, standin.Inside(p.Text, block))
		rest.End = min(rest.End, block.Start)
	}
	switch name := d.Name.Text; name {
	case "%code":
		qualifier := strings.TrimSpace(standin.Blank(p.textOf(rest)))
		p.code[qualifier] = append(p.code[qualifier], bodies...)
	case "%union":
		p.union = append(p.union, bodies...)
		p.unionName = cmp.Or(p.unionName, strings.TrimSpace(standin.Blank(p.textOf(rest))))
	case "%parse-param", "%param":
		p.parameters = append(p.parameters, bodies...)
	case "%initial-action":
		p.initial = append(p.initial, bodies...)
	case "%destructor", "%printer":
		p.symbolActions = append(p.symbolActions, d)
	case "%define":
		words := p.arguments(rest)
		if len(bodies) > 0 {
			words = append(words, model.Word{Text: strings.TrimSpace(p.textOf(bodies[0])), Span: bodies[0]})
		}
		words = append(words, model.Word{}, model.Word{})
		p.settings[cmp.Or(renamedVariables[words[0].Text], words[0].Text)] = words[1]
	case "%header", "%output", "%file-prefix", "%name-prefix", "%skeleton", "%language", "%locations", "%pure-parser", "%debug":
		p.settings[name] = append(p.arguments(rest), model.Word{})[0]
	}
}

// arguments returns the names and the strings in a span, the latter without quotes.
func (p *program) arguments(at model.Span) []model.Word {
	var words []model.Word
	for t := range codescan.Tokens(p.textOf(at), codescan.C) {
		span := model.Span{Start: at.Start + t.Start, End: at.Start + t.End}
		last := len(words) - 1
		switch text := p.textOf(span); {
		case t.Kind == codescan.Literal && len(text) >= len(`""`):
			words = append(words, model.Word{Span: model.Span{Start: span.Start + 1, End: span.End - 1}})
		case t.Kind != codescan.Word && text != "." && text != "-":
		case last >= 0 && words[last].Span.End == span.Start:
			words[last].Span.End = span.End
		default:
			words = append(words, model.Word{Span: span})
		}
	}
	for i := range words {
		words[i].Text = p.textOf(words[i].Span)
	}
	return words
}

func (p *program) textOf(at model.Span) string { return p.Text[at.Start:at.End] }

func (p *program) setting(name string) string { return p.settings[name].Text }

// has reports whether a directive is given, or a variable defined and not false.
func (p *program) has(name string) bool {
	value, given := p.settings[name]
	return given && value.Text != "false"
}

// hasLocations is also true of a file that only uses them.
func (p *program) hasLocations() bool {
	return p.has("%locations") || p.has("locations") || slices.ContainsFunc(p.Rules, func(r model.RuleSource) bool {
		return slices.ContainsFunc(r.Refs, func(ref model.ValueRef) bool { return p.Text[ref.Span.Start] == '@' })
	})
}

func copyAll(w *standin.Writer, blocks []model.Span) {
	for _, block := range blocks {
		w.CopyLines(block)
	}
}

// token is a token that code can name.
type token struct {
	name      model.Word // its Span is empty for one of the generator's own
	number    int
	valueType string
}

// tokens numbers those that have no number of their own from first on.
func (p *program) tokens(first int) []token {
	if p.Grammar == nil {
		return nil
	}
	numbers := map[model.SymbolID]int{model.End: 0}
	for _, m := range p.Mentions {
		if m.Role != model.RoleDeclaration {
			continue
		}
		rest := strings.TrimLeft(p.Text[m.Span.End:], " \t")
		if number, err := strconv.ParseInt(rest[:codescan.WordEnd(rest, 0)], 0, 32); err == nil {
			numbers[m.Symbol] = int(number)
			first = max(first, int(number)+1)
		}
	}
	var tokens []token
	for i, symbol := range p.Grammar.Symbols[:p.Grammar.Terminals] {
		id, source := model.SymbolID(i), p.Symbols[i]
		if symbol.Origin == model.Undefined || id == p.Grammar.Error || symbol.Name[0] == '\'' {
			continue
		}
		number, given := numbers[id]
		if !given {
			number = first
			first++
		}
		if isCName(symbol.Name) && symbol.Name != "YYEOF" && symbol.Name != "YYUNDEF" {
			tokens = append(tokens, token{p.nameOf(id), number, source.Type})
		}
	}
	return tokens
}

// nameOf returns the name of a symbol, with its place if it is declared by it.
func (p *program) nameOf(id model.SymbolID) model.Word {
	name := model.Word{Text: p.Grammar.Symbols[id].Name}
	if at := p.Symbols[id].Definition; p.textOf(at) == name.Text {
		name.Span = at
	}
	return name
}

func isCName(name string) bool { return codescan.WordEnd(name, 0) == len(name) }

// writeName writes a name that leads back to its declaration.
func writeName(w *standin.Writer, prefix string, name model.Word) {
	switch {
	case name.Span.Empty():
		w.Print(prefix, name.Text)
	case prefix == "":
		w.Copy(name.Span)
	default:
		w.Respell(name.Span, prefix+name.Text)
	}
}

// writeType writes a symbol's type so that an error in it is shown at its tag.
func (p *program) writeType(w *standin.Writer, valueType string) {
	name := model.Word{Text: valueType}
	if at := strings.Index(p.Text[:p.RuleSection.Start], "<"+valueType+">"); at >= 0 {
		name.Span = model.Span{Start: at + 1, End: at + 1 + len(valueType)}
	}
	writeName(w, "", name)
}

// operand is what a reference in an action stands for.
type operand struct {
	variable  string // the stand-in's name for the slot of the stack
	valueType string
	isResult  bool
}

// speller writes the value of an operand as the generator does.
type speller func(operand) string

// asMember is the speller for a value that is a union or a struct.
func asMember(o operand) string {
	if o.valueType == "" {
		return o.variable
	}
	return o.variable + "." + o.valueType
}

// slot names the variable for the value at an index of [model.ValueRef].
func slot(index int) string {
	if index == model.RefResult {
		return standin.Mark + "result"
	}
	return standin.Mark + strconv.Itoa(max(index, 0))
}

// slots lists the variable of each value, or with the suffix "_at" of each location.
func (p *program) slots(suffix string) string {
	names := []string{slot(model.RefResult) + suffix}
	for i := 0; i <= p.longest; i++ {
		names = append(names, slot(i)+suffix)
	}
	return strings.Join(names, ", ")
}

// userCode is code with references.
type userCode struct {
	span model.Span
	refs []model.ValueRef
	// typeOf returns the type of the symbol at an index, and false if there is none.
	typeOf func(index int) (string, bool)
}

// actions returns those of the rules, in file order.
func (p *program) actions() []userCode {
	var actions []userCode
	for r := range p.Rules {
		source := &p.Rules[r]
		if source.Action.Empty() {
			continue
		}
		host := model.RuleID(r)
		if source.Host != model.NoRule {
			host = source.Host
		}
		actions = append(actions, userCode{source.Action, source.Refs, func(index int) (string, bool) {
			symbols := p.Grammar.Rules[host].RHS
			switch {
			case index == model.RefResult:
				return p.Symbols[p.Grammar.Rules[r].LHS].Type, true
			case index == model.RefUnknown || index > len(symbols):
				return "", false
			case index <= 0:
				return "", true
			}
			return p.Symbols[symbols[index-1]].Type, true
		}})
	}
	slices.SortFunc(actions, func(a, b userCode) int { return a.span.Start - b.span.Start })
	return slices.CompactFunc(actions, func(a, b userCode) bool { return a.span == b.span })
}

// declaredActions returns the code of %initial-action, %destructor and %printer.
// The last two are read for one of the symbols that they are for.
func (p *program) declaredActions() []userCode {
	var actions []userCode
	add := func(body model.Span, valueType string) {
		actions = append(actions, userCode{body, standin.Results(p.Text, body), func(int) (string, bool) { return valueType, true }})
	}
	for _, body := range p.initial {
		add(body, "")
	}
	for _, d := range p.symbolActions {
		for _, block := range standin.Blocks(p.File, d.Span) {
			add(standin.Inside(p.Text, block), p.firstType(model.Span{Start: block.End, End: d.Span.End}))
		}
	}
	return actions
}

// firstType returns the type of the first tag or symbol in a list, or "".
func (p *program) firstType(list model.Span) string {
	text := strings.TrimLeft(p.textOf(list), " \t\r\n")
	if m, ok := p.MentionAt(list.End - len(text)); ok {
		return p.Symbols[m.Symbol].Type
	}
	for _, s := range p.Symbols {
		if s.Type != "" && strings.HasPrefix(text, "<"+s.Type+">") {
			return s.Type
		}
	}
	return ""
}

// writeAction writes the code of an action, with its references spelled out.
func (p *program) writeAction(w *standin.Writer, a userCode, spell speller) {
	done, sure := a.span.Start, true
	for _, ref := range a.refs {
		if ref.Span.Start < done || ref.Span.End > a.span.End {
			continue
		}
		w.Copy(model.Span{Start: done, End: ref.Span.Start})
		done = ref.Span.End
		text := p.textOf(ref.Span)
		valueType, known := a.typeOf(ref.Index)
		o := operand{slot(min(ref.Index, p.longest)), valueType, ref.Index == model.RefResult}
		if text[0] == '@' {
			w.Respell(ref.Span, o.variable+"_at")
			continue
		}
		if end := strings.LastIndexByte(text, '>'); end > 0 {
			o.valueType = strings.TrimSpace(text[len("$<"):end])
		}
		// The generator refuses such a reference, so the compiler would never see it.
		sure = sure && known && (o.valueType != "" || !p.typed)
		w.Respell(ref.Span, spell(o))
	}
	w.Copy(model.Span{Start: done, End: a.span.End})
	if !sure {
		p.out.Unsure = append(p.out.Unsure, a.span)
	}
}

// writeFunctions writes actions in functions, each of which open begins.
func (p *program) writeFunctions(w *standin.Writer, actions []userCode, spell speller, open func(name string)) {
	statement, ending := [2]string{"do {", "\n\n} while (0);\n"}, "return 0;\n}\n"
	if p.out.Language == standin.Go {
		statement = [2]string{"switch { default: ", "\n}\n"}
	}
	number := 0
	for some := range slices.Chunk(actions, actionsPerFunction) {
		open(fmt.Sprint(standin.Actions, number))
		number++
		for _, a := range some {
			p.writeStatement(w, a, spell, statement)
		}
		w.Print(ending)
	}
}

// writeStatement gives each action a scope, which "break" may leave.
func (p *program) writeStatement(w *standin.Writer, a userCode, spell speller, around [2]string) {
	text := p.textOf(a.span)
	switch {
	case strings.HasPrefix(text, "%?"):
		a.span = standin.Inside(p.Text, model.Span{Start: a.span.Start + strings.IndexByte(text, '{'), End: a.span.End})
		around = [2]string{"if (", "\n) {}\n"}
	case strings.HasPrefix(text, "[") || p.hasArguments(a.span):
		p.out.Doubt = "lrls does not set up btyacc's trial actions and arguments"
		return
	case p.out.Broken:
		// An action that is not closed must not take in the ones after it.
		blanked := standin.Blank(text)
		around[1] = "\n" + strings.Repeat("}", max(strings.Count(blanked, "{")-strings.Count(blanked, "}"), 0)) + around[1]
	}
	w.Print(around[0])
	p.writeAction(w, a, spell)
	w.Print(around[1])
}

// hasArguments reports whether an action of a rule is one of btyacc's arguments,
// which alone are no code to the reader.
func (p *program) hasArguments(at model.Span) bool {
	return at.Start >= p.RuleSection.Start && !standin.HasCode(p.File, at.Start+1) && !p.out.Broken
}
