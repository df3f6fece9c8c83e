// Package provider holds the provider's configuration, and the list of what it offers.
package provider

import (
	"context"
	"errors"
	"os"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/function"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/resource"

	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/role"
	"terraform-provider-kibana/internal/role/preflight"
	"terraform-provider-kibana/internal/space"
)

// Address is the provider's source address. Installation, packaging and the tests take it from here.
const Address = "terraform.local/local/kibana"

const summarySettings = "Invalid provider configuration"

var (
	_ provider.ProviderWithValidateConfig = (*kibanaProvider)(nil)
	_ provider.ProviderWithFunctions      = (*kibanaProvider)(nil)
	_ provider.ProviderWithListResources  = (*kibanaProvider)(nil)
)

type kibanaProvider struct {
	version string
	// Configure sets these, before Terraform refreshes or plans anything. conn stays nil while a setting is unknown.
	conn    *connection.Connection
	checker *preflight.Checker
}

// New makes the provider. The version goes into the user agent.
func New(version string) provider.Provider {
	return &kibanaProvider{version: version, checker: &preflight.Checker{}}
}

func (p *kibanaProvider) Metadata(_ context.Context, _ provider.MetadataRequest, resp *provider.MetadataResponse) {
	resp.TypeName, resp.Version = "kibana", p.version
}

func (*kibanaProvider) ValidateConfig(ctx context.Context, req provider.ValidateConfigRequest, resp *provider.ValidateConfigResponse) {
	// Settings cannot hold an unknown value. Configure checks it all again.
	var settings connection.Settings
	if !req.Config.Raw.IsFullyKnown() || req.Config.Get(ctx, &settings).HasError() {
		return
	}
	if err := settings.Validate(); err != nil {
		resp.Diagnostics.Append(settingsFailure(err))
	}
}

func (p *kibanaProvider) Configure(ctx context.Context, req provider.ConfigureRequest, resp *provider.ConfigureResponse) {
	p.conn = nil
	p.checker, resp.Diagnostics = newChecker(ctx, req.Config)
	resp.Diagnostics.Append(p.checkKeys(ctx, req.Config)...)
	if resp.Diagnostics.HasError() {
		return
	}
	if !req.Config.Raw.IsFullyKnown() {
		// Resources get no connection. Falling back to the environment could plan against the wrong Kibana.
		if req.ClientCapabilities.DeferralAllowed {
			resp.Deferred = &provider.Deferred{Reason: provider.DeferredReasonProviderConfigUnknown}
		}
		return
	}

	var settings connection.Settings
	resp.Diagnostics.Append(req.Config.Get(ctx, &settings)...)
	if resp.Diagnostics.HasError() {
		return
	}
	conn, err := connection.Open(settings, os.Getenv, p.version)
	if err != nil {
		resp.Diagnostics.Append(settingsFailure(err))
		return
	}
	if conn.ProxyWarning != "" {
		resp.Diagnostics.AddWarning(connection.SummaryProxyIgnored, conn.ProxyWarning)
	}
	p.conn, resp.ResourceData, resp.DataSourceData, resp.ListResourceData = conn, conn, conn, conn
}

func settingsFailure(err error) diag.Diagnostic {
	if setting, ok := errors.AsType[*connection.SettingError](err); ok {
		return diag.NewAttributeErrorDiagnostic(path.Root(setting.Argument), summarySettings, setting.Detail)
	}
	return diag.NewErrorDiagnostic(summarySettings, err.Error())
}

func (p *kibanaProvider) Resources(context.Context) []func() resource.Resource {
	return []func() resource.Resource{func() resource.Resource { return role.NewResource(p.checker) }, space.NewResource}
}

func (*kibanaProvider) DataSources(context.Context) []func() datasource.DataSource {
	return []func() datasource.DataSource{
		role.NewDataSource, role.NewListDataSource, role.NewFeaturesDataSource, space.NewListDataSource,
	}
}

func (*kibanaProvider) ListResources(context.Context) []func() list.ListResource {
	return []func() list.ListResource{role.NewListResource}
}

func (*kibanaProvider) Functions(context.Context) []func() function.Function {
	return append(role.DecodeFunctions(), role.NewExcessFunction, role.NewCommonFunction)
}
