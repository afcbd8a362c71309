package main

import (
	"context"
	"errors"
	"io"
	"maps"

	"github.com/portico-lang/portico/cmd/internal/diff"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/stdlib"
)

type diffCommand struct {
	Old      string   `arg:"" help:"A script, or REV:FILE for one in git."`
	New      string   `arg:"" help:"The same, for the newer side."`
	Set      settings `placeholder:"NAME=VALUE" help:"Replace a param on both sides. May be repeated."`
	SetOld   settings `placeholder:"NAME=VALUE" help:"Replace a param on the old side."`
	SetNew   settings `placeholder:"NAME=VALUE" help:"Replace a param on the new side."`
	Markdown bool     `help:"Print Markdown, for a pull request."`
	readFlag
	formatFlags
}

// Validate is called by kong.
func (c *diffCommand) Validate() error {
	if c.Markdown && c.JSON {
		return errors.New("--markdown and --json cannot be used together")
	}
	return nil
}

func (c *diffCommand) execute(ctx context.Context, out streams) exitCode {
	var results [2]*interp.Result
	cache := &interp.Cache{}
	for i, side := range []string{c.Old, c.New} {
		options := interp.Options{Library: stdlib.Library(), Settings: settings{}, AllowRead: c.AllowRead, Cache: cache, Describe: true}
		maps.Copy(options.Settings, c.Set)
		maps.Copy(options.Settings, []settings{c.SetOld, c.SetNew}[i])
		script, read, err := diff.Locate(ctx, side)
		if err != nil {
			return c.refuse(out, side, lang.Errorf(lang.Span{}, "%v", err))
		}
		options.ReadFile = read
		if results[i], err = interp.Run(ctx, script, options); err != nil {
			return c.interrupted(out, side)
		} else if r := results[i]; r.HasErrors() {
			r.Diagnostics = append(r.Diagnostics, lang.Errorf(lang.Span{}, "the %s side, %s, does not run", []string{"old", "new"}[i], side))
			return out.finish(exitError, c.print(out, r, nil))
		}
	}
	d, code := diff.Between(c.Old, c.New, results[0], results[1]), exitOK
	if d.Worse() {
		code = exitFailedCheck
	}
	switch {
	case c.JSON:
		return out.finish(code, writeJSON(out.stdout, d))
	case c.Markdown:
		_, err := io.WriteString(out.stdout, d.Markdown(c.Lang))
		return out.finish(code, err)
	}
	return out.finish(code, c.write(out.stdout, func(p *terminal.Printer) {
		for _, section := range d.Sections(c.Lang) {
			p.Section(section.Title, section.Lines(c.Lang))
		}
	}))
}
