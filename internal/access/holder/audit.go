package holder

import (
	"crypto/sha256"
	"encoding/json"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
)

// Set is the part of the access that can be compared.
func (a Access) Set() *access.Set { return a.set }

// Missing lists the names of the roles that Kibana does not have.
func (a Access) Missing() (names []string) {
	for _, u := range a.unlisted {
		if a.isMissing(u) {
			names = append(names, a.roles.NameOf(u.ref))
		}
	}
	return names
}

func (a Access) isMissing(u unlisted) bool {
	return u.what == someRoles && u.ref.Kind == ByName && a.roles.IsFromKibana && a.roles.Lacks(u.ref.Name)
}

// IsListed reports that Set has all of it.
func (a Access) IsListed() bool { return len(a.unlisted) == len(a.Missing()) }

// Lines answers a question about the set, and about each role that a template can give. What cannot be compared may be
// anything, so its line is always there.
func (a Access) Lines(ask func(*access.Set) access.Differences) []wording.Line {
	r := Remainder{roles: a.roles, unlisted: slices.DeleteFunc(slices.Clone(a.unlisted), a.isMissing)}
	others := r.unlistedLines(func(role *access.Set) []wording.Line { return wording.Granted(ask(role)) })
	return append(others, wording.Granted(ask(a.set))...)
}

// MayReach is false only for a holding that has nothing of a concern. It takes no search.
func (roles *Roles) MayReach(held Holding, about *access.Concern) bool {
	may := func(role access.Role) bool { return access.MayReach(role, about) }
	if r := held.Record; r != nil && r.Kind == APIKey {
		// A key needs it on both sides, but for what cannot be read.
		return r.Key.mayHave(may) || len(unmanagedOf(r.Key.Descriptors).Unmanaged) > 0
	}
	return slices.ContainsFunc(held.Refs, func(ref Ref) bool {
		found := roles.find(ref.Name)
		return ref.Kind != ByName || len(found) == 0 || slices.ContainsFunc(found, may)
	})
}

// AccessKey is equal for holdings that have the same access.
func (h Holding) AccessKey() [sha256.Size]byte {
	if r := h.Record; r != nil && r.Kind == APIKey {
		return digestOf(struct {
			Key
			Unknown Parts
		}{Key{Descriptors: r.Key.Descriptors, Copy: r.Key.Copy}, r.Unknown})
	}
	return digestOf(h.Refs)
}

// CopyKey is equal for keys that have copied the same roles.
func (k Key) CopyKey() [sha256.Size]byte { return digestOf(k.Copy) }

func digestOf[T any](value T) [sha256.Size]byte {
	text, _ := json.Marshal(value) // It has only strings, numbers and booleans.
	return sha256.Sum256(text)
}
