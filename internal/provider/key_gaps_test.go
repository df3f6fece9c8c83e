package provider

import (
	"context"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/connection"
)

func TestKeyCheckThatTimesOutWarnsUnderError(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	report := readCode(ctx)
	got := keyDiagnostics(report, connection.CheckError)
	if len(got) != 1 || got.HasError() || !strings.Contains(got[0].Detail(), "the time ran out") {
		t.Errorf("got %v", got)
	}
	if got := keyDiagnostics(report, connection.CheckWarn); len(got) != 0 {
		t.Errorf("got %v", got)
	}
}
