package action

import (
	"slices"
	"strings"
)

// This file knows the names that flex, Bison and the C library give to actions.

// IsValueName reports whether a name may be yylval, with any prefix for "yy".
func IsValueName(name string) bool { return strings.HasSuffix(name, "lval") }

// isValue leaves out a variable such as "realval".
func (p *Program) isValue(name string) bool {
	prefix, _ := p.file.Option("prefix")
	return strings.HasSuffix(name, "yylval") || strings.HasSuffix(name, "_lval") || name == prefix.Value+"lval"
}

// aboutErrors start the names of functions that deal with an error, but report none.
var aboutErrors = []string{"clear", "reset", "has", "is_", "get", "no_", "init", "check"}

func reportsError(function string) bool {
	name := strings.ToLower(function)
	if slices.ContainsFunc(aboutErrors, func(verb string) bool { return strings.HasPrefix(name, verb) }) {
		return false
	}
	return strings.Contains(name, "error") && name != "strerror" && name != "ferror" || strings.Contains(name, "fatal") ||
		slices.Contains([]string{"err", "errx", "die", "panic", "ereport", "elog"}, name)
}

// IsCapitals reports whether a name is written as C writes macros and constants.
func IsCapitals(name string) bool {
	return name == strings.ToUpper(name) && name != strings.ToLower(name)
}

// mayReturn reports whether a statement starts with what looks like a macro of
// another file.
func (w *walker) mayReturn(name string) bool {
	_, local := w.locals[name]
	known := local || controls[name] || w.Declares(name) || name == "ECHO" || name == "FILE" || reportsError(name)
	return !known && IsCapitals(name) && !strings.HasPrefix(name, "YY") && ('A' <= name[0] || name[0] == '_')
}

// mayReturnToken reports whether a statement is like "tok(NAME)", of a function
// or a macro that this file lacks.
func (w *walker) mayReturnToken(function, argument string) bool {
	_, isBuiltIn := w.conditions[argument]
	isBuiltIn = isBuiltIn || controls[function] || slices.Contains([]string{"if", "while", "switch", "return", "exit", "assert", "sizeof"}, function)
	return !isBuiltIn && !w.Declares(function) && !reportsError(function) && IsCapitals(argument) && w.mayReturn(argument)
}

func (w *walker) builtIn(name string) (Value, bool) {
	switch name {
	case "yytext":
		return Value{Kind: matched}, true
	case "yyleng":
		return numberIf(w.hasText(), w.length), true
	case "YY_START", "YYSTATE":
		return numberIf(w.match != nil && w.State.Condition != Top, w.State.Condition), true
	case "YY_NULL", "NULL", "false", "YYEOF":
		return number(0), true
	case "true":
		return number(1), true
	case "EOF":
		return number(-1), true
	case "REJECT":
		w.Rejects, w.ended = true, true
	case "YY_FLUSH_BUFFER":
		w.Unsure = true
	case "goto":
		w.lost = true
	default:
		return Value{}, false
	}
	return Value{}, true
}

func numberIf(known bool, n int) Value {
	if known {
		return number(n)
	}
	return Value{}
}

func (w *walker) call(n *node) Value {
	name := n.token.text
	arguments := make([]Value, len(n.parts))
	for i, part := range n.parts {
		arguments[i] = w.evaluate(part)
	}
	w.Fails = w.Fails || reportsError(name)
	if f := w.functions[name]; f != nil && !controls[name] {
		return w.callOwn(f, arguments)
	}
	switch {
	case controls[name]:
		return w.control(name, arguments[0])
	case name == "exit" || name == "abort" || name == "throw":
		w.Fails, w.ended = true, true
	case name == "yy_top_state" && len(w.State.Stack) > 0:
		top := w.State.Stack[len(w.State.Stack)-1]
		return numberIf(w.match != nil && top != Top, top)
	case name == "YYText":
		return Value{Kind: matched}
	case name == "goto":
		w.lost = true
	case strings.HasPrefix(name, "make_") && len(name) > len("make_"):
		at := n.token.span
		if !n.token.pasted {
			at.Start += len("make_")
		}
		return Value{Kind: Made, Name: name[len("make_"):], Span: at}
	case slices.Contains([]string{"symbol_type", "token_type", "token_kind_type", "int", "char"}, name):
		return arguments[0]
	}
	return Value{}
}

// callOwn follows a call of one of the file's functions.
func (w *walker) callOwn(f *function, arguments []Value) Value {
	if w.calls == maxCalls {
		w.Unsure = w.Unsure || f.steers
		return Value{}
	}
	var result Value
	lost, suspect := w.lost, w.suspect
	w.inFrame(func() {
		for i, name := range f.parameters {
			w.declareLocal(name, Value{})
			if i < len(arguments) {
				w.declareLocal(name, arguments[i])
			}
		}
		w.execute(f.body)
		result = w.result
	})
	// A jump cannot leave the function.
	if w.lost && !lost {
		w.forget(f.body.tokens)
		result, w.Unsure = Value{}, w.Unsure || f.steers
	}
	w.lost, w.suspect = lost, suspect
	return result
}

func (w *walker) control(name string, argument Value) Value {
	switch name {
	case "BEGIN":
		w.begin(argument)
	case "yy_push_state":
		w.State.Stack = append(slices.Clip(w.State.Stack), w.State.Condition)
		w.begin(argument)
	case "yy_pop_state":
		w.Steers = true
		if n := len(w.State.Stack); n > 0 {
			w.State.Condition, w.State.Stack = w.State.Stack[n-1], w.State.Stack[:n-1]
		} else if w.isExact() { // the scanner exits
			w.Fails, w.ended = true, true
		} else {
			w.Unsure = w.Unsure || w.match != nil
		}
	case "yyterminate":
		if w.calls > 0 {
			w.lost = true
			break
		}
		w.Token, w.ended = number(0), true
	case "yymore":
		w.More = true
	case "yyless":
		if argument.isNumber() && 0 <= argument.Number && argument.Number <= w.length && w.Unput == "" {
			w.Consumed, w.length, w.Shortened = argument.Number, argument.Number, true
		} else {
			w.Unsure = true
		}
	case "unput", "yyunput":
		w.Unput = string([]byte{byte(argument.Number)}) + w.Unput
		w.Unsure = w.Unsure || !argument.isNumber()
	case "input", "yyinput":
		return w.input()
	default:
		w.Unsure = true
	}
	return Value{}
}

func (w *walker) begin(condition Value) {
	w.Steers = true
	if condition.isNumber() && 0 <= condition.Number && condition.Number < len(w.file.Conditions) {
		w.State.Condition = condition.Number
	} else {
		w.Unsure = true
	}
}

func (w *walker) input() Value {
	var c byte
	switch {
	case !w.isExact():
		w.Unsure = true
		return Value{}
	case w.Unput != "":
		c, w.Unput = w.Unput[0], w.Unput[1:]
		return Value{Kind: Character, Number: int(c)}
	case w.Consumed < len(w.match.Text):
		c = w.match.Text[w.Consumed]
	case w.Consumed-len(w.match.Text) < len(w.match.Rest):
		c = w.match.Rest[w.Consumed-len(w.match.Text)]
	default:
		return number(0) // at the end, as in flex 2.6.4
	}
	w.Consumed++
	if w.decided == 0 {
		w.steps += stepsPerByte
	}
	return Value{Kind: Character, Number: int(c)}
}
