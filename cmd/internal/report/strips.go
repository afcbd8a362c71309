package report

import (
	"strconv"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

// stripsOf lays out an element for paper.
func stripsOf(e element) []*strip {
	switch e := e.(type) {
	case *heading:
		return []*strip{headingStrip(e)}
	case *paragraph:
		margin, gap := 16*float64(e.depth), 6.0
		if e.depth > 0 {
			gap = 2.5
		}
		strips := pen{margin, textWidth - margin, bodySize, e.tone.color(), 0}.strips(gap, e.runs...)
		pen{margin - 44, 40, bodySize, figure.Ink, 1}.write(&strips[0].Figure, 0, run{text: e.bullet})
		strips[len(strips)-1].keep = e.leads
		return strips
	case *banner:
		return []*strip{bannerStrip(e)}
	case *table:
		return tableStrips(e)
	case *gallery:
		return galleryStrips(e)
	case *working:
		return workingStrips(e)
	case *listing:
		return listingStrips(e)
	}
	return nil
}

func headingStrip(h *heading) *strip {
	look := [...]struct {
		size, gap float64
		color     figure.Color
	}{{14.5, 26, figure.Accent}, {11.5, 17, figure.Ink}, {9.5, 12, figure.Accent}}[h.level-1]
	s, margin := &strip{gap: look.gap, keep: true, heading: h}, 0.0
	if h.number != "" {
		margin = figure.Bold.Width(h.number, look.size) + 9
		pen{0, margin, look.size, look.color, 0}.write(&s.Figure, 0, run{h.number, figure.Bold})
	}
	pen{margin, textWidth - margin, look.size, look.color, 0}.write(&s.Figure, 0, run{shortened(h.text, figure.Bold, look.size, 4*textWidth), figure.Bold})
	if h.level == 1 {
		rule(&s.Figure, figure.Accent, 0.9, 0, textWidth, s.Height+1)
		s.Height += 4
	}
	return s
}

func bannerStrip(b *banner) *strip {
	words := &figure.Figure{}
	y := pen{14, textWidth - 24, 12, b.tone.color(), 0}.write(words, 7, run{b.headline, figure.Bold})
	s := &strip{gap: 8, keep: true}
	s.Height = pen{14, textWidth - 24, bodySize, figure.Ink, 0}.write(words, y, run{text: b.detail}) + 7
	s.Rectangle(figure.Style{Fill: b.tone.wash()}, 0, 0, textWidth, s.Height)
	s.Rectangle(figure.Style{Fill: b.tone.color()}, 0, 0, 3, s.Height)
	s.Place(words, figure.Point{}, 1)
	return s
}

func galleryStrips(g *gallery) (strips []*strip) {
	const between, narrowest = 8, 115
	widthOf := func(p picture) float64 { return min(max(p.Width, narrowest), textWidth) }
	scaleOf := func(p picture) float64 { return min(1, textWidth/p.Width, 640/p.Height) }
	for rest := g.pictures; len(rest) > 0; {
		n, used, height := 0, 0.0, 0.0
		for ; n < len(rest) && used+widthOf(rest[n]) <= textWidth; n++ {
			used, height = used+widthOf(rest[n])+between, max(height, rest[n].Height*scaleOf(rest[n]))
		}
		s, spare, x := &strip{gap: 14}, (textWidth-used+between)/float64(n), 0.0
		for _, p := range rest[:n] {
			width, scale := widthOf(p)+spare, scaleOf(p)
			s.Place(p.Figure, figure.Point{X: x + (width-scale*p.Width)/2, Y: height - scale*p.Height}, scale)
			y := pen{x, width, 8.5, figure.Ink, 0.5}.write(&s.Figure, height+3, run{p.number + " ", figure.Bold}, run{text: shortened(p.title, figure.Sans, 8.5, 3*width)})
			if p.caption != "" {
				pen{x, width, 7.5, figure.Muted, 0.5}.write(&s.Figure, y, run{text: p.caption})
			}
			x += width + between
		}
		strips, rest = append(strips, s), rest[n:]
	}
	return strips
}

func workingStrips(w *working) []*strip {
	const margin = 10
	clauseWidth := min(figure.Sans.Width(w.clause, 8)+1, 0.45*textWidth)
	strips := pen{margin, textWidth - margin - clauseWidth - 12, 9, figure.Ink, 0}.strips(9, run{text: w.text})
	pen{textWidth - clauseWidth, clauseWidth, 8, figure.Muted, 1}.write(&strips[0].Figure, 1, run{text: w.clause})
	for i, line := range w.lines {
		color := figure.Ink
		if line.Aside {
			color = figure.Muted
		}
		box, s, x := line.Draw(formulaSize, color), &strip{}, 2*margin+line.Indent*formulaSize
		scale := min(1, (textWidth-x)/box.Width)
		baseline := scale*box.Above + 2.5
		s.Place(&box.Figure, figure.Point{X: x, Y: baseline}, scale)
		if s.Height = baseline + scale*box.Below + 2.5; i == len(w.lines)-1 {
			s.Add(figure.Text{At: figure.Point{X: x + box.Width + 18, Y: baseline}, Text: w.outcome, Font: figure.Bold, Size: 9, Color: w.tone.color()})
		}
		strips = append(strips, s)
	}
	bar := figure.Rule
	if w.tone != "" {
		bar = w.tone.color()
	}
	for i, s := range strips {
		s.keep = i < len(strips)-1 && (len(strips) <= 7 || i < 3 || i >= len(strips)-3)
		s.Rectangle(figure.Style{Fill: bar}, 0, 0, 1.5, s.Height+0.2)
	}
	return strips
}

func listingStrips(l *listing) (strips []*strip) {
	const size = 7.2
	margin := 6.0
	if l.numbered {
		margin = 30
	}
	for i, text := range l.lines {
		for k, line := range wrapped([]run{{text, figure.Mono}}, size, textWidth-margin-4) {
			s := &strip{keep: len(strips) < 3 && i < len(l.lines)-1}
			s.Rectangle(figure.Style{Fill: figure.Tint}, 0, 0, textWidth, leading*size+0.3)
			if l.numbered && k == 0 {
				pen{0, margin - 8, size, figure.Muted, 1}.write(&s.Figure, 0, run{strconv.Itoa(i + 1), figure.Mono})
			}
			pen{margin, textWidth, size, figure.Ink, 0}.line(&s.Figure, 0, line)
			strips = append(strips, s)
		}
	}
	strips[0].gap = 5
	return strips
}
