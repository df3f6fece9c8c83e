package rules

import (
	"fmt"

	"terraform-provider-kibana/internal/kibana"
	"terraform-provider-kibana/internal/tf/finding"
	"terraform-provider-kibana/internal/tf/shape"
)

// FirstUnlistedRelease is the first release that may accept privileges and parameters which the provider's tables lack.
const FirstUnlistedRelease = "9.6"

// Findings are what the rules found in one role.
type Findings struct {
	finding.List
	Refusals []Refusal
}

// Refusal is a value that some servers refuse. With no server to ask, the rules can only warn of it.
type Refusal struct {
	At          shape.Value
	By          servers
	Detail      string
	WasWarnedOf bool
}

// servers is a set of releases, given as a function that reports whether a release is in it.
type servers = func(kibana.Release) bool

// refuse warns of a value and records which servers refuse it. A plan, which knows its server, can then make it an
// error.
func (f *Findings) refuse(at shape.Value, summary string, by servers, format string, args ...any) {
	f.Warn(at, summary, format, args...)
	f.Refusals = append(f.Refusals, Refusal{at, by, fmt.Sprintf(format, args...), true})
}

// noteRefusal is refuse without the warning, for a value that works on the other servers.
func (f *Findings) noteRefusal(at shape.Value, by servers, detail string) {
	f.Refusals = append(f.Refusals, Refusal{At: at, By: by, Detail: detail})
}

func since(first string) servers {
	return func(r kibana.Release) bool { return !r.Predates(first) }
}

// These are the servers that are known to refuse something.
var (
	byAll      = since("8.0")
	byAllKnown = func(r kibana.Release) bool { return r.Predates(FirstUnlistedRelease) }
	// byRecorded is for a refusal that is confirmed on 9.5, and is not known of earlier releases.
	byRecorded = since("9.5")
	// Some patch releases of 8.19, 9.1 and 9.2 check index patterns too.
	byPatternCheckers  = since("9.3")
	byMetadataIndexers = since("8.15")
	// 9.0 came out before 8.19, and lacks the failure store and its selectors.
	byFailureStores = func(r kibana.Release) bool { return !r.Predates("9.1") || (!r.Predates("8.19") && r.Predates("9.0")) }
)
