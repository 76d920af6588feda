package text

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// A codePage is a legacy encoding. No file says which it uses, so each is
// scored by how many bytes of a sample look like ordinary text in it.
type codePage struct {
	name     string
	encoding encoding.Encoding
	score    func(sample []byte) int
}

// A tie goes to the earlier page. Common Korean bytes are a subset of common Chinese ones.
var codePages = []codePage{
	{"Windows-1252 (Western)", charmap.Windows1252, scoreWestern},
	{"Windows-1251 (Cyrillic)", charmap.Windows1251, scoreCyrillic},
	{"Windows-949 (Korean)", korean.EUCKR, scorePairs(0xb0, 0xc8, 0xa1)},
	{"Windows-936 (Chinese)", simplifiedchinese.GBK, scorePairs(0xa1, 0xf7, 0xa1)},
	{"Windows-932 (Japanese)", japanese.ShiftJIS, scorePairs(0x81, 0x9f, 0x40)},
}

var western = &codePages[0]

func guessCodePage(sample []byte) *codePage {
	if mostlyUTF8(sample) {
		return western
	}
	best, bestScore := western, 0
	for i := range codePages {
		if score := codePages[i].score(sample); score > bestScore {
			best, bestScore = &codePages[i], score
		}
	}
	return best
}

func mostlyUTF8(sample []byte) bool {
	balance := 0
	for _, r := range string(sample) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

// scoreWestern counts accents that touch a plain letter, and signs that stand alone.
func scoreWestern(sample []byte) (score int) {
	sample = append(append([]byte{' '}, sample...), ' ')
	isLetter := func(b byte) bool { return b|0x20 >= 'a' && b|0x20 <= 'z' }
	for i := 1; i < len(sample)-1; i++ {
		before, b, after := sample[i-1], sample[i], sample[i+1]
		alone := before < utf8.RuneSelf && after < utf8.RuneSelf
		startsKana := b >= 0x81 && b <= 0x83 // rare or unused in Western text
		if b >= utf8.RuneSelf && !startsKana && (alone || b >= 0xc0 && (isLetter(before) || isLetter(after))) {
			score += 2 // as much as a two-byte character, which this and the next byte could be
		}
	}
	return score
}

// scoreCyrillic counts the letters of Cyrillic words with no capital after a small letter.
func scoreCyrillic(sample []byte) (score int) {
	isForeign := func(r rune) bool { return (r < 'А' || r > 'я') && !strings.ContainsRune("ЁёІіЇїЄє", r) }
	decoded, _ := charmap.Windows1251.NewDecoder().Bytes(sample) // every byte has a meaning
	for word := range strings.FieldsFuncSeq(string(decoded), func(r rune) bool { return !unicode.IsLetter(r) }) {
		_, first := utf8.DecodeRuneInString(word)
		rest := word[first:]
		if !strings.ContainsFunc(word, isForeign) && (rest == strings.ToLower(rest) || word == strings.ToUpper(word)) {
			score += utf8.RuneCountInString(word)
		}
	}
	return score
}

// scorePairs counts the bytes of two-byte characters in the range of a script's common ones.
func scorePairs(firstLead, lastLead, firstTrail byte) func([]byte) int {
	return func(sample []byte) (score int) {
		for i := 0; i+1 < len(sample); i++ {
			lead, trail := sample[i], sample[i+1]
			if lead < utf8.RuneSelf {
				continue
			}
			i++
			if lead >= firstLead && lead <= lastLead && trail >= firstTrail {
				score += 2
			}
		}
		return score
	}
}

// decode returns a line as UTF-8.
func (p *codePage) decode(line []byte) []byte {
	if p != western {
		decoded, _ := p.encoding.NewDecoder().Bytes(line) // what has no meaning becomes U+FFFD
		return decoded
	}
	// A stray Western byte is often pasted into a file that is otherwise UTF-8.
	var decoded bytes.Buffer
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(line[0])
		}
		decoded.WriteRune(r)
		line = line[size:]
	}
	return decoded.Bytes()
}
