package yacc

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"lrls/grammar/internal/model"
	"lrls/grammar/internal/standin"
)

// cppLibrary is the headers that Bison's parser class includes.
const cppLibrary = `#include <cassert>
#include <cstdlib>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>
`

// cppLocation declares the two classes that the manual describes. It takes the
// type of a file's name.
const cppLocation = `class position {
public:
  typedef %s filename_type;
  typedef int counter_type;
  explicit position(filename_type *file = 0, counter_type line = 1, counter_type column = 1);
  void initialize(filename_type *file = 0, counter_type line = 1, counter_type column = 1);
  void lines(counter_type count = 1);
  void columns(counter_type count = 1);
  filename_type *filename;
  counter_type line;
  counter_type column;
};
class location {
public:
  typedef position::filename_type filename_type;
  typedef position::counter_type counter_type;
  location(const position &begin, const position &end);
  explicit location(const position &at = position());
  explicit location(filename_type *file, counter_type line = 1, counter_type column = 1);
  void initialize(filename_type *file = 0, counter_type line = 1, counter_type column = 1);
  void step();
  void columns(counter_type count = 1);
  void lines(counter_type count = 1);
  position begin;
  position end;
};
position &operator+=(position &, int);
position &operator-=(position &, int);
position operator+(position, int);
position operator-(position, int);
location &operator+=(location &, const location &);
location &operator+=(location &, int);
location &operator-=(location &, int);
location operator+(location, const location &);
location operator+(location, int);
location operator-(location, int);
bool operator==(const position &, const position &);
bool operator!=(const position &, const position &);
bool operator==(const location &, const location &);
bool operator!=(const location &, const location &);
template <typename Char> std::basic_ostream<Char> &operator<<(std::basic_ostream<Char> &, const position &);
template <typename Char> std::basic_ostream<Char> &operator<<(std::basic_ostream<Char> &, const location &);
`

const cppVariant = `class value_type {
public:
  value_type();
  template <typename T> value_type(T value);
  template <typename T, typename... Arguments> T &emplace(Arguments &&...arguments);
  template <typename T> T &emplace(const T &value);
  template <typename T> T &build();
  template <typename T> T &build(const T &value);
  template <typename T> void swap(value_type &other);
  template <typename T> void move(value_type &other);
  template <typename T> void copy(const value_type &other);
  template <typename T> void destroy();
  template <typename T> T &as();
  template <typename T> const T &as() const;
};
`

// cppMembers is the rest of the parser class. It takes the class's name, the
// parameter for a location, and the member for one.
const cppMembers = `typedef token::token_kind_type token_kind_type;
typedef token_kind_type token_type;
typedef symbol_kind::symbol_kind_type symbol_kind_type;
static const symbol_kind_type YYNTOKENS = symbol_kind::YYNTOKENS;
struct syntax_error : std::runtime_error {
  syntax_error(%[2]sconst std::string &message);
  %[3]s
};
struct symbol_type {
  symbol_type();
  template <typename... Arguments> symbol_type(int token, Arguments &&...arguments);
  symbol_kind_type kind() const;
  symbol_kind_type type_get() const;
  const char *name() const;
  bool empty() const;
  void clear();
  void move(symbol_type &other);
  value_type value;
  %[3]s
};
class context {
public:
  const symbol_type &lookahead() const;
  symbol_kind_type token() const;
  int expected_tokens(symbol_kind_type tokens[], int size) const;
  %[4]s
};
virtual ~%[1]s();
int operator()();
virtual int parse();
typedef int debug_level_type;
std::ostream &debug_stream() const;
void set_debug_stream(std::ostream &stream);
debug_level_type debug_level() const;
void set_debug_level(debug_level_type level);
virtual void error(%[2]sconst std::string &message);
void error(const syntax_error &error);
void report_syntax_error(const context &context) const;
`

// writeCPlusPlus writes what Bison's lalr1.cc would: a class, whose methods hold
// the actions.
func (p *program) writeCPlusPlus() {
	namespace := strings.TrimPrefix(cmp.Or(p.setting("api.namespace"), p.prefix()), "::")
	class := cmp.Or(p.setting("api.parser.class"), "parser")
	actions := append(p.declaredActions(), p.actions()...)

	p.out.Language, p.out.Function = standin.CPlusPlus, "parse"
	p.describeHeader()
	p.out.HeaderNames = append(p.out.HeaderNames, "location.hh", "position.hh", "stack.hh")
	p.out.Internal = regexp.MustCompile(p.out.Internal.String() + `|^(?:by_kind|by_type|basic_symbol|stack_symbol_type|state_type)$`)
	p.out.Header = p.cppHeader(namespace, class, len(actions)/actionsPerFunction+1)

	w := standin.NewWriter(p.Text)
	copyAll(w, p.code["top"])
	if p.prefix() != "yy" {
		w.Printf("#define yylex %slex\n", p.prefix())
	}
	copyAll(w, p.before)
	w.Print("#include \"", standin.HeaderName, "\"\n")
	copyAll(w, p.after)
	copyAll(w, p.code[""])
	w.Print(cMacros, "#define YY_MOVE std::move\n")
	p.writeUnionAgain(w)
	w.Printf("namespace %s {\nextern %s::value_type %s;\n", namespace, class, p.slots(""))
	if p.hasLocations() {
		w.Printf("extern %s::location_type %s;\n", class, p.slots("_at"))
	}
	p.writeFunctions(w, actions, p.cppSpeller(), func(name string) {
		w.Printf("int %s::%s() {\nsymbol_type yyla;\nint yynerrs_;\nstd::ostream &yyo = std::cerr, &yyoutput = yyo;\n", class, name)
	})
	w.Print("}\n")
	w.CopyLines(p.epilogue)
	p.out.Main = w.Text()
}

func (p *program) hasVariants() bool { return p.setting("api.value.type") == "variant" }

func (p *program) cppSpeller() speller {
	if !p.hasVariants() {
		return p.cSpeller()
	}
	return func(o operand) string {
		if o.valueType == "" {
			return o.variable
		}
		value := o.variable + ".as< " + o.valueType + " >()"
		if p.has("api.value.automove") && !o.isResult {
			return "std::move(" + value + ")"
		}
		return value
	}
}

func (p *program) cppHeader(namespace, class string, functions int) *standin.Text {
	w := standin.NewWriter(p.Text)
	w.Print("#pragma once\n")
	copyAll(w, p.code["requires"])
	w.Print(cppLibrary, "namespace ", namespace, " {\n")
	ownLocation := p.settings["api.location.type"]
	if p.hasLocations() && ownLocation.Text == "" {
		w.Printf(cppLocation, cmp.Or(p.setting("api.filename.type"), "const std::string"))
	}
	w.Printf("class %s {\npublic:\n", class)
	p.writeCppValueType(w)

	var locationParameter, locationMember, locationMethod string
	if p.hasLocations() {
		w.Print("typedef ")
		if ownLocation.Text == "" {
			ownLocation.Text = "location"
		}
		writeName(w, "", ownLocation)
		w.Print(" location_type;\n")
		locationParameter, locationMember = "const location_type &location, ", "location_type location;"
		locationMethod = "const location_type &location() const;"
	}
	w.Print("struct token {\nenum token_kind_type")
	p.writeTokens(w, "YY")
	w.Print("typedef token_kind_type yytokentype;\n};\nstruct symbol_kind {\n")
	p.writeSymbolKinds(w, "enum symbol_kind_type", "S_", ";\n};\n")
	w.Printf(cppMembers, class, locationParameter, locationMember, locationMethod)
	if p.setting("parse.error") == "verbose" {
		w.Print("static std::string symbol_name(symbol_kind_type kind);\n")
	} else {
		w.Print("static const char *symbol_name(symbol_kind_type kind);\n")
	}
	w.Print(class, "(")
	p.writeParameters(w)
	w.Print(");\n")
	if p.has("api.token.constructor") {
		p.writeConstructors(w)
	}
	w.Print("private:\n")
	for i := range functions {
		w.Print("int ", standin.Actions, strconv.Itoa(i), "();\n")
	}
	for _, parameter := range p.parameters {
		w.Copy(parameter)
		w.Print("\n;\n")
	}
	w.Print("};\n}\n")
	copyAll(w, p.code["provides"])
	return w.Text()
}

func (p *program) writeCppValueType(w *standin.Writer) {
	w.Printf("#ifdef %[1]sSTYPE\ntypedef %[1]sSTYPE value_type;\n#else\n", p.typePrefix())
	switch {
	case p.hasVariants():
		w.Print(cppVariant)
		// Each type is named once, so that a wrong one is an error at its tag.
		named := map[string]bool{"": true}
		for _, s := range p.Symbols {
			if !named[s.Type] {
				named[s.Type] = true
				w.Print("typedef ")
				p.writeType(w, s.Type)
				w.Printf(" %stype%d;\n", standin.Mark, len(named))
			}
		}
	case len(p.union) > 0 || p.hasTypesAsTags():
		p.writeValueType(w, "value_type")
		w.Print(";\n")
	default:
		w.Print("typedef ")
		p.writeValueType(w, "")
		w.Print(" value_type;\n")
	}
	w.Print("#endif\ntypedef value_type semantic_type;\n")
}

// writeConstructors declares make_NAME for each token.
func (p *program) writeConstructors(w *standin.Writer) {
	tokens := p.tokens(0)
	for _, own := range []string{"YYEOF", "YYerror", "YYUNDEF"} {
		tokens = append(tokens, token{name: model.Word{Text: own}})
	}
	for _, t := range tokens {
		var parameters []string
		if t.valueType != "" {
			parameters = append(parameters, t.valueType+" value")
		}
		if p.hasLocations() {
			parameters = append(parameters, "location_type location")
		}
		w.Print("static symbol_type ")
		writeName(w, "make_", t.name)
		w.Print("(", strings.Join(parameters, ", "), ");\n")
	}
}
