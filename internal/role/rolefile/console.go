package rolefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"terraform-provider-kibana/internal/text/jsontext"
)

const methods = `(?i:GET|HEAD|PUT|POST|PATCH|DELETE)`

var (
	// requestStart matches the start of a request. It needs a slash, since a YAML key may also start with a word such
	// as "post".
	requestStart = regexp.MustCompile(`\A` + methods + `[ \t]+[^\s/]*/`)
	requestLine  = regexp.MustCompile(`\A(` + methods + `)[ \t]+([^\s?]+)(?:\?\S*)?(?:[ \t]+HTTP/[\d.]+)?(?:[ \t]+(?://|#).*)?[ \t]*\z`)
	// rolePath matches the path of a request that writes roles. Its group is the role's name, which a bulk request
	// lacks.
	rolePath = regexp.MustCompile(`(?:\A|[:/])(?:(?:_security|_xpack/security|api/security)/role(?:/([^/]+))?|api/security/roles)/?\z`)
	// consoleVariable matches ${NAME}, which Console replaces with a value that only the user's browser has.
	consoleVariable = regexp.MustCompile(`\$\{\w+\}`)
)

// readConsole reads the requests of Kibana's Dev Tools. It skips a GET or HEAD without a body, and refuses any other
// request that does not write a role.
func readConsole(text string) ([]written, error) {
	var documents []written
	reader := jsontext.NewReader(text)
	for rest, line := reader.Peek(); rest != ""; rest, line = reader.Peek() {
		request := requestLine.FindStringSubmatch(reader.Line())
		if request == nil {
			return nil, fmt.Errorf("line %d: expected a line such as PUT _security/role/NAME, with the body on the lines "+
				"below it, and %%20 for a space in the name", line)
		}
		method := strings.ToUpper(request[1])
		if body, _ := reader.Peek(); (method == "GET" || method == "HEAD") && !strings.HasPrefix(body, "{") {
			continue
		}
		name, err := roleInPath(method, request[2])
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		data, err := readRequestBody(reader, line)
		if err != nil {
			return nil, err
		}
		documents = append(documents, written{data: data, name: name, line: line})
	}
	if len(documents) == 0 {
		return nil, errors.New("it has no PUT or POST request")
	}
	return documents, nil
}

func roleInPath(method, path string) (string, error) {
	match := rolePath.FindStringSubmatch(path)
	if match == nil || (method != "PUT" && method != "POST") {
		// The path is not repeated, since a full URL may hold a password.
		return "", fmt.Errorf("this %s request does not write a role, as PUT _security/role/NAME and "+
			"PUT kbn:/api/security/role/NAME do. Remove it", method)
	}
	if strings.Contains(match[1], "${") {
		return "", fmt.Errorf("the name %q has a Console variable. Write its value", match[1])
	}
	name, err := url.PathUnescape(match[1])
	if err != nil {
		return "", fmt.Errorf("the name %q is not valid in a URL. Write %%25 for a percent sign", match[1])
	}
	return name, nil
}

func readRequestBody(reader *jsontext.Reader, requestLine int) (any, error) {
	before, line := reader.Peek()
	if !strings.HasPrefix(before, "{") {
		return nil, fmt.Errorf("line %d: the request has no body", requestLine)
	}
	data, err := reader.Value()
	if err != nil {
		return nil, err
	}
	body := before[:len(before)-reader.Len()]
	// A variable in a comment is harmless, so the search is in the decoded body, which has no comments.
	withoutComments, _ := json.Marshal(data)
	if variable := consoleVariable.Find(withoutComments); variable != nil {
		above, _, _ := strings.Cut(body, string(variable))
		return nil, fmt.Errorf("line %d: %q is a Console variable. Write its value", line+strings.Count(above, "\n"), variable)
	}
	return data, nil
}
