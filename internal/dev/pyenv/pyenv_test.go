package pyenv

import (
	"strings"
	"testing"
)

func TestRunHasThePinnedReleases(t *testing.T) {
	printed := Run(t, `
import importlib, sys
for name in sys.argv[1:]:
    print(f"{name}=={importlib.import_module(name).__version__}")
`, "networkx", "pandas")
	releases := strings.Fields(printed)
	if len(releases) != 2 {
		t.Fatalf("printed %q, want two releases", printed)
	}
	for _, release := range releases {
		if !strings.Contains(requirements, release+"\n") {
			t.Errorf("%s is not in requirements.txt", release)
		}
	}
}
