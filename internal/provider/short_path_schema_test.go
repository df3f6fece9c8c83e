package provider

import (
	"reflect"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"

	"terraform-provider-kibana/internal/role"
	"terraform-provider-kibana/internal/role/model"
)

// frameworkOnly are the fields of a schema that only the framework acts on.
var frameworkOnly = []string{"Validators", "PlanModifiers", "DeprecationMessage", "WriteOnly"}

// The short path answers without the framework, so it would skip these for just the roles that look fine.
func TestRoleSchemaLeavesNothingToTheFramework(t *testing.T) {
	const advice = "which the short path skips. Put a check into role/rules, and a change of the plan into model.Plan"
	var visit func(path string, part reflect.Value)
	visit = func(path string, part reflect.Value) {
		for _, name := range frameworkOnly {
			if field := part.FieldByName(name); field.IsValid() && !field.IsZero() {
				t.Errorf("%s has %s, %s", path, name, advice)
			}
		}
		if entry := part.FieldByName("NestedObject"); entry.IsValid() {
			visit(path+"[]", entry)
		}
		if attributes := part.FieldByName("Attributes"); attributes.IsValid() {
			for name, attribute := range attributes.Interface().(map[string]schema.Attribute) {
				visit(path+"."+name, reflect.ValueOf(attribute))
			}
		}
	}
	visit(model.TypeName, reflect.ValueOf(model.Schema))

	if _, has := role.NewResource(nil).(resource.ResourceWithConfigValidators); has {
		t.Errorf("%s has ConfigValidators, %s", model.TypeName, advice)
	}
}
