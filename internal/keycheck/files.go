package keycheck

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"terraform-provider-kibana/internal/keycheck/source"
	"terraform-provider-kibana/internal/text/printable"
)

// load evaluates the functions that find, read and decode files.
func (e *evaluator) load(name string, args []*value, expr hclsyntax.Expression, in scope) (*value, bool) {
	var apply func(*value) *value
	switch name {
	case "jsonencode", "yamlencode":
		return &value{kind: unknownText, from: args, extras: &extras{encoded: args[0]}}, true
	case "abspath":
		return e.combine(args[:1], e.absolute), true
	case "pathexpand":
		// The ~ stays until the file is opened, so that messages have it in place of the home folder.
		return args[0], true
	case "file":
		apply = func(path *value) *value { return e.file(path, expr, in) }
	case "jsondecode", "yamldecode":
		apply = func(content *value) *value { return e.decode(name, content, expr, in) }
	case "fileset":
		apply = func(dir *value) *value { return e.fileSet(dir, args[len(args)-1].sole(), expr, in) }
	default:
		return nil, false
	}
	options, from := e.options(args[0])
	results := make([]*value, len(options))
	for i, option := range options {
		results[i] = apply(option)
	}
	return anyOf(results...).madeFrom(from...), true
}

func (e *evaluator) absolute(path []string) string {
	if source.IsInHome(path[0]) {
		return path[0]
	}
	name := e.root.module.Path(path[0])
	return filepath.ToSlash(source.RealPath(name))
}

// shownPath is the name of a file or a folder as messages have it.
func (e *evaluator) shownPath(path *value) string {
	if source.IsInHome(path.shown()) {
		return path.shown()
	}
	return e.root.module.Path(path.shown())
}

func (e *evaluator) file(path *value, expr hclsyntax.Expression, in scope) *value {
	if path.kind == null {
		return nil
	}
	if path.kind != text {
		return in.hidden("file(...), whose path cannot be worked out", expr, path)
	}
	name := e.root.module.Path(path.text)
	if in.guarded {
		e.spend(10)
		if _, err := os.Stat(name); errors.Is(err, fs.ErrNotExist) {
			return nil
		}
	}
	return (&value{kind: fileText, text: name, tentative: path.tentative}).masked(e.shownPath(path))
}

func (e *evaluator) decode(function string, content *value, expr hclsyntax.Expression, in scope) *value {
	isWritten := content.is(text) && content.at.Line > 0
	switch {
	case content.extrasOrZero().encoded != nil:
		return content.encoded
	case content.kind == null:
		return nil
	case content.kind == hidden:
		return content
	case !content.is(fileText) && !isWritten:
		return in.hidden(function+"(...)", expr, content)
	}
	key := [2]string{function, fmt.Sprint(content.at, content.tentative, content.extrasOrZero().mask) + content.text}
	e.spend(len(content.text) / 100)
	if result, known := e.decoded[key]; known {
		return result
	}

	data, start := content.text, content.at
	var err error
	inside := scope{instance: e.root, tentative: content.tentative, mask: content.extrasOrZero().mask}
	if content.kind == fileText {
		e.spend(10)
		start = source.Place{File: content.shown(), Line: 1}
		inside.mask = ""
		data, err = e.reader.Text(content.text)
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			// The message leaves out the path, which may be made from a secret.
			return in.hidden(function+"(...): "+failure.Err.Error(), expr)
		}
	}
	parse := e.reader.YAML
	if function == "jsondecode" {
		parse = e.reader.JSON
	}
	var tree hclsyntax.Expression
	if err == nil {
		tree, err = parse(data, start)
	}
	switch {
	case err == nil:
		e.decoded[key] = e.evaluate(tree, inside)
	case in.guarded && errors.Is(err, source.ErrNotJSON):
		return nil
	default:
		e.noteLimit(start.File, err)
		e.decoded[key] = in.hidden(function+"(...) of "+printable.Line(start.File)+": "+err.Error(), expr)
	}
	return e.decoded[key]
}

func (e *evaluator) fileSet(dir, pattern *value, expr hclsyntax.Expression, in scope) *value {
	if dir.kind != text || !pattern.is(text) {
		return in.hidden("fileset(...)", expr)
	}
	key := [2]string{"fileset " + pattern.text + pattern.extrasOrZero().mask, dir.text}
	if e.decoded[key] == nil {
		names, err := e.reader.FileSet(e.root.module.Path(dir.text), pattern.text)
		if err != nil {
			e.noteLimit(e.shownPath(dir), err)
			return in.hidden("fileset(...)", expr)
		}
		e.spend(10 + len(names))
		// A file's name may repeat a secret that is in the pattern, so it gets the pattern's mask.
		mask := pattern.extrasOrZero().mask
		files := &value{kind: set}
		for _, name := range names {
			found := &value{kind: text, text: name, tentative: mask != ""}
			files.items = append(files.items, found.masked(mask))
		}
		e.decoded[key] = files
	}
	return e.decoded[key]
}
