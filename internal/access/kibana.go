package access

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access/action"
)

// everySpace takes in the spaces to come, so named spaces never add up to it.
const everySpace = "*"

// inSpace is a privilege in a space. A role that was written through Elasticsearch can have a pattern for the space.
type inSpace struct {
	space string
	action.KibanaPrivilege
}

func privilegesBySpace(roles ...Role) map[inSpace]bool {
	all := map[inSpace]bool{}
	for _, role := range roles {
		unknown := pathsOf(role.Unknown)
		for i, grant := range role.Kibana {
			if grant.Spaces == nil && !unknown.has("kibana", i, "spaces") {
				grant.Spaces = []string{everySpace}
			}
			for _, space := range grant.Spaces {
				for _, name := range grant.Base {
					all[inSpace{space, action.KibanaPrivilege{Name: name}}] = true
				}
				for feature, names := range grant.Feature {
					for _, name := range names {
						all[inSpace{space, action.KibanaPrivilege{Feature: feature, Name: name}}] = true
					}
				}
			}
		}
	}
	return all
}

func sortedPrivileges(roles []Role) []inSpace {
	return slices.SortedFunc(maps.Keys(privilegesBySpace(roles...)), func(x, y inSpace) int {
		return cmp.Or(cmp.Compare(x.space, y.space), cmp.Compare(x.Feature, y.Feature), cmp.Compare(x.Name, y.Name))
	})
}

func (c *comparison) kibanaVocabulary() *action.KibanaVocabulary {
	if c.features == nil {
		var privileges []action.KibanaPrivilege
		for _, p := range sortedPrivileges(c.roles) {
			privileges = append(privileges, p.KibanaPrivilege)
		}
		c.features = action.NewKibanaVocabulary(c.kibanaActions, privileges)
	}
	return c.features
}

// spaceEntries gives an entry for each privilege in each space, and doubtful ones for the sub-features that it may include.
func (c *comparison) spaceEntries(roles []Role) (entries []*entry) {
	for _, given := range sortedPrivileges(roles) {
		vocabulary := c.kibanaVocabulary()
		p := privilege{
			feature: given.Feature, name: given.Name,
			actions: vocabulary.Of(given.KibanaPrivilege, given.space == everySpace), mayInclude: vocabulary.MayInclude(given.KibanaPrivilege),
		}
		if vocabulary.IsUnlisted(given.KibanaPrivilege) {
			p.doubt = DoubtUnlisted
		}
		spaces, _ := c.Parse(given.space)
		patterns := []parsedPattern{c.parsed(Pattern{Name: given.space}, spaces)}
		add := func(actions action.Set, doubt Doubt) {
			if !actions.IsEmpty() {
				entries = append(entries, &entry{resource: Space, patterns: patterns, privileges: []privilege{p}, actions: actions, restrictions: noRestrictions, doubt: doubt})
			}
		}
		add(p.actions, Certain)
		add(p.mayInclude, DoubtPartOfRead)
		if p.name == "all" {
			add(p.mayInclude, DoubtPartOfAll)
		}
	}
	return entries
}
