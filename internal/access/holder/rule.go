package holder

import (
	"encoding/json"
	"errors"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/logic"
)

// The fields that a rule can test, besides those of metadata.
const (
	fieldUsername = "username"
	fieldDN       = "dn"
	fieldGroups   = "groups"
	fieldRealm    = "realm.name"
	metadataStart = "metadata."
)

func isField(name string) bool {
	return slices.Contains([]string{fieldUsername, fieldDN, fieldGroups, fieldRealm}, name) || strings.HasPrefix(name, metadataStart)
}

var errNotARule = errors.New("it is not a rule")

// ruleReader turns one rule into a formula.
type ruleReader struct {
	*people
	// unknownFields are those that the rule tests, and Elasticsearch does not have.
	unknownFields []string
}

// UnknownFields lists the fields that a rule tests and that no user has. Elasticsearch takes each to be null.
func UnknownFields(rule string) []string {
	r := ruleReader{people: newPeople()}
	_, _ = r.read(rule) // One that cannot be read has a line of its own.
	return grant.Distinct(r.unknownFields)
}

func (r *ruleReader) read(text string) (logic.Set, error) {
	var rule any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&rule); err != nil {
		return logic.None, err
	}
	return r.formula(rule)
}

func (r *ruleReader) formula(rule any) (logic.Set, error) {
	keyword, operand, isRule := soleMember(rule)
	items, isList := operand.([]any)
	switch {
	case isRule && keyword == "field":
		return r.field(operand)
	case isRule && keyword == "except":
		excepted, err := r.formula(operand)
		return excepted.Not(), err
	case !isRule || !isList || (keyword != "all" && keyword != "any"):
		return logic.None, errNotARule
	}
	parts := make([]logic.Set, len(items))
	for i, item := range items {
		var err error
		if parts[i], err = r.formula(item); err != nil {
			return logic.None, err
		}
	}
	if keyword == "all" {
		return r.Intersect(parts...), nil
	}
	return r.Union(parts...), nil
}

func soleMember(data any) (key string, value any, isSole bool) {
	members, _ := data.(map[string]any)
	if len(members) != 1 {
		return "", nil, false
	}
	key = slices.Collect(maps.Keys(members))[0]
	return key, members[key], true
}

func (r *ruleReader) field(operand any) (logic.Set, error) {
	name, value, isSole := soleMember(operand)
	if !isSole {
		return logic.None, errNotARule
	}
	if !isField(name) {
		r.unknownFields = append(r.unknownFields, name)
	}
	values, isList := value.([]any)
	if !isList {
		values = []any{value}
	}
	parts := make([]logic.Set, len(values))
	for i, one := range values {
		switch one := one.(type) {
		case nil:
			parts[i] = r.missing(name)
		case string:
			parts[i] = r.text(name, one)
		case bool:
			parts[i] = r.scalar(name, strconv.FormatBool(one))
		case json.Number:
			parts[i] = r.scalar(name, wholeNumber(one))
		default:
			return logic.None, errNotARule
		}
	}
	return r.Union(parts...), nil
}

// missing has whoever lacks the field. A user with no groups has an empty list, which is not null.
func (p *people) missing(field string) logic.Set {
	switch {
	case !isField(field):
		return logic.All
	case field == fieldDN:
		return p.text(fieldDN, "*").Not()
	case strings.HasPrefix(field, metadataStart):
		return p.Where(condition{field: field, form: isMissing})
	}
	return logic.None
}

func (p *people) text(field, value string) logic.Set {
	c := condition{field: field, form: isText, value: value}
	switch {
	case !isField(field):
		return logic.None
	case value == "*" && (field == fieldUsername || field == fieldRealm):
		return logic.All
	case strings.Contains(value, "*") || (len(value) > 1 && value[0] == '/' && strings.HasSuffix(value, "/")):
		c.form = isPattern
	case c.ignoresCase():
		c.value = folded(value)
	}
	s := p.Where(c)
	p.spellings[s] = value
	return s
}

// scalar is for a number or a boolean, which only metadata can be.
func (p *people) scalar(field, value string) logic.Set {
	if !strings.HasPrefix(field, metadataStart) {
		return logic.None
	}
	return p.Where(condition{field: field, form: isScalar, value: value})
}

// wholeNumber drops the fraction, as Elasticsearch does.
func wholeNumber(number json.Number) string {
	const mostBits = 64
	exact, _, err := big.ParseFloat(number.String(), 10, mostBits, big.ToZero)
	if err != nil || exact.MantExp(nil) > mostBits {
		return number.String()
	}
	whole, _ := exact.Int(nil)
	return whole.String()
}
