package report

import (
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

const (
	pageWidth, pageHeight = 595.28, 841.89
	leftEdge              = (pageWidth - textWidth) / 2
	rightEdge             = leftEdge + textWidth
	topEdge, bottomEdge   = 62, pageHeight - 56
	bodySize              = 9.5
	leading               = 1.35
)

func (t tone) color() figure.Color {
	switch t {
	case faint:
		return figure.Muted
	case passed:
		return figure.Green
	case failed:
		return figure.Red
	case unchecked:
		return figure.Amber
	}
	return figure.Ink
}

func (t tone) wash() figure.Color {
	return map[tone]figure.Color{faint: figure.Tint, passed: 0xe9f5ee, failed: 0xfbeceb, unchecked: 0xfdf4e0}[t]
}

// A strip is a piece of a page, as wide as the text, that is never cut.
type strip struct {
	figure.Figure
	gap     float64  // above it, unless it starts a page
	keep    bool     // on the same page as the next
	repeat  *strip   // goes first if it starts a page, as a table's headings do
	heading *heading // that it shows
	link    *heading // to which it leads
}

// A placed strip has a page, counted from 0, and a distance from its top.
type placed struct {
	*strip
	page int
	y    float64
}

// paginate puts strips on pages, from the top of the given one.
func paginate(strips []*strip, page int) (all []placed) {
	y := float64(topEdge)
	for i, s := range strips {
		needs := s.gap + s.Height
		for k := i; (i == 0 || !strips[i-1].keep) && strips[k].keep && k+1 < len(strips); k++ {
			needs += strips[k+1].gap + strips[k+1].Height
		}
		if needs > bottomEdge-topEdge { // it cannot be kept together anywhere
			needs = max(s.gap+s.Height, 120)
		}
		if y > topEdge && y+needs > bottomEdge {
			if page, y = page+1, topEdge; s.repeat != nil {
				all, y = append(all, placed{s.repeat, page, y}), y+s.repeat.Height
			}
		} else if y > topEdge {
			y += s.gap
		}
		all, y = append(all, placed{s, page, y}), y+s.Height
	}
	return all
}

// wrapped breaks runs into lines at spaces, and inside a word that is longer than a line.
func wrapped(runs []run, size, width float64) (lines [][]run) {
	lines, used := [][]run{nil}, 0.0
	put := func(piece string, font figure.Font) {
		if used > 0 && used+font.Width(strings.TrimRight(piece, " "), size) > width+0.01 {
			lines, used = append(lines, nil), 0
		}
		line := &lines[len(lines)-1]
		if n := len(*line); n > 0 && (*line)[n-1].font == font {
			(*line)[n-1].text += piece
		} else {
			*line = append(*line, run{piece, font})
		}
		used += font.Width(piece, size)
	}
	for _, r := range runs {
		for i, text := range strings.Split(strings.ReplaceAll(figure.Plain(r.text), "\t", "    "), "\n") {
			if i > 0 {
				lines, used = append(lines, nil), 0
			}
			for word := range strings.SplitAfterSeq(text, " ") {
				if word == "" {
					continue
				} else if r.font.Width(strings.TrimRight(word, " "), size) <= width+0.01 {
					put(word, r.font)
					continue
				}
				for _, letter := range word {
					put(string(letter), r.font)
				}
			}
		}
	}
	return lines
}

// A pen writes lines of text in a column.
type pen struct {
	x, width, size float64
	color          figure.Color
	anchor         float64 // 0 to the left, 0.5 to the middle, 1 to the right
}

// line writes one line whose top is at y, and returns its bottom.
func (p pen) line(f *figure.Figure, y float64, line []run) float64 {
	x := p.x + p.anchor*p.width
	for i, r := range line {
		if i == len(line)-1 {
			r.text = strings.TrimRight(r.text, " ")
		}
		x -= p.anchor * r.font.Width(r.text, p.size)
	}
	for _, r := range line {
		f.Add(figure.Text{At: figure.Point{X: x, Y: y + p.size}, Text: r.text, Font: r.font, Size: p.size, Color: p.color})
		x += r.font.Width(r.text, p.size)
	}
	f.Height = max(f.Height, y+leading*p.size)
	return y + leading*p.size
}

func (p pen) write(f *figure.Figure, y float64, runs ...run) float64 {
	for _, line := range wrapped(runs, p.size, p.width) {
		y = p.line(f, y, line)
	}
	return y
}

// strips returns a strip for each line, so that a page can end between them.
func (p pen) strips(gap float64, runs ...run) (strips []*strip) {
	lines := wrapped(runs, p.size, p.width)
	for i, line := range lines {
		s := &strip{keep: len(lines) > 1 && (i == 0 || i == len(lines)-2)}
		p.line(&s.Figure, 0, line)
		strips = append(strips, s)
	}
	strips[0].gap = gap
	return strips
}

func rule(f *figure.Figure, color figure.Color, weight, from, to, y float64) {
	f.Line(figure.Style{Stroke: color, Weight: weight, Square: true}, figure.Point{X: from, Y: y}, figure.Point{X: to, Y: y})
}

// shortened cuts a line that is too long.
func shortened(text string, font figure.Font, size, width float64) string {
	lines := wrapped([]run{{text, font}}, size, width)
	if len(lines) > 1 {
		return strings.TrimSpace(wordsOf(lines[0])) + "…"
	}
	return wordsOf(lines[0])
}

func (r *Report) coverPage() *strip {
	s := &strip{}
	f := &s.Figure
	rule(f, figure.Accent, 5, 0, textWidth, 0)
	y := pen{0, textWidth, 11, figure.Accent, 0}.write(f, 22, run{strings.ToUpper(r.kind()), figure.Bold})
	y = pen{0, textWidth, 22, figure.Ink, 0}.write(f, y+6, run{shortened(r.title, figure.Bold, 22, 3.5*textWidth), figure.Bold})

	block := &bannerStrip(&r.verdict).Figure
	under := block.Height + 12
	for _, fact := range r.facts {
		pen{0, 80, bodySize, figure.Muted, 0}.write(block, under+4, run{text: fact[0]})
		under = pen{80, textWidth - 80, bodySize, figure.Ink, 0}.write(block, under+4, run{text: shortened(fact[1], figure.Sans, bodySize, 3*textWidth)}) + 3
		rule(block, figure.Rule, 0.5, 0, textWidth, under)
	}
	const boxHeight = 58
	for i, name := range r.signatures() {
		x := float64(i) * textWidth / 3
		block.Rectangle(figure.Style{Stroke: figure.Muted, Weight: 0.5}, x, under+16, textWidth/3.0, boxHeight)
		pen{x + 6, 100, 8, figure.Muted, 0}.write(block, under+20, run{text: name})
	}
	top := bottomEdge - topEdge - (under + 16 + boxHeight)
	if r.cover != nil {
		scale := min(1.2, (top-y-40)/r.cover.Height)
		f.Place(r.cover, figure.Point{X: (textWidth - scale*r.cover.Width) / 2, Y: (y + top - scale*r.cover.Height) / 2}, scale)
	}
	f.Place(block, figure.Point{Y: top}, 1)
	return s
}

// pages lays out the whole report.
func (r *Report) pages() (pages []*figure.Figure, all []placed) {
	strips := stripsOf(&heading{level: 1, text: r.say("Contents", "Contenido")})
	for _, h := range r.contents() {
		s, font, x := &strip{gap: 1, link: h}, figure.Sans, 20.0
		if h.level == 1 {
			s.gap, font, x = 4, figure.Bold, 0
		}
		pen{x, 40, bodySize, figure.Ink, 0}.write(&s.Figure, 0, run{h.number, font})
		pen{1.4*x + 20, textWidth, bodySize, figure.Ink, 0}.write(&s.Figure, 0, run{shortened(h.text, font, bodySize, textWidth-90), font})
		strips = append(strips, s)
	}
	for _, e := range r.elements {
		strips = append(strips, stripsOf(e)...)
	}
	all = append([]placed{{r.coverPage(), 0, topEdge}}, paginate(strips, 1)...)
	pageOf := map[*heading]int{}
	for _, p := range all {
		pageOf[p.heading] = p.page
	}
	count := all[len(all)-1].page + 1
	for i := range count {
		page := &figure.Figure{}
		if pages = append(pages, page); i == 0 {
			continue
		}
		margin := pen{leftEdge, textWidth, 7.5, figure.Muted, 0}
		margin.write(page, 30, run{text: shortened(r.title, figure.Sans, 7.5, textWidth-110)})
		rule(page, figure.Rule, 0.5, leftEdge, rightEdge, 43)
		margin.anchor = 1
		margin.write(page, 30, run{text: r.kind()})
		margin.write(page, pageHeight-42, run{text: r.say("Page %d of %d", "Página %d de %d", i+1, count)})
	}
	for _, p := range all {
		pages[p.page].Place(&p.Figure, figure.Point{X: leftEdge, Y: p.y}, 1)
		if p.link != nil {
			pen{leftEdge, textWidth, bodySize, figure.Ink, 1}.write(pages[p.page], p.y, run{text: strconv.Itoa(pageOf[p.link] + 1)})
			rule(pages[p.page], figure.Rule, 0.3, leftEdge, rightEdge, p.y+p.Height)
		}
	}
	return pages, all
}
