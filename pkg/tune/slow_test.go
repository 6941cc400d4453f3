package tune_test

import "testing"

// skipIfShort marks a test of some seconds, which the race detector would make minutes.
func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("takes some seconds")
	}
}
