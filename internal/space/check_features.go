package space

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/suggest"
)

const (
	summaryUnknownFeature = "Unknown Kibana feature"
	summaryNotChecked     = "Kibana features were not checked"
)

// checkFeatures looks for ids that Kibana would store without a word. It takes two lists: that of privileges lacks
// hidden features and those with no privileges, and that of features lacks deprecated ones.
func checkFeatures(ctx context.Context, f *findings, conn *connection.Connection, c change) {
	ids := knownTexts(c.planned.DisabledFeatures)
	if len(ids) == 0 {
		return
	}
	privileges, err := conn.Privileges(ctx)
	if err != nil {
		if !conn.WarnedOfPrivileges.Swap(true) {
			f.warn("disabled_features", summaryNotChecked, "The list of Kibana's privileges could not be read, so a "+
				"misspelt feature in any space or role would go unnoticed. %s\n\nLet the login read that route, or set "+
				`the provider's privilege_check to "off".`, err)
		}
		return
	}
	if ids = without(ids, privileges); len(ids) == 0 {
		return
	}

	features, featuresErr := conn.Features(ctx)
	served := slices.AppendSeq(slices.Collect(maps.Keys(privileges)), maps.Keys(features))
	for _, id := range without(ids, features) {
		const found = "Kibana has no feature %q, so this would hide nothing.%s"
		switch hint := suggest.Hint(id, slices.Values(served)); {
		case featuresErr != nil:
			f.warn("disabled_features", summaryUnknownFeature, "Kibana has no privileges for a feature %q, so this may "+
				"hide nothing.%s The full list of features could not be read to make sure. %s", id, hint, featuresErr)
		case !c.creates && slices.Contains(knownTexts(c.prior.DisabledFeatures), id):
			f.warn("disabled_features", summaryUnknownFeature, found+" The space already has it, so this does not stop "+
				"the plan.", id, hint)
		case conn.PrivilegeCheck == connection.CheckWarn:
			f.warn("disabled_features", summaryUnknownFeature, found, id, hint)
		default:
			f.fail("disabled_features", summaryUnknownFeature, found+" To let this through, set the provider's "+
				`privilege_check to "warn" or "off".`, id, hint)
		}
	}
}

func without[V any](ids []string, listed map[string]V) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool {
		_, ok := listed[id]
		return ok
	})
}

// isDeprecated finds a feature that has privileges and that the list of features leaves out.
func isDeprecated(ctx context.Context, conn *connection.Connection, id string) bool {
	privileges, privilegesErr := conn.Privileges(ctx)
	features, featuresErr := conn.Features(ctx)
	_, hasPrivileges := privileges[id]
	_, isCurrent := features[id]
	return privilegesErr == nil && featuresErr == nil && hasPrivileges && !isCurrent
}
