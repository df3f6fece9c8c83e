package preflight

import (
	"context"
	"fmt"
	"time"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

// A rename deletes the old role and then creates the new one. If the new name is taken, the create fails and the role is
// lost, so the delete must stop first. But another resource of the same plan may free that name, as when two roles swap
// names, and Terraform tells a provider neither what else is planned nor in which order it will be applied.
//
// So the delete waits a while for the name to become free (AwaitNewName). If it does not, the other resource may only come
// later in the apply. The delete then goes ahead if the plan has seen that resource free the name (IsFreedByPlan).

const (
	// nameWait is how long a delete or a create waits for a name that another resource may be about to free.
	nameWait = 10 * time.Second
	namePoll = 200 * time.Millisecond
)

// departure is what a run knows of the delete of the role that has a name.
type departure struct {
	// isExpected is set once a plan has that delete, and in an apply for as long as it is under way.
	isExpected bool
	// waitsFor is the role's new name, if that is taken. The delete goes ahead only if that name is freed in turn.
	waitsFor string
	// hasFailed is set during an apply.
	hasFailed bool
}

// arrival is what a run knows of the rename that wants a name.
type arrival struct {
	from          string
	isFreedByPlan bool
}

// ExpectDelete notes that a role is about to be deleted, whatever becomes of other names.
func (k *Checker) ExpectDelete(name string) {
	k.setDeparture(name, departure{isExpected: true})
}

// planRename notes that the plan frees the old name, if the new one is free or is freed in turn.
func (k *Checker) planRename(from, to string, isTaken bool) {
	if !isTaken {
		k.ExpectDelete(from)
		return
	}
	k.setDeparture(from, departure{isExpected: true, waitsFor: to})
	_, isFreed := k.endOfWaits(from)
	k.Memory.Remember(to, func(prior *priorRole) { prior.arrival.isFreedByPlan = isFreed })
}

// IsFreedByPlan reports a name that a rename wants, and that a resource which was planned before it gives up.
func (k *Checker) IsFreedByPlan(name string) bool {
	return k.Memory.Recall(name).arrival.isFreedByPlan
}

// endOfWaits follows the renames that wait for each other. It ends at "" if the last one waits for nothing, and at start if
// they form a circle. It reports false if it comes to a name that is not known to be given up.
func (k *Checker) endOfWaits(start string) (end string, isKnown bool) {
	seen := map[string]bool{}
	for name := start; !seen[name]; {
		seen[name] = true
		next := k.Memory.Recall(name).departure
		if !next.isExpected || next.waitsFor == "" || next.waitsFor == start {
			return next.waitsFor, next.isExpected
		}
		name = next.waitsFor
	}
	return "", false
}

func (k *Checker) setDeparture(name string, d departure) {
	k.Memory.Remember(name, func(prior *priorRole) { prior.departure = d })
}

// NameTakenError says why a rename stopped before its delete.
type NameTakenError string

func (e NameTakenError) Error() string { return string(e) }

// AwaitNewName is for the delete of a rename. It returns a NameTakenError unless the new name is free, or this apply frees
// it. The caller must call FinishDelete in any case.
func (k *Checker) AwaitNewName(ctx context.Context, conn *connection.Connection, from, to string, isFreedByPlan bool) error {
	k.setDeparture(from, departure{isExpected: true, waitsFor: to})
	var firstFrom string
	k.Memory.Remember(to, func(prior *priorRole) {
		if prior.arrival.from == "" {
			prior.arrival.from = from
		}
		firstFrom = prior.arrival.from
	})
	if firstFrom != from {
		return NameTakenError(fmt.Sprintf("Role %q was not renamed, because this apply also renames %q to %q. The role was left "+
			"as it is. Give each role a name of its own.", from, firstFrom, to))
	}

	hasFailed := func() bool { return k.Memory.Recall(to).departure.hasFailed }
	for deadline := time.Now().Add(nameWait); ; {
		if end, _ := k.endOfWaits(from); end == from {
			// The roles swap names, and each waits for the other.
			return nil
		}
		if _, err := conn.Client.GetRole(ctx, to); kibana.IsKind(err, kibana.Missing) {
			return nil
		} else if err != nil {
			return err
		}
		if hasFailed() || !pauseBefore(ctx, deadline) {
			break
		}
	}
	if isFreedByPlan && !hasFailed() {
		return nil
	}
	return NameTakenError(fmt.Sprintf("Role %q was not renamed, because Kibana already has a role named %q. Both were left as they "+
		"are. If this apply has deleted that role since, apply again. %s", from, to, ImportAdvice(to)))
}

// FinishDelete notes how the delete of a role ended.
func (k *Checker) FinishDelete(name string, err error) {
	k.setDeparture(name, departure{hasFailed: err != nil})
}

// AwaitDelete holds a create back while this apply is deleting the role of that name.
func (k *Checker) AwaitDelete(ctx context.Context, name string) {
	deadline := time.Now().Add(nameWait)
	for k.Memory.Recall(name).departure.isExpected {
		if !pauseBefore(ctx, deadline) {
			return
		}
	}
}

// pauseBefore waits before the next look at a name. It reports false if there is no time left for one.
func pauseBefore(ctx context.Context, deadline time.Time) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(namePoll):
		return time.Now().Before(deadline)
	}
}
