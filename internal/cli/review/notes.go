package review

import (
	"fmt"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/kibana"
)

// maxListed is how many addresses a note names.
const maxListed = 5

// note keeps the plan's text apart from ours, so that each format can quote it.
type note struct {
	// format has a %s for each of the lists.
	format string
	lists  [][]string
}

func (r *Report) note(format string, lists ...[]string) {
	r.notes = append(r.notes, note{format, lists})
}

func (n note) spell(quote func(string) string) string {
	args := make([]any, len(n.lists))
	for i, list := range n.lists {
		var quoted []string
		for _, text := range list[:min(len(list), maxListed)] {
			quoted = append(quoted, quote(text))
		}
		if args[i] = strings.Join(quoted, ", "); len(list) > maxListed {
			args[i] = fmt.Sprintf("%s and %d more", args[i], len(list)-maxListed)
		}
	}
	return fmt.Sprintf(n.format, args...)
}

// noteGaps says what the plan does not tell.
func (r *Report) noteGaps(plan *planfile.Plan) {
	switch {
	case plan.Errored:
		r.note("Planning failed, so changes to roles may be missing. Fix the errors and plan again.")
	case plan.Incomplete && len(plan.Deferred) == 0:
		r.note("The plan covers only part of the configuration, as with -target. A later plan may change more roles.")
	}
	if len(plan.Deferred) > 0 {
		r.note("Changes to %s are deferred to a later plan, and are not reviewed here.", plan.Deferred)
	}

	var unrefreshed, unnamed []string
	for _, change := range plan.Roles {
		if change.Unrefreshed {
			unrefreshed = append(unrefreshed, change.Address)
		}
		if change.Name == "" {
			unnamed = append(unnamed, change.Address)
		}
	}
	if len(unrefreshed) > 0 {
		r.note("The plan lacks the present access of %s, as after a move without a refresh. Plan again without "+
			"-refresh=false.", unrefreshed)
	}
	if len(unnamed) > 0 {
		r.note("The role name of %s is not known until apply, so it is reviewed as a new role.", unnamed)
	}
}

// noteNewAddresses explains a name that one resource deletes and another creates. The two are not merged into an
// update: a plan does not say which Kibana each is on, and on two the merge would hide a gain.
func (r *Report) noteNewAddresses(changes []planfile.Change, actions *kibana.Actions) {
	deleted := map[string]planfile.Change{}
	for _, change := range changes {
		if change.Action == planfile.Delete {
			deleted[change.Name] = change
		}
	}
	for _, change := range changes {
		old, found := deleted[change.Name]
		if !found || change.Action != planfile.Create {
			continue
		}
		net := "its access stays the same"
		if gains, losses := wording.Change(access.Compare(old.Before, change.After, actions)); len(gains)+len(losses) > 0 {
			net = "that comes to " + count(len(gains), "gain", "gains") + " and " + count(len(losses), "loss", "losses")
		}
		r.note("%s deletes the role that %s creates. If both are on one Kibana, "+net+"; add a moved block, or the "+
			"create may come first and fail.", []string{old.Address}, []string{change.Address})
	}
}
