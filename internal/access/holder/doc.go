// Package holder works out who holds which roles, and what each can do. It is pure, and knows neither Terraform nor HTTP.
//
// A Record is a role mapping, a user or an API key, as it is written or stored. A Holder is whoever gets access from
// records: a user, a key, or the people of one alternative of a mapping's rule. The rule
//
//	all(realm.name: saml1, groups: [support, on-call])
//
// has two alternatives, and so two holders: group "support" in realm "saml1", and group "on-call" in realm "saml1". Such a
// holder holds a role if its conditions imply the union of the enabled rules that give the role. So it makes no difference
// how rules are spelled, or spread over mappings.
//
// Across takes the records of several moments, such as before and after a plan. It gives the holders of any of them, each
// with its Holding at every moment. Whoever gains a role meets some alternative of a later rule, and that holder did not hold
// the role before: so no gain is missed, as long as every implication that is found is true. One that is not found can only
// cause a false alarm.
//
//	record.go         what is read
//	template.go       which names a role template can give
//	rule.go           a rule as a formula of conditions
//	condition.go      which conditions imply or exclude others
//	alternatives.go   the alternatives of a rule
//	mappings.go       which roles an alternative holds
//	holder.go         the holders across moments, and name.go their names
//	access.go         what a Holding can do, and unlisted.go the lines for roles whose privileges are not known
//	audit.go          an auditor's questions of that, and person.go what a person in some groups holds
//	run_as.go         whom a Holding can run as
package holder
