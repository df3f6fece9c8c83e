// Package notation gives tests a short way to write roles for package access.
package notation

import (
	"strings"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/kibana"
)

// Role reads entries that semicolons separate. Lists have commas, and these are the forms:
//
//	PRIVILEGES on NAMES [query=Q] [grant=FIELDS] [except=FIELDS] [restricted] [clusters=ALIASES]
//	FEATURE:PRIVILEGE,... in SPACES, with base for a base privilege
//	PRIVILEGES at ALIASES, for remote_cluster
//	cluster|run_as|unmanaged|unknown|sensitive LIST
func Role(text string) (r access.Role) {
	list := func(text string) []string {
		return append([]string{}, strings.FieldsFunc(text, func(c rune) bool { return c == ',' })...)
	}
	lists := map[string]*[]string{
		"cluster": &r.Elasticsearch.Cluster, "run_as": &r.Elasticsearch.RunAs,
		"unmanaged": &r.Unmanaged, "unknown": &r.Unknown, "sensitive": &r.Sensitive,
	}
	for entry := range strings.SplitSeq(text, ";") {
		switch words := strings.Fields(entry); {
		case len(words) == 0:
		case lists[words[0]] != nil:
			*lists[words[0]] = list(words[1])
		case words[1] == "at":
			r.Elasticsearch.RemoteCluster = append(r.Elasticsearch.RemoteCluster, kibana.RemoteClusterGrant{Clusters: list(words[2]), Privileges: list(words[0])})
		case words[1] == "in":
			grant := kibana.SpaceGrant{Spaces: list(words[2]), Feature: map[string][]string{}}
			for _, privilege := range list(words[0]) {
				if feature, name, _ := strings.Cut(privilege, ":"); feature == "base" {
					grant.Base = append(grant.Base, name)
				} else {
					grant.Feature[feature] = append(grant.Feature[feature], name)
				}
			}
			r.Kibana = append(r.Kibana, grant)
		default:
			grant := kibana.RemoteIndexGrant{IndexGrant: kibana.IndexGrant{Names: list(words[2]), Privileges: list(words[0])}}
			for _, option := range words[3:] {
				switch key, value, _ := strings.Cut(option, "="); key {
				case "query":
					grant.Query = value
				case "grant":
					grant.FieldSecurity = &kibana.FieldSecurity{Grant: list(value)}
				case "except":
					grant.FieldSecurity.Except = list(value)
				case "clusters":
					grant.Clusters = list(value)
				default:
					grant.AllowRestrictedIndices = true
				}
			}
			if grant.Clusters != nil {
				r.Elasticsearch.RemoteIndices = append(r.Elasticsearch.RemoteIndices, grant)
			} else {
				r.Elasticsearch.Indices = append(r.Elasticsearch.Indices, grant.IndexGrant)
			}
		}
	}
	return r
}

// Roles reads roles that " AND " separates.
func Roles(text string) (all []access.Role) {
	for one := range strings.SplitSeq(text, " AND ") {
		all = append(all, Role(one))
	}
	return all
}

// KibanaActions are those of a small Kibana. Base leaves out the sub-feature execute, and so does all.
var KibanaActions = &kibana.Actions{
	Global: map[string][]string{"all": {"login", "see map", "edit map", "see job", "edit job", "link", "spaces"}, "read": {"login", "see map", "see job"}},
	Space:  map[string][]string{"all": {"login", "see map", "edit map", "see job", "edit job", "link"}, "read": {"login", "see map", "see job"}},
	Features: map[string]map[string][]string{
		"maps": {
			"all": {"login", "see map", "edit map", "link"}, "read": {"login", "see map"},
			"minimal_all": {"login", "see map", "edit map"}, "link": {"login", "link"},
		},
		"ml": {"all": {"login", "see job", "edit job"}, "read": {"login", "see job"}, "execute": {"login", "execute"}},
	},
}
