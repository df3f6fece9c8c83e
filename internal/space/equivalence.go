package space

import (
	"slices"
	"strings"
	"unicode"

	"terraform-provider-kibana/internal/kibana"
)

// trimName drops what JavaScript's trim does, which is not quite Go's white space.
func trimName(name string) string {
	return strings.TrimFunc(name, func(r rune) bool { return r == '\ufeff' || (r != '\u0085' && unicode.IsSpace(r)) })
}

// sameName reports whether stored is what Kibana makes of sent. Only recent versions trim.
func sameName(sent, stored string) bool {
	return stored == sent || stored == trimName(sent)
}

// couldResultFrom reports whether stored is what creating sent would have made.
func couldResultFrom(sent, stored kibana.Space, isDeprecated func(feature string) bool) bool {
	return sameName(sent.Name, stored.Name) && sent.Description == stored.Description &&
		sent.Initials == stored.Initials && sent.Color == stored.Color && sent.ImageURL == stored.ImageURL &&
		sent.Solution == stored.Solution &&
		(!kibana.IsClassic(stored.Solution) || couldBeRewritten(sent.DisabledFeatures, stored.DisabledFeatures, isDeprecated))
}

// couldBeRewritten accepts any successors for a deprecated id, since no route tells what they are.
func couldBeRewritten(sent, stored []string, isDeprecated func(feature string) bool) bool {
	gone := slices.DeleteFunc(slices.Clone(sent), func(id string) bool { return slices.Contains(stored, id) })
	if len(gone) == 0 || len(stored) == 0 {
		return kibana.SameFeatures(sent, stored)
	}
	return len(slices.DeleteFunc(gone, isDeprecated)) == 0
}
