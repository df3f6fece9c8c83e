package audit

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/parallel"
	"terraform-provider-kibana/internal/cli/report"
)

// withInnerFields adds the fields under that of the question which a role or a key grants without it, since that shows that they exist.
func (a *Auditor) withInnerFields(answer *report.Report, q Question) Question {
	written := accessOf(a.roles)
	for _, r := range a.records {
		written = append(written, r.Key.Descriptors...)
	}
	var inner []string
	isNear := func(name string) bool { return access.MayOverlap([]string{name, q.name}) }
	for _, role := range written {
		for _, entry := range role.Elasticsearch.Indices {
			if fields := entry.FieldSecurity; fields != nil && !slices.Contains(fields.Grant, q.field) && slices.ContainsFunc(entry.Names, isNear) {
				inner = append(inner, slices.DeleteFunc(slices.Clone(fields.Grant), func(name string) bool { return !strings.HasPrefix(name, q.field+".") })...)
			}
		}
	}
	if len(inner) > 0 {
		q.concern = access.OnField(q.name, q.privilege, append(grant.Distinct(inner), q.field)...)
		answer.Note("Some role or key grants a field under %s, so that counts as a part of it.", []string{q.field})
	}
	return q
}

// noteInnerFields names the roles that would show what is under the field, if there is anything: the parts of an object, or a keyword.
func (a *Auditor) noteInnerFields(answer *report.Report, q Question, roles []inventory.Role) {
	var names []string
	inner := access.OnField(q.name, "read", q.field+".*")
	for i, isShown := range parallel.Map(roles, func(role inventory.Role) bool { return len(access.Of(role.Access).Common(inner).List) > 0 }) {
		if isShown {
			names = append(names, "role "+a.quotedName(roles[i]))
		}
	}
	if len(names) > 0 {
		answer.Note("A field under %s, such as a keyword, would be shown by: %s. If it has any, ask for %s too.",
			[]string{q.field}, names, []string{q.field + ".*"})
	}
}

// maxPairs bounds the pairs of roles that are compared. Each takes about a millisecond.
const maxPairs = 20_000

// addPairs lists the pairs that get the field, of roles that do not get it alone.
func (a *Auditor) addPairs(answer *report.Report, q Question, roles []inventory.Role) {
	granted, novelty := make([]access.Role, len(roles)), make([]access.Novelty, len(roles))
	for i, role := range roles {
		granted[i], novelty[i] = role.Access, access.Changed
	}
	var pairs [][]inventory.Role
	for x, y := range access.PairsToTry(granted, novelty) {
		if len(pairs) == maxPairs {
			answer.Note("Other pairs of roles may get the field together: there are too many to compare them all.")
			break
		}
		pairs = append(pairs, []inventory.Role{roles[min(x, y)], roles[max(x, y)]})
	}
	for i, found := range parallel.Map(pairs, func(two []inventory.Role) []wording.Line {
		return wording.Granted(access.Of(two[0].Access, two[1].Access).Common(q.concern))
	}) {
		if len(found) > 0 {
			one := a.subjectOfRoles(pairs[i], found)
			one.Kind, one.Name = report.Roles, a.quotedName(pairs[i][0])+" and "+a.quotedName(pairs[i][1])
			one.Given.Names = []string{a.nameOf(pairs[i][0]), a.nameOf(pairs[i][1])}
			answer.Subjects, answer.HasHolders = append(answer.Subjects, one), true
		}
	}
}
