package look

import (
	"image/color"
)

// heatStops, from ColorBrewer's YlOrRd and darkened at the end, grow steadily
// darker, so they keep their order in grey.
var heatStops = []color.RGBA{rgb(0xffffe0), rgb(0xfed976), rgb(0xfd8d3c), rgb(0xe31a1c), rgb(0x67001f)}

// Heat returns the colour of a share from 0 to 1, and one for text upon it.
func Heat(share float64) (fill, text color.RGBA) {
	place := min(max(share, 0), 1) * float64(len(heatStops)-1)
	i := min(int(place), len(heatStops)-2)
	if text = Ink; share > 0.66 {
		text = White
	}
	return Mix(heatStops[i], heatStops[i+1], place-float64(i)), text
}
