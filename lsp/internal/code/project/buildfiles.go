package project

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"lrls/grammar/lazy"
	"lrls/lsp/internal/disk"
)

var (
	buildFile = lazy.Regexp(`(?i)^(?:(?:gnu)?makefile(?:\.\w+)?|.*\.mk|configure\.(?:ac|in)|cmakelists\.txt|meson\.build|build(?:\.bazel)?|.*\.h\.(?:in|cmake))$`)
	// newStandard matches a build's request for C++20 or later.
	newStandard = lazy.Regexp(`(?:c|gnu)\+\+2\w|(?:CXX_STANDARD\s+|cxx_std_)2\d`)
	// autoconfNames are the macros that Autoconf defines without being asked.
	autoconfNames = lazy.Regexp(`^(?:VERSION|PACKAGE(?:_\w+)?)$`)
)

// readBuildFiles takes the few flags that can be told without running a build.
func (c *Command) readBuildFiles(folders []string) {
	var text strings.Builder
	for _, folder := range folders {
		c.Watch.add(folder)
		entries, _ := os.ReadDir(folder)
		for _, e := range entries {
			if path := filepath.Join(folder, e.Name()); !e.IsDir() && buildFile().MatchString(e.Name()) && c.Watch.add(path) {
				content, _ := disk.Read(path)
				text.WriteString(content + "\n")
			}
		}
	}
	c.build = text.String()
	if strings.Contains(c.build, "_GNU_SOURCE") || strings.Contains(c.build, "AC_USE_SYSTEM_EXTENSIONS") {
		c.Flags = append(c.Flags, "-D", "_GNU_SOURCE=")
	}
	if newStandard().MatchString(c.build) {
		c.Flags = append([]string{"-std=gnu++2b"}, c.Flags...)
	}
}

// MayDefine reports whether the build, whose flags are not known, may define a macro.
func (c *Command) MayDefine(name string) bool {
	if name == "" || c.build == "" {
		return false
	}
	if autoconfNames().MatchString(name) && strings.Contains(c.build, "AC_INIT") {
		return true
	}
	lead := `-D\s*`
	if name == strings.ToUpper(name) {
		lead = `(?:-D|\b)`
	}
	return regexp.MustCompile(lead + regexp.QuoteMeta(name) + `\b`).MatchString(c.build)
}

// isBuildProduct reports whether git ignores a file of a folder by name, or make has a rule for it.
func isBuildProduct(folder, name string) bool {
	name = regexp.QuoteMeta(strings.ToValidUTF8(name, ""))
	ignored, _ := disk.Read(filepath.Join(folder, ".gitignore"))
	rules, _ := disk.Read(filepath.Join(folder, "Makefile"))
	return regexp.MustCompile(`(?m)^/?`+name+`\s*$`).MatchString(ignored) ||
		regexp.MustCompile(`(?m)^(?:[^\t:=\n][^:=\n]* )?`+name+`(?: [^:=\n]*)?:`).MatchString(rules)
}
