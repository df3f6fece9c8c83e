package source

import (
	"path/filepath"
	"slices"
	"strings"
)

// extensions are those of the files that hold code.
var extensions = []string{".tf", ".tf.json", ".tofu", ".tofu.json"}

// IsCode reports the name of a file that Terraform or OpenTofu reads as code, unless it is hidden.
func IsCode(name string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool { return strings.HasSuffix(name, extension) })
}

// Module is the code of one folder. A file is parsed only once a kind of block that it mentions is asked for, so
// modules that have nothing to do with roles cost little.
type Module struct {
	// Dir names the folder in messages, and Real is its RealPath.
	Dir, Real string

	reader *Reader
	files  []*file
	// others are the names of the files that are not code, in order.
	others []string
	kinds  map[Kind]*blocks
}

type file struct {
	path, text string
	parsed     bool
	blocks     []*Block
}

type blocks struct {
	inOrder []*Block
	byName  map[string]*Block
}

// Module opens a folder, or returns the one that is already open. A hidden file is read only if its name is in also.
func (r *Reader) Module(dir string, also ...string) *Module {
	if m, open := r.modules[dir]; open {
		return m
	}
	m := &Module{Dir: dir, Real: RealPath(dir), reader: r, kinds: map[Kind]*blocks{}}
	if r.modules == nil {
		r.modules = map[string]*Module{}
	}
	r.modules[dir] = m

	entries, err := r.list(dir)
	if err != nil {
		r.Failures = append(r.Failures, Failure{dir, err})
	}
	var names []string
	for _, entry := range entries {
		switch name := entry.Name(); {
		case entry.IsDir():
		case !IsCode(name):
			m.others = append(m.others, name)
		case !strings.HasPrefix(name, ".") || slices.Contains(also, name):
			names = append(names, name)
		}
	}
	for _, name := range r.inEffect(names) {
		path := filepath.Join(dir, name)
		if text, err := r.Text(path); err != nil {
			r.Failures = append(r.Failures, Failure{path, err})
		} else {
			m.files = append(m.files, &file{path: path, text: text})
		}
	}
	return m
}

// inEffect takes sorted names, and gives those that the CLI reads, with override files last.
func (r *Reader) inEffect(names []string) []string {
	var primary, overrides []string
	for _, name := range names {
		stem, isJSON := strings.CutSuffix(name, ".json")
		stem, isTofu := strings.CutSuffix(stem, ".tofu")
		if !isTofu {
			stem = strings.TrimSuffix(stem, ".tf")
		}
		twin := stem + ".tofu"
		if isJSON {
			twin += ".json"
		}
		_, hasTwin := slices.BinarySearch(names, twin)
		r.SawTofu = r.SawTofu || isTofu
		switch {
		case isTofu != r.Tofu && hasTwin:
		case isOverride(name):
			overrides = append(overrides, name)
		default:
			primary = append(primary, name)
		}
	}
	return append(primary, overrides...)
}

func isOverride(path string) bool {
	name := strings.TrimSuffix(filepath.Base(path), ".json")
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	return stem == "override" || strings.HasSuffix(stem, "_override")
}

// Blocks returns the module's blocks of one kind, with override files applied.
func (m *Module) Blocks(kind Kind) []*Block { return m.load(kind).inOrder }

// Block is nil if there is none of that name.
func (m *Module) Block(kind Kind, name string) *Block { return m.load(kind).byName[name] }

func (m *Module) load(kind Kind) *blocks {
	if loaded := m.kinds[kind]; loaded != nil {
		return loaded
	}
	loaded := &blocks{byName: map[string]*Block{}}
	m.kinds[kind] = loaded
	for _, f := range m.files {
		if !f.parsed && kind.mayBeIn(f.text) {
			m.parse(f)
		}
		for _, block := range f.blocks {
			switch base := loaded.byName[block.Name]; {
			case block.kind != kind:
			case base != nil && isOverride(f.path):
				base.override(block)
			default:
				loaded.inOrder = append(loaded.inOrder, block)
				loaded.byName[block.Name] = block
			}
		}
	}
	return loaded
}

func (m *Module) parse(f *file) {
	err := m.reader.admit(f.text, 1)
	if err == nil {
		f.blocks, err = parseCode(f.text, f.path)
	}
	if err != nil {
		m.reader.Failures = append(m.reader.Failures, Failure{f.path, err})
	}
	f.parsed = true
	f.text = ""
}

// Verify parses the files that nothing has asked for, to add their errors to Failures. It keeps none of them in memory, so
// the limit on tokens applies to each file alone.
func (m *Module) Verify() {
	for _, f := range m.files {
		if !f.parsed {
			alone := &Module{reader: &Reader{}}
			alone.parse(&file{path: f.path, text: f.text})
			m.reader.Failures = append(m.reader.Failures, alone.reader.Failures...)
		}
	}
}
