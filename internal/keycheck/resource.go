package keycheck

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/role/model"
	"terraform-provider-kibana/internal/tf/shape"
)

// metaArguments are Terraform's own, in any resource.
var metaArguments = []string{"count", "for_each", "provider", "depends_on", "lifecycle", "provisioner", "connection"}

func (k *keyCheck) resource(role *source.Block, in *instance) {
	if k.isOtherProviders(role, in.module) {
		return
	}
	k.role, k.in = role, in
	k.ignoredEntries(role.Inner("lifecycle").Expr("ignore_changes"))
	from := k.forEach(role, scope{instance: in}, func(_ *value, in scope) {
		body := &value{kind: object}
		for _, argument := range role.Arguments {
			switch {
			case slices.Contains(metaArguments, argument.Name):
			case argument.Block != nil && model.Shape.Member(argument.Name) != nil:
				text := fmt.Sprintf("%s is an unknown block. Write it as an attribute: %[1]s = ...", argument.Name)
				k.suspect(suspicion{origin: origin{argument.At, argument.Name}, kind: Unknown, text: text})
			default:
				k.spend(1)
				v := k.evaluate(argument.Expr, in)
				body.members = append(body.members, &member{key: textOf(argument.Name), at: argument.At, value: v})
			}
		}
		k.check(body, model.Shape, "")
		k.trace(body)
	})
	k.trace(&value{from: from})
}

// isOtherProviders reports whether a kibana_role belongs to another provider. This provider may be installed under any
// address, so an unfamiliar address is not enough: the role must also have nested blocks, as all the other providers' do.
func (k *keyCheck) isOtherProviders(role *source.Block, module *source.Module) bool {
	local := "kibana"
	if reference, ok := unquoted(role.Expr("provider")).(*hclsyntax.ScopeTraversalExpr); ok {
		local = reference.Traversal.RootName()
	}
	requirement := k.evaluate(module.Block(source.Provider, local).Expr("value"), scope{instance: k.root})
	address, _ := k.get(requirement, "source").constantText()
	address = strings.ToLower(address)
	if strings.HasSuffix("/"+address, "/disaster37/kibana") {
		return true
	}
	hasBlocks := cmp.Or(role.Inner("kibana"), role.Inner("elasticsearch"), role.Inner("dynamic")) != nil
	isUndeclared := address == "" && local == "kibana"
	return hasBlocks && address != k.address && !isUndeclared
}

func unquoted(expr hclsyntax.Expression) hclsyntax.Expression {
	expr = source.Unquoted(expr)
	if template, ok := expr.(*source.Template); ok {
		return template.Expression
	}
	return expr
}

// ignoredEntries finds ignore_changes on one entry of a list. Terraform ignores whatever comes to stand at that index.
func (k *keyCheck) ignoredEntries(expr hclsyntax.Expression) {
	ignored, _ := expr.(*hclsyntax.TupleConsExpr)
	if ignored == nil {
		return
	}
	for _, item := range ignored.Exprs {
		k.spend(1)
		traversal, _ := hcl.AbsTraversalForExpr(unquoted(item))
		if path, isEntry := listBeforeIndex(traversal); isEntry {
			at := source.PlaceOf(item.Range())
			text := fmt.Sprintf(
				"ignore_changes names an entry of %s by its position. Once an entry is added or removed before it, "+
					"another one gets its values and can lose its query or field_security. Ignore all of %[1]s, or none of it.", path)
			k.suspect(suspicion{origin: origin{at, path}, kind: IgnoredEntry, text: text})
		}
	}
}

func listBeforeIndex(traversal hcl.Traversal) (path string, found bool) {
	s := model.Shape
	for i, step := range traversal {
		if s.Kind == shape.List {
			return path, true
		}
		name := source.KeyOf(step)
		if i == 0 {
			name = traversal.RootName()
		}
		s = s.Member(name)
		path = below(path, name)
		if s == nil {
			break
		}
	}
	return "", false
}
