package lang

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of statements and signatures. Expressions and blocks are read by
// the parser's own methods: precedence climbing is several times faster than a
// rule for each level, and a block goes on to its next statement after an error.
type (
	statementRule struct {
		Units    *nameRule     `parser:"  'units':Keyword @@"`
		Import   *importRule   `parser:"| 'import':Keyword @@"`
		Binding  *bindingRule  `parser:"| @@"`
		Function *functionRule `parser:"| (?= 'fn':Keyword Name) 'fn' @@"`
		Frame    *frameRule    `parser:"| 'frame':Keyword @@"`
		For      *forRule      `parser:"| 'for':Keyword @@"`
		Output   *outputRule   `parser:"| @@"`
		Bare     Expr          `parser:"| @@"`
	}
	nameRule struct {
		Token lexer.Token `parser:"@Name"`
	}
	importRule struct {
		Path Expr      `parser:"( (?= Quote) @@ 'import as':Keyword )?"`
		Name *nameRule `parser:"@@"`
	}
	bindingRule struct {
		Keyword string    `parser:"@('let':Keyword | 'param':Keyword | 'export':Keyword | 'material':Keyword | 'section':Keyword | 'code':Keyword)"`
		Name    *nameRule `parser:"@@ '='"`
		Value   Expr      `parser:"@@"`
	}
	functionRule struct {
		Name   *nameRule   `parser:"@@"`
		Lambda *lambdaRule `parser:"@@"`
	}
	lambdaRule struct {
		Parameters *parametersRule `parser:"@@"`
		Result     annotation      `parser:"( '->' @@ )?"`
		Value      Expr            `parser:"( '=' @@"`
		Body       braces          `parser:"| @@ )"`
	}
	parametersRule struct {
		List []*parameterRule `parser:"'(' ( @@ ( ',' @@? )* )? ')'"`
	}
	parameterRule struct {
		Name    *nameRule  `parser:"@@"`
		Type    annotation `parser:"( ':' @@ )?"`
		Default Expr       `parser:"( '=' @@ )?"`
	}
	frameRule struct {
		Name       *nameRule       `parser:"@@"`
		Parameters *parametersRule `parser:"@@?"`
		Body       braces          `parser:"@@"`
	}
	forRule struct {
		Name *nameRule `parser:"@@ 'in':Keyword"`
		List Expr      `parser:"@@"`
		Body braces    `parser:"@@"`
	}
	outputRule struct {
		Keyword string `parser:"@('check':Keyword | 'show':Keyword | 'note':Keyword)"`
		Value   Expr   `parser:"@@"`
		Label   Expr   `parser:"( ',' @@ )?"`
	}

	// Participle hands only interface types to a parsing function.
	braces     interface{ block() *Block }
	annotation interface{ annotated() *Type }
)

func (b *Block) block() *Block   { return b }
func (t *Type) annotated() *Type { return t }

// forms shows how each statement is written, for when one does not follow its rule.
var forms = map[string]string{
	"units":    "`units si`, `units mks` or `units us`",
	"import":   "`import nec15` or `import \"file.portico\" as name`",
	"let":      "`let name = value`",
	"param":    "`param name = value`",
	"export":   "`export name = value`",
	"material": "`material Name = concrete(…)`",
	"section":  "`section Name = rect(…)`",
	"code":     "`code Name = nec15.seismic(…)`",
	"fn":       "`fn name(x: Length, k = 2) -> Force { … }` or `fn name(x) = value`",
	"frame":    "`frame Name { … }` or `frame Name(parameters) { … }`",
	"for":      "`for name in list { … }`",
}

func (p *parser) buildGrammar() {
	p.statements = participle.MustBuild[statementRule](
		participle.Lexer(tokenizer{}),
		participle.UseLookahead(0),
		participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (Expr, error) { return p.expression(lex) }),
		participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (braces, error) { return p.block(lex) }),
		participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (annotation, error) { return p.annotation(lex) }),
	)
	var err error
	if p.lambdas, err = participle.ParserForProduction[lambdaRule](p.statements); err != nil {
		panic(err)
	}
}

// statementFrom turns what the grammar matched into a node.
func (p *parser) statementFrom(r *statementRule, at Span) Statement {
	declare := func(keyword string, name *nameRule, value Expr) Statement {
		return &Declaration{at, keyword, p.name(&name.Token), value, p.docs[at.Start]}
	}
	switch {
	case r.Units != nil:
		return &Units{at, p.name(&r.Units.Token)}
	case r.Import != nil:
		path, plain := r.Import.Path.(*String)
		if r.Import.Path != nil && (!plain || len(path.Values) > 0) {
			p.report(Errorf(r.Import.Path.Place(), "the path of an import must be a plain string"))
			return declare("let", r.Import.Name, &Invalid{at})
		}
		return &Import{at, path, p.name(&r.Import.Name.Token)}
	case r.Binding != nil:
		return declare(r.Binding.Keyword, r.Binding.Name, r.Binding.Value)
	case r.Function != nil:
		return declare("fn", r.Function.Name, p.functionFrom(r.Function.Lambda, at))
	case r.Frame != nil:
		var value Expr = &Frame{at, r.Frame.Body.block()}
		if r.Frame.Parameters != nil {
			value = &Function{Span: at, Parameters: p.parametersFrom(r.Frame.Parameters), Body: value}
		}
		return declare("frame", r.Frame.Name, value)
	case r.For != nil:
		return &For{at, p.name(&r.For.Name.Token), r.For.List, r.For.Body.block()}
	case r.Output != nil:
		return &Output{at, r.Output.Keyword, r.Output.Value, r.Output.Label}
	}
	return &Bare{at, r.Bare}
}

func (p *parser) functionFrom(r *lambdaRule, at Span) *Function {
	f := &Function{Span: at, Parameters: p.parametersFrom(r.Parameters), Result: typeFrom(r.Result), Body: r.Value}
	if r.Value == nil {
		f.Body = r.Body.block()
	}
	return f
}

func (p *parser) parametersFrom(r *parametersRule) []Parameter {
	parameters := make([]Parameter, len(r.List))
	for i, each := range r.List {
		parameters[i] = Parameter{p.name(&each.Name.Token), typeFrom(each.Type), each.Default}
	}
	return parameters
}

func typeFrom(a annotation) *Type {
	if a == nil {
		return nil
	}
	return a.annotated()
}
