package main

import (
	"context"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

type runCommand struct {
	scriptFlags
	formatFlags
	junitFlag
}

func (c *runCommand) execute(ctx context.Context, out streams) exitCode {
	result, err := interp.Run(ctx, c.File, c.optionsWithProgress(out, c.Lang))
	if err != nil {
		return c.interrupted(out, c.File)
	}
	code := exitOK
	if result.HasErrors() {
		code = exitError
	} else if !result.OK() {
		code = exitFailedCheck
	}
	code = out.finish(code, c.writeJUnit(result, c.Lang))
	return out.finish(code, c.print(out, result, func(p *terminal.Printer) {
		p.Result(result)
		p.Verdict(result)
	}))
}

func (f formatFlags) interrupted(out streams, script string) exitCode {
	f.refuse(out, script, &lang.Diagnostic{Message: "the run was interrupted", Spanish: "se interrumpió la ejecución"})
	return exitInterrupted
}
