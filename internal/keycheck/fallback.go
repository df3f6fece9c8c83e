package keycheck

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/hcltext"
)

// Terraform refuses to read a key that an object lacks, unless the code has a fallback for it. A fallback can therefore
// hide a misspelling:
//
//	locals { team = { spcaes = ["sales"] } }
//	spaces = try(local.team.spaces, ["*"])
//
// Reading local.team.spaces leaves a miss: a note that the object lacks spaces, but has a key much like it. The call of
// try leaves an attempt, which ties the wanted value, local.team.spaces, to its fallback, ["*"]. Later, trace walks from
// each role to the miss, and keeps in a route what it passed on the way. The route decides whether the miss is reported.

// maxRecord is the size of the largest object that is searched for a misspelled key, unless the wanted key is a restriction.
// A larger object is taken for a lookup table, whose keys may be alike on purpose.
const maxRecord = 64

// try evaluates try(...), whose result may be any of its arguments. It skips those after an argument that depends on the
// current element of a loop and is sure to succeed. Each argument but the last is an attempt, with the later ones as fallbacks.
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

// can evaluates can(...). The result is known only for a key of a loop's current element, as in can(item.names). It is
// known even if the element is tentative: should the run replace that element, none of its keys reach a role anyway.
func (e *evaluator) can(arg hclsyntax.Expression, in scope) *value {
	in.guarded = true
	result := &value{kind: unknownText, from: []*value{e.evaluate(arg, in)}}
	if reference, isReference := withoutParentheses(arg).(*hclsyntax.ScopeTraversalExpr); isReference {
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

func withoutParentheses(expr hclsyntax.Expression) hclsyntax.Expression {
	if outer, isInParentheses := expr.(*hclsyntax.ParenthesesExpr); isInParentheses {
		return withoutParentheses(outer.Expression)
	}
	return expr
}

func isCan(expr hclsyntax.Expression) bool {
	call, isCall := withoutParentheses(expr).(*hclsyntax.FunctionCallExpr)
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

// attempting returns v with an attempt attached, which tells trace that the fallbacks are used if wanted is missing.
func (v *value) attempting(wanted *value, fallbacks ...*value) *value {
	if v == nil || wanted == nil {
		return v
	}
	return v.madeFrom(&value{kind: attempt, from: []*value{wanted}, items: fallbacks})
}

// nearMisses is called when an object may lack the wanted key, and returns a note for each key that resembles it. The note
// is a miss, which counts only if a fallback widens the role. For a restriction it is a remark, which counts with any fallback.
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

// hiddenMember is the result of reading a key from a hidden value. The key may be misspelled in there, so the result
// carries a miss.
func hiddenMember(v *value, wanted string) *value {
	reason := "cannot see into " + v.text
	note := remarkOf(unseen, origin{v.at, reason}, "a key that is read with a fallback is not checked: %s.", reason)
	note.kind, note.text = miss, wanted
	return &value{kind: hidden, text: v.text, at: v.at, from: []*value{v, note}}
}

// route is what trace has passed on its way from a role to a value. In { query = try(team.filter, null) }, the route to
// team.filter has the effect restricts and an empty fallback.
type route struct {
	effect effect
	// fallback describes the fallback of the last attempt that was passed. Once it is wide, it stays wide.
	fallback breadth
	// mayBeStar is set inside a text that is made of parts and can come to nothing but *, as "${team.prefix}*" can.
	mayBeStar bool
}

// effect is what a part of a role does to the role's access: spaces grants it, query restricts it, and description only
// describes it.
type effect uint8

const (
	grants effect = iota
	restricts
	describes
)

// into is the route after it has gone on into an object's member with that key.
func (r route) into(key string) route {
	switch {
	case r.effect == describes:
	case key == "description" || key == "metadata":
		r.effect = describes
	case isRestriction(key):
		r.effect = restricts
	case key == "grant" && r.fallback == noFallback:
		// In { grant = try(a.b, []) } the fallback shows no field, which is safe. In try({ grant = a.b }, null) it
		// removes all of field_security, so behind an attempt the effect stays as it is.
		r.effect = grants
	}
	return r
}

// breadth is how much a fallback may let a role grant.
type breadth uint8

const (
	// noFallback is for a route that has passed no attempt.
	noFallback breadth = iota
	// narrow is any fallback that is neither empty nor wide.
	narrow
	// empty is null, or has no content.
	empty
	// wide holds a wildcard or the privilege all, or is the query match_all.
	wide
)

// widens reports whether the role grants more if the wanted key is not found.
func (r route) widens(wanted string) bool {
	if r.effect == describes || r.fallback == noFallback {
		return false
	}
	losesRestriction := isRestriction(wanted) || r.effect == restricts && r.fallback == empty
	return r.fallback == wide || losesRestriction || r.mayBeStar && r.fallback == empty
}

// breadthOf classifies the fallbacks of an attempt. An attempt that has none, such as that of can, counts as empty, since
// nothing shows that a restriction is kept.
func (e *evaluator) breadthOf(fallbacks []*value) breadth {
	options, _ := e.options(fallbacks...)
	switch {
	case e.isWide(options), slices.ContainsFunc(options, e.isMatchAll):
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

// maxFallbackDepth is how deep isWide looks into a fallback. It is enough to find "all" in [{ feature = { a = ["all"] } }].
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

var matchAllText = regexp.MustCompile(`^\s*\{\s*"match_all"`)

func (e *evaluator) isMatchAll(v *value) bool {
	if encoded := v.extrasOrZero().encoded; encoded != nil {
		options, _ := e.options(encoded)
		return slices.ContainsFunc(options, e.isMatchAll)
	}
	return matchAllText.MatchString(v.text) || slices.ContainsFunc(v.members, func(m *member) bool {
		name, _ := m.name()
		return name == "match_all"
	})
}

func isStar(v *value) bool {
	return v.is(text) && v.text != "" && strings.Trim(v.text, "*") == ""
}

func isWideText(v *value) bool {
	return v.is(text) && (strings.Contains(v.text, "*") || v.text == "all")
}
