package racc_test

import (
	"testing"

	"lrls/grammar/internal/oracletest"
)

// countWithRacc runs Racc as a library, since Ruby is slow to start. Racc shifts
// the end of the input twice, which takes one more state.
const countWithRacc = `
require "racc"
require "racc/grammarfileparser"
ARGV.each do |path|
  states = Racc::States.new(Racc::GrammarFileParser.new.parse(File.read(path), path).grammar)
  states.nfa
  states.dfa
  puts "#{states.size - 1} #{states.n_srconflicts} #{states.n_rrconflicts}"
end`

func TestRaccAgreesOnRandomGrammars(t *testing.T) {
	oracletest.Compare(t, 300, oracletest.Oracle{
		File:  "g.ry",
		Forms: []string{"%s { } %s"},
		Print: func(g oracletest.Grammar) string {
			table := ""
			if g.Levels != nil {
				table = "preclow\n" + g.LevelLines("") + "prechigh\n"
			}
			return "class P\n" + table + "rule\n" + g.RuleLines("=", "", "")
		},
		Run: func(t *testing.T, paths []string) []oracletest.Counts {
			return oracletest.Lines(oracletest.Output(t, "ruby", append([]string{"-e", countWithRacc}, paths...)...))
		},
	})
}
