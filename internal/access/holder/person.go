package holder

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/logic"
	"terraform-provider-kibana/internal/access/pattern"
)

// Directory answers for a person of whom only the groups and the realm are known.
type Directory struct {
	*people
	mappings []*Record
	formulas []logic.Set
}

// DirectoryOf takes the mappings among the records.
func DirectoryOf(records []*Record) Directory {
	d := Directory{people: newPeople()}
	for _, r := range records {
		if r.Kind == Mapping && !r.IsDisabled {
			d.mappings, d.formulas = append(d.mappings, r), append(d.formulas, d.formulaOf(r))
		}
	}
	return d
}

// Realms lists the exact ones that the rules name, but for the sensitive ones.
func (d Directory) Realms() []string { return d.named(fieldRealm) }

// Groups is like Realms.
func (d Directory) Groups() []string { return d.named(fieldGroups) }

func (d Directory) named(field string) (values []string) {
	for s, text := range d.spellings {
		if c := d.Condition(s); c.field == field && c.form == isText && !d.secret[s] {
			values = append(values, text)
		}
	}
	slices.Sort(values)
	return values
}

// GroupsCalled lists those of Groups that are the DN of a group of that name.
func (d Directory) GroupsCalled(name string) []string {
	return slices.DeleteFunc(d.Groups(), func(dn string) bool { return !strings.HasPrefix(folded(dn), "cn="+strings.ToLower(name)+",") })
}

// Tests reports whether any rule has a test that the group meets, other than *.
func (d Directory) Tests(group string) bool {
	for s := range d.spellings {
		if c := d.Condition(s); c.field == fieldGroups && c.value != "*" && c.isMetBy(group) == pattern.Yes {
			return true
		}
	}
	return false
}

// HoldingOf is that of a person who is in these groups and no other, and whom no rule names by username or DN. The realm ""
// is any that is not among Realms. It also gives the mappings that match only some people of these groups.
func (d Directory) HoldingOf(groups []string, realm string) (held Holding, undecided []*Record) {
	for i, m := range d.mappings {
		matches := func(groups []string, isNamed pattern.Answer) pattern.Answer {
			return d.Evaluate(d.formulas[i], func(s logic.Set) pattern.Answer { return d.meets(s, groups, realm, isNamed) })[d.formulas[i]]
		}
		switch answer := matches(groups, pattern.No); {
		case answer == pattern.Yes:
			for _, ref := range m.Refs() {
				held.add(ref, m)
			}
		case answer == pattern.Undecided, matches(groups, pattern.Undecided) != pattern.No && matches(nil, pattern.Undecided) == pattern.No:
			undecided = append(undecided, m)
		}
	}
	return held, undecided
}

// meets tries one condition on such a person. isNamed is the answer for an exact username or DN.
func (d Directory) meets(s logic.Set, groups []string, realm string, isNamed pattern.Answer) pattern.Answer {
	switch c := d.Condition(s); {
	case *c == inFileRealm:
		return pattern.Yes
	case c.field == fieldGroups:
		answer := pattern.No
		for _, group := range groups {
			answer = answer.Or(c.isMetBy(group))
		}
		return answer
	case c.field == fieldRealm && realm != "":
		return c.isMetBy(realm)
	case c.field == fieldRealm && c.form == isText && !d.secret[s]:
		return pattern.No
	case c.form == isText && (c.field == fieldUsername || c.field == fieldDN):
		return isNamed
	}
	return pattern.Undecided
}

// isMetBy tries one value of a user, as it is spelled.
func (c *condition) isMetBy(value string) pattern.Answer {
	spellings := []string{value}
	if c.ignoresCase() {
		spellings = []string{value, strings.ToLower(value), strings.ToUpper(value), folded(value)}
	}
	if c.form == isText {
		return pattern.AnswerOf(c.value == spellings[len(spellings)-1])
	}
	parent, _ := c.subtree()
	a, answer := pattern.New(), pattern.AnswerOf(parent != "" && strings.HasSuffix(folded(value), ","+parent))
	for _, spelling := range spellings {
		answer = answer.Or(a.Has(c.strings(a), spelling))
	}
	return answer
}

func (h *Holder) addUsername(c condition, isExcepted bool) {
	switch {
	case c.field != fieldUsername:
	case isExcepted:
		h.exceptedUsernames = append(h.exceptedUsernames, c)
	default:
		h.usernames = append(h.usernames, c)
	}
}

// NamesUser reports a holder of a rule that tests the username, and may take in someone of that name.
func (h Holder) NamesUser(name string) bool {
	answers := func(want pattern.Answer) func(condition) bool {
		return func(c condition) bool { return c.isMetBy(name) == want }
	}
	return len(h.usernames) > 0 && !slices.ContainsFunc(h.usernames, answers(pattern.No)) && !slices.ContainsFunc(h.exceptedUsernames, answers(pattern.Yes))
}
