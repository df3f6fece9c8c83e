package rules

import (
	"encoding/json"
	"maps"
	"math/big"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/text/jsontext"
	"terraform-provider-kibana/internal/tf/shape"
)

const (
	summaryMetadata      = "Invalid metadata"
	summaryRounded       = "Kibana will round a metadata number"
	summaryMetadataIndex = "Elasticsearch may refuse this metadata"

	// Elasticsearch indexes a copy of the metadata as a flattened field, which has these limits.
	flattenedDepth = 20
	flattenedBytes = 32766
)

func checkMetadata(f *Findings, metadata shape.Value) {
	if metadata.Text() == "" {
		return
	}
	object, _ := parseObject(f, metadata, summaryMetadata)
	for _, key := range slices.Sorted(maps.Keys(object)) {
		switch {
		case strings.HasPrefix(key, "_"):
			f.Fail(metadata, summaryMetadata, "The key %q starts with _, which Elasticsearch keeps for itself. Rename it.", key)
		case hasBlankPart(key):
			f.refuse(metadata, summaryMetadataIndex, byMetadataIndexers, "The key %q is read as a path, of which a part between dots is blank, so it cannot be indexed. Rename it.", key)
		default:
			checkMetadataValue(f, metadata, []string{key}, object[key])
		}
	}
}

// hasBlankPart reports a key such as "a..b". Elasticsearch reads a key as a path with dots between its parts, and
// allows no blank part, though it does allow dots at the end.
func hasBlankPart(key string) bool {
	parts := strings.Split(strings.TrimRight(key, "."), ".")
	return slices.ContainsFunc(parts, func(part string) bool { return strings.TrimSpace(part) == "" })
}

func checkMetadataValue(f *Findings, metadata shape.Value, keys []string, value any) {
	key := keys[len(keys)-1]
	where := strings.Join(keys, ".")
	switch {
	case key == "__proto__":
		f.Fail(metadata, summaryMetadata, "Kibana refuses the key __proto__, at %s. Rename it.", where)
	case strings.Contains(key, "\x00"):
		f.refuse(metadata, summaryMetadataIndex, byMetadataIndexers, "The key %q has a NUL character, so it cannot be indexed. Rename it.", where)
	case len(keys) == flattenedDepth+1:
		f.refuse(metadata, summaryMetadataIndex, byMetadataIndexers, "%s is nested deeper than %d levels. Flatten it.", where, flattenedDepth)
	}

	switch value := value.(type) {
	case json.Number:
		checkMetadataNumber(f, metadata, where, value)
	case string:
		if len(where)+1+len(value) > flattenedBytes {
			f.refuse(metadata, summaryMetadataIndex, byMetadataIndexers, "The text at %s is, with its key, over %d bytes. Shorten it.", where, flattenedBytes)
		}
	case []any:
		for _, item := range value {
			checkMetadataValue(f, metadata, keys, item)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			innerKeys := append(slices.Clip(keys), key)
			checkMetadataValue(f, metadata, innerKeys, value[key])
		}
	}
}

func checkMetadataNumber(f *Findings, metadata shape.Value, where string, number json.Number) {
	double, err := number.Float64()
	if err != nil {
		f.Fail(metadata, summaryMetadata, "The number at %s is too large for a double, and Kibana would store null. Write it as a string.", where)
	} else if stored := big.NewFloat(double).Text('f', 0); jsontext.IsInteger(number) && stored != string(number) {
		f.Warn(metadata, summaryRounded, "Kibana holds numbers as doubles, so the integer at %s will lose its last digits. "+
			"Write it as a string.", where)
	}
}
