// Package editor is Portico's language server. Beside it are the files for VS Code, Vim and Neovim.
package editor

import (
	"context"
	"io"

	"github.com/portico-lang/portico/editor/internal/server"
	"github.com/portico-lang/portico/interp"
)

// Serve speaks the Language Server Protocol until the client leaves or the context ends.
// Of the options it takes Library and AllowRead.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options interp.Options) error {
	return server.Serve(ctx, in, out, options)
}
