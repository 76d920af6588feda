package page

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"strings"
)

// The first two have the same widths.
const svgStyle = `font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"`

// WriteSVG writes the page as a file, with its text as text.
func (p *Page) WriteSVG(w io.Writer) error {
	const namespaces = `xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`
	var out bytes.Buffer
	fmt.Fprintf(&out, `<?xml version="1.0" encoding="UTF-8"?>
<svg width="%vpt" height="%vpt" viewBox="0 0 %[1]v %[2]v" %s %s>
<title>%s</title>
<rect width="100%%" height="100%%" fill="white"/>
`, p.Width, p.Height, svgStyle, namespaces, Escape(p.Title))
	p.finishSVG(&out)
	_, err := out.WriteTo(w)
	return err
}

// WriteElement writes the page as an svg element of an HTML page. Each series
// is in groups with its number in data-series, and each tip is an unseen rect
// of the class "tip", with a title.
func (p *Page) WriteElement(out *bytes.Buffer, class string, pixelsPerPoint float64) {
	fmt.Fprintf(out, `<svg class="%s" width="%.0f" viewBox="0 0 %v %v" %s role="img" aria-label="%s">`,
		class, p.Width*pixelsPerPoint, p.Width, p.Height, svgStyle, Escape(p.Title))
	p.finishSVG(out)
}

// Escape returns text as it may stand in XML or HTML, in an attribute too.
func Escape(text string) string { return html.EscapeString(printable(text)) }

func (p *Page) finishSVG(out *bytes.Buffer) {
	open := false
	for _, mark := range p.marks {
		switch mark := mark.(type) {
		case shape:
			svgShape(out, mark)
		case Text:
			svgText(out, mark)
		case picture:
			fmt.Fprintf(out, `<image %s preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
				place(mark.Rect), base64.StdEncoding.EncodeToString(asPNG(mark.image).Bytes()))
		case tip:
			svgTip(out, mark)
		case seriesStart:
			if open {
				fmt.Fprint(out, "</g>")
			}
			open = mark != NoSeries
			if open {
				fmt.Fprintf(out, `<g data-series="%d">`, mark)
			}
		}
	}
	if open {
		fmt.Fprint(out, "</g>")
	}
	fmt.Fprintln(out, "</svg>")
}

func paint(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func svgShape(out *bytes.Buffer, s shape) {
	if s.radius > 0 {
		fmt.Fprintf(out, `<circle cx="%v" cy="%v" r="%v"`, s.points[0].X, s.points[0].Y, s.radius)
	} else {
		fmt.Fprintf(out, `<path d="M%v,%v`, s.points[0].X, s.points[0].Y)
		for _, point := range s.points[1:] {
			fmt.Fprintf(out, " %v,%v", point.X, point.Y)
		}
		if s.closed {
			fmt.Fprint(out, "Z")
		}
		fmt.Fprint(out, `"`)
	}
	fmt.Fprintf(out, ` fill="%s"`, paint(s.Fill))
	if s.Stroke.A > 0 {
		fmt.Fprintf(out, ` stroke="%s" stroke-width="%v"`, paint(s.Stroke), round(s.Width))
		if len(s.Dashes) > 0 {
			fmt.Fprintf(out, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(s.Dashes), "[]"))
		}
	}
	fmt.Fprintln(out, "/>")
}

func svgText(out *bytes.Buffer, t Text) {
	fmt.Fprint(out, "<text")
	// With its width given, the layout holds in a viewer that has only a wider font.
	if !strings.ContainsFunc(t.Text, Lacks) {
		fmt.Fprintf(out, ` textLength="%v" lengthAdjust="spacingAndGlyphs"`, round(Width(t.Text, t.Size)))
	}
	at := t.origin()
	fmt.Fprintf(out, ` x="%v" y="%v" font-size="%v" fill="%s"`, at.X, at.Y, t.Size, paint(t.Colour))
	if t.Degrees != 0 {
		fmt.Fprintf(out, ` transform="rotate(%v %v %v)"`, -t.Degrees, at.X, at.Y)
	}
	fmt.Fprintf(out, ">%s</text>\n", Escape(t.Text))
}

func place(r Rect) string {
	return fmt.Sprintf(`x="%v" y="%v" width="%v" height="%v"`,
		round(r.Left), round(r.Top), round(r.Width()), round(r.Height()))
}

// asPNG encodes a picture that is embedded in another format.
func asPNG(img image.Image) *bytes.Buffer {
	var file bytes.Buffer
	_ = png.Encode(&file, img) // fails only for a picture with no pixels, and [Pixels] gives at least one
	return &file
}

func svgTip(out *bytes.Buffer, t tip) {
	var lines []string
	for _, line := range t.lines {
		if line != "" {
			lines = append(lines, Escape(line))
		}
	}
	fmt.Fprintf(out, `<rect class="tip" %s><title>%s</title></rect>`+"\n", place(t.Rect), strings.Join(lines, "\n"))
}
