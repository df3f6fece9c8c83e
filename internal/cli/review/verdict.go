package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/review/planfile"
	"terraform-provider-kibana/internal/group"
)

// tally counts roles. Each whose access the plan changes is in one of gain, mayGain and lose.
type tally struct {
	gain, mayGain, lose int
	// imported counts the roles that are imported as they are, and have critical or high access.
	imported int
	// drifted counts the roles that were changed by hand, and keep those of them that keep a gain.
	drifted, keep                 int
	critical, mayBeCritical, high int
}

func (r *Report) tally() (t tally) {
	for _, one := range r.roles {
		switch {
		case one.Action == planfile.Import:
			t.imported++
		case slices.ContainsFunc(one.Gains, isCertain):
			t.gain++
		case len(one.Gains) > 0:
			t.mayGain++
		default:
			t.lose++
		}
	}
	identity := func(one role) [2]string { return [2]string{one.Address, one.Name} }
	for _, sameRole := range group.By(r.drift, identity) {
		t.drifted++
		if slices.ContainsFunc(sameRole, func(one role) bool { return slices.ContainsFunc(one.Gains, line.remains) }) {
			t.keep++
		}
	}

	// A role can be both among the plan's changes and among the drift, and counts once, by its worst gain.
	for _, sameRole := range group.By(slices.Concat(r.roles, r.drift), identity) {
		var gains []line
		for _, one := range sameRole {
			gains = append(gains, where(one.Gains, line.remains)...)
		}
		switch severity := worst(gains); {
		case slices.ContainsFunc(gains, func(l line) bool { return l.Critical }):
			t.critical++
		case severity == wording.Critical:
			t.mayBeCritical++
		case severity == wording.High:
			t.high++
		}
	}
	return t
}

// verdict is one line, with no text from the plan.
func (r *Report) verdict() string {
	t := r.tally()
	changes := joinCounts(", ",
		count(t.gain, "role gains access", "roles gain access"),
		count(t.mayGain, "role may gain access", "roles may gain access"),
		count(t.imported, "role is imported with access to review", "roles are imported with access to review"),
		count(t.keep, "role keeps access that was added by hand", "roles keep access that was added by hand"),
		count(t.lose, "role only loses access", "roles only lose access"))
	verdict := joinCounts("; ", cmp.Or(changes, "No role gains or loses access"),
		count(t.critical, "has a critical gain", "have critical gains"),
		count(t.mayBeCritical, "may have a critical gain", "may have critical gains"),
		count(t.high, "has a high gain", "have high gains"))
	if t.drifted > t.keep {
		verdict += "; " + count(t.drifted, "role was changed by hand", "roles were changed by hand")
	}
	hasApproval := len(r.approvals) > 0
	if left := len(r.unapproved()); hasApproval && left > 0 {
		verdict += "; " + count(left, "gain is not approved", "gains are not approved")
	} else if hasApproval && t.gain+t.mayGain+t.imported+t.keep > 0 {
		verdict += "; every gain is approved"
	}
	if r.partial {
		return "The plan is incomplete. As far as it goes, " + strings.ToLower(verdict)
	}
	return verdict
}

// joinCounts leaves out those that count nothing.
func joinCounts(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return strings.HasPrefix(part, "0 ") }), separator)
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
