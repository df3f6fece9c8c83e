package cli

import "testing"

func TestWantsLog(t *testing.T) {
	for entry, want := range map[string]bool{
		"TF_LOG=debug":                   true,
		"TF_LOG_PROVIDER=TRACE":          true,
		"TF_LOG_PROVIDER_KIBANA=debug":   true,
		"TF_LOG_SDK_FRAMEWORK=trace":     true,
		"TF_LOG_SDK_PROTO_DATA_DIR=dump": true,
		"TF_LOG=":                        false,
		"TF_LOG=OFF":                     false,
		"TF_LOG_CORE=trace":              false,
		"MY_TF_LOG=trace":                false,
	} {
		if got := wantsLog([]string{"HOME=home", entry}); got != want {
			t.Errorf("%s: got %t", entry, got)
		}
	}
}
