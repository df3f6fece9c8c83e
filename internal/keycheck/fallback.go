package keycheck

import (
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/hcltext"
)

// maxRecord is the most members of an object whose keys are taken for words that may be misspelled. A larger one is a table.
const maxRecord = 64

// try stops at an argument that the current element surely has.
func (e *evaluator) try(expr *hclsyntax.FunctionCallExpr, in scope) *value {
	in.guarded = true
	var options []*value
	for _, arg := range expr.Args {
		v := e.evaluate(arg, in)
		options = append(options, v)
		if v.isSure() && e.varies(arg, in) {
			e.skipped++
			break
		}
	}
	result := anyOf(options...)
	lastArg := max(len(expr.Args)-1, 0)
	withFallback := options[:min(len(options), lastArg)]
	for i, wanted := range withFallback {
		result = result.attempting(wanted, options[i+1:]...)
	}
	return result
}

func (e *evaluator) lookup(expr *hclsyntax.FunctionCallExpr, in scope) *value {
	args := e.evaluateAll(expr.Args, in)
	found := e.index(args[0], args[1], expr.Args[1])
	if e.varies(expr, in) && found.isSure() {
		e.skipped++
		return found
	}
	fallbacks := args[2:]
	result := anyOf(found, anyOf(fallbacks...))
	return result.attempting(found, fallbacks...)
}

// can is decided only for the keys of the current element, as in can(item.names). That holds for a tentative element too:
// if the run has another in its place, none of this one's keys reach a role.
func (e *evaluator) can(arg hclsyntax.Expression, in scope) *value {
	in.guarded = true
	result := &value{kind: unknownText, from: []*value{e.evaluate(arg, in)}}
	if reference, isReference := arg.(*hclsyntax.ScopeTraversalExpr); isReference {
		element, _ := in.lookUp(reference.Traversal.RootName())
		switch mayHave, mayLack := e.mayHave(element, reference.Traversal[1:]); {
		case !mayLack:
			result.kind, result.text = text, "true"
		case !mayHave:
			result.kind, result.text = text, "false"
		}
	}
	return result.attempting(result.from[0])
}

func isCan(expr hclsyntax.Expression) bool {
	call, isCall := expr.(*hclsyntax.FunctionCallExpr)
	return isCall && strings.TrimPrefix(call.Name, "core::") == "can" && len(call.Args) == 1
}

// mayHave tells whether a value may have a path of keys, and whether it may lack it.
func (e *evaluator) mayHave(v *value, path hcl.Traversal) (mayHave, mayLack bool) {
	v = v.sole()
	switch {
	case v == nil:
		return true, true
	case len(path) == 0:
		return true, false
	case v.is(text) || v.is(null):
		return false, true
	case !v.is(object):
		return true, true
	}
	wanted := source.KeyOf(path[0])
	for _, m := range e.candidates(v, wanted) {
		switch name, named := m.name(); {
		case named && name != wanted:
		case named && m.presence == always:
			return e.mayHave(m.value, path[1:])
		default:
			mayHave = true
		}
	}
	return mayHave, true
}

// attempting records that v is the result of an attempt: what is wanted, or else a fallback.
func (v *value) attempting(wanted *value, fallbacks ...*value) *value {
	if v == nil || wanted == nil {
		return v
	}
	return v.madeFrom(&value{kind: attempt, from: []*value{wanted}, items: fallbacks})
}

// nearMisses are about the keys of an object that resemble the one that it is asked for, and lacks.
func (e *evaluator) nearMisses(v *value, wanted string) []*value {
	if !isRestriction(wanted) && (len(v.members) > maxRecord || v.has(wanted)) {
		return nil
	}
	e.spend(len(v.members))
	var notes []*value
	for _, m := range v.members {
		name, named := m.name()
		if !named || name == wanted {
			continue
		}
		if _, near := resembles(name, []string{wanted}); near {
			note := remarkOf(Unknown, origin{m.at, name}, "%s is never read. Did you mean %q?", hcltext.Key(name), wanted)
			note.suspicion.unlessUsed = true
			notes = append(notes, note)
			if !isRestriction(wanted) {
				note.kind, note.text = miss, wanted
			}
		}
	}
	return notes
}

// hiddenMember is a key of a hidden value, which may have it misspelled.
func hiddenMember(v *value, wanted string) *value {
	reason := "cannot see into " + v.text
	note := remarkOf(unseen, origin{v.at, reason}, "a key that is read with a fallback is not checked: %s.", reason)
	note.kind, note.text = miss, wanted
	return &value{kind: hidden, text: v.text, at: v.at, from: []*value{v, note}}
}

// route is how a role comes to be made from a value.
type route struct {
	effect effect
	// fallback is that of the nearest attempt on the way, unless one before it was wide.
	fallback breadth
}

// effect is what the part of a role that a route starts from does to its access.
type effect uint8

const (
	grants effect = iota
	restricts
	describes
)

func (r route) into(key string) route {
	switch {
	case r.effect == describes:
	case key == "description" || key == "metadata":
		r.effect = describes
	case isRestriction(key):
		r.effect = restricts
	case key == "grant" && r.fallback == noFallback:
		// An empty grant shows no field. Inside an attempt, though, a missing one loses all of field_security.
		r.effect = grants
	}
	return r
}

type breadth uint8

const (
	noFallback breadth = iota
	// narrow is any fallback that is neither empty nor wide.
	narrow
	// empty is null, or has no content.
	empty
	// wide holds a wildcard or the privilege all.
	wide
)

// widens reports whether the role grants more if the wanted key is not found.
func (r route) widens(wanted string) bool {
	if r.effect == describes || r.fallback == noFallback {
		return false
	}
	losesRestriction := isRestriction(wanted) || r.effect == restricts && r.fallback == empty
	return r.fallback == wide || losesRestriction
}

// breadthOf takes the fallbacks of an attempt. Without any, as for can, it is not known to be narrow.
func (e *evaluator) breadthOf(fallbacks []*value) breadth {
	options, _ := e.options(fallbacks...)
	switch {
	case e.isWide(options):
		return wide
	case len(options) == 0 || slices.ContainsFunc(options, isEmpty):
		return empty
	}
	return narrow
}

func isEmpty(v *value) bool {
	canHaveContent := v.is(text) || v.isSequence() || v.is(object)
	hasContent := v.text != "" || slices.ContainsFunc(v.parts(), func(part *value) bool { return part != nil })
	return v.is(null) || canHaveContent && !hasContent
}

// maxFallbackDepth reaches the feature privileges in a list of kibana entries.
const maxFallbackDepth = 4

func (e *evaluator) isWide(fallbacks []*value) bool {
	for range maxFallbackDepth + 1 {
		options, _ := e.options(fallbacks...)
		if slices.ContainsFunc(options, isWideText) {
			return true
		}
		fallbacks = nil
		for _, v := range options {
			fallbacks = append(fallbacks, v.parts()...)
		}
	}
	return false
}

func isWideText(v *value) bool {
	return v.is(text) && (strings.Contains(v.text, "*") || v.text == "all")
}
