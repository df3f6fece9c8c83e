package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// checkCreatable finds the usual reasons for createFile to fail, before any work is done.
func checkCreatable(path string) error {
	_, err := os.Lstat(path)
	switch {
	case err == nil:
		err = fs.ErrExist
	case errors.Is(err, fs.ErrNotExist):
		_, err = os.Stat(filepath.Dir(path))
	}
	return explainCreate(path, err)
}

// createFile never replaces a file, not even one that appeared after checkCreatable, and leaves none if it fails.
func createFile(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return explainCreate(path, err)
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return explainCreate(path, errors.Join(err, os.Remove(path)))
	}
	return nil
}

func explainCreate(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrExist):
		return fmt.Errorf("%s already exists, and export overwrites no file; remove it, or choose another name", path)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
