package holder

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/fingerprint"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/text/printable"
)

// unlisted is access that is known only by where it comes from.
type unlisted struct {
	what source
	// ref is set for someRoles, and for a trait that is a role's name.
	ref Ref
	// path and value are a trait's: the placeholder, and the JSON that it stands for.
	path, value string
	isSecret    bool
}

type source string

// These go into the ids of saved reviews, so they never change.
const (
	someRoles          source = "roles"
	ownersAccess       source = "owner"
	unknownDescriptors source = "descriptors"
	trait              source = "trait"
	lostTrait          source = "lost trait"
)

func (u unlisted) isSameTrait(other unlisted) bool {
	u.isSecret = other.isSecret
	return u == other
}

const superuser = "superuser"

func takesOver(name string) bool { return name == superuser || name == "kibana_system" }

// builtIn has the names of the reserved roles of Elasticsearch 8 and 9. What they permit changes with each release.
var builtIn = strings.Fields(`
	apm_system apm_user beats_admin beats_system data_frame_transforms_admin data_frame_transforms_user editor enrich_user
	inference_admin inference_user ingest_admin kibana_admin kibana_system kibana_user logstash_admin logstash_system
	machine_learning_admin machine_learning_user monitoring_user remote_monitoring_agent remote_monitoring_collector
	reporting_user rollup_admin rollup_user snapshot_user superuser transform_admin transform_user transport_client viewer
	watcher_admin watcher_user`)

// IsBuiltIn reports the name of a reserved role.
func IsBuiltIn(name string) bool { return slices.Contains(builtIn, name) }

// describer gives the lines of one role.
type describer func(*access.Set) []wording.Line

func (r Remainder) unlistedLines(describe describer) (lines []wording.Line) {
	for _, u := range r.unlisted {
		switch u.what {
		case someRoles:
			lines = append(lines, r.linesOfRef(u.ref, describe)...)
		case ownersAccess:
			lines = append(lines, u.line(wording.Critical, true, "all that its owner can do, since it has no role descriptors"))
		case unknownDescriptors:
			lines = append(lines, u.line(wording.Critical, false, "all that its owner can do: its role descriptors are not known"))
		case trait, lostTrait:
			lines = append(lines, r.roles.lineOfTrait(u))
		}
	}
	// Two templates can fit one role.
	seen := map[fingerprint.Fingerprint]bool{}
	return slices.DeleteFunc(lines, func(line wording.Line) bool {
		key := line.Fingerprint.WithPrefix(line.Text)
		defer func() { seen[key] = true }()
		return seen[key]
	})
}

func (r Remainder) linesOfRef(ref Ref, describe describer) (lines []wording.Line) {
	u := r.roles.masked(unlisted{what: someRoles, ref: ref})
	switch found := r.roles.find(ref.Name); {
	case ref.Kind == ByUnknown:
		return []wording.Line{u.line(wording.Critical, false, "anything: a role's name is not known until apply")}
	case ref.Kind == ByTemplate && ref.Fits(superuser):
		return []wording.Line{u.line(wording.Critical, true, "any role that a template makes of the user's name, groups or metadata, superuser included"+wording.Takeover)}
	case ref.Kind == ByTemplate:
		lines = []wording.Line{u.line(wording.High, false, "any later role whose name fits "+r.roles.Quoted(ref))}
		for _, name := range grant.Distinct(slices.AppendSeq(slices.Clone(builtIn), maps.Keys(r.roles.ByName))) {
			if ref.Fits(name) {
				lines = append(lines, r.linesOfRef(Ref{Name: name}, describe)...)
			}
		}
		return lines
	case len(found) > 0:
		for _, role := range found {
			lines = append(lines, describe(access.Of(role))...)
		}
		return lines
	}
	return []wording.Line{r.roles.lineOfMissingRole(ref)}
}

func (roles *Roles) lineOfMissingRole(ref Ref) wording.Line {
	u, all := roles.masked(unlisted{what: someRoles, ref: ref}), "all that role "+roles.Quoted(ref)+" permits"
	switch {
	case takesOver(ref.Name):
		return u.line(wording.Critical, true, all+wording.Takeover)
	case IsBuiltIn(ref.Name):
		return u.line(wording.High, true, all+": it is built in, and a connection to Kibana would list its access")
	case roles.IsFromKibana:
		return u.line(wording.High, false, all+": Kibana has no such role, but roles.yml may")
	}
	return u.line(wording.Critical, false, all+": it is not known here. Connect to Kibana, or pass it with -with")
}

func (roles *Roles) lineOfTrait(u unlisted) wording.Line {
	const lead = "other documents: a query of its roles uses "
	switch u = roles.masked(u); {
	case u.what == lostTrait && u.path == rolesPlaceholder:
		return u.line(wording.High, false, lead+u.path+" to exclude, without "+roles.Quoted(u.ref)+" among them")
	case u.what == lostTrait:
		return u.line(wording.High, false, lead+printable.Line(u.path)+" to exclude, with no value")
	case u.path == rolesPlaceholder:
		return u.line(wording.High, false, lead+u.path+", with "+roles.Quoted(u.ref)+" among them")
	case u.value == "":
		return u.line(wording.High, false, lead+u.path+", which is not known until apply")
	}
	return u.line(wording.High, false, lead+printable.Line(u.path+", with the value "+u.value))
}

// NameOf gives what to print for a reference.
func (roles *Roles) NameOf(ref Ref) string {
	switch {
	case ref.Kind == ByUnknown:
		return grant.NotKnown
	case roles.Hidden[ref.Name]:
		return grant.Sensitive
	}
	return ref.Name
}

// Quoted is NameOf in quotes, unless that only stands for a name.
func (roles *Roles) Quoted(ref Ref) string {
	if name := roles.NameOf(ref); name != ref.Name {
		return name
	}
	return strconv.Quote(ref.Name)
}

// masked takes the sensitive values out, for the id.
func (roles *Roles) masked(u unlisted) unlisted {
	if u.isSecret {
		u.value = grant.Sensitive
	}
	if u.ref.Kind != ByUnknown && roles.Hidden[u.ref.Name] {
		u.isSecret = true
	}
	return u
}

func (u unlisted) line(severity wording.Severity, isCertain bool, text string) wording.Line {
	if !isCertain {
		text = "possibly " + text
	}
	if u.isSecret {
		u.ref.Name, u.ref.template = "", ""
	}
	identity := fmt.Sprintf("%s %q %q %q %q", u.what, u.ref.Name, u.ref.template, u.path, u.value)
	return wording.Line{
		Kind: wording.KindUnknown, Text: text, Severity: severity, Certain: isCertain, Critical: isCertain && severity == wording.Critical,
		Fingerprint: fingerprint.Fingerprint{HasSecret: u.isSecret}.WithPrefix(identity),
		Columns:     wording.Columns{Privileges: []string{strings.TrimPrefix(text, "possibly ")}, Names: []string{}},
	}
}
