package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/text/english"
)

// verb ends a heading, as in: Role "a" is updated. Both forms have a %s for each list of role names.
type verb struct {
	one, many string
	lists     [][]string
	// holder is the name of one with which the verb ends, or "".
	holder string
}

func (v verb) and(joint string, more verb) verb {
	if v.one == "" {
		return more
	}
	return verb{v.one + joint + more.one, v.many + joint + more.many, slices.Concat(v.lists, more.lists), ""}
}

func (v verb) ending(words string) verb { return verb{v.one + words, v.many + words, v.lists, ""} }

func (v verb) spell(form string, q quoting) string {
	text := NewNote(form, v.lists...).Spell(q.nameOrStandIn)
	if v.holder != "" {
		text += q.words(v.holder)
	}
	return text
}

var verbs = map[Action]verb{
	Create: {one: "is created", many: "are created"},
	Update: {one: "is updated", many: "are updated"},
	Delete: {one: "is deleted", many: "are deleted"},
	Import: {one: "is imported", many: "are imported"},
}

var renameVerbs = map[Action]verb{
	Create: {one: "is created by a rename", many: "are created by renames"},
	Delete: {one: "is deleted by a rename", many: "are deleted by renames"},
}

var driftVerbs = map[Action]verb{
	Create: {one: "was made outside this code", many: "were made outside this code"},
	Update: {one: "was changed by hand", many: "were changed by hand"},
	Delete: {one: "was deleted by hand", many: "were deleted by hand"},
}

// verb says what happens to the one subject of a block.
func (b block) verb(isKept bool) (v verb) {
	one := b.subjects[0]
	hasRoles := one.Kind == Mapping || one.Kind == User
	switch {
	case one.Kind == Roles:
		v = verb{one: "gets more than either role gives, since their entries add up", many: "get more from two roles than either gives, since entries add up"}
	case hasRoles && one.Action != Import:
		v = b.verbOfHolder()
	case one.IsByHand:
		v = driftVerbs[one.Action]
	case one.IsRenamed:
		v = renameVerbs[one.Action]
	case hasRoles:
		v = verbs[Import].and(" ", one.Given.after("with", "with"))
	default:
		v = verbs[one.Action]
	}
	if one.IsByHand {
		v = v.ending(map[bool]string{true: ", and the plan keeps this", false: ", and the plan undoes this"}[isKept])
	}
	switch {
	case len(b.gains) == 0 && one.NowOnlyTo != "":
		v = v.ending("; that stays with ")
		v.holder = one.NowOnlyTo
	case len(b.gains) == 0:
	case one.IsAnyone:
		v = v.ending("; this names nobody in particular")
	case strings.Contains(one.OnceOnlyTo, ", except "):
		v = v.ending("; until now that was for ")
		v.holder = one.OnceOnlyTo
	case one.OnceOnlyTo != "":
		v = v.ending("; a condition was dropped")
	}
	return v
}

func (b block) verbOfHolder() (v verb) {
	one := b.subjects[0]
	given, taken := one.Given.after("is given", "are given"), one.Taken.after("loses", "lose")
	if one.IsByHand {
		given, taken = one.Given.after("was given", "were given"), one.Taken.after("lost", "lost")
	}
	if len(b.gains) > 0 && len(given.lists) > 0 {
		v = given
	}
	if len(b.losses) > 0 && len(taken.lists) > 0 {
		v = v.and(" and ", taken)
	}
	switch {
	case v.one == "" && one.IsByHand:
		return driftVerbs[Update]
	case v.one == "":
		return verb{one: "gets other access from the roles that it keeps", many: "get other access from the roles that they keep"}
	case one.IsUnmanaged:
		return v.ending(" outside this code")
	case one.IsByHand:
		return v.ending(" by hand")
	}
	return v
}

// RoleNames are roles by name, and the patterns of those that templates give.
type RoleNames struct {
	Names, Patterns []string
}

func (n RoleNames) all() []string { return append(append([]string{}, n.Names...), n.Patterns...) }

func (n RoleNames) after(one, many string) verb {
	var roles verb
	if len(n.Names) > 0 {
		noun := map[bool]string{true: "role %s", false: "roles %s"}[len(n.Names) == 1]
		roles = verb{one: noun, many: noun, lists: [][]string{n.Names}}
	}
	if len(n.Patterns) > 0 {
		const noun = "the roles that fit %s"
		roles = roles.and(" and ", verb{one: noun, many: noun, lists: [][]string{n.Patterns}})
	}
	return verb{one: one, many: many}.and(" ", roles)
}

// quoting is how a format keeps users' text apart from ours: a name, and words that have their own quotes or need none.
type quoting struct {
	name, words func(string) string
}

func (q quoting) nameOrStandIn(name string) string {
	if isName(name) {
		return q.name(name)
	}
	return name
}

func isName(name string) bool { return name != Sensitive && name != Unknown }

var nouns = map[Kind]string{Role: "role", User: "user", APIKey: "API key", Other: "resource"}

// Label names it in plain text, as in: user "ann".
func (n Named) Label() string {
	return n.label(quoting{strconv.Quote, func(words string) string { return words }}, false)
}

func (n Named) label(q quoting, startsSentence bool) string {
	start := func(words string) string {
		if startsSentence {
			return strings.ToUpper(words[:1]) + words[1:]
		}
		return words
	}
	switch n.Kind {
	case Mapping:
		return q.words(start(n.Name))
	case Roles:
		return start("whoever holds ") + q.words(n.Name)
	case Other:
		return start(nouns[Other]) + " " + q.words(n.Name)
	}
	return start(nouns[n.Kind]) + " " + q.nameOrStandIn(n.Name)
}

// heading names up to most of the subjects, and counts the others. A list shows the address only of a subject whose name is ambiguous.
func (b block) heading(most int, q quoting) string {
	names := make([]string, len(b.subjects))
	for i, one := range b.subjects {
		names[i] = Named{one.Kind, one.Name}.label(q, len(names) == 1)
		if one.Kind == Role && len(names) > 1 {
			names[i] = q.nameOrStandIn(one.Name)
		}
		if places := one.places(q); places != "" && (len(names) == 1 || one.IsAmbiguous || one.HasSecret || one.Owner != "" || !isName(one.Name)) {
			names[i] += " (" + places + ")"
		}
	}
	if len(names) == 1 {
		return names[0] + " " + b.what.spell(b.what.one, q)
	}
	return fmt.Sprintf("%d %ss %s: %s", len(names), b.subjects[0].Kind.noun(), b.what.spell(b.what.many, q), english.Some(names, most))
}

// places says where a subject is written.
func (s Subject) places(q quoting) string {
	var places []string
	for _, address := range s.Addresses {
		places = append(places, q.words(address))
	}
	for _, name := range s.Mappings {
		places = append(places, "role mapping "+q.name(name))
	}
	if s.Owner != "" {
		places = append(places, "of user "+q.name(s.Owner))
	}
	if s.Kind == Other {
		return ""
	}
	return english.Some(places, maxListed)
}

// maxHeldBy is how many holders a block names. JSON has all.
const maxHeldBy = 10

// heldBy is "" if no holder of the block's roles is known.
func (b block) heldBy(q quoting) string {
	var labels []string
	seen := map[Named]bool{}
	for _, one := range b.subjects {
		for _, h := range one.HeldBy {
			if !seen[h] {
				seen[h], labels = true, append(labels, h.label(q, false))
			}
		}
	}
	if len(labels) == 0 {
		return ""
	}
	return "held by " + english.Some(labels, maxHeldBy)
}
