package source

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const maxPatterns = 64

var errPattern = errors.New("the pattern has too many alternatives")

// FileSet lists the files below a folder that match a pattern, as Terraform's fileset does.
func (r *Reader) FileSet(dir, pattern string) ([]string, error) {
	found := map[string]bool{}
	patterns := []string{pattern}
	for tried := 0; tried < len(patterns); tried++ {
		if tried > maxPatterns {
			return nil, errPattern
		}
		if expanded := alternatives(patterns[tried]); expanded != nil {
			patterns = append(patterns, expanded...)
			continue
		}
		steps := strings.Split(path.Clean(patterns[tried]), "/")
		if err := r.match(dir, "", steps, found); err != nil {
			return nil, err
		}
	}
	return slices.Sorted(maps.Keys(found)), nil
}

// alternatives expands an innermost {a,b}, if there is one.
func alternatives(pattern string) []string {
	before, after, closed := strings.Cut(pattern, "}")
	open := strings.LastIndex(before, "{")
	if !closed || open < 0 {
		return nil
	}
	var expanded []string
	for choice := range strings.SplitSeq(before[open+1:], ",") {
		expanded = append(expanded, before[:open]+choice+after)
	}
	return expanded
}

func (r *Reader) match(dir, below string, steps []string, found map[string]bool) error {
	full := filepath.Join(dir, below)
	info, err := os.Stat(full)
	switch {
	case err != nil:
		return nil
	case len(steps) == 0 || !info.IsDir():
		isMatched := len(steps) == 0 || slices.Equal(steps, []string{"**"})
		if info.Mode().IsRegular() && isMatched {
			found[below] = true
		}
		return nil
	case !strings.ContainsAny(steps[0], `*?[\`):
		return r.match(dir, path.Join(below, steps[0]), steps[1:], found)
	}

	entries, err := r.list(full)
	rest := steps[1:]
	if steps[0] == "**" && err == nil {
		err = r.match(dir, below, rest, found)
		rest = steps
	}
	for _, entry := range entries {
		matches, _ := path.Match(steps[0], entry.Name())
		wouldLoop := steps[0] == "**" && leadsBack(full, entry)
		if err == nil && matches && !wouldLoop {
			child := path.Join(below, entry.Name())
			err = r.match(dir, child, rest, found)
		}
	}
	return err
}

// leadsBack reports a link to the folder that holds it, or to one above.
func leadsBack(dir string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return false
	}
	separator := string(filepath.Separator)
	link := filepath.Join(dir, entry.Name())
	target := strings.TrimSuffix(RealPath(link), separator)
	return strings.HasPrefix(RealPath(dir)+separator, target+separator)
}

// RealPath is the same for all the ways to name one file or folder.
func RealPath(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}
