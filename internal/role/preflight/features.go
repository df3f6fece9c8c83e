package preflight

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/text/printable"
	"terraform-provider-kibana/internal/text/suggest"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summaryUnknownPrivilege = "Unknown Kibana privilege"
	summaryNoPrivileges     = "Kibana feature has no privileges"
	summaryNotGrantable     = "Kibana privilege cannot be granted"
)

// featureCheck compares a role's feature privileges with the server's. Kibana stores unknown ids without a word.
type featureCheck struct {
	checker *Checker
	found   *finding.List
	conn    *connection.Connection
	change  model.Change
	served  kibana.Privileges
	// definitions is nil for a user who may not read them, as most may not, and in a plan that writes nothing.
	definitions map[string]kibana.Feature
}

func (k *Checker) checkFeatures(ctx context.Context, f *finding.List, conn *connection.Connection, change model.Change) {
	features := featuresOf(change.Planned)
	if len(features) == 0 {
		return
	}
	served, isServed := conn.PrivilegesToCheck(ctx, &f.Diagnostics)
	c := featureCheck{checker: k, found: f, conn: conn, change: change, served: served}
	if change.Writes {
		// Kibana enforces the definitions' conditions itself, so without them nothing is lost but the notice.
		c.definitions, _ = conn.Features(ctx)
	}
	for _, privileges := range features {
		if isServed {
			c.ids(ctx, privileges)
		}
		c.grantable(privileges)
	}
}

// FetchAhead asks Kibana for what the plan of a role that is being refreshed will need, so that the two requests do not wait
// for one another. The context must last until wait has returned.
func FetchAhead(ctx context.Context, conn *connection.Connection, prior model.Role) (wait func()) {
	var fetching sync.WaitGroup
	if conn.PrivilegeCheck != connection.CheckOff && len(featuresOf(prior)) > 0 {
		// The connection keeps the result for the plan, a failure too.
		fetching.Go(func() { _, _ = conn.Privileges(ctx) })
	}
	return fetching.Wait
}

// featuresOf lists the elements of every feature map that may grant something.
func featuresOf(role model.Role) []shape.Value {
	var features []shape.Value
	for _, entry := range role.Get("kibana").Parts() {
		features = append(features, slices.DeleteFunc(entry.Get("feature").Parts(), model.IsLeftOut)...)
	}
	return features
}

func (c featureCheck) ids(ctx context.Context, privileges shape.Value) {
	known, exists := c.served[privileges.Key]
	if !exists {
		c.unlistedFeature(privileges)
		return
	}
	for _, id := range privileges.Texts() {
		if !slices.Contains(known, id) {
			c.unlistedPrivilege(ctx, privileges, id)
		}
	}
}

// unlistedFeature is one that does not exist, is hidden, or has no privileges.
func (c featureCheck) unlistedFeature(privileges shape.Value) {
	feature := privileges.Key
	inState := c.checker.isInState(c.change.Planned, feature)
	_, defined := c.definitions[feature]
	switch hint := suggest.Hint(feature, maps.Keys(c.served)); {
	case feature == "monitoring":
		c.report(inState, privileges, summaryNoPrivileges, "Feature %q has no privileges to grant, so this would grant nothing. "+
			"For Stack Monitoring, give its users the built-in role monitoring_user.", feature)
	case defined:
		c.report(inState, privileges, summaryNoPrivileges, "Feature %q has no privileges to grant on this Kibana, so this would "+
			"grant nothing. Remove it.", feature)
	case c.definitions == nil && hint == "":
		c.report(inState, privileges, finding.SummaryUnknownFeature, "Kibana has no feature %q with privileges to grant, so this "+
			"would grant nothing.", feature)
	default:
		c.report(inState, privileges, finding.SummaryUnknownFeature, "Kibana has no feature %q, so this would grant nothing.%s", feature, hint)
	}
}

// unlistedPrivilege is one that does not exist, or that the license leaves out.
func (c featureCheck) unlistedPrivilege(ctx context.Context, privileges shape.Value, id string) {
	feature := privileges.Key
	inState := c.checker.isInState(c.change.Planned, feature+"."+id)
	licensed := printable.Line(strings.Join(c.served[feature], ", "))
	unlicensed, complete := c.unlicensed(ctx, feature)
	hint := suggest.Hint(id, slices.Values(slices.Concat(c.served[feature], unlicensed)))

	switch belowGold := !hasSubFeatures(c.served); {
	case belowGold && slices.Contains(unlicensed, id):
		c.report(inState, privileges, summarySubFeature, "Privilege %q of feature %q needs a Gold license or higher, so it would "+
			"grant nothing. Under this server's license (such as Basic) the feature has only %s.", id, feature, licensed)
	case slices.Contains(unlicensed, id):
		c.report(inState, privileges, summaryHigherLicense, "Privilege %q of feature %q needs a higher license than this server's, "+
			"so it would grant nothing. Under its license the feature has %s.", id, feature, licensed)
	case belowGold && !complete && hint == "":
		c.report(inState, privileges, summarySubFeature, "Feature %q has no privilege %q here, so it would grant nothing. "+
			"Under this server's license (such as Basic) it has only %s. Either %[2]q is misspelled, or it is a sub-feature "+
			"privilege, which needs a Gold license or higher.", feature, id, licensed)
	default:
		c.report(inState, privileges, summaryUnknownPrivilege, "Feature %q has no privilege %q, so it would grant "+
			"nothing.%s Under this server's license it has %s.", feature, id, hint, licensed)
	}
}

// grantable finds the privileges that Kibana has, but refuses in this role.
func (c featureCheck) grantable(privileges shape.Value) {
	feature := c.definitions[privileges.Key]
	if feature.Hidden {
		return
	}
	spaces := privileges.Parent.Parent.Get("spaces").Texts()
	inNamedSpaces := len(spaces) > 0 && !slices.Contains(spaces, "*")
	for _, id := range privileges.Texts() {
		switch privilege := feature.Privilege(id); {
		case privilege.Disabled:
			c.report(false, privileges, summaryNotGrantable, "This Kibana has disabled privilege %q of feature %q, and "+
				"refuses a role with it. Remove it, or choose another privilege.", id, feature.ID)
		case privilege.RequireAllSpaces && inNamedSpaces:
			c.report(false, privileges, summaryNotGrantable, "This Kibana grants privilege %q of feature %q only in all "+
				`spaces. Move it to an entry with spaces = ["*"], or remove it.`, id, feature.ID)
		}
	}
}

func (c featureCheck) report(inState bool, at shape.Value, summary, format string, args ...any) {
	severity, remark := c.conn.PrivilegeCheck.Judge(inState)
	c.found.Add(severity, at, summary, format+remark, args...)
}
