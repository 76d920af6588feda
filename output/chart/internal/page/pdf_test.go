package page

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"testing"
)

func TestPDFWithPicturesOfOneWidthAlwaysHasTheSameBytes(t *testing.T) {
	p := Page{Width: 100, Height: 100}
	for i := range 12 {
		img := image.NewRGBA(image.Rect(0, 0, 4, 4))
		draw.Draw(img, img.Rect, image.NewUniform(color.Gray{Y: uint8(20 * i)}), image.Point{}, draw.Src)
		p.Picture(Rect{Top: float64(8 * i), Right: 100, Bottom: float64(8*i + 8)}, img)
	}
	var files [4]bytes.Buffer
	for i := range files {
		if err := p.WritePDF(&files[i]); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(files[i].Bytes(), files[0].Bytes()) {
			t.Fatalf("writing %d differs from the first", i+1)
		}
	}
}
