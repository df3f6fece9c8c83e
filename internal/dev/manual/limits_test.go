package manual

import "strings"

var _ = runWith("guides/delegation", func(e example) {
	e.Converge()
	e.Write("sales/main.tf", strings.Replace(e.files["sales/main.tf"], `["sales-*"]`, `["sales-*", "payroll-*"]`, 1))
	e.Plan().WantError("Role would exceed max_access", `"sales-analyst"`, "\n  + read on payroll-*: all documents, all fields\n")
})

var _ = runWith("functions/excess_access", func(e example) {
	e.Converge()
	e.Write("function.tf", strings.Replace(e.files["function.tf"], `["read"]`, `["read", "delete"]`, 1))
	e.Plan().WantError("Resource postcondition failed", "Support may only read logs: delete on logs-app-*")
})
