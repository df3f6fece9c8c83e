package access

import (
	"errors"
	"slices"

	"terraform-provider-kibana/internal/access/pattern"
)

// OnIndex gives what a role may do on any name of the pattern. Since those can reach any index, it adds the role's ways
// to take over the cluster, and its access that cannot be seen.
func OnIndex(role Role, text string) Differences {
	return audit(role, Index, text)
}

// InSpace is OnIndex for a Kibana space.
func InSpace(role Role, id string) Differences {
	return audit(role, Space, id)
}

func audit(role Role, asked Resource, text string) Differences {
	c := newComparison(nil, role)
	found := c.noDifferences()
	for _, resource := range []Resource{Cluster, Unknown, Unmanaged, RunAs, Index} {
		all := c.permitted(resource, role)
		if resource == Index {
			all.permissions, _ = partition(all.permissions, func(p *permission) bool { return p.restricted })
		}
		isBounded := func(d Difference) bool {
			return d.Takeover == pattern.No && resource != Unknown && resource != Unmanaged
		}
		found.List = append(found.List, slices.DeleteFunc(c.describe(c.minus(all, &permissionSet{})), isBounded)...)
	}

	within, names := c.permitted(asked, role), c.Names([]string{text})[0]
	for _, p := range within.permissions {
		p.names = c.Intersect(p.names, names)
		if asked == Index && !p.entry.allowsRestricted && c.mayShare(p.names, c.named(Index, dottedNames)) {
			p.names = c.Minus(p.names, c.restrictedNear(p.origin, surelyRestricted))
		}
	}
	found.List = append(found.List, c.describe(c.minus(within, &permissionSet{}))...)
	return found
}

// ErrNoIndexName is for a pattern that only matches what no index can be called.
var ErrNoIndexName = errors.New("it matches no name that an index can have")

// CheckIndexPattern refuses a pattern about which OnIndex could say nothing.
func CheckIndexPattern(text string) error {
	c := newComparison(nil)
	if _, err := c.Parse(text); err != nil {
		return err
	}
	switch c.Exists(c.Intersect(c.Names([]string{text})[0], c.builtIn(legalNames))) {
	case pattern.No:
		return ErrNoIndexName
	case pattern.Undecided:
		return pattern.ErrTooComplex
	}
	return nil
}
