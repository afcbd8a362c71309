package main

import (
	"context"
	"os"

	"github.com/portico-lang/portico/editor"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

type lspCommand struct {
	readFlag
	Stdio bool `hidden:""` // many clients add it, and there is no other transport
}

func (c *lspCommand) execute(ctx context.Context, out streams) exitCode {
	return out.finish(exitOK, editor.Serve(ctx, os.Stdin, out.stdout, interp.Options{Library: stdlib.Library(), AllowRead: c.AllowRead}))
}
