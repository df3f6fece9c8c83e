package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"time"

	"terraform-provider-kibana/internal/cli/inventory"
	"terraform-provider-kibana/internal/connection"
)

const sourcesUsage = `  -with FILE       Add the roles and holders of a file of up to 128 MiB: a state, a plan as JSON, a
                   snapshot, role_mapping.yml, roles.yml, Kibana's list of roles, or Elasticsearch's
                   reply for role mappings, users, API keys or roles. It may be repeated; a later
                   file wins.
  -elasticsearch   Read the role mappings, users and API keys from ELASTICSEARCH_ENDPOINTS, with
                   ELASTICSEARCH_USERNAME and _PASSWORD, or _API_KEY. It needs read_security.
`

// sources are the options that say where roles and holders come from, besides Kibana and the plan under review.
type sources struct {
	files         *[]string
	elasticsearch *bool
}

func sourcesOf(flags *flag.FlagSet) *sources {
	return &sources{repeated(flags, "with"), flags.Bool("elasticsearch", false, "")}
}

// read takes the files first, so that a wrong one is found before any request. They outrank the server.
func (p Program) read(ctx context.Context, from *sources) (inventory.Inventory, error) {
	var (
		now    = time.Now()
		files  []inventory.Inventory
		server inventory.Inventory
	)
	for _, path := range *from.files {
		file, err := inventory.ReadFile(path, now)
		if err != nil {
			return file, wrongFile{fmt.Errorf("cannot use -with %q: %w", path, err)}
		}
		files = append(files, file)
	}
	if *from.elasticsearch {
		es, err := connection.OpenElasticsearch(p.Getenv, p.Version, p.tellOfWait)
		if err == nil {
			if es.ProxyWarning != "" {
				p.tell("Warning: %s", es.ProxyWarning)
			}
			server, err = inventory.OfElasticsearch(ctx, es, now)
		}
		if err != nil {
			return server, fmt.Errorf("cannot use -elasticsearch: %w", err)
		}
	}
	return inventory.Outrank(server, inventory.Stack(files...)), nil
}

// wrongFile is the error of one that cannot be used.
type wrongFile struct{ error }

// unread gives the exit code of an audit whose sources could not be read.
func (p Program) unread(err error) int {
	code := p.failed(err)
	if _, isOfFile := errors.AsType[wrongFile](err); isOfFile {
		return exitUsage
	}
	return code
}

// readAll is read with Kibana's roles below the rest. With files and no endpoint there is no connection.
func (p Program) readAll(ctx context.Context, from *sources) (inventory.Inventory, *connection.Connection, error) {
	known, err := p.read(ctx, from)
	if err != nil || (len(*from.files) > 0 && p.Getenv("KIBANA_ENDPOINT")+p.Getenv("KIBANA_URL") == "") {
		return known, nil, err
	}
	conn, roles, err := p.connectAndListRoles(ctx)
	return inventory.Outrank(inventory.OfKibana(roles), known), conn, err
}
