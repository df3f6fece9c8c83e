package audit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/action"
	"terraform-provider-kibana/internal/access/difference"
	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/rules"
	"terraform-provider-kibana/internal/text/suggest"
)

// Question asks what reaches one thing.
type Question struct {
	subject string
	// name is the index pattern or the space's id.
	name    string
	concern *access.Concern
	isSpace bool
	// field is set with the privilege that gets it.
	field, privilege string
	// warning is "" unless the privilege seems mistyped.
	warning string
	// wanted is set if only the holders of a Kibana privilege count. It has a role for each id of its feature, with just that.
	wanted  []access.Role
	actions *kibana.Actions
	// alike has the privileges that count as the one that was asked for, if there are others.
	alike []string
}

// Index asks about any name of a pattern. The privilege and the field may be "".
func Index(pattern, privilege, field string) (Question, error) {
	switch err := access.CheckIndexPattern(pattern); {
	case errors.Is(err, access.ErrNoIndexName):
		return Question{}, fmt.Errorf("-index: %q matches no name that an index can have: give one name, wildcard pattern or /regular expression/", pattern)
	case err != nil:
		return Question{}, fmt.Errorf("-index: %q is not a usable pattern: %w", pattern, err)
	}
	if err := access.CheckIndexPrivilege(cmp.Or(privilege, "all")); err != nil {
		return Question{}, fmt.Errorf("-privilege: %w.%s", err, suggest.Hint(privilege, slices.Values(action.Index.Names())))
	}
	q := Question{subject: "indices " + strconv.Quote(pattern) + with(privilege), name: pattern, field: field}
	if field == "" {
		q.concern = access.OnIndex(pattern, cmp.Or(privilege, "all"))
		return q, nil
	}
	if strings.HasPrefix(field, "_") || strings.HasPrefix(field, "/") || strings.Contains(field, ",") {
		return q, fmt.Errorf("-field: %q is not one field of a document. Every reader gets those that start with _", field)
	}
	q.privilege = cmp.Or(privilege, "read")
	q.subject, q.concern = "field "+strconv.Quote(field)+" of "+q.subject, access.OnField(pattern, q.privilege, field)
	return q, nil
}

func with(privilege string) string {
	if privilege == "" {
		return ""
	}
	return " with " + strconv.Quote(privilege)
}

// Space asks about a space. Its name in place of its id would list only the roles for every space, so that is refused.
func Space(id string) (Question, error) {
	if !kibana.SpaceIDPattern.MatchString(id) {
		return Question{}, fmt.Errorf("-space: %q is not the id of a space, which has only lower-case letters, digits, _ and -", id)
	}
	return Question{subject: "space " + strconv.Quote(id), name: id, isSpace: true, concern: access.InSpace(id)}, nil
}

// WithKibanaPrivilege narrows a question about a space to read, all or FEATURE.PRIVILEGE. A deprecated feature id and its
// successors find each other. Without the server's actions, the features are those that the roles name.
func (a *Auditor) WithKibanaPrivilege(q Question, privilege string, actions *kibana.Actions) (Question, error) {
	known := map[string]bool{"read": true, "all": true}
	if actions != nil {
		for feature, privileges := range actions.Features {
			for name := range privileges {
				known[feature+"."+name] = true
			}
		}
	}
	feature, name, isOfFeature := strings.Cut(privilege, ".")
	if actions == nil && isOfFeature {
		for _, role := range a.roles {
			for _, held := range grant.SortedPrivileges([]access.Role{role.Access}) {
				known[held.Feature+"."+name] = true
			}
		}
		isSameFeature := func(other string) bool {
			return action.FirstID(strings.Split(other, ".")[0]) == action.FirstID(feature)
		}
		if named := slices.Sorted(maps.Keys(known)); !slices.ContainsFunc(named, isSameFeature) {
			q.warning = fmt.Sprintf("no role names the feature %q, and only a Kibana can tell whether it exists.%s", feature, suggest.Hint(privilege, slices.Values(named)))
		}
		known[privilege] = true
	}
	for _, other := range slices.Sorted(maps.Keys(known)) {
		id, ofID, _ := strings.Cut(other, ".")
		entry := kibana.SpaceGrant{Spaces: []string{q.name}, Base: []string{other}}
		if isOfFeature {
			entry.Base, entry.Feature = nil, map[string][]string{id: {name}}
		}
		if other == privilege || (isOfFeature && ofID == name && action.FirstID(id) == action.FirstID(feature)) {
			q.wanted, q.alike = append(q.wanted, access.Role{Role: kibana.Role{Kibana: []kibana.SpaceGrant{entry}}}), append(q.alike, other)
		}
	}
	if len(q.wanted) == 0 {
		hint := suggest.Hint(privilege, slices.Values(slices.Sorted(maps.Keys(known))))
		return q, fmt.Errorf("-privilege: this Kibana has no privilege %q. Give read, all or FEATURE.PRIVILEGE.%s", privilege, hint)
	}
	if slices.Equal(q.alike, []string{privilege}) {
		q.alike = nil
	}
	q.actions, q.subject = actions, q.subject+with(privilege)
	return q, nil
}

func (q Question) warnings() (warnings []string) {
	findings := rules.CheckSought(q.concern.Roles[0])
	if q.warning != "" {
		findings = append(findings, q.warning)
	}
	for _, finding := range findings {
		warnings = append(warnings, "The question may not ask what was meant: "+finding)
	}
	return warnings
}

func (q Question) reach(held *access.Set) access.Differences {
	found := held.Reach(q.concern)
	isInSpace := func(d difference.Difference) bool { return d.Resource == grant.Space }
	if q.wanted == nil || !slices.ContainsFunc(found.List, isInSpace) {
		return found
	}
	mayHave := func(wanted access.Role) bool {
		lacked := access.Of(wanted).Minus(held).Describe(q.actions, nil)
		return !slices.ContainsFunc(lacked.List, func(d difference.Difference) bool { return d.Doubt == grant.Certain })
	}
	if !slices.ContainsFunc(q.wanted, mayHave) {
		found.List = slices.DeleteFunc(found.List, isInSpace)
	}
	return found
}
