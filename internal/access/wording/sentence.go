package wording

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/pattern"
	"terraform-provider-kibana/internal/group"
)

// sentence is a line about one place: a pattern, or a part of one. It reads
//
//	possibly LEAD PLACE TAIL: NOTES; OTHERS; REASON (can take over the cluster)
type sentence struct {
	wordsAround
	place string
	// standsAlone is set if the place cannot be listed with others.
	standsAlone  bool
	example      string
	fingerprints []access.Fingerprint
	// selects is the part of the notes that says what a grant's query selects by.
	selects       string
	isQueryChange bool
	earlier       access.Fingerprint
	columns       Columns
}

// wordsAround is all that sentences must share to become one line.
type wordsAround struct {
	kind Kind
	// lead may be followed by "s" if there are several places.
	lead, tail    string
	hasPlural     bool
	notes, others string
	doubt         access.Doubt
	reason        string
	takeover      pattern.Answer
	severity      Severity
	isProtected   bool
}

type joinKey struct {
	wordsAround
	place string
}

func (s sentence) joinKey() joinKey {
	if s.standsAlone {
		return joinKey{s.wordsAround, s.place}
	}
	return joinKey{wordsAround: s.wordsAround}
}

// groupKey is all that differences must share to become one sentence, which then lists their privileges or features.
type groupKey struct {
	resource   access.Resource
	aspect     access.Aspect
	pattern    access.Pattern
	restricted access.Restricted
	doubt      access.Doubt
	takeover   pattern.Answer
	details    string
	// queries are apart from the details, so that a long one is not copied.
	queries string
	change  *access.QueryChange
}

func (w writer) keyOf(d access.Difference) groupKey {
	key := groupKey{d.Resource, d.Aspect, d.Pattern, d.Restricted, d.Doubt, d.Takeover, fmt.Sprintf("%q", d.Others), "", d.Query}
	switch {
	case d.Resource == access.Cluster:
		key.details = w.severityOf(d).String()
	case d.Resource == access.Space:
		key.details += kibanaLead(d) + w.stillHas([]access.Difference{d})
	case d.Aspect != access.Privilege:
		key.details += fmt.Sprintf("%d %#v %t", d.Operations, d.Fields, d.ShowsEveryField)
	case d.Resource.HasDocuments():
		r := d.Restrictions
		key.details += fmt.Sprintf("%q %q %t %t", r.Fields, r.PartlyKnownFields, r.UnknownQuery, r.UnknownFields)
		key.queries = strings.Join(r.Queries, "\x00")
	}
	if d.IsProtected {
		key.details += " protected "
	}
	if d.IsPartial {
		key.details += d.Example
	}
	return key
}

var kinds = map[access.Resource]Kind{
	access.Cluster: KindCluster, access.RunAs: KindRunAs, access.Index: KindIndex, access.RemoteIndex: KindRemoteIndex,
	access.RemoteCluster: KindRemoteCluster, access.Space: KindKibana, access.Unknown: KindUnknown, access.Unmanaged: KindUnknown,
}

var reasons = map[access.Doubt]string{
	access.DoubtRestricted:   "Elasticsearch restricts it, and allow_restricted_indices is not set",
	access.DoubtUnrestricted: "none of them is known to be restricted",
	access.DoubtPrivilege:    "what this privilege allows is not known",
	access.DoubtPartOfRead:   "a wider privilege may include it",
	access.DoubtPartOfAll:    "a wider privilege may include it",
	access.DoubtUnlisted:     "this Kibana does not list that privilege",
	access.DoubtRemoteMerge:  "the remote cluster may merge entries with the same names",
	access.DoubtNone:         "Elasticsearch ignores a role's only entry if its first privilege is none",
	access.DoubtUnmanaged:    "it cannot be read through Kibana",
	access.DoubtUnreadable:   "some Kibana privileges cannot be read",
	access.DoubtPending:      "it depends on a value that is not known until apply",
	access.DoubtTooComplex:   "a pattern is invalid, or too complex to compare",
}

func (w writer) sentenceOf(group []access.Difference) sentence {
	d := group[0]
	s := sentence{wordsAround: wordsAround{kind: kinds[d.Resource], doubt: d.Doubt, reason: reasons[d.Doubt]}, example: d.Example}
	s.isProtected, s.columns = d.IsProtected, w.columnsOf(group)
	if !w.isLoss {
		s.takeover = d.Takeover
	}
	for _, one := range group {
		s.severity = max(s.severity, w.severityOf(one))
		if w.withFingerprints {
			s.fingerprints = append(s.fingerprints, w.found.Fingerprint(one))
		}
	}
	switch {
	case d.Resource == access.Unknown:
		w.wordUnknown(&s, d)
	case d.Resource == access.Unmanaged:
		s.lead, s.place, s.tail, s.standsAlone = "anything that ", w.show(d.Pattern.Name), " grants", true
	case d.Resource == access.Space:
		w.wordSpace(&s, group)
	case d.Aspect == access.Privilege:
		w.wordPrivileges(&s, group)
	default:
		w.wordRestriction(&s, d)
	}
	s.notes = joinNotes(s.notes, w.stillHas(group))
	if d.Restricted == access.AlsoRestricted {
		s.notes = joinNotes(s.notes, "restricted indices included")
	}
	return s
}

// line takes sentences that differ only in their places.
func (w writer) line(same []sentence) Line {
	slices.SortFunc(same, func(x, y sentence) int { return cmp.Compare(x.place, y.place) })
	var (
		places       []string
		fingerprints []access.Fingerprint
	)
	for _, s := range same {
		places = append(places, s.place)
		fingerprints = append(fingerprints, s.fingerprints...)
	}
	places = slices.Compact(places)

	s := same[0]
	if s.hasPlural && len(places) > 1 {
		s.lead = strings.TrimSuffix(s.lead, " ") + "s "
	}
	text := s.lead + strings.Join(places, ", ") + s.tail
	if s.notes == "" && s.others == "" {
		s.notes, s.reason = s.reason, ""
	}
	if s.notes != "" {
		text += ": " + s.notes
	}
	text = joinNotes(text, s.others, s.reason)
	if s.doubt != access.Certain {
		text = "possibly " + text
	}
	if s.takeover == pattern.Yes {
		text += " (can take over the cluster)"
	}
	example := s.example
	if !s.isQueryChange {
		example = w.example(example)
	}
	line := Line{
		Kind: s.kind, Text: text, Example: example, Certain: s.doubt == access.Certain,
		Critical: s.takeover == pattern.Yes, Severity: s.severity, Pending: s.doubt == access.DoubtPending,
		Fingerprint: access.JoinFingerprints(fingerprints), Earlier: s.earlier, Protected: s.isProtected, Columns: joinColumns(same),
	}
	if s.isProtected {
		// Whoever saw the gain without that word has not agreed to it.
		line.Text += " (protected)"
		line = line.WithPrefix("protected ")
	}
	return line
}

// addEarlierFingerprints keeps the reviews of release 0.3.0 valid. Its lines said nothing of what a query selects, so one line,
// with one id, stood for all the sentences that differ only in that.
func addEarlierFingerprints(sentences []sentence) {
	var withQueries []*sentence
	for i, s := range sentences {
		if s.isQueryChange || (s.selects != "" && s.kind != KindUnknown) {
			withQueries = append(withQueries, &sentences[i])
		}
	}
	earlierKey := func(s *sentence) joinKey {
		key := s.joinKey()
		key.notes = strings.Replace(key.notes, s.selects, "", 1)
		if s.isQueryChange {
			key.wordsAround = wordsAround{kind: s.kind, severity: s.severity, doubt: max(s.doubt, access.DoubtQuery)}
		}
		return key
	}
	for _, oneLine := range group.By(withQueries, earlierKey) {
		var fingerprints []access.Fingerprint
		for _, s := range oneLine {
			for _, f := range s.fingerprints {
				fingerprints = append(fingerprints, f.AsInRelease030())
			}
		}
		earlier := access.JoinFingerprints(fingerprints)
		for _, s := range oneLine {
			s.earlier = earlier
		}
	}
}

func joinNotes(notes ...string) string {
	return strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; ")
}
