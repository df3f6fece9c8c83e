package manual

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-kibana/internal/provider"
)

func TestTroubleshootingListsExactlyTheDiagnostics(t *testing.T) {
	t.Parallel()
	listed := map[string]bool{}
	rows := regexp.MustCompile(`(?m)^\| \*\*(.+?)\*\* \|`)
	for _, row := range rows.FindAllStringSubmatch(read(t, root+"/docs/guides/troubleshooting.md"), -1) {
		listed[row[1]] = true
	}

	// Each summary is a constant whose name starts with "summary".
	inCode := map[string]bool{}
	constants := regexp.MustCompile(`\b[sS]ummary[A-Z]\w* += "(.+)"`)
	for _, path := range filesBelow(t, root+"/internal", ".go") {
		for _, constant := range constants.FindAllStringSubmatch(read(t, path), -1) {
			inCode[constant[1]] = true
			if !listed[constant[1]] {
				t.Errorf("the guide lacks %q, of %s", constant[1], path)
			}
		}
	}
	for summary := range listed {
		if !inCode[summary] {
			t.Errorf("the guide lists %q, which the code lacks", summary)
		}
	}
	if len(inCode) == 0 {
		t.Error("found no summary in the code")
	}
}

func TestEveryAttributeIsDescribed(t *testing.T) {
	t.Parallel()
	var check func(where string, attributes []*tfprotov6.SchemaAttribute)
	check = func(where string, attributes []*tfprotov6.SchemaAttribute) {
		for _, attribute := range attributes {
			if len(strings.Fields(attribute.Description)) < 3 {
				t.Errorf("%s.%s has the description %q", where, attribute.Name, attribute.Description)
			}
			if attribute.NestedType != nil {
				check(where+"."+attribute.Name, attribute.NestedType.Attributes)
			}
		}
	}
	all, err := provider.NewServer("test", true).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		t.Fatal(err)
	}
	for _, schemas := range []map[string]*tfprotov6.Schema{{"provider": all.Provider}, all.ResourceSchemas, all.DataSourceSchemas, all.ListResourceSchemas} {
		for name, schema := range schemas {
			check(name, schema.Block.Attributes)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	code := regexp.MustCompile("(?s)```.*?```")
	links := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, page := range append(filesBelow(t, root+"/docs", ".md"), root+"/README.md", root+"/CONTRIBUTING.md", root+"/CHANGELOG.md") {
		for _, link := range links.FindAllStringSubmatch(code.ReplaceAllString(read(t, page), ""), -1) {
			target, anchor := page, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			// Relative links from this page are reported to break on the Terraform Registry.
			if page == root+"/docs/index.md" && target != page {
				t.Errorf("%s: it must have no relative link, and has %s", page, link[0])
			}
			if text := read(t, target); anchor != "" && !hasAnchor(text, anchor) {
				t.Errorf("%s: %s leads to no heading", page, link[0])
			}
		}
	}
}

func hasAnchor(page, anchor string) bool {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.+)$`).FindAllStringSubmatch(page, -1) {
		if strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-") == anchor {
			return true
		}
	}
	return strings.Contains(page, `<a id="`+anchor+`">`)
}

// The pages of the role's data sources list their attributes themselves, so as not to repeat the resource's.
func TestDataSourcePagesNameEveryAttribute(t *testing.T) {
	t.Parallel()
	all, err := provider.NewServer("test", true).GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		t.Fatal(err)
	}
	for name, schema := range all.DataSourceSchemas {
		page := read(t, root+"/docs/data-sources/"+strings.TrimPrefix(name, "kibana_")+".md")
		for _, attribute := range schema.Block.Attributes {
			if !strings.Contains(page, "`"+attribute.Name+"`") {
				t.Errorf("the page of %s lacks %s", name, attribute.Name)
			}
		}
	}
}
