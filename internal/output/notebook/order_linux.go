package notebook

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// textInTransit reports whether printed text may not have left the kernel. GoNB
// acknowledges none, but what it has read it sends before its threads all sleep.
func textInTransit() bool {
	return holdsUnread(unix.Stdout) || holdsUnread(unix.Stderr) || isBusy(os.Getppid())
}

func holdsUnread(pipe int) bool {
	unread, err := unix.IoctlGetInt(pipe, unix.TIOCINQ)
	return err == nil && unread != 0
}

// isBusy reports whether a thread of the process runs, or waits for a core or a disk.
func isBusy(pid int) bool {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/stat", pid))
	for _, thread := range threads {
		stat, _ := os.ReadFile(thread)
		afterName := stat[bytes.LastIndexByte(stat, ')')+1:]
		if bytes.HasPrefix(afterName, []byte(" R")) || bytes.HasPrefix(afterName, []byte(" D")) {
			return true
		}
	}
	return false
}
