package project

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"lrls/grammar/lazy"
	"lrls/lsp/internal/disk"
)

// GoPackage is the package that a generated parser belongs to.
type GoPackage struct {
	// Output is the path of the generated file, or one that is free if there is none.
	Output string
	// Code is that file's text, or else that of the package's other files.
	Code string
	// Watch has the files of the package, and those that it imports from its module.
	Watch Watch
}

// Imports returns the paths that Go code imports.
func Imports(code string) []string {
	file, _ := parser.ParseFile(token.NewFileSet(), "", code, parser.ImportsOnly)
	var paths []string
	for _, spec := range file.Imports {
		if path, err := strconv.Unquote(spec.Path.Value); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

// GoPackageFor reads the package around the grammar at path. output matches the
// start of what the generator wrote for it.
func GoPackageFor(path string, output *regexp.Regexp, imports []string) *GoPackage {
	p := &GoPackage{Watch: Watch{}}
	var others strings.Builder
	for _, file := range p.watchPackage(filepath.Dir(path)) {
		content, _ := disk.Read(file)
		if p.Output == "" && output.MatchString(head(file)) {
			p.Output, p.Code = file, content
		} else if !strings.Contains(head(file), "DO NOT EDIT") {
			others.WriteString(content)
		}
	}
	if p.Output == "" {
		p.Output, p.Code = strings.TrimSuffix(path, filepath.Ext(path))+".lrls.go", others.String()
	}
	p.watchModule(filepath.Dir(path), imports)
	return p
}

// watchPackage returns the Go files of a folder.
func (p *GoPackage) watchPackage(folder string) []string {
	p.Watch.add(folder)
	entries, _ := os.ReadDir(folder)
	var files []string
	for _, e := range entries {
		if path := filepath.Join(folder, e.Name()); filepath.Ext(path) == ".go" && p.Watch.add(path) {
			files = append(files, path)
		}
	}
	return files
}

var moduleLine = lazy.Regexp(`(?m)^module\s+"?([^\s"]+)`)

func (p *GoPackage) watchModule(folder string, imports []string) {
	for !p.Watch.add(filepath.Join(folder, "go.mod")) {
		if folder == filepath.Dir(folder) {
			return
		}
		folder = filepath.Dir(folder)
	}
	p.Watch.add(filepath.Join(folder, "go.sum"))
	content, _ := disk.Read(filepath.Join(folder, "go.mod"))
	if module := moduleLine().FindStringSubmatch(content); module != nil {
		for _, path := range imports {
			if rest, inside := strings.CutPrefix(path+"/", module[1]+"/"); inside {
				p.watchPackage(filepath.Join(folder, rest))
			}
		}
	}
}
