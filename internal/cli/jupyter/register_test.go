package jupyter

import (
	"path/filepath"
	"testing"
)

func TestRegisterLeavesAStrangersKernelAlone(t *testing.T) {
	prefix := t.TempDir()
	must(t, writeFile(filepath.Join(prefix, "share/jupyter/kernels", KernelName, "kernel.json"), []byte("{}"), 0o644))
	wantError(t, Register(t.Context(), Host{}, prefix), "a kernel that pushsum did not make")
}
