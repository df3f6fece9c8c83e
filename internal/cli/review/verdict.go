package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
)

// verdict is one line, with no text from the plan.
func (r *Report) verdict() string {
	var gain, mayGain, lose, keep int
	standing := map[[2]string][]line{}
	for _, one := range r.roles {
		switch {
		case slices.ContainsFunc(one.Gains, isCertain):
			gain++
		case len(one.Gains) > 0:
			mayGain++
		default:
			lose++
		}
	}
	for i, one := range slices.Concat(r.roles, r.drift) {
		key, gains := [2]string{one.Address, one.Name}, where(one.Gains, line.stands)
		if standing[key] = append(standing[key], gains...); i >= len(r.roles) && len(gains) > 0 {
			keep++
		}
	}
	var critical, mayBeCritical, high int
	for _, gains := range standing {
		switch severity := worst(gains); {
		case slices.ContainsFunc(gains, func(l line) bool { return l.Critical }):
			critical++
		case severity == wording.Critical:
			mayBeCritical++
		case severity == wording.High:
			high++
		}
	}

	changes := joinCounts(", ",
		count(gain, "role gains access", "roles gain access"),
		count(mayGain, "role may gain access", "roles may gain access"),
		count(keep, "role keeps access that was added by hand", "roles keep access that was added by hand"),
		count(lose, "role only loses access", "roles only lose access"))
	verdict := joinCounts("; ", cmp.Or(changes, "No role gains or loses access"),
		count(critical, "has a critical gain", "have critical gains"),
		count(mayBeCritical, "may have a critical gain", "may have critical gains"),
		count(high, "has a high gain", "have high gains"))
	if len(r.drift) > keep {
		verdict += "; " + count(len(r.drift), "role was changed by hand", "roles were changed by hand")
	}
	if left := len(r.unapproved()); r.hasApproval && left > 0 {
		verdict += "; " + count(left, "gain is not approved", "gains are not approved")
	} else if r.hasApproval && gain+mayGain+keep > 0 {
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
