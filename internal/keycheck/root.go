package keycheck

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/printable"
)

// keyCheck compares the roles of one root module, and of all that it calls, with the schema.
type keyCheck struct {
	evaluator
	// address is the provider's own.
	address string
	// chosen says which files of the root module are checked.
	chosen func(path string) bool

	// found is told of each finding that nothing can withdraw, as soon as it is made.
	found func(Message)

	// role is the resource being checked, and in is its module.
	role *source.Block
	in   *instance
	// done and visited keep a value that many roles share from being checked for each of them.
	done    map[use]bool
	visited map[visit]bool
	// suspicions has one entry for each key, however many roles use the key. Its text names the first of them.
	suspicions map[suspicionKey]suspicion
	// doubtful are the suspicions that will be withdrawn if the code reads their key by name.
	doubtful []suspicion
	// holders says of each call whether there is a role in its module or below.
	holders map[string]bool
	// reached has the modules that the root module leads to.
	reached []*source.Module
}

type suspicionKey struct {
	origin
	kind Kind
}

func newKeyCheck(root *source.Module, reader *source.Reader, address string, chosen func(string) bool, found func(Message)) *keyCheck {
	return &keyCheck{
		evaluator: evaluator{
			reader: reader, root: newInstance(root), installed: sync.OnceValue(root.Installed), values: sync.OnceValue(root.Values),
			steps: map[step]*value{}, indexes: map[*value]map[string][]*member{}, decoded: map[[2]string]*value{},
			folders: map[string]*source.Module{}, references: map[hclsyntax.Expression][]hcl.Traversal{}, types: map[hclsyntax.Expression]*constraint{}, used: map[origin]bool{},
		},
		address: address, chosen: chosen, found: found,
		done: map[use]bool{}, visited: map[visit]bool{}, suspicions: map[suspicionKey]suspicion{}, holders: map[string]bool{},
	}
}

func (k *keyCheck) run() []Message {
	sawAllRoles := false
	err := catchPanic(func() {
		k.walk(k.root)
		sawAllRoles = true
		for _, found := range k.suspicions {
			if found.unlessUsed {
				k.doubtful = append(k.doubtful, found)
			}
		}
		k.findUses(k.root)
	})
	messages := k.gaps
	if err != nil {
		left := "The roles were not checked."
		if sawAllRoles {
			left = "Extra keys that the code may have a use for were not checked."
		} else if k.role != nil {
			left = fmt.Sprintf("The check stopped at %s%s, and the roles after it were not checked.", k.in.address(), k.role.Name)
		}
		text := printable.Line(fmt.Sprintf("not fully checked: %s. %s", err, left))
		messages = append(messages, Message{source.Place{File: k.root.module.Dir}, GivenUp, text})
	}
	for _, found := range k.suspicions {
		// After a failure, a use may not have been reached.
		isUnused := err == nil && !k.isExcused(found)
		if !found.unlessUsed || isUnused {
			messages = append(messages, Message{found.at, found.kind, found.text})
		}
	}
	return messages
}

// catchPanic turns a panic into an error: the end of the work budget, or a fault that must not end a user's run.
func catchPanic(run func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	run()
	return nil
}

func (k *keyCheck) walk(in *instance) {
	for _, role := range k.blocks(source.Role, in) {
		k.resource(role, in)
	}
	for _, call := range k.blocks(source.Call, in) {
		if k.holdsRoles(call, in) {
			for _, child := range k.instances(call, in) {
				k.walk(child)
			}
		}
	}
}

func (k *keyCheck) blocks(kind source.Kind, in *instance) []*source.Block {
	all := in.module.Blocks(kind)
	k.spend(len(all))
	if in != k.root {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(block *source.Block) bool { return !k.chosen(block.At.File) })
}

// holdsRoles reports whether a called module, or one below it, has a role. It evaluates nothing, so a module without roles
// costs no more than a search for its calls.
func (k *keyCheck) holdsRoles(call *source.Block, in *instance) bool {
	key := in.childKey(call)
	if holds, known := k.holders[key]; known {
		return holds
	}
	k.spend(10 + len(key)/100)
	module := k.called(call, in)
	if module == nil {
		k.needsInit(call, in, "its code is missing, or calls itself")
		k.holders[key] = false
		return false
	}
	if _, isLocal := localSource(call); !isLocal && k.installed()[key].IsStale(call) {
		k.needsInit(call, in, "its source or version has changed, so only the old copy was read")
	}
	k.reached = append(k.reached, module)
	child := newInstance(module)
	child.key = key
	child.caller = scope{instance: in}
	holds := len(module.Blocks(source.Role)) > 0
	for _, inner := range module.Blocks(source.Call) {
		holds = k.holdsRoles(inner, child) || holds
	}
	k.holders[key] = holds
	return holds
}

func (k *keyCheck) needsInit(call *source.Block, in *instance, reason string) {
	text := fmt.Sprintf("%smodule.%s is not checked: %s. Run init first.", in.address(), call.Name, reason)
	where := origin{at: call.At}
	k.suspicions[suspicionKey{where, unseen}] = suspicion{origin: where, kind: unseen, text: printable.Line(text)}
}

// suspect records a suspicion. The first one for a key is kept, unless it can be withdrawn and a later one cannot.
func (k *keyCheck) suspect(found suspicion) {
	k.spend(2)
	if found.at.Line == 0 {
		found.at = k.role.At
	}
	key := suspicionKey{found.origin, found.kind}
	earlier, known := k.suspicions[key]
	if isSurer := earlier.unlessUsed && !found.unlessUsed; known && !isSurer {
		return
	}
	// The module's address is needed only if the key is written in another folder than the resource.
	prefix := ""
	if filepath.Dir(found.at.File) != filepath.Dir(k.role.At.File) {
		prefix = k.in.address()
	}
	found.text = printable.Line(prefix + k.role.Name + ": " + found.text)
	k.suspicions[key] = found
	if !found.unlessUsed {
		k.found(Message{found.at, found.kind, found.text})
	}
}
