package rules

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summarySpaces        = "Invalid spaces"
	summaryBaseOrFeature = "Entry needs either base or feature"
	summaryBase          = "Invalid base privilege"
	summaryFeatureID     = "Invalid feature or privilege id"
)

var (
	featureIDPattern = regexp.MustCompile(`^[a-zA-Z0-9_-]+$`)
	basePrivileges   = []string{"all", "read"}
)

func checkKibana(f *Findings, list shape.Value) {
	firstUse := map[string]int{}
	for i, entry := range list.Parts() {
		if !entry.IsSet() {
			continue
		}
		spaces := entry.Get("spaces")
		checkSpaces(f, spaces)
		for _, space := range spaces.Texts() {
			if first, used := firstUse[space]; used {
				f.Fail(spaces, summarySpaces, "%q is also in kibana[%d], and Kibana allows a space in only one entry. Give it "+
					"one entry with all its privileges.", space, first)
			} else {
				firstUse[space] = i
			}
		}
		checkBaseOrFeature(f, entry)
		checkBase(f, entry.Get("base"))
		checkFeatureIDs(f, entry.Get("feature"))
	}
}

func checkSpaces(f *Findings, spaces shape.Value) {
	ids := spaces.Texts()
	for _, id := range ids {
		switch fixed := strings.ToLower(strings.TrimSpace(id)); {
		case id == "*" && len(ids) > 1:
			f.Fail(spaces, summarySpaces, `"*" is every space, and cannot stand beside an id. Keep either "*" or the ids.`)
		case id == "*" || kibana.SpaceIDPattern.MatchString(id):
		case kibana.SpaceIDPattern.MatchString(fixed):
			f.Fail(spaces, summarySpaces, "%q is not a space id, which is in lower case and has no whitespace. Did you mean %q?", id, fixed)
		default:
			f.Fail(spaces, summarySpaces, "%q is not a space id, which has only a-z, 0-9, _ and -. Use the id from the "+
				"space's URL, not its name or a pattern.", id)
		}
	}
}

func checkBaseOrFeature(f *Findings, entry shape.Value) {
	base, feature := entry.Get("base"), entry.Get("feature")
	grantsFeature := slices.ContainsFunc(feature.Parts(), func(privileges shape.Value) bool { return privileges.Len() > 0 })
	switch {
	case base.Len() > 0 && grantsFeature:
		f.Fail(entry, summaryBaseOrFeature, "The entry has both base and feature, which Kibana refuses. base covers every "+
			"feature; keep one of them.")
	case model.IsLeftOut(base) && model.IsLeftOut(feature):
		f.Fail(entry, summaryBaseOrFeature, `The entry grants nothing, which Kibana refuses. Give it base = ["read"] or a `+
			"feature with a privilege, or remove it.")
	}
}

func checkBase(f *Findings, base shape.Value) {
	for _, privilege := range base.Texts() {
		if !slices.Contains(basePrivileges, privilege) {
			hint := suggest.Hint(privilege, slices.Values(basePrivileges))
			f.Fail(base, summaryBase, `%q is neither "all" nor "read".%s`, privilege, hint)
		}
	}
}

func checkFeatureIDs(f *Findings, feature shape.Value) {
	const alphabet = "has only letters, digits, _ and -. The kibana_features data source lists the ids."
	for _, privileges := range feature.Parts() {
		switch id := privileges.Key; {
		case !featureIDPattern.MatchString(id):
			f.Fail(privileges, summaryFeatureID, "%q is not a feature id, which %s", id, alphabet)
		case kibana.IsJavaScriptProperty(id):
			f.Fail(privileges, summaryFeatureID, "%q is not a feature, and would leave the role unreadable to Kibana. Remove it.", id)
		}
		for _, id := range privileges.Texts() {
			if !featureIDPattern.MatchString(id) {
				f.Fail(privileges, summaryFeatureID, "%q is not a privilege id, which %s", id, alphabet)
			}
		}
	}
}
