package layout

import (
	"image"
	"image/color"

	"github.com/heatsweep/heatsweep/output/chart/internal/look"
	"github.com/heatsweep/heatsweep/output/chart/internal/page"
	"github.com/heatsweep/heatsweep/output/chart/internal/scale"
)

// Tint is a colour that covers a share of each cell.
type Tint struct {
	Colour color.RGBA
	Share  func(column, row int) float64
}

// Raster fills the frame with a grid of values as one picture, coloured by the
// right axis. A pixel that covers several cells shows their mean, and one that
// covers no usable value is white. Each tint is then laid over its share of the cell.
func (f *Frame) Raster(p *page.Page, columns, rows int, value func(column, row int) float64, tints ...Tint) {
	img := image.NewRGBA(image.Rect(0, 0, page.Pixels(f.Area.Width()), page.Pixels(f.Area.Height())))
	size := img.Rect.Size()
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
			if mean := meanOver(cells, value); scale.Usable(mean) {
				colour, _ = look.Heat(f.Right.Scale.Share(mean))
			}
			for _, tint := range tints {
				colour = look.Mix(colour, tint.Colour, min(meanOver(cells, tint.Share), 1))
			}
			img.SetRGBA(x, y, colour)
		}
	}
	p.Picture(f.Area, img)
}

func meanOver(cells image.Rectangle, value func(column, row int) float64) float64 {
	var sum, n float64
	for row := cells.Min.Y; row < cells.Max.Y; row++ {
		for column := cells.Min.X; column < cells.Max.X; column++ {
			if v := value(column, row); scale.Usable(v) {
				sum, n = sum+v, n+1
			}
		}
	}
	return sum / n
}
