package lang

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/lang/units"
)

const (
	maxNesting = 200 // a stack overflow in Go cannot be recovered from
	maxErrors  = 50
	maxTokens  = 2_000_000 // each takes some hundred bytes in the tree
)

// Parse reads a whole source. It goes on after an error, so the tree holds every
// statement that could be read; a declaration that could not has an *Invalid value.
func Parse(source *Source) (*File, []*Diagnostic) {
	file := &File{Source: source}
	diagnostics := parse(source, func(p *parser, lex *lexer.PeekingLexer) {
		for file.Statements = p.statementList(lex); !lex.Peek().EOF(); {
			p.report(Errorf(p.span(lex.Next()), "this `}` closes nothing"))
			file.Statements = append(file.Statements, p.statementList(lex)...)
		}
	})
	return file, diagnostics
}

// ParseExpr reads a source that holds one expression.
func ParseExpr(source *Source) (Expr, []*Diagnostic) {
	var value Expr = &Invalid{Span{source, 0, len(source.Text)}}
	diagnostics := parse(source, func(p *parser, lex *lexer.PeekingLexer) {
		read, err := p.expression(lex)
		switch {
		case err != nil:
		case !lex.Peek().EOF():
			_ = p.unexpected(lex.Peek(), "the end of the value")
		default:
			value = read
		}
	})
	return value, diagnostics
}

// A parser owns a grammar whose callbacks are its methods. Building that takes
// longer than reading a small file, so parsers are pooled.
type parser struct {
	statements *participle.Parser[statementRule]
	lambdas    *participle.Parser[lambdaRule]
	reading
}

type reading struct {
	source      *Source
	tokens      []lexer.Token
	docs        map[int]*Doc
	diagnostics []*Diagnostic
	depth       int
	abandoned   bool // the current statement has failed, and its error is reported
}

var (
	parsers      sync.Pool
	errAbandoned = errors.New("the statement has an error")
)

func parse(source *Source, read func(*parser, *lexer.PeekingLexer)) []*Diagnostic {
	p, ok := parsers.Get().(*parser)
	if !ok {
		p = &parser{}
		p.buildGrammar()
	}
	s := scan(source)
	p.reading = reading{source: source, tokens: s.tokens, docs: s.docs, diagnostics: s.diagnostics}
	lex, _ := lexer.Upgrade(s) // the scanner reports through diagnostics, never through errors
	read(p, lex)
	diagnostics := p.diagnostics
	p.reading = reading{}
	parsers.Put(p)
	slices.SortStableFunc(diagnostics, func(a, b *Diagnostic) int { return a.Span.Start - b.Span.Start })
	return diagnostics
}

func (p *parser) span(t *lexer.Token) Span { return Span{p.source, t.Pos.Offset, tokenEnd(t)} }

// spanFrom covers the tokens from first to the last one read.
func (p *parser) spanFrom(first *lexer.Token, lex *lexer.PeekingLexer) Span {
	return p.span(first).through(p.span(&p.tokens[lex.Cursor()-1]))
}

func (p *parser) name(t *lexer.Token) *Name { return &Name{p.span(t), t.Value} }

func (p *parser) report(d *Diagnostic) {
	if len(p.diagnostics) < maxErrors {
		p.diagnostics = append(p.diagnostics, d)
	}
}

// abandon reports the first error of a statement and gives up on it.
func (p *parser) abandon(d *Diagnostic) error {
	if !p.abandoned && d != nil {
		p.report(d)
	}
	p.abandoned = true
	return errAbandoned
}

func (p *parser) unexpected(found *lexer.Token, expected string) error {
	if found.Type == tokenInvalid {
		return p.abandon(nil)
	}
	return p.abandon(Errorf(p.span(found), "expected %s, found %s", expected, describeToken(found, p.source)).WithHelp("%s", p.helpBefore(found)))
}

// helpBefore guesses what is missing between a finished value and the token that follows it.
func (p *parser) helpBefore(next *lexer.Token) string {
	before := strings.TrimRight(p.source.Text[:next.Pos.Offset], " \t")
	closed := strings.HasSuffix(before, "]") || strings.HasSuffix(before, ")")
	if _, err := units.Parse(next.Value); err == nil && closed {
		return "only a number takes a unit directly; write `* 1 " + next.Value + "`"
	} else if strings.HasSuffix(before, "%") && next.Type == tokenNumber {
		return strays['%']
	} else if strings.HasSuffix(before, "*") && isWord(next, "*") {
		return "write ^ for a power"
	}
	return ""
}

// nest counts a level of nesting; the caller takes it off again.
func (p *parser) nest(lex *lexer.PeekingLexer) error {
	if p.depth++; p.depth > maxNesting {
		return p.abandon(Errorf(p.span(lex.Peek()), "this is nested more than %d levels deep", maxNesting))
	}
	return nil
}

// statementList reads up to a closing brace or the end of the file.
func (p *parser) statementList(lex *lexer.PeekingLexer) []Statement {
	var list []Statement
	for {
		for lex.Peek().Type == tokenNewline {
			lex.Next()
		}
		if lex.Peek().EOF() || isWord(lex.Peek(), "}") {
			return list
		}
		list = append(list, p.statement(lex))
	}
}

func (p *parser) statement(lex *lexer.PeekingLexer) Statement {
	start, first := lex.MakeCheckpoint(), lex.Peek()
	rule, err := p.statements.ParseFromLexer(lex, participle.AllowTrailing(true))
	if next := lex.Peek(); err != nil {
		_ = p.brokenRule(err, first)
	} else if next.Type != tokenNewline && !next.EOF() && !isWord(next, "}") {
		_ = p.trailing(first, next, rule)
	}
	if !p.abandoned {
		return p.statementFrom(rule, p.spanFrom(first, lex))
	}
	p.abandoned = false
	lex.LoadCheckpoint(start)
	return p.skipStatement(lex)
}

// brokenRule reports that the statement or function that starts at first does not follow its rule.
func (p *parser) brokenRule(err error, first *lexer.Token) error {
	var unexpected *participle.UnexpectedTokenError
	found := first
	if errors.As(err, &unexpected) {
		found = &unexpected.Unexpected
	}
	if found.Type == tokenInvalid {
		return p.abandon(nil)
	}
	d := Errorf(p.span(found), "did not expect %s in this `%s`", describeToken(found, p.source), first.Value)
	if found.Type == tokenKeyword && reserved[found.Value] {
		d.Message += "; it is a reserved word"
	}
	return p.abandon(d.WithHelp("write %s", forms[first.Value]))
}

var keywords = []string{"let", "fn", "for", "units", "import", "param", "material", "section", "code", "frame", "export", "check", "show", "note"}

// trailing reports a statement that goes on where it should end.
func (p *parser) trailing(first, next *lexer.Token, rule *statementRule) error {
	if next.Type == tokenInvalid {
		return p.abandon(nil)
	}
	d := Errorf(p.span(next), "expected the end of the line, found %s", describeToken(next, p.source))
	name, isName := rule.Bare.(*Name)
	switch {
	case isName && isWord(next, "="):
		d = Errorf(name.Span, "a value gets its name from `let`, and never changes").WithFix("let " + name.Text)
	case isName && forms[name.Text] != "":
		d = Errorf(p.span(next), "this `%s` needs a name", name.Text).WithHelp("write %s", forms[name.Text])
	case isName:
		if near := spell.Nearest(name.Text, keywords); near != "" {
			d = Errorf(p.span(first), "no statement starts with `%s`", name.Text).WithFix(near)
		}
	case isWord(next, "="):
		d.Help = "to compare, write =="
	case isWord(next, importAs):
		d.Help = "a standard module keeps its own name"
	default:
		d.Help = p.helpBefore(next)
	}
	return p.abandon(d)
}

// skipStatement passes over a statement that has an error. What it declared stays
// declared, so that its uses are not reported as well.
func (p *parser) skipStatement(lex *lexer.PeekingLexer) Statement {
	first := lex.Peek()
	var name *Name
	if i := lex.Cursor() + 1; i < len(p.tokens) {
		switch second := &p.tokens[i]; {
		case second.Type == tokenName && declares(first, p.tokens[i+1:]):
			name = p.name(second)
		case first.Type == tokenName && isWord(second, "="):
			name = p.name(first)
		}
	}
	for depth := 0; !lex.Peek().EOF(); lex.Next() {
		next := lex.Peek()
		if depth == 0 && (next.Type == tokenNewline || isWord(next, "}")) {
			break
		}
		if next.Value == "{" {
			depth++
		} else if next.Value == "}" {
			depth--
		}
		if next.Type == tokenInvalid || next.Type == tokenRecord {
			depth = p.depthAfterBreak(lex, depth)
		}
	}
	at := p.spanFrom(first, lex)
	if name == nil {
		return &Bare{at, &Invalid{at}}
	}
	return &Declaration{Span: at, Keyword: "let", Name: name, Value: &Invalid{at}}
}

// declares guesses whether a broken statement, of a word and a name and the rest, was to declare that name.
func declares(word *lexer.Token, rest []lexer.Token) bool {
	if word.Type == tokenKeyword {
		return forms[word.Value] != "" && word.Value != "for" && word.Value != "units"
	}
	return word.Type == tokenName && len(rest) > 0 && slices.Contains([]string{"=", "(", "{"}, rest[0].Value)
}

// depthAfterBreak forgets a brace that is never closed: that of a record which the
// scanner gave up at the end of a line, or that of a value in a broken string.
func (p *parser) depthAfterBreak(lex *lexer.PeekingLexer, depth int) int {
	at := lex.Cursor()
	if p.tokens[at].Type == tokenInvalid {
		if p.source.Text[p.tokens[at].Pos.Offset] == '{' {
			return max(0, depth-1)
		}
		return depth
	}
	for _, t := range p.tokens[at+1 : min(len(p.tokens), at+1000)] {
		if t.Value == "}" || t.Value == "{" {
			break
		}
		if t.Type == tokenNewline {
			return depth - 1
		}
	}
	return depth
}

func (p *parser) block(lex *lexer.PeekingLexer) (*Block, error) {
	open := lex.Peek()
	if open.Value != "{" {
		return nil, p.unexpected(open, "`{`")
	}
	defer func() { p.depth-- }()
	if err := p.nest(lex); err != nil {
		return nil, err
	}
	lex.Next()
	if open.Type == tokenRecord && !isWord(lex.Peek(), "}") {
		return nil, p.abandon(Errorf(p.span(open), "expected a block, found a record").
			WithHelp("a record inside a block needs braces of its own: { {name: value} }"))
	}
	statements := p.statementList(lex)
	if lex.Peek().EOF() {
		return nil, p.abandon(Errorf(p.span(open), "this `{` is never closed"))
	}
	lex.Next()
	return &Block{p.spanFrom(open, lex), statements}, nil
}

func (p *parser) annotation(lex *lexer.PeekingLexer) (*Type, error) {
	defer func() { p.depth-- }()
	if err := p.nest(lex); err != nil {
		return nil, err
	}
	first := lex.Peek()
	var choices []*Type
	for more := true; more; more = accept(lex, "|") {
		t, choice := lex.Peek(), &Type{}
		switch {
		case t.Type == tokenName:
			choice.Name = lex.Next().Value
		case accept(lex, "["):
			var err error
			if choice.Element, err = p.annotation(lex); err != nil {
				return nil, err
			}
			if !accept(lex, "]") {
				return nil, p.unexpected(lex.Peek(), "`]`")
			}
		default:
			return nil, p.unexpected(t, "a type, such as Length or [Force]")
		}
		choice.Span = p.spanFrom(t, lex)
		choices = append(choices, choice)
	}
	if accept(lex, "?") {
		choices = append(choices, &Type{Span: p.spanFrom(first, lex), Name: "None"})
	}
	if len(choices) == 1 {
		return choices[0], nil
	}
	return &Type{Span: p.spanFrom(first, lex), Choices: choices}, nil
}

func accept(lex *lexer.PeekingLexer, word string) bool {
	if !isWord(lex.Peek(), word) {
		return false
	}
	lex.Next()
	return true
}
