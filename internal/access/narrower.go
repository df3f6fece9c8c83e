package access

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// NarrowerPrivileges gives the parts of a difference's privilege that the other role has on all the same names. For a
// loss of all, those may be read and write. A privilege has a Feature only in Kibana.
func (found Differences) NarrowerPrivileges(d Difference) (narrower []action.KibanaPrivilege) {
	c := found.comparison
	if d.Aspect != Privilege || d.gathered.other == nil {
		return nil
	}
	whole := d.gathered.permission
	whole.actions = d.privilege.actions
	for _, o := range distinctOrigins(c.near(d.gathered.other, &whole)) {
		if o.entry.doubt != Certain || c.Subset(whole.names, o.names) != pattern.Yes {
			continue
		}
		for _, p := range o.entry.privileges {
			isRelated := d.Feature == "" || d.Feature == p.feature
			if isRelated && !p.actions.IsEmpty() && p.actions.Within(whole.actions) && !whole.actions.Within(p.actions) {
				narrower = append(narrower, action.KibanaPrivilege{Feature: p.feature, Name: p.name})
			}
		}
	}
	slices.SortFunc(narrower, func(x, y action.KibanaPrivilege) int {
		return cmp.Or(cmp.Compare(x.Feature, y.Feature), cmp.Compare(x.Name, y.Name))
	})
	return slices.Compact(narrower)
}
