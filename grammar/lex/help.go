package lex

import (
	"slices"

	"lrls/grammar"
)

// Directives describes what may start a line of the first section.
func Directives() []grammar.Help { return slices.Clone(directiveHelp) }

// ActionNames describes what flex gives an action.
func ActionNames() []grammar.Help { return slices.Clone(actionHelp) }

// OptionHelp describes one of the options that most lexers have, or returns "".
func OptionHelp(name string) string { return optionHelp[name] }

var directiveHelp = []grammar.Help{
	{Name: "%option", Text: `Sets options. "no" before a name turns it off.`},
	{Name: "%x", Text: "Declares exclusive start conditions, in which only the rules that name them are active."},
	{Name: "%s", Text: "Declares inclusive start conditions, in which the rules that name no condition are active too."},
	{Name: "%top", Text: "Puts code at the very top of the scanner and of its header."},
	{Name: "%array", Text: "Makes yytext an array of fixed size."},
	{Name: "%pointer", Text: "Makes yytext a pointer into the buffer. This is the default."},
}

var optionHelp = map[string]string{
	"7bit":               "Makes a scanner for ASCII alone.",
	"8bit":               "Makes a scanner for all 256 bytes.",
	"always-interactive": "Reads a line at a time, as from a terminal.",
	"backup":             "Lists in lex.backup the states from which the scanner must back up.",
	"batch":              "Always looks one character ahead, which is faster but makes a terminal wait.",
	"bison-bridge":       "Gives yylex a pointer to the token's value, as a pure parser does.",
	"bison-locations":    "Gives yylex a pointer to the token's location too.",
	"c++":                "Makes a C++ class in place of a C function.",
	"case-insensitive":   "Has the letters of patterns match in either case.",
	"caseless":           "Has the letters of patterns match in either case.",
	"debug":              "Prints each match while yy_flex_debug is set.",
	"default":            "Copies text that no rule matches to the output. With nodefault, such text is an error.",
	"extra-type":         "The type of yyextra, the user's data in a reentrant scanner.",
	"fast":               "Makes large, fast tables that suit many keywords.",
	"full":               "Makes large, fast tables without compression.",
	"header-file":        "Also writes a header with this name.",
	"input":              "Defines input(). With noinput, no compiler warns that it is unused.",
	"interactive":        "Looks ahead only when it must.",
	"main":               "Adds a main() that calls yylex.",
	"never-interactive":  "Reads in blocks, without asking whether the input is a terminal.",
	"outfile":            "The name of the scanner's file, in place of lex.yy.c.",
	"prefix":             "Replaces the yy of global names, so that a program can have two scanners.",
	"reentrant":          "Keeps the scanner's state in a yyscan_t, and not in globals.",
	"stack":              "Defines yy_push_state, yy_pop_state and yy_top_state.",
	"unistd":             "Includes unistd.h, which Windows lacks.",
	"unput":              "Defines unput(). With nounput, no compiler warns that it is unused.",
	"warn":               "Has flex print its warnings.",
	"yyclass":            "The C++ class whose yylex the rules make.",
	"yylineno":           "Counts the lines of the input in yylineno.",
	"yywrap":             "Calls yywrap() at the end of a file, to ask for another. With noyywrap, none need be defined.",
}

var actionHelp = []grammar.Help{
	{Name: "yytext", Text: "The text that was matched. The next match overwrites it."},
	{Name: "yyleng", Text: "The length of yytext."},
	{Name: "yylval", Text: "The value that the parser gets with the token."},
	{Name: "yylloc", Text: "The location that the parser gets with the token."},
	{Name: "yylineno", Text: "The line of the input, with %option yylineno."},
	{Name: "BEGIN", Text: "Enters a start condition."},
	{Name: "YY_START", Text: "The current start condition."},
	{Name: "ECHO", Text: "Copies yytext to the output."},
	{Name: "REJECT", Text: "Goes on to the next best match."},
	{Name: "yymore", Text: "Has the next match appended to yytext."},
	{Name: "yyless", Text: "Keeps the first n characters of the match, and scans the rest again."},
	{Name: "unput", Text: "Puts a character back, to be scanned next."},
	{Name: "yyterminate", Text: "Ends the scanning, as the end of the input does."},
	{Name: "yy_push_state", Text: "Enters a start condition and remembers the current one, with %option stack."},
	{Name: "yy_pop_state", Text: "Goes back to the start condition that yy_push_state left."},
}
