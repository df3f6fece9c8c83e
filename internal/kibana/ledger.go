package kibana

import (
	"context"
	"errors"
	"sync"
)

// ledger is what one run knows of the names of roles, or of spaces.
type ledger struct {
	mu    sync.Mutex
	names map[string]*nameRecord
}

// nameRecord is locked across each request for its name, since createOnly is not atomic.
type nameRecord struct {
	sync.Mutex
	// existed is set once the name has been seen to be taken, until this run deletes its holder.
	existed bool
	// refreshed is set if the holder is in the state. A create of that name is then its replacement.
	refreshed bool
	// written is set once a snapshot may be out of date for this name.
	written bool
}

// lock returns the name's record, locked.
func (l *ledger) lock(name string) *nameRecord {
	l.mu.Lock()
	if l.names == nil {
		l.names = map[string]*nameRecord{}
	}
	record, ok := l.names[name]
	if !ok {
		record = &nameRecord{}
		l.names[name] = record
	}
	l.mu.Unlock()
	record.Lock()
	return record
}

func (r *nameRecord) noteRefresh(found bool) {
	r.existed, r.refreshed = r.existed || found, r.refreshed || found
}

func (r *nameRecord) noteDelete(err error) {
	r.written, r.existed = true, err != nil
}

// settleCreate records the outcome of a create. If an attempt got no clear answer, the create succeeded after all when
// findOurs says so. It is not asked if the name was known to be taken: create_before_destroy would then claim the
// very object that it goes on to delete.
func (r *nameRecord) settleCreate(ctx context.Context, err error, findOurs func(context.Context) (bool, error)) error {
	if failure, ok := errors.AsType[*Error](err); ok && failure.InDoubt && !r.existed {
		ctx, release := withGrace(ctx)
		defer release()
		ours, readErr := findOurs(ctx)
		// Kibana may still be at work on an attempt that was never answered.
		wasUnanswered := failure.Status == 0 || isGatewayTimeout(failure.Status)
		if failure.InDoubt = readErr != nil || wasUnanswered; ours {
			err = nil
		}
	}
	r.written, r.existed = true, r.existed || err == nil || IsKind(err, Exists)
	return err
}

// ifFound turns the Missing error of a read into a plain "no".
func ifFound[T any](value T, err error) (T, bool, error) {
	if IsKind(err, Missing) {
		return value, false, nil
	}
	return value, err == nil, err
}
