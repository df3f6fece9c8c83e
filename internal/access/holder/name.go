package holder

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/logic"
)

// identity goes into the ids of saved reviews, so it must not change.
func (c *condition) identity() string {
	return fmt.Sprintf("%q %s %q", c.field, c.form, c.value)
}

// holderOf names an alternative of a mapping's rule. The mapping's address stands for a sensitive condition in ids.
func (p *people) holderOf(one alternative, mapping *Record) Holder {
	h := Holder{Kind: Mapping, Name: p.nameOf(one), IsAnyone: true}
	var parts []string
	for _, literal := range slices.Concat(one.met, logic.Negated(one.unmet)) {
		c, part := p.Condition(literal), "at "+strconv.Quote(mapping.Address)
		if p.isSecret(literal) {
			h.HasSecret = true
		} else {
			part = c.identity()
		}
		h.addUsername(*c, literal.IsNegated())
		parts = append(parts, fmt.Sprint(literal.IsNegated(), " ", part))
		h.IsUndecided, h.IsUnknown = h.IsUndecided || c.isUndecided(), h.IsUnknown || c.form == isUnknown
		if !literal.IsNegated() && c.field != fieldRealm && (c.form == isText || c.form == isScalar) {
			h.IsAnyone = false
		}
	}
	slices.Sort(parts)
	h.Identity = fmt.Sprintf("%q", parts)
	return h
}

func (p *people) isSecret(literal logic.Set) bool {
	return p.secret[literal] || p.secret[literal.Not()]
}

var undecidedNames = map[form]string{
	isUnknown:    "whoever meets a rule that is not known until apply",
	isUnreadable: "whoever meets a rule that cannot be read",
	isTooComplex: "whoever meets a rule with too many alternatives to compare",
}

// nameOf gives words such as: group "support" with metadata.site "Oslo" in realm "saml1", except username "eve".
func (p *people) nameOf(one alternative) string {
	var who, with, where, except []string
	for _, s := range one.met {
		switch c := p.Condition(s); {
		case c.isUndecided():
			return undecidedNames[c.form]
		case *c == inFileRealm:
			where = append(where, "an LDAP, AD or PKI realm")
		case c.field == fieldRealm:
			where = append(where, p.wordsOf(s))
		case strings.HasPrefix(c.field, metadataStart):
			with = append(with, p.wordsOf(s))
		default:
			who = append(who, p.wordsOf(s))
		}
	}
	for _, s := range one.unmet {
		if c := p.Condition(s); c.form == isMissing && !p.secret[s] {
			with = append(with, "any "+c.field)
		} else {
			except = append(except, p.wordsOf(s))
		}
	}
	if len(who) == 0 {
		who = []string{"everyone"}
	}
	return listed("", who, " and ") + listed(" with ", with, " and ") + listed(" in ", where, " and ") + listed(", except ", except, " or ")
}

func listed(lead string, words []string, separator string) string {
	if len(words) == 0 {
		return ""
	}
	slices.Sort(words)
	return lead + strings.Join(words, separator)
}

var fieldWords = map[string]string{fieldUsername: "username", fieldDN: "DN", fieldGroups: "group", fieldRealm: "realm"}

func (p *people) wordsOf(s logic.Set) string {
	c := p.Condition(s)
	field, isBuiltIn := fieldWords[c.field]
	switch {
	case p.secret[s] && !isBuiltIn:
		return "metadata " + grant.Sensitive
	case p.secret[s]:
		return field + " " + grant.Sensitive
	case !isBuiltIn:
		field = c.field
	}
	switch {
	case c.form == isMissing:
		return "no " + field
	case c.form == isScalar:
		return field + " " + c.value
	case c.form == isPattern && c.value == "*":
		return "any " + field
	case c.form == isPattern:
		return "any " + field + " like " + strconv.Quote(c.value)
	}
	return field + " " + strconv.Quote(p.spellings[s])
}
