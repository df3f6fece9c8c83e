package role

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/finding"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/shape"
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
	// since is the first release that takes it, and "" for what only Serverless refuses.
	since string
}

// checkRelease says nothing if the version is hidden; explainRefusal then speaks at apply.
func checkRelease(ctx context.Context, f *findings, conn *connection.Connection, role Model) {
	requirements := requirementsOf(role)
	if len(requirements) == 0 {
		return
	}
	release, err := conn.Release(ctx)
	if err != nil {
		return
	}
	for _, r := range requirements {
		switch {
		case release.Serverless && r.since == "":
			f.add(r.severity, r.at, finding.SummaryServerless, "A Serverless project does not take %s.", r.what)
		case r.since != "" && release.Predates(r.since):
			f.add(r.severity, r.at, summaryTooOld, "%s needs Kibana %s or later, and this server is %s. Take it out, or "+
				"upgrade the stack.", r.what, r.since, release.Version)
		}
	}
}

func requirementsOf(role Model) []requirement {
	var all []requirement
	section := role.Get("elasticsearch")
	for _, v := range append(role.Parts(), section.Parts()...) {
		if !v.IsKnown() || IsLeftOut(v) {
			continue
		}
		if since, ok := firstRelease[v.Key]; ok {
			all = append(all, requirement{v, v.Key, diag.SeverityError, since})
		}
		switch {
		case v.Key == "name" && !serverlessName.MatchString(v.Text()):
			all = append(all, requirement{v, "this name. Start it with a letter or digit, and use only those, _, - and dots", diag.SeverityError, ""})
		case v.Key == "run_as":
			all = append(all, requirement{v, "run_as. Take it out", diag.SeverityError, ""})
		case strings.HasPrefix(v.Key, "remote_"):
			all = append(all, requirement{v, v.Key + ", by Elastic's API reference. Take it out", diag.SeverityWarning, ""})
		}
	}

	all = append(all, newPrivileges(section.Get("cluster"), clusterPrivileges)...)
	for _, entry := range append(section.Get("indices").Parts(), section.Get("remote_indices").Parts()...) {
		all = append(all, newPrivileges(entry.Get("privileges"), indexPrivileges)...)
	}
	for _, entry := range section.Get("remote_cluster").Parts() {
		all = append(all, newPrivileges(entry.Get("privileges"), remoteClusterPrivileges)...)
	}
	return all
}

func newPrivileges(privileges shape.Value, table privilegeTable) []requirement {
	var all []requirement
	for _, privilege := range privileges.Texts() {
		if since, ok := table.since[strings.ToLower(privilege)]; ok {
			all = append(all, requirement{privileges, "The privilege " + privilege, diag.SeverityWarning, since})
		}
	}
	return all
}

// explainRefusal is connection.Failure, except that it recognises a server that is too old for an attribute.
func explainRefusal(action string, err error) diag.Diagnostic {
	key := kibana.RefusedKey(err)
	if since, ok := firstRelease[key]; ok {
		return diag.NewErrorDiagnostic(summaryTooOld, fmt.Sprintf("Could not %s. %s\n\n%s needs Kibana %s or later. "+
			"Take it out, or upgrade the stack.", action, err, key, since))
	}
	return connection.Failure(action, err)
}
