package look

import (
	"image/color"
	"math"
)

// The colours of servers that are not awake, which no other area has.
var (
	Asleep    = rgb(0xc9d1db)
	Switching = rgb(0x55606e)
)

var areaColours = []color.RGBA{
	rgb(0x4477aa), rgb(0xeeaa44), rgb(0x44aa99), rgb(0xcc6677), rgb(0x9970bb), rgb(0x999933), rgb(0x66ccee), rgb(0x995522),
}

// Area returns the colour of the nth kind of filled area, from 0. After eight they repeat, in other shades.
func Area(n int) color.RGBA {
	c := areaColours[n%len(areaColours)]
	return []color.RGBA{c, Mix(c, Ink, 0.5), Mix(c, White, 0.5)}[n/len(areaColours)%3]
}

// Mix returns the colour that lies a share of the way from one to another.
func Mix(from, to color.RGBA, share float64) color.RGBA {
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + float64((float64(b)-float64(a))*share)))
	}
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}
