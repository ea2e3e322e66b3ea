//go:build race

package check

// The race detector slows a search by about this much, in the tests of every package.
func init() { clockSlack = 20 }
