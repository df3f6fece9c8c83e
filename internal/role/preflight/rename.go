package preflight

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
)

// A rename deletes the old role and then creates the new one. If the new name is taken, the create fails and the role is
// lost. But another resource of the same plan may free that name, as when two roles swap names, and Terraform tells a
// provider neither what else is planned nor in which order it is applied.
//
// So if the name is taken and nothing shows that this apply deletes another role, the delete fails, and all stays as it was.
// Otherwise the delete is postponed until the create, by when Terraform has started the others (FinishRename).

const (
	// otherDeleteWait is how long a delete waits to see whether the apply has another.
	otherDeleteWait = 3 * time.Second
	// freeNameWait is how long a create waits for the delete that frees its name.
	freeNameWait = 10 * time.Second
	pollInterval = 100 * time.Millisecond
)

// Renames is what one apply knows of its deletes. The zero value is ready.
type Renames struct {
	mu      sync.Mutex
	deletes int
	// byNewName has every rename, by the name that it wants.
	byNewName map[string]*Rename
}

// Rename is the delete of a role that is then created under another name.
type Rename struct {
	Old     model.Role
	NewName string
	// IsNameFreed is set if the plan has seen another resource give the new name up.
	IsNameFreed bool
	// Delete deletes the old role.
	Delete func(context.Context) error

	isPostponed bool
}

// NameTakenError says why a rename stopped before its delete.
type NameTakenError string

func (e NameTakenError) Error() string { return string(e) }

// CountDelete notes that Terraform has started the delete of a role.
func (r *Renames) CountDelete() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.deletes++
}

// MustPostpone is false if the new name is free, and the old role can be deleted now. If it is true, the caller calls Postpone.
func (r *Renames) MustPostpone(ctx context.Context, conn *connection.Connection, rename *Rename) (bool, error) {
	if first := r.claimNewName(rename); first != rename {
		return false, NameTakenError(fmt.Sprintf("Role %q was not renamed, because this apply also renames %q to %q. The role was "+
			"left as it is. Give each role a name of its own.", rename.Old.Name(), first.Old.Name(), rename.NewName))
	}
	if isFree, err := isFreeName(ctx, conn, rename.NewName); isFree || err != nil {
		return false, err
	}
	deadline := time.Now().Add(otherDeleteWait)
	for !rename.IsNameFreed && !r.hasOtherDeletes() {
		if !pauseBefore(ctx, deadline) {
			return false, nameTaken(rename, "If this plan frees that name, apply it with a -parallelism of 2 or more.")
		}
	}
	return true, nil
}

// claimNewName gives the first rename that wanted the name.
func (r *Renames) claimNewName(rename *Rename) *Rename {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byNewName == nil {
		r.byNewName = map[string]*Rename{}
	}
	if r.byNewName[rename.NewName] == nil {
		r.byNewName[rename.NewName] = rename
	}
	return r.byNewName[rename.NewName]
}

func (r *Renames) hasOtherDeletes() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.deletes > 1
}

// Postpone leaves the delete to FinishRename.
func (r *Renames) Postpone(rename *Rename) {
	r.mu.Lock()
	defer r.mu.Unlock()
	rename.isPostponed = true
}

// postponed gives the rename to a name, if its old role is still to be deleted.
func (r *Renames) postponed(newName string) *Rename {
	r.mu.Lock()
	defer r.mu.Unlock()
	if rename := r.byNewName[newName]; rename != nil && rename.isPostponed {
		return rename
	}
	return nil
}

// FinishRename comes before each create. If the delete of that role's old name was postponed, it is made now. With an error,
// the old role is still on the server, and belongs back in the state.
func (r *Renames) FinishRename(ctx context.Context, conn *connection.Connection, newName string) (old model.Role, err error) {
	rename := r.postponed(newName)
	if rename == nil {
		return old, nil
	}
	deadline := time.Now().Add(freeNameWait)
	for {
		if isDone, err := r.deleteChain(ctx, conn, rename); isDone || err != nil {
			return rename.Old, err
		}
		if !pauseBefore(ctx, deadline) {
			return rename.Old, nameTaken(rename, "Terraform has marked the resource as tainted; to keep its old name, run terraform untaint.")
		}
	}
}

// deleteChain follows the postponed renames, each of which wants the old name of the next. If the last wants a free name, or
// that of the first, then all can be made, and it deletes their old roles.
func (r *Renames) deleteChain(ctx context.Context, conn *connection.Connection, first *Rename) (isDone bool, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	byOldName := map[string]*Rename{}
	for _, rename := range r.byNewName {
		if rename.isPostponed {
			byOldName[rename.Old.Name()] = rename
		}
	}
	var chain []*Rename
	next := byOldName[first.Old.Name()]
	for next != nil && !slices.Contains(chain, next) {
		chain = append(chain, next)
		next = byOldName[next.NewName]
	}
	if isCircle := next != nil; !isCircle && len(chain) > 0 {
		if isFree, err := isFreeName(ctx, conn, chain[len(chain)-1].NewName); !isFree {
			return false, err
		}
	}
	// The last comes first, so that after a failure each role that is deleted has a free name to go to.
	for _, rename := range slices.Backward(chain) {
		if err := rename.Delete(ctx); err != nil {
			return false, err
		}
		rename.isPostponed = false
	}
	return true, nil
}

func isFreeName(ctx context.Context, conn *connection.Connection, name string) (bool, error) {
	_, err := conn.Client.GetRole(ctx, name)
	if kibana.IsKind(err, kibana.Missing) {
		return true, nil
	}
	return false, err
}

func nameTaken(rename *Rename, advice string) error {
	return NameTakenError(fmt.Sprintf("Role %q was not renamed, because Kibana already has a role named %q. Both were left as they "+
		"are. %s %s", rename.Old.Name(), rename.NewName, advice, ImportAdvice(rename.NewName)))
}

// pauseBefore waits before the next look. It reports false if there is no time left for one.
func pauseBefore(ctx context.Context, deadline time.Time) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(pollInterval):
		return time.Now().Before(deadline)
	}
}
