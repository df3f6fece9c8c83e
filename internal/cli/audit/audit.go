// Package audit answers questions about an inventory: who reaches an index, a field or a space (question.go, whocan.go,
// field.go, run_as.go), and what some roles, a user, a key or a group can do (whatcan.go, people.go). The notes of the second
// are in helpdesk.go, upkeep.go and notes.go. Both fill a report.
package audit

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/report"
)

// Auditor asks one inventory.
type Auditor struct {
	inventory.Inventory
	lookup  *holder.Roles
	roles   []inventory.Role
	records []*holder.Record
	holders []holder.Holder
}

// Of works out the holders.
func Of(known inventory.Inventory) *Auditor {
	records := known.Records()
	return &Auditor{known, known.Lookup(), known.Roles(), records, holder.Across(records)}
}

// newAnswer has no subjects yet.
func (a *Auditor) newAnswer(warnings []string) *report.Report {
	return &report.Report{IsAudit: true, HasHolders: a.HasHolders, Warnings: warnings, Notes: slices.Clone(a.Notes), Unseen: a.unseen()}
}

func (a *Auditor) unseen() string {
	parts := []string{"what aliases point to", "remote clusters", "roles.yml"}
	if !a.HasKibana {
		parts = append(parts, "Kibana's other roles")
	}
	if !a.HasHolders {
		return "Not seen: " + strings.Join(parts, ", ") + ", and who holds a role (add -elasticsearch or -with)."
	}
	for _, kind := range holder.Kinds {
		if !a.Lists[kind] {
			parts = append(parts, "the server's other "+kind.Plural())
		}
	}
	return "Not seen: " + strings.Join(parts, ", ") + ", file users, anonymous roles, delegated realms, and who is in a group."
}

func (a *Auditor) nameOf(role inventory.Role) string {
	return a.lookup.NameOf(holder.Ref{Name: role.Name})
}

func (a *Auditor) quotedName(role inventory.Role) string {
	return a.lookup.Quoted(holder.Ref{Name: role.Name})
}

func (a *Auditor) subjectOfRoles(held []inventory.Role, lines []wording.Line) report.Subject {
	var names, titles []string
	for _, one := range held {
		title := a.quotedName(one)
		if one.IsReserved {
			title += " (built-in)"
		}
		if one.IsDisabled {
			title += " (disabled until the license covers it)"
		}
		names, titles = append(names, a.nameOf(one)), append(titles, title)
	}
	s := report.Subject{Kind: report.Role, Name: strings.Join(names, ", "), Gains: report.Lines(lines)}
	if len(held) == 1 {
		s.IsReserved, s.Title = held[0].IsReserved, "Role "+titles[0]
	} else {
		s.Title = "Roles " + strings.Join(titles, ", ") + ", held together"
	}
	return s
}

// subjectOfHolder names those of its roles that pass a test. A key's are those that it has copied.
func (a *Auditor) subjectOfHolder(h holder.Holder, lines []wording.Line, counts func(name string) bool) report.Subject {
	s, held := report.Subject{Kind: report.Kind(h.Kind), Name: h.Name, Gains: report.Lines(lines)}, h.Holdings[0]
	refs := held.Refs
	if r := held.Record; r != nil && h.Kind == holder.APIKey {
		s.Owner = r.Key.Owner
		if r.ID != r.Address {
			s.Key = r.ID
		}
		for _, name := range slices.Sorted(maps.Keys(r.Key.Copy)) {
			refs = append(refs, holder.Ref{Name: name})
		}
	}
	for _, ref := range refs {
		if ref.Kind == holder.ByTemplate {
			s.Given.Patterns = append(s.Given.Patterns, a.lookup.NameOf(ref))
		} else if counts(ref.Name) {
			s.Given.Names = append(s.Given.Names, a.lookup.NameOf(ref))
		}
	}
	return s
}
