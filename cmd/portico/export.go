package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/delimited"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

type exportCommand struct {
	scriptFlags
	Expression   string `arg:"" name:"expr" help:"What to write: a frame, a modal analysis or a fiber pushover, or for CSV a table or any other result."`
	Output       string `short:"o" required:"" placeholder:"OUT" help:"The file to write: .tcl or .py for OpenSees, .dxf or .csv."`
	DecimalComma bool   `help:"For CSV: decimal commas, and semicolons between cells."`
	languageFlag
}

func (c *exportCommand) format() string {
	return strings.TrimPrefix(strings.ToLower(filepath.Ext(c.Output)), ".")
}

// Validate is called by kong.
func (c *exportCommand) Validate() error {
	switch format := c.format(); {
	case strings.TrimSpace(c.Expression) == "":
		return errors.New("expected a script and an expression, such as office.portico 'Office()'")
	case !slices.Contains([]string{"tcl", "py", "dxf", "csv"}, format):
		return errors.New("-o must name a file that ends in .tcl, .py, .dxf or .csv")
	case c.DecimalComma && format != "csv":
		return errors.New("--decimal-comma is for .csv files")
	}
	return nil
}

func (c *exportCommand) execute(ctx context.Context, out streams) exitCode {
	options, format := c.options(), formatFlags{languageFlag: c.languageFlag}
	options.Evaluate = c.Expression
	result, err := interp.Run(ctx, c.File, options)
	if err != nil {
		return format.interrupted(out, c.File)
	} else if result.HasErrors() {
		return out.finish(exitError, format.print(out, result, nil))
	}
	notes, err := c.export(ctx, result)
	if ctx.Err() != nil {
		return format.interrupted(out, c.File)
	} else if err != nil {
		return out.finish(exitError, err)
	}
	return out.finish(exitOK, c.write(out.stdout, func(p *terminal.Printer) {
		p.Written("Wrote "+c.Output+".", notes)
		p.Assumptions(result)
	}))
}

func (c *exportCommand) export(ctx context.Context, result *interp.Result) (notes []string, err error) {
	target, _ := os.Stat(c.Output)
	for _, input := range result.Inputs {
		if read, _ := os.Stat(input.Path); os.SameFile(read, target) {
			return nil, fmt.Errorf("cannot write %s: the script reads it", c.Output)
		}
	}
	var text string
	if c.format() == "csv" {
		text, err = delimited.Write(result.Evaluated.Blocks, c.Lang, c.DecimalComma)
	} else {
		text, notes, err = stdlib.Export(ctx, result.Evaluated.Value, c.format())
	}
	if err != nil {
		return nil, err
	}
	return notes, writeAtomically(c.Output, []byte(text))
}
