package explorer

import (
	"context"
	"encoding/binary"
	"path/filepath"
	"slices"
	"strings"

	"lrls/analysis/check"
	"lrls/analysis/parse"
	"lrls/analysis/sets"
	"lrls/grammar"
)

// What the model holds of a list before it only counts the rest.
const (
	mostSetMembers     = 2000
	mostSentenceTokens = 60
	mostErrors         = 5
)

// model is what the page knows of a file. page/types.d.ts describes each field.
type model struct {
	File    string   `json:"file"`
	Dialect string   `json:"dialect"`
	Method  string   `json:"method"`
	Errors  []string `json:"errors"`
	// The rest is absent when the file has no table.
	*tableModel
}

type tableModel struct {
	K            int `json:"k"`
	StateCount   int `json:"stateCount"`
	ShiftReduce  int `json:"shiftReduce"`
	ReduceReduce int `json:"reduceReduce"`
	Settled      int `json:"settled"`

	Symbols   []symbol                    `json:"symbols"`
	Terminals int                         `json:"terminals"`
	Start     grammar.SymbolID            `json:"start"`
	Error     grammar.SymbolID            `json:"errorToken"`
	Arrow     string                      `json:"arrow"`
	Rules     []rule                      `json:"rules"`
	Spellings map[string]grammar.SymbolID `json:"spellings"`

	Keys  [][]int32 `json:"keys"`
	Lists [][]int32 `json:"lists"`

	automaton
	realText
	Conflicts     []conflict `json:"conflicts"`
	ConflictCount int        `json:"conflictCount"`
}

type symbol struct {
	Name     string             `json:"name"`
	Builtin  bool               `json:"builtin,omitzero"`
	Nullable bool               `json:"nullable,omitzero"`
	First    [2]int             `json:"first,omitzero"`
	Follow   [2]int             `json:"follow,omitzero"`
	Sentence []grammar.SymbolID `json:"sentence,omitempty"`
	Cut      bool               `json:"cut,omitzero"`
}

type rule struct {
	LHS     grammar.SymbolID   `json:"lhs"`
	RHS     []grammar.SymbolID `json:"rhs"`
	Useless bool               `json:"useless,omitzero"`
}

// pool stores each list of numbers once. A large automaton has the same few
// hundred sets of keywords over and over.
type pool struct {
	lists   [][]int32
	ids     map[string]int32
	numbers int
	scratch []byte
}

func (p *pool) add(list []int32) int32 {
	p.scratch = p.scratch[:0]
	for _, n := range list {
		p.scratch = binary.LittleEndian.AppendUint32(p.scratch, uint32(n))
	}
	id, known := p.ids[string(p.scratch)]
	if !known {
		id = int32(len(p.lists))
		p.ids[string(p.scratch)], p.lists, p.numbers = id, append(p.lists, append([]int32{}, list...)), p.numbers+len(list)
	}
	return id
}

// encoder numbers lookaheads (the keys), and lists of anything.
type encoder struct {
	g           *grammar.Grammar
	keys, lists pool
}

// newEncoder gives the lookahead of one token that token's number.
func newEncoder(g *grammar.Grammar) *encoder {
	e := &encoder{g: g, keys: pool{ids: map[string]int32{}}, lists: pool{ids: map[string]int32{}}}
	for token := range int32(g.Terminals) {
		e.keys.add([]int32{token})
	}
	e.lists.add(nil)
	return e
}

func (e *encoder) key(lookahead []grammar.SymbolID) int32 {
	if len(lookahead) == 1 {
		return int32(lookahead[0])
	}
	tokens := make([]int32, len(lookahead))
	for i, token := range lookahead {
		tokens[i] = int32(token)
	}
	return e.keys.add(tokens)
}

func (e *encoder) set(lookaheads [][]grammar.SymbolID) int32 {
	keys := make([]int32, len(lookaheads))
	for i, lookahead := range lookaheads {
		keys[i] = e.key(lookahead)
	}
	return e.lists.add(keys)
}

func newModel(ctx context.Context, report *check.Report) (*model, error) {
	file, table := report.File, report.Table
	m := &model{File: filepath.Base(file.Name), Dialect: string(file.Dialect), Method: report.Method.String(), Errors: errorsOf(report)}
	if table == nil {
		return m, nil
	}
	g := table.Grammar
	e := newEncoder(g)
	m.tableModel = &tableModel{
		K: table.Method.K, StateCount: table.States(), ShiftReduce: table.ShiftReduce, ReduceReduce: table.ReduceReduce,
		Settled: len(table.Decisions), ConflictCount: len(table.Conflicts),
		Terminals: g.Terminals, Start: g.Start, Error: g.Error, Arrow: g.Style().Arrow,
		Spellings: parse.NewLexicon(g).Spellings(), Symbols: e.symbols(table.Sets),
	}
	for _, r := range g.Rules {
		m.Rules = append(m.Rules, rule{r.LHS, append([]grammar.SymbolID{}, r.RHS...), r.Useless})
	}
	if err := e.addSets(ctx, m.Symbols, table.Sets, max(m.K, 1)); err != nil {
		m.Errors = append(m.Errors, "FIRST and FOLLOW are left out: "+err.Error())
	}
	var err error
	m.Conflicts, err = e.conflicts(ctx, report)
	if err != nil {
		return nil, err
	}
	m.addText(ctx, report.Pair())
	keys, lists := len(e.keys.lists), len(e.lists.lists)
	m.automaton, err = e.automaton(ctx, table)
	if err != nil {
		m.Errors = append(m.Errors, "The automaton, the table and parsing are left out: "+err.Error())
		e.keys.lists, e.lists.lists = e.keys.lists[:keys], e.lists.lists[:lists]
	}
	m.Keys, m.Lists = e.keys.lists, e.lists.lists
	return m, ctx.Err()
}

// errorsOf returns the first lines of the errors or, for a file without a table
// and without errors, of what was found instead.
func errorsOf(report *check.Report) []string {
	findings := slices.DeleteFunc(slices.Clone(report.Findings), func(f check.Finding) bool { return f.Severity != grammar.Error })
	if len(findings) == 0 && report.Table == nil {
		findings = report.Findings
	}
	lines := []string{}
	for _, f := range findings[:min(len(findings), mostErrors)] {
		line, _, _ := strings.Cut(f.Message, "\n")
		lines = append(lines, line)
	}
	return lines
}

func (e *encoder) symbols(facts *sets.Sets) []symbol {
	symbols, sentences := make([]symbol, len(e.g.Symbols)), facts.Shortest().Sentences(mostSentenceTokens+1)
	for i, s := range e.g.Symbols {
		id := grammar.SymbolID(i)
		symbols[i] = symbol{Name: s.Name, Builtin: s.Origin == grammar.Builtin, Nullable: facts.Nullable(id)}
		if !e.g.IsTerminal(id) {
			tokens := sentences[i]
			symbols[i].Sentence = tokens[:min(len(tokens), mostSentenceTokens)]
			symbols[i].Cut = len(tokens) > mostSentenceTokens || s.Unproductive
		}
	}
	return symbols
}

func (e *encoder) addSets(ctx context.Context, symbols []symbol, facts *sets.Sets, k int) error {
	deep, err := facts.ForK(ctx, k)
	if err != nil {
		return err
	}
	follow, err := deep.Follow(ctx)
	if err != nil {
		return err
	}
	encode := func(set *sets.Strings) [2]int {
		var keys []int32
		for member := range set.All() {
			keys = append(keys, e.key(member))
			if len(keys) == mostSetMembers {
				break
			}
		}
		return [2]int{int(e.lists.add(keys)), set.Len()}
	}
	for i := e.g.Terminals; i < len(symbols) && ctx.Err() == nil; i++ {
		symbols[i].First, symbols[i].Follow = encode(deep.First(grammar.SymbolID(i))), encode(follow[i])
		if err := e.checkSize(0); err != nil {
			return err
		}
	}
	return ctx.Err()
}
