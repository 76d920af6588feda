package look

import (
	"image/color"
	"math"
)

// Colours that are not a series's own.
var (
	Ink   = rgb(0x222222)
	Grey  = rgb(0x666666)
	Pale  = rgb(0xa0a0a0)
	Faint = rgb(0xe4e4e4)
	White = rgb(0xffffff)
)

// The colours of servers that are not awake, which no other area has.
var (
	Asleep    = rgb(0xc9d1db)
	Switching = rgb(0x55606e)
)

var areaColours = []color.RGBA{
	rgb(0x4477aa), rgb(0xeeaa44), rgb(0x44aa99), rgb(0xcc6677),
	rgb(0x9970bb), rgb(0x999933), rgb(0x66ccee), rgb(0x995522),
}

// Area returns the colour of the nth kind of filled area, from 0. After eight they repeat, in other shades.
func Area(n int) color.RGBA {
	c := areaColours[n%len(areaColours)]
	return []color.RGBA{c, Mix(c, Ink, 0.5), Mix(c, White, 0.5)}[n/len(areaColours)%3]
}

// heatStops, from ColorBrewer's YlOrRd and darkened at the end, grow steadily
// darker, so they keep their order in grey.
var heatStops = []color.RGBA{rgb(0xffffe0), rgb(0xfed976), rgb(0xfd8d3c), rgb(0xe31a1c), rgb(0x67001f)}

// Heat returns the colour of a share from 0 to 1, and one for text upon it.
func Heat(share float64) (fill, text color.RGBA) {
	place := min(max(share, 0), 1) * float64(len(heatStops)-1)
	i := min(int(place), len(heatStops)-2)
	text = Ink
	if share > 0.66 {
		text = White
	}
	return Mix(heatStops[i], heatStops[i+1], place-float64(i)), text
}

// Mix returns the colour that lies a share of the way from one to another.
func Mix(from, to color.RGBA, share float64) color.RGBA {
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + float64((float64(b)-float64(a))*share)))
	}
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}
