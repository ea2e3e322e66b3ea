package project

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lrls/grammar"
)

// tree writes files, given as names and contents in turn. "$ROOT" stands for the folder.
func tree(t *testing.T, files ...string) string {
	root := t.TempDir()
	for file := range slices.Chunk(append(files, ".git/HEAD", ""), 2) {
		path := filepath.Join(root, file[0])
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(file[1], "$ROOT", filepath.ToSlash(root))), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func TestTheBestCommandIsTaken(t *testing.T) {
	entries := []string{
		`{"directory": "$ROOT", "file": "other/parse.c", "arguments": ["cc", "-DFROM=unrelated"]}`,
		`{"directory": "$ROOT/lang", "file": "main.c", "command": "cc -DFROM=neighbour"}`,
		`{"directory": "$ROOT/build", "file": "parse.tab.c", "command": "g++ -DFROM=generated"}`,
	}
	for i, want := range []string{"FROM=unrelated", "FROM=neighbour", "FROM=generated"} {
		root := tree(t, "other/parse.c", "", "build/compile_commands.json", "["+strings.Join(entries[:i+1], ",")+"]")
		c := CommandFor(filepath.Join(root, "lang", "parse.y"), Folders(filepath.Join(root, "lang"), nil))
		if !slices.Contains(c.Flags, want) || c.Configured != (i > 0) || c.CPlusPlus != (i == 2) {
			t.Errorf("of %d entries: got %+v, want %s", i+1, c.Flags, want)
		}
	}
}

func TestADamagedDatabaseIsPassedOver(t *testing.T) {
	root := tree(t, "compile_commands.json", `[{"file": `, "compile_flags.txt", "-DFROM=flags\n")
	if c := CommandFor(filepath.Join(root, "parse.y"), []string{root}); !slices.Equal(c.Flags, []string{"-D", "FROM=flags"}) {
		t.Errorf("got %v", c.Flags)
	}
}

func TestOnlyFlagsAboutMeaningAreKept(t *testing.T) {
	got := Keep(splitCommand(`gcc -Iinc -isystem 'a b' -DS=\"x\" -std=c99 -Werror -fplugin=p.so -Xclang -load -o out.o -MF out.d -I`), "/p")
	want := []string{"-I", filepath.Join("/p", "inc"), "-isystem", filepath.Join("/p", "a b"), "-D", `S="x"`, "-std=c99", "-I", filepath.Clean("/p")}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// calc.h may be the header that the generator writes for calc.y, or the user's own.
func TestAHeaderOfASharedName(t *testing.T) {
	standIn := grammar.StandInOf(grammar.Parse("calc.y", "%%\ns: 'a' ;"), grammar.StandInOptions{})
	for name, c := range map[string]struct {
		files              []string
		generated, unbuilt int
		assumed            string
	}{
		"written by hand": {files: []string{"calc.h", "int f(void);"}},
		"generated":       {files: []string{"calc.h", "/* A Bison parser, made by a build. */"}, generated: 1},
		"missing":         {unbuilt: 1, assumed: "calc.h"},
		"not yet made":    {files: []string{"Makefile", "calc.c calc.h: calc.y\n"}, unbuilt: 1},
		"only needed":     {files: []string{"Makefile", "main.o: calc.h\n"}, unbuilt: 1, assumed: "calc.h"},
	} {
		h := FollowIncludes(standIn, []Include{{"calc.h", true}}, []string{tree(t, c.files...)}, nil)
		if len(h.Generated) != c.generated || len(h.Unbuilt) != c.unbuilt || h.Assumed != c.assumed {
			t.Errorf("%s: got %v, %v, %q", name, h.Generated, h.Unbuilt, h.Assumed)
		}
	}
}

func TestAGuardIsNoCondition(t *testing.T) {
	const header = "#ifndef H\n#define H\nint always;\n#if WIDE\nint sometimes;\n#endif\nint after;\n#endif\n"
	for name, want := range map[string]bool{"always": false, "sometimes": true, "some": false, "after": false} {
		if got := isConditional(name, header); got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
