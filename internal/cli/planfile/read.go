// Package planfile reads what a plan does to roles, their holders and spaces, from the output of `terraform show -json`.
//
// It decodes this provider's resources (role.go), and those of elasticstack (elasticstack.go) in each of their schemas. It
// takes only the attributes that it names, since a plan has passwords and keys in clear. Any other change to access is Unjudged.
package planfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	tfjson "github.com/hashicorp/terraform-json"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxBytes is the size of the largest plan that is read.
const MaxBytes = 128 << 20

const howToMake = "Give review a saved plan as JSON (with OpenTofu, write tofu for terraform):\n\n" +
	"  terraform plan -out=tfplan\n" +
	"  terraform show -json tfplan | terraform-provider-kibana review"

var errTooLarge = fmt.Errorf("it is larger than %d MiB. Remove the parts that only -unmanaged needs, or nothing:\n\n"+
	"  terraform show -json tfplan | jq -c 'del(.prior_state, .planned_values[])'", MaxBytes>>20)

// Plan is the part of a plan that bears on access.
type Plan struct {
	Roles  []Change
	Spaces []Space
	Drift  []Drift
	State  []StateRole
	// Holders has the unchanged ones too. HasClusters is set if they may belong to several clusters.
	Holders     []HolderChange
	HasClusters bool
	holderDrift []HolderChange
	Unjudged    []Unjudged
	// Unread holds the addresses of the resources that give access and are not decoded, whether they change or not.
	Unread []string
	// Guessed holds the addresses of elasticstack's roles in which an unknown value was taken to be unset.
	Guessed []string
	// Redacted holds the addresses of the changed roles that have a value which a tool has replaced.
	Redacted []string
	// Deferred holds the addresses of the roles and holders whose change is left to a later plan.
	Deferred []string
	// Errored is set if planning failed, and Incomplete if a further plan is needed, as after -target.
	Errored, Incomplete bool
	// IsPast is set for one that was made of two snapshots. Its addresses are made up, and nothing is left to apply.
	IsPast bool
}

// document stands in for tfjson.Plan, which lacks "errored" and would keep every resource in memory four times.
type document struct {
	FormatVersion   string    `json:"format_version"`
	Errored         bool      `json:"errored"`
	Complete        *bool     `json:"complete"`
	ResourceChanges eachEntry `json:"resource_changes"`
	ResourceDrift   eachEntry `json:"resource_drift"`
	DeferredChanges eachEntry `json:"deferred_changes"`
	PriorState      struct {
		Values struct {
			Root stateModule `json:"root_module"`
		} `json:"values"`
	} `json:"prior_state"`
	Configuration configuration `json:"configuration"`

	PlannedValues *struct{} `json:"planned_values"`
	// Values and Lineage are those of a state.
	Values  *struct{} `json:"values"`
	Lineage string    `json:"lineage"`
}

// eachEntry decodes an array by handing over one element at a time.
type eachEntry struct {
	add  func(json.RawMessage) error
	seen bool
}

func (e *eachEntry) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if start, err := decoder.Token(); err != nil || start == nil {
		return err
	} else if start != json.Delim('[') {
		return notAPlan("its changes are not a list")
	}
	e.seen = true
	for entry := json.RawMessage(nil); decoder.More(); {
		if err := decoder.Decode(&entry); err != nil {
			return err
		}
		if err := e.add(entry); err != nil {
			return err
		}
	}
	return nil
}

// Read reads a plan to its end. No error quotes a value of the plan, since any may be sensitive.
func Read(input io.Reader) (*Plan, error) {
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(input, unicode.BOMOverride(transform.Nop)), MaxBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(data) > MaxBytes:
		return nil, errTooLarge
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return nil, notAPlan("it is a binary plan file")
	case !utf8.Valid(data):
		return nil, notAPlan("it is not UTF-8 or UTF-16 text")
	}

	plan, found := new(Plan), candidates{}
	doc := document{
		ResourceChanges: eachEntry{add: found.consider(false)}, ResourceDrift: eachEntry{add: found.consider(true)},
		DeferredChanges: eachEntry{add: plan.addDeferred},
	}
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, explain(err, data)
	}
	if doc.FormatVersion == "" || (doc.PlannedValues == nil && !doc.ResourceChanges.seen) {
		return nil, notAPlan(doc.describe(data))
	}
	if (&tfjson.Plan{FormatVersion: doc.FormatVersion}).Validate() != nil {
		return nil, fmt.Errorf("its format_version is %.20q, and this version of the provider reads %s",
			doc.FormatVersion, tfjson.PlanFormatVersionConstraints)
	}
	plan.Errored, plan.Incomplete = doc.Errored, doc.Complete != nil && !*doc.Complete
	plan.State = doc.PriorState.Values.Root.roles()
	return plan, plan.addResources(found, doc.PriorState.Values.Root.others(), doc.Configuration)
}

func notAPlan(reason string) error {
	return fmt.Errorf("%s. %s", reason, howToMake)
}

const isStream = "it is the log that `terraform plan -json` prints, which has no values"

func startsAsStream(data []byte) bool {
	return bytes.Contains(data[:min(len(data), 100)], []byte(`"@level"`))
}

// describe says what a JSON object is that is not a plan.
func (d document) describe(data []byte) string {
	switch {
	case startsAsStream(data):
		return isStream
	case d.Lineage != "" || d.Values != nil || (d.FormatVersion != "" && bytes.Count(data, []byte(":")) == 1):
		return "it is a state, not a plan"
	case bytes.Contains(data, []byte(`"encrypted_data"`)):
		return "it is an encrypted plan or state file"
	}
	return "it is JSON, but not a plan"
}

func explain(err error, data []byte) error {
	if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if bytes.Contains(data, []byte(`"type": "snapshot"`)) {
			return errors.New("it is a snapshot, which -since takes, and not a plan")
		}
		return notAPlan("it is JSON, but not a plan")
	}
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	switch text := bytes.TrimSpace(data); {
	case !ok:
		return err
	case len(text) == 0:
		return notAPlan("it is empty")
	case startsAsStream(text):
		return notAPlan(isStream)
	case bytes.HasPrefix(text, []byte("[command]")):
		return errors.New("the wrapper of the setup-terraform action has added its own lines. Set terraform_wrapper: false")
	case text[0] != '{':
		return notAPlan("it is not JSON")
	case syntax.Offset >= int64(len(data)):
		return notAPlan("it ends in the middle of its JSON")
	}
	return notAPlan(fmt.Sprintf("it is not one JSON value: the fault is on line %d, at byte %d of the text",
		bytes.Count(data[:syntax.Offset], []byte("\n"))+1, syntax.Offset))
}
