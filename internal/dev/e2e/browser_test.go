//go:build linux || darwin

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/launcher/flags"
	"github.com/go-rod/rod/lib/proto"
)

const (
	// front selects the notebook that is in front.
	front       = ".jp-NotebookPanel:not(.lm-mod-hidden)"
	allCellsRan = `all(".jp-CodeCell .jp-InputPrompt").every((prompt) => /\d/.test(prompt.textContent))`
)

// A reader uses JupyterLab through its menus and keys.
type reader struct {
	t    *testing.T
	page *rod.Page
}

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

// openPage starts a Chromium that can reach nothing but loopback.
func openPage(t *testing.T, chromium string) *rod.Page {
	t.Helper()
	chrome := launcher.New().Bin(chromium).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	for _, name := range []flags.Flag{"no-proxy-server", "disable-background-networking", "disable-component-update", "disable-sync", "disable-quic", "disable-gpu"} {
		chrome.Set(name)
	}
	address, err := chrome.Launch()
	check(t, err)
	t.Cleanup(func() {
		chrome.Kill()
		chrome.Cleanup()
	})
	browser := rod.New().ControlURL(address).NoDefaultDevice()
	check(t, browser.Connect())
	page, err := browser.Page(proto.TargetCreateTarget{})
	check(t, err)
	check(t, page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: 1400, Height: 1600}))
	return page
}

// holds evaluates a JavaScript condition, in which all(selector) lists the
// matching elements of the notebook in front.
func (r reader) holds(condition string) bool {
	result, err := r.page.Timeout(time.Minute).Eval(`() => {
		const all = (selector) => [...document.querySelectorAll("` + front + ` " + selector)];
		return Boolean(` + condition + `);
	}`)
	return err == nil && result.Value.Bool()
}

// await waits for a condition. If there is a nudge, it is repeated meanwhile.
func (r reader) await(what, condition string, nudge ...func()) {
	r.t.Helper()
	for deadline, polls := time.Now().Add(patience/2), 0; !r.holds(condition); polls++ {
		if time.Now().After(deadline) {
			r.photograph("failure")
			r.t.Fatalf("gave up waiting until %s; the outputs say:\n%s", what, r.element("body", ".").MustEval(
				`() => [...document.querySelectorAll(".jp-InputPrompt, .jp-OutputArea, .jp-Dialog")].map((e) => e.innerText.slice(0, 200)).join(" | ")`).Str())
		}
		if len(nudge) > 0 && polls%100 == 0 {
			nudge[0]()
		}
		time.Sleep(100 * time.Millisecond)
	}
}

func (r reader) element(selector, pattern string) *rod.Element {
	r.t.Helper()
	element, err := r.page.Timeout(patience/2).ElementR(selector, pattern)
	if err != nil {
		r.photograph("failure")
		r.t.Fatalf("found no %s with the text %s: %v", selector, pattern, err)
	}
	return element
}

func (r reader) click(selector, pattern string) {
	r.t.Helper()
	check(r.t, r.element(selector, pattern).Click(proto.InputMouseButtonLeft, 1))
}

func (r reader) menu(title string, items ...string) {
	r.t.Helper()
	r.click(".lm-MenuBar-itemLabel", "^"+title+"$")
	for _, item := range items {
		r.click(".lm-Menu-itemLabel", "^"+item+"$")
	}
}

// open double-clicks a notebook in the file browser.
func (r reader) open(name string) {
	r.t.Helper()
	check(r.t, r.element(".jp-DirListing-itemText", "^"+name+"$").Click(proto.InputMouseButtonLeft, 2))
	r.awaitKernel(name)
}

func (r reader) awaitKernel(name string) {
	r.t.Helper()
	// Cells queue until it is ready. Its status can read "Unknown" until the first one runs.
	r.await(name+" has its kernel", `document.title.startsWith("`+name[:8]+`") && !document.querySelector("#jupyterlab-splash") &&
		all(".jp-Toolbar-kernelName")[0]?.textContent == "Go (pushsum)"`)
}

// runAll clears the stored outputs first, so that what shows was made now.
func (r reader) runAll() {
	r.t.Helper()
	r.menu("Edit", "Clear Outputs of All Cells")
	r.await("the outputs are gone", `!all(".jp-OutputArea-child").length && !`+allCellsRan)
	r.menu("Run", "Run All Cells")
}

func (r reader) awaitAllCells() {
	r.t.Helper()
	r.await("all cells have run", allCellsRan)
	if r.holds(`all("[data-mime-type$=stderr]").length`) {
		r.t.Errorf("a cell complained: %s", r.element(front+" [data-mime-type$=stderr]", ".").MustText())
	}
}

// photograph saves the page in the folder that PUSHSUM_TEST_SCREENSHOTS names, if any.
func (r reader) photograph(name string) {
	if dir := os.Getenv("PUSHSUM_TEST_SCREENSHOTS"); dir != "" {
		picture, err := r.page.Screenshot(false, nil)
		check(r.t, err)
		write(r.t, filepath.Join(dir, name+".png"), string(picture))
	}
}

func TestInABrowser(t *testing.T) {
	dir := t.TempDir()
	cmd := pushsum(t, dir, "lab", "--no-browser", "--port", freePort(t))
	chromium := findChromium(t)
	writeNotebook(t, filepath.Join(dir, "notebooks", "long-run.ipynb"),
		`import ("pushsum/pkg/graphs"; "pushsum/pkg/protocol"; "pushsum/pkg/show"; "pushsum/pkg/sim")
%%
show.Table(sim.Rate(graphs.Torus(30, 30), protocol.Sync(), 0.5, sim.Settings{Steps: 100_000_000, Workers: 1}))`,
		importingCell, "%%\ngraphs.Hyperc")
	lab, address := startLab(t, withOwnSettings(t, cmd))
	r := reader{t: t, page: openPage(t, chromium)}
	check(t, r.page.Navigate(address.String()))

	// The steps share one page, so the first failure ends the test.
	r.readTheTour()
	r.moveASlider()
	r.interruptASimulation()
	r.completeAName()

	// A cell is still running when the user presses Ctrl-C.
	r.runCell("sim.Rate")
	r.await("the simulation runs again", `all(".pushsum-progress").length && all(".jp-InputPrompt")[0].textContent.includes("*") &&
		!all("[data-mime-type$=stderr]").length`)
	if stopped := lab.stop(os.Interrupt, 0); exists("/proc") {
		wantAll(t, stopped, "python", "gonb ", "gopls", "gonb_")
	}
}

func (r reader) readTheTour() {
	r.awaitKernel("00-tour.ipynb")
	r.runAll()
	r.awaitAllCells()
	r.await("the tour shows tables and figures", `all(".jp-OutputArea table td").length &&
		all(".jp-OutputArea img").length >= 2 && all(".jp-OutputArea img").every((image) => image.naturalWidth > 100)`)
	r.photograph("tour-light")

	// The other notebooks are read in the dark.
	r.menu("Settings", "Theme", "JupyterLab Dark")
	r.await("the tables have light text", `!document.querySelector("#jupyterlab-splash") &&
		all(".jp-OutputArea td").every((cell) => parseInt(getComputedStyle(cell).color.match(/\d+/)) > 127)`)
	r.photograph("tour-dark")
}

// missOneAcknowledgement makes GoNB's next connection fail as it does on a busy
// machine, where its page script gives up after half a second.
func (r reader) missOneAcknowledgement() {
	_, err := r.page.Eval(`() => {
		const send = globalThis.usualSend ??= WebSocket.prototype.send;
		WebSocket.prototype.send = function (message) {
			if (String(message).includes('"gonb_comm"')) {
				WebSocket.prototype.send = send;
				this.onmessage = null;
				globalThis.missedAcknowledgement = true;
			}
			send.call(this, message);
		};
	}`)
	check(r.t, err)
}

func (r reader) moveASlider() {
	const pictures = `all(".jp-CodeCell:has(.pushsum-controls) img").map((image) => image.src).join()`
	r.open("10-explorer.ipynb")
	// A very busy machine can miss the explorer's other tries too.
	for try := 1; !r.holds(`globalThis.picturesBefore = ` + pictures); try++ {
		if try > 3 {
			r.t.Fatal("the explorer keeps drawing its static picture")
		}
		r.missOneAcknowledgement()
		r.runAll()
		r.await("the explorer is live or has ended", pictures+` || `+allCellsRan)
	}
	if !r.holds(`globalThis.missedAcknowledgement`) {
		r.t.Error("the explorer's first connection was meant to fail")
	}
	slider := r.element(front+" .pushsum-controls input[type=range]", ".")
	check(r.t, slider.Type(input.PageUp, input.PageUp))
	r.await("the plot has changed", pictures+` && `+pictures+` != picturesBefore`)
	r.photograph("explorer")
	r.click(front+" .pushsum-controls button", "Done")
	r.awaitAllCells()
}

// runCell runs the cell that holds this text.
func (r reader) runCell(pattern string) {
	r.click(front+" .jp-CodeCell .cm-line", pattern)
	r.menu("Run", "Run Selected Cell and Do not Advance")
}

func (r reader) interruptASimulation() {
	r.open("long-run.ipynb")
	r.runCell("sim.Rate")
	r.await("the simulation shows its progress", `all(".pushsum-progress").length`)
	r.photograph("progress")
	r.menu("Kernel", "Interrupt Kernel")
	r.runCell("vertices")
	r.await("the next cell has run", `all(".jp-OutputArea").some((area) => area.textContent.includes("`+importedFact+`"))`)
}

func (r reader) completeAName() {
	r.click(front+" .jp-CodeCell .cm-line", "graphs.Hyperc")
	// GoNB gives up on a request while gopls is still loading, so a user presses Tab again.
	r.await("Tab completes the name", `all(".cm-line").some((line) => line.textContent == "graphs.Hypercube") ||
		[...document.querySelectorAll(".jp-Completer-item")].some((item) => item.textContent.includes("Hypercube"))`,
		func() { check(r.t, r.page.Keyboard.Type(input.End, input.Tab)) })
	r.photograph("completion")
	check(r.t, r.page.Keyboard.Type(input.Escape))
}
