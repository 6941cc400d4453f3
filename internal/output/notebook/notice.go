package notebook

import (
	"pushsum/internal/base/notice"
	"pushsum/internal/base/stop"
)

func init() {
	if Running() {
		notice.SetDisplay(showNotice)
		stop.EndCell = exit
	}
}

func showNotice(headline, details string) {
	out := Note(Neutral, headline, details)
	out.Lasting = true
	Show(out)
}
