// Package inputtest holds what the tests of the readers have in common.
package inputtest

import (
	"bytes"
	"compress/gzip"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// RunWithFixedSeed is the TestMain of a package with property tests. -rapid.seed=0 draws a new seed.
func RunWithFixedSeed(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// Shared returns the path of a real file in ../shared/data, beside the module.
// Without that folder the test is skipped, or fails if REQUIRE_SHARED_DATA is 1.
func Shared(t testing.TB, name string) string {
	t.Helper()
	root, err := os.Getwd()
	for err == nil && root != filepath.Dir(root) {
		if _, missing := os.Stat(filepath.Join(root, "go.mod")); missing == nil {
			break
		}
		root = filepath.Dir(root)
	}
	data := filepath.Join(root, "..", "shared", "data")
	if _, err := os.Stat(data); err != nil && os.Getenv("REQUIRE_SHARED_DATA") == "1" {
		t.Fatalf("the real files are required: %v", err)
	} else if err != nil {
		t.Skipf("the real files are absent: %v", err)
	}
	return filepath.Join(data, name)
}

// Write saves content in a temporary folder, and returns its path.
func Write(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// WantError fails the test unless err holds the text.
func WantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v\nwant one with %q", err, text)
	}
}

// Gzip packs content.
func Gzip(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content)) // a buffer cannot fail
	_ = w.Close()
	return packed.String()
}

// Encode returns content in another encoding, which must be able to hold it.
func Encode(content string, to encoding.Encoding) string {
	encoded, err := to.NewEncoder().String(content)
	if err != nil {
		panic(err)
	}
	return encoded
}

// Saved returns Western text as various programs save it, by the name of each form.
func Saved(clean string) map[string]string {
	windows := strings.ReplaceAll(clean, "\n", "\r\n")
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return Encode(windows, unicode.UTF16(order, mark))
	}
	return map[string]string{
		"clean":                 clean,
		"UTF-8 mark":            "\ufeff" + clean,
		"CRLF":                  windows,
		"CR":                    strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline":       strings.TrimSuffix(clean, "\n"),
		"Ctrl-Z":                windows + "\x1a",
		"Windows-1252":          Encode(windows, charmap.Windows1252),
		"UTF-16LE":              utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":              utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE with no mark": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE with no mark": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"gzip":                  Gzip(clean),
		"gzip of UTF-16":        Gzip(utf16(unicode.LittleEndian, unicode.UseBOM)),
	}
}
