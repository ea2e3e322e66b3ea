package lemon

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/standin"
	"lrls/grammar/lazy"
)

// parserFunctions is what Lemon's template defines. It takes the %name, the type
// of a token, and the further parameters for %extra_argument and %extra_context.
const parserFunctions = `
void *%[1]sAlloc(void *(*allocate)(YYMALLOCARGTYPE)%[4]s);
void %[1]sInit(void *parser%[4]s);
void %[1]sFinalize(void *parser);
void %[1]sFree(void *parser, void (*release)(void *));
void %[1]sTrace(FILE *output, char *prompt);
int %[1]sFallback(int token);
int %[1]sStackPeak(void *parser);
void %[1]s(void *parser, int token, %[2]s value%[3]s);
`

// program is the code of a file, by the directives that hold it.
type program struct {
	*model.File
	w      *standin.Writer
	blocks map[string][]model.Span // without their braces
	words  map[string]string       // the argument of a directive that has no block
	// functions counts those that were written.
	functions int
}

func standIn(f *model.File, _ standin.Options) *standin.File {
	p := &program{File: f, w: standin.NewWriter(f.Text), blocks: map[string][]model.Span{}, words: map[string]string{}}
	language := standin.C
	for _, block := range standin.Blocks(f, model.Span{End: len(f.Text)}) {
		if standin.IsCPlusPlus(p.textOf(block)) {
			language = standin.CPlusPlus
		}
	}
	for _, d := range f.Directives {
		for _, block := range standin.Blocks(f, d.Span) {
			p.blocks[d.Name.Text] = append(p.blocks[d.Name.Text], standin.Inside(f.Text, block))
		}
		p.words[d.Name.Text] = strings.Trim(f.Text[d.Name.Span.End:d.Span.End], " \t\r\n{}\"")
	}
	name := cmp.Or(p.words["%name"], "Parse")
	p.writeIncludes()
	p.writeDeclarations(name)
	p.writeHandlers()
	for r := range f.Rules {
		p.writeRule(model.RuleID(r))
	}
	for _, body := range p.blocks["%code"] {
		p.w.CopyLines(body)
	}
	out := &standin.File{
		Language: language, Main: p.w.Text(), Function: "yy_reduce", Broken: standin.Misread(f),
		Internal: regexp.MustCompile(`^(?:yy|YY|` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + `[A-Z])`),
	}
	// The header has only the tokens.
	header := standin.NewWriter(f.Text)
	p.writeTokens(header)
	out.Header, out.Output = header.Text(), regexp.MustCompile(`\A(?:#define \w+ +\d+\r?\n)+(?:\z|#[^\n]*\z)`)
	stem := strings.TrimSuffix(filepath.Base(f.Name), filepath.Ext(f.Name))
	out.SharedNames, out.OutputStems = []string{stem + ".h"}, []string{stem}
	return out
}

func (p *program) textOf(at model.Span) string { return p.Text[at.Start:at.End] }

func (p *program) tokenType() string { return cmp.Or(p.words["%token_type"], "void *") }

var includedFile = lazy.Regexp(`^[ \t]*<([^<>\n]+)>`)

// writeIncludes writes each %include, which may also name a file.
func (p *program) writeIncludes() {
	for _, d := range p.Directives {
		if d.Name.Text != "%include" {
			continue
		}
		if file := includedFile().FindStringSubmatch(p.Text[d.Name.Span.End:]); file != nil {
			p.w.Respell(d.Name.Span, `#include "`+file[1]+`"`)
			p.w.Print("\n")
		}
		for _, block := range standin.Blocks(p.File, d.Span) {
			p.w.CopyLines(standin.Inside(p.Text, block))
		}
	}
}

func (p *program) writeTokens(w *standin.Writer) {
	if p.Grammar == nil {
		return
	}
	prefix, number := p.words["%token_prefix"], 0
	for id, symbol := range p.Grammar.Symbols[:p.Grammar.Terminals] {
		at := p.Symbols[id].Definition
		if symbol.Origin != model.Written || !isToken(symbol.Name) || at.Empty() {
			continue
		}
		number++
		w.Printf("#ifndef %s%s\n#define ", prefix, symbol.Name)
		w.Respell(at, prefix+symbol.Name)
		w.Printf(" %d\n#endif\n", number)
	}
}

func (p *program) writeDeclarations(name string) {
	w := p.w
	w.Print("#include <assert.h>\n#include <stdio.h>\n#include \"", standin.HeaderName, "\"\n")
	w.Print("#ifndef YYMALLOCARGTYPE\n#define YYMALLOCARGTYPE size_t\n#endif\n")
	// Each type is named once, so that a wrong one is an error where it is written.
	for i, body := range slices.Concat(p.blocks["%token_type"], p.blocks["%default_type"], p.blocks["%type"]) {
		w.Print("typedef ")
		w.Copy(body)
		w.Printf("\n%stype%d;\n", standin.Mark, i)
	}
	further := func(directive string) string {
		if p.words[directive] == "" {
			return ""
		}
		return ", " + p.words[directive] + "\n"
	}
	w.Printf(parserFunctions, name, p.tokenType(), further("%extra_argument"), further("%extra_context"))
}

// open begins a function in which the parser's parameters are in scope.
func (p *program) open() {
	p.w.Printf("static void %s%d(int yymajor", standin.Actions, p.functions)
	p.functions++
	for _, body := range slices.Concat(p.blocks["%extra_argument"], p.blocks["%extra_context"]) {
		p.w.Print(", ")
		p.w.Copy(body)
		p.w.Print("\n")
	}
	p.w.Print(") {\n")
}

// writeHandlers writes the code that runs on an error, at the end, or on a value
// that is thrown away.
func (p *program) writeHandlers() {
	for _, d := range p.Directives {
		valueType := p.tokenType()
		switch d.Name.Text {
		case "%syntax_error", "%parse_accept", "%parse_failure", "%stack_overflow", "%token_destructor":
		case "%default_destructor":
			valueType = cmp.Or(p.words["%default_type"], valueType)
		case "%destructor":
			rest := strings.TrimLeft(p.Text[d.Name.Span.End:d.Span.End], " \t\r\n")
			if m, ok := p.MentionAt(d.Span.End - len(rest)); ok {
				valueType = cmp.Or(p.Symbols[m.Symbol].Type, valueType)
			}
		default:
			continue
		}
		for _, block := range standin.Blocks(p.File, d.Span) {
			p.open()
			if d.Name.Text == "%syntax_error" {
				p.w.Print(valueType, " yyminor;\n", valueType, " TOKEN;\n")
			}
			p.w.Print(valueType, " ", standin.Mark, "result;\n")
			body := standin.Inside(p.Text, block)
			p.writeCode(body, standin.Results(p.Text, body), standin.Mark+"result")
		}
	}
}

// writeRule declares each label as a variable, which is how the user thinks of it.
func (p *program) writeRule(r model.RuleID) {
	source, rule := &p.Rules[r], p.Grammar.Rules[r]
	if source.Action.Empty() {
		return
	}
	p.open()
	declared := map[string]bool{"": true}
	declare := func(label model.Span, symbol model.SymbolID) {
		if name := p.textOf(label); !declared[name] {
			declared[name] = true
			valueType := cmp.Or(p.Symbols[symbol].Type, "void *")
			if symbol == p.Grammar.Error {
				valueType = "int"
			} else if p.isChoice(symbol) {
				valueType = p.tokenType()
			}
			p.w.Print(valueType, " ")
			p.w.Copy(label)
			p.w.Print(";\n")
		}
	}
	declare(p.Groups[source.Group].Label, rule.LHS)
	for i, element := range source.RHS {
		declare(element.Label, rule.RHS[i])
	}
	// "@A" is the number of the token that A labels.
	numbers := slices.DeleteFunc(slices.Clone(source.Refs), func(ref model.ValueRef) bool { return p.Text[ref.Span.Start] != '@' })
	body := standin.Inside(p.Text, source.Action)
	if p.textOf(source.Action) == traits.Checks.NeverReduceMark {
		body.End = body.Start
	}
	p.writeCode(body, numbers, "yymajor")
}

// isChoice reports whether a nonterminal stands for "A|B" or a %token_class.
func (p *program) isChoice(symbol model.SymbolID) bool {
	definition := p.Symbols[symbol].Definition
	m, ok := p.MentionAt(definition.Start)
	return p.Grammar.Symbols[symbol].Origin == model.Construct || ok && m.Role == model.RoleDeclaration
}

// writeCode ends the open function with code in which each reference is spelled alike.
func (p *program) writeCode(body model.Span, refs []model.ValueRef, spelling string) {
	p.w.Print("do {")
	done := body.Start
	for _, ref := range refs {
		if ref.Span.End <= body.End {
			p.w.Copy(model.Span{Start: done, End: ref.Span.Start})
			p.w.Respell(ref.Span, spelling)
			done = ref.Span.End
		}
	}
	p.w.Copy(model.Span{Start: done, End: body.End})
	p.w.Print("\n\n} while (0);\n}\n")
}
