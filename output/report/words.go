package report

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/output/internal/thousands"
)

func either[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// listedOf lists the first items of so many.
func listedOf(items []string, all int) string {
	if all > len(items) {
		items = append(items[:len(items):len(items)], whole(all-len(items))+" more")
	}
	return listed(items)
}

func whole(n int) string { return thousands.Separated(strconv.Itoa(n)) }

func counted(n int, noun string) string {
	return whole(n) + " " + noun + either(n == 1, "", "s")
}

func capitalized(text string) string {
	letters := []rune(text)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}

// sentences joins those that are not empty.
func sentences(texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, " ")
}
