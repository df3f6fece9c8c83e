package access

import (
	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/pattern"
)

// Differences is the answer to a question.
type Differences struct {
	List []Difference
	// Secrets are the words in List that must not be shown.
	Secrets Secrets

	comparison *comparison
}

// Pattern is a pattern as the user wrote it. Only that of a remote index has a Cluster.
type Pattern struct {
	Cluster, Name string
}

// Aspect says what the other role lacks.
type Aspect uint8

// The aspects.
const (
	// Privilege means that it lacks some of the actions.
	Privilege Aspect = iota
	// Documents means that it has the actions, but under a query.
	Documents
	// Fields means that it has the actions, but under a field restriction.
	Fields
)

// Restricted says whether a Difference is about restricted indices.
type Restricted uint8

// A Difference is about the indices that are not restricted, those that are, or both.
const (
	NotRestricted Restricted = iota
	OnlyRestricted
	AlsoRestricted
)

// Difference is access that one pattern of a role gives, and another role lacks.
type Difference struct {
	Resource Resource
	Aspect   Aspect
	Doubt    Doubt

	Pattern    Pattern
	Restricted Restricted
	// Others are the other role's patterns that bound it. For a Privilege, it holds on Pattern but for these. For
	// Documents and Fields, it holds on just these. With none, and unless IsPartial, it holds on all of Pattern.
	Others []Pattern
	// IsPartial is set if it holds on a part of Pattern that Others do not describe.
	IsPartial bool
	// IsBroad is set if the Pattern of an index takes in names that have nothing to do with each other, or may.
	IsBroad bool
	// Example is a name on which it holds. It is "" if there is none to give.
	Example string

	// Privilege is set for that aspect, and Feature for a privilege of a Kibana feature.
	Feature, Privilege string
	// HeldBack is set for the other aspects, to the privileges that the other role has only under a restriction.
	HeldBack []string
	// IsProtected is set if it has anything of the concern that was given to Remainder.Protecting.
	IsProtected bool
	// Operations are those that the lacked actions take part in.
	Operations action.Operation
	// Restrictions are those under which the role has the access.
	Restrictions *Restrictions
	// Selects is set for a Privilege under a query. Query is set for Documents, unless the role reaches every document.
	Selects *Selection
	Query   *QueryChange
	// IsBypass is set for updates or aliases that show what the role's own reads hide.
	IsBypass bool
	// ShowsEveryField is set if it has a field restriction, which those of the role's other entries complete to every field.
	ShowsEveryField bool
	// Fields is set for that aspect, if the fields can be told.
	Fields FieldList
	// Unknown is set for the resource Unknown, if the value that is not known is in an entry. Pattern is then no path.
	Unknown *UnknownEntry
	// Takeover says whether it is a way to take over the cluster.
	Takeover pattern.Answer

	// gathered has the names, actions and fields of all its excesses, and their others.
	gathered  excess
	privilege privilege
}

// FieldList names a set of fields by the patterns that either role has for them.
type FieldList struct {
	Patterns []string
	// Example is one of the fields. Further is one that Patterns lack, or "" if they have all.
	Example, Further string
	// IsBroad is set if it takes in fields that have nothing to do with each other.
	IsBroad bool
}
