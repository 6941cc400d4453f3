//go:build linux || darwin

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func sent(kind, request, content string) [][]byte {
	return bytes.Split(fmt.Appendf(nil, "topic\x00%s\x00signature\x00{\"msg_type\":%q}\x00{\"msg_id\":%q}\x00{}\x00%s", delimiter, kind, request, content), []byte{0})
}

func wire(messages ...[][]byte) []byte {
	out := appendFrames(make([]byte, greetingSize), [][]byte{[]byte("\x05READY")}, commandFlag)
	for _, frames := range messages {
		out = appendFrames(out, frames, 0)
	}
	return out
}

func relayed(t *testing.T, filter filter, messages ...[][]byte) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := relay(&out, bytes.NewReader(wire(messages...)), []byte("key"), filter); !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	return out.Bytes()
}

// told lists the kind of each message that reaches Jupyter, with its error or its display's id.
func told(t *testing.T, filter filter, messages ...[][]byte) string {
	t.Helper()
	var all []string
	for in := bufio.NewReader(bytes.NewReader(relayed(t, filter, messages...)[greetingSize:])); ; {
		frames, _, err := readFrames(in)
		if err != nil {
			return strings.Join(all, ", ")
		}
		if m := decode(frames); m != nil {
			all = append(all, strings.TrimSpace(m.kind+" "+m.content.Evalue+m.content.Transient.DisplayID))
		}
	}
}

func shown(id, mime, text string) [][]byte {
	content, _ := json.Marshal(map[string]any{"data": map[string]string{mime: text}, "transient": map[string]string{"display_id": id}})
	return sent("display_data", "a", string(content))
}

var (
	input = sent("execute_input", "a", `{"code": "%%\nf()", "execution_count": 1}`)
	exit  = sent("stream", "a", `{"name": "stderr", "text": "exit status 1\n"}`)
	idle  = sent("status", "a", `{}`)
)

func failed(evalue string) [][]byte { return sent("error", "a", fmt.Sprintf(`{"evalue": %q}`, evalue)) }

func TestACellThatSucceedsPassesByteForByte(t *testing.T) {
	messages := [][][]byte{
		input, exit, // of a shell command, which fails no cell
		shown("", "image/png", strings.Repeat("x", 70000)), sent("comm_msg", "b", `{"data": 7}`),
		{make([]byte, 255), make([]byte, 256), {}}, idle,
	}
	if got := relayed(t, (&narrator{history: newHistory()}).filter, messages...); !bytes.Equal(got, wire(messages...)) {
		t.Errorf("got %.500q", got)
	}
}

func TestAFailedCellEndsInOneError(t *testing.T) {
	const bar = `<progress class="pushsum-progress">`
	report := shown("", "text/html", `<style>.gonb-err-location {}</style><div>undefined: g<div class="gonb-err-context"><div>a</div>b</div></div>`)
	for want, messages := range map[string][][][]byte{
		"error it is wrong":   {shown("", failureMIME, "it is wrong"), exit, failed("exit status 1")},
		"error exit status 1": {exit, failed("exit status 1")},
		"display_data ended, display_data ended, display_data running, update_display_data running, error The cell was interrupted.": {
			shown("ended", "text/html", bar), shown("ended", "text/html", ""), shown("running", "text/html", bar), failed("signal: interrupt"),
		},
		"display_data, error The cell does not compile, for the reason above. If an earlier cell declares g, run that cell first.": {
			report, failed(`failed to run "go build": exit status 1`),
		},
	} {
		h := newHistory()
		got := told(t, (&narrator{history: h}).filter, slices.Concat([][][]byte{input}, messages, [][][]byte{idle})...)
		if want := "execute_input, " + want + ", status"; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		_, reason, _ := strings.Cut(want, "error ")
		if got := told(t, h.rewordReply, sent("execute_reply", "a", `{"status": "error", "evalue": "exit status 1"}`)); got != "execute_reply "+reason {
			t.Errorf("the reply is %q, want %q", got, reason)
		}
	}
}
