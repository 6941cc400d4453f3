package notebook

import "pushsum/internal/base/notice"

func init() {
	if Running() {
		notice.SetDisplay(showNotice)
	}
}

func showNotice(headline, details string) {
	out := Note(Neutral, headline, details)
	out.Lasting = true
	Show(out)
}
