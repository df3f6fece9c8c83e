// Command terraform-provider-kibana serves the provider to Terraform.
package main

import (
	"context"
	"log"

	framework "github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/providerserver"

	"terraform-provider-kibana/internal/provider"
)

// version is set by the linker in a release.
var version = "dev"

func main() {
	err := providerserver.Serve(context.Background(), func() framework.Provider { return provider.New(version) },
		providerserver.ServeOpts{Address: provider.Address})
	if err != nil {
		log.Fatal(err)
	}
}
