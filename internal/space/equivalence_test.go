package space

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/kibana"
)

func hiding(ids string) kibana.Space {
	return kibana.Space{DisabledFeatures: strings.Fields(ids)}
}

func TestCouldResultFrom(t *testing.T) {
	for name, test := range map[string]struct {
		sent, stored kibana.Space
		want         bool
	}{
		"name trimmed":          {kibana.Space{Name: " A\n"}, kibana.Space{Name: "A"}, true},
		"name not trimmed":      {kibana.Space{Name: " A "}, kibana.Space{Name: " A "}, true},
		"name with more blanks": {kibana.Space{Name: "A"}, kibana.Space{Name: " A"}, false},
		"another description":   {stored: kibana.Space{Description: "theirs"}},
		"other initials":        {stored: kibana.Space{Initials: "T"}},
		"another colour":        {stored: kibana.Space{Color: "#000000"}},
		"another image":         {stored: kibana.Space{ImageURL: "data:image"}},
		"another solution":      {stored: kibana.Space{Solution: "es"}},
		"computed features": {
			kibana.Space{Solution: "es"}, kibana.Space{Solution: "es", DisabledFeatures: []string{"apm"}}, true,
		},
		"features in any order":    {hiding("ml apm"), hiding("apm ml ml"), true},
		"one more feature":         {hiding("ml"), hiding("ml apm"), false},
		"current feature lost":     {hiding("ml maps"), hiding("maps_v2"), false},
		"deprecated replaced":      {hiding("ml maps"), hiding("ml maps_v2"), true},
		"deprecated, none instead": {hiding("maps"), hiding(""), false},
	} {
		if got := couldResultFrom(test.sent, test.stored, func(id string) bool { return id == "maps" }); got != test.want {
			t.Errorf("%s: got %t, want %t", name, got, test.want)
		}
	}
}

func TestChosenFeatures(t *testing.T) {
	rewritten := newEcho(hiding("maps ml"), hiding("maps_v2 ml"))
	computed := kibana.Space{Solution: "es", DisabledFeatures: []string{"apm"}}
	for name, test := range map[string]struct {
		echo   featureEcho
		stored kibana.Space
		want   string
	}{
		"as answered":           {rewritten, hiding("ml maps_v2"), "maps ml"},
		"one added":             {rewritten, hiding("maps_v2 ml apm"), "maps_v2 ml apm"},
		"successor removed":     {rewritten, hiding("ml"), "ml"},
		"all removed":           {rewritten, hiding(""), ""},
		"imported":              {featureEcho{}, hiding("maps_v2"), "maps_v2"},
		"computed":              {rewritten, computed, ""},
		"computed, then stored": {newEcho(hiding(""), computed), hiding("apm"), "apm"},
	} {
		if got := test.echo.chosenFeatures(test.stored); !slices.Equal(got, strings.Fields(test.want)) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestRepeatedSuccessorIsOneElement(t *testing.T) {
	got := model{}.refreshed(hiding("siemV5 ml siemV5"), featureEcho{}).space().DisabledFeatures
	if want := []string{"siemV5", "ml"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
