package figure

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

func digits(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100+0, 'f', -1, 64) }

func (c Color) String() string {
	if c == 0 {
		return "none"
	}
	return fmt.Sprintf("#%06x", uint32(c))
}

func (s Style) attributes() string {
	text := fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%s"`, s.Fill, s.Stroke, digits(s.Weight))
	if s.Dash[0] > 0 {
		text += fmt.Sprintf(` stroke-dasharray="%s %s"`, digits(s.Dash[0]), digits(s.Dash[1]))
	}
	if s.Square {
		text += ` stroke-linecap="butt"`
	}
	return text
}

func (t Text) attributes() string {
	text := fmt.Sprintf(`fill="%s" font-size="%s"`, t.Color, digits(t.Size))
	if t.Anchor > 0 {
		text += ` text-anchor="` + map[bool]string{true: "end", false: "middle"}[t.Anchor == 1] + `"`
	}
	if t.Font == Bold {
		text += ` font-weight="bold"`
	}
	return text
}

// SVG returns the figure as an svg element, described for those who cannot see it.
func (f *Figure) SVG(description string) string {
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="%s" width="%[2]spt" height="%[3]spt" viewBox="0 0 %[2]s %[3]s" `+
		`font-family="'Liberation Sans',Arial,Helvetica,sans-serif" stroke-linejoin="round" stroke-linecap="round"><g>`,
		html.EscapeString(Plain(description)), digits(f.Width), digits(f.Height))
	group := ""
	within := func(attributes string) {
		if attributes != group {
			group = attributes
			out.WriteString("</g><g " + attributes + ">")
		}
	}
	for _, m := range f.Marks {
		switch m := m.(type) {
		case Path:
			within(m.attributes())
			out.WriteString(`<path d="M`)
			for _, p := range m.Points {
				out.WriteString(" " + digits(p.X) + " " + digits(p.Y))
			}
			if m.Closed {
				out.WriteByte('Z')
			}
			out.WriteString(`"/>`)
		case Circle:
			within(m.attributes())
			fmt.Fprintf(&out, `<circle cx="%s" cy="%s" r="%s"/>`, digits(m.At.X), digits(m.At.Y), digits(m.Radius))
		case Text:
			within(m.attributes())
			fmt.Fprintf(&out, `<text x="%s" y="%s"`, digits(m.At.X), digits(m.At.Y))
			if m.Angle != 0 {
				fmt.Fprintf(&out, ` transform="rotate(%s %s %s)"`, digits(-m.Angle), digits(m.At.X), digits(m.At.Y))
			}
			out.WriteString(">" + strings.ReplaceAll(html.EscapeString(Plain(m.Text)), "  ", "\u00a0\u00a0") + "</text>")
		}
	}
	out.WriteString("</g></svg>")
	return out.String()
}
