// Package guard confines a panic to the piece of work that raised it.
package guard

import (
	"fmt"

	"go.uber.org/zap"
)

// Run calls work. If that panics, Run logs the stack and returns an error.
func Run[T any](log *zap.Logger, work func() (T, error)) (result T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Error("panic", zap.Any("cause", cause), zap.StackSkip("stack", 1))
			err = fmt.Errorf("internal error in lrls: %v", cause)
		}
	}()
	return work()
}
