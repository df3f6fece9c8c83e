package rolefile

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/text/suggest"
)

// KibanaApplication is the name under which Kibana keeps its privileges in Elasticsearch.
const KibanaApplication = "kibana-.kibana"

var (
	applicationKeys  = []string{"application", "privileges", "resources"}
	featurePrivilege = regexp.MustCompile(`^feature_([a-zA-Z0-9_-]+)\.([a-zA-Z0-9_-]+)$`)
)

// kibanaEntries converts the applications of an Elasticsearch role to the entries of a kibana list. It refuses a
// privilege that Kibana would hide, or would show as one that grants something else when it is written back.
func kibanaEntries(data any) ([]any, error) {
	items, isList := data.([]any)
	if !isList {
		return nil, errors.New("applications must be a list")
	}
	entries := []any{}
	firstUse := map[any]int{}
	for i, item := range items {
		members, isObject := item.(map[string]any)
		if !isObject {
			return nil, fmt.Errorf("applications[%d] must be an object", i)
		}
		entry, spaces, err := kibanaEntry(members)
		if err != nil {
			return nil, fmt.Errorf("applications[%d].%w", i, err)
		}
		for _, space := range spaces {
			if first, used := firstUse[space]; used && first != i {
				return nil, fmt.Errorf("applications[%d].resources: the space %q is also in applications[%d], and Kibana allows "+
					"a space in only one entry. Give it one entry with all its privileges", i, space, first)
			}
			firstUse[space] = i
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// kibanaEntry converts one element of applications. Each error starts with the key that it is about, so that the caller
// can put the element's path before it.
func kibanaEntry(members map[string]any) (entry map[string]any, spaces []any, err error) {
	for _, key := range slices.Sorted(maps.Keys(members)) {
		if !slices.Contains(applicationKeys, key) {
			hint := suggest.HintOrList(key, slices.Values(applicationKeys))
			return nil, nil, fmt.Errorf("%s is an unknown key.%s", key, hint)
		}
	}
	if name, isText := members["application"].(string); !isText {
		return nil, nil, fmt.Errorf("application must be a string, such as %q", KibanaApplication)
	} else if name != KibanaApplication {
		return nil, nil, fmt.Errorf("application is %q, and a Kibana role can hold only privileges of %q. Remove the "+
			"entry, or keep this role in Elasticsearch", name, KibanaApplication)
	}
	resources, err := texts(members, "resources")
	if err != nil {
		return nil, nil, err
	}
	privileges, err := texts(members, "privileges")
	if err != nil {
		return nil, nil, err
	}
	spaces, err = spacesOf(resources)
	if err != nil {
		return nil, nil, fmt.Errorf("resources: %w", err)
	}
	base, feature, err := grantsOf(privileges, spaces[0] == "*")
	if err != nil {
		return nil, nil, fmt.Errorf("privileges: %w", err)
	}
	return map[string]any{"spaces": spaces, "base": base, "feature": feature}, spaces, nil
}

// texts reads one string, or a list of at least one.
func texts(members map[string]any, key string) ([]string, error) {
	items, isList := members[key].([]any)
	if !isList {
		items = []any{members[key]}
	}
	var list []string
	for _, item := range items {
		if text, isText := item.(string); isText {
			list = append(list, text)
		}
	}
	if len(list) == 0 || len(list) < len(items) {
		return nil, fmt.Errorf("%s must be a list of strings, with at least one", key)
	}
	return list, nil
}

func spacesOf(resources []string) ([]any, error) {
	var spaces []any
	for _, resource := range resources {
		id, isSpace := strings.CutPrefix(resource, "space:")
		switch {
		case (resource == "*") != (resources[0] == "*"):
			return nil, errors.New(`"*" is every space, and cannot stand beside another resource. Keep either "*" or the spaces`)
		// Kibana shows "space:*" as "*", but "*" also grants what belongs to no space.
		case resource == "space:*":
			return nil, errors.New(`"space:*" cannot be part of a Kibana role. List the spaces, or write "*", which grants ` +
				"more: it also covers what is outside any space, such as managing spaces")
		case resource != "*" && (!isSpace || !kibana.SpaceIDPattern.MatchString(id)):
			return nil, fmt.Errorf(`%q is neither "*" nor "space:" and a space id, which has only a-z, 0-9, _ and -`, resource)
		}
		spaces = append(spaces, id)
	}
	return spaces, nil
}

func grantsOf(privileges []string, everySpace bool) (base []any, feature map[string]any, err error) {
	prefix, where := "space_", "in a space"
	if everySpace {
		prefix, where = "", `on the resource "*"`
	}
	base, feature = []any{}, map[string]any{}
	for _, privilege := range privileges {
		level := strings.TrimPrefix(privilege, "space_")
		match := featurePrivilege.FindStringSubmatch(privilege)
		switch {
		case match != nil:
			earlier, _ := feature[match[1]].([]any)
			feature[match[1]] = append(earlier, match[2])
		case level != "all" && level != "read":
			return nil, nil, fmt.Errorf("%q cannot be part of a Kibana role, which holds %sall, %[2]sread and feature_ID.PRIVILEGE, "+
				"but no reserved privilege, action or wildcard. Replace it, or keep this role in Elasticsearch", privilege, prefix)
		case privilege != prefix+level:
			return nil, nil, fmt.Errorf("%q %s is unreadable to Kibana. Write %q", privilege, where, prefix+level)
		default:
			base = append(base, level)
		}
	}
	if len(base) > 0 && len(feature) > 0 {
		return nil, nil, fmt.Errorf("%q beside a feature's privilege is unreadable to Kibana. Keep one kind", prefix+fmt.Sprint(base[0]))
	}
	return base, feature, nil
}
