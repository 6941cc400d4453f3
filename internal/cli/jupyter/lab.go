package jupyter

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

const tourPath = "/lab/tree/notebooks/00-tour.ipynb"

// LabSettings says how Lab serves.
type LabSettings struct {
	Port      int // 0 means the first free one from 8888
	NoBrowser bool
}

// Lab serves JupyterLab on the workspace, on loopback and behind a token, until
// ctx ends or the user shuts it down.
func Lab(ctx context.Context, host Host, settings LabSettings) error {
	w, err := findWorkspace()
	if err != nil {
		return err
	}
	if err := w.layOut(host); err != nil {
		return err
	}
	s, err := startSession(ctx, host, w, "lab")
	if err != nil {
		return err
	}
	defer s.close()
	token := rand.Text()
	configFile, err := s.configureLab(w, settings, token)
	if err != nil {
		return err
	}
	// JupyterLab takes its own command line over its built-in defaults, but not a file's.
	arguments := []string{"--config=" + configFile, "--LabApp.default_url=" + tourPath}
	cmd, err := s.script(ctx, w.root, "serve.py", map[string]any{"arguments": arguments, "trusted": w.shippedNotebooks(host)})
	if err != nil {
		return err
	}
	ended := make(chan error, 1)
	go func() { ended <- runToEnd(cmd) }()
	for poll := time.Tick(100 * time.Millisecond); ; {
		select {
		case <-poll:
			if address, ok := s.listeningAddress(); ok {
				poll = nil
				_, _ = fmt.Fprintf(host.Results, "JupyterLab is serving %s at\n\n    http://%s%s?token=%s\n\nIts log is %s\nPress Ctrl-C to stop it.\n",
					w.root, address, tourPath, token, s.log.Name())
			}
		case err := <-ended:
			if err != nil && ctx.Err() == nil {
				return fmt.Errorf("JupyterLab failed (%w)%s", err, s.logTail())
			}
			_, _ = fmt.Fprintln(host.Progress, "JupyterLab has stopped.")
			return nil
		}
	}
}

// configureLab returns the file of the server's settings. Given that file,
// Jupyter ignores the machine's own, which might open the server to others.
func (s *session) configureLab(w workspace, settings LabSettings, token string) (string, error) {
	browser := !settings.NoBrowser && hasDesktop()
	server := map[string]any{
		"ip": "127.0.0.1", "root_dir": w.root, "allow_root": true, "open_browser": browser, "token": token,
		// A browser on the Windows side cannot open a file on the Linux side.
		"use_redirect_file": os.Getenv("WSL_DISTRO_NAME") == "",
	}
	if settings.Port != 0 {
		server["port"], server["port_retries"] = settings.Port, 0
	}
	overrides := map[string]any{
		"@jupyterlab/apputils-extension:notification": map[string]any{"fetchNews": "false", "checkForUpdates": false},
		"@jupyterlab/notebook-extension:tracker":      map[string]any{"autoStartDefaultKernel": true},
	}
	if err := writeJSON(filepath.Join(s.dir, "config", "labconfig", "default_setting_overrides.json"), overrides); err != nil {
		return "", err
	}
	file := filepath.Join(s.dir, "lab.json")
	return file, writeJSON(file, map[string]any{
		"ServerApp":          server,
		"IdentityProvider":   map[string]any{"token": token},
		"MultiKernelManager": map[string]any{"default_kernel_name": KernelName},
		"LabApp": map[string]any{
			"open_browser":      browser,
			"extension_manager": "readonly",
			// Each folder remembers its own open tabs.
			"workspaces_dir": filepath.Join(s.cache.dir, "settings", "tabs", digest([]byte(w.root))),
		},
	})
}

// hasDesktop is false over plain ssh, where Python would start a text browser.
func hasDesktop() bool {
	return runtime.GOOS == "darwin" || os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY")+os.Getenv("BROWSER") != ""
}

// listeningAddress reads the port that the server chose, once it accepts connections.
func (s *session) listeningAddress() (string, bool) {
	dir := filepath.Join(s.dir, "runtime")
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if isServerFile, _ := filepath.Match("jpserver-*.json", entry.Name()); !isServerFile {
			continue
		}
		var server struct{ Port int }
		if content, err := os.ReadFile(filepath.Join(dir, entry.Name())); err != nil || json.Unmarshal(content, &server) != nil {
			continue
		}
		address := net.JoinHostPort("127.0.0.1", strconv.Itoa(server.Port))
		if connection, err := net.DialTimeout("tcp", address, time.Second); err == nil {
			return address, connection.Close() == nil
		}
	}
	return "", false
}

// shippedNotebooks lists the notebooks that are still as the binary carries them.
func (w workspace) shippedNotebooks(host Host) []string {
	paths := []string{}
	_ = eachFile(host.Source, "notebooks", func(name string, content []byte) error {
		if path := filepath.Join(w.root, name); strings.HasSuffix(name, ".ipynb") && digestOnDisk(path) == digest(content) {
			paths = append(paths, path)
		}
		return nil
	})
	return paths
}
