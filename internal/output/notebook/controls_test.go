package notebook

import (
	"strings"
	"testing"
)

func TestNewestReportWinsInAnyOrder(t *testing.T) {
	waiting := make(chan report, 2)
	waiting <- report{Serial: 5}
	waiting <- report{Serial: 4}
	if got := newest(report{Serial: 2}, report{Serial: 3}, waiting); got.Serial != 5 || len(waiting) != 0 {
		t.Errorf("got %v, with %d left", got, len(waiting))
	}
}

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
	page := controlsHTML("id", []Control{{Label: "<i>", Options: []string{"</select><b>"}}})
	if strings.Contains(page, "<i>") || !strings.Contains(page, "&lt;/select&gt;&lt;b&gt;") {
		t.Errorf("got %s", page)
	}
}
