// Package store keeps a study's results in a folder, so that no crash and no
// second process can corrupt them. Logs are only appended to, each by one
// process, and every other file is replaced whole.
package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"pushsum/internal/base/atomicfile"
)

// A Folder is the absolute path of a study's folder.
type Folder string

// Path returns the path of a file in the folder.
func (f Folder) Path(parts ...string) string {
	return filepath.Join(append([]string{string(f)}, parts...)...)
}

// Has reports whether the folder holds this file.
func (f Folder) Has(name string) bool {
	_, err := os.Lstat(f.Path(name))
	return err == nil
}

// Remove deletes a file, if it is there.
func (f Folder) Remove(name string) error {
	if err := os.Remove(f.Path(name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Replace writes a whole file or leaves the old one as it was.
func (f Folder) Replace(name string, write func(io.Writer) error) error {
	return atomicfile.Replace(f.Path(name), 0o666, write)
}

// ReplaceBytes is Replace for content that is already in memory.
func (f Folder) ReplaceBytes(name string, content []byte) error {
	return f.Replace(name, atomicfile.Bytes(content))
}
