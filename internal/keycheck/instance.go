package keycheck

import (
	"path/filepath"
	"strings"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
)

// instance is a module with the arguments of one call. Its values are worked out when they are first asked for, since
// two modules may each use an output of the other.
type instance struct {
	module *source.Module
	// key is the names of the calls that lead here, joined by dots, as in modules.json.
	key string
	// call is nil for the root module. Its arguments are evaluated in caller.
	call   *source.Block
	caller scope
	// each is this instance's each.key, if the call has for_each.
	each *value

	named    map[*source.Block]*value
	children map[*source.Block][]*instance
}

func newInstance(module *source.Module) *instance {
	return &instance{module: module, named: map[*source.Block]*value{}, children: map[*source.Block][]*instance{}}
}

func (i *instance) childKey(call *source.Block) string {
	return strings.TrimPrefix(i.key+"."+call.Name, ".")
}

// address is the prefix of the addresses of the module's resources, such as "module.a.module.b.".
func (i *instance) address() string {
	if i.key == "" {
		return ""
	}
	return "module." + strings.ReplaceAll(i.key, ".", ".module.") + "."
}

func localSource(call *source.Block) (path string, isLocal bool) {
	path, _ = source.LiteralKey(call.Expr("source"))
	path = strings.ReplaceAll(path, `\`, "/")
	return path, strings.HasPrefix(path, "./") || strings.HasPrefix(path, "../")
}

// called is the module that a call names. It is nil if that is not installed, or would call itself without end.
func (e *evaluator) called(call *source.Block, in *instance) *source.Module {
	e.spend(2)
	var dir string
	if address, isLocal := localSource(call); isLocal {
		// filepath.Join would resolve .. against the name of a symbolic link, and not against its target.
		dir = in.module.Dir + string(filepath.Separator) + filepath.FromSlash(address)
	} else {
		dir = e.installed()[in.childKey(call)].Dir
	}
	if dir == "" {
		return nil
	}
	module, known := e.folders[dir]
	if !known {
		if resolved, err := filepath.EvalSymlinks(dir); err == nil {
			module = e.reader.Module(resolved)
		}
		e.folders[dir] = module
	}
	for outer := in; outer != nil && module != nil; outer = outer.caller.instance {
		e.spend(1)
		if outer.module.Real == module.Real {
			return nil
		}
	}
	return module
}

// instances returns the instances of a module call: one for each element of its for_each.
func (e *evaluator) instances(call *source.Block, in *instance) []*instance {
	if _, started := in.children[call]; started {
		return in.children[call]
	}
	in.children[call] = nil
	module := e.called(call, in)
	if module == nil {
		return nil
	}
	var children []*instance
	add := func(key *value, around scope) {
		e.spend(10)
		child := newInstance(module)
		child.key = in.childKey(call)
		child.call = call
		child.caller = around
		child.each = key
		children = append(children, child)
	}
	e.forEach(call, scope{instance: in}, add)
	endsWithElement := len(children) > 0 && children[len(children)-1].each != nil
	if endsWithElement {
		// A call's arguments are evaluated on demand, after forEach has ended, so forEach cannot notice a branch that
		// they skip. One more instance, for no element, has such branches checked.
		add(nil, scope{instance: in}.withEntry("each", entry{}))
	}
	in.children[call] = children
	return children
}

// outputs is the value of module.NAME. If only names an output, the others are left out and are not evaluated.
func (e *evaluator) outputs(call *source.Block, only string, expr hclsyntax.Expression, in scope) *value {
	children := e.instances(call, in.instance)
	if len(children) == 0 {
		return in.hidden("module."+call.Name, expr)
	}
	all := &value{kind: object, tentative: true}
	for _, child := range children {
		one := &value{kind: object}
		for _, output := range child.module.Blocks(source.Output) {
			e.spend(1)
			if only == "" || output.Name == only {
				v := e.named(output, "output", child)
				one.members = append(one.members, &member{key: textOf(output.Name), at: output.At, value: v})
			}
		}
		all.members = append(all.members, &member{key: child.each, value: one, presence: sometimes})
	}
	switch {
	case call.Expr("for_each") != nil:
		return all
	case call.Expr("count") != nil:
		return listOf(all.members[0].value)
	}
	return all.members[0].value
}
