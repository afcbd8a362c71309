package main

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

// scriptFlags are those of every command that runs one script.
type scriptFlags struct {
	File string   `arg:"" help:"The script."`
	Set  settings `placeholder:"NAME=VALUE" help:"Replace a param of the script. May be repeated."`
	readFlag
}

type readFlag struct {
	AllowRead []string `placeholder:"DIR" sep:"none" type:"existingdir" help:"Let the script read this folder too. May be repeated."`
}

func (f scriptFlags) options() interp.Options {
	return interp.Options{Library: stdlib.Library(), Settings: f.Set, AllowRead: f.AllowRead}
}

// optionsWithProgress are options that show the progress of long analyses, if standard error is a terminal.
func (f scriptFlags) optionsWithProgress(out streams, language string) interp.Options {
	options := f.options()
	options.Progress = terminal.Progress(out.stderr, language)
	return options
}

// settings decodes itself, since kong would split a value at its commas or semicolons.
type settings map[string]string

func (s *settings) Decode(ctx *kong.DecodeContext) error {
	var text string
	if err := ctx.Scan.PopValueInto("NAME=VALUE", &text); err != nil {
		return err
	}
	name, value, ok := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !ok || name == "" {
		return fmt.Errorf("expected NAME=VALUE, as in R=5, but got %q", text)
	}
	if *s == nil {
		*s = settings{}
	}
	(*s)[name] = strings.TrimSpace(value)
	return nil
}

type languageFlag struct {
	Lang string `enum:"en,es" default:"en" help:"Language of the text: en or es."`
}

type formatFlags struct {
	JSON bool `help:"Print JSON in place of text."`
	languageFlag
}
