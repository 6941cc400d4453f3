//go:build linux || darwin

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("PUSHSUM_TEST_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	skipOutsideCI(t, "there is no chromium on PATH; install it, or name it in PUSHSUM_TEST_CHROMIUM")
	return ""
}

// The reader's steps are in internal/dev/browser.
func TestInABrowser(t *testing.T) {
	dir := t.TempDir()
	cmd := pushsum(t, dir, "lab", "--no-browser", "--port", freePort(t))
	chromium := findChromium(t)
	writeNotebook(t, filepath.Join(dir, "notebooks", "long-run.ipynb"),
		`import ("pushsum/pkg/graphs"; "pushsum/pkg/protocol"; "pushsum/pkg/show"; "pushsum/pkg/sim")
%%
show.Table(sim.Rate(graphs.Torus(30, 30), protocol.Sync(), 0.5, sim.Settings{Steps: 100_000_000, Workers: 1}))`,
		importingCell, "%%\nmade := 7\nfmt.Println(made)", "%%\nfmt.Println(made, 2)", "unmarked := 1",
		"%%\nshow.Require(false, \"choose less\")", "%%\nnowhere()", "%%\ngraphs.Hyperc")
	lab, address := startLab(t, withOwnSettings(t, cmd))
	reader := inDir(inClone(t, "internal", "dev", "browser"), "go", "test", "-count=1", "-timeout=30m", "-v", ".")
	wantAll(t, succeed(t, withEnv(reader, "PUSHSUM_TEST_LAB="+address.String(), "PUSHSUM_TEST_CHROMIUM="+chromium)), "--- PASS: TestAsAReader")

	// The reader has left a cell running.
	if stopped := lab.stop(os.Interrupt, 0); exists("/proc") {
		wantAll(t, stopped, "python", "gonb ", "gopls", "gonb_")
	}
}

func TestUsersDoNotFetchTheBrowsersLibrary(t *testing.T) {
	const library = "github.com/go-rod/rod"
	wantAll(t, read(t, inClone(t, "internal", "dev", "browser", "go.mod")), library)
	wantNone(t, read(t, inClone(t, "go.mod")), library)
}
