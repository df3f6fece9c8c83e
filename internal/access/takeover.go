package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/pattern"
)

// builtInSuperuser is the user that every cluster has with the role superuser.
const builtInSuperuser = "elastic"

// takeoverNames has a pattern, written as in a role, for the users to run as and one for the indices to write to, with
// which a user can give itself any role. TestSeverity, in package wording, has the cases.
var takeoverNames = map[Resource]string{RunAs: builtInSuperuser, Index: securityIndices}

// takeover says whether a difference is a way to take over the cluster.
func (c *comparison) takeover(d *Difference) pattern.Answer {
	switch g := d.gathered; {
	case d.Unknown != nil && d.Unknown.mayTakeOver:
		return pattern.Undecided
	case d.Resource == Unknown && slices.ContainsFunc(c.roles, func(role Role) bool { return mayTakeOver(role, d.Pattern.Name) }):
		return pattern.Undecided
	case d.Resource == Cluster:
		return c.hasTakeoverActions(d)
	case d.Resource == RunAs:
		return c.Exists(c.Intersect(g.pattern.matches, c.builtIn(takeoverNames[RunAs])))
	case d.Resource == Index && g.restricted:
		byActions := c.hasTakeoverActions(d)
		if byActions == pattern.No {
			return pattern.No
		}
		if byNames := c.Exists(c.Intersect(g.names, c.named(Index, securityIndices))); byNames != pattern.Yes {
			return byNames
		}
		return byActions
	}
	return pattern.No
}

// hasTakeoverActions judges a privilege as a whole, even if the other role has some of it.
func (c *comparison) hasTakeoverActions(d *Difference) pattern.Answer {
	switch {
	case d.privilege.actions.Union(d.gathered.actions).Meets(c.vocabulary(d.Resource).Takeover):
		return pattern.Yes
	case d.privilege.doubt != Certain:
		return pattern.Undecided
	}
	return pattern.No
}

// mayTakeOver reports whether the value at a path, which is not known, could make the role a takeover.
func mayTakeOver(role Role, path string) bool {
	indices := attributes[Index]
	if slices.Contains([]string{"", "elasticsearch", attributes[Cluster], attributes[RunAs], indices}, path) {
		return true
	}
	i, attribute, ok := splitEntryPath(path, indices)
	if !ok || i >= len(role.Elasticsearch.Indices) || attribute == "query" || attribute == "field_security" {
		return false
	}
	return role.Elasticsearch.Indices[i].AllowRestrictedIndices || pathsOf(role.Unknown).has(indices, i, "allow_restricted_indices")
}
