package main

import (
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const apiListing = "../../testdata/api.txt"

var release = flag.Bool("release", false, "write today's exported names to "+apiListing)

// TestReleasedNamesStay fails if a line of the listing no longer describes the
// code. A type may move, if it leaves an alias.
func TestReleasedNamesStay(t *testing.T) {
	listing, err := os.ReadFile(apiListing)
	if err != nil {
		t.Fatal(err)
	}
	released := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(listing), "\r", "")), "\n")
	today := describeAPI(publicPackages(t), released)
	if *release {
		if err := os.WriteFile(apiListing, []byte(strings.Join(today, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range released {
		if _, found := slices.BinarySearch(today, line); !found {
			t.Errorf("gone or changed: %s", line)
		}
	}
}

// publicPackages loads what other modules can import, as the compiler sees it.
func publicPackages(t *testing.T) []*types.Package {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "lrls/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	loader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	var packages []*types.Package
	for path, file := range compiled {
		if file == "" || !strings.HasPrefix(path, "lrls/") || strings.Contains(path, "/internal") || strings.HasPrefix(path, "lrls/cmd/") {
			continue
		}
		p, err := loader.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, p)
	}
	return packages
}

// api writes one line for each exported name, field and method.
type api struct {
	lines []string
	names map[types.Type]string // the public name of each type, wherever it is declared
}

func describeAPI(packages []*types.Package, released []string) []string {
	a := api{names: map[types.Type]string{}}
	objects := map[string]types.Object{}
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects[p.Name()+"."+name] = p.Scope().Lookup(name)
			}
		}
	}
	for name, o := range objects {
		if o, ok := o.(*types.TypeName); ok {
			// Of several names, one that was released stands for the type.
			named := types.Unalias(o.Type())
			if a.names[named] == "" || slices.Contains(released, name+" type") && (!o.IsAlias() || !slices.Contains(released, a.names[named]+" type")) {
				a.names[named] = name
			}
		}
	}
	for name, o := range objects {
		switch o := o.(type) {
		case *types.Const:
			a.add(name, "const", a.spell(o.Type()), "=", o.Val().ExactString())
		case *types.Var:
			a.add(name, "var", a.spell(o.Type()))
		case *types.Func:
			a.add(name, a.spell(o.Type()))
		case *types.TypeName:
			a.describeType(name, types.Unalias(o.Type()))
		}
	}
	slices.Sort(a.lines)
	return a.lines
}

func (a *api) add(words ...string) { a.lines = append(a.lines, strings.Join(words, " ")) }

func (a *api) describeType(name string, t types.Type) {
	a.add(name, "type")
	if s, ok := t.Underlying().(*types.Struct); ok {
		for field := range s.Fields() {
			if field.Exported() {
				a.add(name+"."+field.Name(), "field", a.spell(field.Type()))
			}
		}
		if types.Comparable(t) {
			a.add(name, "is comparable")
		}
	} else {
		a.add(name, "is", a.spell(t.Underlying()))
	}
	for receiver, set := range map[string]types.Type{"method": t, "pointer method": types.NewPointer(t)} {
		for method := range types.NewMethodSet(set).Methods() {
			if method.Obj().Exported() {
				a.add(name+"."+method.Obj().Name(), receiver, a.spell(method.Type()))
			}
		}
	}
}

// spell writes a type without the names of parameters, and through its aliases.
func (a *api) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		name, public := a.names[t.Origin()]
		if !public {
			name = t.Obj().Name()
			if p := t.Obj().Pkg(); p != nil {
				name = p.Name() + "." + name
			}
		}
		for argument := range t.TypeArgs().Types() {
			name += "[" + a.spell(argument) + "]"
		}
		return name
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.spell(t.Elem()))
	case *types.Map:
		return "map[" + a.spell(t.Key()) + "]" + a.spell(t.Elem())
	case *types.Signature:
		parameters := a.spellAll(t.Params())
		if t.Variadic() {
			parameters += "..."
		}
		return "func(" + parameters + ") (" + a.spellAll(t.Results()) + ")"
	default:
		return types.TypeString(t, (*types.Package).Name)
	}
}

func (a *api) spellAll(tuple *types.Tuple) string {
	var all []string
	for v := range tuple.Variables() {
		all = append(all, a.spell(v.Type()))
	}
	return strings.Join(all, ", ")
}
