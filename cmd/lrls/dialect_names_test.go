package main

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
)

// mayName lists the files outside grammar that may hold some of the words.
var mayName = map[string]string{
	"cmd/lrls/main.go":             strings.Join(dialectNames, " "), // the help lists them
	"lsp/sync.go":                  "bnf abnf",                      // the editors' language ids
	"lsp/internal/query/pragma.go": "yacc",                          // the help on LALR(1)
	// These do ask about the shape of rule 0.
	"analysis/explain/confirm.go": "ShiftsEnd",
	"analysis/explain/explain.go": "ShiftsEnd",
}

// TestOnlyGrammarNamesADialect keeps the rest of the program asking for traits.
func TestOnlyGrammarNamesADialect(t *testing.T) {
	root := os.DirFS("../..")
	for _, top := range []string{"analysis", "lsp", "cmd"} {
		err := fs.WalkDir(root, top, func(path string, d fs.DirEntry, err error) error {
			if err != nil || d.IsDir() || strings.Contains(path, "test/") || strings.Contains(path, "testdata/") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			text, err := fs.ReadFile(root, path)
			for _, word := range dialectsNamed(t, path, string(text)) {
				if !slices.Contains(strings.Fields(mayName[path]), word) {
					t.Errorf("%s names a dialect, by %s: ask the file's Traits", path, word)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestEachWayToNameADialectIsCaught(t *testing.T) {
	for code, want := range map[string]bool{
		`_ = f.Dialect == grammar.Lemon`:             true,
		`_ = isYacc(f)`:                              true,
		`_ = g.Resolution != 0`:                      true,
		`_ = g.ShiftsEnd()`:                          true,
		`_ = "Bison refuses this"`:                   true,
		`_ = string(f.Dialect) == name`:              true,
		`_ = f.Traits.Style.Arrow == ":"`:            true,
		`switch f.Traits.Generator {}`:               true,
		`_ = table[f.Dialect]`:                       true,
		`_ = f.Dialect != next.Dialect`:              false,
		`_ = f.Traits.Generator + " refuses this"`:   false,
		`_ = f.Traits.Generator == "" // as in BNF.`: false,
	} {
		if got := dialectsNamed(t, "a.go", "package a\nfunc _() {\n"+code+"\n}"); (len(got) > 0) != want {
			t.Errorf("%s: found %q", code, got)
		}
	}
}

var (
	camelWord   = regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]+`)
	exampleFile = regexp.MustCompile(`\s\w+\.\w+\b`) // in a command's help
	jsComment   = regexp.MustCompile(`(?s:/\*.*?\*/)|(?m:(^|\s)//.*)`)
	// identifying are the fields whose value tells one dialect from the others.
	identifying = []string{"Dialect", "Generator", "Arrow", "Lenient"}
	proxies     = []string{"Resolution", "ShiftsEnd"}
)

// dialectsNamed returns the words by which a source file, comments aside, names a dialect.
func dialectsNamed(t *testing.T, path, text string) []string {
	switch filepath.Ext(path) {
	case ".js":
		return dialectWords(jsComment.ReplaceAllString(text, ""))
	case ".go":
	default:
		return nil
	}
	file, err := goparser.ParseFile(token.NewFileSet(), path, text, goparser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	branchOn := func(e ast.Expr) {
		if field := identifyingField(e); field != "" {
			found = append(found, field)
		}
	}
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.Ident:
			found = append(found, dialectWords(n.Name)...)
		case *ast.BasicLit:
			found = append(found, dialectWords(exampleFile.ReplaceAllString(n.Value, ""))...)
		case *ast.SelectorExpr:
			if slices.Contains(proxies, n.Sel.Name) {
				found = append(found, n.Sel.Name)
			}
		case *ast.SwitchStmt:
			branchOn(n.Tag)
		case *ast.IndexExpr:
			if _, isField := n.Index.(*ast.SelectorExpr); isField {
				branchOn(n.Index)
			}
		case *ast.BinaryExpr:
			literal, _ := n.Y.(*ast.BasicLit)
			asksIfSet := literal != nil && literal.Value == `""`
			if (n.Op == token.EQL || n.Op == token.NEQ) && !asksIfSet && identifyingField(n.X) != identifyingField(n.Y) {
				branchOn(n.X)
				branchOn(n.Y)
			}
		}
	}
	return found
}

func identifyingField(e ast.Expr) string {
	if conversion, ok := e.(*ast.CallExpr); ok && len(conversion.Args) == 1 {
		e = conversion.Args[0]
	}
	if field, ok := e.(*ast.SelectorExpr); ok && slices.Contains(identifying, field.Sel.Name) {
		return field.Sel.Name
	}
	return ""
}

var dialectNames = append(grammar.Dialects(), "yacc")

func dialectWords(text string) []string {
	words := camelWord.FindAllString(text, -1)
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	return slices.DeleteFunc(words, func(word string) bool { return !slices.Contains(dialectNames, word) })
}
