package server

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// A workspace is the open files at one moment. It never changes.
type workspace struct {
	root string
	open map[string]*buffer
}

type buffer struct {
	uri     protocol.DocumentURI
	text    string
	version int32
}

func (w workspace) with(path string, b *buffer) workspace {
	open := map[string]*buffer{}
	maps.Copy(open, w.open)
	if open[path] = b; b == nil {
		delete(open, path)
	}
	return workspace{w.root, open}
}

func (w workspace) read(path string) ([]byte, error) {
	if b := w.open[path]; b != nil {
		return []byte(b.text), nil
	}
	return interp.ReadFile(path)
}

// uriOf spells an open file as the client did.
func (w workspace) uriOf(path string) protocol.DocumentURI {
	if b := w.open[path]; b != nil {
		return b.uri
	}
	return protocol.DocumentURI((&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String())
}

func filePath(uri protocol.DocumentURI) (path string, ok bool) {
	parsed, err := url.Parse(string(uri))
	if err != nil || parsed.Scheme != "file" || parsed.Path == "" {
		return "", false
	}
	if path = parsed.Path; filepath.VolumeName(path[1:]) != "" {
		path = path[1:] // /c:/work
	} else if parsed.Host != "" && parsed.Host != "localhost" {
		path = "//" + parsed.Host + path
	}
	return filepath.Clean(filepath.FromSlash(path)), true
}

// standard is the library as an editor sees it.
type standard struct {
	library  *interp.Library
	folder   func() string // for copies of its modules; "" if the user has no cache folder
	builtins func() map[string]*interp.Builtin
	view     func() *view // of all its modules
	writing  sync.Mutex
}

func newStandard(library *interp.Library) *standard {
	s := &standard{library: library}
	s.folder, s.builtins, s.view = sync.OnceValue(s.findFolder), sync.OnceValue(s.describe), sync.OnceValue(s.resolve)
	return s
}

// findFolder names the folder by the modules' content, so that two releases never share one.
func (s *standard) findFolder() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	digest := sha256.New()
	_ = fs.WalkDir(s.library.Modules, ".", func(path string, _ fs.DirEntry, _ error) error {
		text, _ := fs.ReadFile(s.library.Modules, path) // a folder has none
		digest.Write(append(text, path...))
		return nil
	})
	return filepath.Join(cache, "portico", fmt.Sprintf("standard-%x", digest.Sum(nil)[:6]))
}

func (s *standard) describe() map[string]*interp.Builtin {
	described, _ := s.library.Described() // the library's own tests see to that
	byName := map[string]*interp.Builtin{}
	for _, b := range described {
		byName[b.Name] = b
	}
	return byName
}

// resolve reads a script that draws in every module, the private ones through the built-ins that they provide.
func (s *standard) resolve() *view {
	var script strings.Builder
	for _, b := range s.library.Builtins {
		if b.Module != "" {
			fmt.Fprintf(&script, "show %s\n", b.Name)
		}
	}
	for _, name := range s.library.ModuleNames() {
		fmt.Fprintf(&script, "import %s\n", name)
	}
	return newView(interp.Resolve("all.portico", interp.Options{Library: s.library, ReadFile: func(string) ([]byte, error) { return []byte(script.String()), nil }}))
}

// pathOf puts a buffer that was never saved in a folder of its own, where it can read nothing.
func (s *standard) pathOf(uri protocol.DocumentURI) string {
	if path, ok := filePath(uri); ok {
		return path
	}
	return filepath.Join(s.folder(), string(filepath.Separator), "unsaved", fmt.Sprintf("%x.portico", sha256.Sum256([]byte(uri))))
}

// moduleAt returns the path in the library of a module's copy, or "".
func (s *standard) moduleAt(path string) string {
	inner, err := filepath.Rel(s.folder(), path)
	if err != nil {
		return ""
	} else if _, err := fs.Stat(s.library.Modules, filepath.ToSlash(inner)); err != nil {
		return ""
	}
	return filepath.ToSlash(inner)
}

// fileOf returns the file that holds a source. For a standard module it leaves a read-only copy.
func (s *standard) fileOf(source *lang.Source) (string, error) {
	inner := interp.StandardPath(source)
	if inner == "" {
		return source.Name, nil
	} else if s.folder() == "" {
		return "", errors.New("there is no cache folder for a copy of the standard module")
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	path := filepath.Join(s.folder(), filepath.FromSlash(inner))
	if text, err := interp.ReadFile(path); err == nil && string(text) == source.Text {
		return path, nil
	} else if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}
	temporary := fmt.Sprintf("%s.%d", path, os.Getpid())
	if err := os.WriteFile(temporary, []byte(source.Text), 0o444); err != nil {
		return "", errors.Join(err, os.Remove(temporary))
	}
	_ = os.Chmod(path, 0o644) // Windows does not replace a read-only file
	return path, os.Rename(temporary, path)
}

// The protocol counts lines from 0, and columns in UTF-16 units.
func positionOf(source *lang.Source, offset int) protocol.Position {
	line, _ := source.Position(offset)
	before := source.Text[strings.LastIndexByte(source.Text[:offset], '\n')+1 : offset]
	return protocol.Position{Line: uint32(line - 1), Character: uint32(columns(before))}
}

func columns(text string) (n int) {
	for _, r := range text {
		n += utf16.RuneLen(r)
	}
	return n
}

func rangeOf(at lang.Span) protocol.Range {
	return protocol.Range{Start: positionOf(at.Source, at.Start), End: positionOf(at.Source, at.End)}
}

// offsetOf takes a place beyond the end of a line, or of the text, for that end.
func offsetOf(source *lang.Source, p protocol.Position) int {
	start := 0
	for range p.Line {
		next := strings.IndexByte(source.Text[start:], '\n')
		if next < 0 {
			return len(source.Text)
		}
		start += next + 1
	}
	column := uint32(0)
	for i, r := range source.Text[start:] {
		if column >= p.Character || r == '\n' || r == '\r' {
			return start + i
		}
		column += uint32(utf16.RuneLen(r))
	}
	return len(source.Text)
}
