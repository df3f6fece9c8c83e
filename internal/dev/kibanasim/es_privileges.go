package kibanasim

import (
	"fmt"
	"slices"
	"strings"
)

// Names of Elasticsearch 8.19 and 9.0. Older releases know fewer; that is not modelled.
var (
	clusterPrivileges = strings.Fields(`
		all cancel_task create_snapshot cross_cluster_replication cross_cluster_search delegate_pki grant_api_key
		manage manage_api_key manage_autoscaling manage_behavioral_analytics manage_ccr manage_connector
		manage_data_frame_transforms manage_data_stream_global_retention manage_enrich manage_ilm
		manage_index_templates manage_inference manage_ingest_pipelines manage_logstash_pipelines manage_ml
		manage_oidc manage_own_api_key manage_pipeline manage_rollup manage_saml manage_search_application
		manage_search_query_rules manage_search_synonyms manage_security manage_service_account manage_slm
		manage_token manage_transform manage_user_profile manage_watcher monitor monitor_connector
		monitor_data_frame_transforms monitor_data_stream_global_retention monitor_enrich monitor_inference
		monitor_ml monitor_rollup monitor_snapshot monitor_stats monitor_text_structure monitor_transform
		monitor_watcher none post_behavioral_analytics_event read_ccr read_connector_secrets read_fleet_secrets
		read_ilm read_pipeline read_security read_slm transport_client write_connector_secrets write_fleet_secrets`)
	indexPrivileges = strings.Fields(`
		all auto_configure create create_doc create_index cross_cluster_replication
		cross_cluster_replication_internal delete delete_index index maintenance manage
		manage_data_stream_lifecycle manage_follow_index manage_ilm manage_leader_index monitor none read
		read_cross_cluster view_index_metadata write`)

	notOnServerlessCluster = strings.Fields(`
		clone_api_key create_snapshot cross_cluster_replication cross_cluster_search delegate_pki grant_api_key
		manage_autoscaling manage_behavioral_analytics manage_ccr manage_data_frame_transforms
		manage_data_stream_global_retention manage_ilm manage_oidc manage_rollup manage_saml
		manage_service_account manage_slm manage_token manage_user_profile manage_watcher monitor_rollup
		monitor_snapshot monitor_stats monitor_text_structure monitor_watcher post_behavioral_analytics_event
		read_ccr read_fleet_secrets read_ilm read_slm transport_client write_connector_secrets write_fleet_secrets`)
	notOnServerlessIndex = strings.Fields(`
		cross_cluster_replication cross_cluster_replication_internal manage_follow_index manage_ilm
		manage_leader_index read_cross_cluster`)

	failureStorePrivileges = []string{"manage_failure_store", "read_failure_store"}
)

// privilegeKind is what Elasticsearch accepts as a cluster or as an index privilege.
type privilegeKind struct {
	names          []string
	actionPrefixes []string
	refusal        string
}

func clusterPrivilegeKind(p *profile) privilegeKind {
	names := slices.Clone(clusterPrivileges)
	if p.has(901) {
		names = append(names, "monitor_esql")
	}
	if p.has(904) {
		names = append(names, "clone_api_key")
	}
	if p.has(905) {
		names = append(names, "manage_reindex", "monitor_reindex", "manage_project_routing", "read_project_routing")
	}
	if p.Serverless {
		names = without(names, notOnServerlessCluster)
	}
	return privilegeKind{
		names:          names,
		actionPrefixes: []string{"cluster:", "indices:admin/template/", "indices:admin/index_template/"},
		refusal: "unknown cluster privilege [%s]. a privilege must be either one of the predefined cluster " +
			"privilege names [%s] or a pattern over one of the available cluster actions",
	}
}

func indexPrivilegeKind(p *profile) privilegeKind {
	names := slices.Clone(indexPrivileges)
	if p.hasFailureStore() {
		names = append(names, failureStorePrivileges...)
	}
	if p.has(904) {
		names = append(names, "create_view", "delete_view", "manage_view", "read_view_metadata")
	}
	if p.has(905) {
		names = append(names, "create_dataset", "delete_dataset", "manage_dataset", "read_dataset_metadata")
	}
	if p.Serverless {
		names = without(names, notOnServerlessIndex)
	}
	return privilegeKind{
		names:          names,
		actionPrefixes: []string{"indices:", "internal:transport/proxy/indices:"},
		refusal: "unknown index privilege [%s]. a privilege must be either one of the predefined fixed indices " +
			"privileges [%s] or a pattern over one of the available index actions",
	}
}

func remoteClusterPrivileges(p *profile) []string {
	if p.has(817) {
		return []string{"monitor_enrich", "monitor_stats"}
	}
	return []string{"monitor_enrich"}
}

// problems names each privilege that is neither predefined nor a raw action. Case does not matter.
func (k privilegeKind) problems(privileges []string) []string {
	var problems []string
	for _, privilege := range privileges {
		name := strings.ToLower(privilege)
		if !slices.Contains(k.names, name) && !hasAnyPrefix(name, k.actionPrefixes) {
			problems = append(problems, fmt.Sprintf(k.refusal, name, strings.Join(k.names, ",")))
		}
	}
	return problems
}

func without(names, unwanted []string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return slices.Contains(unwanted, name) })
}

func hasAnyPrefix(s string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(s, prefix) })
}
