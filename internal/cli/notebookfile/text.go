package notebookfile

import "strings"

// Text reads text that nbformat stores either whole or as a list of lines.
func Text(value any) (text string, ok bool) {
	lines, isList := value.([]any)
	if !isList {
		lines = []any{value}
	}
	var all strings.Builder
	for _, line := range lines {
		part, isText := line.(string)
		if !isText {
			return "", false
		}
		all.WriteString(part)
	}
	return all.String(), true
}
