package jupyter

import (
	"os"
	"strings"
	"testing"
)

func TestPinsAgreeWhereverTheyAreWritten(t *testing.T) {
	mentions := map[string][]string{
		"../../../go.mod":         {"\ngo " + oldestGo + "\n", "tool " + gonb.importPath, gonb.importPath + " " + gonb.version},
		"../../../environment.md": {gonb.version, goimports.version, gopls.version},
	}
	for _, pin := range pythonPackages {
		_, version, _ := strings.Cut(pin, "==")
		mentions["../../../environment.md"] = append(mentions["../../environment.md"], version)
		mentions["python/constraints.txt"] = append(mentions["python/constraints.txt"], "\n"+pin+"\n")
	}
	for file, pins := range mentions {
		content, err := os.ReadFile(file)
		must(t, err)
		for _, pin := range pins {
			if !strings.Contains(string(content), pin) {
				t.Errorf("%s lacks %q", file, pin)
			}
		}
	}
}
