package browser

import "github.com/go-rod/rod/lib/input"

const (
	controls = front + " .pushsum-controls "
	isLive   = `all(".pushsum-controls fieldset:enabled").length`
	isBusy   = `all(".pushsum-busy").length`
	pictures = `all(".jp-CodeCell:has(.pushsum-controls) img").map((image) => image.src).join()`
)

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

func (r reader) startTheExplorer() {
	r.open("10-explorer.ipynb")
	r.replaceLine("^.graphSpec +=", `graphSpec = "cycle:20000"`) // quick to bound, and endless to simulate
	r.replaceLine("graph., menu", `g := graphs.Parse(c.Choice("graph", "petersen", graphSpec))`)
	r.runExplorer(r.missOneAcknowledgement)
	if !r.holds(`globalThis.missedAcknowledgement`) {
		r.t.Error("the explorer's first connection was meant to fail")
	}
}

func (r reader) runExplorer(prepare func()) {
	// A very busy machine can miss all of the explorer's tries.
	for try := 1; !r.holds(isLive); try++ {
		if try > 3 {
			r.t.Fatal("the explorer keeps drawing its static picture")
		}
		prepare()
		r.runAll()
		r.await("the explorer is live or has ended", isLive+` || `+allCellsRan)
	}
}

func (r reader) focusOn(label string) {
	check(r.t, r.element(controls+`[aria-label="`+label+`"]`, ".").Focus())
}

// change presses keys, and waits for a new picture.
func (r reader) change(what string, keys ...input.Key) {
	r.t.Helper()
	r.holds(`globalThis.picturesBefore = ` + pictures)
	r.press(keys...)
	r.await(what+" has changed the plot", pictures+` && `+pictures+` != picturesBefore && !`+isBusy)
}

func (r reader) exploreByKeyboard() {
	r.focusOn("graph")
	r.change("the protocol", input.Tab, input.ArrowDown)
	// JupyterLab would take these keys to cut the cell, or to leave it.
	r.change("the share", input.KeyX, input.Tab, input.ArrowUp)
	r.change("the loss", input.Tab, input.Tab, input.PageUp)
	r.change("the delay", input.Tab, input.ArrowDown)
	r.await("the rows have labels and times", says("yours")+" && "+says("0.51")+" && "+says("steps_median"))
	r.photograph("explorer")
}

func (r reader) abandonASlowChoice() {
	r.focusOn("graph")
	r.press(input.ArrowDown)
	r.await("the slow choice is marked", isBusy)
	r.photograph("explorer-busy")
	r.press(input.Escape)
	r.await("it is cancelled", says("This choice was cancelled")+` && !`+isBusy+` && !all(".pushsum-progress").length`)
	r.press(input.Tab, input.ArrowDown)
	r.await("another slow choice is marked", isBusy)
	r.focusOn("graph")
	r.change("moving on", input.ArrowUp)
}

func (r reader) reloadTheExplorer() {
	r.menu("File", "Save Notebook")
	r.await("it is saved", `!document.querySelector(".jp-mod-dirty.jp-mod-current")`)
	r.holds(`globalThis.isOldPage = true`)
	check(r.t, r.page.Reload())
	r.await("the page is new", `!globalThis.isOldPage`)
	r.awaitKernel("10-explorer.ipynb")
	r.await("the dead controls say how to restart", says("Run this cell again to restart")+` && !`+isLive)
	r.await("they show no stale choice", `[...document.querySelectorAll(".pushsum-controls select")].every(menu => !menu.checkVisibility())`)
	check(r.t, r.element(controls+"[role=status]", ".").ScrollIntoView())
	r.photograph("explorer-reloaded")

	r.runExplorer(func() {}) // only a kernel that has come free can run it
	r.focusOn("protocol")
	r.change("the protocol", input.ArrowDown)
	check(r.t, r.element(controls+"button", "Done").Focus())
	r.press(input.Enter)
	r.awaitAllCells()
}
