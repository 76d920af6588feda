// Package thousands makes long numbers easy to read.
package thousands

import "strings"

// Separated puts commas between the thousands of a number, which has no exponent.
func Separated(text string) string {
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
