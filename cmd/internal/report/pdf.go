package report

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

type painter struct {
	*fpdf.Fpdf
	embedded map[figure.Font]bool

	// What is set on this page already.
	style figure.Style
	text  figure.Text
}

// PDF returns the report on A4 pages, with its fonts embedded and its headings as bookmarks.
func (r *Report) PDF() ([]byte, error) {
	p := &painter{Fpdf: fpdf.New("P", "pt", "A4", ""), embedded: map[figure.Font]bool{}}
	p.SetAutoPageBreak(false, 0)
	// A fixed date and order give the same script the same bytes.
	epoch := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	p.SetCreationDate(epoch)
	p.SetModificationDate(epoch)
	p.SetCatalogSort(true)
	p.AliasNbPages("\uFFFF\uFFFE") // its default would replace {nb} in a user's text
	p.SetTitle(figure.Sans.Printable(r.title), true)
	p.SetCreator("Portico", true)
	p.SetLang(r.language)
	pages, strips := r.pages()
	links := map[*heading]int{}
	for _, h := range r.contents() {
		links[h] = p.AddLink()
	}
	for i, page := range pages {
		p.AddPage()
		p.style, p.text = figure.Style{Weight: -1}, figure.Text{}
		p.SetLineJoinStyle("round")
		for _, mark := range page.Marks {
			p.paint(mark)
		}
		for ; len(strips) > 0 && strips[0].page == i; strips = strips[1:] {
			if s := strips[0]; s.link != nil {
				p.Link(leftEdge, s.y, textWidth, s.Height, links[s.link])
			} else if link, listed := links[s.heading]; listed {
				p.SetLink(link, s.y, i+1)
				p.Bookmark(figure.Sans.Printable(s.heading.number+" "+s.heading.text), s.heading.level-1, s.y)
			}
		}
	}
	var out bytes.Buffer
	if err := p.Output(&out); err != nil {
		return nil, fmt.Errorf("cannot make the PDF: %w", err)
	}
	return out.Bytes(), nil
}

func channels(c figure.Color) (red, green, blue int) {
	return int(c >> 16), int(c >> 8 & 0xff), int(c & 0xff)
}

// use sets a style, and returns the operator that paints with it.
func (p *painter) use(s figure.Style) string {
	if s != p.style {
		p.style = s
		p.SetDrawColor(channels(s.Stroke))
		p.SetFillColor(channels(s.Fill))
		p.SetLineWidth(s.Weight)
		p.SetLineCapStyle(map[bool]string{true: "butt", false: "round"}[s.Square])
		p.SetDashPattern(map[bool][]float64{true: s.Dash[:]}[s.Dash[0] > 0], 0)
		p.text.Color = 0
	}
	switch {
	case s.Fill == 0:
		return "D"
	case s.Stroke == 0:
		return "F"
	}
	return "FD"
}

func (p *painter) paint(mark figure.Mark) {
	switch m := mark.(type) {
	case figure.Path:
		how := p.use(m.Style)
		p.MoveTo(m.Points[0].X, m.Points[0].Y)
		for _, point := range m.Points[1:] {
			p.LineTo(point.X, point.Y)
		}
		if m.Closed {
			p.ClosePath()
		}
		p.DrawPath(how)
	case figure.Circle:
		p.Circle(m.At.X, m.At.Y, m.Radius, p.use(m.Style))
	case figure.Text:
		p.write(m)
	}
}

func (p *painter) write(t figure.Text) {
	if t.Text = t.Font.Printable(t.Text); strings.TrimSpace(t.Text) == "" {
		return
	}
	family := "liberation" + strconv.Itoa(int(t.Font))
	if !p.embedded[t.Font] {
		p.embedded[t.Font] = true
		p.AddUTF8FontFromBytes(family, "", bytes.Clone(t.Font.TTF())) // fpdf may write into it
	}
	if t.Font != p.text.Font || t.Size != p.text.Size {
		p.SetFont(family, "", t.Size)
	}
	if t.Color != p.text.Color {
		p.SetTextColor(channels(t.Color))
	}
	p.text = t
	start := t.Start()
	if t.Angle != 0 {
		p.TransformBegin()
		defer p.TransformEnd()
		p.TransformRotate(t.Angle, start.X, start.Y)
	}
	p.Text(start.X, start.Y, t.Text)
}
