package browser

import (
	"fmt"
	"os"
	"testing"

	"github.com/go-rod/rod/lib/input"
)

func TestAsAReader(t *testing.T) {
	address := os.Getenv("PUSHSUM_TEST_LAB")
	if address == "" {
		t.Skip("run TestInABrowser in internal/dev/e2e, which starts JupyterLab")
	}
	r := reader{t: t, page: openPage(t, os.Getenv("PUSHSUM_TEST_CHROMIUM"))}
	check(t, r.page.Navigate(address))

	// The steps share one page, so the first failure ends the test.
	r.editTheTour()
	r.startTheExplorer()
	r.exploreByKeyboard()
	r.abandonASlowChoice()
	r.reloadTheExplorer()
	r.interruptASimulation()
	r.makeMistakes()
	r.completeAName()

	// A cell is still running when the user presses Ctrl-C.
	r.runCell("sim.Rate")
	r.await("the simulation runs again", `all(".pushsum-progress").length && all(".jp-InputPrompt")[0].textContent.includes("*")`)
}

func (r reader) editTheTour() {
	r.awaitKernel("00-tour.ipynb")
	r.replaceLine("^.graphSpec", `graphSpec = "torus:4x5"`)
	r.replaceLine("^.protocolSpec", `protocolSpec = "async"`)
	r.runAll()
	r.awaitAllCells()
	r.await("the tour speaks of the new input", says("torus:4x5")+" && "+says("Under async the best share"))
	r.await("the tour shows tables and figures", `all(".jp-OutputArea table td").length &&
		all(".jp-OutputArea img").length >= 2 && all(".jp-OutputArea img").every((image) => image.naturalWidth > 100)`)
	r.photograph("tour-light")

	// The other notebooks are read in the dark.
	r.menu("Settings", "Theme", "JupyterLab Dark")
	r.await("the tables have light text", `!document.querySelector("#jupyterlab-splash") &&
		all(".jp-OutputArea td").every((cell) => parseInt(getComputedStyle(cell).color.match(/\d+/)) > 127)`)
	r.photograph("tour-dark")
}

// endsIn is the condition that the cell with this text has one output, which holds the message.
func endsIn(source, message string) string {
	return fmt.Sprintf(`all(".jp-CodeCell").filter((cell) => cell.querySelector(".cm-content").textContent.includes(%q)).some((cell) => {
		const said = [...cell.querySelectorAll(".jp-OutputArea-output")].map((output) => output.textContent).filter((text) => text.trim());
		return said.length == 1 && said[0].includes(%q);
	})`, source, message)
}

func (r reader) interruptASimulation() {
	r.open("long-run.ipynb")
	r.runCell("sim.Rate")
	r.await("the simulation shows its progress", `all(".pushsum-progress").length`)
	r.photograph("progress")
	r.menu("Kernel", "Interrupt Kernel")
	r.await("one message has taken the bar's place", `!all(".pushsum-progress").length && `+endsIn("sim.Rate", "interrupted"))
	r.runCell("vertices")
	r.await("the next cell has run", says("vertices: 210"))
}

func (r reader) makeMistakes() {
	for _, step := range [][2]string{
		{"made := 7", "7"},
		{"made, 2", "made was made below the %% of cell"},
		{"unmarked", "This cell has no %%"},
		{"show.Require", "choose less"},
	} {
		r.runCell(step[0])
		r.await("the cell says "+step[1], endsIn(step[0], step[1]))
	}
	r.runCell("nowhere")
	r.await("the compiler's report stays", says("undefined: nowhere")+" && "+says("run that cell first"))
	if r.holds(says("exit status")) {
		r.t.Error("a cell speaks of its exit status")
	}
	r.photograph("mistakes")
}

func (r reader) completeAName() {
	r.click(front+" .jp-CodeCell .cm-line", "graphs.Hyperc")
	// GoNB gives up on a request while gopls is still loading, so a user presses Tab again.
	r.await("Tab completes the name", `all(".cm-line").some((line) => line.textContent == "graphs.Hypercube") ||
		[...document.querySelectorAll(".jp-Completer-item")].some((item) => item.textContent.includes("Hypercube"))`,
		func() { r.press(input.End, input.Tab) })
	r.photograph("completion")
	r.press(input.Escape)
}
