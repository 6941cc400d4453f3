package jupyter

// A goTool is a program that is built from a Go module.
type goTool struct {
	name, importPath, version string
	// inModule says that go.mod has a tool line for it, so go.sum vouches for it.
	inModule bool
	note     string
}

var (
	gonb      = goTool{name: "gonb", importPath: "github.com/janpfeifer/gonb", version: "v0.11.4", inModule: true}
	goimports = goTool{name: "goimports", importPath: "golang.org/x/tools/cmd/goimports", version: "v0.53.0"}
	gopls     = goTool{name: "gopls", importPath: "golang.org/x/tools/gopls", version: "v0.23.0", note: " for completion (a few minutes)"}
)

// pythonPackages are the ones that pushsum calls. python/constraints.txt pins
// what they depend on.
var pythonPackages = []string{"jupyterlab==4.6.6", "nbconvert==7.17.2", "nbclient==0.11.0", "latex2mathml==3.81.1"}

// oldestGo is the go line of go.mod. It names a release in full, because an
// older go command downloads the toolchain of exactly that name.
const oldestGo = "1.26.0"

// oldestPython is the minor version of Python 3 that those packages need.
const oldestPython = 10
