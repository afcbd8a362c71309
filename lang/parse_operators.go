package lang

import (
	"errors"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/portico-lang/portico/lang/units"
)

// Precedence, loosest first.
const (
	levelOr = iota + 1
	levelAnd
	levelNot
	levelCompare
	levelAs
	levelRange
	levelAdd
	levelMultiply
	levelNegate
	levelPower
)

var levels = map[string]int{
	"or": levelOr, "and": levelAnd,
	"<": levelCompare, "<=": levelCompare, ">": levelCompare, ">=": levelCompare, "==": levelCompare, "!=": levelCompare,
	"as": levelAs, "..": levelRange, "+": levelAdd, "-": levelAdd, "*": levelMultiply, "/": levelMultiply, "^": levelPower,
}

func (p *parser) expression(lex *lexer.PeekingLexer) (Expr, error) { return p.operation(lex, levelOr) }

// operation reads an expression whose operators bind at least as tightly as loosest.
func (p *parser) operation(lex *lexer.PeekingLexer, loosest int) (Expr, error) {
	defer func() { p.depth-- }()
	if err := p.nest(lex); err != nil {
		return nil, err
	}
	left, err := p.prefixed(lex, loosest)
	for last := 0; err == nil; {
		operator := lex.Peek()
		level := levels[operator.Value]
		if level < loosest {
			return left, nil
		}
		if err := p.refuseChain(operator, level, last); err != nil {
			return nil, err
		}
		lex.Next()
		left, err = p.infix(lex, left, operator.Value, level)
		last = level
	}
	return nil, err
}

func (p *parser) refuseChain(operator *lexer.Token, level, last int) error {
	switch {
	case level == levelCompare && last == level:
		return p.abandon(Errorf(p.span(operator), "comparisons cannot be chained").WithHelp("write `a < b and b < c`"))
	case level == levelRange && last == level:
		return p.abandon(Errorf(p.span(operator), "a range has two ends"))
	case last == levelAs && level > levelAs:
		return p.abandon(Errorf(p.span(operator), "`as` picks the unit of a finished value").
			WithHelp("put it last, or in parentheses; a unit has no spaces inside"))
	}
	return nil
}

func (p *parser) prefixed(lex *lexer.PeekingLexer, loosest int) (Expr, error) {
	first, level := lex.Peek(), levelNegate
	switch {
	case isWord(first, "not") && loosest <= levelNot:
		level = levelNot
	case !isWord(first, "-"):
		return p.postfixed(lex)
	}
	lex.Next()
	value, err := p.operation(lex, level)
	if err != nil {
		return nil, err
	}
	return &Unary{p.spanFrom(first, lex), first.Value, value}, nil
}

func (p *parser) infix(lex *lexer.PeekingLexer, left Expr, operator string, level int) (Expr, error) {
	if level == levelAs {
		if lex.Peek().Type != tokenUnit {
			return nil, p.unexpected(lex.Peek(), "a unit")
		}
		t := lex.Next()
		unit, err := p.unit(t)
		return &As{left.Place().through(p.span(t)), left, unit}, err
	}
	tighter := level + 1
	if level == levelPower {
		tighter = levelNegate // right to left, and 2^-1 needs no parentheses
	}
	right, err := p.operation(lex, tighter)
	if err != nil {
		return nil, err
	}
	binary := &Binary{left.Place().through(right.Place()), operator, left, right}
	if d := ambiguity(binary); d != nil {
		p.report(d)
	}
	return binary, nil
}

// ambiguity refuses `3 m ^ 2` and `1/2 in`, which read two ways.
func ambiguity(b *Binary) *Diagnostic {
	if base, ok := b.Left.(*Number); ok && b.Operator == "^" && base.Unit != nil {
		return Errorf(b.Span, "`%s` reads two ways: the power may be of the unit or of the quantity", b.Excerpt()).
			WithHelp("write `%[1]s^%[2]s` with no spaces for the unit, or `(%[1]s)^%[2]s` for the quantity", base.Excerpt(), b.Right.Place().Excerpt())
	}
	below, ok := b.Right.(*Number)
	if !ok || b.Operator != "/" || below.Unit == nil {
		return nil
	}
	above, ok := lastFactor(b.Left).(*Number)
	if !ok || above.Unit != nil {
		return nil
	}
	// `0.02 / 1 m` is how a quantity per unit is written, and no fraction.
	whole := func(n *Number) bool { return n.Value == float64(int64(n.Value)) }
	if below.Value == 1 || below.Start > above.End+1 && (!whole(above) || !whole(below)) {
		return nil
	}
	at := above.through(below.Span)
	return Errorf(at, "`%s` reads two ways: the unit may be above or below the line", at.Excerpt()).
		WithHelp("write `%.6g %s` for the fraction, or `%s / (%s)` to divide by the quantity",
			above.Value/below.Value, below.Unit.Name, above.Excerpt(), below.Excerpt())
}

func lastFactor(e Expr) Expr {
	if product, ok := e.(*Binary); ok && product.Operator == "*" {
		e = product.Right
	}
	if negated, ok := e.(*Unary); ok {
		return negated.Value
	}
	return e
}

func (p *parser) unit(t *lexer.Token) (*units.Unit, error) {
	at := p.span(t)
	unit, err := units.Parse(at.Excerpt())
	var wrong *units.Error
	if !errors.As(err, &wrong) {
		return unit, nil
	}
	d := Errorf(at, "%s", wrong.Message).WithFix(wrong.Fix)
	switch {
	case wrong.Fix != "" || wrong.Word == "":
	case strings.HasPrefix(at.Excerpt(), wrong.Word):
		d.Help = "the word after a number is always a unit; to multiply, write `* " + wrong.Word + "`"
	default:
		d.Help = "a unit has no spaces inside; to use the variable `" + wrong.Word + "`, put spaces around the operator"
	}
	return nil, p.abandon(d)
}
