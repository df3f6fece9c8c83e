package access

import (
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/concern"
	"terraform-provider-kibana/internal/access/difference"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/access/permission"
	"terraform-provider-kibana/internal/kibana"
)

// Common gives what the set permits of what a concern is about.
func (s *Set) Common(about *Concern) Differences {
	return s.audit(about, false)
}

// Reach is Common with the ways to take over the cluster, since those reach everything.
func (s *Set) Reach(about *Concern) Differences {
	return s.audit(about, true)
}

func (s *Set) audit(about *Concern, withTakeovers bool) Differences {
	roles := rolesIn([]Remainder{{has: s}})
	u := permission.NewUniverse(nil, slices.Concat(roles, about.VocabularyRoles())...)
	asked, words := concern.NewMatcher(u, about), difference.NewDescriber(u, nil)
	withTakeovers = withTakeovers && slices.ContainsFunc(roles, mayTakeOver)

	var takeovers, common []difference.Difference
	for _, resource := range grant.Resources {
		isAsked := resource == grant.Unknown || resource == grant.Unmanaged || about.Names(resource)
		mayBeTakeover := withTakeovers && slices.Contains([]grant.Resource{grant.Cluster, grant.RunAs, grant.Index, grant.Unknown}, resource)
		if !isAsked && !mayBeTakeover {
			continue
		}
		all := newEvaluation(u, resource).permissionsIn(s)
		describe := func(permissions []*permission.Permission) []difference.Difference {
			return words.Describe(u.Beyond(&permission.Set{Entries: all.Entries, Permissions: permissions}, &permission.Set{}))
		}
		if mayBeTakeover {
			candidates, _ := permission.Partition(all.Permissions, func(p *permission.Permission) bool { return p.Restricted || resource != grant.Index })
			takeovers = append(takeovers, slices.DeleteFunc(describe(candidates), func(d difference.Difference) bool { return d.Takeover == pattern.No })...)
		}
		if isAsked {
			var shared []*permission.Permission
			for _, p := range all.Permissions {
				shared = append(shared, asked.Concerning(*p)...)
			}
			common = append(common, describe(shared)...)
		}
	}
	return Differences{List: append(takeovers, common...), Universe: u}
}

// mayTakeOver is false for most roles, and only for those that surely cannot.
func mayTakeOver(role Role) bool {
	es := role.Elasticsearch
	if len(role.Unknown)+len(es.RunAs) > 0 || slices.ContainsFunc(es.Indices, func(entry kibana.IndexGrant) bool { return entry.AllowRestrictedIndices }) {
		return true
	}
	if len(es.Cluster) == 0 {
		return false
	}
	cluster := action.Cluster.Vocabulary(es.Cluster)
	return slices.ContainsFunc(es.Cluster, func(name string) bool { return cluster.IsGuessed(name) || cluster.Of(name).Meets(cluster.Takeover) })
}

// MayReach is false only for a role that adds nothing to Reach, alone or beside any others. It takes no search.
func MayReach(role Role, about *Concern) bool {
	return len(grant.UnmanagedOf(role)) > 0 || mayTakeOver(role) || MayBeNear(role, about) ||
		slices.ContainsFunc(grant.SortedPrivileges(about.Roles), func(asked grant.InSpace) bool {
			return slices.ContainsFunc(role.Kibana, func(entry kibana.SpaceGrant) bool {
				return slices.ContainsFunc(entry.Spaces, func(space string) bool { return MayOverlap([]string{space, asked.Space}) })
			})
		})
}

// RunsAs gives a test for the users that the set may run as. The name "" is one that is not known.
func (s *Set) RunsAs() func(user string) bool {
	u := permission.NewUniverse(nil, rolesIn([]Remainder{{has: s}})...)
	permissions := newEvaluation(u, grant.RunAs).permissionsIn(s).Permissions
	return func(user string) bool {
		return slices.ContainsFunc(permissions, func(p *permission.Permission) bool { return user == "" || u.Has(p.Names, user) != pattern.No })
	}
}
