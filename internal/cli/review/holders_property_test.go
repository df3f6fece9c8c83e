package review

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/cli/report"
)

var edits = flag.Int("edits", 500, "how many random edits of role mappings each property test tries")

// indicesByRole are what each role of the property tests reads.
var indicesByRole = map[string][]string{"a": {"a"}, "b": {"b"}, "ab": {"a", "b"}, "c": {"c"}}

// exactValues are those of rules. A person can also have a value that no rule names.
var exactValues = map[string][]any{
	"username": {"ann", "Ann"}, "realm.name": {"saml", "ldap"}, "dn": {"cn=ann,ou=p,dc=x", "CN=Ann, OU=P, DC=X", "cn=bob,dc=x", nil},
	"groups": {"ops", "OPS", "dev", "cn=adm,dc=x", "CN=Adm, DC=x", nil}, "metadata.k": {"7", 7.0, nil}, "email": {"x", nil},
}

var patternValues = map[string][]any{
	"username": {"*", "a*", "A*", "/[aA]nn/", "?n*"}, "realm.name": {"*", "s*", "*l*"}, "dn": {"*", "*,dc=x", "*,OU=P, DC=x", "*,ou=p,dc=x", "cn=a*", "CN=A*"},
	"groups": {"*", "op*", "Op*", "OP*", "*s", "*,dc=x", "*, DC=X", "cn=adm*", "/d.v/", "CN=Adm, *"}, "metadata.k": {"7*"},
}

var personValues = map[string][]any{
	"username": {"ann", "Ann", "zed"}, "realm.name": {"saml", "ldap", "pki"}, "dn": {"cn=ann,ou=p,dc=x", "cn=bob,dc=x", "cn=zed,dc=y", nil},
	"metadata.k": {nil, "7", 7.0, []any{"7", 7.0}, "z"},
}

// population has everyone whom the exact values can tell apart.
func population() []person {
	all := []person{{"groups": []any{}}}
	for _, group := range []string{"ops", "dev", "cn=adm,dc=x"} {
		for _, p := range all {
			all = append(all, person{"groups": append(slices.Clone(p["groups"].([]any)), group)})
		}
	}
	for _, name := range []string{"username", "realm.name", "dn", "metadata.k"} {
		var more []person
		for _, p := range all {
			for _, value := range personValues[name] {
				other := person{name: value}
				for key, own := range p {
					other[key] = own
				}
				more = append(more, other)
			}
		}
		all = more
	}
	return all
}

type mappingGenerator struct {
	*rand.Rand
	hasPatterns bool
}

func pickOne[T any](g mappingGenerator, items ...T) T { return items[g.IntN(len(items))] }

// respelled is someone like p, whose groups and DN the identity provider spells in another way.
func (g mappingGenerator) respelled(p person) person {
	other := person{"username": p["username"], "realm.name": p["realm.name"], "metadata.k": p["metadata.k"]}
	other["dn"] = pickOne[any](g, p["dn"], p["dn"], "CN=Ann, OU=P, DC=X", "cn=Ann , ou=p,dc=x", "CN=Al,OU=Q,OU=P,DC=x")
	groups := []any{}
	for range g.IntN(3) {
		groups = append(groups, pickOne[any](g, "ops", "Ops", "OPS", "oPs", "Opal", "DEV", "div", "CN=Adm, DC=x", "cn=Adm ,dc=X", "cn=admin,dc=x", "a,dc=x"))
	}
	other["groups"] = groups
	return other
}

func (g mappingGenerator) rule(depth int) any {
	if depth == 0 {
		name := pickOne(g, "groups", "groups", "groups", "realm.name", "realm.name", "username", "dn", "dn", "metadata.k", "email")
		values := exactValues[name]
		if g.hasPatterns && g.IntN(2) == 0 && name != "email" {
			values = patternValues[name]
		}
		return map[string]any{"field": map[string]any{name: pickOne[any](g, pickOne(g, values...), []any{pickOne(g, values...), pickOne(g, values...)})}}
	}
	keyword, parts := pickOne(g, "all", "any"), []any{}
	for range pickOne(g, 0, 1, 2, 2, 2, 2, 3, 3) {
		part := g.rule(g.IntN(depth))
		if keyword == "all" && g.IntN(4) == 0 {
			part = map[string]any{"except": part}
		}
		parts = append(parts, part)
	}
	return map[string]any{keyword: parts}
}

type mapping struct {
	rule      any
	roles     []string
	isEnabled bool
}

func (g mappingGenerator) mapping() mapping {
	role := func() string { return pickOne(g, "a", "b", "ab", "c") }
	return mapping{g.rule(g.IntN(3)), slices.Compact([]string{role(), role()}[g.IntN(2):]), g.IntN(10) > 0}
}

// edit changes one mapping, in a way that is often harmless.
func (g mappingGenerator) edit(before []mapping) []mapping {
	after, at := slices.Clone(before), g.IntN(len(before))
	m, other := &after[at], g.rule(g.IntN(2))
	all := func(parts ...any) any { return map[string]any{"all": parts} }
	switch g.IntN(9) {
	case 0:
		return append(after, g.mapping())
	case 1:
		m.roles = g.mapping().roles
	case 2:
		m.isEnabled = !m.isEnabled
	case 3:
		m.rule = map[string]any{pickOne(g, "all", "any"): []any{m.rule, other}}
	case 4:
		twin := mapping{all(m.rule, map[string]any{"except": other}), m.roles, m.isEnabled}
		m.rule = all(other, m.rule)
		return append(after, twin)
	case 5:
		return append(after, mapping{all(m.rule, other), m.roles, true})
	default:
		m.rule = g.withAnotherPart(m.rule)
	}
	return after
}

func (g mappingGenerator) withAnotherPart(rule any) any {
	for keyword, operand := range rule.(map[string]any) {
		parts, isList := operand.([]any)
		switch parts, at := slices.Clone(parts), g.IntN(max(len(parts), 1)); {
		case keyword == "except":
			return map[string]any{keyword: g.withAnotherPart(operand)}
		case !isList || len(parts) == 0:
		case g.IntN(4) == 0:
			return map[string]any{keyword: slices.Delete(parts, at, at+1)}
		default:
			parts[at] = g.withAnotherPart(parts[at])
			return map[string]any{keyword: parts}
		}
	}
	return g.rule(0)
}

func (p person) reads(mappings []mapping) (indices []string) {
	for _, m := range mappings {
		if m.isEnabled && p.meets(m.rule) {
			for _, role := range m.roles {
				indices = append(indices, indicesByRole[role]...)
			}
		}
	}
	return grant.Distinct(indices)
}

func (p person) holds(mappings []mapping) (roles []string) {
	for _, m := range mappings {
		if m.isEnabled && p.meets(m.rule) {
			roles = append(roles, m.roles...)
		}
	}
	return grant.Distinct(roles)
}

// randomEdit reviews one, in either direction.
func randomEdit(t *testing.T, g mappingGenerator) (before, after []mapping, r *report.Report) {
	t.Helper()
	for range 1 + g.IntN(4) {
		before = append(before, g.mapping())
	}
	after = g.edit(before)
	if g.IntN(2) == 0 {
		before, after = after, before
	}
	var resources []resource
	for name, indices := range indicesByRole {
		resources = append(resources, kept("kibana_role."+name, roleJSON(name, reads(indices...))))
	}
	for i := range max(len(before), len(after)) {
		var sides [2]string
		for side, mappings := range [][]mapping{before, after} {
			if i < len(mappings) {
				rule, _ := json.Marshal(mappings[i].rule)
				sides[side] = fmt.Sprintf(`{"name": "m%d", "enabled": %t, "rules": %q, "roles": %s}`, i, mappings[i].isEnabled, rule, listOf(mappings[i].roles...))
			}
		}
		action := map[bool]string{true: "create", false: map[bool]string{true: "delete", false: "update"}[sides[1] == ""]}[sides[0] == ""]
		resources = append(resources, resource{fmt.Sprint(m1, i), action, sides[0], sides[1]})
	}
	return before, after, offline(t, resources...)
}

func TestWhoeverGainsIsCoveredByALine(t *testing.T) {
	everyone, gains := population(), 0
	for seed := range *edits {
		g := mappingGenerator{rand.New(rand.NewPCG(uint64(seed), 2)), true}
		before, after, r := randomEdit(t, g)
		hasGain := false
		for range 200 {
			p := pickOne(g, everyone...)
			p = pickOne(g, p, g.respelled(p))
			had := p.reads(before)
			for _, index := range slices.DeleteFunc(p.reads(after), func(index string) bool { return slices.Contains(had, index) }) {
				hasGain = true
				covers := func(one report.Subject) bool {
					return p.isAmong(one.Name) && slices.ContainsFunc(one.Gains, func(gain report.Line) bool { return slices.Contains(gain.Names, index) })
				}
				if !slices.ContainsFunc(r.Subjects, covers) {
					t.Fatalf("seed %d: %v gains %s from\n%v to\n%v\n%s", seed, p, index, before, after, r.Text(report.Plain))
				}
			}
		}
		if hasGain {
			gains++
		}
	}
	if t.Logf("%d of %d edits gave someone access", gains, *edits); gains < *edits/10 {
		t.Error("too few to judge")
	}
}

func TestHarmlessEditsOfExactRulesHaveNoLine(t *testing.T) {
	everyone, harmless := population(), 0
	for seed := range *edits {
		before, after, r := randomEdit(t, mappingGenerator{rand.New(rand.NewPCG(uint64(seed), 3)), false})
		hasLine := len(r.Subjects) > 0
		hasGain := slices.ContainsFunc(r.Subjects, func(one report.Subject) bool { return len(one.Gains) > 0 })
		isGiven := func(p person) bool {
			had := p.holds(before)
			return slices.ContainsFunc(p.holds(after), func(role string) bool { return !slices.Contains(had, role) })
		}
		switch differs := func(p person) bool { return !slices.Equal(p.holds(before), p.holds(after)) }; {
		case !hasLine:
			harmless++
		case !slices.ContainsFunc(everyone, differs), hasGain && !slices.ContainsFunc(everyone, isGiven):
			t.Fatalf("seed %d: nobody is given a role from\n%v to\n%v\n%s", seed, before, after, r.Text(report.Plain))
		}
	}
	if t.Logf("%d of %d edits had no line", harmless, *edits); harmless < *edits/10 {
		t.Error("too few to judge")
	}
}
