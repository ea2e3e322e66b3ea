package project

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lrls/grammar/lazy"
	"lrls/lsp/internal/disk"
)

// Command is how a generated file is compiled, as far as a reader of it cares.
type Command struct {
	Flags []string // with absolute paths
	// Configured says that the flags are the build's own for this folder.
	Configured bool
	// CPlusPlus says that the build compiles the generated file as C++.
	CPlusPlus bool
	Watch     Watch

	// build is the text of the build's files, where the flags are not known.
	build string
}

// entry is one of compile_commands.json.
type entry struct {
	Directory, File, Command string
	Arguments                []string
}

// CommandFor finds the flags for what a generator makes of the file at path.
// folders are those of [Folders].
func CommandFor(path string, folders []string) *Command {
	c := &Command{Watch: Watch{}}
	for _, folder := range folders {
		if c.readDatabase(path, folder) || c.readFlagsFile(folder) {
			break
		}
	}
	if !c.Configured {
		c.readBuildFiles(folders)
	}
	return c
}

// buildFolders match where builds leave compile_commands.json.
var buildFolders = lazy.Regexp(`(?i)^(?:_?build|cmake-build|out$|obj$)`)

func (c *Command) readDatabase(path, folder string) bool {
	places := []string{folder}
	children, _ := os.ReadDir(folder)
	for _, child := range children {
		if buildFolders().MatchString(child.Name()) {
			places = append(places, filepath.Join(folder, child.Name()))
		}
	}
	for _, place := range places {
		database := filepath.Join(place, "compile_commands.json")
		var entries []entry
		if !c.Watch.add(database) || !readJSON(database, &entries) {
			continue
		}
		best, bestFit := entry{}, 0
		for _, e := range entries {
			e.Directory = absolute(place, e.Directory)
			e.File = absolute(e.Directory, e.File)
			if fit := fitOf(e.File, path); fit > bestFit {
				best, bestFit = e, fit
			}
		}
		if bestFit > 0 {
			c.take(best, bestFit)
			return true
		}
	}
	return false
}

func readJSON(path string, into any) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, err := os.ReadFile(path)
	return err == nil && json.Unmarshal(data, into) == nil
}

// How well a compiled file fits a grammar. Less than these is the number of
// folders that the two paths share.
const (
	fitNeighbour = 1000 + iota
	fitGeneratedElsewhere
	fitGenerated
)

var cPlusPlusExtensions = []string{".cc", ".cpp", ".cxx", ".c++", ".C"}

func fitOf(compiled, source string) int {
	extension := filepath.Ext(compiled)
	if extension != ".c" && !slices.Contains(cPlusPlusExtensions, extension) {
		return 0
	}
	stem := strings.TrimSuffix(filepath.Base(compiled), extension)
	base := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))
	named := slices.Contains([]string{base, base + ".tab", base + ".yy", base + ".lex", "lex." + base, filepath.Base(source), "y.tab", "lex.yy"}, stem)
	switch beside := filepath.Dir(compiled) == filepath.Dir(source); {
	case named && beside:
		return fitGenerated
	case named && isBuiltFrom(compiled, source):
		return fitGeneratedElsewhere
	case beside:
		return fitNeighbour
	}
	shared := 1
	for i := 0; i < min(len(compiled), len(source)) && compiled[i] == source[i]; i++ {
		if os.IsPathSeparator(source[i]) {
			shared++
		}
	}
	return shared
}

// isBuiltFrom tells a generated file from another of its name, such as parser.c.
func isBuiltFrom(compiled, source string) bool {
	if !stampOf(compiled).exists {
		return true
	}
	return slices.ContainsFunc(strings.Split(filepath.ToSlash(compiled), "/"), buildFolders().MatchString) ||
		strings.Contains(head(compiled), filepath.Base(source))
}

func (c *Command) take(e entry, fit int) {
	arguments := e.Arguments
	if len(arguments) == 0 {
		arguments = splitCommand(e.Command)
	}
	c.Flags, c.Configured = Keep(arguments, e.Directory), fit >= fitNeighbour
	if fit > fitNeighbour {
		c.CPlusPlus = filepath.Ext(e.File) != ".c" || len(arguments) > 0 && strings.Contains(filepath.Base(arguments[0]), "++")
		// The generated file finds the headers beside it.
		c.Flags = append(c.Flags, "-iquote", filepath.Dir(e.File))
	}
}

func (c *Command) readFlagsFile(folder string) bool {
	path := filepath.Join(folder, "compile_flags.txt")
	content, found := disk.Read(path)
	c.Watch.add(path)
	if found {
		var lines []string
		for line := range strings.Lines(content) {
			lines = append(lines, strings.TrimSpace(line))
		}
		c.Flags, c.Configured = Keep(lines, folder), true
		c.CPlusPlus = slices.Contains(lines, "-xc++") || slices.Contains(lines, "c++")
	}
	return found
}

var (
	folderFlags = []string{"-I", "-iquote", "-isystem", "-idirafter", "-isysroot", "--sysroot", "-F"}
	valueFlags  = []string{"-D", "-U", "-include", "-imacros", "-target"}
	plainFlags  = lazy.Regexp(`^(?:-std=.+|-stdlib=.+|--target=.+|-ansi|-pthread|-nostdinc(?:\+\+)?|-m(?:32|64|sse.*|avx.*)|-O\w?|` +
		`-f(?:no-)?(?:(?:un)?signed-char|ms-extensions|gnu89-inline|exceptions|rtti|char8_t|freestanding|openmp|blocks))$`)
)

// Keep returns the flags that change what code means, with absolute paths. The
// rest may be another compiler's, or name a plugin to run.
func Keep(arguments []string, folder string) []string {
	var flags []string
	known := slices.Concat(folderFlags, valueFlags)
	for i := 0; i < len(arguments); i++ {
		argument := arguments[i]
		k := slices.IndexFunc(known, func(flag string) bool { return strings.HasPrefix(argument, flag) })
		switch {
		case plainFlags().MatchString(argument):
			flags = append(flags, argument)
		case argument == "-Xclang" || argument == "-include-pch":
			i++
		case k >= 0:
			flag, value := known[k], strings.TrimPrefix(argument[len(known[k]):], "=")
			if value == "" && i+1 < len(arguments) {
				i++
				value = arguments[i]
			}
			isFile := (flag == "-include" || flag == "-imacros") && stampOf(absolute(folder, value)).exists
			if isFile || slices.Contains(folderFlags, flag) {
				value = absolute(folder, value)
			}
			flags = append(flags, flag, value)
		}
	}
	return flags
}

func absolute(folder, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(folder, path)
}

// splitCommand splits a command at spaces, with a shell's quotes. A backslash
// before a letter is part of a Windows path.
func splitCommand(command string) []string {
	var words []string
	var word strings.Builder
	quote := byte(0)
	for i := 0; i < len(command); i++ {
		switch c := command[i]; {
		case c == '\\' && quote != '\'' && i+1 < len(command) && strings.IndexByte(`"' \()`, command[i+1]) >= 0:
			i++
			word.WriteByte(command[i])
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || c > ' ':
			word.WriteByte(c)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	if word.Len() > 0 {
		words = append(words, word.String())
	}
	return words
}
