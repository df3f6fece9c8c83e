package cli

import (
	"context"
	"errors"
	"flag"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/cli/audit"
	"terraform-provider-kibana/internal/cli/report"
	"terraform-provider-kibana/internal/connection"
	"terraform-provider-kibana/internal/kibana"
)

const whoCanUsage = `Usage: terraform-provider-kibana who-can (-index PATTERN [-field NAME] | -space ID) [-privilege NAME]
                                         [-with FILE]... [-elasticsearch] [-format text|json|csv]

Lists each role, built-in ones too, that reaches an index or a space, and what it may do there. Then
it lists the groups, users and API keys that do, each by all its roles together. Whoever can take
over the cluster, or has access that cannot be read, is always listed.

` + aboutConnecting + `

Options:
  -index PATTERN   Any index, data stream or alias of this name or pattern, such as 'payroll-*'.
  -field NAME      With -index, only those who get documents with this field, and the pairs of roles
                   that get it only together.
  -space ID        The space with this id, whether it exists or not. Whoever reaches Kibana's own
                   indices is listed too.
  -privilege NAME  With -index, only those who have any action of this index privilege. With -space,
                   only those who have this Kibana privilege: read, all or FEATURE.PRIVILEGE.
` + sourcesUsage + `  -format F        text (the default), json or csv. With csv, the notes go to standard error.

Exit codes:
  0   The question was answered, even if nobody is listed.
  1   A server could not be read.
  2   The options or a file are wrong.
`

const whatCanUsage = `Usage: terraform-provider-kibana what-can [ROLE... | -user NAME | -key NAME | -group NAME... [-realm NAME]]
                                          [-index PATTERN] [-space ID] [-with FILE]... [-elasticsearch]
                                          [-format text|json|csv]

Prints what one user can do who holds all the named roles, or what a user, an API key or a group can
do, and which restriction one role lifts from another. With no name, it prints each custom role alone.
It ends with notes on what cannot work as meant, such as Discover with no index to read.

` + aboutConnecting + ` A note on what a
space hides also needs read in that space.

Options:
  -user NAME       A native or reserved user.
  -key NAME        The API keys of this name, or the one of this id.
  -group NAME      A person who is in this group and in no other. It may be repeated.
  -realm NAME      The realm that this person logs in through. The default is each that a rule names.
  -index PATTERN   Only the access to these indices.
  -space ID        Only the access to this space.
` + sourcesUsage + `  -format F        text (the default), json or csv. With csv, the notes go to standard error.

Exit codes:
  0   The question was answered.
  1   A server could not be read, or a role, user or key that is named does not exist.
  2   The options or a file are wrong.
`

const aboutConnecting = `It connects to Kibana as export does, and needs only the cluster privilege read_security. With -with
and no KIBANA_ENDPOINT, it needs no server.`

// single defines an option that takes one word, and may not be repeated.
func single(flags *flag.FlagSet, name string) *string {
	value := new(string)
	flags.Func(name, "", func(text string) error {
		if text = strings.TrimSpace(text); text == "" || *value != "" {
			return errors.New("it takes one name, once")
		}
		*value = text
		return nil
	})
	return value
}

func (p Program) whoCan(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("who-can", flag.ContinueOnError)
	format, from := choice(flags, "format", "text", "json", "csv"), sourcesOf(flags)
	indices, spaces, privileges, field := repeated(flags, "index"), repeated(flags, "space"), repeated(flags, "privilege"), single(flags, "field")
	if code, done := p.parse(flags, args, whoCanUsage); done {
		return code
	}
	privilege := strings.TrimSpace(strings.Join(*privileges, ""))
	var (
		question audit.Question
		err      error
	)
	switch {
	case flags.NArg() > 0:
		return p.misused(whoCanUsage, "who-can takes only options, but %q follows. Put a pattern after -index, in quotes "+
			"so that the shell leaves it alone", flags.Arg(0))
	case len(*indices)+len(*spaces) != 1:
		err = errors.New("who-can needs one -index or one -space")
	case len(*privileges) > 1 || (len(*privileges) == 1 && privilege == ""):
		err = errors.New("-privilege takes the name of one privilege")
	case len(*indices) == 1:
		question, err = audit.Index((*indices)[0], privilege, *field)
	case *field != "":
		err = errors.New("-field goes with -index")
	default:
		question, err = audit.Space((*spaces)[0])
	}
	if err != nil {
		return p.misused(whoCanUsage, "%s", err)
	}

	known, conn, err := p.readAll(ctx, from)
	if err != nil {
		return p.unread(err)
	}
	auditor := audit.Of(known)
	if len(*spaces) == 1 && privilege != "" {
		var actions *kibana.Actions
		if conn != nil {
			if actions, err = conn.Actions(ctx); err != nil {
				return p.failed(connection.CommandFailure("list Kibana's privileges", err))
			}
		}
		if question, err = auditor.WithKibanaPrivilege(question, privilege, actions); err != nil {
			return p.misused(whoCanUsage, "%s", err)
		}
	}
	return p.printAnswer(auditor.WhoCan(question), *format)
}

func (p Program) whatCan(ctx context.Context, args []string) int {
	flags := flag.NewFlagSet("what-can", flag.ContinueOnError)
	format, from := choice(flags, "format", "text", "json", "csv"), sourcesOf(flags)
	user, key, groups, realm := single(flags, "user"), single(flags, "key"), repeated(flags, "group"), single(flags, "realm")
	index, space := single(flags, "index"), single(flags, "space")
	names, code, done := p.parseAmongArguments(flags, args, whatCanUsage)
	if done {
		return code
	}
	narrowed, err := questionsOf(*index, *space)
	isAboutHolders := *user != "" || *key != "" || len(*groups) > 0
	switch ways := slices.DeleteFunc([]int{len(names), len(*user), len(*key), len(*groups)}, func(n int) bool { return n == 0 }); {
	case len(ways) > 1:
		err = errors.New("what-can takes roles, -user, -key or -group, and only one of those. Repeat -group for each group")
	case *realm != "" && len(*groups) == 0:
		err = errors.New("-realm goes with -group")
	case slices.Contains(*groups, ""):
		err = errors.New("-group takes a name")
	case isAboutHolders && len(*from.files) == 0 && !*from.elasticsearch:
		err = errors.New("only Elasticsearch knows who holds a role. Add -elasticsearch, or -with and a file")
	}
	if err != nil {
		return p.misused(whatCanUsage, "%s", err)
	}

	known, conn, err := p.readAll(ctx, from)
	if err != nil {
		return p.unread(err)
	}
	var server audit.Server
	if narrowed == nil {
		server = askForNotes(ctx, conn)
	}
	var (
		auditor = audit.Of(known)
		chosen  audit.Chosen
		answer  *report.Report
	)
	switch {
	case !isAboutHolders:
		answer, err = auditor.WhatCanRoles(names, narrowed, server)
	case !known.HasHolders:
		err = errors.New("the files have no role mapping, user or API key")
	case *user != "":
		chosen, err = auditor.User(*user)
	case *key != "":
		chosen, err = auditor.Key(*key)
	default:
		chosen = auditor.Groups(*groups, *realm)
	}
	if err != nil {
		return p.failed(err)
	}
	if isAboutHolders {
		answer = auditor.WhatCanHolders(chosen, narrowed, server)
	}
	return p.printAnswer(answer, *format)
}

func questionsOf(index, space string) (questions []audit.Question, err error) {
	if index != "" {
		question, err := audit.Index(index, "", "")
		if err != nil {
			return nil, err
		}
		questions = append(questions, question)
	}
	if space != "" {
		question, err := audit.Space(space)
		return append(questions, question), err
	}
	return questions, nil
}

// askForNotes is for an answer that is not narrowed, and takes a nil connection too.
// The answer itself says which notes it lacks, if these requests fail.
func askForNotes(ctx context.Context, conn *connection.Connection) (server audit.Server) {
	if conn == nil {
		return audit.Server{IsOffline: true}
	}
	if spaces, err := conn.Client.TryListSpaces(ctx); err == nil {
		server.Spaces = map[string]kibana.Space{}
		for _, space := range spaces {
			server.Spaces[space.ID] = space
		}
	}
	server.Replaced, _ = conn.Client.TryListRolesWithSuccessors(ctx)
	return server
}
