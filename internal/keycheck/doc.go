// Package keycheck finds the keys of kibana_role resources that Terraform drops before the provider sees them.
//
// It runs no configuration. For each expression it works out a value, which is all that the expression may stand for,
// through locals, variables, modules and decoded files. Then it compares the keys of a role's value with the schema.
// HCL's own evaluator cannot do this: it sees neither a branch that is not taken nor the body of a loop over an unknown.
//
// Package source reads the files. check.go and root.go go through the modules and their roles, and evaluate.go is where
// an expression becomes a value.
//
// # Values
//
// A nil value is nothing at all, such as a key that an object lacks. Any other value has one kind:
//
//	kind         stands for                                      example
//	null         null                                            null
//	text         a known string, number or bool                  "logs-*"
//	unknownText  a text that is not known                        count.index
//	fileText     a file's content, not read until it is decoded  file("roles.yml")
//	tuple        just its items, in order                        [a, b]
//	list         any number of its items, in any order           concat(a, b)
//	set          the same, and a loop's key is the item          toset(a)
//	object       its members                                     { names = a }
//	choice       any one of its items, or nothing                c ? a : b
//	derived      its one item, with what that was made from      "${local.a}-b"
//	checked      what the provider gives, so its keys are right  kibana_role.a.kibana
//	hidden       what cannot be seen into                        data.http.a.body
//	remark       no result, only something to report             a key written twice
//	miss         a remark on a key that may not be found         a.spaces, where a has a misspelling of it
//	attempt      no result: what is wanted, and its fallbacks    try(team.spaces, ["*"])
//
// The options of a value are what it may be once every choice and derived value is opened. Hidden and checked values are
// opaque: any part of one is like the whole.
//
// A value is tentative if the run may have another in its place, as for a root variable, which -var can replace. Its keys
// are checked, but it decides no condition. A text that is not tentative is constant.
//
// A value's field "from" lists its sources, such as the condition that chose it. That is how a remark follows the
// value that it is about: it is reported only if a role is made from it (trace.go). A miss is reported only if it comes
// through an attempt whose fallback widens the role (fallback.go).
//
// A text that is made from an environment variable has a mask, such as ${TF_VAR_team}.yml, which messages show in its place.
//
// # Branches
//
// A condition is decided only if it varies: it depends on the current element of a loop. Any other condition has both of its
// branches checked, since a setting that is off today may be on tomorrow. A branch that an element passes over counts as
// skipped, and the loop then runs once more for no element, so that every key written in it is checked (loop.go).
//
// # From a value to a message
//
// A suspicion is a message that may yet be withdrawn, since code may keep keys of its own beside a role's:
//
//	locals { entries = [{ names = ["a"], owner = "sales", querry = "..." }] }
//	resource "kibana_role" "r" { elasticsearch = { indices = local.entries } }
//	output "owner" { value = local.entries[0].owner }
//
// Both owner and querry are suspected (keys.go). The rest of the code is then evaluated (uses.go), and the output's use
// excuses owner. Nothing excuses querry, which resembles a restriction that its object lacks. The restrictions are query,
// field_security and except: the keys without which a role grants more.
//
// # Following another function
//
// A function that functions.go does not know gives a hidden value. One that makes a text of texts needs only a row in
// textFunctions (text.go). The tests are Terraform code with a mark on each line that must be reported; see cases_test.go.
//
// # Limits and the work budget
//
// A limit caps the size of the input: bytes, files, tokens or depth. Input that is past one is reported and left out. The
// work budget caps the evaluation of a whole root module. Each step spends some of it, and the check ends when none is left.
package keycheck
