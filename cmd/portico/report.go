package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/report"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
)

type reportCommand struct {
	scriptFlags
	Output string `short:"o" required:"" placeholder:"OUT" help:"The file to write: .html, .pdf, .xlsx or .md."`
	languageFlag
}

var reportFormats = map[string]struct {
	purpose report.Purpose
	write   func(*report.Report) ([]byte, error)
}{
	".html": {report.ForPaper, (*report.Report).HTML},
	".pdf":  {report.ForPaper, (*report.Report).PDF},
	".md":   {report.ForPaper, (*report.Report).Markdown},
	".xlsx": {report.ForSpreadsheet, (*report.Report).Workbook},
}

func (c *reportCommand) extension() string { return strings.ToLower(filepath.Ext(c.Output)) }

// Validate is called by kong.
func (c *reportCommand) Validate() error {
	if _, known := reportFormats[c.extension()]; !known && c.Output != "" {
		return errors.New("the name after -o must end in .html, .pdf, .xlsx or .md")
	}
	return nil
}

func (c *reportCommand) execute(ctx context.Context, out streams) exitCode {
	options, messages, format := c.optionsWithProgress(out, c.Lang), formatFlags{languageFlag: c.languageFlag}, reportFormats[c.extension()]
	options.Trace, options.Describe = true, true
	result, err := interp.Run(ctx, c.File, options)
	if err != nil {
		return messages.interrupted(out, c.File)
	} else if result.HasErrors() {
		return out.finish(exitError, messages.print(out, result, nil))
	} else if isInputOf(result, c.Output) {
		return out.finish(exitError, fmt.Errorf("the script reads %s, so the report cannot replace it", c.Output))
	}
	data, err := format.write(report.Compose(result, report.Options{Language: c.Lang, Version: version(), Purpose: format.purpose}))
	if ctx.Err() != nil {
		return messages.interrupted(out, c.File)
	} else if err == nil {
		err = writeAtomically(c.Output, data)
	}
	if err != nil {
		return out.finish(exitError, err)
	}
	code := exitOK
	if !result.OK() {
		code = exitFailedCheck
	}
	return out.finish(code, c.write(out.stdout, func(p *terminal.Printer) {
		p.Diagnostics(result.Diagnostics)
		p.Verdict(result)
	}))
}

func isInputOf(result *interp.Result, path string) bool {
	target, _ := os.Stat(path)
	for _, input := range result.Inputs {
		if read, err := os.Stat(input.Path); err == nil && os.SameFile(read, target) {
			return true
		}
	}
	return false
}
