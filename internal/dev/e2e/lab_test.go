//go:build linux || darwin

package e2e

import (
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

var labAddress = regexp.MustCompile(`http://127\.0\.0\.1:\d+/\S+\n`)

// freePort is one that the system has just handed out.
func freePort(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	check(t, listener.Close())
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

// startLab returns the address that a `lab` command prints.
func startLab(t *testing.T, cmd *exec.Cmd) (*process, *url.URL) {
	t.Helper()
	lab := start(t, cmd)
	lab.await("it printed its address", func() bool { return labAddress.MatchString(lab.output()) })
	address, err := url.Parse(strings.TrimSpace(labAddress.FindString(lab.output())))
	check(t, err)
	return lab, address
}

func ask(t *testing.T, method, address, body string) (status int, answer string) {
	t.Helper()
	request, err := http.NewRequest(method, address, strings.NewReader(body))
	check(t, err)
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	content, err := io.ReadAll(response.Body)
	check(t, err)
	check(t, response.Body.Close())
	return response.StatusCode, string(content)
}

func TestLabOpensTheTourBehindAToken(t *testing.T) {
	dir, own := t.TempDir(), t.TempDir()
	write(t, filepath.Join(own, "jupyter_server_config.json"), `{"IdentityProvider": {"token": ""}}`)
	// It keeps the page that it is sent to, which is a file that redirects.
	write(t, filepath.Join(own, "browser"), "#!/bin/sh\ncp \"${1#file://}\" \"$0.part\" && mv \"$0.part\" \"$0.opened\"\n")
	cmd := withEnv(pushsum(t, dir, "lab"), "JUPYTER_CONFIG_DIR="+own, "JUPYTER_TOKEN=", "WSL_DISTRO_NAME=", "BROWSER="+filepath.Join(own, "browser"))
	lab, address := startLab(t, cmd)
	lab.await("it opened a browser", func() bool { return exists(own, "browser.opened") })
	wantAll(t, read(t, own, "browser.opened"), "/lab/tree/notebooks/00-tour.ipynb", address.Query().Get("token"))

	api := "http://" + address.Host + "/api/"
	if status, _ := ask(t, "GET", api+"contents", ""); status != http.StatusForbidden {
		t.Errorf("without the token the status is %d, want 403", status)
	}
	_, tour := ask(t, "GET", api+"contents/notebooks/00-tour.ipynb?"+address.RawQuery, "")
	wantAll(t, tour, `"trusted": true`)
	wantNone(t, tour, `"trusted": false`)
	_, kernels := ask(t, "GET", api+"kernelspecs?"+address.RawQuery, "")
	wantAll(t, kernels, `"default": "gonb-pushsum"`)
	wantNone(t, kernels, "python3")
	_, answer := ask(t, "POST", api+"kernels?"+address.RawQuery, `{"name": "gonb"}`)
	var kernel struct{ ID string }
	if json.Unmarshal([]byte(answer), &kernel) != nil || kernel.ID == "" {
		t.Fatalf("asking for plain GoNB: %s", answer)
	}
	if status, answer := ask(t, "POST", api+"kernels/"+kernel.ID+"/restart?"+address.RawQuery, ""); status != http.StatusOK {
		t.Errorf("restarting the kernel: %d %s", status, answer)
	}

	wantAll(t, start(t, pushsum(t, dir, "lab", "--no-browser", "--port", address.Port())).exits(1), "port "+address.Port())
	lab.stop(syscall.SIGTERM, 0)
	wantNone(t, lab.output(), "goexec.go", "ServerApp")
}

// `go run` does not pass a signal on to its program.
func TestKillingGoRunStopsTheLab(t *testing.T) {
	if testing.Short() {
		t.Skip("needs the kernel and Jupyter")
	}
	lab, _ := startLab(t, inDir(inClone(t), "go", "run", ".", "lab", "--no-browser", "--port", freePort(t)))
	lab.stop(os.Kill, -1)
}
