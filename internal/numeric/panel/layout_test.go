package panel

import "testing"

func entry(i, k int) float64 { return float64(1000*max(i, k) + min(i, k) + 1) }

func TestAPackedMatrixUnpacksToItsColumns(t *testing.T) {
	for _, n := range []int{1, Width, Width + 1, 3*Width - 2} {
		l := NewLayout(n)
		packed, work := make([]float64, l.PackedSize()), l.NewWork()
		for i := range n {
			for k := range i + 1 {
				packed[l.Index(i, k)] = entry(i, k)
			}
		}
		l.MirrorAll(packed)
		for j := range l.Panels {
			l.Unpack(l.Panel(work.Full, j), packed, j)
		}
		for j := range l.Panels {
			l.TransposedPanel(work.Scratch[0].First, work.Full, j, 0)
			for at, got := range l.Panel(work.Full, j) {
				i, k, want := at/Width, j*Width+at%Width, 0.0
				if max(i, k) < n {
					want = entry(i, k)
				}
				if got != want || work.Scratch[0].First[at] != want {
					t.Fatalf("N = %d: (%d, %d) is %v, and %v in the transpose; want %v", n, i, k, got, work.Scratch[0].First[at], want)
				}
			}
		}
	}
}
