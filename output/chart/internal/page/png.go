package page

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// WritePNG writes the page at [DPI].
func (p *Page) WritePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(p.Width), vg.Length(p.Height)), vgimg.UseDPI(DPI))
	p.replay(canvas)
	var file bytes.Buffer
	if err := png.Encode(&file, canvas.Image()); err != nil {
		return err
	}
	const headerBytes = 33 // the signature and the IHDR chunk
	_, err := w.Write(slices.Insert(file.Bytes(), headerBytes, resolutionChunk()...))
	return err
}

// resolutionChunk returns the pHYs chunk, which gives a PNG its printed size.
func resolutionChunk() []byte {
	perMetre := uint32(math.Round(DPI / 0.0254))
	chunk := []byte("\x00\x00\x00\x09pHYs")
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(binary.BigEndian.AppendUint32(chunk, perMetre), 1)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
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
