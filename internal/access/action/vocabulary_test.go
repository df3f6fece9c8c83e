package action

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

var tables = map[string]*Table{"index": Index, "cluster": Cluster}

func covers(table *Table, granted []string, wanted string) bool {
	v := table.Vocabulary(append([]string{wanted}, granted...))
	var all Set
	for _, privilege := range granted {
		all = all.Union(v.Of(privilege))
	}
	return v.Of(wanted).Within(all)
}

func TestImplicationsAsLucene(t *testing.T) {
	var recorded struct {
		On8      map[string]map[string][]string `json:"8.19"`
		On9      map[string]map[string][]string `json:"9.5"`
		Together []struct {
			Kind, Wanted string
			Granted      []string `json:"held"`
			Covered      bool
		}
	}
	text, err := os.ReadFile("testdata/implies.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &recorded); err != nil {
		t.Fatal(err)
	}

	for scope, table := range tables {
		if len(recorded.On9[scope]) != len(table.Names()) {
			t.Errorf("%d %s privileges, and answers for %d", len(table.Names()), scope, len(recorded.On9[scope]))
		}
		for granted, implied := range recorded.On9[scope] {
			for _, wanted := range table.Names() {
				_, existsOn8 := recorded.On8[scope][wanted]
				want := slices.Contains(implied, wanted) && (!existsOn8 || slices.Contains(recorded.On8[scope][granted], wanted))
				if granted != wanted && !covers(table, nil, wanted) && covers(table, []string{granted}, wanted) != want {
					t.Errorf("%s: %s covers %s: want %v", scope, granted, wanted, want)
				}
			}
		}
	}
	for _, c := range recorded.Together {
		if covers(tables[c.Kind], c.Granted, c.Wanted) != c.Covered {
			t.Errorf("%s cover %s: want %v", c.Granted, c.Wanted, c.Covered)
		}
	}
}

func TestRawActionsAndUnknownNames(t *testing.T) {
	const hard = "indices:*a????????????????????b"
	for _, c := range []struct {
		table           *Table
		granted, wanted string
		want            bool
	}{
		{Index, "READ", "indices:data/read/search", true},
		{Index, "indices:data/read/search", "read", false},
		{Index, "indices:data/*/search", "Indices:Data/read/search[phase", true},
		{Index, "read", "indices:data/*/search", false},
		{Index, "indices:", "read_failure_store", false},
		{Index, "indices:data/write/", "create_doc", false},
		{Index, "write", "indices:admin/mapping/put", false},
		{Index, "all", "newer", true},
		{Index, "manage", "newer", false},
		{Index, "newer", "newest", false},
		{Index, "all", hard, true},
		{Index, "read", hard, false},
		{Cluster, "cluster:admin/xpack/security/", "manage_security", true},
		{Cluster, "cluster:admin/xpack/security/api_key/", "manage_own_api_key", true},
		{Cluster, "grant_api_key", "manage_own_api_key", false},
	} {
		if covers(c.table, []string{c.granted}, c.wanted) != c.want {
			t.Errorf("%s covers %s: want %v", c.granted, c.wanted, c.want)
		}
	}
}

func TestWhichPrivilegesDoWhat(t *testing.T) {
	meeting := func(table *Table, actions Set) []string {
		return slices.DeleteFunc(table.Names(), func(name string) bool { return !table.Vocabulary(nil).Of(name).Meets(actions) })
	}
	doing := func(operation Operation) []string { return meeting(Index, Index.Vocabulary(nil).Actions(operation)) }
	for _, c := range []struct{ got, want []string }{
		{doing(Read), []string{"all", "read", "read_failure_store"}},
		{doing(PresumedRead), []string{"all", "cross_cluster_replication", "read", "read_cross_cluster", "read_failure_store"}},
		{doing(Update), []string{"all", "index", "write"}},
		{doing(Alias), []string{"all", "manage"}},
		{doing(Validate), []string{"all", "manage", "view_index_metadata"}},
		{doing(ListFields), []string{"all", "manage", "read", "view_index_metadata"}},
		{doing(Overwrite), []string{"all", "create", "index", "write"}},
		{doing(Manage), strings.Fields("all delete_index manage manage_data_stream_lifecycle manage_failure_store manage_follow_index manage_ilm")},
		{meeting(Cluster, Cluster.Vocabulary(nil).Actions(Escalate)), strings.Fields("all delegate_pki manage manage_security manage_service_account")},
		{doing(Bulk), []string{"all", "create", "create_doc", "delete", "index", "write"}},
		{doing(Delete), []string{"all", "delete", "write"}},
		{meeting(Index, Index.Vocabulary(nil).Takeover), []string{"all", "create", "create_doc", "index", "write"}},
		{meeting(Cluster, Cluster.Vocabulary(nil).Takeover), []string{"all", "manage_security"}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}
