package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

type fmtCommand struct {
	Paths []string `arg:"" name:"path" help:"Scripts, or folders to search for them."`
	Check bool     `help:"Write nothing, and exit with 1 if some file would change."`
}

const maxScriptBytes = 16 << 20

func (c *fmtCommand) execute(ctx context.Context, out streams) exitCode {
	files, err := scriptsUnder(c.Paths)
	code := out.finish(exitOK, err)
	for _, file := range files {
		if ctx.Err() != nil {
			return exitInterrupted
		}
		code = max(code, c.format(file, out))
	}
	return code
}

func (c *fmtCommand) format(file string, out streams) exitCode {
	data, err := readAtMost(file, maxScriptBytes+1)
	if err == nil && len(data) > maxScriptBytes {
		err = fmt.Errorf("cannot read %s: it is larger than %d MB", file, maxScriptBytes>>20)
	}
	if err != nil {
		return out.finish(exitError, err)
	}
	text, faults := lang.Format(lang.NewSource(file, interp.DecodeText(data)))
	code := exitFailedCheck
	switch {
	case faults != nil:
		return out.finish(exitError, languageFlag{}.write(out.stderr, func(p *terminal.Printer) { p.Diagnostics(faults) }))
	case text == string(data):
		return exitOK
	case !c.Check:
		if code, err = exitOK, writeAtomically(file, []byte(text)); err != nil {
			return out.finish(exitError, err)
		}
	}
	return out.finish(code, languageFlag{}.write(out.stdout, func(p *terminal.Printer) { p.Written(file, nil) }))
}

// scriptsUnder replaces each folder by its scripts. It leaves out hidden folders and links, which may lead anywhere.
func scriptsUnder(paths []string) (files []string, err error) {
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			files = append(files, root)
			continue
		}
		err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return fmt.Errorf("cannot search %s: %w", root, err)
			case entry.IsDir() && path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
				return fs.SkipDir
			case entry.Type().IsRegular() && strings.HasSuffix(path, ".portico"):
				files = append(files, filepath.Join(root, path))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
