package action

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/access/pattern"
)

// Vocabulary gives each Elasticsearch privilege its Set of actions. An action has a separate number for each release
// and each store (data or failures), so one Set is within another only if that is so on both 8.19 and 9.5.
type Vocabulary struct {
	// Takeover are the actions with which a user can give itself any role.
	Takeover Set

	sets       map[string]Set
	operations map[Operation]Set
	guessed    map[string]bool
	count      int
}

// Of returns the actions of a privilege, which must be one that the vocabulary was made for.
func (v *Vocabulary) Of(privilege string) Set {
	return v.sets[strings.ToLower(privilege)]
}

// IsGuessed reports a privilege whose actions are not known. Only that privilege itself and the privilege "all" cover
// it.
func (v *Vocabulary) IsGuessed(privilege string) bool {
	return v.guessed[strings.ToLower(privilege)]
}

// These keys name the Sets that belong to no privilege. Privileges are stored in lower case, so they cannot clash.
const (
	takeoverKey    = "TAKEOVER"
	conditionalKey = "CONDITIONAL "
)

func operationKey(operation Operation) string {
	return fmt.Sprint("OPERATION ", operation)
}

func (t *Table) vocabulary(unnamed []string) *Vocabulary {
	definitions := maps.Clone(t.definitions)
	definitions[takeoverKey] = definition{Include: t.takeover}
	for operation, d := range t.operations {
		definitions[operationKey(operation)] = d
	}
	byCondition := map[string][]string{}
	for name, d := range t.definitions {
		if d.Conditional != "" {
			definitions[conditionalKey+d.Conditional] = definition{Include: []string{d.Conditional}}
			byCondition[d.Conditional] = append(byCondition[d.Conditional], name)
		}
	}
	withRaw := maps.Clone(definitions)
	for _, name := range unnamed {
		if t.isRaw(name) {
			withRaw[name] = definition{Include: []string{name + "*"}}
		}
	}

	v := &Vocabulary{sets: map[string]Set{}, operations: map[Operation]Set{}, guessed: map[string]bool{}}
	if v.number(withRaw) {
		definitions = withRaw
	} else {
		v.number(definitions)
	}
	for _, outright := range slices.Sorted(maps.Keys(byCondition)) {
		holdersOutright := v.covering(conditionalKey + outright)
		v.addAction(slices.Concat(holdersOutright, byCondition[outright]))
	}
	holdersOfAll := append(v.covering("all"), operationKey(PresumedRead))
	for _, name := range unnamed {
		if _, defined := definitions[name]; !defined {
			v.guessed[name] = true
			holders := append(slices.Clone(holdersOfAll), name)
			v.addAction(holders)
		}
	}

	v.Takeover = v.sets[takeoverKey]
	for operation := range t.operations {
		v.operations[operation] = v.sets[operationKey(operation)]
	}
	return v
}

// covering lists the privileges that have every action of the given privilege.
func (v *Vocabulary) covering(privilege string) (names []string) {
	for name, set := range v.sets {
		if v.sets[privilege].Within(set) {
			names = append(names, name)
		}
	}
	return names
}

// addAction numbers a new action, and gives it to the privileges.
func (v *Vocabulary) addAction(privileges []string) {
	for _, name := range privileges {
		set := v.sets[name]
		set.Add(v.count)
		v.sets[name] = set
	}
	v.count++
}

// number divides all actions into the groups that the definitions tell apart, numbers the groups, and gives each
// privilege its Set. It reports false, and does nothing, if the patterns are too complex.
func (v *Vocabulary) number(definitions map[string]definition) bool {
	var texts []string
	for _, d := range definitions {
		texts = slices.Concat(texts, d.Include, d.Exclude, d.IncludeOn9)
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)

	algebra := pattern.New()
	sets := make([]pattern.Set, len(texts))
	for i, text := range texts {
		sets[i], _ = algebra.Parse(text)
	}
	regions, ok := algebra.Regions(pattern.Any, sets)
	if !ok {
		return false
	}
	for _, region := range regions {
		matches := func(patterns []string) bool {
			return slices.ContainsFunc(region, func(i int) bool { return slices.Contains(patterns, texts[i]) })
		}
		for name, d := range definitions {
			on8 := matches(d.Include)
			if (on8 || matches(d.IncludeOn9)) && !matches(d.Exclude) {
				v.allow(name, d, on8 && !d.OnlyOn9)
			}
		}
		v.count += 2 * len(stores)
	}
	return true
}

var stores = []string{"data", "failures"}

// allow gives a privilege the actions that are being numbered, in its stores, on 9.5 and perhaps on 8.19.
func (v *Vocabulary) allow(privilege string, d definition, on8 bool) {
	set := v.sets[privilege]
	for i, store := range stores {
		if slices.Contains(d.Stores, store) || (d.Stores == nil && i == 0) {
			set.Add(v.count + 2*i)
			if on8 {
				set.Add(v.count + 2*i + 1)
			}
		}
	}
	v.sets[privilege] = set
}
