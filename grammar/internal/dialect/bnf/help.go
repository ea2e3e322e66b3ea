package bnf

import "lrls/grammar/internal/model"

var directives = []model.Help{
	{Name: "%left", Text: "Declares terminals that group to the left, (a + b) + c, and bind tighter than those on earlier lines."},
	{Name: "%right", Text: "Declares terminals that group to the right, a ^ (b ^ c), and bind tighter than those on earlier lines."},
	{Name: "%nonassoc", Text: "Declares terminals that cannot be chained, as in a < b < c, and bind tighter than those on earlier lines."},
	{Name: "%precedence", Text: "Declares terminals that bind tighter than those on earlier lines, with no grouping."},
	{Name: "%token", Text: "Declares terminals, such as an <identifier> that has no rules."},
	{Name: "%start", Text: "Names the start symbol, in place of the first rule's left side."},
	{Name: "%expect", Text: "States how many shift/reduce conflicts are known and accepted."},
	{Name: "%expect-rr", Text: "States how many reduce/reduce conflicts are known and accepted."},
	{Name: "%prec", Text: "Gives the alternative the precedence of a terminal.", InRule: true},
	{Name: "%empty", Text: "Marks an empty alternative, as ε does.", InRule: true},
}
