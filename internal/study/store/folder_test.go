package store

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"

	"pushsum/internal/base/atomicfile"
)

func TestFailedReplaceLeavesTheOldFileAlone(t *testing.T) {
	folder := Folder(t.TempDir())
	if err := folder.ReplaceBytes("file", []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := folder.Replace("file", func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return io.ErrShortWrite
	})
	content, _ := os.ReadFile(folder.Path("file"))
	entries, _ := os.ReadDir(folder.Path())
	if !errors.Is(err, io.ErrShortWrite) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v, content %q and %d files", err, content, len(entries))
	}
}

func TestLockHoldsOffASecondRun(t *testing.T) {
	folder := Folder(t.TempDir())
	if err := os.WriteFile(folder.Path(atomicfile.DraftPrefix+"left"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	unlock, err := folder.Lock(t.Context(), func() { t.Error("the first run waited") })
	if err != nil || folder.Has(atomicfile.DraftPrefix+"left") {
		t.Fatalf("got %v, or a killed run's draft stayed", err)
	}
	ctx, giveUp := context.WithCancel(t.Context())
	if _, err := folder.Lock(ctx, giveUp); !errors.Is(err, context.Canceled) {
		t.Errorf("a second run got the lock: %v", err)
	}
	if unlock, err = folder.Lock(t.Context(), unlock); err != nil {
		t.Fatal(err)
	}
	unlock()
}
