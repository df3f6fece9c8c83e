package review

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/wording"
)

var errNotAReview = errors.New("it is not a review. Give the output of `review -format json`")

// readEarlier takes a review in JSON. No error quotes it, since a plan that was given by mistake can hold secrets.
func readEarlier(text string) (earlier document, err error) {
	if json.Unmarshal([]byte(text), &earlier) != nil || earlier.Roles == nil || earlier.Notes == nil {
		return earlier, errNotAReview
	}
	if !strings.HasPrefix(earlier.FormatVersion, "1.") || earlier.Drift == nil {
		return earlier, errors.New("it is a review by another version of the provider, whose gains have no id that this one knows. Review the plan again")
	}
	for _, one := range slices.Concat(earlier.Roles, earlier.Drift) {
		if one.Gains == nil || slices.ContainsFunc(one.Gains, func(gain line) bool { return gain.ID == "" }) {
			return earlier, errNotAReview
		}
	}
	return earlier, nil
}

// checkEnvironment refuses a review of another environment. Staging and production have the same addresses and names,
// and so the same ids.
func (r *Report) checkEnvironment(earlier string) error {
	switch {
	case earlier == r.environment:
		return nil
	case earlier == "":
		return fmt.Errorf("it names no environment, and this review is of %q. Make it again with -environment", r.environment)
	case r.environment == "":
		return fmt.Errorf("it is a review of the environment %q. If this plan is of that one too, say so with -environment", earlier)
	}
	return fmt.Errorf("it is a review of the environment %q, and this one is of %q", earlier, r.environment)
}

// Approve marks the gains that an earlier review in JSON showed. They no longer count for Fails.
func (r *Report) Approve(text string) error {
	earlier, err := readEarlier(text)
	if err != nil {
		return err
	}
	if err := r.checkEnvironment(earlier.Environment); err != nil {
		return err
	}
	r.approvals = append(r.approvals, earlier.Connected)

	ids := map[string]bool{}
	for _, one := range slices.Concat(earlier.Roles, earlier.Drift) {
		// Whoever saw that a plan undoes a gain has not agreed to keep it.
		for _, gain := range where(one.Gains, line.remains) {
			ids[gain.ID] = true
		}
	}
	for _, one := range slices.Concat(r.roles, r.drift) {
		for i, gain := range one.Gains {
			isByRelease030 := earlier.Connected == nil
			if gain.remains() && (ids[gain.ID] || (isByRelease030 && ids[gain.earlierID])) {
				one.Gains[i].Approved = true
			}
		}
	}
	return nil
}

// unapproved are the gains that remain after the apply, and that no earlier review showed.
func (r *Report) unapproved() (gains []line) {
	for _, one := range slices.Concat(r.roles, r.drift) {
		gains = append(gains, where(one.Gains, func(gain line) bool { return gain.remains() && !gain.Approved })...)
	}
	return gains
}

// allNotes adds a note if a gain in Kibana may be unapproved only because the two reviews compared privileges in different
// ways. That is known only once every approval is in.
func (r *Report) allNotes() []note {
	if !slices.ContainsFunc(r.unapproved(), func(gain line) bool { return gain.Kind == wording.KindKibana }) {
		return r.notes
	}
	ways := map[bool]string{true: "with a connection to Kibana", false: "without a connection to Kibana"}
	const advice = "The two ways can give different lines for Kibana privileges. Make both reviews in the same way."
	for _, wasConnected := range r.approvals {
		var text string
		switch {
		case wasConnected == nil:
			text = "An approved review does not say whether it was made with a connection to Kibana, and this one was made " + ways[r.connected] + ". "
		case *wasConnected != r.connected:
			text = "An approved review was made " + ways[*wasConnected] + ", and this one " + ways[r.connected] + ". "
		default:
			continue
		}
		return append([]note{{format: text + advice}}, r.notes...)
	}
	return r.notes
}
