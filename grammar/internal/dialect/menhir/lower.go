package menhir

import (
	"slices"
	"strings"

	"lrls/grammar/codescan"
	"lrls/grammar/internal/build"
	"lrls/grammar/internal/expand"
	"lrls/grammar/internal/model"
	"lrls/grammar/internal/stream"
	"lrls/grammar/internal/syntax"
)

type reader struct {
	*stream.Reader
	// extension is the first form that ocamlyacc lacks.
	extension model.Word
	// These are refused by Menhir alone.
	refused []model.Problem

	starts    []model.Word
	typed     map[string]bool
	hasTokens bool
	hasPublic bool
}

func lower(b *build.Builder, tree *syntax.Tree) {
	r := &reader{Reader: stream.NewReader(b, tree), typed: map[string]bool{}}
	b.File.Target.Language = "OCaml"
	r.Sections(r.declaration, r.atRule, r.rule)
	if len(r.Definitions) == 0 && r.hasTokens && !model.HasErrors(b.File) {
		r.Decline(build.FirstLine(r.Text), "this file declares tokens and has no rules, so there is nothing to analyse")
		return
	}
	r.FindRefs(codescan.OCaml, r.ref)
	r.checkNames()
	r.chooseGenerator()
	policy := stream.Policy{LevelDeclares: true, SecondLevel: model.Warning, NonterminalLevel: model.Error}
	if r.isMenhir() {
		policy.Options = expand.Options{Library: library, BareTemplates: true, Helpers: expand.AsWritten}
		policy.LevelDeclares, policy.SecondLevel = false, model.Error
	}
	r.Expand(policy)
	if len(r.Starts) == 0 && r.isPart() && !model.HasErrors(b.File) {
		r.Decline(build.FirstLine(r.Text), "this file has only parameterised and inline rules, for other files to use, so there is nothing to analyse")
		return
	}
	r.checkStarts()
	r.reportUndefined()
}

func (r *reader) isMenhir() bool { return r.File.Traits == &menhirTraits }

// isPart reports whether the file shows that it is one of several that Menhir joins.
func (r *reader) isPart() bool {
	return r.isMenhir() && (r.hasPublic || !r.hasTokens || len(r.starts) == 0)
}

// extend notes a form that only Menhir has.
func (r *reader) extend(at model.Span, form string) {
	if r.extension.Text == "" {
		r.extension = model.Word{Text: form, Span: at}
	}
}

// menhirRefuses notes a form that only ocamlyacc takes.
func (r *reader) menhirRefuses(at model.Span, message string) {
	r.refused = append(r.refused, model.Problem{Span: at, Severity: model.Error, Code: model.CodeDeclaration, Message: message})
}

// checkNames notes the names of rules and values that Menhir refuses.
func (r *reader) checkNames() {
	refuseKeyword := func(name model.Span) {
		if slices.Contains(ocamlKeywords, r.TextOf(name)) {
			r.menhirRefuses(name, r.TextOf(name)+" is a keyword of OCaml, which Menhir does not take for a name")
		}
	}
	for _, d := range r.Definitions {
		refuseKeyword(d.Name.Span)
		for _, a := range d.Alternatives {
			seen := map[string]bool{}
			for _, t := range a.Terms {
				label := r.TextOf(t.Label)
				refuseKeyword(t.Label)
				if seen[label] && label != "" && label != "_" && codescan.WordEnd(label, 0) == len(label) {
					r.menhirRefuses(t.Label, "two symbols of this alternative are named "+label)
				}
				seen[label] = true
			}
		}
	}
}

func (r *reader) chooseGenerator() {
	for _, region := range r.File.Regions {
		if text := r.TextOf(region.Span); strings.HasPrefix(text, "[@") {
			r.extend(region.Span, "an attribute")
		} else if strings.HasPrefix(text, "(*") && !r.DialectForced {
			r.extend(region.Span, "this kind of comment") // but for its latest versions
		}
	}
	switch {
	case !r.DialectForced && r.extension.Text == "" && r.hasTokens:
		r.SetDialect(ocamlyaccTraits.Dialect)
	case r.isMenhir():
		for _, p := range r.refused {
			r.Report(p)
		}
		return
	case r.extension.Text != "":
		r.Errorf(r.extension.Span, model.CodeSyntax, "ocamlyacc does not accept %s\nIf this file is for Menhir, say so in a comment: \"lrls: dialect=menhir\".", r.extension.Text)
	}
	r.Resolution, r.KeepUnreachable = model.ResolveAsByacc, true
}

func (r *reader) checkStarts() {
	if r.Damaged {
		return
	}
	for _, start := range r.starts {
		if !r.typed[start.Text] {
			r.Errorf(start.Span, model.CodeDeclaration, "the start symbol %s needs a type, as in %%type <int> %[1]s", start.Text)
		}
	}
	if len(r.starts) == 0 && len(r.Starts) > 0 {
		start := r.Symbols[r.Starts[0]]
		p := model.Problem{Span: start.Definition, Severity: model.Error, Code: model.CodeDeclaration, Message: "no %start names a start symbol"}
		if r.isMenhir() {
			p.Severity, p.Message = model.Information, p.Message+", so lrls takes "+start.Name+"\nMenhir needs one, in this file or in another of the grammar."
		}
		r.Report(p)
	}
}

func (r *reader) reportUndefined() {
	if r.isMenhir() && !r.hasTokens { // they are declared in another file
		for id := range r.Symbols {
			if s := &r.Symbols[id]; s.Class == build.Unclassified && (isCapital(s.Name) || s.Name[0] == '"') {
				s.Class = build.Terminal
			}
		}
	}
	r.ReportUndefinedOnce(func(p *model.Problem, m model.Mention) {
		switch s := &r.Symbols[m.Symbol]; {
		case r.isPart():
			p.Severity, p.Message = model.Information, s.Name+" is not defined in this file, and is read as a token"
		case s.Level > 0 && m.Role != model.RoleRHS:
			p.Severity = 0
		case s.Level > 0:
			p.Message = s.Name + " has a precedence, but a rule can use it only if %token declares it"
		}
	})
}

func isCapital(name string) bool { return 'A' <= name[0] && name[0] <= 'Z' }

var keywords = strings.Fields("startpos endpos symbolstartpos startofs endofs symbolstartofs loc sloc syntaxerror")

// ref finds $2, and the labels of the alternative.
func (r *reader) ref(at model.Span, in stream.Scope) (model.ValueRef, bool) {
	word := r.TextOf(at)
	if word == "$" {
		ref, ok := r.Dollar(at)
		if slices.Contains(keywords, r.TextOf(ref.Key)) {
			r.extend(ref.Span, r.TextOf(ref.Span))
		}
		return ref, ok && ref.Index >= 0
	}
	const mostLabels = 100
	i := slices.IndexFunc(in.Terms[:min(len(in.Terms), mostLabels)], func(t expand.Term) bool { return r.TextOf(t.Label) == word })
	return model.ValueRef{Span: at, Key: at, Index: i + 1}, i >= 0 && r.Text[at.Start-1] != '.'
}
