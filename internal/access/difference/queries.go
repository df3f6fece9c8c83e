package difference

import (
	"terraform-provider-kibana/internal/access/documents"
	"terraform-provider-kibana/internal/access/permission"
)

// Selection is a set of documents, written out to be shown.
type Selection struct {
	// Formula is nil if it is too large to be read.
	Formula    *documents.Formula
	Conditions []*documents.Condition
	// IsSecret is set if it comes from a query that must not be shown.
	IsSecret bool
	// MayBeAll is set if it has every document of the usual index.
	MayBeAll bool
}

// QueryChange says how the documents of one query go beyond those of another.
type QueryChange struct {
	*documents.Gain
	// Where and Unexcluded write out those sets of the Gain. Each is nil if it says nothing.
	Where, Unexcluded *Selection
	// Now writes out the newer query.
	Now *Selection
	// IsSecret is set if either query must not be shown, and HasOpaque if either has a clause that is not understood.
	IsSecret, HasOpaque bool
	// HasPlaceholder is set if a template fills in a value of either.
	HasPlaceholder bool

	// Newer and Older are the documents of the two queries.
	Newer, Older documents.Set
}

// selection is nil for every document, and for none.
func (dr *Describer) selection(s documents.Set) *Selection {
	if s == documents.All || s == documents.None {
		return nil
	}
	if dr.selections[s] == nil {
		dr.selections[s] = &Selection{Conditions: dr.Queries.Conditions(s), IsSecret: dr.Queries.IsSecret(s), MayBeAll: dr.Queries.Likely(s) == documents.All}
		if formula, isReadable := dr.Queries.Formula(s); isReadable {
			dr.selections[s].Formula = &formula
		}
	}
	return dr.selections[s]
}

// queryChange is nil unless the excess is that of one query over another. A query that is gone needs no more words.
func (dr *Describer) queryChange(x permission.Excess) *QueryChange {
	if x.Aspect != permission.Documents || x.Documents() == documents.All {
		return nil
	}
	key := [2]documents.Set{x.Documents(), x.Had}
	if dr.changes[key] == nil {
		gain := dr.Queries.Gain(x.Documents(), x.Had)
		change := &QueryChange{Gain: gain, Where: dr.selection(gain.Where), Unexcluded: dr.selection(gain.Unexcluded), Newer: key[0], Older: key[1]}
		change.Now = dr.selection(change.Newer)
		for _, s := range key {
			change.IsSecret = change.IsSecret || dr.Queries.IsSecret(s)
			for _, condition := range dr.Queries.Conditions(s) {
				change.HasOpaque = change.HasOpaque || condition.Kind == documents.Opaque
				change.HasPlaceholder = change.HasPlaceholder || condition.HasPlaceholder
			}
		}
		dr.changes[key] = change
	}
	return dr.changes[key]
}
