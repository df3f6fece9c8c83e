package planfile

import (
	"encoding/json"
	"slices"
	"strings"

	tfjson "github.com/hashicorp/terraform-json"
)

// otherTypes are the resources of other providers that give access to Elasticsearch or Kibana. One of them has a
// kibana_role too, which addResource tells from ours.
var otherTypes = strings.Fields(`
	elasticstack_elasticsearch_security_role elasticstack_elasticsearch_security_role_mapping
	elasticstack_elasticsearch_security_user elasticstack_elasticsearch_security_system_user
	elasticstack_elasticsearch_security_api_key elasticstack_kibana_security_role
	elasticsearch_role elasticsearch_role_mapping elasticsearch_user
	elasticsearch_xpack_role elasticsearch_xpack_role_mapping elasticsearch_xpack_user`)

func (h heading) isOtherAccess() bool {
	return h.Mode != tfjson.DataResourceMode && slices.Contains(otherTypes, h.Type)
}

// addOther notes a resource of another provider if the plan writes it or imports it. It decodes none of its values.
func (p *Plan) addOther(entry json.RawMessage) error {
	var resource struct {
		Address string `json:"address"`
		Change  struct {
			Actions   []tfjson.Action `json:"actions"`
			Importing *struct{}       `json:"importing"`
		} `json:"change"`
	}
	if err := json.Unmarshal(entry, &resource); err != nil {
		return err
	}
	writes := func(action tfjson.Action) bool { return action != tfjson.ActionNoop && action != tfjson.ActionForget }
	if slices.ContainsFunc(resource.Change.Actions, writes) || resource.Change.Importing != nil {
		p.Others = append(p.Others, resource.Address)
	}
	return nil
}
