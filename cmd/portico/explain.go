package main

import (
	"context"
	"errors"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
)

type explainCommand struct {
	scriptFlags
	Expression string `arg:"" name:"expr" help:"What to explain, such as quake.x.base_shear."`
	Depth      int    `default:"50" help:"How many levels of inputs to unfold."`
	languageFlag
}

// Validate is called by kong.
func (c *explainCommand) Validate() error {
	if c.Depth < 0 {
		return errors.New("--depth cannot be negative")
	} else if strings.TrimSpace(c.Expression) == "" {
		return errors.New("expected a script and an expression, such as office.portico quake.x.base_shear")
	}
	return nil
}

func (c *explainCommand) execute(ctx context.Context, out streams) exitCode {
	options, format := c.optionsWithProgress(out, c.Lang), formatFlags{languageFlag: c.languageFlag}
	options.Explain = c.Expression
	result, err := interp.Run(ctx, c.File, options)
	if err != nil {
		return format.interrupted(out, c.File)
	}
	code := exitOK
	if result.HasErrors() {
		code = exitError
	}
	return out.finish(code, format.print(out, result, func(p *terminal.Printer) {
		p.Explanation(c.Expression, result.Explained, c.Depth)
		p.Assumptions(result)
	}))
}
