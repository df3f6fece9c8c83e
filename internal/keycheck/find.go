package keycheck

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/printable"
)

var (
	errNoFiles   = errors.New("it has no .tf, .tf.json, .tofu or .tofu.json file")
	errOtherFile = errors.New("it is not a .tf, .tf.json, .tofu or .tofu.json file")
)

// folder is one module, with the names of its files. All are read, for their locals, but only the chosen ones are checked.
type folder struct {
	path   string
	files  []string
	chosen map[string]bool
}

type finder struct {
	report  *Report
	folders []*folder
	// byAbsolute lets paths that overlap share a folder.
	byAbsolute map[string]*folder
}

func findFolders(paths []string, report *Report) []*folder {
	f := &finder{report: report, byAbsolute: map[string]*folder{}}
	for _, path := range paths {
		info, err := os.Stat(path)
		switch {
		case err != nil:
		case !info.IsDir():
			err = f.addFile(path)
		case f.addTree(path) == 0:
			err = errNoFiles
		}
		if err != nil {
			report.cannotCheck(path, err)
		}
	}
	return f.folders
}

func (f *finder) addFile(path string) error {
	if !source.IsCode(path) {
		return errOtherFile
	}
	module, _, err := f.open(filepath.Dir(path))
	if err != nil {
		return err
	}
	module.chosen[filepath.Base(path)] = true
	return nil
}

// addTree chooses every file of code in a folder and below it, and returns how many there are.
func (f *finder) addTree(path string) int {
	module, entries, err := f.open(path)
	if err != nil {
		f.report.cannotCheck(path, err)
		return 0
	}
	for _, file := range module.files {
		module.chosen[file] = true
	}
	count := len(module.files)
	for _, entry := range entries {
		if below := filepath.Join(path, entry.Name()); entry.IsDir() {
			count += f.addTree(below)
		} else if isLinkToFolder(below, entry) {
			f.report.Unseen = append(f.report.Unseen,
				Message{source.Place{File: below}, unseen, "not checked: it is a link to a folder. To check it, give it as a path."})
		}
	}
	return count
}

// open returns the folder at a path and its entries, without the hidden ones, which Terraform ignores too.
func (f *finder) open(path string) (*folder, []fs.DirEntry, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, nil, err
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, nil, err
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return strings.HasPrefix(entry.Name(), ".") })
	if module, seen := f.byAbsolute[absolute]; seen {
		return module, entries, nil
	}

	module := &folder{path: filepath.Clean(path), chosen: map[string]bool{}}
	for _, entry := range entries {
		if !entry.IsDir() && source.IsCode(entry.Name()) {
			module.files = append(module.files, entry.Name())
		}
	}
	f.byAbsolute[absolute] = module
	f.folders = append(f.folders, module)
	return module, entries, nil
}

func isLinkToFolder(path string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return false
	}
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func (r *Report) cannotCheck(path string, err error) {
	r.Errors = append(r.Errors, unreadable{path, causeOf(path, err)})
}

// causeOf keeps a message from naming its path twice.
func causeOf(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok && failure.Path == path {
		return failure.Err
	}
	return err
}

// unreadable is an error whose path and cause are safe to print.
type unreadable struct {
	path  string
	cause error
}

func (u unreadable) Error() string {
	return printable.Line(fmt.Sprintf("cannot check %s: %v", u.path, u.cause))
}

func (u unreadable) Unwrap() error { return u.cause }
