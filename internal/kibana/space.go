package kibana

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
)

const (
	// DefaultSpaceID is the space that every Kibana has, and that cannot be created or deleted.
	DefaultSpaceID = "default"
	// ClassicSolution is the view in which a space's own list of disabled features counts.
	ClassicSolution = "classic"
)

// SpaceIDPattern matches the id of a space.
var SpaceIDPattern = regexp.MustCompile(`^[a-z0-9_-]+$`)

// Space is a space as it is sent and read. An empty value is not sent, since some servers refuse its key.
type Space struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
	Initials    string `json:"initials,omitempty"`
	Color       string `json:"color,omitempty"`
	ImageURL    string `json:"imageUrl,omitempty"`
	// DisabledFeatures is read with deprecated ids replaced, or as computed from a Solution that is not classic.
	DisabledFeatures []string `json:"disabledFeatures,omitempty"`
	Solution         string   `json:"solution,omitempty"`
}

// IsClassic reports a solution under which Kibana uses the disabled features that it was sent.
func IsClassic(solution string) bool {
	return solution == "" || solution == ClassicSolution
}

// SameFeatures compares two lists of feature ids as sets. Kibana repeats an id that replaces two others.
func SameFeatures(a, b []string) bool {
	set := func(ids []string) []string { return slices.Compact(slices.Sorted(slices.Values(ids))) }
	return slices.Equal(set(a), set(b))
}

// encodeSpaceUpdate writes "" for each text that is taken away, because a PUT keeps what it leaves out.
func encodeSpaceUpdate(from, to Space) ([]byte, error) {
	text := func(before, after string) *string {
		if before == "" && after == "" {
			return nil
		}
		return &after
	}
	return json.Marshal(struct {
		Space
		Description *string `json:"description,omitempty"`
		Initials    *string `json:"initials,omitempty"`
		ImageURL    *string `json:"imageUrl,omitempty"`
	}{to, text(from.Description, to.Description), text(from.Initials, to.Initials), text(from.ImageURL, to.ImageURL)})
}

func decodeAnySpace(body []byte) (Space, error) {
	var got struct {
		Space
		// Name can be empty, where Kibana has trimmed one of only whitespace, but is never absent.
		Name *string `json:"name"`
	}
	if err := json.Unmarshal(body, &got); err != nil || got.ID == "" || got.Name == nil {
		return Space{}, errors.Join(errors.New("the reply is not a space"), err)
	}
	got.Space.Name = *got.Name
	return got.Space, nil
}

// spaceDecoder accepts only the space with that id.
func spaceDecoder(id string) func([]byte) (Space, error) {
	return func(body []byte) (Space, error) {
		space, err := decodeAnySpace(body)
		if err == nil && space.ID != id {
			return Space{}, fmt.Errorf("the reply is space %q, not %q", space.ID, id)
		}
		return space, err
	}
}

// decodeSpaces refuses an empty list: to a user with no space, Kibana answers 403.
func decodeSpaces(body []byte) ([]Space, error) {
	var items []json.RawMessage
	if err := json.Unmarshal(body, &items); err != nil || len(items) == 0 {
		return nil, errors.New("the reply is not a list of spaces")
	}
	spaces := make([]Space, len(items))
	for i, item := range items {
		var err error
		spaces[i], err = decodeAnySpace(item)
		if err != nil {
			return nil, fmt.Errorf("item %d of the list: %w", i, err)
		}
	}
	return spaces, nil
}
