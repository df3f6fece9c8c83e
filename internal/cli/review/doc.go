// Package review reports what each role and holder of a plan gains and loses, and what was changed by hand. Package planfile reads
// the plan, package access compares the roles, and package wording puts the differences into lines. This package
// chooses which sets to compare, gives each gain an id, and fills a report.
//
// # The four versions of a role
//
//	state    the role as Terraform last saw it, at the end of the previous apply
//	server   the role as the plan's refresh found it
//	before   what the plan's change starts from: as a rule the same as server, and no role for a create
//	after    what the role will be after the apply: no role for a delete, and server if the plan leaves it alone
//
// A rename is a delete and a create. For drift, after is then the role under its new name, or at its new address: see
// decidingChanges.
//
// A plan has before and after in resource_changes. It has state and server in resource_drift, but only for a role where
// they differ. Such a role has drifted: someone changed it by hand.
//
// # What each section shows
//
// The plan's own changes (change.go) are under "Critical gains", "High gains" and "Other changes", by severity:
//
//	gains        after − before
//	losses       before − after
//	given back   (after − server) ∩ state, for a role that has drifted
//	imported     after ∩ before, for a role that the plan imports, but only what is high or critical
//
// What is given back was revoked by hand, and the apply would grant it again. It is at least high. Unless the role has
// a new name or address, it is taken out of the other gains.
//
// Drift (drift.go) is under "Changes made by hand". The plan keeps a gain if the role still has it after the apply, as
// when the code was changed to match or ignore_changes covers it. Otherwise the plan undoes it:
//
//	gains that are kept      (server − state) ∩ after
//	gains that are undone    (server − state) − after
//	losses that are kept     (state − server) − after
//	losses that are undone   (state − server) ∩ after
//
// For example, state reads a, and someone adds b and c by hand. The code is then changed to read a and b. So before reads
// a, b and c, and the plan's own change is only the loss of c. But b is a gain that is kept, and c one that is undone.
//
// A gain that is kept counts for -fail-on like one of the plan's own, since nobody has reviewed it. If it is high or
// critical, it also stands in the section for that severity. A gain that is undone never counts.
//
// Tests of drift run Terraform, and so are in the package above: cli/review_drift_test.go.
//
// With -unmanaged, server is the role as the review itself reads it, and access that no plan shows is treated as drift
// from a state that lacked it (unmanaged.go).
//
// # Holders
//
// A holder has the same versions (holders.go), and the same sets (holder_change.go). Its gains are also less what each changed role
// that it keeps permits after the apply, since that role's own lines show that. What is left comes from the roles that it is given,
// and from what its roles do together. A change that planfile could not decode has one line of its own.
// What a holder gets by running as a user is in run_as.go.
//
// # Tenants and pairs
//
// With -tenants, package access marks the gains that cross tenants, and tenants.go tells it who has which. Two roles that get
// protected data only together are a subject of their own (together.go).
//
// # Notes
//
// "Notes" has what is no gain or loss, but a reviewer should know (notes.go, spaces.go, together.go, holders.go).
//
// # What an id covers
//
// Each gain has an id, and -approved lets through the gains whose ids an earlier review has (approval.go). An id (id.go) is a hash
// of the role's address and name, the line's severity, and the fingerprint of each Difference in the line: the
// names, privilege, queries and fields that are gained. Of an entry with an unknown value, it covers all that is known.
// It does not cover the line's wording, the order or spelling of entries, any other role, or any sensitive value. The
// environment is no part of it either: ReadSaved refuses the whole review of another one.
//
// A holder's id has its kind and its conditions or name in the place of the address and the name. Only where those are
// unknown or sensitive does it have the address. That of a key outside the plan has its owner too.
//
// Teams store ids, so the same gain must keep its id in every release. released_test.go holds them to that.
//
// # Steps
//
// Plan (review.go) asks Kibana for what it needs (server.go), has a comparer make a subject of each change and each drift,
// and adds the notes. Approve then marks the gains that were seen before. Package report prints the result.
package review
