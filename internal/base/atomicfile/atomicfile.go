// Package atomicfile writes files so that a failure leaves the old one as it was.
package atomicfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write replaces the file at path with what write produces, and creates its folder.
func Write(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		// A device or a pipe must be written to, and a folder refused, not replaced.
		if !old.Mode().IsRegular() {
			return os.WriteFile(path, content.Bytes(), mode)
		}
		mode = old.Mode().Perm()
	}
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	draft := filepath.Join(folder, fmt.Sprintf(".pushsum-%x", rand.Uint64()))
	err := os.WriteFile(draft, content.Bytes(), mode)
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return errors.Unwrap(err) // the cause, without the draft's name
}
