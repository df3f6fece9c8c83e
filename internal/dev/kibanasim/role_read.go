package kibanasim

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
)

// viewRole is the role as Kibana's GET shows it. It fails only for a Kibana entry without resources,
// on which Kibana throws.
func viewRole(p *profile, name string, doc document, replaceDeprecated bool) (view roleView, ok bool) {
	view = roleView{
		Name:                     name,
		Metadata:                 doc.metadata(),
		TransientMetadata:        doc.transientMetadata(p),
		Elasticsearch:            visiblePrivileges(p, doc.esPrivileges),
		TransformError:           json.RawMessage("[]"),
		UnrecognizedApplications: []string{},
	}
	if p.has(sinceDescription) {
		view.Description = doc.Description
	}
	var own []application
	for _, app := range doc.Applications {
		switch {
		case !grantsKibana(p, app):
			view.UnrecognizedApplications = appendNew(view.UnrecognizedApplications, app.Application)
		case len(app.Resources) == 0:
			return roleView{}, false
		default:
			own = append(own, app)
		}
	}
	entries, reason := readEntries(p.catalogue, own, replaceDeprecated)
	view.Kibana = orEmpty(entries)
	if reason != "" {
		view.TransformError = transformError(p, reason, own)
	}
	return view, true
}

func visiblePrivileges(p *profile, privileges esPrivileges) esPrivileges {
	if !p.has(sinceRemoteIndices) {
		privileges.RemoteIndices = nil
	}
	if !p.has(sinceRemoteCluster) {
		privileges.RemoteCluster = nil
	}
	if !p.has(sinceGlobal) {
		privileges.Global = nil
	}
	return privileges
}

func grantsKibana(p *profile, app application) bool {
	return app.Application == kibanaApplication || app.Application == reservedApplication ||
		(app.Application == everyApplication && p.has(sinceWildcardApplication))
}

func transformError(p *profile, reason string, state []application) json.RawMessage {
	if !p.has(sinceTransformReasons) {
		return encode([]string{"kibana"})
	}
	return encode([]object{{{"reason", "kibana:" + reason}, {"state", state}}})
}

// readEntries returns the entries, or the reason why Kibana cannot: one bad entry hides them all.
func readEntries(features catalogue, apps []application, replaceDeprecated bool) (entries []kibanaEntry, reason string) {
	reason = unreadableBecause(features, apps)
	if reason != "" {
		return nil, reason
	}
	for _, app := range apps {
		entry, ok := readEntry(app)
		if ok && replaceDeprecated {
			entry.Feature, ok = features.replaceDeprecated(entry.Feature)
		}
		if !ok {
			return nil, "transformation_exception"
		}
		entries = append(entries, entry)
	}
	return entries, ""
}

// readEntry passes over raw actions and *, so an entry that looks empty can stand for full access.
func readEntry(app application) (entry kibanaEntry, ok bool) {
	entry.Base = []string{}
	for _, resource := range app.Resources {
		entry.Spaces = append(entry.Spaces, strings.TrimPrefix(resource, spaceResourcePrefix))
	}
	for _, privilege := range app.Privileges {
		switch {
		case isGlobalBase(privilege), isSpaceBase(privilege):
			entry.Base = append(entry.Base, strings.TrimPrefix(privilege, spaceBasePrefix))
		case isReserved(privilege):
			entry.Reserved = append(entry.Reserved, strings.TrimPrefix(privilege, reservedPrefix))
		case isFeature(privilege):
			featureID, privilegeID, wellFormed := splitFeaturePrivilege(privilege)
			if !wellFormed || slices.Contains(objectProperties, featureID) {
				return kibanaEntry{}, false
			}
			entry.Feature.add(featureGrant{featureID, []string{privilegeID}})
		}
	}
	return entry, true
}

var featurePrivilegePattern = regexp.MustCompile(`^feature_([a-zA-Z0-9_-]+)\.([a-zA-Z0-9_-]+)$`)

func splitFeaturePrivilege(privilege string) (featureID, privilegeID string, ok bool) {
	match := featurePrivilegePattern.FindStringSubmatch(privilege)
	if match == nil {
		return "", "", false
	}
	return match[1], match[2], true
}

func isGlobalBase(privilege string) bool {
	return slices.Contains(basePrivileges, privilege)
}

func isSpaceBase(privilege string) bool {
	base, found := strings.CutPrefix(privilege, spaceBasePrefix)
	return found && isGlobalBase(base)
}

func isReserved(privilege string) bool {
	return strings.HasPrefix(privilege, reservedPrefix)
}

func isFeature(privilege string) bool {
	return strings.HasPrefix(privilege, featurePrefix)
}
