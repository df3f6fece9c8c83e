package kibana

import (
	"strings"
	"testing"
)

func TestParseEndpoint(t *testing.T) {
	for address, want := range map[string]string{
		"https://host":                                "https://host",
		"  HTTPS://host:5601/ \r\n":                   "https://host:5601",
		"http://[::1]:5601//kb//":                     "http://[::1]:5601/kb",
		"https://host/kb/s/sales/app/home#/":          "https://host/kb",
		"https://host/s/app/app/home":                 "https://host",
		"https://host/s/sales":                        "https://host",
		"https://host/app/discover#/?_g=(f:'@time%')": "https://host",
		"https://host/app/apm/services/app/overview":  "https://host",
		"https://host/kb/login?next=%2Fkb":            "https://host/kb",
		"https://host/spaces/space_selector":          "https://host",
		"https://host/kb/api/security/role/a":         "https://host/kb",
		"https://host/app":                            "https://host/app",
		"https://host/api/kibana":                     "https://host/api/kibana",
		"https://host/s/tools/kibana":                 "https://host/s/tools/kibana",
		"https://host/my%20kibana/app/home":           "https://host/my%20kibana",
		"https://user:s3cret@host/kb":                 "https://host/kb",
	} {
		if got, err := ParseEndpoint(address); err != nil || got.URL != want {
			t.Errorf("%q: got %q, %v, want %q", address, got.URL, err, want)
		}
	}
}

func TestBadEndpointsAreRefusedWithoutEcho(t *testing.T) {
	for _, address := range []string{
		"host:5601", "user:s3cret@host", "ftp://user:s3cret@host", "https://", "https://user:s3cret@host:port",
		"https://user:s3cret/x@host", "https://user:123/s3cret@host", "https://user:123#s3cret@host", "https://user:123?s3cret@host",
	} {
		if got, err := ParseEndpoint(address); err == nil || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%q: got %q, %v", address, got.URL, err)
		}
	}
}
