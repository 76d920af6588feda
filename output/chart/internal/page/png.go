package page

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"io"
	"math"
	"slices"
	"sync"

	"git.sr.ht/~sbinet/gg"
	"github.com/klauspost/compress/zlib"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// sparePictures keeps their memory, of tens of megabytes each, from piling up as garbage.
var sparePictures = sync.Pool{New: func() any { return new(image.RGBA) }}

// WritePNG writes the page at [DPI].
//
// It does not use image/png, which cannot state a resolution, and which tries
// five filters on every row: that took as long as all of the paper's simulations.
func (p *Page) WritePNG(w io.Writer) error {
	picture := sparePictures.Get().(*image.RGBA)
	defer sparePictures.Put(picture)
	dots := func(points float64) int { return int(math.Round(points / vg.Inch.Points() * DPI)) }
	size := image.Pt(dots(p.Width), dots(p.Height))
	picture.Rect, picture.Stride = image.Rectangle{Max: size}, 4*size.X
	picture.Pix = slices.Grow(picture.Pix[:0], picture.Stride*size.Y)[:picture.Stride*size.Y]
	context := gg.NewContextForRGBA(picture)
	context.SetLineCapButt()
	context.InvertY()
	p.replay(vgimg.NewWith(vgimg.UseImageWithContext(picture, context), vgimg.UseDPI(DPI)))
	pair := func(a, b int) []byte {
		return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
	}
	const bitsPerChannel, rgb, inMetres = 8, 2, 1
	perMetre := int(math.Round(DPI / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(pair(size.X, size.Y), bitsPerChannel, rgb, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(pair(perMetre, perMetre), inMetres))
	_, err := w.Write(appendChunk(appendChunk(file, "IDAT", packRows(picture)), "IEND", nil))
	return err
}

// packRows compresses an opaque picture, each row as its difference from the one above.
func packRows(picture *image.RGBA) []byte {
	const filterUp = 2
	var packed bytes.Buffer
	packer, above := zlib.NewWriter(&packed), make([]byte, picture.Stride)
	line := append([]byte{filterUp}, make([]byte, 3*picture.Rect.Dx())...)
	for row := range slices.Chunk(picture.Pix, picture.Stride) {
		for from, to := 0, 1; to < len(line); from, to = from+4, to+3 {
			line[to] = row[from] - above[from]
			line[to+1] = row[from+1] - above[from+1]
			line[to+2] = row[from+2] - above[from+2]
		}
		_, _ = packer.Write(line) // a buffer takes all
		above = row
	}
	_ = packer.Close()
	return packed.Bytes()
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

func (p *Page) replay(c vg.Canvas) {
	for _, mark := range p.printedMarks() {
		switch mark := mark.(type) {
		case shape:
			p.replayShape(c, mark)
		case Text:
			p.replayText(c, mark)
		case picture:
			area := vg.Rectangle{Min: p.flip(Point{mark.Left, mark.Bottom}), Max: p.flip(Point{mark.Right, mark.Top})}
			c.DrawImage(area, mark.image)
		}
	}
}

// flip converts to a canvas's coordinates, which start at the bottom.
func (p *Page) flip(at Point) vg.Point {
	return vg.Point{X: vg.Length(round(at.X)), Y: vg.Length(round(p.Height - at.Y))}
}

func (p *Page) replayShape(c vg.Canvas, s shape) {
	var path vg.Path
	first := s.points[0]
	path.Move(p.flip(Point{first.X + s.radius, first.Y}))
	if s.radius > 0 {
		path.Arc(p.flip(first), vg.Length(s.radius), 0, 2*math.Pi)
	}
	for _, point := range s.points[1:] {
		path.Line(p.flip(point))
	}
	if s.closed {
		path.Close()
	}
	if s.Fill.A > 0 {
		c.SetColor(s.Fill)
		c.Fill(path)
	}
	if s.Stroke.A > 0 {
		dashes := make([]vg.Length, len(s.Dashes))
		for i, dash := range s.Dashes {
			dashes[i] = vg.Length(dash)
		}
		c.SetColor(s.Stroke)
		c.SetLineWidth(vg.Length(s.Width))
		c.SetLineDash(dashes, 0)
		c.Stroke(path)
	}
}

func (p *Page) replayText(c vg.Canvas, t Text) {
	c.SetColor(t.Colour)
	if t.Degrees == 0 {
		c.FillString(face(t.Size), p.flip(t.origin()), t.Text)
		return
	}
	c.Push()
	c.Translate(p.flip(t.origin()))
	c.Rotate(t.Degrees * math.Pi / 180)
	c.FillString(face(t.Size), vg.Point{}, t.Text)
	c.Pop()
}
