package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// pinnedSnapshot is the company as release 0.5.0 wrote it. Teams keep such files, so never write it anew.
const pinnedSnapshot = "testdata/snapshot-0.5.0.json"

func TestASnapshotAnswersAsTheServersDo(t *testing.T) {
	t.Parallel()
	_, env := company(t)
	path := filepath.Join(t.TempDir(), "snapshot.json")
	for range 2 {
		wantRun(t, run(t, env, "", "snapshot", "-elasticsearch", "-o", path), 0, "", "")
	}
	text, err := os.ReadFile(path)
	if again := run(t, nil, "", "snapshot", "-with", path).Stdout; err != nil || again != string(text) || strings.Contains(again, "SECRET") {
		t.Fatal(err, again)
	}
	for _, args := range []string{"who-can -index hr-* -field salary", "what-can -group support", "what-can -key narrow", "what-can -user ann"} {
		live := ask(t, env, append(strings.Fields(args), "-elasticsearch")...).Holders
		for _, file := range []string{path, pinnedSnapshot} {
			if saved := ask(t, nil, append(strings.Fields(args), "-with", file)...).Holders; fmt.Sprint(saved) != fmt.Sprint(live) {
				t.Errorf("%s with %s: got\n%v\nwant\n%v", args, file, saved, live)
			}
		}
	}
	wantRun(t, run(t, env, "", "snapshot", "-o", path), 1, "", "has holders, which would be lost")
	wantRun(t, run(t, nil, "", "review", path), 2, "", "it is a snapshot, which -since takes")
	other := fileWith(t, "{}")
	wantRun(t, run(t, env, "", "snapshot", "-elasticsearch", "-o", other), 1, "", "is no snapshot")
	wantRun(t, run(t, nil, "", "what-can", "-with", fileWith(t, strings.Replace(string(text), `"1.0"`, `"2.0"`, 1))), 2, "", "a later version")
}

func TestWhatASnapshotLeavesOutMayBeAnything(t *testing.T) {
	t.Parallel()
	const role = `{"name": "a", "unmanaged_privileges": [], "kibana": [{"spaces": ["space1"], "feature": {"feature1": ["read"]}}], "elasticsearch": {"run_as": ["user1"], "cluster": ["monitor"],
		"indices": [{"names": ["first"], "privileges": ["read"]}, {"names": ["index1"], "privileges": ["read"], "query": "{\"term\": {\"a\": \"value1\"}}"}]}}`
	for _, c := range []struct{ marks, secret, question string }{
		{`{"elasticsearch": true}`, "index1", "-index index1"},
		{`{"elasticsearch": {"indices": true}}`, "index1", "-index index1"},
		{`{"elasticsearch": {"indices": [false, true]}}`, "index1", "-index index1"},
		{`{"elasticsearch": {"indices": [false, {"names": [true]}]}}`, "index1", "-index index1"},
		{`{"elasticsearch": {"indices": [false, {"query": true}]}}`, "value1", "-index index1"},
		{`{"elasticsearch": {"run_as": true}}`, "user1", "-index other"},
		{`{"elasticsearch": {"cluster": true}}`, "monitor", "-space other"},
		{`{"kibana": [{"spaces": true}]}`, "space1", "-space space1"},
		{`{"kibana": [{"feature": {"feature1": true}}]}`, "feature1", "-space space1"},
	} {
		saved := run(t, nil, "", "snapshot", "-with", fileWith(t, `{"format_version": "1.0", "values": {"root_module": {"resources": [
			{"address": "kibana_role.a", "type": "kibana_role", "values": `+role+`, "sensitive_values": `+c.marks+`}]}}}`)).Stdout
		got := ask(t, nil, append(strings.Fields("who-can "+c.question), "-with", fileWith(t, saved))...)
		if strings.Contains(saved, c.secret) || len(got.Roles) != 1 {
			t.Errorf("%s: got %v from\n%s", c.marks, got, saved)
		}
	}
}

func TestASnapshotHasNoSensitiveValue(t *testing.T) {
	t.Parallel()
	state := fileWith(t, `{"format_version": "1.0", "values": {"root_module": {"resources": [
		{"address": "m.a", "type": "`+mappingType+`", "values": `+strings.ReplaceAll(mappingValues("a", "SECRET"), opsDN, "SECRET")+`, "sensitive_values": {"rules": true, "roles": true}},
		{"address": "kibana_role.a", "type": "kibana_role", "values": {"name": "a", "unmanaged_privileges": [], `+onIndex("SECRET", "read", "")+`},
		 "sensitive_values": {"elasticsearch": true}}]}}}`)
	for _, args := range []string{"snapshot", "what-can", "who-can -index *", "what-can -group x", "review -since " + state} {
		if got := run(t, nil, "", append(strings.Fields(args), "-with", state)...); got.ExitCode != 0 || strings.Contains(got.Stdout+got.Stderr, "SECRET") {
			t.Error(args, got)
		}
	}
}
