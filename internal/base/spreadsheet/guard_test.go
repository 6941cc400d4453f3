package spreadsheet

import "testing"

func TestGuardMarksOnlyWhatWouldChangeAndCanBeUndone(t *testing.T) {
	for text, guarded := range map[string]bool{
		"": false, "plain": false, "'quoted": false, "42": false, "3 cats": false,
		"=1+1": true, " @sum": true, "＝x": true, "'=1": true, "007": true, "1/2": true, "123456789012": true,
	} {
		want := text
		if guarded {
			want = "'" + text
		}
		if got := Guard(text); got != want || Unguard(got) != text {
			t.Errorf("%q becomes %q and then %q, want %q and back", text, got, Unguard(got), want)
		}
	}
}
