package review

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"
)

var errNotAReview = errors.New("it is not a review. Give the output of `review -format json`")

// approvedIDs takes a review in JSON. No error quotes it, since a plan that was given by mistake can hold secrets.
func approvedIDs(text string) (map[string]bool, error) {
	var earlier document
	if json.Unmarshal([]byte(text), &earlier) != nil || earlier.Roles == nil || earlier.Notes == nil {
		return nil, errNotAReview
	}
	if !strings.HasPrefix(earlier.FormatVersion, "1.") || earlier.Drift == nil {
		return nil, errors.New("it is a review by another version of the provider, whose gains have no id that this one knows. Review the plan again")
	}
	approval := map[string]bool{}
	for _, one := range slices.Concat(earlier.Roles, earlier.Drift) {
		if one.Gains == nil || slices.ContainsFunc(one.Gains, func(gain line) bool { return gain.ID == "" }) {
			return nil, errNotAReview
		}
		// Whoever saw that a plan undoes a gain has not agreed to keep it.
		for _, gain := range where(one.Gains, line.remains) {
			approval[gain.ID] = true
		}
	}
	return approval, nil
}

// Approve marks the gains that an earlier review in JSON showed. They no longer count for Fails.
func (r *Report) Approve(earlier string) error {
	ids, err := approvedIDs(earlier)
	r.hasApproval = true
	for _, one := range slices.Concat(r.roles, r.drift) {
		for i, gain := range one.Gains {
			if gain.remains() && ids[gain.ID] {
				one.Gains[i].Approved = true
			}
		}
	}
	return err
}

// unapproved are the gains that remain after the apply, and that no earlier review showed.
func (r *Report) unapproved() (gains []line) {
	for _, one := range slices.Concat(r.roles, r.drift) {
		gains = append(gains, where(one.Gains, func(gain line) bool { return gain.remains() && !gain.Approved })...)
	}
	return gains
}
