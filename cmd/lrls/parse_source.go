package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/analysis/parse"
	"lrls/analysis/render"
	"lrls/grammar"
)

// This file is "lrls parse FILE --source PATH".

// source is a real text. Its bytes are not decoded, since a scanner's are not.
type source struct {
	name, text string
	lines      *lineIndex
}

func (f *parseFlags) runOnSource(cmd *cobra.Command, path string) error {
	if _, err := f.inputText(cmd, path, ""); err != nil {
		return err
	}
	showsSteps := f.steps || f.all || f.predictive()
	switch {
	case path == "-" && f.source == "-":
		return usageError(cmd, errors.New("FILE and --source cannot both be standard input"))
	case !showsSteps && f.format.value != "text" && f.format.value != "json":
		return usageError(cmd, fmt.Errorf("--format %s is for --steps", f.format.value))
	}
	name, data, err := readNamed(cmd, f.source)
	if err != nil {
		return err
	}
	src := source{name, string(data), newLineIndex(string(data))}
	if showsSteps {
		return f.showStepsOf(cmd, path, src)
	}
	loaded, err := f.load(cmd, path)
	if err != nil {
		return err
	}
	pair, err := needPair(cmd, path, loaded.file)
	if err != nil {
		return err
	}
	parsed, err := pair.Parse(cmd.Context(), loaded.table, src.text)
	if err != nil {
		return src.noVerdict(err)
	}
	err = writeOutput(cmd, func(w io.Writer) error {
		if f.format.value == "json" {
			return src.writeJSON(w, loaded.file.Grammar, parsed)
		}
		src.writeText(&checkText{w: w, colour: wantsColour(cmd.OutOrStdout())}, parsed)
		return nil
	})
	if err == nil && parsed.Rejection != nil {
		return errFindings
	}
	return err
}

func needPair(cmd *cobra.Command, path string, file *grammar.File) (*lexer.Pair, error) {
	l, err := lexerOf(cmd, path, file)
	switch name, namesOne := lexer.Named(file); {
	case err != nil:
		return nil, err
	case l != nil:
		return lexer.NewPair(l, file), nil
	case namesOne && name.Text != lexer.None:
		return nil, fmt.Errorf("%s: its lexer %s cannot be read", file.Name, name.Text)
	default:
		return nil, fmt.Errorf("%s: no lexer was found; name its flex file with --lexer", file.Name)
	}
}

// noVerdict explains why a text is neither accepted nor rejected.
func (s source) noVerdict(err error) error {
	if fault, ok := errors.AsType[*lexer.Fault](err); ok {
		line, column := s.lines.position(fault.Span.Start)
		return fmt.Errorf("%s:%d:%d: %w", s.name, line, column, err)
	}
	return fmt.Errorf("%s: %w", s.name, err)
}

// showStepsOf gives the tokens of a text to the parser that the flags choose.
func (f *parseFlags) showStepsOf(cmd *cobra.Command, path string, src source) error {
	file, run, err := f.chooseParser(cmd, path)
	if err != nil {
		return err
	}
	pair, err := needPair(cmd, path, file)
	if err != nil {
		return err
	}
	scanned, err := pair.Scan(cmd.Context(), src.text)
	if err != nil {
		return src.noVerdict(err)
	}
	fault := scanned.Fault
	if i := slices.Index(scanned.Symbols(), grammar.NoSymbol); i >= 0 {
		fault = &lexer.Fault{Span: scanned.Tokens[i].Span, Message: "this is no token of the grammar"}
	}
	switch {
	case fault == nil:
		return f.show(cmd, file, run, parse.WithEntry(file.Grammar, scanned.Symbols()))
	case fault.Unknown:
		return src.noVerdict(fault)
	default:
		return &exitError{statusFindings, src.noVerdict(fault)}
	}
}

func (s source) writeText(out *checkText, parsed *lexer.Parsed) {
	say := func(severity grammar.Severity, code string, at grammar.Span, message string) {
		out.finding(s.name, s.lines, check.Finding{Problem: grammar.Problem{Span: at, Severity: severity, Code: code, Message: message}})
	}
	rejection := parsed.Rejection
	for _, at := range parsed.Strays[:min(len(parsed.Strays), mostProblemsShown)] {
		if rejection == nil || at.End <= rejection.Span.Start {
			say(grammar.Warning, "stray-text", at, "this is no token, and the lexer goes on without it")
		}
	}
	if rejection != nil {
		say(grammar.Error, "syntax", rejection.Span, rejection.Message)
		return
	}
	fmt.Fprintf(out.w, "%s: accepted, %s\n", render.Printable(s.name), render.Count(len(parsed.Tokens), "token"))
}

// sourcePlace is a stretch of a source. Its line and column count from 1.
type sourcePlace struct {
	Text   string `json:"text"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

type sourceToken struct {
	Symbol *string `json:"symbol"` // null for what is no token of the grammar
	sourcePlace
}

type sourceError struct {
	Message  string   `json:"message"`
	Expected []string `json:"expected"`
	sourcePlace
}

func (s source) writeJSON(w io.Writer, g *grammar.Grammar, parsed *lexer.Parsed) error {
	// Counting a column from the start of its line is too dear for each token of a long line.
	offset, line, column := 0, 0, 0
	place := func(at grammar.Span) sourcePlace {
		if offset > 0 && offset <= at.Start && s.lines.line(at.Start)+1 == line {
			column += utf8.RuneCountInString(s.text[offset:at.Start])
		} else {
			line, column = s.lines.position(at.Start)
		}
		offset = at.Start
		return sourcePlace{s.text[at.Start:at.End], line, column}
	}
	result := struct {
		Accepted   bool             `json:"accepted"`
		Error      *sourceError     `json:"error,omitempty"`
		Tokens     []sourceToken    `json:"tokens"`
		RightParse []grammar.RuleID `json:"rightParse,omitempty"`
	}{Accepted: parsed.Rejection == nil, Tokens: make([]sourceToken, len(parsed.Tokens))}
	for i, t := range parsed.Tokens {
		result.Tokens[i].sourcePlace = place(t.Span)
		if t.Symbol != grammar.NoSymbol {
			result.Tokens[i].Symbol = &g.Symbols[t.Symbol].Name
		}
	}
	if rejection := parsed.Rejection; rejection != nil {
		result.Error = &sourceError{rejection.Message, checkedNames(g, parsed.Expected), place(rejection.Span)}
	} else if parsed.Tree != nil {
		result.RightParse = parsed.Tree.RightParse()
	}
	return writeJSON(w, result)
}

func writeJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
