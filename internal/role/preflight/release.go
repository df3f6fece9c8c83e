package preflight

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

const summaryTooOld = "Kibana is too old for this role"

// firstRelease is the first Kibana that takes each attribute that 8.3 does not.
var firstRelease = map[string]string{"description": "8.15", "remote_cluster": "8.15", "remote_indices": "8.8"}

var serverlessName = regexp.MustCompile(`^[a-zA-Z0-9][a-zA-Z0-9_.-]*$`)

// requirement is something in a role that not every server takes.
type requirement struct {
	at       shape.Value
	what     string
	severity diag.Severity
	// since is the first release that takes it, and backported an 8.x release that does too.
	since, backported string
	stackOnly         bool
	// remark ends the detail.
	remark string
}

func (r requirement) check(f *finding.List, release kibana.Release) {
	hasBackport := r.backported != "" && !release.Predates(r.backported) && release.Predates("9.0")
	switch {
	case r.stackOnly && release.Serverless:
		f.Add(r.severity, r.at, finding.SummaryServerless, "A Serverless project does not take %s.", r.what)
	case r.since != "" && release.Predates(r.since) && !hasBackport:
		needed := r.since + " or later"
		if r.backported != "" {
			needed = r.backported + ", or " + needed
		}
		f.Add(r.severity, r.at, summaryTooOld, "%s needs Kibana %s, and this server is %s. Remove it, or upgrade the "+
			"stack.%s", r.what, needed, release.Version, r.remark)
	}
}

// checkRelease says nothing if the version is hidden; ExplainRefusal then speaks at apply.
func (k *Checker) checkRelease(ctx context.Context, f *finding.List, conn *connection.Connection, c model.Change) {
	requirements := slices.Concat(requirementsOf(c.Planned), k.privilegeRequirements(conn, c), deprecatedFeatureRequirements(c.Planned))
	if len(requirements) == 0 {
		return
	}
	release, err := conn.Release(ctx)
	if err != nil {
		return
	}
	for _, r := range requirements {
		r.check(f, release)
	}
}

// byReference ends a warning, where only Elastic's documentation says that the server refuses.
const byReference = ", by Elastic's reference. Remove it"

func stackOnly(at shape.Value, severity diag.Severity, what string) requirement {
	return requirement{at: at, what: what, severity: severity, stackOnly: true}
}

func requirementsOf(role model.Role) []requirement {
	var all []requirement
	section := role.Get("elasticsearch")
	for _, v := range append(role.Parts(), section.Parts()...) {
		if !v.IsKnown() || model.IsLeftOut(v) {
			continue
		}
		if since, ok := firstRelease[v.Key]; ok {
			all = append(all, requirement{at: v, what: v.Key, severity: diag.SeverityError, since: since})
		}
		switch {
		case v.Key == "name" && !serverlessName.MatchString(v.Text()):
			all = append(all, stackOnly(v, diag.SeverityError, "this name. Start it with a letter or digit, and use only those, _, - and dots"))
		case v.Key == "run_as":
			all = append(all, stackOnly(v, diag.SeverityError, "run_as. Remove it"))
		case strings.HasPrefix(v.Key, "remote_"):
			all = append(all, stackOnly(v, diag.SeverityWarning, v.Key+byReference))
		}
	}

	for _, entry := range append(section.Get("indices").Parts(), section.Get("remote_indices").Parts()...) {
		if restricted := entry.Get("allow_restricted_indices"); restricted.IsTrue() {
			all = append(all, stackOnly(restricted, diag.SeverityWarning, restricted.Key+byReference))
		}
	}
	return all
}

// deprecatedFeatureRequirements covers what Serverless disables in features that /api/features leaves out.
func deprecatedFeatureRequirements(role model.Role) []requirement {
	var all []requirement
	for _, privileges := range featuresOf(role) {
		if privileges.Key != "discover" && privileges.Key != "dashboard" {
			continue
		}
		for _, id := range privileges.Texts() {
			if id == "url_create" || id == "generate_report" || id == "download_csv_report" {
				all = append(all, stackOnly(privileges, diag.SeverityWarning, "the privilege "+id+". Remove it"))
			}
		}
	}
	return all
}

// ExplainRefusal is connection.Failure, except that it recognises a server that is too old for an attribute.
func ExplainRefusal(action string, err error) diag.Diagnostic {
	key := kibana.RefusedKey(err)
	if since, ok := firstRelease[key]; ok {
		return diag.NewErrorDiagnostic(summaryTooOld, fmt.Sprintf("Could not %s. %s\n\n%s needs Kibana %s or later. "+
			"Remove it, or upgrade the stack.", action, err, key, since))
	}
	return connection.Failure(action, err)
}
