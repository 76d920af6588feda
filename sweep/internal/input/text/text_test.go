package text

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/heatsweep/heatsweep/sweep/internal/input/inputtest"
)

const sample = "# Größe in °C\n\ntype: café\n"

func readLines(content io.Reader, limitBytes int64) (string, []string, error) {
	file, err := NewFile("f", content, limitBytes)
	if err != nil {
		return "", nil, err
	}
	var all strings.Builder
	lines := file.Lines()
	for lines.Next() {
		all.Write(lines.Bytes())
		all.WriteByte('\n')
	}
	return all.String(), lines.Warnings(), lines.Err()
}

func TestEveryFormGivesTheCleanText(t *testing.T) {
	forms := inputtest.Saved(sample)
	forms["UTF-32"] = inputtest.Encode(sample, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM))
	forms["stray byte"] = strings.Replace(sample, "ö", "\xf6", 1)
	forms["joined gzip files"] = inputtest.Gzip(sample[:5]) + inputtest.Gzip(sample[5:])
	forms["joined marked files"] = strings.Replace(sample, "type", "\ufefftype", 1)
	for name, content := range forms {
		if got, _, err := ReadAll(inputtest.Write(t, "f", content), 1024); err != nil || string(got) != sample {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if got, _, err := readLines(iotest.OneByteReader(strings.NewReader(content)), 1024); err != nil || got != sample {
			t.Errorf("%s, a byte at a time: got %q, %v", name, got, err)
		}
	}
}

func TestCodePagesAreGuessedAndNamed(t *testing.T) {
	for _, c := range []struct {
		page     string
		encoding encoding.Encoding
		names    []string
	}{
		{"1252", charmap.Windows1252, []string{"nœud à côté", "Äußere Reihe", "“new” – 25 °C", "estação", "it’s", "É"}},
		{"1251", charmap.Windows1251, []string{"узел", "Старый сервер", "ВУЗОЛ-2", "Ёлка"}},
		{"936", simplifiedchinese.GBK, []string{"计算节点", "新服务器", "机柜A西侧"}},
		{"932", japanese.ShiftJIS, []string{"計算ノード", "サーバー", "表ポ"}},
		{"949", korean.EUCKR, []string{"계산 노드", "서버"}},
	} {
		for _, name := range c.names {
			want := "type,count\n" + name + ",4\n"
			got, warnings, err := readLines(strings.NewReader(inputtest.Encode(want, c.encoding)), 1024)
			if err != nil || got != want || len(warnings) != 1 || !strings.Contains(warnings[0], "f:2: this is not UTF-8, so it was read as Windows-"+c.page) {
				t.Errorf("%s: got %q, %q, %v", name, got, warnings, err)
			}
		}
	}
}

func TestLinesLongerThanTheBufferAndPastTheHead(t *testing.T) {
	want := strings.Repeat("short\n", 2*headLines) + strings.Repeat("aé", bufferBytes) + "\nend\n"
	for name, content := range inputtest.Saved(want) {
		if got, _, err := readLines(strings.NewReader(content), 1<<20); err != nil || got != want {
			t.Errorf("%s: got %d bytes, %v; want %d", name, len(got), err, len(want))
		}
	}
}

func TestRefusals(t *testing.T) {
	packed := inputtest.Gzip(strings.Repeat("some text\n", 100))
	for _, c := range []struct{ content, want string }{
		{"a\n" + strings.Repeat("x", MaxLineBytes+1), "f:2: the line is longer than the limit of 4 MiB"},
		{strings.Repeat("x", 5<<20+1), "f: the content is over the limit of 5 MiB"},
		{inputtest.Gzip(strings.Repeat(strings.Repeat("x", 1023)+"\n", 5<<10+1)), "over the limit of 5 MiB"},
		{packed[:len(packed)-9], "damaged or cut short"},
		{packed[:len(packed)-8] + "12345678", "damaged or cut short"},
		{packed[:3], "damaged or cut short"},
		{inputtest.Gzip(packed), "gzipped twice"},
		{"PK\x03\x04rest", "only a table may be one"},
		{strings.Repeat("\x00\x01\x02\x03x", 50), "not a text file"},
	} {
		_, _, err := ReadAll(inputtest.Write(t, "f", c.content), 5<<20)
		inputtest.WantError(t, err, c.want)
	}
	_, _, err := ReadAll(t.TempDir(), 1<<20)
	inputtest.WantError(t, err, "is a folder")
	if _, _, err := ReadAll("absent", 1); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), "absent") != 1 {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestAFileThatUnpacksWithoutEndIsRefusedEarly(t *testing.T) {
	mebibyte := inputtest.Gzip(strings.Repeat("\n", 1<<20))
	file, err := NewFile("f", strings.NewReader(strings.Repeat(mebibyte, 1000)), 1<<40)
	if err != nil {
		t.Fatal(err)
	}
	unpacked, err := io.Copy(io.Discard, file)
	inputtest.WantError(t, err, "over 200 times its size")
	if unpacked > ratioFreeBytes+1<<20 {
		t.Errorf("unpacked %d bytes first", unpacked)
	}
}

func FuzzLines(f *testing.F) {
	for _, content := range inputtest.Saved(sample) {
		f.Add([]byte(content))
	}
	f.Add([]byte(inputtest.Encode("計算ノード|8\n", japanese.ShiftJIS)))
	f.Fuzz(func(t *testing.T, content []byte) {
		got, _, err := readLines(bytes.NewReader(content), 1<<20)
		if _, located := errors.AsType[*Error](err); err != nil && !located {
			t.Errorf("the error does not name the file: %v", err)
		}
		if !utf8.ValidString(got) || strings.Contains(got, "\r") {
			t.Errorf("not clean: %q", got)
		}
	})
}
