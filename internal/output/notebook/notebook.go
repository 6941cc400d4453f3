// Package notebook sends output to the GoNB kernel, or to the terminal when no
// kernel is running the program.
package notebook

import (
	"fmt"
	"html"
	"os"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"pushsum/internal/base/printable"
)

// An Output is one result of a cell, in each form that it has.
type Output struct {
	Text  string // for terminals, and for viewers that show nothing else
	HTML  string
	PNG   []byte
	Width int // of the picture on the page, in CSS pixels
	// Lasting marks what is said only once, and so must outlive a redraw.
	Lasting bool
}

// Running reports whether this program is a cell. A program that a cell starts,
// such as a Slurm job, inherits the kernel's variables but must not use its pipe.
func Running() bool {
	return gonbui.IsNotebook && strings.HasPrefix(os.Args[0], os.Getenv(protocol.GONB_TMP_DIR_ENV))
}

// Show appends out to the cell's results.
func Show(out Output) {
	switch {
	case keep(out):
	case Running():
		Update("", out)
	default:
		fmt.Println(out.Text)
	}
}

// Update replaces the result with this id, or appends it if the id is new or empty.
func Update(id string, out Output) {
	data := &protocol.DisplayData{DisplayID: id, Data: map[protocol.MIMEType]any{protocol.MIMETextPlain: out.Text}}
	if out.PNG != nil {
		data.Data[protocol.MIMEImagePNG] = out.PNG
		data.Metadata = map[string]any{string(protocol.MIMEImagePNG): map[string]int{"width": out.Width}}
	} else {
		data.Data[protocol.MIMETextHTML] = out.HTML
	}
	if takesNewPlace(id) {
		awaitPrinted()
	}
	gonbui.SendData(data)
	// The kernel drops whatever is still in the pipe when the program ends.
	gonbui.Sync()
}

// NewID returns an id that no other cell of this kernel has used.
func NewID() string { return "pushsum-" + gonbui.UniqueId() }

// Fail prints err as one sentence and fails the cell, by ending its program.
// Within Capture it ends only the captured function.
func Fail(err error) {
	capture.Lock()
	captured := capture.outputs != nil
	capture.Unlock()
	if captured {
		panic(failure{err})
	}
	exit(err)
}

// Where the kernel's launcher sets failureVariable, it takes a result of the type
// failureMIME as the cell's error, in place of GoNB's "exit status 1".
const (
	failureVariable = "PUSHSUM_KERNEL_SAYS_FAILURES"
	failureMIME     = "application/vnd.pushsum.failure"
)

func exit(err error) {
	reason := printable.Line(err.Error())
	if Running() {
		awaitPrinted()
	}
	if Running() && os.Getenv(failureVariable) == "true" && reason != "" {
		gonbui.SendData(&protocol.DisplayData{Data: map[protocol.MIMEType]any{failureMIME: reason}})
		gonbui.Sync()
	} else {
		fmt.Fprintln(os.Stderr, reason)
	}
	os.Exit(1)
}

type failure struct{ err error }

// Cause returns the error behind a recovered panic.
func Cause(recovered any) error {
	switch cause := recovered.(type) {
	case failure:
		return cause.err
	case error:
		return fmt.Errorf("the code panicked: %w", cause)
	}
	return fmt.Errorf("the code panicked: %v", recovered)
}

var capture struct {
	sync.Mutex
	outputs *[]Output
}

// keep hands out to the running Capture, if there is one.
func keep(out Output) bool {
	capture.Lock()
	defer capture.Unlock()
	if capture.outputs != nil {
		*capture.outputs = append(*capture.outputs, out)
	}
	return capture.outputs != nil
}

// Capture runs f, and returns what it would have shown and failed with.
func Capture(f func()) (outputs []Output, err error) {
	capture.Lock()
	outer := capture.outputs
	capture.outputs = &outputs
	capture.Unlock()
	defer func() {
		capture.Lock()
		capture.outputs = outer
		capture.Unlock()
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	f()
	return outputs, nil
}

// Escape returns HTML that reads as text.
func Escape(text string) string { return html.EscapeString(printable.Line(text)) }

// Block wraps HTML so that MathJax leaves its dollar signs and backslashes
// alone. The two classes are those of MathJax 2 and 3.
func Block(style, content string) string {
	return `<div class="tex2jax_ignore mathjax_ignore" style="` + style + `">` + content + `</div>`
}

// Colours of a note's rule, which show on light and dark pages alike.
const (
	Good    = "#009e73"
	Bad     = "#d55e00"
	Caution = "#e69f00"
	Neutral = "#999999"
)

// Note returns a headline and its details beside a coloured rule.
func Note(colour, headline, details string) Output {
	out := Output{Text: printable.Line(headline), HTML: "<b>" + Escape(headline) + "</b>"}
	if details != "" {
		out.Text += ": " + printable.Line(details)
		out.HTML += "<br>" + Escape(details)
	}
	out.HTML = Block("border-left:4px solid "+colour+";padding:2px 10px;margin:4px 0", out.HTML)
	return out
}
