package peer

import "testing"

func TestAddressesOfAProvider(t *testing.T) {
	t.Parallel()
	for address, want := range map[string]bool{
		"registry.terraform.io/elastic/elasticstack": true,
		"registry.opentofu.org/Elastic/elasticstack": true,
		"elasticstack": true,
		"registry.terraform.io/other/elasticstack": false,
		"stack": false,
	} {
		if got := (Type{Provider: Elasticstack}).isFrom(address); got != want {
			t.Errorf("%s: got %v", address, got)
		}
	}
}
