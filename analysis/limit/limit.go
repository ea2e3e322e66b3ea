// Package limit holds the error with which an analysis stops before it would
// take too much time or memory.
package limit

import "fmt"

// Error says which stated limit an analysis reached.
type Error struct {
	What string // what was counted, in the plural: "LR(0) states"
	Max  int
}

func (e *Error) Error() string { return fmt.Sprintf("reached the limit of %d %s", e.Max, e.What) }
