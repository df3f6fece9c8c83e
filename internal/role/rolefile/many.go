package rolefile

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/tf/shape"
)

// DecodeAll gives roles by name. data is one text, or a map from file name to text.
func DecodeAll(data any) (map[string]shape.Value, error) {
	files, isMap := data.(map[string]any)
	if text, isText := data.(string); isText {
		files = map[string]any{"": text}
	} else if !isMap {
		return nil, errors.New("it must be one text, or a map from file name to text, such as " +
			`{ for f in fileset(path.module, "roles/*") : f => filebase64("${path.module}/${f}") }`)
	}
	all := collection{roles: map[string]shape.Value{}, places: map[string]string{}}
	for _, file := range slices.Sorted(maps.Keys(files)) {
		all.addFile(file, files[file])
	}
	if len(all.problems) > 0 {
		return nil, report(all.problems...)
	}
	return all.roles, nil
}

type collection struct {
	roles map[string]shape.Value
	// places say where each role was written.
	places   map[string]string
	problems []error
}

func (c *collection) addFile(file string, content any) {
	text, isText := content.(string)
	if !isText {
		c.fail(errors.New("it must be text, as file() or filebase64() gives it, and not decoded"), place(file, written{}))
		return
	}
	roles, err := rolesInText(text)
	if err != nil {
		c.fail(err, place(file, written{}))
	}
	custom := slices.DeleteFunc(slices.Clone(roles), func(role written) bool { return role.mayBeReply && isBuiltIn(role.data) })
	switch {
	case err != nil || len(custom) > 0:
	case len(roles) == 0:
		c.fail(errors.New("it gives no role: its list is empty"), place(file, written{}))
	default:
		c.fail(errors.New("it gives no role: each has metadata with the key _reserved, which marks a built-in role. For a copy "+
			"under another name, remove that key. Otherwise remove the file"), place(file, written{}))
	}
	for _, role := range custom {
		c.addRole(file, role)
	}
}

func (c *collection) addRole(file string, role written) {
	at := place(file, role)
	body, problems := decodeBody(role.data)
	name, err := nameOf(role, file)
	label := ""
	if name != "" {
		label = fmt.Sprintf("role %q", name)
	}
	switch first, taken := c.places[name]; {
	case err != nil:
		problems = append(problems, err)
	case taken:
		problems = append(problems, fmt.Errorf("another role has this name (%s). Rename or remove one of them", first))
	default:
		c.roles[name] = body
		c.places[name] = at
	}
	for _, problem := range problems {
		c.fail(problem, at, label)
	}
}

func (c *collection) fail(problem error, where ...string) {
	if at := commaList(where...); at != "" {
		problem = fmt.Errorf("%s: %w", at, problem)
	}
	c.problems = append(c.problems, problem)
}

func place(file string, role written) string {
	var line string
	if file != "" {
		file = fmt.Sprintf("file %q", file)
	}
	if role.line > 0 {
		line = fmt.Sprintf("from line %d", role.line)
	}
	return commaList(file, line, role.item)
}

func commaList(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

func nameOf(role written, file string) (string, error) {
	members, _ := role.data.(map[string]any)
	value, hasName := members["name"]
	name, isText := value.(string)
	switch {
	case hasName && (!isText || name == ""):
		return role.name, errors.New("name must be a string that is not empty; in YAML, quote one that looks like a number")
	case hasName && role.name != "" && name != role.name:
		return role.name, fmt.Errorf("its name says %q. Remove name, or make the two agree", name)
	case hasName:
		return name, nil
	case role.name != "":
		return role.name, nil
	}
	base := file[strings.LastIndexAny(file, `/\`)+1:]
	name = strings.TrimSuffix(base, path.Ext(base))
	if name == "" {
		return "", errors.New("the role has no name. Give it the key name, or pass a map from file name to text")
	}
	return name, nil
}

func isBuiltIn(data any) bool {
	members, _ := data.(map[string]any)
	metadata, _ := members["metadata"].(map[string]any)
	return metadata["_reserved"] == true
}
