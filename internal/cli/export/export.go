// Package export writes roles and spaces from Kibana as code that imports them and then plans no change.
package export

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/space"
	"terraform-provider-kibana/internal/text/printable"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

// Result is the code for a set of roles, or of spaces.
type Result struct {
	Code []byte
	// Notes name each role or space that is skipped, and say what the code of an exported one does not show.
	Notes             []string
	Exported, Skipped int
}

// maxCode bounds the memory of an export. Usual roles take about 1 KiB each.
const maxCode = 64 << 20

// Roles writes the custom roles whose names match, sorted by name. It fails if the context ends, or past maxCode.
func Roles(ctx context.Context, roles []kibana.StoredRole, names *regexp.Regexp) (Result, error) {
	var result Result
	byName := func(a, b kibana.StoredRole) int { return strings.Compare(a.Name, b.Name) }
	for _, stored := range slices.SortedFunc(slices.Values(roles), byName) {
		if ctx.Err() != nil {
			return Result{}, context.Cause(ctx)
		}
		if !stored.Reserved && names.MatchString(stored.Name) {
			result.addRole(stored)
		}
		if len(result.Code) > maxCode {
			return Result{}, fmt.Errorf("the code would be over %d MiB. Export fewer roles at a time, with -name-regex", maxCode>>20)
		}
	}
	return result, nil
}

// Spaces writes every space, sorted by id.
func Spaces(spaces []kibana.Space) Result {
	var result Result
	byID := func(a, b kibana.Space) int { return strings.Compare(a.ID, b.ID) }
	for _, stored := range slices.SortedFunc(slices.Values(spaces), byID) {
		if code, problems := space.Code(stored); problems.HasError() {
			result.skip(finding.Space(stored.ID), refusal(problems))
		} else {
			result.write(code)
		}
	}
	return result
}

func (r *Result) addRole(stored kibana.StoredRole) {
	role, remarks, err := prepare(stored)
	if err != nil {
		r.skip(finding.Role(stored.Name), err)
		return
	}
	for _, remark := range remarks {
		r.note("Role %q: %s", stored.Name, remark)
	}
	r.write(blocks(role))
}

func (r *Result) write(code []byte) {
	r.Exported++
	if r.Exported > 1 {
		r.Code = append(r.Code, '\n')
	}
	r.Code = append(r.Code, code...)
}

func (r *Result) skip(subject finding.Subject, reason error) {
	r.Skipped++
	r.note("Skipped %s: %s", subject, reason)
}

// note adds a note. It escapes the text, which may come from the server and goes to a terminal.
func (r *Result) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	r.Notes = append(r.Notes, printable.Line(text))
}

var errUnreadable = errors.New("its Kibana privileges are stored in a form that Kibana cannot read, so importing it " +
	"and applying would erase them. Read them through Elasticsearch's role API, and write this role yourself")

// prepare gives the role as Terraform will hold it, and remarks for the user. It fails if the role's code would be
// refused by a plan, or would change what the role grants.
func prepare(stored kibana.StoredRole) (role model.Role, remarks []string, err error) {
	if stored.Unreadable {
		return role, nil, errUnreadable
	}
	stored.Role.Elasticsearch, remarks = withAppliedQueries(stored.Role.Elasticsearch)
	role, err = model.FromStored(stored)
	if err != nil {
		return role, nil, err
	}
	if unmanaged := role.Unmanaged(); len(unmanaged) > 0 {
		remarks = append(remarks, "it has access that its code cannot hold: "+strings.Join(unmanaged, ", "))
	}
	if stored.Disabled {
		remarks = append(remarks, "it is disabled, because the license does not cover its query or field_security")
	}

	var changed []shape.Value
	role.Value, changed = normalise(role.Value)
	for _, text := range changed {
		const problem = "%s has text that is not in Unicode normal form C, and Terraform would rewrite it"
		if !isAnnotation(text) {
			return role, nil, fmt.Errorf(problem+", which changes what the role grants", text.Path())
		}
		remarks = append(remarks, fmt.Sprintf(problem+" at the next update; access stays the same", text.Path()))
	}
	return role, remarks, refusal(rules.Check(role))
}

// refusal joins the errors among the diagnostics into the reason for skipping an object. It returns nil if there are
// none.
func refusal(diags diag.Diagnostics) error {
	var details []string
	for _, problem := range diags.Errors() {
		details = append(details, problem.Detail())
	}
	if len(details) > 0 {
		return fmt.Errorf("a plan would refuse it. %s", strings.Join(details, " "))
	}
	return nil
}
