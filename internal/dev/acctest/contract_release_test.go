package acctest

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"
)

// contractSince gives, by the start of its id, the first release that has a case's subject. Others hold from 8.3.
var contractSince = map[string]string{
	"description-":             "8.15",
	"remote-cluster-":          "8.15",
	"get-query-params":         "8.16",
	"http-api-version":         "8.16",
	"deprecated-merged":        "9.0",
	"deprecated-minimal":       "9.0",
	"fleet-per-space":          "9.1",
	"max-":                     "9.3",
	"spaces-repeated-in-entry": "9.3",
	"feature-id-constructor":   "9.3",
}

// allowForRelease skips a case whose subject the server lacks, and from any other leaves out what it lacks.
func (r *contractRun) allowForRelease(t *testing.T) {
	t.Helper()
	for prefix, since := range contractSince {
		if strings.HasPrefix(r.ID, prefix) {
			r.Need(t, since)
		}
	}
	r.olderWording = !r.Has("9.4")
	r.Steps = slices.DeleteFunc(slices.Clone(r.Steps), func(step contractStep) bool {
		return !r.Has("9.0") && strings.Contains(step.Path, "replaceDeprecatedPrivileges=true")
	})
	for i, step := range r.Steps {
		if !r.Has("8.15") && strings.Contains(step.Path, "/api/security/role/") {
			r.Steps[i] = r.withoutNewKeys(t, step)
		}
	}
}

// withoutNewKeys leaves a refused body as it is: an unknown key is refused as well.
func (r *contractRun) withoutNewKeys(t *testing.T, step contractStep) contractStep {
	t.Helper()
	switch {
	case step.Status == http.StatusOK:
		step.Response = r.olderRole(t, step.Response)
	case step.Status != http.StatusBadRequest:
		step.Body = r.olderRole(t, step.Body)
	}
	return step
}

// olderRole moves the description into the metadata, since cases use it to tell one write from another.
func (r *contractRun) olderRole(t *testing.T, body json.RawMessage) json.RawMessage {
	t.Helper()
	role, _ := decodeContractBody(t, body).(map[string]any)
	section, _ := role["elasticsearch"].(map[string]any)
	if role["description"] == nil && section["remote_cluster"] == nil && section["remote_indices"] == nil {
		return body
	}
	if description := role["description"]; description != nil {
		metadata, ok := role["metadata"].(map[string]any)
		if !ok {
			metadata = map[string]any{}
		}
		metadata["description"], role["metadata"] = description, metadata
	}
	moved, err := json.Marshal(role)
	if err != nil {
		t.Fatal(err)
	}
	return json.RawMessage(r.Supported(t, string(moved)))
}
