package role

import (
	"slices"
	"strings"

	"terraform-provider-kibana/internal/kibana"
)

const (
	unreadable = "kibana:unreadable"
	unlisted   = "kibana:unlisted"

	summaryUnmanaged  = "Role has access that Terraform does not manage"
	summaryUnreadable = "Kibana cannot read the role's privileges"
)

func unmanagedOf(stored kibana.StoredRole) []string {
	var privileges []string
	for prefix, names := range map[string][]string{
		"application:":   stored.OtherApplications,
		"reserved:":      stored.ReservedPrivileges,
		"elasticsearch:": stored.UnknownKeys,
	} {
		for _, name := range names {
			privileges = append(privileges, prefix+name)
		}
	}
	if stored.Unlisted {
		privileges = append(privileges, unlisted)
	}
	if stored.Unreadable {
		privileges = append(privileges, unreadable)
	}
	slices.Sort(privileges)
	return slices.Compact(privileges)
}

// updateMayErase is false for the access that Kibana always carries over.
func updateMayErase(privilege string) bool {
	return !strings.HasPrefix(privilege, "application:") && !strings.HasPrefix(privilege, "reserved:")
}

// checkUnmanaged warns at every plan, so that "No changes" is not read as "nothing more is granted".
func checkUnmanaged(f *findings, state Model) {
	var lines []string
	for _, privilege := range state.Unmanaged() {
		if privilege == unreadable {
			f.warn(state.Value, summaryUnreadable, "Kibana cannot decode the Kibana privileges stored in role %q, so it "+
				"shows none, although they still grant access. The update replaces them with those in the code.", state.Name())
		} else {
			lines = append(lines, "  - "+privilege+": "+explainUnmanaged(privilege))
		}
	}
	if len(lines) > 0 {
		f.warn(state.Value, summaryUnmanaged, "Role %q grants more than its code shows:\n%s\n\nTo remove all of it, "+
			"re-create the role with -replace, or edit it through Elasticsearch's role API.", state.Name(), strings.Join(lines, "\n"))
	}
}

func explainUnmanaged(privilege string) string {
	switch kind, _, _ := strings.Cut(privilege, ":"); kind {
	case "application":
		return "privileges of another application, which updates keep"
	case "reserved":
		return "a reserved Kibana privilege, which updates keep"
	case "elasticsearch":
		return "a key that this provider does not know, which an update would erase"
	}
	return "an entry with neither base nor feature, which can be full access to Kibana"
}
