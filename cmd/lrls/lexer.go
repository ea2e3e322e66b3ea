package main

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"lrls/analysis/check"
	"lrls/analysis/lexer"
	"lrls/grammar"
	"lrls/grammar/lex"
	"lrls/lsp/partner"
)

// This file is how the commands come by a grammar's lexer.

// nearbyFiles are those among which a lexer or its grammar is looked for.
var nearbyFiles partner.Disk

func addLexerFlag(root *cobra.Command) {
	root.PersistentFlags().String("lexer", "", "the grammar's flex file at `PATH`, or none (default: the one that it names, or that fits it)")
}

// loadLexer reads the flex file at a path.
func loadLexer(cmd *cobra.Command, path string) (*lexer.Lexer, error) {
	name, data, err := readNamed(cmd, path)
	if err != nil {
		return nil, err
	}
	text, _, err := grammar.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// Flex stumbles over the mark, which Decode drops.
	if mark := "\uFEFF"; bytes.HasPrefix(data, []byte(mark)) {
		text = mark + text
	}
	return lexer.New(lex.Parse(name, text)), nil
}

// lexerOf returns the lexer of the grammar at a path, or nil if it has none.
func lexerOf(cmd *cobra.Command, path string, file *grammar.File) (*lexer.Lexer, error) {
	switch named := cmd.Flag("lexer").Value.String(); {
	case named == lexer.None:
		return nil, nil
	case named != "":
		l, err := loadLexer(cmd, named)
		if err == nil && l.File.Foreign != "" {
			err = fmt.Errorf("%s is %s, and no flex file", named, l.File.Foreign)
		}
		return l, err
	}
	if _, namesOne := lexer.Named(file); path == "-" && !namesOne {
		return nil, nil
	}
	_, l := lexer.Find(&nearbyFiles, path, file)
	return l, nil
}

// checkWithLexer checks the grammar at a path, with its lexer if it has one.
func checkWithLexer(cmd *cobra.Command, path string, file *grammar.File, options check.Options) (*check.Report, error) {
	l, err := lexerOf(cmd, path, file)
	if err != nil {
		return nil, err
	}
	options.Lexer, options.NoLexer = l, cmd.Flag("lexer").Value.String() == lexer.None
	if path != "-" && !options.NoLexer {
		options.OtherLexers = new(lexer.Others(&nearbyFiles, path, file, l))
	}
	return check.Run(cmd.Context(), file, options, nil)
}

// checkPath checks a grammar or a lexer, each with the other half of its pair.
func checkPath(cmd *cobra.Command, path string, options check.Options) (*check.Report, error) {
	named := cmd.Flag("lexer").Value.String()
	if !lex.HasExtension(path) && path != named {
		file, _, err := loadFile(cmd, path)
		if err != nil {
			return nil, err
		}
		return checkWithLexer(cmd, path, file, options)
	}
	l, err := loadLexer(cmd, path)
	if err != nil {
		return nil, err
	}
	var g *grammar.File
	paths := cmd.Flags().Args()
	isGrammar := func(other string) bool { return other != path && other != "-" && !lex.HasExtension(other) }
	if i := slices.IndexFunc(paths, isGrammar); i >= 0 && sameFile(path, named) {
		g = nearbyFiles.Grammar(paths[i])
	} else if named != lexer.None && path != "-" {
		_, g = lexer.FindGrammar(&nearbyFiles, path, l)
	}
	return check.RunLexer(cmd.Context(), l, g)
}

// textOf returns what gives the "text" of an input in JSON: nil without a
// lexer, or if that cannot be made to give the tokens.
func textOf(ctx context.Context, pair *lexer.Pair) func([]grammar.SymbolID) *string {
	return func(tokens []grammar.SymbolID) *string {
		if pair == nil {
			return nil
		}
		if text := pair.Spell(ctx, tokens); text != nil {
			return &text.Text
		}
		return nil
	}
}
