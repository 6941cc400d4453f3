package sheets

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"pushsum/internal/base/atomicfile"
	"pushsum/internal/cli/notebookfile"
)

const maxNotebookBytes = 100 << 20

// A State says how the file at a sheet's path stands to its solution.
type State int

const (
	Current State = iota // it has the sheet's cells, with or without outputs
	Missing              // there is no file
	Stale                // it is an untouched sheet, and the solution has changed since
	Edited               // it holds somebody's work
)

func (s State) String() string {
	return [...]string{"up to date", "missing", "older than its solution", "not as it was generated"}[s]
}

// A Sheet is the students' version of one notebook, ready to be written.
type Sheet struct {
	Solution, Path string
	State          State
	content        []byte
}

// Write puts the sheet at its path, in place of whatever is there.
func (s Sheet) Write() error {
	return atomicfile.Write(s.Path, atomicfile.Bytes(s.content))
}

// Plan makes a sheet for each solved notebook among the named files and folders,
// and compares it with what the folder out holds. It writes nothing. Notebooks
// in a named folder keep their places within it.
func Plan(names []string, out string) ([]Sheet, error) {
	var sheets []Sheet
	for _, name := range names {
		found, err := find(name, out)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, found...)
	}
	for i, s := range sheets {
		for j, other := range sheets {
			if notebookfile.Same(s.Path, other.Solution) {
				return nil, fmt.Errorf("a sheet would overwrite the solution %q; sheets need a folder of their own", other.Solution)
			}
			if j < i && s.Path == other.Path {
				return nil, fmt.Errorf("%q and %q would both become %q; each sheet needs a name of its own", other.Solution, s.Solution, s.Path)
			}
		}
		if err := sheets[i].prepare(); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

func find(name, out string) (sheets []Sheet, err error) {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no %q; name a solved notebook or a folder of them", name)
	case err != nil:
		return nil, err
	case !info.IsDir():
		return []Sheet{{Solution: name, Path: filepath.Join(out, filepath.Base(name))}}, nil
	}
	found, err := notebookfile.Under(name, name, func(relative string) bool { return notebookfile.Same(filepath.Join(name, relative), out) })
	for _, relative := range found {
		sheets = append(sheets, Sheet{Solution: filepath.Join(name, relative), Path: filepath.Join(out, relative)})
	}
	return sheets, err
}

// prepare fills in the sheet's content and state.
func (s *Sheet) prepare() error {
	solved, err := read(s.Solution)
	if err != nil {
		return err
	}
	sheet, err := makeSheet(solved)
	if err == nil {
		s.content, err = sheet.encode()
	}
	if err != nil {
		return fmt.Errorf("%q: %w", s.Solution, err)
	}
	content, err := read(s.Path)
	if errors.Is(err, fs.ErrNotExist) {
		s.State = Missing
		return nil
	}
	if err != nil {
		return err
	}
	switch present, err := parseNotebook(content); {
	case err == nil && present.digest() == sheet.digest():
		s.State = Current
	case err == nil && present.isUntouchedSheet():
		s.State = Stale
	default:
		s.State = Edited
	}
	return nil
}

func read(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%q is not a regular file, as a notebook must be", path)
	case info.Size() > maxNotebookBytes:
		return nil, fmt.Errorf("%q has %d bytes; a notebook may have %d MiB", path, info.Size(), maxNotebookBytes>>20)
	}
	return os.ReadFile(path)
}
