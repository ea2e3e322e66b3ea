package partner

import (
	"os"
	"path/filepath"
	"testing"

	"lrls/analysis/lexer"
)

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestPairs(t *testing.T) {
	const calc, other = "%token NUM ID\n%%\ns: NUM ID;\n", "%token WORD\n%%\ns: WORD;\n"
	scanner := func(header string) string {
		return "%{\n#include \"" + header + "\"\n%}\n%%\n1 return NUM;\na return ID;\n"
	}
	type files = map[string]string
	for name, c := range map[string]struct {
		files files
		want  string // the lexer of p/a/g.y
	}{
		"by its header":             {files{"p/a/scan.l": scanner("g.tab.h")}, "p/a/scan.l"},
		"by its tokens":             {files{"p/a/scan.l": scanner("tokens.h"), "p/a/words.l": "%%\na return WORD;\n"}, "p/a/scan.l"},
		"the header decides":        {files{"p/a/one.l": scanner("y.tab.h"), "p/a/two.l": scanner("g.h")}, "p/a/two.l"},
		"the name decides":          {files{"p/a/one.l": scanner("y.tab.h"), "p/a/g.l": scanner("y.tab.h")}, "p/a/g.l"},
		"two fit alike":             {files{"p/a/one.l": scanner("y.tab.h"), "p/a/two.l": scanner("y.tab.h")}, ""},
		"in a folder beside":        {files{"p/b/scan.l": scanner("../a/g.tab.h")}, "p/b/scan.l"},
		"in a folder inside":        {files{"p/a/lex/scan.l": scanner("g.tab.h")}, "p/a/lex/scan.l"},
		"in the parent":             {files{"p/scan.l": scanner("g.tab.h")}, "p/scan.l"},
		"too far":                   {files{"q/b/scan.l": scanner("g.tab.h")}, ""},
		"far, with no header":       {files{"p/b/scan.l": scanner("tokens.h")}, ""},
		"the next exercise's":       {files{"p/b/g.l": scanner("g.tab.h"), "p/b/g.y": calc}, ""},
		"another grammar's":         {files{"p/a/scan.l": scanner("h.tab.h"), "p/a/h.y": calc}, ""},
		"with other tokens":         {files{"p/a/g.y": other, "p/a/scan.l": scanner("y.tab.h")}, ""},
		"with its own yylex":        {files{"p/a/g.y": calc + "%%\nint yylex(void) { return 0; }\n", "p/a/scan.l": scanner("tokens.h")}, ""},
		"by a declared header":      {files{"p/a/g.y": "%header \"out/tokens.h\"\n" + calc, "p/b/scan.l": scanner("tokens.h")}, "p/b/scan.l"},
		"named":                     {files{"p/a/g.y": "// lrls: lexer=../b/x.l\n" + calc, "p/b/x.l": "%%\n", "p/a/g.l": scanner("g.tab.h")}, "p/b/x.l"},
		"named as none":             {files{"p/a/g.y": "// lrls: lexer=none\n" + calc, "p/a/g.l": scanner("g.tab.h")}, ""},
		"only characters":           {files{"p/a/g.l": "%{\n#include \"y.tab.h\"\n%}\n%%\n. return *yytext;\n"}, "p/a/g.l"},
		"not a flex file":           {files{"p/a/g.ll": "; ModuleID = 'g.tab.h'\n"}, ""},
		"not for a parser in Go":    {files{"p/a/g.y": "%{\npackage p\n%}\n" + calc, "p/a/g.l": scanner("g.tab.h")}, ""},
		"returning through a macro": {files{"p/a/scan.l": "%%\n1 GIVE(NUM);\na GIVE(ID);\n"}, "p/a/scan.l"},
	} {
		root := t.TempDir()
		grammarPath := filepath.Join(root, "p/a/g.y")
		write(t, grammarPath, calc)
		for path, text := range c.files {
			write(t, filepath.Join(root, path), text)
		}
		var disk Disk
		path, l := lexer.Find(&disk, grammarPath, disk.Grammar(grammarPath))
		if (l == nil) != (c.want == "") || l != nil && path != filepath.Join(root, c.want) {
			t.Errorf("%s: found %q, want %q", name, path, c.want)
		}
		if l == nil {
			continue
		}
		if back, _ := lexer.FindGrammar(&disk, path, l); back != grammarPath {
			t.Errorf("%s: the lexer's grammar is %q", name, back)
		}
	}
}

func TestAFileIsReadAgainOnlyWhenItChanges(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scan.l")
	write(t, path, "%%\n")
	var disk Disk
	first := disk.Lexer(path)
	if first == nil || disk.Lexer(path) != first {
		t.Error("the file was read twice")
	}
	write(t, path, "%%\na ;\n")
	if len(disk.Lexer(path).File.Rules) != 1 {
		t.Error("the change was missed")
	}
}
