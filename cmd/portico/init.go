package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/starter"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp/document"
)

type initCommand struct {
	Code string `arg:"" default:"ecuador" help:"A country (ecuador, peru, chile, costa-rica, colombia, usa) or a code's module, such as nec15. Left out, ecuador."`
	File string `arg:"" default:"building.portico" help:"The script to write. It must not exist."`
	languageFlag
}

func (c *initCommand) execute(_ context.Context, out streams) exitCode {
	script, err := starter.Script(c.Code, c.Lang)
	if err == nil && !strings.HasSuffix(c.File, ".portico") {
		err = errors.New("the name of the script to write must end in .portico")
	}
	if err == nil {
		err = writeNew(c.File, script)
	}
	if err != nil {
		return out.finish(exitError, err)
	}
	words := document.Label{English: "Wrote %[1]s for %[2]s. Run it with `portico run %[1]s`.", Spanish: "Se escribió %[1]s para %[2]s. Ejecútelo con `portico run %[1]s`."}
	return out.finish(exitOK, c.write(out.stdout, func(p *terminal.Printer) { p.Written(fmt.Sprintf(words.In(c.Lang), c.File, c.Code), nil) }))
}

// writeNew claims the name before it writes, so that it can replace nothing, not even through a link.
func writeNew(path, text string) error {
	claim, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s already exists; name another file after the code", path)
	} else if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if err := errors.Join(claim.Close(), writeAtomically(path, []byte(text))); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
