package show

import "testing"

func TestRequireSpeaksOnlyWhenItIsNotMet(t *testing.T) {
	if text, err := shown(func() { Require(true, "unsaid") }); text != "" || err != nil {
		t.Errorf("showed %q and ended with %v", text, err)
	}
	if _, err := shown(func() { Require(false, "Choose at most %d.", 400) }); err == nil || err.Error() != "Choose at most 400." {
		t.Errorf("ended with %v", err)
	}
}
