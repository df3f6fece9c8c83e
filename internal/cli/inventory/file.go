package inventory

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-kibana/internal/cli/planfile"
	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/role/rolefile"
	"terraform-provider-kibana/internal/text/textfile"
)

const accepted = "It takes a state, a plan from `terraform show -json`, a snapshot, role_mapping.yml, Kibana's list of roles, or " +
	"Elasticsearch's reply for role mappings, users, API keys or roles"

func notAccepted(seeming string) error {
	return fmt.Errorf("%s. %s", seeming, accepted)
}

// ReadFile tells the kind of a file from its content. No error quotes a value, since a state has secrets.
func ReadFile(path string, now time.Time) (Inventory, error) {
	file, err := os.Open(path)
	if err != nil {
		return Inventory{}, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > planfile.MaxBytes {
		return Inventory{}, errTooLarge
	}
	return Read(file, path, now)
}

var errTooLarge = fmt.Errorf("it is larger than %d MiB", planfile.MaxBytes>>20)

// Read is ReadFile for one that is open.
func Read(input io.Reader, path string, now time.Time) (Inventory, error) {
	content, err := io.ReadAll(io.LimitReader(input, planfile.MaxBytes+1))
	if err != nil {
		return Inventory{}, err
	}
	if len(content) > planfile.MaxBytes {
		return Inventory{}, errTooLarge
	}
	documents, err := documentsIn(content)
	if err != nil {
		return Inventory{}, err
	}
	layers := make([]Inventory, len(documents))
	for i, document := range documents {
		if layers[i], err = place(path, document, now); err != nil {
			return Inventory{}, err
		}
	}
	return Stack(layers...), nil
}

// documentsIn gives each document of a file as plain JSON.
func documentsIn(content []byte) (documents [][]byte, err error) {
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		return nil, notAccepted("it seems to be a binary plan file")
	}
	text, err := rolefile.ToUTF8(content)
	if err != nil {
		return nil, notAccepted(err.Error())
	}
	text = strings.TrimLeft(text, "\uFEFF")
	if start := beforeReply.FindString(text); start != "" {
		text = strings.Repeat("\n", strings.Count(start, "\n")) + text[len(start):]
	}
	switch plain := []byte(text); {
	case strings.TrimSpace(text) == "":
		return nil, notAccepted("it is empty")
	case json.Valid(plain):
		return [][]byte{plain}, nil
	case len(text) > textfile.MaxBytes:
		return nil, fmt.Errorf("it is not plain JSON, and %w", textfile.ErrTooLarge)
	}
	// A file with only comments, as role_mapping.yml is at first, has none.
	all, err := rolefile.Documents(text)
	if err != nil {
		line := lineNumber.FindString(err.Error())
		return nil, notAccepted(strings.TrimSuffix("it is neither JSON nor YAML: see "+line, ": see "))
	}
	for _, data := range all {
		document, err := json.Marshal(data)
		if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
	return documents, nil
}

// beforeReply is the request as Console has it, or the headers that curl -i prints.
var beforeReply = regexp.MustCompile(`^\s*(GET \S+[ \t]*\r?\n|(HTTP/\d[^\n]*\n([\w-]+:[^\n]*\n)*\r?\n)+)`)

// lineNumber is all that is kept of a parser's error, which may quote the file.
var lineNumber = regexp.MustCompile(`line \d+`)

type members map[string]json.RawMessage

// has reports a member whose JSON starts with any of the characters.
func (m members) has(key, starts string) bool {
	return len(m[key]) > 0 && strings.Contains(starts, string(m[key][:1]))
}

const digits = "0123456789"

func place(path string, document []byte, now time.Time) (Inventory, error) {
	var top members
	if json.Unmarshal(document, &top) != nil || top == nil {
		stored, err := kibana.DecodeRoles(document)
		if err != nil {
			return Inventory{}, notAccepted("it seems to be text or a list, but not Kibana's list of roles")
		}
		// A saved list may be old, or cut down, so it does not tell that Kibana lacks a role.
		i := OfKibana(stored)
		i.HasKibana = false
		return i, nil
	}

	switch hasVersion := top.has("format_version", `"`); {
	case top.isSnapshot():
		return ofSnapshot(document)
	case hasVersion && top.has("notes", "["), hasVersion && top.has("roles", "["):
		return Inventory{}, notAccepted("it seems to be the output of review or of an audit")
	case hasVersion && (top["resource_changes"] != nil || top["planned_values"] != nil):
		return ofTerraform(planfile.Read(bytes.NewReader(document)))
	case hasVersion && (top["values"] != nil || len(top) == 1), top.has("version", digits) && top.has("resources", "["):
		return ofTerraform(planfile.ReadState(document))
	case top.has("encrypted_data", `"`):
		return Inventory{}, notAccepted("it seems to be an encrypted plan or state")
	case top.has("@level", `"`):
		return Inventory{}, notAccepted("it seems to be the log that `terraform plan -json` prints")
	case top["error"] != nil && (top.has("status", digits) || top.has("statusCode", digits)):
		return Inventory{}, notAccepted("it seems to be a server's error, so the request that was saved had failed")
	case top.has("api_keys", "["):
		return OfKeys(document, now)
	}
	return placeByName(path, document, top)
}

// placeByName places an object whose keys are names, by what its values have.
func placeByName(path string, document []byte, top members) (Inventory, error) {
	if dnsByRole, isMappingFile := dnsIn(top); isMappingFile {
		return ofMappingFile(path, dnsByRole)
	}
	var mappings, users, roles int
	for _, value := range top {
		var one members
		switch _ = json.Unmarshal(value, &one); {
		case one.has("rules", "{"):
			mappings++
		case one.has("username", `"`) && one.has("roles", "["):
			users++
		case len(top) == 1 && top["elasticsearch"] != nil:
		case one["cluster"] != nil || one["indices"] != nil || one["applications"] != nil || one["run_as"] != nil || one["remote_indices"] != nil:
			roles++
		}
	}
	// One mapping or user tells the kind, so that the error can name another that lacks something.
	switch {
	case mappings > 0 && users+roles == 0:
		return OfMappings(document)
	case users > 0 && mappings+roles == 0:
		return OfUsers(document)
	case roles == len(top):
		return ofRoles(top)
	}
	for _, single := range []string{"rules", "username", "cluster", "indices", "elasticsearch", "role_descriptors"} {
		if top[single] != nil {
			return Inventory{}, notAccepted("it seems to be the body of one role, mapping, user or key, and not a list of them by name")
		}
	}
	return Inventory{}, notAccepted("it is an object of no known kind")
}

// dnsIn reads an object whose every value is a string, a list of them, or null. If it has any strings, one must be a DN.
func dnsIn(top members) (dnsByRole map[string][]string, isAll bool) {
	dnsByRole = map[string][]string{}
	for role, value := range top {
		var dns []string
		if top.has(role, `"`) {
			value = []byte("[" + string(value) + "]")
		}
		if json.Unmarshal(value, &dns) != nil {
			return nil, false
		}
		dnsByRole[role] = dns
	}
	all := slices.Concat(slices.Collect(maps.Values(dnsByRole))...)
	return dnsByRole, len(all) == 0 || slices.ContainsFunc(all, isDN)
}

func isDN(text string) bool { return strings.Contains(text, "=") }

func ofTerraform(plan *planfile.Plan, err error) (Inventory, error) {
	if err != nil {
		return Inventory{}, err
	}
	i := OfPlan(plan)
	i.isOfTerraform = true
	if len(plan.Unread) > 0 {
		i.Note("The access that %s give is left out: they are of another provider, another server or a shape that is not known.", plan.Unread)
	}
	if plan.Errored || len(plan.Deferred) > 0 {
		i.Note("A plan that was read failed or defers changes, so some roles and holders may be as they were before it.")
	}
	return i, nil
}
