package grammar

import "iter"

// Closest returns the first of the candidates that a word is most likely a slip
// for, or "".
func Closest(word string, candidates iter.Seq[string]) string { return closest(word, candidates) }
