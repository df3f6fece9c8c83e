package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework/provider"
	"github.com/hashicorp/terraform-plugin-framework/provider/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"
)

func (*kibanaProvider) Schema(_ context.Context, _ provider.SchemaRequest, resp *provider.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages Kibana's roles and spaces.",
		Attributes: map[string]schema.Attribute{
			"endpoint": text("Kibana's URL, with its base path if it has one. A URL pasted from the browser is cut back to " +
				"the base. Environment: `KIBANA_ENDPOINT`, then `KIBANA_URL`. There is no default."),
			"username":     text("The user to authenticate as, with `password`. Environment: `KIBANA_USERNAME`."),
			"password":     secret("The password of `username`. Environment: `KIBANA_PASSWORD`."),
			"api_key":      secret("An Elasticsearch API key, encoded or as `id:key`. Environment: `KIBANA_API_KEY`."),
			"bearer_token": secret("An OAuth, JWT or service account token. Environment: `KIBANA_BEARER_TOKEN`."),
			"headers": schema.MapAttribute{
				ElementType: types.StringType,
				Optional:    true,
				Sensitive:   true,
				MarkdownDescription: "Headers to add to every request, such as those that an access proxy asks for. Environment: " +
					"`KIBANA_HEADERS`, a JSON object of strings, which the argument replaces whole.",
			},
			"ca_cert": text("Certificate authorities to trust beside the system's, as PEM text or a file's path. " +
				"Environment: `KIBANA_CA_CERT`."),
			"client_cert": text("A client certificate, as PEM text or a file's path. Environment: `KIBANA_CLIENT_CERT`."),
			"client_key": secret("The unencrypted key of `client_cert`, as PEM text or a file's path. Environment: " +
				"`KIBANA_CLIENT_KEY`."),
			"tls_server_name": text("The name to send in the TLS handshake and to verify the certificate against, if that is not " +
				"the endpoint's host. Environment: `KIBANA_TLS_SERVER_NAME`."),
			"insecure": schema.BoolAttribute{
				Optional: true,
				MarkdownDescription: "Skips the check of the server's certificate, which lets anyone on the path read the " +
					"credentials. Prefer `ca_cert`. Defaults to `false`. Environment: `KIBANA_INSECURE`.",
			},
			"request_timeout": text("How long one attempt may take, such as `\"2m\"`. Defaults to `\"30s\"`. Environment: " +
				"`KIBANA_REQUEST_TIMEOUT`."),
			"max_retries": schema.Int64Attribute{
				Optional:   true,
				Validators: []validator.Int64{int64validator.AtLeast(0)},
				MarkdownDescription: "How often to retry when Kibana is busy or cannot be reached. Defaults to `6`, which waits for " +
					"about a minute in all. Environment: `KIBANA_MAX_RETRIES`.",
			},
			"privilege_check": text("What a feature or privilege that the server lacks, or cannot grant, does to a " +
				"plan: `\"error\"` (the default), `\"warn\"` or `\"off\"`. Environment: `KIBANA_PRIVILEGE_CHECK`."),
			"key_check": text("What a misspelled key of a role, which Terraform would drop, does to a plan: `\"warn\"` (the " +
				"default), `\"error\"` or `\"off\"`. To find one, the provider reads the Terraform code in its working folder. " +
				"Environment: `KIBANA_KEY_CHECK`."),
			"access_summary": schema.BoolAttribute{
				Optional: true,
				MarkdownDescription: "Whether a plan has a warning for each updated role that lists the access it gains and " +
					"loses. Defaults to `true`. Environment: `KIBANA_ACCESS_SUMMARY`.",
			},
			"max_access": text("The most that any role may grant: a role, as any text that `decode_role` reads, or the path " +
				"of a file that holds one. A create or an update that gains access beyond it is an error, and excess that a " +
				"role already has is a warning. It guards against mistakes, and does not confine whoever holds the " +
				"credentials or edits this block. An empty value is an error; `null` means no maximum. Environment: " +
				"`KIBANA_MAX_ACCESS`."),
		},
	}
}

func text(about string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, MarkdownDescription: about}
}

func secret(about string) schema.StringAttribute {
	return schema.StringAttribute{Optional: true, Sensitive: true, MarkdownDescription: about}
}
