package printable

// Shorten cuts the middle out of a text that is too long for a message.
func Shorten(text string) string { return keepEnds(text, 70, 40) }

// ShortenTo cuts the middle out of a text of more than limit characters.
func ShortenTo(text string, limit int) string {
	tail := (limit - 1) / 3
	return keepEnds(text, limit-1-tail, tail)
}

func keepEnds(text string, head, tail int) string {
	letters := []rune(text)
	if len(letters) <= head+1+tail {
		return text
	}
	return string(letters[:head]) + "…" + string(letters[len(letters)-tail:])
}
