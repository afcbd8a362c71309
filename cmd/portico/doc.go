package main

import (
	"context"
	"io"

	"github.com/portico-lang/portico/cmd/internal/reference"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/stdlib"
)

type docCommand struct {
	Name string `arg:"" optional:"" help:"A built-in, a type, a module or a topic, such as floors, Response.joint or nec15. Left out, all are listed."`
}

func (c *docCommand) execute(_ context.Context, out streams) exitCode {
	entries, err := reference.Entries(stdlib.Library())
	if err != nil {
		return out.finish(exitError, err)
	}
	text := reference.Lookup(entries, c.Name)
	if text == "" {
		fault := lang.Errorf(lang.Span{}, "the reference has no `%s`", c.Name).WithHelp("`portico doc` lists all that it has")
		if near := spell.Nearest(c.Name, reference.Names(entries)); near != "" {
			fault.WithHelp("did you mean `%s`?", near)
		}
		return formatFlags{}.refuse(out, "", fault)
	}
	_, err = io.WriteString(out.stdout, text)
	return out.finish(exitOK, err)
}
