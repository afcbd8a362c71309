package main

import (
	"context"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/stdlib"
)

type vetCommand struct {
	Files []string `arg:"" name:"file" help:"The scripts."`
	readFlag
	formatFlags
}

func (c *vetCommand) execute(ctx context.Context, out streams) exitCode {
	all, options := &interp.Result{Script: c.Files[0]}, interp.Options{Library: stdlib.Library(), AllowRead: c.AllowRead}
	seen := map[string]bool{} // several scripts may import one faulty file
	for _, file := range c.Files {
		if ctx.Err() != nil {
			return c.interrupted(out, file)
		}
		for _, d := range interp.Vet(file, options).Diagnostics {
			// The JSON gives what has no place to the result's script, which is another file.
			if c.JSON && d.Span.Source == nil && file != all.Script {
				d.Span.Source = lang.NewSource(file, "")
			}
			if !seen[d.Error()] {
				seen[d.Error()], all.Diagnostics = true, append(all.Diagnostics, d)
			}
		}
	}
	code := exitOK
	if all.HasErrors() {
		code = exitError
	}
	if c.JSON {
		return out.finish(code, writeJSON(out.stdout, all))
	}
	return out.finish(code, c.write(out.stderr, func(p *terminal.Printer) { p.Diagnostics(all.Diagnostics) }))
}
