// Package saving writes a user's file, and says where it went.
package saving

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/output/notebook"
)

// File writes a file as [atomicfile.Write] does, and names its absolute path: in the
// cell, or else on standard error, since a program's standard output may be data.
func File(path string, write func(io.Writer) error) error {
	if err := atomicfile.Write(path, write); err != nil {
		return fmt.Errorf("cannot save %s: %w", path, err)
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	note := notebook.Note(notebook.Neutral, "Saved", path)
	if notebook.Running() {
		notebook.Show(note)
	} else {
		fmt.Fprintln(os.Stderr, note.Text)
	}
	return nil
}
