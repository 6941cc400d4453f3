package testkit

import (
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"syscall"
	"testing"
)

// UnderMemoryCap runs a top-level test's body in a new process, whose memory Linux caps.
func UnderMemoryCap(t *testing.T, bytes int64, body func()) {
	t.Helper()
	const inChild = "PUSHSUM_TEST_CAPPED"
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector needs more memory than the cap")
	}
	if os.Getenv(inChild) == "" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$", "-test.v")
		child.Env = append(os.Environ(), inChild+"=1")
		if printed, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, printed)
		}
		return
	}
	debug.SetMemoryLimit(bytes / 2)
	if runtime.GOOS == "linux" {
		if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: uint64(bytes), Max: uint64(bytes)}); err != nil {
			t.Fatal(err)
		}
	}
	body()
}
