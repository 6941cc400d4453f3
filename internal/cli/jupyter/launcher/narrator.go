//go:build linux || darwin

package main

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// A cell that finds failureVariable set sends the reason for its failure as a
// result of the type failureMIME, and leaves it to the launcher to say it.
// internal/output/notebook has the same two names.
const (
	failureVariable = "PUSHSUM_KERNEL_SAYS_FAILURES"
	failureMIME     = "application/vnd.pushsum.failure"
)

var (
	exitNotice = regexp.MustCompile(`^(\^C\n)?(exit status \d+|signal: [a-z ]+)\n$`)
	markup     = regexp.MustCompile(`(?s)<style>.*?</style>|<div class="gonb-err-context">.*?</div></div>|<[^>]*>`)
)

// A narrator makes a failed cell end in one message, for one of Jupyter's connections.
type narrator struct {
	*history
	run *run
}

// A run is what is known of the cell that is running.
type run struct {
	cell
	request string
	reason  string     // as the cell itself gave it
	held    []*message // GoNB's own reports, until it is clear whether an error follows
	bars    []string   // the ids of the progress bars on the page
}

func (n *narrator) filter(m *message) []*message {
	if m.kind == "execute_input" {
		n.run = &run{cell: cell{m.content.Code, m.content.Count}, request: m.parent}
		n.remember(n.run.cell)
	}
	r := n.run
	if r == nil || m.parent != r.request {
		return []*message{m}
	}
	page := m.shown("text/html")
	switch {
	case m.shown(failureMIME) != "":
		r.reason = m.shown(failureMIME)
		return nil
	case m.kind == "stream" && exitNotice.MatchString(m.content.Text), strings.Contains(page, ".gonb-err-location"):
		r.held = append(r.held, m)
		return nil
	case m.kind == "error":
		return slices.Concat(r.clearBars(m), n.fail(m))
	case m.content.Transient.DisplayID != "":
		r.bars = slices.DeleteFunc(r.bars, func(id string) bool { return id == m.content.Transient.DisplayID })
		if strings.Contains(page, `class="pushsum-progress"`) {
			r.bars = append(r.bars, m.content.Transient.DisplayID)
		}
	}
	out := r.held
	r.held = nil
	if m.kind == "status" { // the cell is over
		out = append(out, r.clearBars(m)...)
	}
	return append(out, m)
}

// clearBars removes the bars of jobs that never got to their end.
func (r *run) clearBars(like *message) (updates []*message) {
	for _, id := range r.bars {
		updates = append(updates, like.sibling("update_display_data", map[string]any{
			"data": map[string]string{"text/plain": "", "text/html": ""}, "metadata": struct{}{},
			"transient": map[string]string{"display_id": id},
		}))
	}
	r.bars = nil
	return updates
}

// fail returns the end of a failed cell.
func (n *narrator) fail(m *message) []*message {
	r := n.run
	reports := slices.DeleteFunc(r.held, func(held *message) bool { return held.kind == "stream" })
	r.held = nil
	said := m.content.Evalue // which has the compiler's words if there is no report
	for _, report := range reports {
		said += "\n" + html.UnescapeString(markup.ReplaceAllString(report.shown("text/html"), ""))
	}
	reason := r.reason
	if reason == "" {
		reason = n.mistake(r.cell, said)
	}
	if reason != "" {
		reports = nil
	} else {
		reason = reword(m.content.Evalue, said)
	}
	n.settle(r.request, reason)
	if reason != "" {
		m = m.with(contentFrame, errorFields(reason))
	}
	return append(reports, m)
}

func errorFields(reason string) map[string]any {
	return map[string]any{"evalue": reason, "traceback": []string{reason}}
}

// A history is what all of a kernel's connections share.
type history struct {
	lock    sync.Mutex
	locals  map[string]int    // the last cell that made each name below its %%
	reasons map[string]string // for each failed request; empty to keep GoNB's
}

func newHistory() *history {
	return &history{locals: map[string]int{}, reasons: map[string]string{}}
}

func (h *history) settle(request, reason string) {
	h.lock.Lock()
	defer h.lock.Unlock()
	h.reasons[request] = reason
}

// rewordReply gives the reply the error's words, since tools such as nbconvert
// quote that one. The error is sent first, but on another connection.
func (h *history) rewordReply(m *message) []*message {
	if m.kind != "execute_reply" || m.content.Status != "error" {
		return []*message{m}
	}
	for deadline := time.Now().Add(2 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		h.lock.Lock()
		reason, settled := h.reasons[m.parent]
		h.lock.Unlock()
		if reason != "" {
			m = m.with(contentFrame, errorFields(reason))
		}
		if settled {
			break
		}
	}
	return []*message{m}
}
