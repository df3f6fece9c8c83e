package keycheck

import (
	"path/filepath"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/text/printable"
)

func (e *evaluator) reference(expr *hclsyntax.ScopeTraversalExpr, in scope) *value {
	root, steps := expr.Traversal.RootName(), expr.Traversal[1:]
	if bound, found := in.lookUp(root); found {
		return e.traverse(bound, steps)
	}
	names := []string{root}
	for _, step := range steps {
		names = append(names, source.KeyOf(step))
	}
	if len(names) > 1 {
		if v, found := e.resolve(names, expr, in); found {
			return e.traverse(v, steps[1:])
		}
	}
	address := strings.Join(names, ".")
	v := in.hidden(printable.Line(address), expr)
	// Terraform checks the name of a resource's own attribute, as in type.name.attribute, but not the keys below it.
	checkedNames := 3
	if root == "data" || root == "ephemeral" {
		checkedNames++
	}
	if len(names) > checkedNames {
		return e.get(v, names[len(names)-1])
	}
	return v
}

// resolve gives the value of the first two names of a reference.
func (e *evaluator) resolve(names []string, expr hclsyntax.Expression, in scope) (v *value, found bool) {
	switch root, name := names[0], names[1]; root {
	case "local":
		if block := in.module.Block(source.Local, name); block != nil {
			return e.named(block, "local", in.instance), true
		}
	case "var":
		if block := in.module.Block(source.Variable, name); block != nil {
			if _, started := in.named[block]; !started {
				in.named[block] = in.hidden("var."+name, expr)
				in.named[block] = e.variable(block, in.instance, in.named[block])
			}
			return in.named[block], true
		}
	case "module":
		if call := in.module.Block(source.Call, name); call != nil {
			return e.moduleValue(call, names[2:], expr, in), true
		}
	case "path":
		return e.path(name, in), true
	case "count":
		return &value{kind: unknownText}, true
	case model.TypeName:
		return &value{kind: checked}, true
	case "data":
		return &value{kind: checked}, name == model.TypeName || name == "kibana_roles"
	}
	return nil, false
}

// named is the value of a local or an output.
func (e *evaluator) named(block *source.Block, noun string, in *instance) *value {
	if _, started := in.named[block]; !started {
		// This placeholder is read only if the block's value refers back to the block.
		in.named[block] = &value{kind: hidden, text: noun + "." + block.Name + ", which depends on itself", at: block.At}
		v := e.evaluate(block.Expr("value"), scope{instance: in})
		declared := e.typeOf(block.Expr("type"), noun+"."+block.Name)
		in.named[block] = e.convert(v, declared)
	}
	return in.named[block]
}

// moduleValue is the value of module.NAME. If rest, the names after NAME, selects an output, only that one is evaluated.
func (e *evaluator) moduleValue(call *source.Block, rest []string, expr hclsyntax.Expression, in scope) *value {
	if call.Expr("for_each") != nil || call.Expr("count") != nil {
		rest = rest[min(1, len(rest)):]
	}
	if len(rest) > 0 {
		return e.outputs(call, rest[0], expr, in)
	}
	if _, started := in.named[call]; !started {
		in.named[call] = in.hidden("module."+call.Name, expr)
		in.named[call] = e.outputs(call, "", expr, in)
	}
	return in.named[call]
}

// path is path.module, path.root or path.cwd, as seen from the root module.
func (e *evaluator) path(name string, in scope) *value {
	switch name {
	case "root":
		return textOf(".")
	case "module":
		if relative, err := filepath.Rel(e.root.module.Real, in.module.Real); err == nil {
			return textOf(filepath.ToSlash(relative))
		}
		return textOf(filepath.ToSlash(in.module.Real))
	}
	return textOf(filepath.ToSlash(e.root.module.Real))
}
