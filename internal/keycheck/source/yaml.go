package source

import (
	"errors"

	"github.com/hashicorp/hcl/v2/hclsyntax"
	"go.yaml.in/yaml/v4"

	"terraform-provider-kibana/internal/text/jsontext"
)

var errYAML = errors.New("it is not valid YAML")

// YAML reads data as yamldecode does, whose text starts at that place. An alias shares its anchor's expression.
func (r *Reader) YAML(text string, start Place) (hclsyntax.Expression, error) {
	// The library's tree and ours are both in memory for a while.
	if err := r.admit(text, 2); err != nil {
		return nil, err
	}
	var document yaml.Node
	if yaml.Unmarshal([]byte(text), &document) != nil {
		// The library's error may quote a value.
		return nil, errYAML
	}
	if len(document.Content) == 0 {
		return scalar(nil, start), nil
	}
	return yamlTree{start, map[*yaml.Node]hclsyntax.Expression{}}.convert(document.Content[0], 1)
}

type yamlTree struct {
	start   Place
	anchors map[*yaml.Node]hclsyntax.Expression
}

func (t yamlTree) convert(node *yaml.Node, depth int) (hclsyntax.Expression, error) {
	if node.Kind == yaml.AliasNode {
		if anchor := t.anchors[node.Alias]; anchor != nil {
			return anchor, nil
		}
		return nil, errYAML
	}
	if depth > jsontext.MaxDepth {
		return nil, jsontext.ErrTooDeep
	}
	parts := make([]hclsyntax.Expression, len(node.Content))
	for i, inner := range node.Content {
		part, err := t.convert(inner, depth+1)
		if err != nil {
			return nil, err
		}
		parts[i] = part
	}

	var expr hclsyntax.Expression
	switch at := (Place{t.start.File, t.start.Line + node.Line - 1}); {
	case node.Kind == yaml.SequenceNode:
		expr = &hclsyntax.TupleConsExpr{Exprs: parts, SrcRange: rangeAt(at)}
	case node.Kind == yaml.MappingNode:
		expr = mapping(node, parts, at)
	case node.ShortTag() == "!!null":
		expr = scalar(nil, at)
	default:
		expr = scalar(plainText(node), at)
	}
	if node.Anchor != "" {
		t.anchors[node] = expr
	}
	return expr, nil
}

// mapping turns the merge key, <<, into a call of merge, in which a key that is given again is no mistake.
func mapping(node *yaml.Node, parts []hclsyntax.Expression, at Place) hclsyntax.Expression {
	var merged, own []hclsyntax.Expression
	for i := 0; i+1 < len(parts); i += 2 {
		if key := node.Content[i]; key.Value != "<<" || key.Style != 0 {
			own = append(own, parts[i], parts[i+1])
		} else if several, isList := parts[i+1].(*hclsyntax.TupleConsExpr); isList {
			merged = append(merged, several.Exprs...)
		} else {
			merged = append(merged, parts[i+1])
		}
	}
	where := rangeAt(at)
	if len(merged) == 0 {
		return objectOf(own, where)
	}
	return &hclsyntax.FunctionCallExpr{Name: "merge", Args: append(merged, objectOf(own, where)), NameRange: where, CloseParenRange: where}
}

// plainText follows yamldecode, which has the booleans of YAML 1.1.
func plainText(node *yaml.Node) string {
	if node.Style == 0 {
		switch node.Value {
		case "y", "Y", "yes", "Yes", "YES", "on", "On", "ON", "True", "TRUE":
			return "true"
		case "n", "N", "no", "No", "NO", "off", "Off", "OFF", "False", "FALSE":
			return "false"
		}
	}
	return node.Value
}
