package main

import (
	"path/filepath"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

// expandWildcardsFor has a command that takes several files do a Unix shell's work.
func expandWildcardsFor(command *cobra.Command) {
	if run := command.RunE; strings.Contains(command.Use, "FILE...") {
		command.RunE = func(cmd *cobra.Command, paths []string) error { return run(cmd, expandWildcards(paths)) }
	}
}

// expandWildcards leaves a pattern that matches nothing, to be reported as missing.
func expandWildcards(paths []string) []string {
	var expanded []string
	for _, path := range paths {
		matches, _ := filepath.Glob(globOf(path))
		if matches == nil || !strings.ContainsAny(path, "*?") {
			matches = []string{path}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

// globOf reads a pattern as Windows does: only '*' and '?' are special, and case
// does not matter from the first name that has one.
func globOf(path string) string {
	volume := filepath.VolumeName(path)
	path = path[len(volume):]
	firstName := strings.LastIndexAny(path[:max(strings.IndexAny(path, "*?"), 0)], `/\`)
	var glob strings.Builder
	for at, r := range path {
		switch lower, upper := unicode.ToLower(r), unicode.ToUpper(r); {
		case r == '[':
			glob.WriteString("[[]")
		case at > firstName && lower != upper:
			glob.WriteString(string([]rune{'[', lower, upper, ']'}))
		default:
			glob.WriteRune(r)
		}
	}
	return volume + glob.String()
}
