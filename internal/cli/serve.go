package cli

import (
	"context"

	framework "github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"

	"terraform-provider-kibana/internal/provider"
)

// serve runs the provider until Terraform, or with debug the user, ends it.
func serve(ctx context.Context, version string, debug bool) error {
	return providerserver.Serve(ctx, func() framework.Provider { return provider.New(version) },
		providerserver.ServeOpts{Address: provider.Address, Debug: debug})
}
