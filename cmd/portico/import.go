package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/importer"
	"github.com/portico-lang/portico/cmd/internal/terminal"
)

type importCommand struct {
	File   string `arg:"" help:"A DXF drawing, an ETABS .e2k or .$$et file, or a SAP2000 .s2k file."`
	Output string `short:"o" required:"" placeholder:"OUT.portico" help:"The script to write."`
	Units  string `placeholder:"UNIT" help:"A drawing's unit, in place of that of its header: mm, cm, m, in or ft."`
}

// Validate is called by kong.
func (c *importCommand) Validate() error {
	if c.Output != "" && !strings.HasSuffix(c.Output, ".portico") {
		return errors.New("the name of the script to write must end in .portico")
	}
	return nil
}

func (c *importCommand) execute(_ context.Context, out streams) exitCode {
	data, err := readAtMost(c.File, importer.MaxBytes+1)
	if err != nil {
		return out.finish(exitError, err)
	}
	result, err := importer.Import(c.File, data, strings.ToLower(c.Units))
	if err == nil {
		err = writeAtomically(c.Output, []byte(result.Script))
	}
	if err != nil {
		return out.finish(exitError, err)
	}
	return out.finish(exitOK, languageFlag{}.write(out.stdout, func(p *terminal.Printer) {
		p.Written(fmt.Sprintf("Wrote %s: %s.", c.Output, result.Summary), result.Notes)
	}))
}

func readAtMost(path string, limit int64) ([]byte, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot read %s: it is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, limit))
	return data, errors.Join(err, file.Close())
}
