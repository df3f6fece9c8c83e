package review

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/access"
	"terraform-provider-kibana/internal/access/wording"
	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/cli/report"
)

const (
	security = "elasticstack_elasticsearch_security_"
	m1, m2   = security + "role_mapping.m1", security + "role_mapping.m2"
	ann      = security + "user.ann"
	key      = security + "api_key.k"
	esRole   = security + "role.r"
)

func field(name, value string) string { return `{"field": {"` + name + `": ` + value + `}}` }
func inGroup(name string) string      { return field("groups", strconv.Quote(name)) }
func inRealm(name string) string      { return field("realm.name", strconv.Quote(name)) }
func allOf(rules ...string) string    { return `{"all": [` + strings.Join(rules, ", ") + `]}` }
func anyOf(rules ...string) string    { return `{"any": [` + strings.Join(rules, ", ") + `]}` }
func except(rule string) string       { return `{"except": ` + rule + `}` }

func listOf(texts ...string) string {
	list, _ := json.Marshal(append([]string{}, texts...))
	return string(list)
}

func mappingJSON(name, rule string, roles ...string) string {
	return fmt.Sprintf(`{"name": %q, "enabled": true, "metadata": "{}", "elasticsearch_connection": [], "role_templates": null, "rules": %q, "roles": %s}`,
		name, rule, listOf(roles...))
}

func templateJSON(format, source string) string {
	templates := fmt.Sprintf(`[{"format": %q, "template": {"source": %q}}]`, format, source)
	return fmt.Sprintf(`{"name": "m", "rules": %q, "role_templates": %q}`, inGroup("g"), templates)
}

func userJSON(more string, roles ...string) string {
	return `{"username": "ann", "email": "SECRET@example.com", "full_name": "SECRET", "roles": ` + listOf(roles...) + more + `}`
}

func keyJSON(descriptors string) string {
	return fmt.Sprintf(`{"name": "k", "key_id": "id", "api_key": "!SECRET", "role_descriptors": %q}`, descriptors)
}

func descriptorOn(names, more string) string {
	return `{"d": {"indices": [{"names": ["` + names + `"], "privileges": ["read"]` + more + `}]}}`
}

func changed(address, before, after string) resource {
	return resource{address, "update", before, after}
}

func edited(before, after string, roles ...string) resource {
	return changed(m1, mappingJSON("m", before, roles...), mappingJSON("m", after, roles...))
}

func onLogs(privilege, more string) string {
	return `"elasticsearch": {"indices": [{"names": ["logs-*"], "privileges": ["` + privilege + `"]` + more + `}]}`
}

// usualRoles are in each plan of these tests.
var usualRoles = []resource{
	kept("kibana_role.logs", roleJSON("logs", reads("logs-*"))), kept("kibana_role.hr", roleJSON("hr", reads("hr-*"))),
	kept("kibana_role.app", roleJSON("team_app", reads("logs-app-*"))),
	kept("kibana_role.own", roleJSON("own", onLogs("read", `, "query": "{\"template\": {\"source\": {\"term\": {\"t\": \"{{_user.metadata.tenant}}\"}}}}"`))),
	kept("kibana_role.acl", roleJSON("acl", onLogs("read", `, "query": "{\"template\": {\"source\": \"{\\\"terms\\\": {\\\"acl\\\": {{#toJson}}_user.roles{{/toJson}}}}\"}}"`))),
	kept("kibana_role.empty", roleJSON("empty")),
}

func withRoles(t *testing.T, members string, options Options, resources ...resource) *report.Report {
	t.Helper()
	return reviewOf(t, planOf(t, members, slices.Concat(usualRoles, resources)...), options)
}

// holderOutline has a line for each line of a holder, and for each note.
func holderOutline(r *report.Report) (lines []string) {
	for _, one := range r.Subjects {
		if one.Kind == report.Role {
			continue
		}
		name := one.Name
		if one.IsByHand {
			name = "by hand " + name
		}
		for _, gain := range one.Gains {
			lines = append(lines, fmt.Sprintf("%s + %s %s, remains %t", name, gain.Severity, gain.Text, gain.Remains()))
		}
		for _, loss := range one.Losses {
			lines = append(lines, name+" - "+loss.Text)
		}
	}
	return append(lines, noteLines(r)...)
}

type holderCase struct {
	resources []resource
	want      []string
}

func wantHolders(t *testing.T, cases map[string]holderCase) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			r := withRoles(t, "", Options{}, c.resources...)
			wantLines(t, holderOutline(r), c.want...)
			saved, _ := r.JSON()
			if all := r.Text(report.Plain) + r.Markdown() + saved; strings.Contains(all, "SECRET") {
				t.Error(all)
			}
		})
	}
}

func one(r resource, want ...string) holderCase { return holderCase{[]resource{r}, want} }

func TestRules(t *testing.T) {
	g, h, saml := inGroup("g"), inGroup("h"), inRealm("saml")
	var many []string
	for i := range 12 {
		many = append(many, anyOf(inGroup(fmt.Sprint("a", i)), inGroup(fmt.Sprint("b", i))))
	}
	wantHolders(t, map[string]holderCase{
		"a new group":           one(created(m1, mappingJSON("m", allOf(g, saml), "logs")), `group "g" in realm "saml" + normal read on logs-*`),
		"all becomes any":       one(edited(allOf(g, saml), anyOf(g, saml), "logs"), `everyone in realm "saml" + high read`, `group "g" + high read`),
		"an exception dropped":  one(edited(allOf(g, except(h)), g, "logs"), `group "g" + high`),
		"an exception added":    one(edited(g, allOf(g, except(h)), "logs"), `group "g" - read`),
		"an exception replaced": one(edited(allOf(g, except(h)), allOf(g, except(saml)), "logs"), `group "g", except group "h" - `, `group "g", except realm "saml" + high`),
		"everyone":              one(created(m1, mappingJSON("m", allOf(), "logs")), "everyone + high"),
		"any username":          one(created(m1, mappingJSON("m", field("username", `"*"`), "logs")), "everyone + high"),
		"nobody":                one(created(m1, mappingJSON("m", anyOf(anyOf(), field("groups", "null"), allOf(saml, inRealm("b")), allOf(g, except(g))), "superuser"))),
		"the case of a group":   one(edited(inGroup("Admins"), inGroup("ADMINS"), "logs")),
		"the case of a user":    one(edited(field("username", `"Ann"`), field("username", `"ann"`), "logs"), `username "Ann" - `, `username "ann" + normal`),
		"a DN respelled":        one(edited(inGroup("CN=Ops, DC=example"), inGroup("cn=ops,dc=example"), "logs")),
		"a pattern that folds":  one(edited(inGroup("admin*"), inGroup("Admins"), "logs"), `any group like "admin*" - `),
		"a pattern that cannot": one(edited(inGroup("Admins"), inGroup("Admins*"), "logs"), `any group like "Admins*" + high`, `group "Admins" - `),
		"a subtree":             one(edited(field("dn", `"*,OU=People, DC=x"`), field("dn", `"cn=ann,ou=people,dc=x"`), "logs"), `any DN like`),
		"a number and its text": one(edited(field("metadata.n", "7.5"), field("metadata.n", `[7, "7"]`), "logs"), `everyone with metadata.n "7" + normal`),
		"any metadata":          one(created(m1, mappingJSON("m", allOf(except(field("metadata.x", "null"))), "logs")), "everyone with any metadata.x + high"),
		"an unknown field under except": one(edited(allOf(g, except(h)), allOf(g, except(field("group", `"h"`))), "logs"),
			`group "g" + high`, "tests group, which Elasticsearch does not have"),
		"enabled": one(changed(m1, strings.Replace(mappingJSON("m", g, "logs"), "true", "false", 1), mappingJSON("m", g, "logs")), `group "g" + normal`),
		"split by cases": {[]resource{
			edited(g, allOf(g, h), "logs"), created(m2, mappingJSON("n", allOf(g, except(h)), "logs")),
		}, nil},
		"renamed and moved":        {[]resource{deleted(m1, mappingJSON("m", anyOf(g, h), "logs")), created(m2, mappingJSON("n", field("groups", `["h", "g"]`), "logs"))}, nil},
		"a role within one it has": one(changed(m1, mappingJSON("m", g, "logs"), mappingJSON("m", g, "logs", "team_app"))),
		"unknown rule":             one(edited(g, "?", "logs"), "not known until apply + high possibly read on logs-*"),
		"unknown role":             one(changed(m1, mappingJSON("m", g, "logs"), mappingJSON("m", g, "?")), `group "g" + critical possibly anything`),
		"not a rule":               one(created(m1, mappingJSON("m", `{"All": []}`, "logs")), "cannot be read + high possibly"),
		"too many alternatives":    one(created(m1, mappingJSON("m", allOf(many...), "logs")), "too many alternatives to compare + high possibly"),
		"as many, reordered":       one(edited(allOf(many...), allOf(append(many[1:12:12], many[0])...), "logs")),
		"a sensitive rule":         one(edited(inGroup("SECRET"), "!"+anyOf(inGroup("SECRET"), inGroup("SECRET2")), "logs"), "group (sensitive) + normal read on logs-*: all documents, all fields (an approval holds"),
		"a realm with its groups":  {[]resource{kept(m2, mappingJSON("n", allOf(g, saml), "hr")), created(m1, mappingJSON("m", saml, "logs"))}, []string{`everyone in realm "saml" + high`}},
		"a sensitive role":         one(created(m1, mappingJSON("m", g, "!SECRET")), "all that role (sensitive) permits"),
	})
}

func TestRolesThatAHolderNames(t *testing.T) {
	given := func(roles ...string) resource { return created(m1, mappingJSON("m", inGroup("g"), roles...)) }
	limited, writer := onLogs("read", `, "field_security": {"grant": ["a"]}`), onLogs("create_doc", "")
	holdsBoth := kept(ann, userJSON("", "r", "s"))
	wantHolders(t, map[string]holderCase{
		"superuser":         one(given("superuser"), `+ critical all that role "superuser" permits (can take over`),
		"kibana_system":     one(given("kibana_system"), "+ critical all"),
		"built in":          one(given("viewer"), `+ high all that role "viewer" permits`),
		"not known":         one(given("other"), "+ critical possibly all that role \"other\" permits: it is not known here. Connect to Kibana, or pass it with -with"),
		"beside superuser":  one(changed(ann, userJSON("", "superuser"), userJSON("", "superuser", "logs", "viewer"))),
		"a role's own gain": {[]resource{holdsBoth, updated(roleJSON("r"), roleJSON("r", reads("a-*"))), kept(b, roleJSON("s", limited))}, nil},
		"a role's own unknown": {[]resource{
			holdsBoth, updated(roleJSON("r"), roleJSON("r", `"elasticsearch": {"cluster": "?", "indices": [{"names": ["a"], "privileges": ["read"], "query": "?"}]}`)), kept(b, roleJSON("s", limited)),
		}, nil},
		"a new role that it names": {[]resource{holdsBoth, created(a, roleJSON("r", reads("a-*"))), kept(b, roleJSON("s", limited))}, nil},
		"together": {
			[]resource{holdsBoth, updated(roleJSON("r"), roleJSON("r", writer)), kept(b, roleJSON("s", limited))},
			[]string{"ann + high every field of logs-*", "Whoever holds r and any of acl, own reads"},
		},
		"a rename that it follows": {[]resource{
			{a, "delete create", roleJSON("r", reads("a-*")), roleJSON("s", reads("a-*"))}, changed(ann, userJSON("", "r"), userJSON("", "s")),
		}, nil},
		"a rename that it misses": {
			[]resource{{a, "delete create", roleJSON("r", reads("a-*")), roleJSON("x", reads("a-*"))}, kept(ann, userJSON("", "r", "logs"))},
			[]string{`Role r is renamed, but is still given to user "ann"`},
		},
		"a name on two servers covers nothing": {
			[]resource{kept(a, roleJSON("r", reads("*"))), kept(b, roleJSON("r")), changed(ann, userJSON("", "r"), userJSON("", "r", "hr"))},
			[]string{"ann + normal read on hr-*"},
		},
		"a name that a query uses": one(changed(ann, userJSON("", "acl"), userJSON("", "acl", "empty")), `ann + high possibly other documents: a query of its roles uses _user.roles, with "empty"`),
		"metadata that a query uses": one(changed(ann, userJSON(`, "metadata": "{\"tenant\": \"a\"}"`, "own"), userJSON(`, "metadata": "{\"tenant\": \"b\", \"x\": 1}"`, "own")),
			`ann + high possibly other documents: a query of its roles uses _user.metadata.tenant, with the value "b"`, `ann - possibly other documents`),
		"metadata that a query excludes": {[]resource{
			kept(a, roleJSON("r", onLogs("read", `, "query": "{\"template\": {\"source\": {\"bool\": {\"must_not\": {\"term\": {\"t\": \"{{_user.metadata.not}}\"}}}}}}"`))),
			changed(ann, userJSON(`, "metadata": "{\"not\": \"a\"}"`, "r"), userJSON(`, "metadata": "{}"`, "r")),
		}, []string{"ann + high possibly other documents: a query of its roles uses _user.metadata.not to exclude", "ann - "}},
		"a reserved name":        {[]resource{created(a, roleJSON("viewer", reads("a"))), given("viewer")}, []string{`+ high all that role "viewer"`}},
		"a template":             one(created(m1, templateJSON("string", "team_{{username}}")), `+ high possibly any later role whose name fits "team_*"`, "+ normal read on logs-app-*"),
		"a template of anything": one(created(m1, templateJSON("json", "{{#tojson}}groups{{/tojson}}")), "+ critical any role"),
		"a template of a suffix": one(created(m1, templateJSON("string", "{{username}}user")), "+ critical any role"),
		"a template's loop":      one(created(m1, templateJSON("json", `[{{#groups}}"x_{{.}}",{{/groups}}"hr"]`)), `fits "x_*"`, "+ normal read on hr-*"),
		"a constant template":    one(changed(m1, mappingJSON("m", inGroup("g"), "hr"), templateJSON("string", "hr"))),
		"another source": one(changed(m1, templateJSON("string", "x_{{metadata.team}}"), templateJSON("string", "x_{{username}}")),
			`+ high possibly any later role whose name fits "x_*"`, " - possibly"),
		"a template hides no gain": {[]resource{kept(m2, strings.Replace(templateJSON("string", "{{username}}"), `"m"`, `"n"`, 1)), given("hr")}, []string{"+ normal read on hr-*"}},
	})
}

func TestUsersAndKeys(t *testing.T) {
	const system = security + "system_user.s"
	logs := keyJSON(descriptorOn("logs-*", ""))
	restricted := strings.Replace(descriptorOn("logs-*", ""), `"indices"`, `"restriction": {"workflows": ["search_application_query"]}, "indices"`, 1)
	wantHolders(t, map[string]holderCase{
		"a new password":                 one(changed(ann, userJSON(`, "password": "!SECRET"`, "logs"), userJSON(`, "password": "!SECRET2", "password_wo_version": 2, "id": "?"`, "logs"))),
		"enabled again":                  one(changed(ann, userJSON(`, "enabled": false`, "hr"), userJSON(`, "enabled": true`, "hr")), "ann + normal read on hr-*"),
		"may be enabled":                 one(created(ann, userJSON(`, "enabled": "?"`, "hr")), "ann + normal"),
		"a sensitive name":               one(created(ann, `{"username": "!SECRET", "roles": ["hr"]}`), "(sensitive) + normal"),
		"an unknown name":                one(created(ann, `{"username": "?", "roles": ["hr"]}`), "(known after apply) + high possibly"),
		"forgotten":                      one(resource{ann, "forget", userJSON("", "hr"), ""}),
		"imported":                       one(resource{ann, "import no-op", userJSON("", "hr", "viewer"), userJSON("", "hr", "viewer")}, `ann + high all that role "viewer" permits`),
		"elastic":                        one(created(system, `{"username": "elastic", "enabled": true, "password": "!SECRET"}`), "elastic + critical"),
		"elastic is not lost":            one(deleted(system, `{"username": "elastic", "enabled": true}`)),
		"a wider key":                    one(changed(key, logs, keyJSON(descriptorOn("*", ""))), "k + high read on *"),
		"a rotated key":                  one(resource{key, "delete create", logs, strings.Replace(logs, `"id"`, `"?"`, 1)}),
		"an expired key replaced":        one(resource{key, "delete create", strings.Replace(logs, `"key_id"`, `"expiration_timestamp": 1, "key_id"`, 1), logs}, "k + normal read"),
		"from no descriptors to unknown": one(resource{key, "delete create", `{"name": "k"}`, keyJSON("?")}, "k + critical possibly", "k - "),
		"no descriptors":                 one(created(key, keyJSON("{}")), "k + critical all that its owner can do"),
		"an empty descriptor":            one(created(key, keyJSON(`{"superuser": {}}`))),
		"unknown descriptors":            one(created(key, keyJSON("?")), "k + critical possibly all that its owner"),
		"{} on an update":                one(changed(key, logs, keyJSON("{}"))),
		"renewed":                        one(changed(key, `{"name": "k", "metadata": "{}"}`, `{"name": "k", "metadata": "{\"a\": 1}"}`), "k + critical all that its owner"),
		"descriptors at last":            one(changed(key, `{"name": "k"}`, logs), "k - all that its owner"),
		"a workflow dropped":             one(changed(key, keyJSON(restricted), logs), "k + normal read on logs-*"),
		"a misspelled limit": one(created(key, keyJSON(descriptorOn("hr-*", `, "field_securty": {"grant": ["a"]}`))),
			"k + normal read on hr-*: all documents, all fields", "elasticstack drops indices.field_securty"),
		"a limit in another case": one(created(key, keyJSON(descriptorOn("hr-*", `, "Field_Security": {"grant": ["a"]}`))), "only fields a"),
		"sensitive descriptors":   one(created(key, keyJSON("!"+descriptorOn("SECRET", ""))), "(sensitive) on (sensitive)"),
		"applications": one(created(key, keyJSON(`{"d": {"applications": [{"application": "kibana-.kibana", "privileges": ["space_read", "x"], "resources": ["space:a"]}]}}`)),
			"k + high possibly anything that", "k + normal base read in space a"),
		"cross-cluster": one(created(key, `{"name": "k", "type": "cross_cluster", "role_descriptors": "?", "access": {"search": [{"names": ["hr-*"], "field_security": "{\"grant\": [\"a\"]}"}]}}`),
			"cross_cluster_search", "on hr-*: all documents, only fields a"),
	})
}

func TestNothingPassesUnjudged(t *testing.T) {
	const other = "elasticsearch_user.bob"
	bob := func(password, role string) string {
		return `{"username": "bob", "password": "` + password + `", "roles": ["` + role + `"], "id": "bob"}`
	}
	wantHolders(t, map[string]holderCase{
		"another provider": one(changed(other, bob("SECRET", "a"), bob("SECRET", "b")), other+" + high possibly any access"),
		"its password":     one(changed(other, bob("SECRET", "a"), bob("SECRET2", "a"))),
		"a sensitive edit": one(changed(other, bob("x", "!SECRET"), bob("x", "!SECRET2")), "an approval holds for any sensitive value"),
		"left alone":       one(kept(other, bob("SECRET", "a"))),
		"a new type":       one(created(security+"service_token.t", `{"name": "t"}`), "its type is new"),
		"a new attribute":  one(created(ann, userJSON(`, "groups": ["a"], "timeouts": {"create": "1m"}`, "hr")), `its attribute "groups" is new`),
		"its own server":   one(created(ann, userJSON(`, "elasticsearch_connection": [{"password": "!SECRET"}]`, "hr")), "its own elasticsearch_connection"),
		"redacted":         one(edited("REDACTED_SENSITIVE", "REDACTED_SENSITIVE", "hr"), "is redacted"),
		"no access":        one(created("elasticstack_elasticsearch_index.logs", `{}`)),
	})
	idOf := func(password, role string) string {
		return offline(t, created(other, bob(password, role))).Subjects[0].Gains[0].ID
	}
	if idOf("x", "a") != idOf("y", "a") || idOf("x", "a") == idOf("x", "b") {
		t.Error("the id must cover the roles, and not the password")
	}
}

func configured(resources ...string) string {
	return `"configuration": {"root_module": {"module_calls": {"m": {"module": {"resources": [` + strings.Join(resources, ", ") + `]}}}}},`
}

func codeOf(address, provider, expressions string) string {
	typeName, _, _ := strings.Cut(address, ".")
	return fmt.Sprintf(`{"address": %q, "type": %q, "provider_config_key": %q, "expressions": {%s}}`, address, typeName, provider, expressions)
}

const inModule = `module.m["x]"].`

func TestTheConfigurationTellsWhatThePlanCannot(t *testing.T) {
	r := withRoles(t, configured(codeOf(key, "es", "")), Options{}, created(inModule+key+"[0]", keyJSON("?")))
	wantLines(t, holderOutline(r), "k + critical all that its owner can do")

	both := []resource{kept(inModule+m1, mappingJSON("m", inGroup("g"), "hr")), created(inModule+m2, mappingJSON("n", inGroup("g"), "hr"))}
	wantLines(t, holderOutline(withRoles(t, configured(codeOf(m1, "es", ""), codeOf(m2, "es", "")), Options{}, both...)))
	wantLines(t, holderOutline(withRoles(t, configured(codeOf(m1, "es.staging", ""), codeOf(m2, "es.prod", "")), Options{}, both...)), `group "g" + normal`)

	on := func(uuid, name string) string {
		return strings.Replace(mappingJSON(name, inGroup("g"), "hr"), "{", `{"id": "`+uuid+`/x", `, 1)
	}
	fresh := created(inModule+m2, mappingJSON("n", inGroup("g"), "hr"))
	twoBlocks := strings.Replace(configured(codeOf(m2, "es.prod", ""), codeOf(ann, "es.prod", "")), `"root_module"`,
		`"provider_config": {"es.staging": {"full_name": "x/elastic/elasticstack"}}, "root_module"`, 1)
	inProd := kept(inModule+ann, userJSON(`, "id": "prod/ann"`))
	wantLines(t, holderOutline(withRoles(t, twoBlocks, Options{}, deleted(m1, on("prod", "m")), fresh, inProd)))
	wantLines(t, holderOutline(withRoles(t, twoBlocks, Options{}, deleted(m1, on("staging", "m")), fresh, inProd)), `group "g" + normal`, `group "g" - `)
	wantLines(t, holderOutline(withRoles(t, "", Options{}, kept(m1, on("staging", "n")), fresh)), `group "g" + normal`)

	role := created(inModule+esRole, `{"name": "r", "metadata": "?", "indices": [{"names": ["hr-*"], "privileges": ["read"], "query": null,
		"allow_restricted_indices": "?", "field_security": {"grant": ["a*"], "except": "?"}}]}`)
	const plain = "+ read on hr-*: all documents, only field"
	for expressions, want := range map[string][]string{
		`"indices": [{"names": {"constant_value": ["hr-*"]}}]`: {"create r", plain},
		``: {"create r", plain, "is taken to be unset"},
		`"indices": [{"allow_restricted_indices": {"references": ["x.y"]}}]`: {"create r", "allow_restricted_indices is not known", plain},
	} {
		wantLines(t, outline(reviewOf(t, planOf(t, configured(codeOf(esRole, "es", expressions)), role), Options{})), want...)
	}
}

func TestElasticstacksRolesAreLikeOurs(t *testing.T) {
	const kibanaRole = "elasticstack_kibana_security_role.r"
	entry := func(fields string) string {
		return `[{"names": ["hr-*"], "privileges": ["read"], "query": "", "field_security": ` + fields + `}]`
	}
	older, newer := entry(`[{"grant": ["*"], "except": ["pay"]}]`), entry(`{"grant": ["*"], "except": ["pay"]}`)
	const (
		applications = `"applications": [{"application": "kibana-.kibana", "privileges": ["feature_maps.read"], "resources": ["space:a"]}]`
		spaces       = `"kibana": [{"spaces": ["a"], "base": [], "feature": [{"name": "maps", "privileges": ["read"]}]}]`
	)
	for _, role := range []resource{
		created(esRole, `{"name": "r", "global": "", "cluster": ["monitor"], "indices": `+older+`, `+applications+`}`),
		created(esRole, `{"name": "r", "timeouts": null, "cluster": ["monitor"], "indices": `+newer+`, `+applications+`}`),
		created(kibanaRole, `{"name": "r", "elasticsearch": [{"cluster": ["monitor"], "indices": `+older+`}], `+spaces+`}`),
		created(kibanaRole, `{"name": "r", "kibana_connection": [], "elasticsearch": {"cluster": ["monitor"], "run_as": null, "indices": `+newer+`}, `+spaces+`}`),
	} {
		wantLines(t, outline(offline(t, role)), "create r", "monitor", "+ read on hr-*: all documents, all fields except pay", "+ read in space a: maps")
	}
	wantLines(t, outline(offline(t, changed(esRole, `{"name": "r", "global": "{\"a\": [1]}"}`, `{"name": "r", "global": "{\"a\": [2]}"}`))),
		"update r", "+ possibly anything that", "- possibly anything that")
	wantLines(t, outline(offline(t, created(kibanaRole, `{"name": "r", "kibana": [{"spaces": ["*"], "base": ["ALL"]}]}`))), "create r", "+ base all in every space")
}

func driftOf(t *testing.T, r resource) string {
	t.Helper()
	entry, err := json.Marshal(r.entry(t))
	if err != nil {
		t.Fatal(err)
	}
	return `"resource_drift": [` + string(entry) + `],`
}

func TestDriftOfHolders(t *testing.T) {
	narrow, wide := userJSON("", "logs"), userJSON("", "logs", "hr")
	for name, c := range map[string]struct {
		drift, planned resource
		want           []string
	}{
		"undone":     {changed(ann, narrow, wide), changed(ann, wide, narrow), []string{"ann - read on hr-*", "by hand ann + normal read on hr-*: all documents, all fields, remains false"}},
		"kept":       {changed(ann, narrow, wide), kept(ann, wide), []string{"by hand ann + normal read on hr-*: all documents, all fields, remains true"}},
		"given back": {changed(ann, wide, narrow), changed(ann, narrow, wide), []string{"ann + high read on hr-*: all documents, all fields (given back", "by hand ann - read"}},
		"made again": {deleted(ann, narrow), created(ann, narrow), []string{"ann + high read on logs-*", "by hand ann - read"}},
		"not decoded": {
			changed("elasticsearch_user.b", narrow, wide), kept("elasticsearch_user.b", wide), []string{"by hand elasticsearch_user.b + high possibly any access"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantLines(t, holderOutline(withRoles(t, driftOf(t, c.drift), Options{}, c.planned)), c.want...)
		})
	}
}

func TestRunAsOfAnAdministratorThatWasGivenByHand(t *testing.T) {
	known, err := inventory.OfUsers([]byte(`{"tom": {"roles": ["superuser"]}}`))
	if err != nil {
		t.Fatal(err)
	}
	role, given := kept(a, roleJSON("as tom", `"elasticsearch": {"run_as": ["tom"]}`)), userJSON("", "as tom")
	r := withRoles(t, driftOf(t, changed(ann, userJSON(""), given)), Options{Known: known}, role, kept(ann, given))
	wantLines(t, holderOutline(r), "by hand ann + critical run as a user who can take over the cluster: tom", "by hand ann + high run as tom")
}

func TestUnmanagedHolders(t *testing.T) {
	known, err := inventory.OfUsers([]byte(`{"ann": {"roles": ["logs", "hr"]}, "eve": {"roles": ["hr"]}, "elastic": {"roles": ["superuser"], "metadata": {"_reserved": true}}}`))
	if err != nil {
		t.Fatal(err)
	}
	managed := kept(ann, userJSON("", "logs"))
	wantLines(t, holderOutline(withRoles(t, "", Options{Known: known}, managed)))
	r := withRoles(t, "", Options{Known: known, Unmanaged: true}, managed)
	wantLines(t, holderOutline(r), "by hand ann + normal read on hr-*", "by hand eve + normal read on hr-*")
	if text := r.Text(report.Plain); !strings.Contains(text, `User "eve" was given role "hr" outside this code`) || !r.Fails(wording.Normal) {
		t.Error(text)
	}
}

func TestApprovalIsForOneHolder(t *testing.T) {
	saved, _ := withRoles(t, "", Options{}, created(m1, mappingJSON("m", inGroup("g"), "hr"))).JSON()
	// Teams store ids.
	if !strings.Contains(saved, `"id": "688715dca66e36b7a3951629241042fd"`) {
		t.Error(saved)
	}
	for rule, isApproved := range map[string]bool{allOf(inGroup("G")): true, inGroup("h"): false, field("username", `"g"`): false, inGroup("g*"): false} {
		r := withRoles(t, "", Options{}, created(m2, mappingJSON("other", rule, "hr")))
		if approve(t, r, saved); r.Fails(wording.Normal) == isApproved {
			t.Error(rule, r.Text(report.Plain))
		}
	}
	protected, _ := access.About(access.Reading("hr-*").Roles...)
	r := withRoles(t, "", Options{Protected: protected}, created(m1, mappingJSON("m", inGroup("g"), "hr")))
	if approve(t, r, saved); !r.Fails(wording.High) {
		t.Error(r.Text(report.Plain))
	}
}

func TestAHeadingSaysWhoIsExcepted(t *testing.T) {
	all, some := inGroup("g"), allOf(inGroup("g"), except(inGroup("interns")))
	for want, change := range map[string]resource{
		`is given role "hr"; until now that was for group "g", except group "interns"`: edited(some, all, "hr"),
		`loses role "hr"; that stays with group "g", except group "interns"`:           edited(all, some, "hr"),
	} {
		if text := withRoles(t, "", Options{}, change).Text(report.Plain); !strings.Contains(text, want) {
			t.Error(text)
		}
	}
}

func TestARoleOfManyHasItsGainOnce(t *testing.T) {
	var groups []string
	for i := range 200 {
		groups = append(groups, fmt.Sprint("g", i))
	}
	rule := field("groups", listOf(groups...))
	r := withRoles(t, "", Options{}, kept(m1, mappingJSON("m", rule, "r", "hr")), updated(roleJSON("r"), roleJSON("r", reads("a-*"))))
	if text := r.Text(report.Plain); strings.Count(text, "\n") > 8 || !strings.Contains(text, `held by group "g0", `) || len(r.Subjects[0].HeldBy) != 200 {
		t.Error(text)
	}
	text := withRoles(t, "", Options{}, created(m1, mappingJSON("m", rule, "hr"))).Text(report.Plain)
	if strings.Count(text, "read on hr-*") != 1 || !strings.Contains(text, `200 holders are given role "hr": group "g0", `) {
		t.Error(text)
	}
}
