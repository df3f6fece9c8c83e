package space

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/finding"
)

// checkFeatures looks for ids that Kibana would store without a word. It takes two lists: that of privileges lacks
// hidden features and those with no privileges, and that of features lacks deprecated ones.
func checkFeatures(ctx context.Context, f *findings, conn *connection.Connection, c change) {
	ids := knownTexts(c.planned.DisabledFeatures)
	if len(ids) == 0 {
		return
	}
	if !c.creates {
		rememberFeatures(conn, c.prior)
	}
	inState := conn.SpaceMemory.Recall(c.code.SpaceID.ValueString())
	privileges, ok := conn.PrivilegesToCheck(ctx, &f.Diagnostics)
	ids = without(ids, privileges)
	if !ok || len(ids) == 0 {
		return
	}

	features, featuresErr := conn.Features(ctx)
	served := slices.AppendSeq(slices.Collect(maps.Keys(privileges)), maps.Keys(features))
	for _, id := range without(ids, features) {
		hint := suggest.Hint(id, slices.Values(served))
		if featuresErr != nil {
			f.warn("disabled_features", finding.SummaryUnknownFeature, "Kibana has no privileges for a feature %q, so this may "+
				"hide nothing.%s The full list of features could not be read to make sure. %s", id, hint, featuresErr)
			continue
		}
		severity, remark := conn.PrivilegeCheck.Judge(slices.Contains(inState, id))
		f.add(severity, "disabled_features", finding.SummaryUnknownFeature,
			"Kibana has no feature %q, so this would hide nothing.%s%s", id, hint, remark)
	}
}

// rememberFeatures notes the ids that the state has. Terraform plans the second half of a replacement with no state, and
// an id that the server has lost must not become an error then.
func rememberFeatures(conn *connection.Connection, prior model) {
	conn.SpaceMemory.Remember(prior.SpaceID.ValueString(), func(ids *[]string) {
		*ids = slices.Concat(*ids, knownTexts(prior.DisabledFeatures))
	})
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
