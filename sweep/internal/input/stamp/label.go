package stamp

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	brackets = regexp.MustCompile(`\([^()]*\)|\[[^\[\]]*\]`)
	wordEnd  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	// zoneWord matches an offset, a name such as Europe/Berlin, or else a word.
	zoneWord = regexp.MustCompile(`(?i:UTC|GMT)[ _]?[-+\x{2212}] ?\d[\d:.,]*|(?:^| )[-+]\d[\d:.]*|\+\d[\d:.]*|` +
		`(?i:` + areas + `|US|Canada|Etc)(?:/[\w+-]+)+|[\pL\p{Sc}%]+`)

	// Words that hint at a zone without being on the list. CST and IST, for example, each stand for several.
	zoneHint = regexp.MustCompile(`(?i)^(.[sd]t|(ak|ac|aw|nz|sa|me)[sd]t|aet|art|brt|cat|clt|eat|hkt|ict|` +
		`msk|nzt|sgt|trt|wat|wib|lt|nem|eastern|central|mountain|pacific|atlantic|standard|daylight|prevailing|` +
		`.*(local|lokal|ortszeit).*)$`)
	// Words that may stand in brackets after the name of a time, such as the letters of yyyy-mm-dd.
	timeWord = regexp.MustCompile(`(?i)^(y+|m+|d+|h+|s+|f+|j+|t{1,2}|z|yyyymmdd(hh(mm(ss)?)?)?|hhmm|ddt?hh|[mun]s|[ap]m|` +
		`(sec|second|min|minute|hour|day)s?|hourly|daily|he|date|time|timestamp|iso|rfc|unix|epoch|` +
		`start|starting|begin|beginning|from|von|end|ending|to|bis|of|in|interval|period|delivery)$`)
)

// SplitCamelCase puts spaces between the words of a name such as localStartTime.
func SplitCamelCase(name string) string { return wordEnd.ReplaceAllString(name, "$1 $2") }

// ZoneColumns has the names, in lower case and without punctuation, of a column that gives each row's zone.
var ZoneColumns = []string{"timezone", "tz", "zeitzone", "utcoffset"}

const areas = "Africa|America|Asia|Atlantic|Australia|Europe|Pacific"

// ZoneIn returns the zone that the name of a column gives, or nil if it says nothing of one. It takes only what
// [Zone] knows. For whatever else looks like a zone, its error continues a sentence whose subject is the column.
func ZoneIn(label string) (*time.Location, error) {
	var found zonesNamed
	for _, part := range brackets.FindAllString(label, -1) {
		if zone, err := Zone(strings.TrimSpace(part[1 : len(part)-1])); err == nil {
			found.add(zone)
		} else {
			found.scan(part[1:len(part)-1], true)
		}
	}
	found.scan(brackets.ReplaceAllString(label, " "), false)
	switch {
	case len(found.zones) > 1:
		return nil, errors.New("names two time zones")
	case found.unknown:
		return nil, errors.New("seems to name a time zone that is not known, or not clear")
	case len(found.zones) == 1:
		return found.zones[0], nil
	case found.hinted:
		return nil, errors.New("seems to be in a local time that it does not name in full")
	}
	return nil, nil
}

// zonesNamed is what the words of a label say of zones.
type zonesNamed struct {
	zones   []*time.Location
	unknown bool // a word stands where only a zone could
	hinted  bool // which counts only if no zone is named
}

func (z *zonesNamed) add(zone *time.Location) {
	isSame := func(known *time.Location) bool { return strings.EqualFold(known.String(), zone.String()) }
	if !slices.ContainsFunc(z.zones, isSame) {
		z.zones = append(z.zones, zone)
	}
}

func (z *zonesNamed) scan(part string, inBrackets bool) {
	words := zoneWord.FindAllString(SplitCamelCase(part), -1)
	for i := 0; i < len(words); i++ {
		word := strings.TrimSpace(words[i])
		if i+1 < len(words) && regions[strings.ToUpper(word+"/"+words[i+1])] != "" {
			word, i = word+"/"+words[i+1], i+1
		}
		isUpper := word == strings.ToUpper(word)
		switch zone, err := Zone(strings.NewReplacer(" ", "", "_+", "+", "_-", "-").Replace(word)); {
		case err == nil && len(word) == 2: // PT is Portugal too, and "et" is French
			z.hinted = z.hinted || isUpper || i == len(words)-1
		case err == nil && len(word) > 2 && !strings.ContainsAny(word[:1], "+-"):
			z.add(zone)
		case zoneHint.MatchString(word):
			z.hinted = true
		case timeWord.MatchString(word):
		case inBrackets || strings.ContainsAny(word, "/+-\u2212"):
			z.unknown = true
		default:
			isAbbreviation := isUpper && part != strings.ToUpper(part) && len(word) <= 4 && strings.HasSuffix(word, "T")
			z.hinted = z.hinted || isAbbreviation && len(word) > 2 || isCity(word)
		}
	}
}

// isCity reports whether a zone is named after a word, as Europe/Berlin is.
func isCity(word string) bool {
	for area := range strings.SplitSeq(areas, "|") {
		if _, err := time.LoadLocation(area + "/" + strings.ToUpper(word[:1]) + strings.ToLower(word[1:])); err == nil {
			return true
		}
	}
	return false
}
