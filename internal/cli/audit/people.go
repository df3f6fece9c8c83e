package audit

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-kibana/internal/access/grant"
	"terraform-provider-kibana/internal/access/holder"
	"terraform-provider-kibana/internal/group"
	"terraform-provider-kibana/internal/text/suggest"
)

// Chosen are the holders that a question names.
type Chosen struct {
	holders []holder.Holder
	notes   []string
}

// User chooses a native or reserved user, and whoever a rule names by that username. Those are different people to Elasticsearch.
func (a *Auditor) User(name string) (Chosen, error) {
	chosen, err := a.named(holder.User, name, "it is disabled, so it cannot log in. Its API keys still work")
	for _, h := range a.holders {
		if h.NamesUser(name) {
			chosen.holders = append(chosen.holders, h)
		}
	}
	switch {
	case err == nil:
	case len(chosen.holders) == 0:
		return chosen, fmt.Errorf("%w Only native users are listed: for someone who logs in through SSO or LDAP, use -group", err)
	default:
		chosen.notes = append(chosen.notes, "Only the role mappings that test the username are shown, since "+err.Error()+" For what groups add, use -group.")
	}
	return chosen, nil
}

// Key chooses the API keys of a name, or the one of an id.
func (a *Auditor) Key(name string) (Chosen, error) {
	return a.named(holder.APIKey, name, "it has expired or was invalidated")
}

func (a *Auditor) named(kind holder.Kind, name, whyDisabled string) (chosen Chosen, err error) {
	var names []string
	noun := strings.TrimSuffix(kind.Plural(), "s")
	for _, r := range a.records {
		switch {
		case r.Kind != kind || r.Sensitive.Has(holder.NamePart):
		case r.Name != name && r.ID != name:
			names = append(names, r.Name)
		case r.IsDisabled:
			chosen.holders = append(chosen.holders, holder.Holder{Kind: kind, Name: r.Name, Holdings: make([]holder.Holding, 1)})
			chosen.notes = append(chosen.notes, fmt.Sprintf("The %s %s has no access: %s.", noun, nameWithID(r), whyDisabled))
		default:
			chosen.holders = append(chosen.holders, holder.Across([]*holder.Record{r})...)
		}
	}
	if len(chosen.holders) == 0 {
		return chosen, errors.New(fmt.Sprintf("no %s %q was read.", noun, name) + suggest.Hint(name, slices.Values(names)))
	}
	return chosen, nil
}

func nameWithID(r *holder.Record) string {
	if r.ID == r.Name {
		return strconv.Quote(r.Name)
	}
	return fmt.Sprintf("%q (id %s)", r.Name, r.ID)
}

// Groups chooses a person who is in those groups and in no other. With the realm "", it takes each realm that the rules
// name, and any other, and joins those that have the same roles.
func (a *Auditor) Groups(groups []string, realm string) (chosen Chosen) {
	directory := holder.DirectoryOf(a.records)
	var words []string
	for _, name := range groups {
		words = append(words, "group "+strconv.Quote(name))
		dns := directory.GroupsCalled(name)
		isAsked := func(dn string) bool {
			return slices.ContainsFunc(groups, func(asked string) bool { return strings.EqualFold(asked, dn) })
		}
		if dns = slices.DeleteFunc(dns, isAsked); len(dns) > 0 {
			chosen.notes = append(chosen.notes, "The rules name the group "+quotedList(dns)+", which is not counted here. For an LDAP or AD group, give its whole DN.")
		} else if !directory.Tests(name) {
			chosen.notes = append(chosen.notes, fmt.Sprintf("No rule names the group %q, so it adds no role.%s", name, suggest.Hint(name, slices.Values(directory.Groups()))))
		}
	}
	realms := []string{realm}
	if realm == "" {
		realms = append(directory.Realms(), "")
	} else if named := directory.Realms(); len(named) > 0 && !slices.Contains(named, realm) {
		chosen.notes = append(chosen.notes, fmt.Sprintf("No rule names the realm %q. They name %s.", realm, quotedList(named)))
	}

	holdings, undecided, isInFile := map[string]holder.Holding{}, []string{}, false
	for _, name := range realms {
		held, mappings := directory.HoldingOf(groups, name)
		holdings[name] = held
		isInFile = isInFile || slices.ContainsFunc(held.GiversOf(held.Refs), func(m *holder.Record) bool { return m.IsInFile })
		for _, m := range mappings {
			if m.Sensitive.Has(holder.NamePart) || m.Name == "" {
				undecided = append(undecided, m.Address)
			} else {
				undecided = append(undecided, m.Name)
			}
		}
	}
	alike := group.By(realms, func(name string) string { return fmt.Sprint(holdings[name].Refs) })
	for _, same := range alike {
		name := strings.Join(words, " and ")
		switch {
		case !slices.Contains(same, ""):
			name += " in realm " + strings.Join(quoted(same), " or ")
		case len(alike) > 1:
			name += " in any other realm"
		}
		chosen.holders = append(chosen.holders, holder.Holder{Kind: holder.Mapping, Name: name, Holdings: []holder.Holding{holdings[same[0]]}})
	}
	if len(alike) > 1 {
		chosen.notes = append(chosen.notes, "The answer differs by realm. Choose one with -realm.")
	}
	if isInFile {
		chosen.notes = append(chosen.notes, "The roles of role_mapping.yml count only in an LDAP, AD or PKI realm.")
	}
	if len(undecided) > 0 {
		chosen.notes = append(chosen.notes, "Some of these people may get more by the role mappings "+quotedList(grant.Distinct(undecided))+
			", whose rules test more than is known here.")
	}
	return chosen
}
