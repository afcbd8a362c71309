package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "‑", "-", "’", "'", "D", "e", "d", "e")
	// Words that programs write where a number is missing.
	missingWords = []string{"nan", "-nan", "inf", "-inf", "infinity", "n/a", "na", "null", "-", "--", "–", "—"}
	numberStart  = regexp.MustCompile(`^(?:[-+−–(]?[.,]?\d\S*|#[A-Z¡¿][A-Z/0]+[!?]?)$`)
	grouped      = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(?:(?:\.\d{3})+|(?:,\d{3})+|(?: \d{3})+|(?:'\d{3})+)$`)
)

// A numeral is the text of a number, with what it shows of the file's way of writing them.
type numeral struct {
	value     float64 // where it is ambiguous, its mark is taken as decimal
	mark      byte    // the decimal mark that it has or implies: '.', ',' or 0
	grouped   bool    // the other mark parts its thousands
	ambiguous bool    // its one mark might part thousands, as in 1.234
	percent   bool    // a % follows, which value leaves out
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func parseNumeral(text string) (n numeral, ok bool) {
	text, n.percent = strings.CutSuffix(text, "%")
	text = strings.TrimSpace(plainSigns.Replace(text))
	if strings.Trim(text, "0123456789+-.,eE' ") != "" {
		return n, false
	}
	whole, fraction := text, ""
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.IndexByte(text, text[i]) == i {
		whole, fraction, n.mark = text[:i], "."+text[i+1:], text[i]
		n.ambiguous = len(fraction) == 4 && grouped.MatchString(text)
		if fraction == "." && n.mark == ',' {
			return n, false
		}
	}
	if i := strings.IndexAny(whole, ".,' "); i >= 0 {
		if !grouped.MatchString(whole) {
			return n, false
		}
		if n.grouped = whole[i] == '.' || whole[i] == ','; n.grouped {
			n.mark = otherMark(whole[i])
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	}
	var err error
	n.value, err = strconv.ParseFloat(whole+fraction, 64)
	return n, err == nil
}

func isNumber(text string) bool {
	_, ok := parseNumeral(text)
	return ok
}

// isWord tells a name from a number, even from a mistyped or missing one.
func isWord(text string) bool {
	return text != "" && !isNumber(text) && !numberStart.MatchString(text) && !slices.Contains(missingWords, strings.ToLower(text))
}

// A notation is the way in which one file writes its numbers.
type notation struct {
	mark    byte // the decimal mark, or 0 until something shows it
	line    int  // where it was shown, or 0 if the script gave it
	grouped bool // the other mark is known to part thousands
	assumed string
}

// newNotation takes the decimal mark that the script gave, if any, and the marks
// that may be assumed to be decimal when nothing in the file says otherwise.
func newNotation(decimal, assumed string) *notation {
	if decimal != "" {
		return &notation{mark: decimal[0], grouped: true}
	}
	return &notation{assumed: assumed}
}

// learn must see all the numbers of a file before value is asked for any.
func (w *notation) learn(n numeral, text string, line int) error {
	switch {
	case n.mark == 0 || n.ambiguous:
		return nil
	case w.mark == 0:
		w.mark, w.line = n.mark, line
	case w.mark != n.mark && w.line == 0:
		return errorAt(line, "%s does not have the decimal mark \"%c\" that `decimal` gives", quote(text), w.mark)
	case w.mark != n.mark:
		return errorAt(line, "%s has the decimal mark \"%c\", but line %d has \"%c\"", quote(text), n.mark, w.line, w.mark).
			withHelp("use one decimal mark in the whole file")
	}
	w.grouped = w.grouped || n.grouped
	return nil
}

func (w *notation) value(n numeral, text string, line int) (float64, error) {
	if !n.ambiguous || n.mark == w.mark || w.mark == 0 && strings.IndexByte(w.assumed, n.mark) >= 0 {
		return n.value, nil
	}
	thousands, _ := parseNumeral(strings.ReplaceAll(text, string(n.mark), ""))
	if w.grouped {
		return thousands.value, nil
	}
	return 0, errorAt(line, "%s may mean %g or %g", quote(text), n.value, thousands.value).
		withHelp("say which mark is decimal, with `decimal: \".\"` or `decimal: \",\"` in `read_table`")
}
