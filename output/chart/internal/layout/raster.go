package layout

import (
	"image"
	"image/color"
	"math"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// Tint is a colour that covers a share of each cell.
type Tint struct {
	Colour color.RGBA
	Shares []float64
}

// Raster fills the frame with a grid of values, row after row, as one picture, coloured
// by the right axis. A pixel that covers several cells shows their mean, and one that
// covers no usable value is white. Each tint is then laid over its share of the cell.
func (f *Frame) Raster(p *page.Page, columns int, values []float64, tints ...Tint) {
	img := image.NewRGBA(image.Rect(0, 0, page.Pixels(f.Area.Width()), page.Pixels(f.Area.Height())))
	size, rows := img.Rect.Size(), len(values)/columns
	for y := range size.Y {
		top := y * rows / size.Y
		if y > 0 && top == (y-1)*rows/size.Y && rows <= size.Y {
			copy(img.Pix[y*img.Stride:], img.Pix[(y-1)*img.Stride:y*img.Stride])
			continue
		}
		for x := range size.X {
			left := x * columns / size.X
			cells := image.Rect(left, top, max(left+1, (x+1)*columns/size.X), max(top+1, (y+1)*rows/size.Y))
			colour := look.White
			if mean := meanOver(cells, columns, values); scale.Usable(mean) {
				colour, _ = look.Heat(f.Right.Scale.Share(mean))
			}
			for _, tint := range tints {
				colour = look.Mix(colour, tint.Colour, min(meanOver(cells, columns, tint.Shares), 1))
			}
			img.SetRGBA(x, y, colour)
		}
	}
	p.Picture(f.Area, img)
}

func meanOver(cells image.Rectangle, columns int, values []float64) float64 {
	var sum, n float64
	for row := cells.Min.Y; row < cells.Max.Y; row++ {
		for _, v := range values[row*columns:][cells.Min.X:cells.Max.X] {
			if scale.Usable(v) {
				sum, n = sum+v, n+1
			}
		}
	}
	return sum / n
}

// Canvas turns boxes that do not overlap into a picture. Each tints a pixel by
// the share that it covers, so boxes smaller than a pixel are not lost.
type Canvas struct {
	area          page.Rect
	width, height int
	ink           [][3]float32 // how far red, green and blue are below white
}

// NewCanvas returns a white canvas.
func NewCanvas(area page.Rect) *Canvas {
	c := &Canvas{area: area, width: page.Pixels(area.Width()), height: page.Pixels(area.Height())}
	c.ink = make([][3]float32, c.width*c.height)
	return c
}

func (c *Canvas) column(x float64) float64 {
	return min(max((x-c.area.Left)/c.area.Width(), 0), 1) * float64(c.width)
}

func (c *Canvas) row(y float64) float64 {
	return min(max((y-c.area.Top)/c.area.Height(), 0), 1) * float64(c.height)
}

// Fill paints a box.
func (c *Canvas) Fill(box page.Rect, fill color.RGBA) {
	left, right := float64(c.column(box.Left)), float64(c.column(box.Right))
	top, bottom := float64(c.row(box.Top)), float64(c.row(box.Bottom))
	for y := math.Floor(top); y < bottom; y++ {
		for x := math.Floor(left); x < right; x++ {
			share := float32((min(right, x+1) - max(left, x)) * (min(bottom, y+1) - max(top, y)))
			pixel := &c.ink[int(y)*c.width+int(x)]
			for i, channel := range [3]uint8{fill.R, fill.G, fill.B} {
				pixel[i] += float32(share * float32(255-channel))
			}
		}
	}
}

// Draw puts the part between two heights on the page.
func (c *Canvas) Draw(p *page.Page, top, bottom float64) {
	first, end := int(math.Round(c.row(top))), int(math.Round(c.row(bottom)))
	if first == end {
		return
	}
	img := image.NewRGBA(image.Rect(0, 0, c.width, end-first))
	for i, pixel := range c.ink[first*c.width : end*c.width] {
		for channel, ink := range pixel {
			img.Pix[4*i+channel] = uint8(255.5 - min(ink, 255))
		}
		img.Pix[4*i+3] = 255
	}
	p.Picture(page.Rect{Left: c.area.Left, Top: top, Right: c.area.Right, Bottom: bottom}, img)
}
