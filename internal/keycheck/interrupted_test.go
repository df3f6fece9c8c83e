package keycheck

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// threeRoles is a module with a misspelled key on each of its lines.
func threeRoles(t *testing.T) *folder {
	t.Helper()
	var code strings.Builder
	for _, name := range []string{"a", "b", "c"} {
		code.WriteString(`resource "kibana_role" "` + name + `" { elasticsearch = { indices = [{ querry = "" }] } }` + "\n")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.tf"), []byte(code.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	return &folder{path: dir}
}

func wantGivenUp(t *testing.T, report Report, count int, text string) {
	t.Helper()
	if len(report.Dropped) != count || len(report.Unseen) != 1 {
		t.Fatalf("got %v, want %d findings and a note", report, count)
	}
	if note := report.Unseen[0]; note.Kind != GivenUp || !strings.Contains(note.Text, text) {
		t.Errorf("got %v, want %q", note, text)
	}
}

func TestStalledCheckEndsAndKeepsItsFindings(t *testing.T) {
	t.Parallel()
	module := threeRoles(t)
	ctx, timeOut := context.WithCancel(t.Context())
	defer timeOut()
	report := untilDone(ctx, module.path, func(found func(Message)) findings {
		return Checker{}.root(module, nil, func(finding Message) {
			found(finding)
			if finding.Line == 2 {
				timeOut()
				<-t.Context().Done()
			}
		})
	})
	wantGivenUp(t, report, 2, "the time ran out")
}

func TestPanicIsToldAndKeepsTheFindings(t *testing.T) {
	t.Parallel()
	found := Checker{}.root(threeRoles(t), nil, func(finding Message) {
		if finding.Line == 2 {
			panic("a fault")
		}
	})
	wantGivenUp(t, reportOf(found), 2, "a fault. The check stopped at kibana_role.b")
}
