package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/heatsweep/heatsweep/output/internal/thousands"
)

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// listedOf lists the first items of so many.
func listedOf(items []string, all int) string {
	if all > len(items) {
		items = append(slices.Clip(items), whole(all-len(items))+" more")
	}
	return listed(items)
}

// firstOf joins at most so many items with commas, and dots stand for the rest.
func firstOf(items []string, most int) string {
	return strings.Join(items[:min(len(items), most)], ", ") + either(len(items) > most, ", ...", "")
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
	return strings.Join(nonEmpty(texts...), " ")
}

func nonEmpty(texts ...string) []string { return without(texts, "") }
