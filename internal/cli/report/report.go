// Package report is what review, who-can and what-can have to say, and the ways to print it. The commands fill a Report,
// and nothing here compares access or asks a server.
//
// A Report has subjects, each with its lines, and notes. A review's lines are gains and losses. An audit only lists what
// each subject can do, which are its gains over nothing.
//
//	block.go      sorts a review's lines into sections, and joins the subjects that have the same lines
//	heading.go    says who they are, and what happens to them
//	verdict.go    sums a review up in its first line
//	text.go       prints for a terminal, with color.go, and listing.go for an audit
//	markdown.go   prints a review for a comment, which has a limited size
//	json.go       has the released shapes of JSON, and csv.go those of CSV; members and columns are only ever added
package report

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/text/english"
)

// Report is the result of one command.
type Report struct {
	Subjects []Subject
	Notes    []Note
	// Warnings say that the question itself may be mistyped, and so stand before all else.
	Warnings []string

	// IsAudit is set if it lists access. Total then follows the list, and Unseen ends the answer. HasHolders is set if it may list holders.
	IsAudit, HasHolders bool
	Total, Unseen       string

	// The rest is a review's.
	Environment string
	// IsPartial is set if the plan may leave out changes.
	IsPartial bool
	// IsConnected is set if Kibana gave its list of privileges, or would have been asked had any role needed it.
	IsConnected bool
	// HasApprovals is set once an earlier review has been given.
	HasApprovals bool
}

// Kind says what a Subject is.
type Kind string

// The kinds. Roles stands for several that one user holds, and Other for a resource whose change is not judged.
const (
	Role    Kind = "role"
	Roles   Kind = "roles"
	Mapping      = Kind(holder.Mapping)
	User         = Kind(holder.User)
	APIKey       = Kind(holder.APIKey)
	Other   Kind = "other"
)

// noun is what subjects of the kind are counted as.
func (k Kind) noun() string {
	if k == Role || k == Other {
		return nouns[k]
	}
	return "holder"
}

// Named is a subject without its lines.
type Named struct {
	Kind Kind
	Name string
}

// NamedOf names a holder.
func NamedOf(h holder.Holder) Named { return Named{Kind(h.Kind), h.Name} }

// Action is what happens to a subject of a review.
type Action string

// The actions. Import is for one that is otherwise left as it is.
const (
	Create Action = "create"
	Update Action = "update"
	Delete Action = "delete"
	Import Action = "import"
)

// These stand for a name, as they do in Terraform's own output.
const (
	Sensitive = grant.Sensitive
	Unknown   = grant.NotKnown
)

// Subject is something that has access.
type Subject struct {
	Kind Kind
	Name string
	// Key is a role's real name, and what tells a holder from others. It is never printed, but for the id of a key in an audit.
	Key string
	// Addresses are those of its resources, of which a role has at most one. Mappings names those that have no resource.
	Addresses, Mappings []string
	Gains, Losses       []Line

	// Owner is a key's, if that is known.
	Owner string

	// Title is a role's heading in an audit, and IsReserved marks a built-in role there.
	Title      string
	IsReserved bool

	Action Action
	// IsByHand is set if the Action was taken outside Terraform, and IsUnmanaged if Terraform does not know the subject.
	IsByHand, IsUnmanaged bool
	// IsRenamed is set for the delete and the create that make up a rename.
	IsRenamed bool
	// IsAmbiguous is set if its name does not tell it from others.
	IsAmbiguous bool
	// HeldBy is a role's. It is nil if no holders were read.
	HeldBy []Named

	// These are a holder's. IsAnyone is set if it names nobody in particular, and HasSecret if its Name hides something.
	Given, Taken        RoleNames
	IsAnyone, HasSecret bool
	// OnceOnlyTo names a narrower holder that had a role which this one is given, and NowOnlyTo one that has a role which it loses.
	OnceOnlyTo, NowOnlyTo string
}

// Address is a role's, or "" if Terraform does not manage it.
func (s Subject) Address() string { return strings.Join(s.Addresses, "") }

// Note is what is no line of access, but a reader should know. It keeps users' text apart from ours, so that each format
// can quote it.
type Note struct {
	// format has a %s for each of the lists.
	format string
	lists  [][]string
}

// NewNote takes a format with a %s for each list of users' words.
func NewNote(format string, lists ...[]string) Note { return Note{format, lists} }

// Note adds one.
func (r *Report) Note(format string, lists ...[]string) {
	r.Notes = append(r.Notes, NewNote(format, lists...))
}

// maxListed is how many words of a list a note names.
const maxListed = 5

// Spell writes the note with each of the users' words quoted.
func (n Note) Spell(quote func(string) string) string {
	args := make([]any, len(n.lists))
	for i, list := range n.lists {
		quoted := make([]string, len(list))
		for j, text := range list {
			quoted[j] = quote(text)
		}
		args[i] = english.Some(quoted, maxListed)
	}
	return fmt.Sprintf(n.format, args...)
}

// Planned gives the subjects that the plan itself changes.
func (r *Report) Planned() []Subject {
	return slices.DeleteFunc(slices.Clone(r.Subjects), func(s Subject) bool { return s.IsByHand })
}

// ByHand gives those that were changed outside Terraform.
func (r *Report) ByHand() []Subject {
	return slices.DeleteFunc(slices.Clone(r.Subjects), func(s Subject) bool { return !s.IsByHand })
}

// Unapproved are the gains that remain after the apply, and that no earlier review showed.
func (r *Report) Unapproved() (gains []Line) {
	for _, one := range r.Subjects {
		gains = append(gains, where(one.Gains, func(gain Line) bool { return gain.Remains() && !gain.Approved })...)
	}
	return gains
}

// Fails reports a gain of at least that severity that is not approved, whether it is certain or not. A plan that leaves
// roles out always fails, since it may hide such a gain.
func (r *Report) Fails(on wording.Severity) bool {
	return r.IsPartial || slices.ContainsFunc(r.Unapproved(), func(gain Line) bool { return gain.Severity >= on })
}
