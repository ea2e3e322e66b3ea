package project

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lrls/grammar"
	"lrls/grammar/codescan"
	"lrls/grammar/lazy"
	"lrls/lsp/internal/disk"
)

// maxHeaders bounds the headers that are followed from one file.
const maxHeaders = 2000

// usualFolders are where projects keep headers, within each folder above a grammar.
var usualFolders = []string{".", "include", "inc", "includes", "headers", "src", "src/include", "lib", "build", "build/include"}

// Include is the operand of an #include.
type Include struct {
	Name   string
	Quoted bool
}

var includeLine = lazy.Regexp(`^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>)`)

// Includes returns all that code may include, whatever its conditions.
func Includes(code string) []Include {
	var includes []Include
	for line := range strings.Lines(code) {
		if !strings.Contains(line, "include") {
			continue
		}
		if match := includeLine().FindStringSubmatch(line); match != nil {
			includes = append(includes, Include{match[1] + match[2], match[1] != ""})
		}
	}
	return includes
}

// Headers is what following the includes of a stand-in has shown.
type Headers struct {
	// Flags name the folders in which headers were found that the command lacks.
	Flags []string
	// Generated are the copies on disk of the header that the stand-in has its own of.
	Generated []string
	// Unbuilt are the names by which that header is included and not found.
	Unbuilt []string
	// Assumed is one of Unbuilt that may as well be a missing header of the user's.
	Assumed string
	// CPlusPlus says that a header is in C++.
	CPlusPlus bool
	Watch     Watch

	standIn *grammar.StandIn
	folders []string
	search  []string
	read    []string
	host    *string // once it was looked for
}

// FollowIncludes finds the headers of a stand-in in folders[0].
func FollowIncludes(standIn *grammar.StandIn, includes []Include, folders, flags []string) *Headers {
	h := &Headers{Watch: Watch{}, standIn: standIn, folders: folders, search: []string{folders[0]}}
	for i, flag := range flags {
		if flag == "-I" || flag == "-iquote" {
			h.search = append(h.search, flags[i+1])
		}
	}
	h.follow(folders[0], includes)
	isOurs := func(name string) bool { return slices.Contains(standIn.HeaderNames, filepath.Base(name)) }
	if len(h.Generated) > 0 || slices.ContainsFunc(h.Unbuilt, isOurs) {
		h.Unbuilt, h.Assumed = slices.DeleteFunc(h.Unbuilt, func(name string) bool { return !isOurs(name) }), ""
	} else if standIn.SharedIsLikely || h.Assumed != "" && isBuildProduct(folders[0], filepath.Base(h.Assumed)) {
		h.Assumed = ""
	}
	h.standIn = nil
	return h
}

func (h *Headers) follow(folder string, includes []Include) {
	for _, include := range includes {
		if include.Name == grammar.StandInHeader || include.Name == grammar.StandInPrelude {
			continue
		}
		base := filepath.Base(include.Name)
		isOurs, mayBeOurs := slices.Contains(h.standIn.HeaderNames, base), slices.Contains(h.standIn.SharedNames, base)
		path, found := h.find(folder, include)
		switch {
		case !found && (isOurs || mayBeOurs && include.Quoted):
			if filepath.IsLocal(include.Name) && !slices.Contains(h.Unbuilt, include.Name) {
				h.Unbuilt = append(h.Unbuilt, include.Name)
			}
			if !isOurs {
				h.Assumed = include.Name
			}
		case !found || slices.Contains(h.read, path) || slices.Contains(h.Generated, path) || len(h.read) >= maxHeaders:
		case (isOurs || mayBeOurs) && h.standIn.Output.MatchString(head(path)):
			h.Generated = append(h.Generated, path)
		default:
			h.read = append(h.read, path)
			content, _ := disk.Read(path)
			// A header further down may be included for C++ alone.
			if folder == h.folders[0] && len(h.read) <= len(includes) {
				h.CPlusPlus = h.CPlusPlus || grammar.IsCPlusPlus(content)
			}
			h.follow(filepath.Dir(path), Includes(content))
		}
	}
}

// find looks where the compiler would, and then where projects keep headers.
func (h *Headers) find(folder string, include Include) (string, bool) {
	search := h.search
	if include.Quoted {
		search = append([]string{folder}, search...)
	}
	for _, place := range search {
		if path := absolute(place, include.Name); h.isFile(path) {
			h.offer(place, include)
			return path, true
		}
	}
	for _, above := range h.folders {
		for _, usual := range usualFolders {
			place := filepath.Join(above, usual)
			if path := absolute(place, include.Name); h.Watch.add(place) && h.isFile(path) {
				h.search = append(h.search, place)
				h.Flags = append(h.Flags, "-iquote", place)
				h.offer(place, include)
				return path, true
			}
		}
	}
	return "", false
}

// offer puts a folder behind the system's, where it cannot hide a header of theirs.
func (h *Headers) offer(place string, include Include) {
	if flag := "-idirafter" + place; !include.Quoted && !slices.Contains(h.Flags, flag) {
		h.Flags = append(h.Flags, flag)
	}
}

// isFile watches a file that is there, or else its folder.
func (h *Headers) isFile(path string) bool {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return h.Watch.add(path)
	}
	h.Watch.add(filepath.Dir(path))
	return false
}

// head returns the start of a file.
func head(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 4<<10))
	return string(start)
}

var sourceFile = lazy.Regexp(`\.(?:c|cc|cpp|cxx|y|yy|l|ll|lex)$`)

// Host returns the name of a file in the same folder that includes the generated
// source, which has one of these stems, or "".
func (h *Headers) Host(stems []string) string {
	if h.host != nil {
		return *h.host
	}
	h.host = new("")
	entries, _ := os.ReadDir(h.folders[0])
	for _, e := range entries {
		if !sourceFile().MatchString(e.Name()) {
			continue
		}
		content, _ := disk.Read(filepath.Join(h.folders[0], e.Name()))
		for _, include := range Includes(content) {
			if name := filepath.Base(include.Name); sourceFile().MatchString(name) && slices.Contains(stems, strings.TrimSuffix(name, filepath.Ext(name))) {
				h.host = new(e.Name())
			}
		}
	}
	return *h.host
}

// Conditional reports whether a name stands under an #if in code or in a header,
// so that a flag may decide whether it is declared.
func (h *Headers) Conditional(name, code string) bool {
	return isConditional(name, code) || slices.ContainsFunc(h.read, func(path string) bool {
		content, _ := disk.Read(path)
		return isConditional(name, content)
	})
}

var conditionLine = lazy.Regexp(`^[ \t]*#[ \t]*(ifndef|if|endif)(?:[ \t]+(\w+))?`)

func isConditional(name, code string) bool {
	if !strings.Contains(code, name) {
		return false
	}
	var open []bool // whether each open #if is a true condition, and not a guard
	for line := range strings.Lines(code) {
		match := conditionLine().FindStringSubmatch(line)
		switch {
		case match == nil && slices.Contains(open, true) && hasWord(line, name):
			return true
		case match == nil:
		case match[1] == "endif":
			open = open[:max(len(open)-1, 0)]
		default:
			isGuard := match[1] == "ifndef" && strings.Contains(code, "define "+match[2])
			open = append(open, !isGuard)
		}
	}
	return false
}

func hasWord(line, word string) bool {
	for t := range codescan.Tokens(line, codescan.C) {
		if line[t.Start:t.End] == word {
			return true
		}
	}
	return false
}
