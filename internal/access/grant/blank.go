package grant

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// WithoutSensitive has each sensitive value as one that is not known.
func WithoutSensitive(role Role) Role {
	paths := slices.Sorted(maps.Keys(PathsOf(role.Sensitive)))
	if role.Sensitive = nil; len(paths) == 0 {
		return role
	}
	var body any
	text, _ := json.Marshal(role.Role) // It has only strings, booleans and JSON.
	_ = json.Unmarshal(text, &body)
	for _, path := range paths {
		body = without(body, strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) }))
	}
	blank := Role{Unmanaged: role.Unmanaged, Unknown: Distinct(slices.Concat(role.Unknown, paths))}
	text, _ = json.Marshal(body)
	_ = json.Unmarshal(text, &blank.Role)
	return blank
}

// without has null in one place of free-form JSON.
func without(data any, steps []string) any {
	if len(steps) == 0 {
		return nil
	}
	switch data := data.(type) {
	case map[string]any:
		data[steps[0]] = without(data[steps[0]], steps[1:])
	case []any:
		if at, err := strconv.Atoi(steps[0]); err == nil && at < len(data) {
			data[at] = without(data[at], steps[1:])
		}
	}
	return data
}
