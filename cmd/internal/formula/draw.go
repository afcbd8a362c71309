package formula

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

// A Box is typeset mathematics. Its marks stand on a baseline through the origin.
type Box struct {
	figure.Figure
	Above, Below float64
}

func (n *Node) width() float64 { return n.Draw(1, 0).Width }

func (n *Node) isTall() bool {
	return n.kind == fraction || n.kind == root || slices.ContainsFunc(n.parts, (*Node).isTall)
}

// put adds a box with its baseline raised.
func (b *Box) put(other *Box, x, rise float64) {
	b.Place(&other.Figure, figure.Point{X: x, Y: -rise}, 1)
	b.Width, b.Above, b.Below = max(b.Width, x+other.Width), max(b.Above, other.Above+rise), max(b.Below, other.Below-rise)
}

// Draw typesets the node at a font size.
func (n *Node) Draw(size float64, color figure.Color) *Box {
	b, stroke := &Box{}, figure.Style{Stroke: color, Weight: 0.05 * size}
	part := func(i int, scale float64) *Box { return n.parts[i].Draw(size*scale, color) }
	switch n.kind {
	case row:
		for i := range n.parts {
			b.put(part(i, 1), b.Width, 0)
		}
	case fraction:
		over, under := part(0, 1), part(1, 1)
		axis, gap, width := 0.26*size, 0.14*size, max(over.Width, under.Width)+0.4*size
		b.put(over, (width-over.Width)/2, axis+gap+over.Below)
		b.put(under, (width-under.Width)/2, axis-gap-under.Above)
		b.Line(stroke, figure.Point{X: 0.1 * size, Y: -axis}, figure.Point{X: width - 0.1*size, Y: -axis})
		b.Width = width
	case power:
		base, exponent := part(0, 1), part(1, 0.7)
		b.put(base, 0, 0)
		b.put(exponent, b.Width+0.04*size, base.Above-0.5*size+exponent.Below)
	case subscript:
		b.put(part(0, 1), 0, 0)
		b.put(part(1, 0.7), b.Width-0.04*size, -0.18*size)
		b.Width += 0.04 * size
	case root:
		inner := part(0, 1)
		b.put(inner, 0.68*size, 0)
		top, foot := -inner.Above-0.1*size, inner.Below
		b.Line(stroke, figure.Point{X: 0.06 * size, Y: foot - 0.42*size}, figure.Point{X: 0.17 * size, Y: foot - 0.5*size},
			figure.Point{X: 0.36 * size, Y: foot}, figure.Point{X: 0.6 * size, Y: top}, figure.Point{X: b.Width + 0.05*size, Y: top})
		b.Width, b.Above = b.Width+0.15*size, b.Above+0.16*size
	case fence:
		inner := part(0, 1)
		side := func(i int) *Box {
			if n.parts[0].isTall() {
				return tallSign(n.text[i], i == 1, inner, size, stroke)
			}
			return leaf(sign, n.text[i:i+1]).Draw(size, color)
		}
		for _, each := range []*Box{side(0), inner, side(1)} {
			b.put(each, b.Width, 0)
		}
	default:
		font, before, after := figure.Serif, 0.0, 0.0
		if n.kind == variable {
			font, after = figure.SerifItalic, 0.05*size
		} else if n.kind == operator {
			before, after = 0.22*size, 0.22*size
		}
		b.Add(figure.Text{At: figure.Point{X: before}, Text: n.text, Font: font, Size: size, Color: color})
		b.Width, b.Above, b.Below = before+font.Width(n.text, size)+after, 0.74*size, 0.22*size
	}
	return b
}

// tallSign draws a bracket, a bar or a parenthesis as high as what it holds.
func tallSign(character byte, closing bool, inner *Box, size float64, stroke figure.Style) *Box {
	b := &Box{Figure: figure.Figure{Width: 0.42 * size}, Above: inner.Above, Below: inner.Below}
	at := func(x, share float64) figure.Point {
		if closing {
			x = 1 - x
		}
		return figure.Point{X: x * b.Width, Y: -b.Above + share*(b.Above+b.Below)}
	}
	switch character {
	case '|':
		b.Line(stroke, at(0.5, 0), at(0.5, 1))
	case '[', ']':
		b.Line(stroke, at(0.85, 0), at(0.35, 0), at(0.35, 1), at(0.85, 1))
	default:
		var arc []figure.Point
		for i := range 13 {
			share := float64(i) / 12
			arc = append(arc, at(0.25+0.62*math.Pow(2*share-1, 2), share))
		}
		b.Line(stroke, arc...)
	}
	return b
}
