package page

import (
	"image"
	"image/draw"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// WritePDF writes the page with the glyphs that it uses embedded. It calls the
// library behind gonum's PDF canvas directly: that canvas knows only Windows-1252,
// embeds whole fonts and stamps each file with the time.
func (p *Page) WritePDF(w io.Writer) error {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width, Ht: p.Height}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetTitle(strings.Map(func(r rune) rune { return min(r, unicode.ReplacementChar) }, printable(p.Title)), true)
	// The library writes into the font's bytes as it cuts the subset.
	doc.AddUTF8FontFromBytes("LiberationSans", "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	takenWidths := map[int]bool{}
	for _, mark := range p.printedMarks() {
		switch mark := mark.(type) {
		case shape:
			pdfShape(doc, mark)
		case Text:
			pdfText(doc, mark)
		case picture:
			pdfPicture(doc, mark, takenWidths)
		}
	}
	return doc.Output(w)
}

func pdfShape(doc *fpdf.Fpdf, s shape) {
	style := ""
	if s.Fill.A > 0 {
		style = "F"
		doc.SetFillColor(int(s.Fill.R), int(s.Fill.G), int(s.Fill.B))
	}
	if s.Stroke.A > 0 {
		style += "D"
		doc.SetDrawColor(int(s.Stroke.R), int(s.Stroke.G), int(s.Stroke.B))
		doc.SetLineWidth(s.Width)
		doc.SetDashPattern(s.Dashes, 0)
	}
	first := s.points[0]
	if s.radius > 0 {
		doc.Circle(first.X, first.Y, s.radius, style)
		return
	}
	doc.MoveTo(first.X, first.Y)
	for _, point := range s.points[1:] {
		doc.LineTo(point.X, point.Y)
	}
	if s.closed {
		doc.ClosePath()
	}
	doc.DrawPath(style)
}

func pdfText(doc *fpdf.Fpdf, t Text) {
	origin := t.origin()
	doc.SetFont("LiberationSans", "", t.Size)
	doc.SetTextColor(int(t.Colour.R), int(t.Colour.G), int(t.Colour.B))
	if t.Degrees != 0 {
		doc.TransformBegin()
		defer doc.TransformEnd()
		doc.TransformRotate(t.Degrees, origin.X, origin.Y)
	}
	doc.Text(origin.X, origin.Y, t.Text)
}

// pdfPicture pads the picture to a width in pixels that no other has, and clips
// the padding off. The library sorts pictures by width, and leaves ties in a map's order.
func pdfPicture(doc *fpdf.Fpdf, p picture, takenWidths map[int]bool) {
	size := p.image.Rect.Size()
	width := size.X
	for takenWidths[width] {
		width++
	}
	takenWidths[width] = true
	padded := image.NewRGBA(image.Rect(0, 0, width, size.Y))
	draw.Draw(padded, padded.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(padded, padded.Rect, p.image, p.image.Rect.Min, draw.Src)
	name, options := strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png"}
	doc.RegisterImageOptionsReader(name, options, asPNG(padded))
	doc.ClipRect(p.Left, p.Top, p.Width(), p.Height(), false)
	defer doc.ClipEnd()
	paddedWidth := p.Width() * float64(width) / float64(size.X)
	doc.ImageOptions(name, p.Left, p.Top, paddedWidth, p.Height(), false, options, 0, "")
}
