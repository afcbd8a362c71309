package lang

import (
	"math"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"golang.org/x/text/unicode/norm"
)

// postfixed reads an operand with its calls, indexes and fields.
func (p *parser) postfixed(lex *lexer.PeekingLexer) (Expr, error) {
	first := lex.Peek()
	value, err := p.operand(lex)
	for err == nil {
		switch open := lex.Peek(); {
		case accept(lex, "("):
			var arguments []Item
			arguments, err = p.items(lex, open, ")", nil)
			value = &Call{p.spanFrom(first, lex), value, arguments}
		case accept(lex, "["):
			var index Expr
			if index, err = p.expression(lex); err == nil {
				err = p.closing(lex, open, "]", "`]`")
			}
			value = &Index{p.spanFrom(first, lex), value, index}
		case accept(lex, "."):
			if lex.Peek().Type != tokenName {
				return nil, p.unexpected(lex.Peek(), "the name of a field")
			}
			name := p.name(lex.Next())
			value = &Field{p.spanFrom(first, lex), value, name}
		default:
			return value, nil
		}
	}
	return nil, err
}

func (p *parser) operand(lex *lexer.PeekingLexer) (Expr, error) {
	first := lex.Peek()
	switch {
	case first.Type == tokenName:
		return p.name(lex.Next()), nil
	case first.Type == tokenNumber:
		return p.number(lex)
	case first.Type == tokenQuote:
		return p.stringLiteral(lex)
	case first.Type == tokenRecord:
		items, err := p.items(lex, lex.Next(), "}", nil)
		return &Record{p.spanFrom(first, lex), items}, err
	case isWord(first, "{"):
		return p.block(lex)
	case accept(lex, "true"), accept(lex, "false"), accept(lex, "none"):
		return &Constant{p.span(first), first.Value}, nil
	case accept(lex, "("):
		value, err := p.expression(lex)
		if err == nil {
			err = p.closing(lex, first, ")", "`)`")
		}
		return &Paren{p.spanFrom(first, lex), value}, err
	case accept(lex, "["):
		return p.list(lex, first)
	case accept(lex, "if"):
		return p.conditional(lex, first)
	case accept(lex, "fn"):
		rule, err := p.lambdas.ParseFromLexer(lex, participle.AllowTrailing(true))
		if err != nil || p.abandoned {
			return nil, p.brokenRule(err, first)
		}
		return p.functionFrom(rule, p.spanFrom(first, lex)), nil
	}
	return nil, p.unexpected(first, "a value")
}

func (p *parser) closing(lex *lexer.PeekingLexer, open *lexer.Token, bracket, expected string) error {
	switch next := lex.Peek(); {
	case accept(lex, bracket):
		return nil
	case next.EOF() || next.Type == tokenNewline:
		return p.abandon(Errorf(p.span(open), "this `%s` is never closed", open.Value))
	case isWord(next, "=") && bracket != "]":
		return p.abandon(Errorf(p.span(next), "a name and its value are joined by a colon here").WithFix(":"))
	default:
		return p.unexpected(next, expected)
	}
}

func (p *parser) number(lex *lexer.PeekingLexer) (Expr, error) {
	first := lex.Next()
	number := &Number{Span: p.span(first)}
	number.Value, _ = strconv.ParseFloat(number.Excerpt(), 64) // too large a number gives infinity
	size := 1.0
	if lex.Peek().Type == tokenUnit {
		var err error
		if number.Unit, err = p.unit(lex.Next()); err != nil {
			return nil, err
		}
		number.Span, size = p.spanFrom(first, lex), number.Unit.Size
	}
	if math.IsInf(number.Value*size, 0) {
		return nil, p.abandon(Errorf(number.Span, "this number is too large"))
	}
	return number, nil
}

// items reads what is left of a comma-separated list, up to its closing bracket.
func (p *parser) items(lex *lexer.PeekingLexer, open *lexer.Token, bracket string, items []Item) ([]Item, error) {
	for len(items) == 0 || accept(lex, ",") {
		if next := lex.Peek(); isWord(next, bracket) || next.Type == tokenNewline || next.EOF() {
			break
		}
		item, err := p.item(lex, bracket)
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, p.closing(lex, open, bracket, "`,` or `"+bracket+"`")
}

func (p *parser) item(lex *lexer.PeekingLexer, bracket string) (Item, error) {
	item := Item{Spread: accept(lex, "...")}
	value, err := p.expression(lex)
	if err != nil {
		return item, err
	}
	if item.Spread || bracket == "]" || bracket == ")" && !isWord(lex.Peek(), ":") {
		item.Value = value
		return item, nil
	}
	if key, ok := value.(*String); ok && len(key.Values) == 0 && bracket == "}" {
		value = &Name{key.Span, key.Texts[0]}
	}
	name, ok := value.(*Name)
	if !ok {
		return item, p.abandon(Errorf(value.Place(), "expected a name before the colon").
			WithHelp(`in a record, any other key goes in quotes: {"1": value}`))
	}
	if !accept(lex, ":") {
		return item, p.unexpected(lex.Peek(), "`:`")
	}
	item.Name = name
	item.Value, err = p.expression(lex)
	return item, err
}

func (p *parser) list(lex *lexer.PeekingLexer, open *lexer.Token) (Expr, error) {
	if accept(lex, "]") {
		return &List{Span: p.spanFrom(open, lex)}, nil
	}
	first, err := p.item(lex, "]")
	if err != nil {
		return nil, err
	}
	if first.Spread || !isWord(lex.Peek(), "for") {
		items, err := p.items(lex, open, "]", []Item{first})
		return &List{p.spanFrom(open, lex), items}, err
	}
	var clauses []Clause
	for len(clauses) < maxNesting {
		var clause Clause
		if accept(lex, "for") {
			if lex.Peek().Type != tokenName {
				return nil, p.unexpected(lex.Peek(), "a name")
			}
			if clause.Name = p.name(lex.Next()); !accept(lex, "in") {
				return nil, p.unexpected(lex.Peek(), "`in`")
			}
		} else if !accept(lex, "if") {
			break
		}
		if clause.Value, err = p.expression(lex); err != nil {
			return nil, err
		}
		clauses = append(clauses, clause)
	}
	err = p.closing(lex, open, "]", "`]`")
	return &Comprehension{p.spanFrom(open, lex), first.Value, clauses}, err
}

func (p *parser) conditional(lex *lexer.PeekingLexer, first *lexer.Token) (Expr, error) {
	defer func() { p.depth-- }()
	if err := p.nest(lex); err != nil {
		return nil, err
	}
	choice := &If{}
	var err error
	if choice.Condition, err = p.expression(lex); err != nil {
		return nil, err
	}
	if isWord(lex.Peek(), "=") {
		return nil, p.abandon(Errorf(p.span(lex.Peek()), "`=` names a value and does not compare").WithFix("=="))
	}
	if choice.Then, err = p.block(lex); err != nil {
		return nil, err
	}
	if accept(lex, "else") {
		if next := lex.Peek(); accept(lex, "if") {
			choice.Else, err = p.conditional(lex, next)
		} else {
			choice.Else, err = p.block(lex)
		}
	}
	choice.Span = p.spanFrom(first, lex)
	return choice, err
}

var unescape = strings.NewReplacer("{{", "{", "}}", "}", "\r\n", "\n")

func (p *parser) stringLiteral(lex *lexer.PeekingLexer) (Expr, error) {
	open := lex.Next()
	literal := &String{Texts: []string{""}}
	for {
		switch next := lex.Peek(); {
		case next.Type == tokenText:
			literal.Texts[len(literal.Values)] = norm.NFC.String(unescape.Replace(p.span(lex.Next()).Excerpt()))
		case next.Type == tokenQuote:
			lex.Next()
			literal.Span = p.spanFrom(open, lex)
			if p.span(open).Excerpt() == `"""` {
				dedent(literal.Texts)
			}
			return literal, nil
		case p.brokenAhead(lex):
			return nil, p.abandon(nil)
		case accept(lex, "{"):
			value, err := p.expression(lex)
			if err != nil {
				return nil, err
			}
			if !accept(lex, "}") {
				return nil, p.unexpected(lex.Peek(), "`}`")
			}
			literal.Values, literal.Texts = append(literal.Values, value), append(literal.Texts, "")
		default:
			return nil, p.unexpected(next, "the end of the string")
		}
	}
}

// brokenAhead reports whether the scanner has refused the `{` that comes next.
func (p *parser) brokenAhead(lex *lexer.PeekingLexer) bool {
	start := lex.Peek().Pos.Offset
	for _, d := range p.diagnostics {
		if d.Span.Start == start {
			return true
		}
	}
	return false
}

// dedent drops the first and last line breaks of a string that starts on its own
// line, and the indentation of its first line from every line.
func dedent(texts []string) {
	body, ok := strings.CutPrefix(texts[0], "\n")
	if !ok {
		return
	}
	indent := body[:len(body)-len(strings.TrimLeft(body, " \t"))]
	for i := range texts {
		texts[i] = strings.ReplaceAll(texts[i], "\n"+indent, "\n")
	}
	texts[0] = texts[0][1:]
	last := &texts[len(texts)-1]
	if trimmed, ok := strings.CutSuffix(strings.TrimRight(*last, " \t"), "\n"); ok {
		*last = trimmed
	}
}
