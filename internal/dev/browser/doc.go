// Package browser uses JupyterLab in Chromium, as a reader would. TestInABrowser
// in internal/dev/e2e starts the server, and runs this package's test against it.
//
// It is a module of its own, so that neither a user's set-up nor gopls fetches
// the library that drives the browser.
package browser
