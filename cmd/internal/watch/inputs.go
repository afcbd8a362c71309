package watch

import (
	"crypto/sha256"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// A fingerprint tells apart whatever a run can tell apart in a file.
type fingerprint struct {
	size    int
	sum     [sha256.Size]byte
	failure string
}

func (f fingerprint) blank() bool { return f.size == 0 }

// maxBytes is more than the interpreter accepts, so that it is the one to refuse a large file.
const maxBytes = 129 << 20

func readFile(path string) ([]byte, fingerprint, error) {
	data, err := contentOf(path)
	if err != nil {
		return nil, fingerprint{failure: err.Error()}, err
	}
	return data, fingerprint{size: len(data), sum: sha256.Sum256(data)}, nil
}

func contentOf(path string) ([]byte, error) {
	// Opening a pipe would block for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, maxBytes))
	return data, errors.Join(err, file.Close())
}

func changed(read map[string]fingerprint) bool {
	for path, then := range read {
		if _, now, _ := readFile(path); now != then {
			return true
		}
	}
	return false
}

// inputs are the files of Result.Inputs, by absolute path. They are noted as the run
// reads them, so that a save to any of them can cancel that very run.
type inputs struct {
	base   string
	grew   signal
	stamps map[string]fs.FileInfo // as of the last poll; nil for a missing file

	mutex sync.Mutex
	files map[string]fingerprint
}

func newInputs(base string) *inputs {
	return &inputs{base: base, grew: make(signal, 1), stamps: map[string]fs.FileInfo{}, files: map[string]fingerprint{}}
}

func (in *inputs) read(path string) ([]byte, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(in.base, path)
	}
	data, found, err := readFile(path)
	in.mutex.Lock()
	defer in.mutex.Unlock()
	// A file that is read under two names may change in between. The older version then outdates the run.
	if _, known := in.files[path]; !known {
		in.files[path] = found
	}
	in.grew.raise()
	return data, err
}

func (in *inputs) fingerprints() map[string]fingerprint {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	return maps.Clone(in.files)
}

// coarsestClock is how long a file's time may stand still while the file changes.
const coarsestClock = 3 * time.Second

// touched reports, without reading them, whether the files may have changed since it was last called.
func (in *inputs) touched() (touched bool) {
	for path := range in.fingerprints() {
		then, known := in.stamps[path]
		now, _ := os.Stat(path)
		in.stamps[path] = now
		touched = touched || !known || !sameStamp(then, now)
	}
	return touched
}

func sameStamp(then, now fs.FileInfo) bool {
	if then == nil || now == nil {
		return then == nil && now == nil
	}
	return os.SameFile(then, now) && then.Size() == now.Size() && then.Mode() == now.Mode() &&
		then.ModTime().Equal(now.ModTime()) && time.Since(now.ModTime()).Abs() > coarsestClock
}
