package yacc

import "lrls/grammar/internal/model"

var (
	bisonDirectives  = directivesOf(Bison)
	byaccDirectives  = directivesOf(Byacc)
	goyaccDirectives = directivesOf(Goyacc)
)

func directivesOf(generator Generators) []model.Help {
	var table []model.Help
	for _, h := range directives {
		if LookUp(h.Name).In&generator != 0 {
			table = append(table, h)
		}
	}
	return table
}

var directives = []model.Help{
	{Name: "%token", Text: "Declares tokens, each with an optional type and number."},
	{Name: "%type", Text: "Gives symbols the type of their semantic value."},
	{Name: "%nterm", Text: "Declares nonterminals, with an optional type."},
	model.LeftHelp,
	model.RightHelp,
	model.NonassocHelp,
	{Name: "%precedence", Text: "Declares tokens that bind tighter than those on earlier lines, and leaves their grouping open."},
	{Name: "%start", Text: "Names the start symbol, which is otherwise the left side of the first rule."},
	{Name: "%union", Text: "Lists the types that a semantic value can have; <name> picks one."},
	model.PrecHelp,
	{Name: "%empty", InRule: true, Text: "Marks an alternative that has no symbols on purpose."},
	{Name: "%dprec", InRule: true, Text: "Ranks this alternative when a GLR parser finds two parses: the higher number wins."},
	{Name: "%merge", InRule: true, Text: "Names the function that joins the values of two GLR parses of the same input."},
	{Name: "%expect", Text: "States how many shift/reduce conflicts are known and accepted."},
	{Name: "%expect-rr", Text: "States how many reduce/reduce conflicts are known and accepted; Bison heeds it only for GLR."},
	{Name: "%define", Text: "Sets a variable that shapes the parser, such as lr.type.", Values: bisonVariables},
	{Name: "%code", Text: "Copies code into the parser; a qualifier says where.", Values: []model.Help{
		{Name: "requires", Text: "In the header, before the value and location types."},
		{Name: "provides", Text: "In the header, after the value, location and token types."},
		{Name: "top", Text: "At the very start of the implementation file."},
		{Name: "imports", Text: "Among the imports of a Java or D parser."},
		{Name: "lexer", Text: "In the lexer class of a Java or D parser."},
		{Name: "init", Text: "At the start of a Java parser's constructor."},
	}},
	{Name: "%destructor", Text: "Gives the code that frees the value of the listed symbols or types when the parser discards one."},
	{Name: "%printer", Text: "Gives the code that prints the value of the listed symbols or types in traces."},
	{Name: "%initial-action", Text: "Gives code that runs each time parsing starts."},
	{Name: "%param", Text: "Adds parameters to both the parser and the lexer function."},
	{Name: "%parse-param", Text: "Adds parameters to the parser function."},
	{Name: "%lex-param", Text: "Adds arguments to each call of the lexer."},
	{Name: "%locations", Text: "Tracks where each symbol stands in the input, for @$ and @1."},
	{Name: "%glr-parser", Text: "Makes a GLR parser, which follows every action of a conflict at once."},
	{Name: "%nondeterministic-parser", Text: "Keeps every action of a conflict in the tables, for a skeleton that can use them."},
	{Name: "%default-prec", Text: "Lets a rule without %prec take the precedence of its last token, as it does by default."},
	{Name: "%no-default-prec", Text: "Leaves every rule without precedence unless it has %prec."},
	{Name: "%require", Text: "Names the oldest version of Bison that may read this file."},
	{Name: "%language", Text: "Chooses the parser's language: C, C++, D or Java."},
	{Name: "%skeleton", Text: "Chooses the template from which the parser is made, such as \"lalr1.cc\"."},
	{Name: "%header", Text: "Also writes a header with the token and value types; %defines is the older spelling."},
	{Name: "%output", Text: "Names the file to which the parser is written."},
	{Name: "%file-prefix", Text: "Sets how the names of all output files begin."},
	{Name: "%name-prefix", Text: "Replaces yy in the parser's external names; %define api.prefix is the newer way."},
	{Name: "%pure-parser", Text: "Makes a reentrant parser, with no global variables."},
	{Name: "%error-verbose", Text: "Makes syntax errors name the unexpected and the expected tokens."},
	{Name: "%debug", Text: "Builds tracing into the parser."},
	{Name: "%verbose", Text: "Also writes a report of the states and conflicts."},
	{Name: "%token-table", Text: "Puts a table of the tokens' names into the parser."},
	{Name: "%no-lines", Text: "Leaves #line directives out of the parser."},
	{Name: "%yacc", Text: "Behaves like POSIX yacc, in the names of output files too."},
	{Name: "%fixed-output-files", Text: "Writes the parser to y.tab.c; an old directive."},
	{Name: "%ident", Text: "Puts an #ident line with this string into the parser."},
	{Name: "%error", Text: "Gives the message for a syntax error that occurs after these symbols."},
}

var (
	booleanValues = []model.Help{{Name: "true", Text: "On, as with no value."}, {Name: "false", Text: "Off."}}

	bisonVariables = []model.Help{
		{Name: "lr.type", Text: "Chooses how the parser's tables are built.", Values: []model.Help{
			{Name: "lalr", Text: "LALR(1), the default: small tables, but merged states can cause conflicts."},
			{Name: "ielr", Text: "IELR(1): accepts what LR(1) does, with tables near LALR(1)'s in size."},
			{Name: "canonical-lr", Text: "Canonical LR(1): no states are merged, so the tables can be huge."},
		}},
		{Name: "lr.default-reduction", Text: "Says which states may reduce without looking at the next token.", Values: []model.Help{
			{Name: "most", Text: "Wherever possible."},
			{Name: "consistent", Text: "Only states that have a single action."},
			{Name: "accepting", Text: "Only the accepting state."},
		}},
		{Name: "lr.keep-unreachable-state", Text: "Keeps the states that precedence cuts off, and their conflicts.", Values: booleanValues},
		{Name: "parse.error", Text: "Chooses how much a syntax error says.", Values: []model.Help{
			{Name: "simple", Text: "Just \"syntax error\"."},
			{Name: "detailed", Text: "The unexpected token and a few expected ones, with translatable names."},
			{Name: "verbose", Text: "Like detailed, with the older quoting of names."},
			{Name: "custom", Text: "You write the function that reports it."},
		}},
		{Name: "parse.lac", Text: "Tries each token on a copy of the stack first, so that errors list the right expected tokens.", Values: []model.Help{
			{Name: "none", Text: "Off, the default."},
			{Name: "full", Text: "On."},
		}},
		{Name: "parse.lac.es-capacity-initial", Text: "Sets the first size of the stack that parse.lac uses."},
		{Name: "parse.lac.memory-trace", Text: "Says which allocations of parse.lac are traced.", Values: []model.Help{
			{Name: "failures", Text: "Those that fail, the default."},
			{Name: "full", Text: "All of them."},
		}},
		{Name: "parse.trace", Text: "Builds tracing into the parser.", Values: booleanValues},
		{Name: "parse.assert", Text: "Checks at run time that values are built and destroyed properly.", Values: booleanValues},
		{Name: "api.pure", Text: "Makes a reentrant parser, with no global variables.", Values: []model.Help{
			{Name: "full", Text: "Reentrant, and yyerror always gets the location."},
			{Name: "true", Text: "Reentrant, with the older signature of yyerror."},
			{Name: "false", Text: "Not reentrant, the default."},
		}},
		{Name: "api.push-pull", Text: "Says whether the parser calls the lexer or is handed its tokens.", Values: []model.Help{
			{Name: "pull", Text: "The parser calls the lexer, the default."},
			{Name: "push", Text: "You call the parser with each token."},
			{Name: "both", Text: "Both interfaces."},
		}},
		{Name: "api.value.type", Text: "Sets the type of semantic values: a keyword, or a type in braces.", Values: []model.Help{
			{Name: "union", Text: "A union of the types that the tags name."},
			{Name: "variant", Text: "In C++, storage for any type that the tags name, classes included."},
			{Name: "union-directive", Text: "The type that %union declares."},
		}},
		{Name: "api.value.union.name", Text: "Names the union of semantic values."},
		{Name: "api.value.automove", Text: "In C++, moves from $1 and its kin where they are used.", Values: booleanValues},
		{Name: "api.prefix", Text: "Replaces yy and YY in the parser's external names."},
		{Name: "api.namespace", Text: "Sets the C++ namespace of the parser."},
		{Name: "api.package", Text: "Sets the Java package of the parser."},
		{Name: "api.header.include", Text: "Sets how the parser includes its own header."},
		{Name: "api.token.prefix", Text: "Puts a prefix before the names of tokens in the generated code."},
		{Name: "api.token.constructor", Text: "Makes the lexer return whole symbols: kind, value and location.", Values: booleanValues},
		{Name: "api.token.raw", Text: "Numbers tokens as the parser does inside; rules out character tokens.", Values: booleanValues},
		{Name: "api.symbol.prefix", Text: "Sets the prefix of the names of symbol kinds."},
		{Name: "api.location.type", Text: "Sets the type of locations."},
		{Name: "api.location.file", Text: "Names the file for the C++ location classes.", Values: []model.Help{
			{Name: "none", Text: "No file: they go into the parser's header."},
		}},
		{Name: "api.location.include", Text: "Sets how the file of the location classes is included."},
		{Name: "api.position.type", Text: "Sets the type of positions in Java and D."},
		{Name: "api.filename.type", Text: "Sets the type of file names in C++ locations."},
		{Name: "api.parser.class", Text: "Names the parser's class."},
		{Name: "api.parser.public", Text: "Makes the parser's class public.", Values: booleanValues},
		{Name: "api.parser.abstract", Text: "Makes the parser's class abstract.", Values: booleanValues},
		{Name: "api.parser.final", Text: "Makes the parser's class final.", Values: booleanValues},
		{Name: "api.parser.strictfp", Text: "Makes the parser's class strictfp.", Values: booleanValues},
		{Name: "api.parser.extends", Text: "Names the class that the parser's class extends."},
		{Name: "api.parser.implements", Text: "Lists the interfaces that the parser's class implements."},
		{Name: "api.parser.annotations", Text: "Gives the annotations of the parser's class."},
		{Name: "throws", Text: "Lists the exceptions that actions may throw, in Java."},
		{Name: "lex_throws", Text: "Lists the exceptions that the lexer may throw, in Java."},
		{Name: "init_throws", Text: "Lists the exceptions that %code init may throw, in Java."},
	}
)
