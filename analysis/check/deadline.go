package check

import (
	"context"
	"time"
)

// clockSlack multiplies the time that a search is given, but not its work. Tests
// raise it, so that their results do not depend on the speed of the machine.
var clockSlack time.Duration = 1

// withDeadline returns the context that stops a search on a machine that is too slow.
func withDeadline(ctx context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, d*clockSlack)
}
