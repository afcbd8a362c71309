package figure

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// A Font is one of the Liberation fonts (SIL Open Font License 1.1). They have the widths
// of Arial, Times and Courier, so a layout made with them holds in any browser.
type Font int

// The fonts.
const (
	Sans Font = iota
	Bold
	Italic
	Mono
	Serif
	SerifItalic
)

// TTF returns the font's file.
func (f Font) TTF() []byte {
	return [...][]byte{
		liberationsansregular.TTF, liberationsansbold.TTF, liberationsansitalic.TTF,
		liberationmonoregular.TTF, liberationserifregular.TTF, liberationserifitalic.TTF,
	}[f]
}

// metrics are read when first needed, so that a run that draws nothing starts at once.
var metrics [SerifItalic + 1]struct {
	sync.Mutex
	font   *sfnt.Font
	widths map[rune]float64
}

// advance returns a character's width at size 1, or -1 if the font lacks it.
func (f Font) advance(r rune) float64 {
	m := &metrics[f]
	m.Lock()
	defer m.Unlock()
	if m.font == nil {
		m.font, _ = sfnt.Parse(f.TTF()) // the fonts are embedded, and valid
		m.widths = map[rune]float64{}
	}
	width, known := m.widths[r]
	if !known {
		const em = 2048
		width = -1
		if glyph, _ := m.font.GlyphIndex(nil, r); glyph != 0 && r <= 0xFFFF {
			units, _ := m.font.GlyphAdvance(nil, glyph, fixed.I(em), font.HintingNone)
			width = float64(units) / 64 / em
		}
		m.widths[r] = width
	}
	return width
}

const missing = '□'

// Width returns the length of a line of text.
func (f Font) Width(text string, size float64) (width float64) {
	for _, r := range text {
		advance := f.advance(r)
		if advance < 0 {
			advance = f.advance(missing)
		}
		width += advance * size
	}
	return width
}

// Printable returns the text with a box in place of each character that the font lacks.
func (f Font) Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		} else if f.advance(r) < 0 {
			return missing
		}
		return r
	}, norm.NFC.String(text))
}

// Plain returns text without the characters that could hide or reorder what is around them.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t':
			return r
		case r == '\r':
			return -1
		case unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
