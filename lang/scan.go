package lang

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// A scanner cuts a source into tokens. It alone decides which newlines end a
// statement, which braces open a record and which words are keywords.
type scanner struct {
	source      *Source
	text        string
	at          int
	open        []bracket
	tokens      []lexer.Token
	docs        map[int]*Doc // by the offset of the token that follows
	pendingDoc  []string
	diagnostics []*Diagnostic
}

type bracket byte

const (
	inParens bracket = iota
	inList
	inRecord
	inBlock
	inString
)

func scan(source *Source) *scanner {
	s := &scanner{source: source, text: source.Text, docs: map[int]*Doc{}}
	s.tokens = make([]lexer.Token, 0, len(s.text)/5)
	for s.at < len(s.text) {
		s.scanToken()
	}
	if len(s.tokens) > maxTokens {
		s.tokens, s.diagnostics = nil, []*Diagnostic{Errorf(s.span(0, 0), "this file has more than %d words and symbols", maxTokens).
			WithHelp("keep long lists of numbers in a data file, and read it with `read_table`")}
	}
	return s
}

func (s *scanner) span(start, end int) Span { return Span{s.source, start, end} }

// emit adds the token that runs from start to the current place.
func (s *scanner) emit(kind lexer.TokenType, value string, start int) {
	if s.pendingDoc != nil && kind != tokenNewline {
		s.docs[start] = readDoc(s.pendingDoc)
		s.pendingDoc = nil
	}
	s.tokens = append(s.tokens, newToken(kind, value, start, s.at))
}

// refuse reports an error, and leaves a token that the parser will not report again.
func (s *scanner) refuse(d *Diagnostic) {
	if len(s.diagnostics) < maxErrors {
		s.diagnostics = append(s.diagnostics, d)
	}
	s.emit(tokenInvalid, "", d.Span.Start)
}

func (s *scanner) previous(back int) *lexer.Token {
	if back > len(s.tokens) {
		return &lexer.Token{Type: tokenNewline}
	}
	return &s.tokens[len(s.tokens)-back]
}

func (s *scanner) scanToken() {
	r, size := utf8.DecodeRuneInString(s.text[s.at:])
	switch {
	case len(s.tokens) > maxTokens:
		s.at = len(s.text)
	case r == '\n':
		s.scanNewline()
	case isBlank(r):
		s.at += size
	case r == '#':
		s.scanComment()
	case isDigit(r):
		s.scanNumber()
	case isNameStart(r):
		s.scanWord()
	case r == '"' || r == '“':
		s.scanString()
	default:
		s.scanSymbol(r, size)
	}
}

func isBlank(r rune) bool {
	return r != '\n' && (unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b')
}
func isDigit(r rune) bool     { return r >= '0' && r <= '9' }
func isNameStart(r rune) bool { return r == '_' || r == '∆' || unicode.IsLetter(r) }
func isNamePart(r rune) bool  { return isNameStart(r) || isDigit(r) || unicode.Is(unicode.Mn, r) }

func (s *scanner) runeAt(at int) rune {
	r, _ := utf8.DecodeRuneInString(s.text[at:])
	return r
}

// skip returns the first offset from at whose character fails the test.
func (s *scanner) skip(at int, test func(rune) bool) int {
	return len(s.text) - len(strings.TrimLeftFunc(s.text[at:], test))
}

func (s *scanner) lineEnd(at int) int { return s.skip(at, func(r rune) bool { return r != '\n' }) }

// nextCode returns the first offset from at that is not space or a comment.
func (s *scanner) nextCode(at int) int {
	for {
		at = s.skip(at, func(r rune) bool { return r == '\n' || isBlank(r) })
		if s.runeAt(at) != '#' {
			return at
		}
		at = s.lineEnd(at)
	}
}

func (s *scanner) wordAt(at int) string { return s.text[at:s.skip(at, isNamePart)] }

func (s *scanner) inStatements() bool { return len(s.open) == 0 || s.open[len(s.open)-1] == inBlock }

// A line that starts like this cannot be inside brackets, so one was left open above it.
var statementStart = regexp.MustCompile(`^[ \t]*(?:let|param|material|section|code|frame|export|fn) +[\pL_][\pL\d_]* *(?:=[^=]|[({])`)

func (s *scanner) scanNewline() {
	start := s.at
	s.at++
	if s.runeAt(s.skip(s.at, isBlank)) == '\n' {
		s.pendingDoc = nil // a blank line parts a doc comment from what follows
	}
	unfinished := !s.inStatements() || continuing[s.previous(1).Value]
	if unfinished && statementStart.MatchString(s.text[s.at:min(len(s.text), s.at+200)]) {
		for !s.inStatements() {
			s.open = s.open[:len(s.open)-1]
		}
		unfinished = false
	}
	last := s.previous(1)
	if unfinished || last.Type == tokenNewline {
		return
	}
	if isWord(last, "}") && s.wordAt(s.nextCode(s.at)) == "else" {
		s.at = s.nextCode(s.at)
		return
	}
	s.tokens = append(s.tokens, newToken(tokenNewline, "", start, start))
}

func (s *scanner) scanComment() {
	end := s.lineEnd(s.at)
	if text, ok := strings.CutPrefix(s.text[s.at:end], "##"); ok && s.atStatementStart() && !strings.HasPrefix(text, "#") {
		s.pendingDoc = append(s.pendingDoc, strings.TrimSpace(text))
	}
	s.at = end
}

func (s *scanner) atStatementStart() bool {
	return s.inStatements() && (s.previous(1).Type == tokenNewline || isWord(s.previous(1), "{"))
}

func (s *scanner) scanWord() {
	start := s.at
	s.at = s.skip(start, isNamePart)
	word := normalize(s.text[start:s.at])
	if !reserved[word] && !s.startsStatement(word) {
		s.emit(tokenName, word, start)
		return
	}
	if word == "as" && s.inImport() {
		word = importAs
	}
	if s.emit(tokenKeyword, word, start); word == "as" {
		s.scanUnit(s.nextCode(s.at))
	}
}

// importAs is the `as` of an import, which must not be read as the operator.
const importAs = "import as"

func (s *scanner) inImport() bool {
	const longest = 12 // tokens before the `as`
	for back := 2; back <= longest && s.previous(back-1).Type != tokenNewline; back++ {
		if isWord(s.previous(back), "import") {
			return true
		}
	}
	return false
}

func (s *scanner) startsStatement(word string) bool {
	if !declaring[word] && !outputs[word] || !s.atStatementStart() {
		return false
	}
	next := s.skip(s.at, isBlank)
	if outputs[word] {
		return next < len(s.text) && !strings.ContainsRune("\n#}.*/^<>=+", s.runeAt(next))
	}
	r := s.runeAt(next)
	return isNameStart(r) && !reserved[s.wordAt(next)] || word == "import" && (r == '"' || r == '“')
}

var (
	symbols = strings.Fields("... .. -> <= >= == != + - * / ^ < > = , : . ( ) [ ] { } | ?")
	// Word processors put these in place of the plain symbols.
	typographic = map[rune]string{'−': "-", '–': "-", '≤': "<=", '≥': ">=", '≠': "!=", '×': "*", '·': "*", '…': "..."}
	strays      = map[rune]string{
		';':  "a newline ends a statement, and commas separate items",
		'\'': "strings take double quotes, and a name cannot hold a prime: write fc for f'c",
		'&':  "write `and`",
		'!':  "write `not`",
		'%':  "`%` is a unit and follows a number; for a remainder write mod(a, b)",
		'²':  "write ^2",
		'³':  "write ^3",
		'√':  "write sqrt(…)",
	}
)

func (s *scanner) scanSymbol(r rune, size int) {
	start := s.at
	symbol := typographic[r]
	for i := 0; symbol == "" && i < len(symbols); i++ {
		if strings.HasPrefix(s.text[start:], symbols[i]) {
			symbol, size = symbols[i], len(symbols[i])
		}
	}
	s.at += size
	kind := tokenSymbol
	switch symbol {
	case "":
		s.refuse(Errorf(s.span(start, s.at), "unexpected character %q", r).WithHelp("%s", strays[r]))
		return
	case ".":
		if isDigit(s.runeAt(s.at)) {
			s.at = s.skip(s.at, isDigit)
			at := s.span(start, s.at)
			s.refuse(Errorf(at, "a number needs digits on both sides of its point").WithFix("0" + at.Excerpt()))
			return
		}
	case "(":
		s.open = append(s.open, inParens)
	case "[":
		s.open = append(s.open, inList)
	case "{":
		if s.opensRecord() {
			kind = tokenRecord
			s.open = append(s.open, inRecord)
		} else {
			s.open = append(s.open, inBlock)
		}
	case ")", "]", "}":
		s.close(symbol)
	}
	s.emit(kind, symbol, start)
}

// close leaves the innermost bracket. A brace also leaves the brackets that were
// left open inside it, and nothing but a brace leaves a block.
func (s *scanner) close(symbol string) {
	for len(s.open) > 0 {
		top := s.open[len(s.open)-1]
		if top == inString || top == inBlock && symbol != "}" {
			return
		}
		s.open = s.open[:len(s.open)-1]
		if symbol != "}" || top == inBlock || top == inRecord {
			return
		}
	}
}

func (s *scanner) opensRecord() bool {
	at := s.nextCode(s.at)
	switch r := s.runeAt(at); {
	case r == '}' || strings.HasPrefix(s.text[at:], "..."):
		return true
	case r == '"':
		at = min(len(s.text), s.skip(at+1, func(r rune) bool { return r != '"' && r != '\n' })+1)
	case isNameStart(r) || isDigit(r): // a digit, so that the parser can ask for quotes
		at = s.skip(at, isNamePart)
	default:
		return false
	}
	return s.runeAt(s.skip(at, isBlank)) == ':'
}

var clauseAtEnd = regexp.MustCompile(`\s*\[([^\[\]]+)\]$`)

func readDoc(lines []string) *Doc {
	doc := &Doc{}
	part := &doc.English
	for _, line := range lines {
		if rest, ok := strings.CutPrefix(line, "es:"); ok {
			part, line = &doc.Spanish, rest
		}
		*part = strings.TrimSpace(*part + " " + strings.TrimSpace(line))
	}
	if m := clauseAtEnd.FindStringSubmatch(doc.English); m != nil {
		doc.English, doc.Clause = strings.TrimSuffix(doc.English, m[0]), m[1]
	}
	return doc
}
