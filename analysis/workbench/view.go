// Package workbench presents what the analyses found: sets, classes, item sets,
// tables, the automaton and parses. Each result is a [View] that can be printed
// for people or written as JSON.
//
// A view of a textbook grammar shows everything. One of a large grammar folds
// long lists and says how much it left out, unless it is asked to be full.
package workbench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strings"

	"lrls/analysis/render"
	"lrls/grammar"
)

// longestList is the most members of a set that are shown unless all are asked for.
const longestList = 30

// View is a result that is ready to be shown.
type View interface {
	Print(p *render.Printer)
	fields() object
}

// WriteJSON writes a view as one JSON object. Errors are left to the writer.
func WriteJSON(w io.Writer, v View) {
	writeValue(w, v.fields(), "\n")
	fmt.Fprintln(w)
}

// An object keeps the order of its fields, and a stream is an array that is
// written while it is made. Both put each member on a line of its own. A raw
// value is JSON already.
type (
	object []field
	field  struct {
		name  string
		value any
	}
	stream iter.Seq[any]
	raw    string
)

func streamOf[T any](items []T, convert func(T) any) stream {
	return func(yield func(any) bool) {
		for _, item := range items {
			if !yield(convert(item)) {
				return
			}
		}
	}
}

func writeValue(w io.Writer, value any, newline string) {
	inner, separator := newline+"  ", ""
	switch v := value.(type) {
	case object:
		fmt.Fprint(w, "{")
		for _, f := range v {
			fmt.Fprint(w, separator, inner, compact(f.name), ": ")
			writeValue(w, f.value, inner)
			separator = ","
		}
		fmt.Fprint(w, newline, "}")
	case stream:
		fmt.Fprint(w, "[")
		for member := range v {
			fmt.Fprint(w, separator, inner)
			writeValue(w, member, inner)
			separator = ","
		}
		if separator != "" {
			fmt.Fprint(w, newline)
		}
		fmt.Fprint(w, "]")
	case raw:
		fmt.Fprint(w, v)
	default:
		fmt.Fprint(w, compact(v))
	}
}

func compact(value any) string {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err) // only plain data is written
	}
	return strings.TrimSuffix(out.String(), "\n")
}

func names(g *grammar.Grammar, symbols []grammar.SymbolID) []string {
	spelled := make([]string, len(symbols))
	for i, s := range symbols {
		spelled[i] = g.Symbols[s].Name
	}
	return spelled
}

func nameLists(g *grammar.Grammar, lists [][]grammar.SymbolID) [][]string {
	spelled := make([][]string, len(lists))
	for i, list := range lists {
		spelled[i] = names(g, list)
	}
	return spelled
}

// spellSet writes strings of at most k tokens, and no more than most of them.
func spellSet(g *grammar.Grammar, set [][]grammar.SymbolID, k, most int) string {
	var words []string
	for _, member := range set[:min(len(set), most)] {
		words = append(words, spellString(g, member))
	}
	separator := " "
	if k > 1 {
		separator = " | "
	}
	if len(set) > most {
		words = append(words, fmt.Sprintf("… (%d more)", len(set)-most))
	}
	return strings.Join(words, separator)
}

func spellString(g *grammar.Grammar, symbols []grammar.SymbolID) string {
	if len(symbols) == 0 {
		return "ε"
	}
	return g.Spell(symbols)
}

// listLength returns how many members of a set a printer shows. CSV is data, so
// it has them all.
func listLength(p *render.Printer, full bool) int {
	if full || p.Format == render.CSV {
		return maxListedStrings
	}
	return longestList
}

// nonterminals returns those that the user wrote or caused, in the order of
// their first rules.
func nonterminals(g *grammar.Grammar) []grammar.SymbolID {
	var list []grammar.SymbolID
	seen := make([]bool, len(g.Symbols))
	for _, rule := range g.Rules {
		if !seen[rule.LHS] && g.Symbols[rule.LHS].Origin != grammar.Builtin {
			seen[rule.LHS], list = true, append(list, rule.LHS)
		}
	}
	return list
}

func printRules(p *render.Printer, g *grammar.Grammar) {
	if p.Format == render.CSV {
		return
	}
	var rows [][]string
	for r, rule := range g.Rules {
		if !rule.Useless {
			rows = append(rows, []string{fmt.Sprint(r), g.RuleText(grammar.RuleID(r), -1)})
		}
	}
	p.Table([]render.Column{{Title: "No.", Right: true}, {Title: "Rule", Wrap: true}}, rows)
}

func rulesJSON(g *grammar.Grammar) stream {
	return streamOf(g.Rules, func(rule grammar.Rule) any {
		return map[string]any{"lhs": g.Symbols[rule.LHS].Name, "rhs": names(g, rule.RHS)}
	})
}
