package preflight

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/tf/finding"
)

const summaryRefused = "Elasticsearch would refuse this role"

// CheckRefusals makes an error of what the rules have only warned of, once the server is known to refuse it. It is for a
// plan that writes the role.
func CheckRefusals(ctx context.Context, f *finding.List, conn *connection.Connection, refusals []rules.Refusal) {
	if len(refusals) == 0 || conn.PrivilegeCheck == connection.CheckOff {
		return
	}
	release, err := conn.Release(ctx)
	if err != nil {
		return
	}
	severity, remark := conn.PrivilegeCheck.Judge(false)
	for _, refusal := range refusals {
		if refusal.By(release) && (severity == diag.SeverityError || !refusal.WasWarnedOf) {
			f.Add(severity, refusal.At, summaryRefused, "%s The apply would fail on this server.%s", refusal.Detail, remark)
		}
	}
}
