package browser

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/launcher/flags"
	"github.com/go-rod/rod/lib/proto"
)

const (
	// patience is far longer than any wait should take, so that a busy machine fails no test.
	patience = 5 * time.Minute
	// front selects the notebook that is in front.
	front       = ".jp-NotebookPanel:not(.lm-mod-hidden)"
	allCellsRan = `all(".jp-CodeCell .jp-InputPrompt").every((prompt) => /\d/.test(prompt.textContent))`
)

// A reader uses JupyterLab through its menus and keys.
type reader struct {
	t    *testing.T
	page *rod.Page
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
	go page.EachEvent(func(*proto.PageJavascriptDialogOpening) { // "Leave this page?"
		_ = proto.PageHandleJavaScriptDialog{Accept: true}.Call(page)
	})()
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
	for deadline, polls := time.Now().Add(patience), 0; !r.holds(condition); polls++ {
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
	element, err := r.page.Timeout(patience).ElementR(selector, pattern)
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
		check(r.t, os.WriteFile(filepath.Join(dir, name+".png"), picture, 0o644))
	}
}

// runCell runs the cell that holds this text.
func (r reader) runCell(pattern string) {
	r.click(front+" .jp-CodeCell .cm-line", pattern)
	r.menu("Run", "Run Selected Cell and Do not Advance")
}

func (r reader) press(keys ...input.Key) {
	r.t.Helper()
	check(r.t, r.page.Keyboard.Type(keys...))
}

// replaceLine types over the line of a cell that holds this text.
func (r reader) replaceLine(pattern, line string) {
	r.t.Helper()
	r.click(front+" .jp-CodeCell .cm-line", pattern)
	check(r.t, r.page.KeyActions().Type(input.End).Press(input.ShiftLeft).Type(input.Home).Do())
	check(r.t, r.page.InsertText(line))
}

// says is the condition that an output holds this text.
func says(text string) string {
	return `all(".jp-OutputArea-output").some((output) => output.textContent.includes(` + strconv.Quote(text) + `))`
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
