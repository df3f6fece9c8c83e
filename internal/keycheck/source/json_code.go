package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"
)

// jsonComment is the key that holds a comment in Terraform's JSON syntax.
const jsonComment = "//"

// jsonLabels counts the labels of each type of block that has any.
var jsonLabels = map[string]int{
	"resource": 2, "data": 2, "ephemeral": 2, "module": 1, "variable": 1, "output": 1, "provider": 1, "check": 1,
}

// Template is the code in a JSON string. Its own ranges count escaped line breaks, so it carries the true line.
type Template struct {
	hclsyntax.Expression
	Line int
}

// jsonBlocks reads Terraform's JSON syntax.
func jsonBlocks(text, path string) ([]*Block, error) {
	top, err := parseJSON(text, Place{path, 1})
	if err != nil {
		return nil, err
	}
	var blocks []*Block
	for _, group := range jsonArguments(top) {
		for _, block := range labelled(group, nil, jsonLabels[group.Name]) {
			for i, argument := range block.Arguments {
				isLifecycle := argument.Name == "lifecycle" && group.Name == "resource"
				if isLifecycle || Kind(argument.Name) == Provider {
					block.Arguments[i] = Argument{Name: argument.Name, At: argument.At, Block: &Block{Arguments: jsonArguments(argument.Expr)}}
				}
			}
			blocks = append(blocks, classify(group.Name, block)...)
		}
	}
	for _, block := range blocks {
		// Only in locals and roles is a string that does not parse surely an error. Other blocks have arguments whose
		// strings are not templates.
		if err := block.parseStrings(); err != nil && (block.kind == Local || block.kind == Role) {
			return nil, err
		}
	}
	return blocks, nil
}

// labelled finds the blocks below an argument. JSON nests one object for each label, and missing counts those still to read.
func labelled(argument Argument, labels []string, missing int) []*Block {
	if missing == 0 {
		return []*Block{{Name: strings.Join(labels, "."), At: argument.At, Arguments: jsonArguments(argument.Expr)}}
	}
	var blocks []*Block
	for _, inner := range jsonArguments(argument.Expr) {
		innerLabels := append(slices.Clip(labels), inner.Name)
		blocks = append(blocks, labelled(inner, innerLabels, missing-1)...)
	}
	return blocks
}

// jsonArguments lists the members of an object, or of a list of objects, without the comments.
func jsonArguments(expr hclsyntax.Expression) []Argument {
	var arguments []Argument
	switch expr := expr.(type) {
	case *hclsyntax.TupleConsExpr:
		for _, item := range expr.Exprs {
			arguments = append(arguments, jsonArguments(item)...)
		}
	case *hclsyntax.ObjectConsExpr:
		for _, item := range expr.Items {
			if name, _ := LiteralKey(item.KeyExpr); name != jsonComment {
				at := PlaceOf(item.KeyExpr.Range())
				arguments = append(arguments, Argument{Name: name, At: at, Expr: item.ValueExpr})
			}
		}
	}
	return arguments
}

func (b *Block) parseStrings() error {
	var errs []error
	for i, argument := range b.Arguments {
		hasType := b.kind == Variable || b.kind == Output
		switch {
		case hasType && argument.Name == "type":
			b.Arguments[i].Expr = Unquoted(argument.Expr)
		case b.kind != Variable && argument.Expr != nil:
			b.Arguments[i].Expr = withTemplates(argument.Expr, &errs)
		}
	}
	first := errs[:min(1, len(errs))]
	return errors.Join(first...)
}

func withTemplates(expr hclsyntax.Expression, errs *[]error) hclsyntax.Expression {
	switch expr := expr.(type) {
	case *hclsyntax.TupleConsExpr:
		for i, item := range expr.Exprs {
			expr.Exprs[i] = withTemplates(item, errs)
		}
	case *hclsyntax.ObjectConsExpr:
		expr.Items = slices.DeleteFunc(expr.Items, func(item hclsyntax.ObjectConsItem) bool {
			name, _ := LiteralKey(item.KeyExpr)
			return name == jsonComment
		})
		for i, item := range expr.Items {
			expr.Items[i] = hclsyntax.ObjectConsItem{KeyExpr: withTemplates(item.KeyExpr, errs), ValueExpr: withTemplates(item.ValueExpr, errs)}
		}
	case *hclsyntax.LiteralValueExpr:
		if text := Text(expr.Val); strings.Contains(text, "${") || strings.Contains(text, "%{") {
			template, err := parseTemplate(text, expr)
			if err == nil {
				return template
			}
			*errs = append(*errs, err)
		}
	}
	return expr
}

func parseTemplate(text string, in hclsyntax.Expression) (*Template, error) {
	where := in.Range()
	if err := checkNesting(hclsyntax.LexTemplate, []byte(text), where.Start); err != nil {
		return nil, err
	}
	template, diags := hclsyntax.ParseTemplate([]byte(text), where.Filename, where.Start)
	return &Template{template, where.Start.Line}, firstError(diags)
}

// Unquoted parses a type or a reference that is written as a string, as JSON must. It returns any other expression as it is.
func Unquoted(expr hclsyntax.Expression) hclsyntax.Expression {
	if text, quoted := LiteralKey(expr); quoted {
		if template, err := parseTemplate(fmt.Sprintf("${%s}", text), expr); err == nil {
			if wrap, isOne := template.Expression.(*hclsyntax.TemplateWrapExpr); isOne {
				return &Template{wrap.Wrapped, template.Line}
			}
		}
	}
	return expr
}
