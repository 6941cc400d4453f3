package store

import (
	"context"
	"errors"
	"os"
	"strings"
	"syscall"
	"time"

	"pushsum/internal/base/atomicfile"
)

const lockFile = ".pushsum-lock"

// Lock waits until no other run holds the folder, and calls waiting once if
// one does. The system frees the lock of a killed process, so none goes stale.
//
// The lock only saves runs from repeating each other's work. Where the file
// system has no locks, as on some clusters, Lock succeeds without one.
func (f Folder) Lock(ctx context.Context, waiting func()) (unlock func(), err error) {
	file, err := os.OpenFile(f.Path(lockFile), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = file.Close() }
	for first := true; ; first = false {
		err := tryLock(file)
		if err == nil {
			f.removeDrafts()
		}
		if !errors.Is(err, syscall.EWOULDBLOCK) {
			return unlock, nil
		}
		if first {
			waiting()
		}
		select {
		case <-ctx.Done():
			unlock()
			return nil, ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
	}
}

// removeDrafts frees the space that killed runs left behind.
func (f Folder) removeDrafts() {
	entries, _ := os.ReadDir(string(f))
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), atomicfile.DraftPrefix) {
			_ = f.Remove(entry.Name())
		}
	}
}
