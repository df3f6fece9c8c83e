package textfile_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-kibana/internal/text/textfile"
)

func read(t *testing.T, content string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return textfile.Read(path)
}

func TestReadDecodes(t *testing.T) {
	for name, test := range map[string]struct{ content, want string }{
		"empty":            {"", ""},
		"UTF-8":            {"Zoë\r\n🍐", "Zoë\r\n🍐"},
		"UTF-8 with a BOM": {"\uFEFFZoë", "Zoë"},
		"UTF-16 LE":        {"\xff\xfeZ\x00\xeb\x00\x3c\xd8\x50\xdf", "Zë🍐"},
		"UTF-16 BE":        {"\xfe\xff\x00Z\x00\xeb", "Zë"},
	} {
		if got, err := read(t, test.content); got != test.want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", name, got, err, test.want)
		}
	}
}

func TestReadNamesTheLineThatIsNotText(t *testing.T) {
	for name, test := range map[string]struct{ content, want string }{
		"Latin-1":              {"a\nZo\xeb\n", "line 2 is not UTF-8"},
		"Latin-1 after a BOM":  {"\uFEFFZo\xeb", "line 1 is not UTF-8"},
		"UTF-16 without a BOM": {"a\x00b\x00", "line 1 is not UTF-8"},
	} {
		if _, err := read(t, test.content); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: got %v, want %q", name, err, test.want)
		}
	}
}

func TestReadLimitsTheSize(t *testing.T) {
	largest := strings.Repeat("a", textfile.MaxBytes)
	if got, err := read(t, largest); got != largest || err != nil {
		t.Errorf("at the limit: got %d bytes, %v", len(got), err)
	}
	if _, err := read(t, largest+"a"); !errors.Is(err, textfile.ErrTooLarge) {
		t.Errorf("over the limit: got %v", err)
	}
}

func TestReadMissingFile(t *testing.T) {
	if _, err := textfile.Read(filepath.Join(t.TempDir(), "missing")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
