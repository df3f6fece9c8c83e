// Package access works out what roles permit, and what one permits beyond another. Its functions are pure and return
// data. Package wording ranks that data and puts it into words.
//
// # Terms
//
// An entry gives privileges on the names that its patterns match. An element of a role's indices is one. Cluster
// privileges, run_as, remote clusters and Kibana's spaces are read as entries too: each is another Resource.
//
// A privilege is a name for a set of actions, such as indices:data/read/search (package action). A pattern stands for
// a set of names (package pattern), and a query for a set of documents (package documents).
//
// A restriction is an entry's query or field_security. The word "restricted" is another matter: it is Elasticsearch's
// word for system indices, which an entry reaches only with allow_restricted_indices.
//
// A permission is a set of actions on a set of names, with the documents and the fields that those actions reach.
// A restriction filters what some actions reach, such as a search, and refuses others, such as an update. Refused actions
// stay as a permission that is marked so and permits nothing.
//
// A Set is what some roles permit. For one resource it comes to a permissionSet, which permits whatever any of its
// permissions does.
//
// A Remainder is one Set minus another. It comes to a list of excesses: the parts of the first set's permissions that the
// second lacks. A Difference gathers the excesses of one pattern for the caller.
//
// A takeover is access with which a user can give itself any role, such as manage_security (takeover.go).
//
// A Doubt says why a permission or a Difference may not be real. A set's permissions without one are the least that it
// permits, and all its permissions together are the most.
//
// # Asking a question
//
// A caller writes the set that it means, and has it described (expression.go):
//
//	before, after, allowed := access.Of(oldRole), access.Of(newRole), access.Of(maxAccess)
//	tooMuch := after.Minus(allowed)
//	added, kept := access.DescribeBoth(tooMuch.Minus(before), tooMuch.And(before), nil)
//
// One work budget covers all that is described in one call. What is left when it runs out becomes a Difference with
// DoubtTooComplex.
//
// A Concern is access that an auditor asks about (concern.go). Common and Reach give what roles have of it (audit.go), and
// Protecting marks the parts of a remainder that do.
//
// # Steps
//
//	evaluate.go           works out an expression, one resource at a time
//	entry.go, kibana.go   read a role's entries
//	merge.go              merges the entries that have the same names, as Elasticsearch does
//	permission.go         turns entries into permissions, and has the table of what each restriction holds back
//	overlap.go            adds what overlapping entries permit only together
//	permissions.go        unites and intersects permissions
//	subtract.go           subtracts them; unchanged.go spares that for what did not change
//	describe.go           turns excesses into Differences, and implied.go drops those that others imply
//	fingerprint.go        identifies a Difference, for the id by which a review is approved
//
// # An example
//
// A role has the first of these entries, and a change adds the second:
//
//	{names: [sales-*], privileges: [read], query: Q}
//	{names: [sales-*], privileges: [write]}
//
// Before the change, the role's set has this permission, and others for the actions of read that return no document:
//
//	searching and getting, on sales-*, reaching the documents of Q and every field
//
// After it, the two entries have the same names, so they merge. The merged entry has both privileges, and no query,
// since one of the two has none. So the set has one permission:
//
//	the actions of read and write, on sales-*, reaching every document and every field
//
// The gains are after − before. Subtraction asks three things in turn: who has the actions, who reaches the documents,
// and who reaches the fields. Nothing had the actions of write, which is one excess. Searching was permitted, but
// reached only Q, which is another. They become two Differences: the Privilege write on sales-*, and more Documents of
// sales-*.
//
// Had the second entry named sales-* and x, nothing would have merged, and searches would still reach only Q. But its
// updates would return every document, which Cancelled reports. Had it also the query Q, they would be refused.
//
// # A new kind of restriction
//
// Read and merge it in restrictions.go, and give holdsBack a column for it. It then becomes a field of permission and an
// Aspect. The field must be handled wherever documents is: in permission.go, overlap.go, permissions.go, subtract.go and
// implied.go. Its name belongs in knownPath (paths.go), and its value in keyOf (unchanged.go), secrets.go and the
// fingerprint. Teach the model in model_test.go first. It decides one request at a time, and fails on a place left out.
package access
