package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heatsweep/heatsweep/output"
)

func TestEveryTextOfAPageIsEscaped(t *testing.T) {
	const text = `"><script>`
	page := Page{
		Title: text, Intro: text,
		Manifest: output.Manifest{
			Room: text, Warnings: []string{text}, Command: text, ProgramVersion: text,
			Spec: map[string]any{text: text}, Grids: []map[string]any{{text: text}},
			Inputs: []output.InputFile{{Key: text, Path: text, SHA256: text, Counts: map[string]int64{text: 1}}},
		},
		Sections: []Section{{
			Title: text, Paragraphs: []string{text},
			Figures: []Figure{{Name: text, Title: text, Caption: text, SVG: []byte(text)}},
			Tables:  []Table{{Caption: text, Header: []string{text}, Rows: [][]Cell{{{text, text}}}}},
		}},
	}
	dir := t.TempDir()
	must(t, page.Save(dir))
	data, err := os.ReadFile(filepath.Join(dir, "report.html"))
	must(t, err)
	const places = 28
	if html := string(data); strings.Count(html, "<script") != 1 || strings.Count(html, "&#34;&gt;&lt;script&gt;") != places {
		t.Errorf("want the text escaped in %d places:\n%s", places, html)
	}
}

func TestSettingRows(t *testing.T) {
	spec := map[string]any{
		"room":    map[string]any{"scale": 1e6, "matrix": "a.txt"},
		"grid":    map[string]any{"load": []any{0.1, 0.2}},
		"servers": []any{map[string]any{"type": "node", "count": 4.0}},
	}
	wantRows := [][]Cell{
		{{"grid.load", Name}, {Text: "[0.1, 0.2]"}},
		{{"room.matrix", Name}, {Text: "a.txt"}},
		{{"room.scale", Name}, {Text: "1000000"}},
	}
	wantLists := []Table{{Caption: "servers", Header: []string{"type", "count"}, Rows: [][]Cell{{{"node", Name}, {"4", Name}}}}}
	rows, lists := settingRows("", spec)
	if diff := cmp.Diff(wantRows, rows) + cmp.Diff(wantLists, lists); diff != "" {
		t.Error(diff)
	}
}
