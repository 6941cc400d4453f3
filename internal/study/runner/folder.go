package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"pushsum/internal/study/store"
	"pushsum/internal/study/sweep"
	"pushsum/internal/version"
)

// The files of a study's folder.
const (
	ResultsFile  = "results.csv"
	PartialFile  = "partial.csv"
	manifestFile = "pushsum-study.json"
)

// format is the version of the folder's layout. Every later release opens it.
const format = 1

// A manifest says what a folder was last asked to compute.
type manifest struct {
	Format  int    `json:"format"`
	Toolkit string `json:"toolkit"`
	*sweep.Study
}

func folderAt(dir string) (store.Folder, error) {
	if dir == "" {
		return "", errors.New("study: no folder is named, and Slurm needs one that the cluster shares")
	}
	path, err := filepath.Abs(dir)
	return store.Folder(path), err
}

// readManifest returns the folder's study, or nil if its manifest is missing or
// damaged. A format that this release does not know is an error.
func readManifest(folder store.Folder) (*sweep.Study, error) {
	data, err := os.ReadFile(folder.Path(manifestFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("study: %w", err)
	}
	var m manifest
	head := struct {
		Format  int
		Toolkit string
	}{}
	if _ = json.Unmarshal(data, &head); head.Format > format {
		return nil, fmt.Errorf("study: %s has format %d, from pushsum %s, and this release reads up to format %d: use a newer pushsum",
			folder, head.Format, head.Toolkit, format)
	}
	if json.Unmarshal(data, &m) != nil || !m.Valid() {
		return nil, nil
	}
	return m.Study, nil
}

// existing returns the study of a folder that must hold one.
func existing(dir string) (store.Folder, *sweep.Study, error) {
	folder, err := folderAt(dir)
	if err != nil {
		return "", nil, err
	}
	s, err := readManifest(folder)
	if err == nil && s == nil {
		err = fmt.Errorf("study: %s holds no study, as its %s is missing or damaged: run the plan on it", folder, manifestFile)
	}
	return folder, s, err
}

// claim makes the folder the home of this study, and locks it.
func claim(ctx context.Context, folder store.Folder, s *sweep.Study, o Options) (unlock func(), err error) {
	if err := os.MkdirAll(folder.Path(), 0o777); err != nil {
		return nil, fmt.Errorf("study: cannot make the folder: %w", err)
	}
	// In this order, as another run writes its manifest before its results.
	if (folder.Has(ResultsFile) || folder.Has(PartialFile)) && !folder.Has(manifestFile) {
		return nil, fmt.Errorf("study: %s holds a %s or %s but no %s, so they may be someone's own: move them, or choose another folder",
			folder, ResultsFile, PartialFile, manifestFile)
	}
	if unlock, err = lock(ctx, folder, o); err != nil {
		return nil, err
	}
	if _, err = readManifest(folder); err == nil {
		err = diskError(folder, writeManifest(folder, s))
	}
	if err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}

func lock(ctx context.Context, folder store.Folder, o Options) (unlock func(), err error) {
	unlock, err = folder.Lock(ctx, func() { o.note("waiting for another run on %s", folder) })
	return unlock, diskError(folder, err)
}

// writeManifest records the study. The tables of an earlier plan go first, so
// that they never pass for this one's. Their points stay in the logs.
func writeManifest(folder store.Folder, s *sweep.Study) error {
	data, err := json.MarshalIndent(manifest{format, version.Number, s}, "", " ")
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if old, _ := os.ReadFile(folder.Path(manifestFile)); bytes.Equal(old, data) {
		return nil
	}
	if err := errors.Join(folder.Remove(ResultsFile), folder.Remove(PartialFile)); err != nil {
		return err
	}
	return folder.ReplaceBytes(manifestFile, data)
}

// writeTable writes results.csv if no point is missing, and else partial.csv.
func writeTable(folder store.Folder, outcome Outcome) error {
	name, other := ResultsFile, PartialFile
	if outcome.Missing > 0 {
		name, other = other, name
	}
	return diskError(folder, errors.Join(folder.Remove(other), folder.Replace(name, outcome.WriteCSV)))
}

func diskError(folder store.Folder, err error) error {
	if err == nil || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	var failure *fs.PathError
	if errors.As(err, &failure) {
		err = failure.Err // the name of a draft or a log would only confuse
	}
	return fmt.Errorf("study: cannot write to %s: %w; finished points are kept, so mend that and run again", folder, err)
}
