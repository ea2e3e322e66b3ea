package yacc

import (
	"strings"

	"lrls/grammar/internal/model"
)

// handlers is what one of %destructor and %printer is declared for.
type handlers struct {
	symbols map[model.SymbolID]bool
	// types are by tag: "*" is for every symbol with a type, and "" for the others.
	types map[string]model.Span
}

func (l *lowering) handlersOf(directive string) *handlers {
	h := &l.printers
	if directive == "%destructor" {
		h = &l.destructors
	}
	if h.symbols == nil {
		h.symbols, h.types = map[model.SymbolID]bool{}, map[string]model.Span{}
	}
	return h
}

func (l *lowering) handleSymbol(directive string, id model.SymbolID, at model.Span) {
	h := l.handlersOf(directive)
	if h.symbols[id] {
		l.redeclared(at, "%s already has a %s", l.TextOf(at), directive)
	}
	h.symbols[id] = true
}

func (l *lowering) handleType(directive string, at model.Span) {
	h, tag := l.handlersOf(directive), strings.TrimSpace(l.Text[at.Start+1:at.End-1])
	if _, again := h.types[tag]; again {
		l.redeclared(at, "%s already has a %s", l.TextOf(at), directive)
	}
	h.types[tag] = at
}

// tagFor returns the tag by which a symbol gets its code, if it has none of its own.
func (h *handlers) tagFor(id model.SymbolID, s *model.Symbol, typ string) (tag string, found bool) {
	if _, found := h.types[typ]; h.symbols[id] || found && typ != "" {
		return typ, !h.symbols[id]
	}
	if typ != "" {
		tag = "*"
	}
	_, found = h.types[tag]
	// The defaults are for the user's symbols, and for actions that have a value.
	return tag, found && s.Origin != model.Builtin && !strings.HasPrefix(s.Name, "$")
}

// checkHandlers reports the types in %destructor or %printer that serve no symbol.
func (l *lowering) checkHandlers(directive string, h *handlers) {
	if len(h.types) == 0 {
		return
	}
	served, exists := map[string]bool{}, map[string]bool{"*": true, "": true}
	for id := range l.Symbols {
		s := &l.Symbols[id]
		exists[s.Type] = true
		if tag, found := h.tagFor(model.SymbolID(id), &s.Symbol, s.Type); found && s.SameAs == model.NoSymbol {
			served[tag] = true
		}
	}
	for tag, at := range h.types {
		if !exists[tag] {
			l.Warnf(at, model.CodeDeclaration, "no symbol has the type <%s>, so this %s never runs for it", tag, directive)
		} else if !served[tag] {
			l.Warnf(at, model.CodeDeclaration, "this %s never runs for <%s>: no symbol is left without a closer one", directive, tag)
		}
	}
}

func (l *lowering) hasDestructor(id model.SymbolID) bool {
	for l.Symbols[id].SameAs != model.NoSymbol {
		id = l.Symbols[id].SameAs
	}
	s := &l.Symbols[id]
	_, byType := l.destructors.tagFor(id, &s.Symbol, s.Type)
	return byType || l.destructors.symbols[id]
}

// checkOwnership reports, as Bison does, the values with a destructor that an
// action drops or fails to make. The parser frees none that a rule has reduced.
func (l *lowering) checkOwnership() {
	if l.destructors.symbols == nil {
		return
	}
	freed := make([]bool, len(l.Symbols))
	for id := range freed {
		freed[id] = l.hasDestructor(model.SymbolID(id))
	}
	var used []bool // by position in the rule, where 0 is its left side
	for r := len(l.Rules) - 1; r > 0; r-- {
		rule, source := &l.Rules[r], &l.File.Rules[r]
		if source.Host != model.NoRule {
			continue
		}
		used = append(used[:0], make([]bool, len(rule.RHS)+1)...)
		used[0] = l.markUsed(used, source)
		if source.Action.Empty() && len(rule.RHS) > 0 {
			used[0], used[1] = true, true
		}
		for mid := r - 1; l.File.Rules[mid].Host == model.RuleID(r); mid-- {
			if !l.markUsed(used, &l.File.Rules[mid]) && freed[l.Rules[mid].LHS] {
				l.Warnf(l.opening(l.File.Rules[mid].Action), model.CodeUnsetValue, "this action never sets $$, which a %%destructor may free")
			}
		}
		if !used[0] && freed[rule.LHS] {
			l.Warnf(source.Span, model.CodeUnsetValue, "this alternative never sets $$, which the %%destructor of %s may free", l.Symbols[rule.LHS].Name)
		}
		for i, id := range rule.RHS {
			if freed[id] && !used[i+1] {
				l.Warnf(l.opening(source.RHS[i].Span), model.CodeUnusedValue,
					"no action uses $%d, so it may leak: a %%destructor does not run for the symbols of a rule that is reduced", i+1)
			}
		}
	}
}

// markUsed marks the values that an action names by position, and reports
// whether it names its result.
func (l *lowering) markUsed(used []bool, action *model.RuleSource) (setsResult bool) {
	for _, ref := range action.Refs {
		switch {
		case l.Text[ref.Span.Start] != '$':
		case ref.Index == model.RefResult:
			setsResult = true
		case 0 < ref.Index && ref.Index < len(used):
			used[ref.Index] = true
		}
	}
	return setsResult
}

// opening cuts an action down to its brace, which is enough to underline.
func (l *lowering) opening(at model.Span) model.Span {
	if l.Text[at.Start] == '{' {
		at.End = at.Start + 1
	}
	return at
}
