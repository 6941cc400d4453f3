//go:build linux || darwin

package main

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"time"
)

// GoNB words a failed cell's report itself, and has no way to change it. So the
// launcher takes Jupyter's two ports that carry such reports, and passes each
// connection on to GoNB. It works on the bytes of ZMTP 3, ZeroMQ's wire format:
// a socket of a ZeroMQ library would lose what is sent before it has subscribed.

// A filter returns what to send in place of one of the kernel's messages.
type filter func(*message) []*message

// startRelays writes a connection file for GoNB in dir, and returns its path.
func startRelays(connectionFile, dir string) (string, error) {
	content, err := os.ReadFile(connectionFile)
	if err != nil {
		return "", err
	}
	var connection map[string]any
	if err := json.Unmarshal(content, &connection); err != nil {
		return "", err
	}
	if connection["transport"] != "tcp" || connection["signature_scheme"] != "hmac-sha256" {
		return "", errors.New("the connection is not the usual signed TCP")
	}
	ip, _ := connection["ip"].(string)
	key, _ := connection["key"].(string)
	shared := newHistory()
	var listeners []net.Listener
	var starts []func()
	for name, newFilter := range map[string]func() filter{
		"iopub_port": func() filter { return (&narrator{history: shared}).filter },
		"shell_port": func() filter { return shared.rewordReply },
	} {
		port, _ := connection[name].(float64)
		outer, err := net.Listen("tcp", net.JoinHostPort(ip, strconv.Itoa(int(port))))
		if err != nil {
			closeAll(listeners)
			return "", err
		}
		listeners = append(listeners, outer)
		inner, err := net.Listen("tcp", net.JoinHostPort(ip, "0"))
		if err != nil {
			closeAll(listeners)
			return "", err
		}
		defer func() { _ = inner.Close() }() // held until both are chosen, so that they differ
		connection[name] = inner.Addr().(*net.TCPAddr).Port
		starts = append(starts, func() { serve(outer, inner.Addr().String(), []byte(key), newFilter) })
	}
	// GoNB reads the kernel's id from the file's name.
	path := filepath.Join(dir, filepath.Base(connectionFile))
	if content, err = json.Marshal(connection); err == nil {
		err = os.WriteFile(path, content, 0o600)
	}
	if err != nil {
		closeAll(listeners)
		return "", err
	}
	for _, start := range starts {
		go start()
	}
	return path, nil
}

func closeAll(listeners []net.Listener) {
	for _, l := range listeners {
		_ = l.Close()
	}
}

func serve(outer net.Listener, inner string, key []byte, newFilter func() filter) {
	for {
		client, err := outer.Accept()
		if err != nil {
			time.Sleep(100 * time.Millisecond) // such as too many open files
			continue
		}
		go func() {
			defer func() { _ = client.Close() }()
			kernel, err := dialPatiently(inner)
			if err != nil {
				return
			}
			relaying.Add(1)
			defer relaying.Add(-1)
			defer func() { _ = kernel.Close() }()
			go func() {
				_, _ = io.Copy(kernel, client)
				_ = kernel.Close()
			}()
			_ = relay(client, kernel, key, newFilter())
		}()
	}
}

// relaying counts the open connections to GoNB.
var relaying atomic.Int64

// awaitRelays lets the last messages of a GoNB that has ended reach Jupyter.
func awaitRelays() {
	for deadline := time.Now().Add(time.Second); relaying.Load() > 0 && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
}

// dialPatiently waits for GoNB to start.
func dialPatiently(address string) (net.Conn, error) {
	for deadline := time.Now().Add(20 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		if conn, err := net.Dial("tcp", address); err == nil || time.Now().After(deadline) {
			return conn, err
		}
	}
}

// The greeting's size and a frame's flags, from https://rfc.zeromq.org/spec/23/.
const (
	greetingSize = 64
	moreFlag     = 1
	longFlag     = 2
	commandFlag  = 4
)

// relay passes on all that the kernel sends on one connection.
func relay(client io.Writer, kernel io.Reader, key []byte, filter filter) error {
	if _, err := io.CopyN(client, kernel, greetingSize); err != nil {
		return err
	}
	in := bufio.NewReader(kernel)
	for {
		frames, command, err := readFrames(in)
		if err != nil {
			return err
		}
		var out []byte
		if m := decode(frames); m == nil {
			out = appendFrames(out, frames, command)
		} else {
			for _, m := range filter(m) {
				out = appendFrames(out, m.encode(key), 0)
			}
		}
		if _, err := client.Write(out); err != nil {
			return err
		}
	}
}

// readFrames reads one message, or one command of the handshake.
func readFrames(in *bufio.Reader) (frames [][]byte, command byte, err error) {
	for {
		flags, err := in.ReadByte()
		if err != nil {
			return nil, 0, err
		}
		var size [8]byte
		first := len(size) - 1
		if flags&longFlag != 0 {
			first = 0
		}
		if _, err := io.ReadFull(in, size[first:]); err != nil {
			return nil, 0, err
		}
		length := binary.BigEndian.Uint64(size[:])
		if length > 1<<32 {
			return nil, 0, fmt.Errorf("a frame claims %d bytes", length)
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(in, body); err != nil {
			return nil, 0, err
		}
		if frames = append(frames, body); flags&moreFlag == 0 {
			return frames, flags & commandFlag, nil
		}
	}
}

func appendFrames(out []byte, frames [][]byte, command byte) []byte {
	for i, body := range frames {
		flags := command
		if i < len(frames)-1 {
			flags |= moreFlag
		}
		if len(body) > 255 {
			out = binary.BigEndian.AppendUint64(append(out, flags|longFlag), uint64(len(body)))
		} else {
			out = append(out, flags, byte(len(body)))
		}
		out = append(out, body...)
	}
	return out
}
