package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
)

// rank is how soon a reviewer should see a role.
type rank int

const (
	rankCritical rank = iota
	rankMayBeCritical
	rankGains
	rankMayGain
	rankLoses
)

func (r role) rank() rank {
	switch {
	case slices.ContainsFunc(r.Gains, func(g wording.Line) bool { return g.Critical }):
		return rankCritical
	case slices.ContainsFunc(r.Gains, func(g wording.Line) bool { return g.MayBeCritical }):
		return rankMayBeCritical
	case r.surelyGains():
		return rankGains
	case len(r.Gains) > 0:
		return rankMayGain
	}
	return rankLoses
}

func (r role) surelyGains() bool {
	return slices.ContainsFunc(r.Gains, func(g wording.Line) bool { return g.Certain })
}

// ranked has the roles in the order for people to read.
func (r *Report) ranked() []role {
	return slices.SortedStableFunc(slices.Values(r.roles), func(a, b role) int { return cmp.Compare(a.rank(), b.rank()) })
}

// verdict is one line, with no text from the plan.
func (r *Report) verdict() string {
	var gain, mayGain, lose int
	ranks := map[rank]int{}
	for _, one := range r.roles {
		switch {
		case one.surelyGains():
			gain++
		case len(one.Gains) > 0:
			mayGain++
		default:
			lose++
		}
		ranks[one.rank()]++
	}
	parts := slices.DeleteFunc([]string{
		count(gain, "role gains access", "roles gain access"),
		count(mayGain, "role may gain access", "roles may gain access"),
		count(lose, "role only loses access", "roles only lose access"),
	}, func(part string) bool { return strings.HasPrefix(part, "0 ") })

	verdict := cmp.Or(strings.Join(parts, ", "), "No role gains or loses access")
	if n := ranks[rankCritical]; n > 0 {
		verdict += "; " + count(n, "has a critical gain", "have critical gains")
	}
	if n := ranks[rankMayBeCritical]; n > 0 {
		verdict += "; " + count(n, "may have a critical gain", "may have critical gains")
	}
	if r.partial {
		return "The plan is incomplete. As far as it goes, " + strings.ToLower(verdict)
	}
	return verdict
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
