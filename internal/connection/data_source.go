package connection

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// DataSource is embedded by each data source, to give it its name and its connection.
type DataSource struct {
	TypeName string
	Conn     *Connection
}

// Metadata implements datasource.DataSource.
func (d *DataSource) Metadata(_ context.Context, _ datasource.MetadataRequest, resp *datasource.MetadataResponse) {
	resp.TypeName = d.TypeName
}

// Configure implements datasource.DataSourceWithConfigure.
func (d *DataSource) Configure(_ context.Context, req datasource.ConfigureRequest, _ *datasource.ConfigureResponse) {
	d.Conn, _ = req.ProviderData.(*Connection)
}

// Connected adds an error if the provider's configuration is not known yet.
func (d *DataSource) Connected(action string, diags *diag.Diagnostics) bool {
	if d.Conn == nil {
		diags.Append(NotKnownError(action))
	}
	return d.Conn != nil
}
