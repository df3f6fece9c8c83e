// Package wording puts the differences that package access finds into lines for people, in the order in which to read
// them. The plan's summary, max_access, excess_access, review and who-can all show these lines.
package wording

import (
	"cmp"
	"slices"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/group"
)

// Kind says what a Line is about.
type Kind string

// The kinds of lines.
const (
	KindCluster       Kind = "cluster"
	KindRunAs         Kind = "run_as"
	KindIndex         Kind = "index"
	KindDocuments     Kind = "documents"
	KindFields        Kind = "fields"
	KindRemoteIndex   Kind = "remote_index"
	KindRemoteCluster Kind = "remote_cluster"
	KindKibana        Kind = "kibana"
	KindUnknown       Kind = "unknown"
)

var kindOrder = []Kind{
	KindCluster, KindRunAs, KindIndex, KindDocuments, KindFields, KindRemoteIndex, KindRemoteCluster, KindKibana, KindUnknown,
}

// Line is one difference in access, or several that read alike.
type Line struct {
	Kind Kind `json:"kind"`
	// Text is printable and stands alone: it says so if the line is uncertain or a takeover.
	Text string `json:"text"`
	// Example is the name of an index, field, user, cluster or space that shows the difference, or "".
	Example string `json:"example"`
	Certain bool   `json:"certain"`
	// Critical marks a certain way to take over the cluster. Severity is also Critical for one that cannot be ruled out.
	Critical bool     `json:"critical"`
	Severity Severity `json:"severity"`
	// Pending marks a line that is uncertain until a value is known.
	Pending bool `json:"-"`
	// Fingerprint differs between lines that grant something else, even if they read alike. Only Identified sets it.
	Fingerprint access.Fingerprint `json:"-"`
}

// Gains words what a role has and did not have before.
func Gains(found access.Differences) []Line { return writer{direction: asGain}.lines(found) }

// Identified is Gains, with a Fingerprint for each.
func Identified(found access.Differences) []Line {
	return writer{direction: asGain, withFingerprints: true}.lines(found)
}

// GivenBack is Identified for access that someone had removed by hand. Such a gain is at least High.
func GivenBack(found access.Differences) []Line {
	lines := Identified(found)
	for i, line := range lines {
		line.Text += " (given back: it was removed by hand)"
		line.Fingerprint = line.Fingerprint.WithPrefix("given back ")
		line.Severity = max(line.Severity, High)
		lines[i] = line
	}
	return lines
}

// Losses words what a role had and no longer has.
func Losses(found access.Differences) []Line { return writer{direction: asLoss}.lines(found) }

// Excess words what a role has beyond max_access, or beyond the second argument of excess_access.
func Excess(found access.Differences) []Line {
	return writer{direction: asExcess}.lines(found)
}

// Granted words what a role has, with nothing to compare it to.
func Granted(found access.Differences) []Line { return writer{direction: asGranted}.lines(found) }

// Change words both directions of access.Compare.
func Change(gains, losses access.Differences) (gained, lost []Line) {
	return Gains(gains), Losses(losses)
}

// direction holds the words that depend on what is compared with what.
type direction struct {
	isLoss bool
	// others starts the list of the other role's patterns, and partOf a pattern on a part of which a line holds.
	others, partOf string
	// These say what a restriction has to do with it.
	queryLifted, queryDiffers, fieldsLifted string
}

var (
	asGain = &direction{
		others: "had", partOf: "part of ",
		queryLifted: "its query no longer applies", queryDiffers: "its query changed", fieldsLifted: "its field limit no longer applies",
	}
	asLoss = &direction{
		isLoss: true, others: "keeps", partOf: "part of ",
		queryLifted: "a query now applies", queryDiffers: "its query changed", fieldsLifted: "a field limit now applies",
	}
	asExcess = &direction{
		others: "the limit allows", partOf: "part of ",
		queryLifted: "the limit has a query", queryDiffers: "the limit has a different query", fieldsLifted: "the limit allows only some fields",
	}
	asGranted = &direction{}
)

type writer struct {
	*direction
	withFingerprints bool
	found            access.Differences
	secrets          access.Secrets
}

func (w writer) lines(found access.Differences) []Line {
	w.found, w.secrets = found, found.Secrets
	var sentences []sentence
	for _, alike := range group.By(found.List, w.keyOf) {
		sentences = append(sentences, w.sentenceOf(alike))
	}
	var lines []Line
	for _, same := range group.By(sentences, sentence.joinKey) {
		lines = append(lines, w.line(same))
	}
	slices.SortFunc(lines, inReadingOrder)

	// Lines that grant something else can still read alike, as when they differ in a sensitive value.
	var distinct []Line
	for _, alike := range group.By(lines, func(line Line) string { return line.Text }) {
		var fingerprints []access.Fingerprint
		for _, line := range alike {
			fingerprints = append(fingerprints, line.Fingerprint)
		}
		alike[0].Fingerprint = access.JoinFingerprints(fingerprints)
		distinct = append(distinct, alike[0])
	}
	return distinct
}

func inReadingOrder(x, y Line) int {
	return cmp.Or(
		cmp.Compare(y.Severity, x.Severity),
		trueFirst(x.Critical, y.Critical),
		cmp.Compare(slices.Index(kindOrder, x.Kind), slices.Index(kindOrder, y.Kind)),
		trueFirst(x.Certain, y.Certain),
		cmp.Compare(x.Text, y.Text),
		cmp.Compare(x.Example, y.Example),
	)
}

func trueFirst(x, y bool) int {
	switch {
	case x == y:
		return 0
	case x:
		return -1
	}
	return 1
}
