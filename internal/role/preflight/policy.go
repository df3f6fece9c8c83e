package preflight

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/finding"
)

// Policy is what a provider block asks of the access that its roles grant. It stands apart from the connection, since
// it holds while the endpoint is still unknown.
type Policy struct {
	// Summary is access_summary.
	Summary bool
	// Limit is nil without max_access.
	Limit *Limit
	Held  *Held
}

// Check says who gains what, and holds that to the limit. The connection may be nil.
func (p Policy) Check(ctx context.Context, f *finding.List, conn *connection.Connection, c model.Change) {
	if p.Summary && c.Writes {
		summarize(ctx, f, conn, c, p.Held)
	}
	if p.Limit != nil {
		p.Limit.check(ctx, f, conn, c, p.Held)
	}
}

// actionsFor gives nil, which compares Kibana privileges by name, if the actions are not needed or cannot be had.
func actionsFor(ctx context.Context, diags *diag.Diagnostics, conn *connection.Connection, a, b access.Role) *kibana.Actions {
	if conn == nil || !access.KibanaDiffers(a, b) {
		return nil
	}
	return conn.ActionsToCompare(ctx, diags)
}
