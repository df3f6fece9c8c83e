package rolefile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/text/textfile"
)

// maxAliased is the number of values that the aliases of one text may stand for.
const maxAliased = 500_000

// quotedOrComment matches a comment, which is then its group, or a quoted string. Strings are matched so that a #
// inside one is not taken for a comment.
var quotedOrComment = regexp.MustCompile(`(?m)(?:^|[:-] +|[\[{,] *)(?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*')|(?:^|[ \t])(#.*)`)

// checkComments refuses a comment with a character that YAML takes for a line break and editors do not. The rest of
// such a comment would become part of the role.
func checkComments(text string) error {
	const breaks = "\u0085\u2028\u2029"
	if !strings.ContainsAny(text, breaks) {
		return nil
	}
	for _, match := range quotedOrComment.FindAllStringSubmatchIndex(text, -1) {
		start, end := match[2], match[3]
		if start < 0 {
			continue
		}
		if at := strings.IndexAny(text[start:end], breaks); at >= 0 {
			char, _ := utf8.DecodeRuneInString(text[start+at:])
			return fmt.Errorf("line %d: a comment has the character %U, which YAML takes for a line break, so that the rest of "+
				"the comment would become part of the role. Remove it", 1+strings.Count(text[:start], "\n"), char)
		}
	}
	return nil
}

// readYAML leaves the syntax to the library, and decides itself what each node means. It skips empty documents.
func readYAML(text string) ([]written, error) {
	if err := checkComments(text); err != nil {
		return nil, err
	}
	loader, err := yaml.NewLoader(strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	var documents []written
	reader := yamlReader{lines: strings.Split(text, "\n")}
	for {
		var document yaml.Node
		if err := loader.Load(&document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, reader.syntaxError(err)
		}
		for _, root := range document.Content {
			data, err := reader.value(root, 1)
			if err != nil {
				return nil, err
			}
			if data != nil {
				documents = append(documents, written{data: data, line: root.Line})
			}
		}
	}
}

type yamlReader struct {
	lines []string
	// inAlias counts the aliases that are being followed, aliased the values read in them, and size the bytes of all scalars.
	inAlias, aliased, size int
}

func (r *yamlReader) syntaxError(err error) error {
	problem, isLoadError := errors.AsType[*yaml.LoadError](err)
	if !isLoadError || problem.Mark.Line < 1 {
		return err
	}
	advice := ""
	switch line := r.lines[min(problem.Mark.Line, len(r.lines))-1]; {
	case strings.HasPrefix(strings.TrimLeft(line, " "), "\t"):
		advice = ". Indent with spaces, not tabs"
	case slices.ContainsFunc(r.lines[:min(problem.Mark.Line, len(r.lines))], looseNoBreakSpace.MatchString):
		advice = ". On or above that line, " + adviceNoBreakSpace
	case strings.Contains(problem.Message+problem.ContextMsg, "alias") || strings.Contains(problem.Message, "anchor"):
		advice = ". Quote a pattern that starts with *"
	case problem.ContextMark.Line > 0 && problem.ContextMark.Line != problem.Mark.Line:
		advice = fmt.Sprintf(", %s that starts on line %d", problem.ContextMsg, problem.ContextMark.Line)
	}
	return fmt.Errorf("line %d: %s%s", problem.Mark.Line, problem.Message, advice)
}

func (r *yamlReader) value(node *yaml.Node, depth int) (any, error) {
	if err := r.admit(node, depth); err != nil {
		return nil, fmt.Errorf("line %d: %w", node.Line, err)
	}
	switch node.Kind {
	case yaml.AliasNode:
		r.inAlias++
		defer func() { r.inAlias-- }()
		return r.value(node.Alias, depth)
	case yaml.MappingNode:
		return r.mapping(node, depth)
	case yaml.SequenceNode:
		return r.sequence(node, depth)
	}
	value, err := scalar(node)
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", node.Line, err)
	}
	return value, nil
}

var plainTags = map[yaml.Kind]string{yaml.ScalarNode: "!!str", yaml.SequenceNode: "!!seq", yaml.MappingNode: "!!map"}

// admit refuses a node that has an unsupported tag, or that takes the text past a size limit. The limit on depth also
// stops an alias that is inside its own anchor, and would never end.
func (r *yamlReader) admit(node *yaml.Node, depth int) error {
	r.size += len(node.Value)
	if r.inAlias > 0 {
		r.aliased++
	}
	switch {
	case r.aliased > maxAliased:
		return fmt.Errorf("its aliases stand for more than %d values", maxAliased)
	case r.size > textfile.MaxBytes:
		return fmt.Errorf("with its aliases written out, %w", textfile.ErrTooLarge)
	case depth > jsontext.MaxDepth && (node.Kind == yaml.MappingNode || node.Kind == yaml.SequenceNode):
		return jsontext.ErrTooDeep
	case node.Style&yaml.TaggedStyle != 0 && node.ShortTag() != plainTags[node.Kind]:
		return fmt.Errorf("the tag %s is not supported. Write the value itself, and if it starts with !, quote it", node.ShortTag())
	}
	return nil
}

func (r *yamlReader) sequence(node *yaml.Node, depth int) ([]any, error) {
	items := make([]any, len(node.Content))
	for i, item := range node.Content {
		if r.runsOn(item) {
			return nil, fmt.Errorf("line %d: the item runs on into the next line. Is a dash or a comma missing there? "+
				"If it is one text, quote it", item.Line)
		}
		value, err := r.value(item, depth+1)
		if err != nil {
			return nil, err
		}
		items[i] = value
	}
	return items, nil
}

// runsOn reports an unquoted value that continues on the next line. YAML joins the lines with a space, so a forgotten
// dash would turn two items into one.
func (r *yamlReader) runsOn(node *yaml.Node) bool {
	if node.Kind != yaml.ScalarNode || node.Style != 0 || !strings.ContainsAny(node.Value, " \n") || node.Line > len(r.lines) {
		return false
	}
	// Nobody types a longer line, and searching one for each of its items would take too long.
	const longestTyped = 2000
	line := r.lines[node.Line-1]
	return len(line) <= longestTyped && !strings.Contains(line, node.Value)
}

func (r *yamlReader) mapping(node *yaml.Node, depth int) (map[string]any, error) {
	members := map[string]any{}
	firstLines := map[string]int{}
	var merged []any
	for i := 0; i+1 < len(node.Content); i += 2 {
		key := node.Content[i]
		if key.Kind != yaml.ScalarNode {
			return nil, fmt.Errorf("line %d: a key must be text. Quote a value that starts with {{ or *", key.Line)
		}
		if err := errors.Join(r.admit(key, depth), checkPlain(key)); err != nil {
			return nil, fmt.Errorf("line %d: %w", key.Line, err)
		}
		if first, repeated := firstLines[key.Value]; repeated {
			return nil, fmt.Errorf("line %d: the key %q is given twice, first on line %d. If it starts another entry, "+
				"put a dash before it", key.Line, key.Value, first)
		}
		firstLines[key.Value] = key.Line
		value, err := r.value(node.Content[i+1], depth+1)
		if err != nil {
			return nil, err
		}
		if key.Value != "<<" || key.Style != 0 {
			members[key.Value] = value
			continue
		}
		merged, _ = value.([]any)
		if merged == nil {
			merged = []any{value}
		}
	}
	return members, merge(members, merged, firstLines["<<"])
}

// merge follows YAML's merge key: a mapping's own keys win, and then those of the earlier source.
func merge(members map[string]any, sources []any, line int) error {
	for _, source := range sources {
		inherited, isMapping := source.(map[string]any)
		if !isMapping {
			return fmt.Errorf("line %d: << takes a mapping, or a list of mappings", line)
		}
		for key, value := range inherited {
			if _, own := members[key]; !own {
				members[key] = value
			}
		}
	}
	return nil
}
