package notebook

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"pushsum/internal/base/progress"
)

func TestFailPrintsOneSentenceAndExits(t *testing.T) {
	if os.Getenv("FAIL_NOW") != "" {
		Fail(errors.New("graphs: no such\ngraph"))
	}
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "FAIL_NOW=1")
	out, _ := child.CombinedOutput()
	if code := child.ProcessState.ExitCode(); code != 1 || string(out) != "graphs: no such graph\n" {
		t.Errorf("exit code %d after %q", code, out)
	}
}

func TestCapturesNest(t *testing.T) {
	outer, err := Capture(func() {
		inner, err := Capture(func() {
			Show(Output{Text: "inner"})
			Fail(os.ErrClosed)
		})
		if len(inner) != 1 || err != os.ErrClosed {
			t.Errorf("the inner capture got %v, %v", inner, err)
		}
		Show(Output{Text: "outer"})
	})
	if err != nil || len(outer) != 1 || outer[0].Text != "outer" {
		t.Errorf("the outer capture got %v, %v", outer, err)
	}
}

func TestEscape(t *testing.T) {
	if got, want := Escape("<a b=\"c\">&\x1b\u202e\xff"), "&lt;a b=&#34;c&#34;&gt;&amp;���"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestProgressBarGoesAwayWhenDone(t *testing.T) {
	state := progress.State{Label: "<job>", Done: 1, Total: 4, Elapsed: time.Second}
	if page := progressBar(state).HTML; !strings.Contains(page, `value="0.250"`) || !strings.Contains(page, "&lt;job&gt;") {
		t.Errorf("got %s", page)
	}
	state.Finished = true
	if out := progressBar(state); out.HTML != "" || out.Text != "" {
		t.Errorf("a finished job leaves %v", out)
	}
}

func TestANoticeIsALastingNoteOfPlainText(t *testing.T) {
	outputs, err := Capture(func() { showNotice("Note on <i>", "skipped <script>") })
	if err != nil || len(outputs) != 1 {
		t.Fatalf("got %v, %v", outputs, err)
	}
	if out := outputs[0]; !out.Lasting || !strings.Contains(out.HTML, Neutral) || !strings.Contains(out.HTML, "&lt;i&gt;</b><br>skipped &lt;script&gt;") {
		t.Errorf("got %+v", out)
	}
}
