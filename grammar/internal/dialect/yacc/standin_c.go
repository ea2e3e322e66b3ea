package yacc

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/standin"
	"lrls/grammar/lazy"
)

var (
	// cOutput matches Bison's banner, and the guard or the first token of byacc's header.
	cOutput = lazy.Regexp(`\A(?:/\*|//) A Bison parser, made by|\A(?:#ifndef _\w+_defines_h_|(?:#define \w+ \d+\r?\n)+(?:#ifdef YYSTYPE|\z))`)
	// cInternal takes in the names that a prefix on the command line would give. It
	// leaves out the lexer's variables, which no parser declares.
	cInternal = lazy.Regexp(`^(?:_*YY|yy(?:[^tlio]|t[^e]|l[^ei]|le[^n]|i[^n]|o$|o[^u]))|(?:lval|lloc|parse|nerrs|debug|STYPE|LTYPE|DEBUG)$`)
)

// cMacros are what every parser in C or C++ defines for its actions.
const cMacros = `
#define YYACCEPT return yylrls_status
#define YYABORT return yylrls_status
#define YYERROR return yylrls_status
#define YYNOMEM return yylrls_status
#define YYRECOVERING() (!!yylrls_status)
#define yyerrok (yylrls_status = 0)
#define yyclearin (yylrls_status = 0)
#define YY_USE(value) ((void) (value))
extern int yylrls_status;
`

// writeC writes what Bison's yacc.c would. byacc's parser has the same parts.
func (p *program) writeC() {
	p.out.Language = standin.C
	if p.looksLikeCPlusPlus() {
		p.out.Language = standin.CPlusPlus
	}
	p.describeHeader()
	p.out.Header = p.cHeader()

	w := standin.NewWriter(p.Text)
	copyAll(w, p.code["top"])
	p.writeIdentity(w)
	p.writeRenames(w)
	copyAll(w, p.before)
	w.Print("#include \"", standin.HeaderName, "\"\n")
	copyAll(w, p.after)
	// The enumeration would end the run of directives that a compiler precompiles.
	needsKinds := strings.Contains(p.Text, "YYSYMBOL_") || strings.Contains(p.Text, "yysymbol_kind_t")
	if needsKinds {
		p.writeSymbolKinds(w, "typedef enum yysymbol_kind_t", "YYSYMBOL_", " yysymbol_kind_t;\n")
	}
	copyAll(w, p.code[""])
	// byacc has macros for the heads of yylex and yyerror, by its own flags.
	if p.Dialect == model.Byacc && (strings.Contains(p.Text, "YYLEX_DECL") || strings.Contains(p.Text, "YYERROR_DECL")) {
		p.out.Doubt = "lrls does not set up byacc's YYLEX_DECL and YYERROR_DECL"
	}
	w.Print("#include <stddef.h>\n#include <limits.h>\n#include <stdint.h>\n#include <stdlib.h>\n")
	if p.Dialect == model.Byacc || p.GLR || p.Plain {
		w.Print("#include <string.h>\n")
	}
	if p.GLR || p.has("%debug") || p.has("parse.trace") {
		w.Print("#include <stdio.h>\n")
	} else {
		w.Print("#if YYDEBUG\n#include <stdio.h>\n#endif\n")
	}
	w.Print(cMacros, "#define YYBACKUP(token, value) return yylrls_status\n")
	p.writeCParser(w, needsKinds)
	w.CopyLines(p.epilogue)
	p.out.Main = w.Text()
}

// looksLikeCPlusPlus reports whether the parser in C is to be compiled as C++.
func (p *program) looksLikeCPlusPlus() bool {
	for _, name := range []string{p.Name, p.setting("%output")} {
		if slices.Contains([]string{".yy", ".ypp", ".yxx", ".y++", ".cc", ".cpp", ".cxx"}, filepath.Ext(name)) {
			return true
		}
	}
	return slices.ContainsFunc(standin.Blocks(p.File, model.Span{End: len(p.Text)}), func(block model.Span) bool {
		return standin.IsCPlusPlus(p.textOf(block))
	})
}

// describeHeader lists the names that builds give to the generated header.
func (p *program) describeHeader() {
	out := p.out
	out.Output, out.Internal = cOutput(), cInternal()
	stem := func(name string) string { return strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)) }
	if name := p.setting("%header"); name != "" {
		out.HeaderNames = append(out.HeaderNames, filepath.Base(name))
	}
	out.SharedIsLikely = p.has("%header")
	base := stem(p.Name)
	out.OutputStems = []string{"y.tab", base, base + ".tab"}
	for _, extension := range []string{".h", ".hh", ".hpp", ".hxx"} {
		out.HeaderNames = append(out.HeaderNames, "y.tab"+extension, base+"-tab"+extension, cmp.Or(p.setting("%file-prefix"), base)+".tab"+extension)
		if name := p.setting("%output"); name != "" {
			out.HeaderNames = append(out.HeaderNames, stem(name)+extension)
		}
		out.SharedNames = append(out.SharedNames, base+extension)
	}
	for _, body := range p.union {
		standin.Members(out.Members, p.Text, body, out.Language)
	}
}

// prefix is what stands for "yy" in the parser's names.
func (p *program) prefix() string {
	return cmp.Or(p.setting("%name-prefix"), p.setting("api.prefix"), "yy")
}

// typePrefix is what stands for "YY" in the names of its types.
func (p *program) typePrefix() string { return strings.ToUpper(cmp.Or(p.setting("api.prefix"), "yy")) }

func (p *program) isPure() bool { return p.has("api.pure") || p.has("%pure-parser") }

// writeIdentity defines the macros by which code tells the generators apart.
func (p *program) writeIdentity(w *standin.Writer) {
	if p.Dialect == model.Byacc {
		w.Print("#define YYBYACC 1\n")
	} else {
		w.Print("#define YYBISON 30802\n")
	}
	pure := 0
	if p.isPure() {
		pure = 1
	}
	w.Printf("#define YYPURE %d\n", pure)
}

func (p *program) writeRenames(w *standin.Writer) {
	if prefix := p.typePrefix(); prefix != "YY" {
		w.Printf("#define YYSTYPE %sSTYPE\n", prefix)
		if p.hasLocations() {
			w.Printf("#define YYLTYPE %sLTYPE\n", prefix)
		}
	}
	names := []string{"parse", "lex", "error", "debug", "nerrs"}
	if p.isPush() {
		names = append(names, "push_parse", "pull_parse", "pstate", "pstate_new", "pstate_delete")
	}
	if !p.isPure() {
		names = append(names, "lval", "char", "lloc")
	}
	for _, name := range names {
		if p.prefix() != "yy" {
			w.Printf("#define yy%s %s%[1]s\n", name, p.prefix())
		}
	}
}

func (p *program) cHeader() *standin.Text {
	w := standin.NewWriter(p.Text)
	prefix, types := p.prefix(), p.typePrefix()
	w.Print("#pragma once\n")
	copyAll(w, p.code["requires"])
	if p.Dialect == model.Byacc {
		for _, t := range p.tokens(257) {
			w.Print("#define ")
			writeName(w, "", t.name)
			w.Printf(" %d\n", t.number)
		}
	} else {
		lower := strings.ToLower(types)
		w.Printf("#ifndef %[1]sTOKENTYPE\n#define %[1]sTOKENTYPE\nenum %[2]stokentype", types, lower)
		p.writeTokens(w, types)
		w.Printf("typedef enum %[1]stokentype %[1]stoken_kind_t;\n#endif\n", lower)
	}

	w.Printf("#if !defined %[1]sSTYPE && !defined %[1]sSTYPE_IS_DECLARED\n#define %[1]sSTYPE_IS_DECLARED 1\ntypedef ", types)
	p.writeValueType(w, cmp.Or(p.unionName, p.setting("api.value.union.name"), types+"STYPE"))
	w.Printf(" %sSTYPE;\n#endif\n", types)
	if p.hasLocations() {
		w.Printf("#if !defined %[1]sLTYPE && !defined %[1]sLTYPE_IS_DECLARED\n#define %[1]sLTYPE_IS_DECLARED 1\ntypedef ", types)
		if own := p.settings["api.location.type"]; own.Text != "" {
			w.Copy(own.Span)
		} else {
			w.Printf("struct %sLTYPE { int first_line, first_column, last_line, last_column; }", types)
		}
		w.Printf(" %sLTYPE;\n#endif\n", types)
	}
	if !p.isPure() {
		w.Printf("extern %sSTYPE %slval;\n", types, prefix)
		if p.hasLocations() {
			w.Printf("extern %sLTYPE %slloc;\n", types, prefix)
		}
	}
	w.Printf("extern int %sdebug;\nint %[1]sparse(", prefix)
	p.writeParameters(w)
	w.Print(");\n")
	if p.isPush() {
		p.writePushParser(w)
	}
	copyAll(w, p.code["provides"])
	return w.Text()
}

func (p *program) isPush() bool { return cmp.Or(p.setting("api.push-pull"), "pull") != "pull" }

func (p *program) writePushParser(w *standin.Writer) {
	prefix, types := p.prefix(), p.typePrefix()
	w.Printf("enum { YYPUSH_MORE = 4 };\ntypedef struct %[1]spstate %[1]spstate;\n", prefix)
	w.Printf("%[1]spstate *%[1]spstate_new(void);\nvoid %[1]spstate_delete(%[1]spstate *state);\n", prefix)
	pushed := ""
	if p.isPure() {
		pushed = ", int token, const " + types + "STYPE *value"
		if p.hasLocations() {
			pushed += ", " + types + "LTYPE *location"
		}
	}
	for _, opening := range []string{"push_parse(" + prefix + "pstate *state" + pushed, "pull_parse(" + prefix + "pstate *state"} {
		w.Print("int ", prefix, opening)
		if len(p.parameters) > 0 {
			w.Print(", ")
			p.writeParameters(w)
		}
		w.Print(");\n")
	}
}

// writeTokens writes the body of the enumeration of tokens.
func (p *program) writeTokens(w *standin.Writer, own string) {
	prefix := p.setting("api.token.prefix")
	w.Printf(" {\n%[1]sEMPTY = -2, %[1]sEOF = 0, %[1]serror = 256, %[1]sUNDEF = 257", prefix+own)
	for _, t := range p.tokens(258) {
		w.Print(",\n")
		writeName(w, prefix, t.name)
		w.Printf(" = %d", t.number)
	}
	w.Print("\n};\n")
}

func (p *program) writeSymbolKinds(w *standin.Writer, opening, prefix, closing string) {
	prefix = cmp.Or(p.setting("api.symbol.prefix"), prefix)
	w.Printf("%s {\n%[2]sYYEMPTY = -2, %[2]sYYEOF = 0, %[2]sYYerror, %[2]sYYUNDEF", opening, prefix)
	if p.Grammar != nil {
		number := 3
		for id, symbol := range p.Grammar.Symbols {
			switch {
			case model.SymbolID(id) == model.End && isCName(symbol.Name) && symbol.Name != "YYEOF":
				w.Printf(",\n%s%s = 0", prefix, symbol.Name)
			case model.SymbolID(id) == model.End || model.SymbolID(id) == p.Grammar.Error || strings.HasPrefix(symbol.Name, "YY"):
			case isCName(symbol.Name):
				w.Printf(",\n%s%s = %d", prefix, symbol.Name, number)
				fallthrough
			default:
				number++
			}
		}
		w.Printf(",\nYYNTOKENS = %d", p.Grammar.Terminals+1)
	}
	w.Print("\n}", closing)
}

// writeValueType writes the type of all values, but for a variant.
func (p *program) writeValueType(w *standin.Writer, unionName string) {
	own := p.settings["api.value.type"]
	switch {
	case len(p.union) > 0:
		w.Printf("union %s {", unionName)
		copyAll(w, p.union)
		w.Print("}")
	case p.hasTypesAsTags():
		w.Printf("union %s {\nint %snone;\n", unionName, standin.Mark)
		for id, source := range p.Symbols {
			if name := p.nameOf(model.SymbolID(id)); source.Type != "" && isCName(name.Text) {
				prefix := ""
				if id < p.Grammar.Terminals {
					prefix = p.setting("api.token.prefix")
				}
				p.writeType(w, source.Type)
				w.Print(" ")
				writeName(w, prefix, name)
				w.Print(";\n")
			}
		}
		w.Print("}")
	case own.Text != "":
		w.Copy(own.Span)
	default:
		w.Print("int")
	}
}

// hasTypesAsTags reports whether a tag is a type, and not the name of a member.
func (p *program) hasTypesAsTags() bool { return p.setting("api.value.type") == "union" }

func (p *program) cSpeller() speller {
	if !p.hasTypesAsTags() {
		return asMember
	}
	return func(o operand) string {
		if o.valueType == "" {
			return o.variable
		}
		return "(*(" + o.valueType + " *) &" + o.variable + ")"
	}
}

func (p *program) writeParameters(w *standin.Writer) {
	if len(p.parameters) == 0 {
		w.Print("void")
	}
	for i, parameter := range p.parameters {
		if i > 0 {
			w.Print(", ")
		}
		w.Copy(parameter)
		w.Print("\n")
	}
}

// writeUnionAgain lets the user work in the %union, which is in the header.
func (p *program) writeUnionAgain(w *standin.Writer) {
	if len(p.union) > 0 {
		w.Printf("static void %svalues(void) {\nunion {", standin.Mark)
		copyAll(w, p.union)
		w.Printf("} %svalue;\n}\n", standin.Mark)
	}
}

func (p *program) writeCParser(w *standin.Writer, hasKinds bool) {
	p.writeUnionAgain(w)
	state := "int yychar, yynerrs;\nYYSTYPE yylval;\n"
	w.Printf("extern YYSTYPE %s;\n", p.slots(""))
	if p.hasLocations() {
		w.Printf("extern YYLTYPE %s;\n", p.slots("_at"))
		state += "YYLTYPE yylloc;\n"
	}
	if hasKinds {
		w.Print("static const char *yysymbol_name(yysymbol_kind_t kind);\n")
		w.Print("typedef struct yypcontext_t yypcontext_t;\nenum { YYENOMEM = -2 };\n")
		w.Print("static yysymbol_kind_t yypcontext_token(const yypcontext_t *context);\n")
		w.Print("static int yypcontext_expected_tokens(const yypcontext_t *context, yysymbol_kind_t tokens[], int size);\n")
		if p.hasLocations() {
			w.Print("static YYLTYPE *yypcontext_location(const yypcontext_t *context);\n")
		}
	}
	if !p.isPure() {
		w.Print(state)
		state = ""
	}
	actions := append(p.declaredActions(), p.actions()...)
	p.writeFunctions(w, actions, p.cSpeller(), func(name string) {
		w.Print("static int ", name, "(")
		p.writeParameters(w)
		w.Print(") {\n", state, "#ifdef YYPARSE_PARAM\nvoid *YYPARSE_PARAM;\n#endif\n")
	})
}
