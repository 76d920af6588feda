package page

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"html"
	"image/color"
	"image/png"
	"io"
	"strings"
)

// The first two have the same widths.
const svgStyle = `font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"`

// WriteSVG writes the page as a file, with its text as text.
func (p *Page) WriteSVG(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<?xml version="1.0" encoding="UTF-8"?>
<svg width="%vpt" height="%vpt" viewBox="0 0 %[1]v %[2]v" %s xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink">
<title>%s</title>
<rect width="100%%" height="100%%" fill="white"/>
`, p.Width, p.Height, svgStyle, Escape(p.Title))
	return p.finishSVG(out)
}

// WriteElement writes the page as an svg element of an HTML page. Each series
// is in groups with its number in data-series, and each tip is an unseen rect
// of the class "tip", with a title.
func (p *Page) WriteElement(w io.Writer, class string, pixelsPerPoint float64) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg class="%s" width="%.0f" viewBox="0 0 %v %v" %s role="img" aria-label="%s">`,
		class, p.Width*pixelsPerPoint, p.Width, p.Height, svgStyle, Escape(p.Title))
	return p.finishSVG(out)
}

// Escape returns text as it may stand in XML or HTML, in an attribute too.
func Escape(text string) string { return html.EscapeString(printable(text)) }

// finishSVG leaves the errors of writing to Flush, which returns the first.
func (p *Page) finishSVG(out *bufio.Writer) error {
	open := false
	for _, mark := range p.marks {
		switch mark := mark.(type) {
		case shape:
			svgShape(out, mark)
		case Text:
			svgText(out, mark)
		case picture:
			if err := svgPicture(out, mark); err != nil {
				return err
			}
		case tip:
			svgTip(out, mark)
		case seriesStart:
			if open {
				fmt.Fprint(out, "</g>")
			}
			if open = mark != NoSeries; open {
				fmt.Fprintf(out, `<g data-series="%d">`, mark)
			}
		}
	}
	if open {
		fmt.Fprint(out, "</g>")
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func paint(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func svgShape(out *bufio.Writer, s shape) {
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

func svgText(out *bufio.Writer, t Text) {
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
	return fmt.Sprintf(`x="%v" y="%v" width="%v" height="%v"`, round(r.Left), round(r.Top), round(r.Width()), round(r.Height()))
}

func svgPicture(out *bufio.Writer, p picture) error {
	fmt.Fprintf(out, `<image %s preserveAspectRatio="none" xlink:href="data:image/png;base64,`, place(p.Rect))
	encoder := base64.NewEncoder(base64.StdEncoding, out)
	if err := png.Encode(encoder, p.image); err != nil {
		return err
	}
	if err := encoder.Close(); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, `"/>`)
	return err
}

func svgTip(out *bufio.Writer, t tip) {
	var lines []string
	for _, line := range t.lines {
		if line != "" {
			lines = append(lines, Escape(line))
		}
	}
	fmt.Fprintf(out, `<rect class="tip" %s><title>%s</title></rect>`+"\n", place(t.Rect), strings.Join(lines, "\n"))
}
