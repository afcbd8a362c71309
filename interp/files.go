package interp

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/portico-lang/portico/lang"
)

const (
	maxScriptBytes = 16 << 20
	maxFileBytes   = 128 << 20
	maxTotalBytes  = 512 << 20
	maxFiles       = 10_000
)

// An Input is a file that a run read, or tried to.
type Input struct {
	Path    string
	Missing bool // it could not be read
	SHA256  [32]byte
}

// files reads each file once in a run, so that a run never sees two versions of it.
type files struct {
	read     func(path string) ([]byte, error)
	sandbox  *sandbox
	standard map[*lang.Source]bool

	mutex    sync.Mutex
	bytes    int
	inputs   []Input
	contents map[string]content
}

type content struct {
	data []byte
	err  error
}

func (f *files) isStandard(source *lang.Source) bool { return f.standard[source] }

// ReadFile is the default of Options.ReadFile. It refuses devices and pipes, which may never end.
func ReadFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, maxFileBytes+1))
}

func (f *files) get(path string, limit int) ([]byte, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	c, ok := f.contents[path]
	if !ok {
		if err := f.sandbox.check(path); err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", path, err)
		} else if f.bytes > maxTotalBytes || len(f.inputs) >= maxFiles {
			return nil, fmt.Errorf("cannot read %s: a run reads at most %d files and %d MB", path, maxFiles, maxTotalBytes>>20)
		}
		c.data, c.err = f.read(path)
		f.contents[path], f.bytes = c, f.bytes+len(c.data)
		f.inputs = append(f.inputs, Input{path, c.err != nil, sha256.Sum256(c.data)})
	}
	var pathError *fs.PathError
	switch {
	case errors.Is(c.err, fs.ErrNotExist):
		return nil, fmt.Errorf("cannot read %s: there is no such file", path)
	case errors.As(c.err, &pathError):
		return nil, fmt.Errorf("cannot read %s: %w", path, pathError.Err)
	case c.err != nil:
		return nil, fmt.Errorf("cannot read %s: %w", path, c.err)
	case len(c.data) > limit:
		return nil, fmt.Errorf("cannot read %s: it is larger than %d MB", path, limit>>20)
	}
	return c.data, nil
}

// relativeTo finds a path that a script names. Either slash parts folders, so scripts move between systems.
func relativeTo(script *lang.Source, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(filepath.Dir(script.Name), path)
}

// ReadFile returns the content of the file that a string argument names, relative
// to the user's file that makes the call. The caller must not change it.
func (c *Call) ReadFile(parameter string) ([]byte, error) {
	data, err := c.thread.files.get(relativeTo(c.Site().Source, c.String(parameter)), maxFileBytes)
	if err != nil {
		return nil, c.Errorf(parameter, "%v", err)
	}
	return data, nil
}

// DecodeText returns a file's text as UTF-8, without a byte-order mark. It reads
// UTF-8 and UTF-16, and takes anything else for Windows-1252. A lone carriage return
// becomes a newline, or a first comment would swallow the whole of an old Mac file.
func DecodeText(data []byte) string { return lineEnds.Replace(decode(data)) }

var lineEnds = strings.NewReplacer("\r\n", "\r\n", "\r", "\n")

func decode(data []byte) string {
	order := unicode.LittleEndian
	switch {
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || len(data) > 3 && data[0] == 0 && data[2] == 0:
		order = unicode.BigEndian
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}) || len(data) > 3 && data[1] == 0 && data[3] == 0:
	case utf8.Valid(data):
		return strings.TrimPrefix(string(data), "\ufeff")
	default:
		text, _ := charmap.Windows1252.NewDecoder().Bytes(data) // every byte has a meaning
		return string(text)
	}
	text, _ := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data) // what is broken becomes U+FFFD
	return string(text)
}
