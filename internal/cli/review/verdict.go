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
	var gain, mayGain, lose, critical, mayBeCritical, high int
	for _, one := range r.roles {
		switch {
		case slices.ContainsFunc(one.Gains, isCertain):
			gain++
		case len(one.Gains) > 0:
			mayGain++
		default:
			lose++
		}
		switch worst := wording.Worst(one.Gains); {
		case slices.ContainsFunc(one.Gains, func(line wording.Line) bool { return line.Critical }):
			critical++
		case worst == wording.Critical:
			mayBeCritical++
		case worst == wording.High:
			high++
		}
	}
	changes := joinCounts(", ",
		count(gain, "role gains access", "roles gain access"),
		count(mayGain, "role may gain access", "roles may gain access"),
		count(lose, "role only loses access", "roles only lose access"))
	verdict := joinCounts("; ", cmp.Or(changes, "No role gains or loses access"),
		count(critical, "has a critical gain", "have critical gains"),
		count(mayBeCritical, "may have a critical gain", "may have critical gains"),
		count(high, "has a high gain", "have high gains"))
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
