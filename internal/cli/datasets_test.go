package cli

import (
	"os"
	"strings"
	"testing"
)

func TestDatasetsWritesNothingOutsideAClone(t *testing.T) {
	t.Chdir(t.TempDir())
	var stdout, stderr strings.Builder
	code := Main(t.Context(), Environment{Stdout: &stdout, Stderr: &stderr}, []string{"datasets"})
	if written, err := os.ReadDir("."); code != exitUsage || !strings.Contains(stderr.String(), "--out must name") || len(written) > 0 || err != nil {
		t.Errorf("exit %d after %q, leaving %v, %v", code, &stderr, written, err)
	}
}
