package holder

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/fingerprint"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/text/english"
	"terraform-provider-kibana/internal/text/printable"
)

// MayRunAs is false for a holding whose known roles have no run_as. It takes no search.
func (roles *Roles) MayRunAs(held Holding) bool {
	has := func(role access.Role) bool { return len(role.Elasticsearch.RunAs) > 0 }
	if r := held.Record; r != nil && r.Kind == APIKey {
		return r.Key.mayHave(has)
	}
	return slices.ContainsFunc(held.Refs, func(ref Ref) bool { return slices.ContainsFunc(roles.find(ref.Name), has) })
}

// mayHave is false unless both the descriptors and the owner's roles have a role that passes the test, where they limit the key.
func (k Key) mayHave(test func(access.Role) bool) bool {
	return (len(k.Descriptors) == 0 || slices.ContainsFunc(k.Descriptors, test)) &&
		(k.Copy == nil || slices.ContainsFunc(slices.Collect(maps.Values(k.Copy)), test))
}

// TakesOver reports a holding that surely can take over the cluster.
func (roles *Roles) TakesOver(held Holding) bool {
	nothing := &access.Concern{}
	return roles.MayReach(held, nothing) && slices.ContainsFunc(
		roles.AccessOf(held).Lines(func(s *access.Set) access.Differences { return s.Reach(nothing) }),
		func(line wording.Line) bool { return line.Critical })
}

// Target is someone whom a holder may run as.
type Target struct {
	// Username is "" if it is not known, and may be sensitive. Shown then stands for it.
	Username, Shown string
}

// Targets gives the usernames that a holder has at a moment: a user's own, or the exact one that a rule names.
func (h Holder) Targets(moment int) (targets []Target) {
	if r := h.Holdings[moment].Record; r != nil && r.Kind == User {
		return []Target{{r.Name, h.Name}}
	}
	for _, c := range h.usernames {
		if c.form == isText && h.HasSecret {
			targets = append(targets, Target{c.value, grant.Sensitive})
		} else if c.form == isText {
			targets = append(targets, Target{c.value, c.value})
		}
	}
	return targets
}

// RunsAs gives those of the targets that a holding may run as.
func (roles *Roles) RunsAs(held Holding, targets []Target) (found []Target) {
	if len(targets) == 0 || !roles.MayRunAs(held) {
		return nil
	}
	a := roles.AccessOf(held)
	written := a.Known
	if held.Record != nil {
		written = slices.Concat(written, held.Record.Key.Descriptors)
	}
	mayRunAs, isSecret := a.set.RunsAs(), grant.SecretsOf(written).HideExamples
	for _, t := range targets {
		if isSecret {
			t.Shown = grant.Sensitive
		}
		if mayRunAs(t.Username) {
			found = append(found, t)
		}
	}
	return found
}

// Without gives the targets that are not among some others.
func Without(targets, others []Target) []Target {
	return slices.DeleteFunc(slices.Clone(targets), func(t Target) bool {
		return slices.ContainsFunc(others, func(other Target) bool { return other.Username == t.Username })
	})
}

// RunAsLines has one line for all the targets, if there are any. Their access is critical, or else some that was asked about.
func RunAsLines(targets []Target, isCritical bool) []wording.Line {
	const most = 10
	if len(targets) == 0 {
		return nil
	}
	var names []string
	for _, t := range targets {
		names = append(names, t.Shown)
	}
	line := wording.Line{
		Kind: wording.KindRunAs, Certain: true, Severity: wording.High, Example: names[0],
		Columns:     wording.Columns{Privileges: []string{"run_as"}, Names: names},
		Fingerprint: fingerprint.Fingerprint{HasSecret: slices.Contains(names, grant.Sensitive)}.WithPrefix("run as " + strings.Join(names, "\n")),
	}
	who := "run as a user who can: "
	if isCritical {
		who, line.Severity, line.Critical = "run as a user who can take over the cluster: ", wording.Critical, true
	}
	line.Text = who + printable.Line(english.Some(names, most))
	if !slices.ContainsFunc(targets, func(t Target) bool { return t.Username != "" }) {
		line = line.Possibly()
	}
	return []wording.Line{line}
}
