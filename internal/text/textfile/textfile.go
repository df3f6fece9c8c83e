// Package textfile reads the text files that users bring, however their editor saved them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxBytes is the size of the largest input that is read.
const MaxBytes = 16 << 20

// ErrTooLarge is the refusal of input over MaxBytes.
var ErrTooLarge = errors.New("it is larger than 16 MiB")

// Read returns a file as UTF-8. A byte-order mark is obeyed and dropped; without one the file must be UTF-8.
func Read(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err = errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	if len(data) > MaxBytes {
		return "", ErrTooLarge
	}

	// The decoder would replace bad bytes after a UTF-8 byte-order mark, where they should be reported.
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	decoder := unicode.BOMOverride(encoding.Nop.NewDecoder())
	data, _, err = transform.Bytes(decoder, data)
	if err != nil {
		return "", err
	}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return "", fmt.Errorf("line %d is not UTF-8 text; save the file as UTF-8", number)
		}
	}
	return string(data), nil
}
