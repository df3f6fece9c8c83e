package provider_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-kibana/internal/provider"
)

var update = flag.Bool("update", false, "add new attributes to testdata/schema.txt")

// promise is what a configuration may rely on in an attribute.
type promise struct {
	// usage is "required", "optional" or "computed".
	usage, typ string
}

type promises map[string]promise

func (p promises) add(prefix string, attributes []*tfprotov6.SchemaAttribute) {
	for _, attribute := range attributes {
		found := promise{usage: "computed"}
		if attribute.Required {
			found.usage = "required"
		} else if attribute.Optional {
			found.usage = "optional"
		}
		if nested := attribute.NestedType; nested != nil {
			found.typ = "nested " + strings.ToLower(nested.Nesting.String())
			p.add(prefix+"."+attribute.Name, nested.Attributes)
		} else {
			found.typ = typeName(attribute.Type)
		}
		p[prefix+"."+attribute.Name] = found
	}
}

// addResult lists the members of an object one by one, so that it may gain some.
func (p promises) addResult(name string, typ tftypes.Type) {
	switch typ := typ.(type) {
	case tftypes.List:
		p.addResult(name+"[]", typ.ElementType)
	case tftypes.Object:
		for member, memberType := range typ.AttributeTypes {
			p.addResult(name+"."+member, memberType)
		}
	case tftypes.Map:
		if _, ofObjects := typ.ElementType.(tftypes.Object); ofObjects {
			p.addResult(name+"{}", typ.ElementType)
			return
		}
		p[name] = promise{"computed", typeName(typ)}
	default:
		p[name] = promise{"computed", typeName(typ)}
	}
}

func typeName(typ tftypes.Type) string {
	return strings.ToLower(strings.ReplaceAll(typ.String(), "tftypes.", ""))
}

func currentPromises(t *testing.T) promises {
	t.Helper()
	server := provider.NewServer("test", true)
	all, err := server.GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil {
		t.Fatal(err)
	}
	identities, err := server.GetResourceIdentitySchemas(t.Context(), &tfprotov6.GetResourceIdentitySchemasRequest{})
	if err != nil {
		t.Fatal(err)
	}

	p := promises{}
	p.add("provider", all.Provider.Block.Attributes)
	for kind, schemas := range map[string]map[string]*tfprotov6.Schema{
		"resource": all.ResourceSchemas, "data": all.DataSourceSchemas, "list": all.ListResourceSchemas,
	} {
		for name, schema := range schemas {
			p.add(kind+"."+name, schema.Block.Attributes)
		}
	}
	for name, identity := range identities.IdentitySchemas {
		for _, a := range identity.IdentityAttributes {
			p.add("identity."+name, []*tfprotov6.SchemaAttribute{{Name: a.Name, Type: a.Type, Required: a.RequiredForImport, Optional: a.OptionalForImport}})
		}
	}
	for name, function := range all.Functions {
		for i, parameter := range function.Parameters {
			p[fmt.Sprintf("function.%s.argument%d", name, i)] = promise{"required", typeName(parameter.Type)}
		}
		p.addResult("function."+name+".result", function.Return.Type)
	}
	return p
}

// breaks lists the changes that would stop a configuration written for the released schema from working.
func breaks(released, current promises) []string {
	var found []string
	for name, was := range released {
		switch now, exists := current[name]; {
		case !exists:
			found = append(found, name+" is removed")
		case now.typ != was.typ:
			found = append(found, name+" is retyped")
		case now.usage != was.usage && now.usage != "optional":
			found = append(found, name+" is made "+now.usage)
		}
	}
	for name, now := range current {
		// A new resource, or a new nested attribute, may have required members.
		parent := name[:strings.LastIndex(name, ".")+1]
		if _, existed := released[name]; !existed && now.usage == "required" && released.haveAny(parent) {
			found = append(found, name+" is new and required")
		}
	}
	slices.Sort(found)
	return found
}

func (p promises) haveAny(prefix string) bool {
	for name := range p {
		if strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}

func TestSchemaKeepsItsPromises(t *testing.T) {
	const snapshot = "testdata/schema.txt"
	released, current := promises{}, currentPromises(t)
	for line := range strings.Lines(read(t, snapshot)) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		released[fields[0]] = promise{fields[1], fields[2]}
	}
	if found := breaks(released, current); len(found) > 0 {
		t.Fatalf("released configurations would break:\n%s", strings.Join(found, "\n"))
	}

	if !*update {
		if diff := cmp.Diff(released, current, cmp.AllowUnexported(promise{})); diff != "" {
			t.Errorf("the schema has grown; run `go test ./internal/provider -update`:\n%s", diff)
		}
		return
	}
	var lines []string
	for name, p := range current {
		lines = append(lines, name+" "+p.usage+" "+p.typ+"\n")
	}
	slices.Sort(lines)
	if err := os.WriteFile(snapshot, []byte(strings.Join(lines, "")), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestBreaksAreFound(t *testing.T) {
	optional, required := promise{"optional", "string"}, promise{"required", "string"}
	released := promises{"r.gone": optional, "r.type": optional, "r.tight": optional, "r.locked": optional, "r.eased": required}
	current := promises{
		"r.type": {"optional", "bool"}, "r.tight": required, "r.locked": {"computed", "string"}, "r.eased": optional,
		"r.added": optional, "r.needed": required, "other.name": required,
	}
	want := []string{"r.gone is removed", "r.locked is made computed", "r.needed is new and required", "r.tight is made required", "r.type is retyped"}
	if got := breaks(released, current); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
