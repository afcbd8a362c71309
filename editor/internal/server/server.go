// Package server answers an editor. One loop takes the messages in order and only notes
// each edit; requests and analyses work apart from it, on the texts as they then were.
package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
)

type server struct {
	options  interp.Options
	standard *standard

	writing sync.Mutex
	stream  jsonrpc2.Stream

	// These belong to the loop, until a request takes a copy.
	texts        workspace
	shutDown     bool
	refreshHints bool

	mutex     sync.Mutex
	requests  map[jsonrpc2.ID]context.CancelFunc
	analyses  map[string]*analysis // by the path of each open script
	published map[string]bool
	calls     int32

	probing sync.Mutex // a result's lazy fields are worked out one at a time
}

type pipes struct {
	io.Reader
	io.Writer
}

func (pipes) Close() error { return nil }

// Serve returns nil after an orderly end.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options interp.Options) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &server{
		options: interp.Options{Library: options.Library, AllowRead: options.AllowRead}, standard: newStandard(options.Library),
		stream:   jsonrpc2.NewStream(pipes{in, out}),
		requests: map[jsonrpc2.ID]context.CancelFunc{}, analyses: map[string]*analysis{}, published: map[string]bool{},
	}
	ended := make(chan error, 1)
	go func() { ended <- s.loop(ctx) }()
	select {
	case err := <-ended:
		return err
	case <-ctx.Done():
		return nil
	}
}

func (s *server) loop(ctx context.Context) error {
	for {
		message, _, err := s.stream.Read(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot read the editor's message: %w", err)
		}
		switch m := message.(type) {
		case *jsonrpc2.Call:
			s.call(ctx, m)
		case *jsonrpc2.Notification:
			if m.Method() != protocol.MethodExit {
				s.notified(ctx, m.Method(), m.Params())
			} else if s.shutDown {
				return nil
			} else {
				return errors.New("the editor sent exit without shutdown")
			}
		}
	}
}

// send drops what cannot be written: the client is then gone, and the loop ends with its input.
func (s *server) send(message jsonrpc2.Message, err error) {
	if err == nil {
		s.writing.Lock()
		defer s.writing.Unlock()
		_, _ = s.stream.Write(context.Background(), message)
	}
}

// parameters has the fields of every message that the server takes.
type parameters struct {
	TextDocument struct {
		URI     protocol.DocumentURI
		Text    string
		Version int32
	}
	ContentChanges []struct{ Text string }
	Changes        []struct{ URI protocol.DocumentURI }
	Position       protocol.Position
	Range          protocol.Range
	NewName        string
	Context        struct{ IncludeDeclaration bool }
	ID             jsonrpc2.ID
	RootURI        protocol.DocumentURI
	Capabilities   struct {
		Workspace struct{ InlayHint struct{ RefreshSupport bool } }
	}
}

// A request is one question about one script.
type request struct {
	*server
	parameters
	*view
	ctx    context.Context
	texts  workspace
	offset int
}

var handlers = map[string]func(*request) (any, error){
	protocol.MethodTextDocumentCompletion:     (*request).completion,
	protocol.MethodTextDocumentSignatureHelp:  (*request).signatureHelp,
	protocol.MethodTextDocumentHover:          (*request).hover,
	protocol.MethodTextDocumentDefinition:     (*request).definition,
	protocol.MethodTextDocumentReferences:     (*request).references,
	protocol.MethodTextDocumentPrepareRename:  (*request).prepareRename,
	protocol.MethodTextDocumentRename:         (*request).rename,
	protocol.MethodTextDocumentDocumentSymbol: (*request).symbols,
	protocol.MethodTextDocumentFormatting:     (*request).formatting,
	protocol.MethodTextDocumentCodeAction:     (*request).quickFixes,
	"textDocument/inlayHint":                  (*request).inlayHints,
}

const capabilities = `{"serverInfo": {"name": "portico"}, "capabilities": {
	"textDocumentSync": {"openClose": true, "change": 1, "save": {"includeText": false}},
	"completionProvider": {"triggerCharacters": [".", "\"", "("]},
	"signatureHelpProvider": {"triggerCharacters": ["(", ",", ":"]},
	"codeActionProvider": {"codeActionKinds": ["quickfix"]},
	"renameProvider": {"prepareProvider": true},
	"hoverProvider": true, "definitionProvider": true, "referencesProvider": true,
	"documentSymbolProvider": true, "documentFormattingProvider": true, "inlayHintProvider": true
}}`

const requestFailed jsonrpc2.Code = -32803

func (s *server) call(ctx context.Context, call *jsonrpc2.Call) {
	reply := func(result any, err error) { s.send(jsonrpc2.NewResponse(call.ID(), result, err)) }
	r, handler := &request{server: s, texts: s.texts}, handlers[call.Method()]
	switch {
	case s.shutDown:
		reply(nil, jsonrpc2.ErrInvalidRequest)
	case call.Method() == protocol.MethodShutdown:
		s.shutDown = true
		reply(nil, nil)
	case handler == nil && call.Method() != protocol.MethodInitialize:
		reply(nil, jsonrpc2.ErrMethodNotFound)
	case json.Unmarshal(call.Params(), &r.parameters) != nil:
		reply(nil, jsonrpc2.ErrInvalidParams)
	case handler == nil:
		s.texts.root, _ = filePath(r.RootURI)
		s.refreshHints = r.Capabilities.Workspace.InlayHint.RefreshSupport
		reply(json.RawMessage(capabilities), nil)
	default:
		var cancel context.CancelFunc
		r.ctx, cancel = context.WithCancel(ctx)
		s.locked(func() { s.requests[call.ID()] = cancel })
		go func() {
			defer cancel()
			result, err := r.answer(handler)
			s.locked(func() { delete(s.requests, call.ID()) })
			reply(result, err)
		}()
	}
}

func (s *server) locked(work func()) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	work()
}

func (r *request) answer(handler func(*request) (any, error)) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "this is a defect in Portico; please report it: %v", cause)
		}
	}()
	if r.view = r.viewOf(r.texts, r.standard.pathOf(r.TextDocument.URI)); r.view == nil {
		return nil, nil
	}
	r.offset = offsetOf(r.file.Source, r.Position)
	if result, err = handler(r); r.ctx.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	} else if err != nil {
		return nil, jsonrpc2.NewError(requestFailed, err.Error())
	}
	return result, nil
}

func (s *server) notified(ctx context.Context, method string, raw json.RawMessage) {
	var p parameters
	if json.Unmarshal(raw, &p) != nil {
		return // a notification has no reply to carry an error
	}
	document, path := p.TextDocument, s.standard.pathOf(p.TextDocument.URI)
	switch method {
	case protocol.MethodCancelRequest:
		s.locked(func() {
			if cancel := s.requests[p.ID]; cancel != nil {
				cancel()
			}
		})
	case protocol.MethodTextDocumentDidOpen:
		s.texts = s.texts.with(path, &buffer{document.URI, document.Text, document.Version})
		s.analyze(ctx, path, 0)
	case protocol.MethodTextDocumentDidChange:
		if n := len(p.ContentChanges); n > 0 {
			s.texts = s.texts.with(path, &buffer{document.URI, p.ContentChanges[n-1].Text, document.Version})
			s.analyze(ctx, path, typingPause)
		}
	case protocol.MethodTextDocumentDidSave:
		s.analyze(ctx, path, 0)
	case protocol.MethodTextDocumentDidClose:
		s.texts = s.texts.with(path, nil)
		s.analyze(ctx, path, 0)
	case protocol.MethodWorkspaceDidChangeWatchedFiles:
		for _, change := range p.Changes {
			if changed := s.standard.pathOf(change.URI); s.texts.open[changed] == nil {
				s.analyze(ctx, changed, typingPause)
			}
		}
	}
}
