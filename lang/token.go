package lang

import (
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// Token kinds. A token's Value is what the grammar matches; tokens whose text is
// the user's own (names aside) keep it in the source alone, so that it never matches.
const (
	tokenName    lexer.TokenType = -2 - iota
	tokenKeyword                 // a reserved word, or another keyword at the start of a statement
	tokenSymbol                  // an operator or a bracket
	tokenRecord                  // the `{` that opens a record
	tokenNumber
	tokenUnit
	tokenQuote // opens or closes a string
	tokenText  // literal text inside a string
	tokenNewline
	tokenInvalid // already reported
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

var (
	reserved = wordSet("let fn if else for in and or not as true false none")
	// These are keywords at the start of a statement, when a name follows.
	declaring = wordSet("units import param material section code frame export")
	// These are keywords at the start of a statement, when a value follows.
	outputs = wordSet("check show note")
	// A line that ends in one of these goes on in the next.
	continuing = wordSet("+ - * / ^ .. < <= > >= == != and or as = , ->")
)

var lookAlikes = strings.NewReplacer("ɸ", "φ", "∆", "Δ")

// normalize makes names that look alike equal: φ and ϕ, µ and μ, ñ in one or two code points.
func normalize(name string) string {
	for i := range len(name) {
		if name[i] >= 0x80 {
			return lookAlikes.Replace(norm.NFKC.String(name))
		}
	}
	return name
}

// The grammar needs a token's end as well as its start, and works out lines
// and columns only for diagnostics, so the end travels in Pos.Column.
func newToken(kind lexer.TokenType, value string, start, end int) lexer.Token {
	return lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: start, Column: end}}
}

func tokenEnd(t *lexer.Token) int { return t.Pos.Column }

func isWord(t *lexer.Token, word string) bool {
	return t.Value == word && (t.Type == tokenSymbol || t.Type == tokenKeyword)
}

func describeToken(t *lexer.Token, source *Source) string {
	switch t.Type {
	case lexer.EOF:
		return "the end of the file"
	case tokenNewline:
		return "the end of the line"
	case tokenQuote:
		return "a string"
	}
	return fmt.Sprintf("`%s`", source.Text[t.Pos.Offset:tokenEnd(t)])
}

// tokenizer is the scanner as participle sees it.
type tokenizer struct{}

func (tokenizer) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": tokenName, "Keyword": tokenKeyword, "Symbol": tokenSymbol, "Quote": tokenQuote,
	}
}

func (tokenizer) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	return scan(NewSource(name, string(text))), nil
}

// Next hands out the tokens in order, and then the end of the file for ever.
func (s *scanner) Next() (lexer.Token, error) {
	if len(s.tokens) == 0 {
		return newToken(lexer.EOF, "", len(s.text), len(s.text)), nil
	}
	next := s.tokens[0]
	s.tokens = s.tokens[1:]
	return next, nil
}
