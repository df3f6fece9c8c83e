package source

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/go-version"
)

// Installation is a record of modules.json: a module that init has installed.
type Installation struct {
	// Key is the names of the calls that lead to it, joined by dots.
	Key, Dir, Source, Version string
}

// Installed gives the modules of a root module by their Key. It is empty before init.
func (m *Module) Installed() map[string]Installation {
	var manifest struct{ Modules []Installation }
	dataDir := cmp.Or(os.Getenv("TF_DATA_DIR"), ".terraform")
	path := filepath.Join(m.Path(dataDir), "modules", "modules.json")
	text, err := m.reader.Text(path)
	if err == nil {
		err = m.reader.admit(text, 1)
	}
	if err == nil {
		err = json.Unmarshal([]byte(text), &manifest)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		m.reader.Failures = append(m.reader.Failures, Failure{path, err})
	}
	installed := map[string]Installation{}
	for _, record := range manifest.Modules {
		record.Dir = m.Path(record.Dir)
		installed[record.Key] = record
	}
	return installed
}

// IsStale reports that a call now asks for another source or version than the one that is installed.
func (i Installation) IsStale(call *Block) bool {
	address, isWritten := LiteralKey(call.Expr("source"))
	if canCompare := isWritten && i.Source != ""; canCompare && normalizeAddress(address) != normalizeAddress(i.Source) {
		return true
	}
	wanted, _ := LiteralKey(call.Expr("version"))
	constraints, badConstraints := version.NewConstraint(wanted)
	installed, badVersion := version.NewVersion(i.Version)
	return errors.Join(badConstraints, badVersion) == nil && !constraints.Check(installed)
}

var (
	word = regexp.MustCompile(`[\pL\pN]+`)
	// impliedWords are those that init adds to a short address: github.com/a/b becomes git::https://github.com/a/b.git.
	impliedWords = strings.Fields("git hg https ssh file s3 gcs www registry terraform io opentofu org")
)

// normalizeAddress is the same for a module's address as it is written and as init records it.
func normalizeAddress(address string) string {
	location, query, _ := strings.Cut(address, "?")
	if unescaped, err := url.PathUnescape(location); err == nil {
		location = unescaped
	}
	words := word.FindAllString(strings.ToLower(location), -1)
	words = slices.DeleteFunc(words, func(w string) bool {
		return slices.Contains(impliedWords, w)
	})
	// init moves a bucket's name from the host to the path.
	if slices.Contains(words, "amazonaws") {
		slices.Sort(words)
	}
	if parameters, err := url.ParseQuery(query); err == nil {
		query = parameters.Encode()
	}
	return strings.Join(words, " ") + "?" + query
}
