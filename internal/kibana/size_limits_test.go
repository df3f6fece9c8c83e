package kibana

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/dev/kibanasim"
)

func repeated(item string, count int) string {
	return "[" + strings.Repeat(item+",", count-1) + item + "]"
}

func TestReplyThatExpandsIsRefused(t *testing.T) {
	// A gzip stream may be many members, so one compressed megabyte can stand for all 180.
	var member bytes.Buffer
	compressor := gzip.NewWriter(&member)
	if _, err := compressor.Write(bytes.Repeat([]byte("{},"), 1<<20/3)); err != nil || compressor.Close() != nil {
		t.Fatal(err)
	}
	sim := kibanasim.New(kibanasim.Config{})
	sim.Inject(kibanasim.Fault{Do: kibanasim.Reply(http.StatusOK, "application/json", strings.Repeat(member.String(), 180), "Content-Encoding", "gzip")})
	server := httptest.NewServer(sim)
	defer server.Close()

	client := NewClient(Config{BaseURL: server.URL, MaxRetries: 6})
	_, listErr := client.ListRoles(t.Context())
	_, roleErr := client.GetRole(t.Context(), "a")
	for want, err := range map[string]error{"over 32 MiB": listErr, "over 4 MiB": roleErr} {
		if !IsKind(err, ReplyTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryRouteIsLimited(t *testing.T) {
	client, server := answering(200, repeated("{}", maxListItems+1))
	failure := func(_ any, err error) error { return err }
	ctx := t.Context()
	errs := []error{
		failure(client.GetRole(ctx, "a")), failure(client.ListRoles(ctx)), failure(client.GetSpace(ctx, "a")),
		failure(client.ListSpaces(ctx)), failure(client.CreateSpace(ctx, Space{ID: "a"})),
		failure(client.UpdateSpace(ctx, Space{}, Space{ID: "a"})), failure(client.GetPrivileges(ctx)),
		failure(client.GetFeatures(ctx)), failure(client.GetRelease(ctx)),
	}
	for i, err := range errs {
		if !IsKind(err, ReplyTooLarge) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
	if server.count("") != len(errs) {
		t.Errorf("want no retry, got %q", server.requests)
	}
}

func TestLimits(t *testing.T) {
	nested := func(depth int) string { return strings.Repeat("[", depth) + strings.Repeat("]", depth) }
	fullItem := repeated("1", memberLimits.values-1)
	for _, test := range []struct{ text, want string }{
		{nested(maxDepth), ""},
		{nested(maxDepth + 1), "levels deep"},
		{repeated("{}", maxListItems), ""},
		{repeated("{}", maxListItems+1), "items"},
		{repeated(fullItem, 2), ""},
		{"[1, [" + fullItem + "]]", "item 2 of the list has over"},
		{`[1, "` + strings.Repeat("x", memberLimits.bytes()) + `"]`, "item 2 of the list has over 4 MiB"},
		{"[" + repeated("{}", memberLimits.objects) + ", {}]", ""},
		{"[" + repeated("{}", memberLimits.objects+1) + "]", "item 1 of the list has over 30000 JSON objects"},
		{"[" + repeated("null", memberLimits.objects+1) + "]", "item 1 of the list has over 30000 JSON objects"},
		{`{"a": ` + repeated("{}", listLimits.objects) + "}", "it has over 500000 JSON objects"},
		{repeated(fullItem, listLimits.values/memberLimits.values+1), "it has over"},
		{`["\\", "\"` + nested(maxDepth) + `"]`, ""},
	} {
		err := listLimits.check([]byte(test.text))
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.20s: got %v, want %q", test.text, err, test.want)
		}
	}
}

func TestReplyThatIsNotUTF8IsRefused(t *testing.T) {
	client, _ := answering(200, strings.Replace(roleJSON("a"), "{", "{\"description\": \"caf\xe9\",", 1))
	if _, err := client.GetRole(t.Context(), "a"); !IsKind(err, NotKibana) || !strings.Contains(err.Error(), "UTF-8") {
		t.Errorf("got %v", err)
	}
}

func TestTenThousandRolesAreRead(t *testing.T) {
	features := make([]string, 30)
	for i := range features {
		features[i] = fmt.Sprintf(`"feature_%d": ["minimal_read", "url_create"]`, i)
	}
	index := `{"names": ["logs-*", "metrics-*"], "privileges": ["read", "view_index_metadata"], "allow_restricted_indices": false}`
	role := fmt.Sprintf(`{"name": "a", "metadata": {"team": "a"}, "transient_metadata": {"enabled": true},
		"elasticsearch": {"cluster": ["monitor"], "indices": %s, "run_as": []}, "_transform_error": [],
		"kibana": [{"base": [], "feature": {%s}, "spaces": ["a", "b"]}], "_unrecognized_applications": []}`,
		repeated(index, 5), strings.Join(features, ","))
	client, _ := answering(200, repeated(role, 10_000))
	if roles, err := client.ListRoles(t.Context()); err != nil || len(roles) != 10_000 {
		t.Errorf("got %d roles and %v", len(roles), err)
	}
}

// wantValuesCounted compares the count that limits make with that of encoding/json.
func wantValuesCounted(t *testing.T, text []byte) {
	t.Helper()
	if !json.Valid(text) || bytes.Count(text, []byte("["))+bytes.Count(text, []byte("{")) > maxDepth || len(text) > maxListItems {
		return
	}
	values := countValues(json.NewDecoder(bytes.NewReader(text)))
	enough, tooFew := listLimits, listLimits
	enough.values, tooFew.values = values, values-1
	if enough.check(text) != nil || tooFew.check(text) == nil {
		t.Errorf("want %d values in %s", values, text)
	}
}

func countValues(decoder *json.Decoder) int {
	decoder.UseNumber()
	count := 1
	first, _ := decoder.Token()
	if _, opens := first.(json.Delim); !opens {
		return count
	}
	for decoder.More() {
		if first == json.Delim('{') {
			_, _ = decoder.Token()
		}
		count += countValues(decoder)
	}
	_, _ = decoder.Token()
	return count
}
