package review

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/cli/report"
)

// The moments of a holder. The first, second, fourth and fifth are the four versions that a role has too.
const (
	inState = iota
	onServer
	// unimported is beforeApply without the records that the plan imports.
	unimported
	beforeApply
	afterApply
	// settled is onServer after the apply. It differs from afterApply only with -unmanaged.
	settled
)

// people has the holders of a review, and the roles that they name.
type people struct {
	holders []holder.Holder
	// before and after have the roles at those two moments, and changed the names whose roles differ between them.
	before, after *holder.Roles
	changed       map[string]bool
	hasClusters   bool
}

// peopleOf is nil if neither the plan nor any other source has holders. It asks Kibana for its roles only if it will need them.
func peopleOf(ctx context.Context, plan *planfile.Plan, options Options, s *server) *people {
	if len(plan.Holders) == 0 && !options.Known.HasHolders {
		return nil
	}
	if plan.HasClusters {
		options.Known = options.Known.WithoutHolders()
	}
	moments := momentsOf(plan, options)
	records := make([][]*holder.Record, len(moments))
	for i, moment := range moments {
		records[i] = moment.Records()
	}
	p := &people{holders: holder.Across(records...), changed: map[string]bool{}, hasClusters: plan.HasClusters}

	rolesBefore, rolesAfter := inventory.RolesOfPlan(plan)
	lookUp := func(known inventory.Inventory) {
		p.before = inventory.Stack(known, moments[beforeApply], rolesBefore).Lookup()
		p.after = inventory.Stack(known, moments[afterApply], rolesAfter).Lookup()
	}
	lookUp(inventory.Inventory{})
	for _, change := range plan.Roles {
		p.changed[change.Name] = !reflect.DeepEqual(p.before.ByName[change.Name], p.after.ByName[change.Name])
	}
	if slices.ContainsFunc(p.holders, p.mayDiffer) {
		if stored, isListed := s.roles(ctx); isListed {
			lookUp(inventory.OfKibana(stored))
		}
	}
	// A name that is sensitive at any moment is hidden at all.
	for _, moment := range []inventory.Inventory{moments[inState], moments[beforeApply], rolesBefore} {
		maps.Copy(p.after.Hidden, moment.HiddenNames())
	}
	p.before.Hidden = p.after.Hidden
	return p
}

func momentsOf(plan *planfile.Plan, options Options) []inventory.Inventory {
	moment := func(below inventory.Inventory, version func(planfile.HolderChange) *holder.Record) inventory.Inventory {
		return inventory.Stack(below, inventory.HoldersOfPlan(plan.Holders, version))
	}
	before := moment(options.Known, func(c planfile.HolderChange) *holder.Record { return c.Before })
	after := moment(options.Known, func(c planfile.HolderChange) *holder.Record { return c.After })
	moments := []inventory.Inventory{
		inState:  moment(options.Known, func(c planfile.HolderChange) *holder.Record { return c.State }),
		onServer: before,
		unimported: moment(options.Known, func(c planfile.HolderChange) *holder.Record {
			if c.IsImported {
				return nil
			}
			return c.Before
		}),
		beforeApply: before, afterApply: after, settled: after,
	}
	if options.Unmanaged {
		moments[inState], moments[onServer], moments[settled] = unmanagedHolders(plan, options.Known, before)
	}
	return moments
}

// mayDiffer reports a holder that may have a line.
func (p *people) mayDiffer(h holder.Holder) bool {
	held := h.Holdings[beforeApply]
	// With one role and no run_as, whatever changes is a line of that role.
	holdsChanged := (len(held.Refs) > 1 || p.after.MayRunAs(held)) && slices.ContainsFunc(held.Refs, func(ref holder.Ref) bool { return p.changed[ref.Name] })
	return holdsChanged || slices.ContainsFunc(h.Holdings, func(other holder.Holding) bool { return !other.IsLike(held) })
}

// heldBy lists the holders of each role after the apply, and of one that the plan deletes, before it.
func (p *people) heldBy(roles []report.Subject) {
	after, before := holder.ByRole(p.holders, afterApply), holder.ByRole(p.holders, beforeApply)
	for i, role := range roles {
		of := after
		if role.Action == report.Delete {
			of = before
		}
		roles[i].HeldBy = []report.Named{}
		for _, h := range of(role.Key) {
			roles[i].HeldBy = append(roles[i].HeldBy, report.NamedOf(*h))
		}
	}
}

// note tells of what the plan's holders name and cannot get, and of rules and descriptors that do not mean what they say.
func (p *people) note(r *report.Report, plan *planfile.Plan, names roleNames) {
	holdersOf := holder.ByRole(p.holders, afterApply)
	for _, change := range plan.Roles {
		if change.Action != planfile.Delete || len(p.after.ByName[change.Name]) > 0 {
			continue
		}
		var labels []string
		for _, h := range holdersOf(change.Name) {
			if h.Holdings[afterApply].Has(holder.Ref{Name: change.Name}) {
				labels = append(labels, report.NamedOf(*h).Label())
			}
		}
		verb := map[bool]string{false: "deleted", true: "renamed"}[change.IsRename]
		if len(labels) > 0 {
			r.Note("Role %s is "+verb+", but is still given to %s. They lose its access, and would get any later role of that name.",
				[]string{names.of(change.Identity)}, labels)
		}
	}
	for _, change := range plan.Holders {
		if change.After == nil || (change.After == change.State && !change.IsImported) {
			continue
		}
		if fields := holder.UnknownFields(change.After.Rule); len(fields) > 0 {
			if change.After.Sensitive.Has(holder.RulePart) {
				fields = []string{report.Sensitive}
			}
			r.Note("The rule of %s tests %s, which Elasticsearch does not have: such a test matches nobody, and under except it excludes "+
				"nobody. The fields are username, dn, groups, realm.name and metadata.KEY.", []string{change.Address}, fields)
		}
		if len(change.Dropped) > 0 {
			r.Note("elasticstack drops %s from the role descriptors of %s without a word, so the key is judged without that.",
				change.Dropped, []string{change.Address})
		}
	}
}

// isRestricted reports a role with a query or a field limit. Only those can do more together than apart.
func isRestricted(role access.Role) bool {
	restricted := len(role.Unknown) > 0
	for _, entry := range role.Elasticsearch.Indices {
		restricted = restricted || entry.Query != "" || entry.FieldSecurity != nil
	}
	for _, entry := range role.Elasticsearch.RemoteIndices {
		restricted = restricted || entry.Query != "" || entry.FieldSecurity != nil
	}
	return restricted
}
