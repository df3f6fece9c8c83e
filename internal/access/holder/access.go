package holder

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/kibana"
)

// Roles are the roles of one moment.
type Roles struct {
	// ByName has more than one for a name that is on several servers.
	ByName map[string][]access.Role
	// IsFromKibana is set if they include all that Kibana lists.
	IsFromKibana bool
	// Hidden has the names that are sensitive.
	Hidden map[string]bool
}

// Access is what a Holding can do.
type Access struct {
	roles *Roles
	// Known are the roles whose privileges are compared. A key has none of its own.
	Known []access.Role
	set   *access.Set
	// unlisted is what cannot be compared, and only equals itself.
	unlisted []unlisted
	// traits are what its roles' queries fill in, of all the traits that it has.
	traits, allTraits []unlisted
	// isUnbounded is set if nothing can be more. For isForWorkflow and isRenewed, see Key.
	isUnbounded, isForWorkflow, isRenewed bool
}

// Of is the access of some roles, and of nothing else.
func (roles *Roles) Of(known ...access.Role) Access {
	return Access{roles: roles, Known: known, set: access.Of(known...)}
}

// find has nothing for the two roles that can do more than Kibana shows of them.
func (roles *Roles) find(name string) []access.Role {
	if takesOver(name) {
		return nil
	}
	return roles.ByName[name]
}

// Lacks reports a name that no role here has, and no built-in one.
func (roles *Roles) Lacks(name string) bool { return len(roles.ByName[name]) == 0 && !IsBuiltIn(name) }

// AccessOf looks up the roles of a holding.
func (roles *Roles) AccessOf(held Holding) Access {
	if held.Record != nil && held.Record.Kind == APIKey {
		return roles.accessOfKey(held.Record)
	}
	var (
		known  []access.Role
		others []unlisted
	)
	for _, ref := range held.Refs {
		// A template gives each person only some of its roles, so it never makes up for a role that is given by name.
		if found := roles.find(ref.Name); ref.Kind == ByName && len(found) == 1 {
			known = append(known, found[0])
		} else {
			others = append(others, unlisted{what: someRoles, ref: ref})
		}
	}
	a := roles.Of(known...)
	a.unlisted, a.isUnbounded = others, held.Has(Ref{Name: superuser})
	a.allTraits = traitsOf(held)
	placeholders := placeholdersIn(known, "")
	for _, one := range a.allTraits {
		if slices.ContainsFunc(placeholders, func(used string) bool { return overlaps(used, one.path) }) {
			a.traits = append(a.traits, one)
		}
	}
	return a
}

// AccessOfRefs is the access of those references alone.
func (roles *Roles) AccessOfRefs(refs ...Ref) Access {
	var held Holding
	for _, ref := range refs {
		held.add(ref, nil)
	}
	return roles.AccessOf(held)
}

func (roles *Roles) accessOfKey(r *Record) Access {
	a, key := roles.Of(), r.Key
	a.isForWorkflow = key.IsForWorkflow
	var copied []access.Role
	for _, name := range slices.Sorted(maps.Keys(key.Copy)) {
		copied = append(copied, key.Copy[name])
	}
	switch {
	case r.Unknown.Has(DescriptorsPart):
		a.unlisted, a.isRenewed = []unlisted{{what: unknownDescriptors}}, key.IsRenewed
	case key.Copy == nil && len(key.Descriptors) == 0:
		a.unlisted, a.isUnbounded, a.isRenewed = []unlisted{{what: ownersAccess}}, true, key.IsRenewed
	case key.Copy == nil:
		a.set = access.Of(key.Descriptors...)
	case len(key.Descriptors) == 0:
		a.set = access.Of(copied...)
	default:
		a.set = access.Of(key.Descriptors...).And(access.Of(nearOnly(copied, key.Descriptors)...))
		// What cannot be read on one side may be within anything on the other.
		if unread := unmanagedOf(key.Descriptors); len(unread.Unmanaged) > 0 {
			a.set = a.set.Or(access.Of(unread))
		}
	}
	return a
}

// nearOnly leaves out of an owner's roles the index entries that share no name with the descriptors. Most do not.
func nearOnly(copied, descriptors []access.Role) []access.Role {
	about := &access.Concern{Roles: descriptors}
	for i, role := range copied {
		copied[i].Elasticsearch.Indices = slices.DeleteFunc(slices.Clone(role.Elasticsearch.Indices), func(entry kibana.IndexGrant) bool {
			return !access.MayBeNear(access.Role{Role: kibana.Role{Elasticsearch: kibana.Elasticsearch{Indices: []kibana.IndexGrant{entry}}}}, about)
		})
	}
	return copied
}

func unmanagedOf(roles []access.Role) (only access.Role) {
	for _, role := range roles {
		only.Unmanaged = append(only.Unmanaged, role.Unmanaged...)
	}
	return only
}

// traitsOf gives what a query's template can take from a holder, and a plan can change: its roles' names, and its metadata.
func traitsOf(held Holding) (traits []unlisted) {
	for _, ref := range held.Refs {
		traits = append(traits, unlisted{what: trait, path: rolesPlaceholder, ref: ref})
	}
	r := held.Record
	if r == nil {
		return traits
	}
	if r.Unknown.Has(MetadataPart) {
		return append(traits, unlisted{what: trait, path: metadataPlaceholder})
	}
	for _, key := range slices.Sorted(maps.Keys(r.Metadata)) {
		traits = append(traits, unlisted{what: trait, path: metadataPlaceholder + "." + key, value: r.Metadata[key], isSecret: r.Sensitive.Has(MetadataPart)})
	}
	return traits
}

const (
	rolesPlaceholder    = "_user.roles"
	metadataPlaceholder = "_user.metadata"
)

var placeholder = regexp.MustCompile(`_user\.(roles|metadata[^{}\s"\\]*)`)

// Placeholders gives the traits of a user that the roles' queries fill in.
func Placeholders(roles []access.Role) []string { return placeholdersIn(roles, "") }

// UsedMetadata is the part of a user's that any of the placeholders stands for.
func UsedMetadata(metadata map[string]string, placeholders []string) map[string]string {
	used := maps.Clone(metadata)
	maps.DeleteFunc(used, func(key, _ string) bool {
		return !slices.ContainsFunc(placeholders, func(path string) bool { return overlaps(path, metadataPlaceholder+"."+key) })
	})
	return used
}

// placeholdersIn looks only at the queries that have the word.
func placeholdersIn(roles []access.Role, word string) (found []string) {
	for _, resource := range []grant.Resource{grant.Index, grant.RemoteIndex} {
		for _, role := range roles {
			for _, entry := range resource.GrantsIn(role) {
				if strings.Contains(entry.Query, word) {
					found = append(found, placeholder.FindAllString(entry.Query, -1)...)
				}
			}
		}
	}
	return found
}

// overlaps reports two dotted paths of which one is within the other.
func overlaps(x, y string) bool {
	return strings.HasPrefix(x+".", y+".") || strings.HasPrefix(y+".", x+".")
}

// Remainder is what one Access permits and another does not.
type Remainder struct {
	roles    *Roles
	set      access.Remainder
	unlisted []unlisted
	// lacks is what was subtracted first.
	lacks *access.Set
}

// Minus is what a permits and other does not.
func (a Access) Minus(other Access) Remainder {
	if other.isForWorkflow && !a.isForWorkflow {
		other = a.roles.Of()
	}
	r := Remainder{roles: a.roles, set: a.set.Minus(other.set), lacks: other.set}
	if other.isUnbounded && !a.isRenewed {
		r.set = access.Of().Minus(access.Of())
		return r
	}
	r.unlisted = slices.DeleteFunc(slices.Clone(a.unlisted), func(u unlisted) bool { return !a.isRenewed && slices.Contains(other.unlisted, u) })
	// The line of a role that is given shows its placeholders. Only a role that is kept can show more without a line.
	placeholders := placeholdersIn(other.Known, "")
	for _, one := range a.traits {
		isUsed := slices.ContainsFunc(placeholders, func(used string) bool { return overlaps(used, one.path) })
		if isUsed && !slices.ContainsFunc(other.allTraits, one.isSameTrait) {
			r.unlisted = append(r.unlisted, one)
		}
	}
	// A query that excludes by a trait shows more once the trait is gone.
	excluding := placeholdersIn(a.Known, "must_not")
	for _, one := range other.traits {
		isUsed := slices.ContainsFunc(excluding, func(used string) bool { return overlaps(used, one.path) })
		if isUsed && !slices.ContainsFunc(a.allTraits, func(kept unlisted) bool { return kept.path == one.path && kept.ref == one.ref }) {
			one.what = lostTrait
			r.unlisted = append(r.unlisted, one)
		}
	}
	return r
}

// Minus is the part of the remainder that other does not permit either.
func (r Remainder) Minus(other Access) Remainder {
	r.set = r.set.Minus(other.set)
	r.unlisted = slices.DeleteFunc(slices.Clone(r.unlisted), other.hasUnlisted)
	return r
}

// And is the part of the remainder that other permits too.
func (r Remainder) And(other Access) Remainder {
	r.set = r.set.And(other.set)
	r.unlisted = slices.DeleteFunc(slices.Clone(r.unlisted), func(u unlisted) bool { return !other.hasUnlisted(u) })
	return r
}

func (a Access) hasUnlisted(u unlisted) bool {
	if u.what == lostTrait {
		u.what = trait
		return len(placeholdersIn(a.Known, "must_not")) > 0 && !slices.ContainsFunc(a.allTraits, u.isSameTrait)
	}
	return slices.Contains(a.unlisted, u) || slices.ContainsFunc(a.traits, u.isSameTrait)
}

// Lens is how a review looks at access. See access.Remainder.Describe. Each part may be nil.
type Lens struct {
	Actions   *kibana.Actions
	Protected *access.Concern
	Tenants   *access.Tenants
}

// Identified words gains that were described through the lens.
func (l Lens) Identified(gains access.Differences) []wording.Line {
	return wording.Identified(l.Tenants.Mark(gains))
}

// DescribeChange puts what is gained and what is lost into the lines of a review.
func (l Lens) DescribeChange(gained, lost Remainder) (gains, losses []wording.Line) {
	more, less := access.DescribeChange(gained.set, lost.set, l.Actions, l.Protected)
	gains = append(l.Identified(more), gained.unlistedLines(func(role *access.Set) []wording.Line {
		return l.Identified(role.Minus(gained.lacks).Describe(l.Actions, l.Protected))
	})...)
	losses = wording.LossesWithValues(less)
	for _, line := range lost.unlistedLines(func(role *access.Set) []wording.Line {
		return wording.LossesWithValues(role.Minus(lost.lacks).Describe(l.Actions, nil))
	}) {
		line.Text = strings.TrimSuffix(line.Text, wording.Takeover)
		line.Severity, line.Critical = wording.Normal, false
		losses = append(losses, line)
	}
	return gains, losses
}
