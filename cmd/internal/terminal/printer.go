// Package terminal lays out results, diagnostics and explanations as text.
package terminal

import (
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-isatty"
	"github.com/mattn/go-runewidth"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

// A Printer gathers text for one stream. Nothing is written until Flush, so that
// a terminal draws it in one go.
type Printer struct {
	out      io.Writer
	language string
	colored  bool
	text     strings.Builder
}

// New returns a printer in the language "en" or "es".
func New(out io.Writer, language string) *Printer {
	return &Printer{out: out, language: language, colored: takesColor(out)}
}

func takesColor(out io.Writer) bool {
	file, ok := out.(*os.File)
	if !ok || os.Getenv("NO_COLOR") != "" || os.Getenv("TERM") == "dumb" {
		return false
	}
	// The old Windows console prints escape sequences as they are.
	if runtime.GOOS == "windows" && os.Getenv("WT_SESSION") == "" && os.Getenv("TERM_PROGRAM") == "" {
		return false
	}
	return isatty.IsTerminal(file.Fd())
}

// Flush writes what has been printed.
func (p *Printer) Flush() error {
	defer p.text.Reset()
	if p.text.Len() == 0 {
		return nil
	}
	_, err := io.WriteString(p.out, p.text.String())
	return err
}

// A style is the parameters of an ANSI color sequence.
type style string

const (
	plain  style = ""
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	green  style = "32"
	yellow style = "1;33"
	blue   style = "1;34"
)

// A piece is text in one style. Its text is escaped as it is printed.
type piece struct {
	text  string
	style style
}

// line is the only way out for text, so nothing reaches a terminal unescaped.
func (p *Printer) line(pieces ...piece) {
	var line strings.Builder
	for _, each := range pieces {
		text := escape(each.text)
		if p.colored && each.style != plain && strings.TrimSpace(text) != "" {
			text = "\x1b[" + string(each.style) + "m" + text + "\x1b[0m"
		}
		line.WriteString(text)
	}
	p.text.WriteString(strings.TrimRight(line.String(), " "))
	p.text.WriteByte('\n')
}

// paragraph prints text that may have several lines.
func (p *Printer) paragraph(margin piece, text string, s style) {
	for line := range strings.Lines(text) {
		p.line(margin, piece{expandTabs(strings.TrimRight(line, "\r\n")), s})
	}
}

// gap leaves one blank line after whatever came before.
func (p *Printer) gap() {
	if p.text.Len() > 0 && !strings.HasSuffix(p.text.String(), "\n\n") {
		p.text.WriteByte('\n')
	}
}

// say formats Portico's own words in the printer's language.
func (p *Printer) say(english, spanish string, args ...any) string {
	return fmt.Sprintf(document.Label{English: english, Spanish: spanish}.In(p.language), args...)
}

// count is say for a number, with the two forms of each language parted by "|".
func (p *Printer) count(n int, english, spanish string) string {
	return readable.Count(n, p.say(english, spanish))
}

// IsControl reports whether a character can move a terminal's cursor, command it, or reorder its text.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

func escape(text string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, IsControl) {
		return text
	}
	var escaped strings.Builder
	for _, r := range text {
		if IsControl(r) {
			escaped.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func expandTabs(text string) string { return strings.ReplaceAll(text, "\t", "    ") }

// widths ignores the locale, so that a script prints the same bytes everywhere.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

func width(text string) int { return widths.StringWidth(escape(text)) }

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

func (p *Printer) datum(d document.Datum) string { return readable.Datum(d, p.language) }
