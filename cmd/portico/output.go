package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// print writes a result as JSON, or its errors, or else the text that layout gives.
func (f formatFlags) print(out streams, r *interp.Result, layout func(*terminal.Printer)) error {
	if f.JSON {
		return writeJSON(out.stdout, r)
	} else if r.HasErrors() {
		return f.write(out.stderr, func(p *terminal.Printer) { p.Failure(r.Diagnostics) })
	}
	return f.write(out.stdout, layout)
}

func (f languageFlag) write(w io.Writer, layout func(*terminal.Printer)) error {
	p := terminal.New(w, f.Lang)
	layout(p)
	return p.Flush()
}

// refuse reports an error that no run found.
func (f formatFlags) refuse(out streams, script string, fault *lang.Diagnostic) exitCode {
	faults := []*lang.Diagnostic{fault}
	if f.JSON {
		return out.finish(exitError, writeJSON(out.stdout, &interp.Result{Script: script, Diagnostics: faults}))
	}
	return out.finish(exitError, f.write(out.stderr, func(p *terminal.Printer) { p.Diagnostics(faults) }))
}

// finish returns the code unless there is an error, so that output lost to a full disk is never a success.
func (out streams) finish(code exitCode, err error) exitCode {
	if err == nil {
		return code
	}
	// If this fails too, the exit code is all that is left.
	_ = languageFlag{}.write(out.stderr, func(p *terminal.Printer) {
		p.Diagnostics([]*lang.Diagnostic{lang.Errorf(lang.Span{}, "%v", err)})
	})
	return exitError
}

// writeJSON writes one line. It also escapes the controls that JSON allows and a terminal obeys.
func writeJSON(w io.Writer, value any) error {
	var encoded, escaped bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	for _, r := range encoded.String() {
		if r != '\n' && terminal.IsControl(r) {
			fmt.Fprintf(&escaped, `\u%04x`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	_, failed := escaped.WriteTo(w)
	return cmp.Or(err, failed)
}
