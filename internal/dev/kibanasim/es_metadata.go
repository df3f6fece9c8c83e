package kibanasim

import (
	"fmt"
	"regexp"
	"strings"
)

// Elasticsearch indexes a copy of the metadata as a flattened field, which has these limits.
const (
	maxFlattenedBytes = 32766
	maxFlattenedDepth = 20
)

// blankStep matches a key that, read as a path, has an empty step. Dots at its end are dropped first.
var blankStep = regexp.MustCompile(`^[\s.]*$|(^|\.)\s*\.+[^.]|\.\s+$`)

// metadataIndexingProblem is why the metadata cannot be indexed, or "".
func metadataIndexingProblem(metadata object) string {
	for _, m := range metadata {
		if blankStep.MatchString(m.key) {
			return "failed to parse: field name cannot be empty or contain only whitespace or dots"
		}
		if problem := flattenedProblem(m.key, m.value, 1); problem != "" {
			return problem
		}
	}
	return ""
}

func flattenedProblem(path string, value any, depth int) string {
	if depth > maxFlattenedDepth {
		return fmt.Sprintf("The provided [flattened] field [metadata_flattened] exceeds the maximum depth limit of [%d].", maxFlattenedDepth)
	}
	switch value := value.(type) {
	case object:
		for _, m := range value {
			if problem := flattenedProblem(path+"."+m.key, m.value, depth+1); problem != "" {
				return problem
			}
		}
	case []any:
		for _, item := range value {
			if problem := flattenedProblem(path, item, depth); problem != "" {
				return problem
			}
		}
	case string, float64, bool:
		return leafProblem(path, fmt.Sprint(value))
	}
	return ""
}

func leafProblem(path, value string) string {
	switch {
	case strings.Contains(path, "\x00"):
		return `Keys in [flattened] fields cannot contain the reserved character \0.`
	case len(path)+1+len(value) > maxFlattenedBytes:
		return fmt.Sprintf("Flattened field [metadata_flattened] contains one immense field whose keyed encoding "+
			"is longer than the allowed max length of %d bytes.", maxFlattenedBytes)
	}
	return ""
}
