package rolefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/agext/levenshtein"
)

// written is a document, or one role in a document, with what the text around it says about it.
type written struct {
	data any
	// name is the role's name as a map key or a request line gives it, or "" if neither does.
	name string
	// line is where its document starts, if the text has several.
	line int
	// item is the role's position in a list, such as "item 2".
	item string
	// listed is set for a role that comes from a list or from a bulk request.
	listed bool
	// mayBeReply is set for a role from a list or a map of roles. A server replies in those forms, and its reply
	// includes the built-in roles.
	mayBeReply bool
}

// split finds the roles in a document. A document that is not clearly several roles is taken for one role, because the
// errors about one role are more helpful.
func split(doc written) ([]written, error) {
	members, _ := doc.data.(map[string]any)
	items, isList := doc.data.([]any)
	switch {
	case doc.name != "":
		return []written{doc}, nil
	case isList:
		return splitList(doc, items), nil
	case isEnvelope(members):
		if count, total := members["count"], members["total"]; fmt.Sprint(count) != fmt.Sprint(total) {
			return nil, fmt.Errorf("the reply holds %v of %v roles. Ask again with a larger size", count, total)
		}
		doc.data = members["roles"]
		doc.listed = true
		return split(doc)
	case isKeyedByName(members):
		return splitByKey(doc, members)
	}
	return []written{doc}, nil
}

func splitList(doc written, items []any) []written {
	roles := make([]written, len(items))
	for i, item := range items {
		roles[i] = written{data: item, line: doc.line, item: fmt.Sprintf("item %d", i+1), listed: true, mayBeReply: true}
	}
	return roles
}

func splitByKey(doc written, members map[string]any) ([]written, error) {
	var roles []written
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if name == "" {
			return nil, errors.New("a role's name is empty")
		}
		roles = append(roles, written{data: members[name], name: name, line: doc.line, listed: doc.listed, mayBeReply: true})
	}
	return roles, nil
}

// isEnvelope reports the body of a bulk request, or the reply to a query for roles.
func isEnvelope(members map[string]any) bool {
	for key := range members {
		if key != "roles" && key != "count" && key != "total" {
			return false
		}
	}
	_, isList := members["roles"].([]any)
	byName, _ := members["roles"].(map[string]any)
	return isList || len(members) == 1 && isKeyedByName(byName)
}

// objectKeys are the keys of a role that hold an object, or whose value is ignored. With no other key, a document is
// one role, even if it could be read as roles with these names.
var objectKeys = slices.Concat([]string{"elasticsearch", "metadata", "global"}, ignoredKeys)

// isKeyedByName reports a map from name to role. A role may be named like a key, as kibana often is, but then every
// value must look like a role.
func isKeyedByName(members map[string]any) bool {
	var roles, keys, objects int
	for key, value := range members {
		role, isObject := value.(map[string]any)
		if (!isObject && value != nil) || isMisspelledSection(key) {
			return false
		}
		if looksLikeRole(role) {
			roles++
		}
		if slices.Contains(roleKeys, key) {
			keys++
		}
		if slices.Contains(objectKeys, key) {
			objects++
		}
	}
	return roles > 0 && objects < len(members) && (keys == 0 || roles == len(members))
}

// isMisspelledSection reports a near miss of "elasticsearch" or "metadata". Without it, {"elasticsearh": {"cluster":
// []}} would be read as a role named elasticsearh.
func isMisspelledSection(key string) bool {
	return slices.ContainsFunc([]string{"elasticsearch", "metadata"}, func(section string) bool {
		return key != section && len(key) <= len(section)+2 && levenshtein.Distance(key, section, nil) <= 2
	})
}

func looksLikeRole(members map[string]any) bool {
	return hasAny(members, privilegeKeys) || hasAny(members, sharedKeys)
}
