package inventory

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/text/english"
)

// Past is the change from one inventory to another.
type Past struct {
	// Plan would lead from the one to the other.
	Plan *planfile.Plan
	// Warnings say what only one side has read, and Notes what else cannot be compared.
	Warnings []string
	Notes    []report.Note
}

// Between compares two inventories. Only one of them may have a server's whole list. What the later one lacks is then taken
// to be as it was, and what the earlier one lacks to be new, unless it is built in.
func Between(earlier, later Inventory) Past {
	earlier, later = earlier.withNamesFrom(later), later.withNamesFrom(earlier)
	both, plan := Stack(earlier, later), &planfile.Plan{IsPast: true}
	var unknown []string
	for _, name := range slices.Sorted(maps.Keys(both.roles)) {
		for at := range max(len(earlier.roles[name]), len(later.roles[name])) {
			was, is := itemAt(earlier.roles[name], at), itemAt(later.roles[name], at)
			if is == nil && !later.HasKibana && (earlier.HasKibana || was.IsReserved) {
				is = was
			} else if was == nil && !earlier.HasKibana && later.HasKibana && is.IsReserved {
				was = is
			}
			change := changeOf(name, was, is)
			if was != nil && is != nil && len(was.Access.Unknown)+len(is.Access.Unknown) > 0 {
				unknown = append(unknown, change.Address)
			}
			plan.Roles = append(plan.Roles, change)
		}
	}

	s := newSaver(both)
	for _, key := range both.keys() {
		for at := range max(len(earlier.records[key]), len(later.records[key])) {
			was, is := recordAt(earlier.records[key], at), recordAt(later.records[key], at)
			switch {
			case is == nil && earlier.Lists[key.kind] && !later.Lists[key.kind]:
				is = was
			case was == nil && !earlier.Lists[key.kind] && later.Lists[key.kind] && is.IsReserved:
				was = is
			}
			r, isPartlyUnknown := cmp.Or(is, was), false
			if was != nil && is != nil {
				isPartlyUnknown = !is.IsDisabled && (was.Unknown|is.Unknown != 0 || (was.Key.Copy == nil) != (is.Key.Copy == nil))
				if s.isSame(was, is) {
					was = is
				}
			}
			if isPartlyUnknown {
				unknown = append(unknown, cmp.Or(r.Address, report.Named{Kind: report.Kind(r.Kind), Name: r.Name}.Label()))
			}
			plan.Holders = append(plan.Holders, planfile.HolderChange{Address: cmp.Or(r.Address, r.Name), State: was, Before: was, After: is})
			plan.HasClusters = plan.HasClusters || key.cluster != ""
		}
	}
	if len(unknown) > 0 {
		both.Note("Some values of %s are not known on both sides, such as a sensitive one in a snapshot. A change of those may not show, "+
			"and a line may call them not known until apply.", unknown)
	}
	if !both.HasHolders {
		both.Note("Neither side has role mappings, users or API keys, so only roles are compared.")
	}
	return Past{plan, unevenness(earlier, later), both.Notes}
}

// withNamesFrom gives a snapshot's roles the sensitive names that another inventory has for them.
func (i Inventory) withNamesFrom(other Inventory) Inventory {
	i.roles = maps.Clone(i.roles)
	for _, named := range other.Roles() {
		if saved := i.roles[named.standIn()]; named.IsHidden && len(saved) == 1 {
			role := saved[0]
			role.Name = named.Name
			delete(i.roles, named.standIn())
			i.addRoles(role.Name, role)
		}
	}
	return i
}

// How much a side has read of some kind.
const (
	readNone = iota
	readSome
	readAll
)

// unevenness says of which kinds one side has read more than the other, and what comes of that.
func unevenness(earlier, later Inventory) (warnings []string) {
	var kept, deleted, created []string
	isAlike := earlier.isOfTerraform && later.isOfTerraform
	compare := func(what string, extent func(Inventory) int) {
		switch was, is := extent(earlier), extent(later); {
		case was == readAll && is != readAll:
			kept = append(kept, what)
		case was > is:
			deleted = append(deleted, what)
		case was < is:
			created = append(created, what)
		}
	}
	extentOf := func(isAll, isSome bool) int {
		switch {
		case isAll:
			return readAll
		case isSome:
			return readSome
		}
		return readNone
	}
	compare("roles", func(i Inventory) int { return extentOf(i.HasKibana, isAlike || len(i.roles) > 0) })
	for _, kind := range holder.Kinds {
		compare(kind.Plural(), func(i Inventory) int {
			return extentOf(i.Lists[kind], isAlike || i.hasRecord(func(r *holder.Record) bool { return r.Kind == kind && !r.IsInFile }))
		})
	}
	compare("role_mapping.yml", func(i Inventory) int {
		return extentOf(false, i.hasRecord(func(r *holder.Record) bool { return r.IsInFile }))
	})

	warn := func(kinds []string, lead, outcome string) {
		if len(kinds) > 0 {
			warnings = append(warnings, lead+english.Some(kinds, len(kinds))+outcome)
		}
	}
	warn(kept, "Only the earlier side has all the ", ", so those that the later one lacks are taken to be unchanged. "+
		"To see every change, read the later side as the snapshot was read, such as with -elasticsearch.")
	warn(deleted, "Only the earlier side has any ", ", so those show as deleted. If they were only not read, add them with -with.")
	warn(created, "The later side has read more of the ", ", so those that the earlier one lacks show as new.")
	return warnings
}

func (i Inventory) hasRecord(test func(*holder.Record) bool) bool {
	for _, records := range i.records {
		if slices.ContainsFunc(records, test) {
			return true
		}
	}
	return false
}

func itemAt[T any](items []T, at int) *T {
	if at < len(items) {
		return &items[at]
	}
	return nil
}

func recordAt(records []*holder.Record, at int) *holder.Record {
	if at < len(records) {
		return records[at]
	}
	return nil
}

// changeOf takes nil for a role that is not there.
func changeOf(name string, was, is *Role) planfile.Change {
	change := planfile.Change{Identity: planfile.Identity{Address: "role " + name, Name: name}, Action: planfile.Update}
	if was != nil {
		change.Before, change.SensitiveName = was.Access, was.IsHidden
	}
	if is != nil {
		change.After, change.SensitiveName = is.Access, change.SensitiveName || is.IsHidden
	}
	if change.SensitiveName {
		change.Address = "role " + report.Sensitive
	}
	switch {
	case was == nil:
		change.Action = planfile.Create
	case is == nil:
		change.Action = planfile.Delete
	case isSameRole(change.Before, change.After):
		// What is sensitive on either side stays hidden.
		change.After.Sensitive = slices.Concat(change.Before.Sensitive, change.After.Sensitive)
		change.Action, change.Before = planfile.Keep, change.After
	}
	return change
}

// isSameRole compares the sensitive values too, unless one side is from a snapshot that left them out.
func isSameRole(x, y access.Role) bool {
	if len(x.Unknown)+len(y.Unknown) == 0 {
		x.Sensitive, y.Sensitive = nil, nil
	}
	return bytes.Equal(encoded(savedAccessOf(x), ""), encoded(savedAccessOf(y), ""))
}

// isSame compares what both records have. It is false for two that may differ in a sensitive value.
func (s saver) isSame(x, y *holder.Record) bool {
	unknown := x.Unknown | y.Unknown
	if (x.Sensitive|y.Sensitive)&^unknown != 0 || (!unknown.Has(holder.MetadataPart) && !maps.Equal(x.Metadata, y.Metadata)) {
		return false
	}
	a, b := *x, *y
	if a.Key.Copy == nil || b.Key.Copy == nil {
		a.Key.Copy, b.Key.Copy = nil, nil
	}
	return bytes.Equal(encoded(s.record(&a), ""), encoded(s.record(&b), ""))
}
