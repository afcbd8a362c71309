package lang

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

func (s *scanner) scanNumber() {
	start := s.at
	s.at = s.numberEnd(start)
	switch {
	case s.runeAt(s.at) == '.' && !strings.HasPrefix(s.text[s.at:], ".."):
		s.at = s.skip(s.at+1, isDigit)
		s.refuse(Errorf(s.span(start, s.at), "a number has one point, with digits on both sides of it"))
		return
	case s.hasDecimalComma(start):
		s.at = s.numberEnd(s.at + 1)
		at := s.span(start, s.at)
		fix := strings.Replace(at.Excerpt(), ",", ".", 1)
		if strings.Count(fix, ".") > 1 || s.runeAt(s.at) == ',' && isDigit(s.runeAt(s.at+1)) {
			s.at = s.skip(s.at, func(r rune) bool { return isDigit(r) || r == ',' || r == '.' })
			s.refuse(Errorf(s.span(start, s.at), "a number has no commas").WithHelp("decimals take a point and thousands no separator; between numbers, put a space after the comma"))
			return
		}
		s.refuse(Errorf(at, "`%s` has a decimal comma: write %s", at.Excerpt(), fix).WithFix(fix).
			WithHelp("decimals take a point and thousands no separator; for two numbers, put a space after the comma"))
		return
	}
	s.emit(tokenNumber, "", start)
	next := s.skip(s.at, isBlank)
	if word := s.wordAt(next); isUnitStart(s.runeAt(next)) && (!reserved[word] || word == "in") {
		s.scanUnit(next)
	}
}

func (s *scanner) numberEnd(start int) int {
	at := s.skip(start, isDigit)
	if s.runeAt(at) == '.' && isDigit(s.runeAt(at+1)) {
		at = s.skip(at+1, isDigit)
	}
	if r := s.runeAt(at); r == 'e' || r == 'E' {
		digits := at + 1
		if sign := s.runeAt(digits); sign == '+' || sign == '-' {
			digits++
		}
		if isDigit(s.runeAt(digits)) {
			at = s.skip(digits, isDigit)
		}
	}
	return at
}

// hasDecimalComma reports whether the number just read is the first of exactly
// two whole numbers joined by a bare comma.
func (s *scanner) hasDecimalComma(start int) bool {
	joined := func(at int) bool { return s.runeAt(at) == ',' && isDigit(s.runeAt(at+1)) }
	if !joined(s.at) || s.skip(start, isDigit) != s.at {
		return false
	}
	secondEnd := s.skip(s.at+1, isDigit)
	secondHasPoint := s.runeAt(secondEnd) == '.' && isDigit(s.runeAt(secondEnd+1))
	before := s.previous(2)
	joinedBefore := before.Type == tokenNumber && tokenEnd(before) == start-1 && joined(start-1)
	if s.runeAt(s.at+1) == '0' && secondEnd > s.at+2 {
		return true // nobody starts a second number with 0, as in 1,000,000
	}
	return !secondHasPoint && !joinedBefore && !joined(s.numberEnd(s.at+1))
}

func isUnitStart(r rune) bool { return isNameStart(r) || r == '%' || r == '°' }

const unitTerm = `(?:[%°]|[\pL_][\pL\d_]*)(?:\^-?\d+(?:\.\d+)?|⁻?[¹²³⁴⁵⁶])?`

var (
	unitText = regexp.MustCompile(`^(?:1/)?` + unitTerm + `(?:[*/·⋅]` + unitTerm + `)*`)
	// As drawings write a moment: tf-m, kN.m, kip-ft.
	hyphenedMoment = regexp.MustCompile(`^(N|kN|MN|kgf|tf|tonf|lbf|kip)[-.](mm|cm|m|in|ft)\b`)
)

func (s *scanner) scanUnit(start int) {
	rest := s.text[start:min(len(s.text), start+100)]
	if m := hyphenedMoment.FindStringSubmatch(rest); m != nil {
		s.at = start + len(m[0])
		s.refuse(Errorf(s.span(start, s.at), "the parts of a unit are joined by `*`").WithFix(m[1] + "*" + m[2]))
		return
	}
	if text := unitText.FindString(rest); text != "" {
		s.at = start + len(text)
		s.emit(tokenUnit, "", start)
	}
}

// scanString emits a quote, then texts and the tokens of each `{value}`, then a quote.
func (s *scanner) scanString() {
	start := s.at
	opening, closing := `"`, `"`
	switch {
	case strings.HasPrefix(s.text[start:], `"""`):
		opening, closing = `"""`, `"""`
	case s.runeAt(start) == '“':
		opening, closing = "“", "”"
	}
	s.at += len(opening)
	s.emit(tokenQuote, "", start)
	textStart := s.at
	endText := func() {
		if s.at > textStart {
			s.emit(tokenText, "", textStart)
		}
	}
	for s.at < len(s.text) && (s.text[s.at] != '\n' || opening == `"""`) {
		switch rest := s.text[s.at:]; {
		case strings.HasPrefix(rest, closing):
			endText()
			s.at += len(closing)
			s.emit(tokenQuote, "", s.at-len(closing))
			return
		case strings.HasPrefix(rest, "{{"):
			s.at += 2
		case rest[0] == '{':
			endText()
			if !s.scanInterpolation() {
				return
			}
			textStart = s.at
		default:
			_, size := utf8.DecodeRuneInString(rest)
			s.at += size
		}
	}
	s.refuse(Errorf(s.span(start, start+len(opening)), "this string is never closed").
		WithHelp(`end it with %s; a string of several lines takes """ at both ends`, closing))
}

func (s *scanner) scanInterpolation() (closed bool) {
	start, depth, errors := s.at, len(s.open), len(s.diagnostics)
	s.at++
	s.emit(tokenSymbol, "{", start)
	s.open = append(s.open, inString)
	defer func() { s.open = s.open[:min(depth, len(s.open))] }()
	for s.at < len(s.text) && s.text[s.at] != '\n' && len(s.open) > depth && depth < maxNesting {
		if s.text[s.at] == '}' && len(s.open) == depth+1 {
			s.at++
			s.emit(tokenSymbol, "}", s.at-1)
			return true
		}
		s.scanToken()
	}
	s.at = s.lineEnd(s.at)
	s.diagnostics = s.diagnostics[:errors] // they came of reading text as code
	s.refuse(Errorf(s.span(start, start+1), "this `{` in a string is never closed").WithHelp("write {{ for a brace"))
	return false
}
