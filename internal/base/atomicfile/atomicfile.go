// Package atomicfile writes files so that a reader sees all of one or none, and
// a failure or a crash leaves the old one as it was.
package atomicfile

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// DraftPrefix starts the name of a file that [Replace] is still writing, so
// that a folder's owner can remove those of a killed process.
const DraftPrefix = ".pushsum-draft-"

// userDraftPrefix differs, as a user may save into a folder while its owner clears it.
const userDraftPrefix = ".pushsum-saving-"

// Replace streams a file of the toolkit's own into a folder that exists. The
// file has this mode, and takes the place of any file or link at path.
func Replace(path string, mode fs.FileMode, write func(io.Writer) error) error {
	return replace(path, DraftPrefix, mode, write)
}

// Write is Replace for a path that a user names. It follows links, keeps the
// old file's permissions and creates the folder, and touches nothing if write fails.
func Write(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o666)
	if old, err := os.Stat(path); err == nil {
		// A device or a pipe must be written to, and a folder refused, not replaced.
		if !old.Mode().IsRegular() {
			return os.WriteFile(path, content.Bytes(), mode)
		}
		mode = old.Mode().Perm()
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return withoutDraftName(replace(path, userDraftPrefix, mode, Bytes(content.Bytes())))
}

// Bytes returns the write function for content that is already in memory.
func Bytes(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

func replace(path, prefix string, mode fs.FileMode, write func(io.Writer) error) error {
	draft := filepath.Join(filepath.Dir(path), prefix+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = write(buffer); err == nil {
		err = buffer.Flush()
	}
	if err = errors.Join(err, toDisk(file), file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
	}
	return err
}

// toDisk syncs a file, where the file system can: some shared folders cannot.
func toDisk(file *os.File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

func withoutDraftName(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	if failure, ok := errors.AsType[*os.LinkError](err); ok {
		return failure.Err
	}
	return err
}
