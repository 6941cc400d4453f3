//go:build linux || darwin

package main

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
)

// The frames of a Jupyter message follow its routing and this delimiter.
const delimiter = "<IDS|MSG>"

const (
	signatureFrame = iota + 1
	headerFrame
	parentFrame
	metadataFrame
	contentFrame
)

// A message is one of Jupyter's, with the fields that the launcher reads.
type message struct {
	frames  [][]byte
	start   int // the delimiter's place
	changed bool

	kind, parent string
	content      struct {
		Code, Text, Evalue, Status string
		Count                      int `json:"execution_count"`
		Data                       map[string]any
		Transient                  struct {
			DisplayID string `json:"display_id"`
		}
	}
}

// decode returns nil for frames that are no such message.
func decode(frames [][]byte) *message {
	start := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if start < 0 || len(frames) <= start+contentFrame {
		return nil
	}
	var header, parent struct {
		ID   string `json:"msg_id"`
		Kind string `json:"msg_type"`
	}
	m := &message{frames: frames, start: start}
	// A field of another type is left empty, and its message then passes unchanged.
	_ = json.Unmarshal(frames[start+headerFrame], &header)
	_ = json.Unmarshal(frames[start+parentFrame], &parent)
	_ = json.Unmarshal(frames[start+contentFrame], &m.content)
	m.kind, m.parent = header.Kind, parent.ID
	return m
}

// shown returns one form of a displayed result.
func (m *message) shown(mime string) string {
	text, _ := m.content.Data[mime].(string)
	return text
}

// with returns a copy with new values for these fields of a frame.
func (m *message) with(frame int, fields map[string]any) *message {
	changed := *m
	changed.frames, changed.changed = slices.Clone(m.frames), true
	all := map[string]any{}
	_ = json.Unmarshal(m.frames[m.start+frame], &all)
	for name, value := range fields {
		all[name] = value
	}
	changed.frames[m.start+frame], _ = json.Marshal(all)
	return &changed
}

// sibling returns a new message in answer to the same request.
func (m *message) sibling(kind string, content map[string]any) *message {
	s := m.with(headerFrame, map[string]any{"msg_id": rand.Text(), "msg_type": kind})
	s.frames[s.start+contentFrame], _ = json.Marshal(content)
	return s
}

func (m *message) encode(key []byte) [][]byte {
	if m.changed && len(key) > 0 {
		signature := hmac.New(sha256.New, key)
		for _, frame := range m.frames[m.start+headerFrame : m.start+contentFrame+1] {
			signature.Write(frame)
		}
		m.frames[m.start+signatureFrame] = hex.AppendEncode(nil, signature.Sum(nil))
	}
	return m.frames
}
