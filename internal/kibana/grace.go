package kibana

import (
	"context"
	"errors"
	"time"
)

// interruptGrace is how long a write that is under way, or the read that confirms it, may outlast Ctrl-C. Cutting it
// off at once would leave a role on the server that is in no state.
const interruptGrace = 2 * time.Second

// withGrace gives a context that ends interruptGrace after an interruption of its parent, and at once on any other end.
func withGrace(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.WithoutCancel(parent))
	stop := context.AfterFunc(parent, func() {
		cause := context.Cause(parent)
		if errors.Is(cause, context.Canceled) {
			select {
			case <-ctx.Done():
			case <-time.After(interruptGrace):
			}
		}
		cancel(cause)
	})
	return ctx, func() {
		stop()
		cancel(nil)
	}
}
