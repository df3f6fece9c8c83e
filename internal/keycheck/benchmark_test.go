package keycheck_test

import (
	"fmt"
	"strings"
	"testing"
)

const benchmarkRole = `resource "kibana_role" "r%d" {
  name = "team-%[1]d"
  elasticsearch = {
    cluster = ["monitor"]
    indices = [{
      names          = ["logs-%[1]d-*"]
      privileges     = ["read", "view_index_metadata"]
      query          = jsonencode({ term = { team = "%[1]d" } })
      field_security = { grant = ["*"], except = ["secret"] }
    }]
  }
  kibana = [{ spaces = ["team-%[1]d"], feature = { dashboard = ["read"], discover = ["all"] } }]
}
`

const benchmarkYAML = `indices:
  - names: [logs-%d-*]
    privileges: [read, view_index_metadata]
    field_security: {grant: ["*"], except: [secret]}
`

func measure(b *testing.B, name string, all files) {
	b.Helper()
	b.Run(name, func(b *testing.B) {
		// The one finding shows that the check ran to its end.
		all["z.tf"] = bad
		all.enter(b)
		b.ReportAllocs()
		for b.Loop() {
			if report := checker.Root(b.Context(), "."); len(report.Dropped) != 1 || len(report.Unseen) != 0 {
				b.Fatal(report)
			}
		}
	})
}

func Benchmark200Roles(b *testing.B) {
	var blocks, teams strings.Builder
	for i := range 200 {
		fmt.Fprintf(&blocks, benchmarkRole, i)
		fmt.Fprintf(&teams, "t%d = [{ names = [\"logs-%[1]d-*\"], query = \"{}\" }]\n", i)
	}
	measure(b, "blocks", files{"main.tf": blocks.String()})
	caller := call("m", "./m", "for_each = {\n"+teams.String()+"}\nindices = each.value")
	measure(b, "modules", split(caller+"-- m/main.tf"+typedModule))
}

func BenchmarkFiles(b *testing.B) {
	for _, count := range []int{200, 2000} {
		code := files{}
		data := files{"main.tf": `resource "kibana_role" "all" {
			for_each      = fileset(path.module, "roles/*.yaml")
			elasticsearch = yamldecode(file("${path.module}/${each.key}"))
		}`}
		for i := range count {
			code[fmt.Sprintf("r%d.tf", i)] = fmt.Sprintf(benchmarkRole, i)
			data[fmt.Sprintf("roles/r%d.yaml", i)] = fmt.Sprintf(benchmarkYAML, i)
		}
		measure(b, fmt.Sprintf("tf/%d", count), code)
		measure(b, fmt.Sprintf("yaml/%d", count), data)
	}
}
