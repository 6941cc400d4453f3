package notebook

import (
	"strings"
	"testing"
)

func TestMoveIgnoresPositionsThatDoNotExist(t *testing.T) {
	controls := []Control{{Options: []string{"a", "b"}}}
	for _, positions := range [][]int{nil, {0}, {2}, {-1}, {0, 1}} {
		if move(controls, positions) {
			t.Errorf("%v moved a control", positions)
		}
	}
	if !move(controls, []int{1}) || controls[0].Position != 1 {
		t.Errorf("the control is at %d", controls[0].Position)
	}
}

func TestControlsKeepTextAsText(t *testing.T) {
	page := panel("id", []Control{{Label: "<i>", Options: []string{"</select><b>"}}}).HTML
	if strings.Contains(page, "<i>") || !strings.Contains(page, "&lt;/select&gt;&lt;b&gt;") {
		t.Errorf("got %s", page)
	}
}
