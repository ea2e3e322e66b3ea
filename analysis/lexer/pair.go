package lexer

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"lrls/analysis/internal/action"
	"lrls/analysis/internal/edit"
	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lex"
)

// Pair is a lexer with one version of its grammar. It is safe for concurrent use.
type Pair struct {
	Lexer   *Lexer
	Grammar *grammar.File

	prefix string // of the tokens' names in code
	// valueType is the value of "%define api.value.type".
	valueType string
	byName    map[string]grammar.SymbolID // without the prefix
	byNumber  map[int]grammar.SymbolID    // characters, and tokens with a declared number

	// codeWords are the names in the grammar's own code.
	codeWords    func() map[string]bool
	uses         func() []Use
	declarations func() [][]grammar.Mention // by token
	sources      func() [][]int             // by token
	start        func() action.State
	filtered     func() map[grammar.SymbolID]bool
}

// Use is one place where the lexer's code names a token.
type Use struct {
	// Span is a character literal, or the name without its prefix or "make_".
	Span grammar.Span
	// Symbol is NoSymbol for a returned token that the grammar lacks.
	Symbol grammar.SymbolID
	// Rule is the one whose action returns or names it, or -1.
	Rule     int
	Returned bool
}

// NewPair joins a lexer and a grammar file, which may have errors or no rules.
func NewPair(l *Lexer, f *grammar.File) *Pair {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.lastPair != nil && l.lastPair.Grammar == f {
		return l.lastPair
	}
	p := &Pair{Lexer: l, Grammar: f, byNumber: map[int]grammar.SymbolID{}}
	p.prefix = f.Target.TokenPrefix
	p.valueType = setting(f, "%define", "api.value.type")
	p.indexTokens()
	p.codeWords, p.uses = sync.OnceValue(p.findCodeWords), sync.OnceValue(p.findUses)
	p.declarations, p.sources = sync.OnceValue(p.findDeclarations), sync.OnceValue(p.findSources)
	p.start = sync.OnceValue(func() action.State { return l.program().Start(p.inCode) })
	p.filtered = sync.OnceValue(p.findFiltered)
	l.lastPair = p
	return p
}

// setting returns the value of a directive, after a key if it has one.
func setting(f *grammar.File, directive, key string) string {
	for _, d := range f.Directives {
		if d.Name.Text != directive || d.Name.Span.End > d.Span.End {
			continue
		}
		if value, ok := strings.CutPrefix(strings.TrimSpace(f.Text[d.Name.Span.End:d.Span.End]), key); ok {
			return strings.Trim(value, " \t\r\n={}\";")
		}
	}
	return ""
}

func (p *Pair) indexTokens() {
	g := p.Grammar.Grammar
	if g == nil {
		return
	}
	p.byName = make(map[string]grammar.SymbolID, g.Terminals)
	for i, symbol := range g.Symbols[:g.Terminals] {
		s, bare := grammar.SymbolID(i), strings.Trim(symbol.Name, `"'`)
		c, isCharacter := action.CharacterOf(symbol.Name)
		switch {
		case isCharacter:
			p.byNumber[int(c)] = s
		case p.Grammar.Traits.IsTextbook():
			p.byName[bare] = s
			if len(bare) == 1 {
				p.byNumber[int(bare[0])] = s
			}
		default:
			p.byName[symbol.Name] = s
		}
	}
	text := p.Grammar.Text
	for _, m := range p.Grammar.Mentions {
		if m.Role != grammar.RoleDeclaration {
			continue
		}
		at := edit.SkipBlanks(text, m.Span.End)
		if at == len(text) || text[at] < '0' || text[at] > '9' || !g.IsTerminal(m.Symbol) {
			continue
		}
		digits, base := strings.ToLower(text[at:codescan.WordEnd(text, at)]), 10
		if hex, isHex := strings.CutPrefix(digits, "0x"); isHex {
			digits, base = hex, 16
		}
		if n, err := strconv.ParseInt(digits, base, 32); err == nil && n > 0 {
			p.byNumber[int(n)] = m.Symbol
		}
	}
}

func (p *Pair) findCodeWords() map[string]bool {
	words := map[string]bool{}
	for _, region := range p.Grammar.Regions {
		if region.Kind != grammar.Code {
			continue
		}
		code := p.Grammar.Text[region.Span.Start:region.Span.End]
		for t := range codescan.Tokens(code, codescan.C) {
			if t.Kind != codescan.Comment && t.Kind != codescan.Mark {
				words[code[t.Start:t.End]] = true
			}
		}
	}
	return words
}

// inCode reports whether the grammar's own code has a name or a literal.
func (p *Pair) inCode(word string) bool {
	return strings.Contains(p.Grammar.Text, word) && p.codeWords()[word]
}

// Spelling returns how the lexer's code writes a token, or "" if it cannot.
func (p *Pair) Spelling(s grammar.SymbolID) string {
	g := p.Grammar.Grammar
	name := g.Symbols[s].Name
	if _, isCharacter := action.CharacterOf(name); isCharacter {
		return name
	}
	if !g.IsTerminal(s) || s == g.Error || codescan.WordEnd(name, 0) < len(name) {
		return ""
	}
	return p.prefix + name
}

// symbolOf returns the token that a returned value stands for. With NoSymbol it
// reports whether the parser is sure to take the value for an invalid token.
func (p *Pair) symbolOf(v action.Value) (s grammar.SymbolID, invalid bool) {
	name, named := v.Name, v.Kind == action.Made
	switch {
	case v.Kind == action.Name:
		name, named = strings.CutPrefix(name, p.prefix)
	case v.Kind == action.Number && name != "": // a start condition
		return grammar.NoSymbol, false
	case v.Kind == action.Number || v.Kind == action.Character:
		if v.Number <= 0 {
			return grammar.End, false
		}
		if s, ok := p.byNumber[v.Number]; ok {
			return s, false
		}
		return grammar.NoSymbol, v.Kind == action.Character
	}
	if s, ok := p.byName[name]; ok && named {
		return s, false
	}
	switch builtIn := strings.ToLower(name); {
	case name == "YYEOF":
		return grammar.End, false
	case strings.HasSuffix(builtIn, "error") || strings.HasSuffix(builtIn, "undef"): // YYerror and YYUNDEF, with any api.prefix
		return grammar.NoSymbol, v.Kind != action.Unknown
	case strings.HasSuffix(name, "EOF") && setting(p.Grammar, "%define", "api.prefix") != "":
		return grammar.End, false
	}
	return grammar.NoSymbol, false
}

// Uses returns the places where the lexer's code names tokens, in order.
func (p *Pair) Uses() []Use { return p.uses() }

func (p *Pair) findUses() []Use {
	var uses []Use
	for rule, outcomes := range p.Lexer.outcomes() {
		for _, o := range outcomes {
			if v := o.Token; !v.Span.Empty() && !p.Lexer.File.Rules[rule].Continues {
				s, _ := p.symbolOf(v)
				if v.Kind == action.Number {
					s = p.clashing(v.Name)
				}
				uses = append(uses, Use{p.withoutPrefix(v), s, rule, true})
			}
		}
	}
	for name, s := range p.byName {
		for _, at := range p.wordsFor(name) {
			uses = append(uses, Use{at, s, p.Lexer.ruleAt(at.Start), false})
		}
	}
	slices.SortStableFunc(uses, func(a, b Use) int { return cmp.Or(a.Span.Start-b.Span.Start, int(a.Symbol-b.Symbol)) })
	return slices.CompactFunc(uses, func(a, b Use) bool { return a.Span == b.Span && a.Symbol == b.Symbol })
}

// clashing returns the token that code spells like a start condition, or NoSymbol.
func (p *Pair) clashing(condition string) grammar.SymbolID {
	name, prefixed := strings.CutPrefix(condition, p.prefix)
	if s, ok := p.byName[name]; ok && prefixed {
		return s
	}
	return grammar.NoSymbol
}

func (p *Pair) withoutPrefix(v action.Value) grammar.Span {
	if v.Kind != action.Made && p.Lexer.File.TextOf(v.Span) == v.Name && strings.HasPrefix(v.Name, p.prefix) {
		v.Span.Start += len(p.prefix)
	}
	return v.Span
}

// wordsFor returns the words of the lexer's code that stand for a token.
func (p *Pair) wordsFor(name string) []grammar.Span {
	program := p.Lexer.program()
	var spans []grammar.Span
	add := func(at grammar.Span) { spans = append(spans, grammar.Span{Start: at.End - len(name), End: at.End}) }
	for _, word := range program.Words[p.prefix+name] {
		owner := strings.ToLower(word.Owner)
		ofParser := owner == "" || !word.IsMember && (strings.Contains(owner, "tok") || strings.Contains(owner, "parser"))
		// With a union made of the tokens' types, each token is a member of it.
		ofValue := word.IsMember && p.valueType == "union" && action.IsValueName(word.Owner)
		if _, isCondition := p.Lexer.File.MentionAt(word.Span.Start); (ofParser || ofValue) && !isCondition {
			add(word.Span)
		}
	}
	for _, word := range program.Words["make_"+name] {
		if word.Owner != "" && word.Owner != "std" && !word.IsMember {
			add(word.Span)
		}
	}
	return slices.Concat(spans, program.Pasted[p.prefix+name], program.Pasted["make_"+name])
}

// ruleAt returns the rule that holds an offset, or -1.
func (l *Lexer) ruleAt(offset int) int {
	rules := l.File.Rules
	if i := sort.Search(len(rules), func(i int) bool { return rules[i].Span.End > offset }); i < len(rules) && rules[i].Span.Start <= offset {
		return i
	}
	return -1
}

// Names reports whether the lexer's code has the name of a token in any role,
// so that it may not compile without it.
func (p *Pair) Names(s grammar.SymbolID) bool {
	program, name := p.Lexer.program(), p.Grammar.Grammar.Symbols[s].Name
	has := func(word string) bool { return program.Words[word] != nil || program.Pasted[word] != nil }
	return has(p.prefix+name) || has("make_"+name)
}

// LosesToken reports whether some edits to the grammar leave it without a token
// that the lexer names.
func (p *Pair) LosesToken(edits []grammar.Edit) bool {
	f := p.Grammar
	for _, e := range edits {
		for _, m := range edit.Mentions(f, e.Span) {
			if !f.Grammar.IsTerminal(m.Symbol) || !p.Names(m.Symbol) {
				continue
			}
			stays := func(other grammar.Mention) bool {
				return !slices.ContainsFunc(edits, func(e grammar.Edit) bool { return edit.Within(other.Span, e.Span) })
			}
			rewritten := func(e grammar.Edit) bool {
				words := strings.FieldsFunc(e.Text, func(r rune) bool { return !edit.IsWordRune(r) })
				return slices.Contains(words, f.Grammar.Symbols[m.Symbol].Name)
			}
			if !slices.ContainsFunc(p.declarations()[m.Symbol], stays) && !slices.ContainsFunc(edits, rewritten) {
				return true
			}
		}
	}
	return false
}

// findDeclarations returns the mentions that make each token one. A token that
// is not declared is made by any mention.
func (p *Pair) findDeclarations() [][]grammar.Mention {
	g := p.Grammar.Grammar
	declarations := make([][]grammar.Mention, g.Terminals)
	for _, m := range p.Grammar.Mentions {
		if !g.IsTerminal(m.Symbol) {
			continue
		}
		known := declarations[m.Symbol]
		switch declared := len(known) > 0 && known[0].Role == grammar.RoleDeclaration; {
		case m.Role == grammar.RoleDeclaration && !declared:
			declarations[m.Symbol] = []grammar.Mention{m}
		case m.Role == grammar.RoleDeclaration || !declared:
			declarations[m.Symbol] = append(known, m)
		}
	}
	return declarations
}

// Rename returns the edits to the lexer that go with renaming a token in the
// grammar, or why the lexer would not work after them.
func (p *Pair) Rename(s grammar.SymbolID, newName string) ([]grammar.Edit, error) {
	l, old := p.Lexer, p.Grammar.Grammar.Symbols[s].Name
	newName = strings.TrimSpace(newName)
	if newName == old || !p.Grammar.Grammar.IsTerminal(s) {
		return nil, nil
	}
	spelling := p.prefix + newName
	isCondition := func(c lex.Condition) bool { return c.Name.Text == spelling }
	if slices.ContainsFunc(l.File.Conditions, isCondition) {
		return nil, fmt.Errorf("%s is a start condition of %s, and flex makes it a macro", spelling, l.name())
	}
	if l.program().Declares(spelling) {
		return nil, fmt.Errorf("the code of %s already has the name %s", l.name(), spelling)
	}
	var edits []grammar.Edit
	for _, use := range p.Uses() {
		switch text := l.File.TextOf(use.Span); {
		case use.Symbol != s || text[0] == '\'':
		case codescan.WordEnd(newName, 0) < len(newName):
			return nil, fmt.Errorf("%s names this token in C, where a name has only letters, digits and underscores", l.name())
		case text == old:
			edits = append(edits, grammar.Edit{Span: use.Span, Text: newName})
		default:
			// A macro pastes the rest of the name to this part, so that must stay.
			before, after, _ := strings.Cut(old, text)
			rest, keepsStart := strings.CutPrefix(newName, before)
			part, keepsEnd := strings.CutSuffix(rest, after)
			if !strings.Contains(old, text) || !keepsStart || !keepsEnd || part == "" {
				return nil, fmt.Errorf("a macro builds %s from %s at %s, and cannot build %s", old, text, l.place(use.Span.Start), newName)
			}
			edits = append(edits, grammar.Edit{Span: use.Span, Text: part})
		}
	}
	return edits, p.checkRename(s, newName, edits)
}

// checkRename refuses to change an argument of a macro that goes into another name too.
func (p *Pair) checkRename(s grammar.SymbolID, newName string, edits []grammar.Edit) error {
	l := p.Lexer
	for pasted, spans := range l.program().Pasted {
		old := p.Grammar.Grammar.Symbols[s].Name
		if pasted == p.prefix+old || pasted == "make_"+old {
			continue
		}
		for _, at := range spans {
			if slices.ContainsFunc(edits, func(e grammar.Edit) bool { return e.Span == at }) {
				return fmt.Errorf("a macro at %s also builds %s from this name, which would break with %s", l.place(at.Start), pasted, newName)
			}
		}
	}
	return nil
}
