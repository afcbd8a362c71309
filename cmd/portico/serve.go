package main

import (
	"errors"
	"fmt"

	"github.com/portico-lang/portico/cmd/internal/live"
	"github.com/portico-lang/portico/interp/document"
)

type serveFlags struct {
	Serve bool    `help:"Also show the model and its results on a page, for a browser on this machine."`
	Port  *uint16 `placeholder:"N" help:"The page's port; 0 takes any. Left out, 7678 if it is free."`
}

const usualPort = 7678

// start returns nil without --serve.
func (f serveFlags) start(language string) (*live.Server, error) {
	switch {
	case !f.Serve && f.Port != nil:
		return nil, errors.New("--port needs --serve")
	case !f.Serve:
		return nil, nil
	case f.Port != nil:
		return live.Start(int(*f.Port), language, version())
	}
	if page, err := live.Start(usualPort, language, version()); err == nil {
		return page, nil
	}
	return live.Start(0, language, version())
}

// announce follows each run, since a long result scrolls the address out of sight.
func (serveFlags) announce(out streams, page *live.Server, language string) {
	_, _ = fmt.Fprintln(out.stderr, document.Label{English: "live page:", Spanish: "página en vivo:"}.In(language), page.URL()) // the page works without it
}
