package diff

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp"
)

// A Reader returns the content of a file.
type Reader = func(path string) ([]byte, error)

// maxBytes is more than a run accepts of one file.
const maxBytes = 128<<20 + 1

// Locate reads FILE or REV:FILE. It returns the script, and how to read files at that revision:
// nil for the file system. Files outside the repository have no revision, and are read as they are.
func Locate(ctx context.Context, side string) (script string, read Reader, err error) {
	colon := strings.LastIndexByte(side, ':')
	if _, err := os.Lstat(side); err == nil || colon < len(filepath.VolumeName(side)) {
		return side, nil, nil
	}
	name, script := side[:colon], side[colon+1:]
	if name == "" || script == "" || strings.HasPrefix(name, "-") {
		return "", nil, fmt.Errorf("%s is neither a file nor REV:FILE, such as HEAD:office.portico", side)
	}
	r := &revision{ctx: ctx}
	if r.folder, err = filepath.Abs(script); err != nil {
		return "", nil, err
	}
	// The script's folder may exist at that revision alone.
	for info := fs.FileInfo(nil); (info == nil || !info.IsDir()) && r.folder != filepath.Dir(r.folder); info, _ = os.Stat(r.folder) {
		r.folder = filepath.Dir(r.folder)
	}
	if r.prefix, err = r.ask("rev-parse", "--show-prefix"); err != nil {
		return "", nil, fmt.Errorf("cannot read %s: %w", side, err)
	}
	if r.commit, err = r.ask("rev-parse", "--verify", "--quiet", "--end-of-options", name+"^{commit}"); err != nil {
		return "", nil, fmt.Errorf("cannot read %s: git knows no revision %s", side, name)
	}
	return script, r.read, nil
}

type revision struct {
	ctx            context.Context
	folder, prefix string // where git runs, and the same from the top of the repository
	commit         string
}

func (r *revision) git(args ...string) *exec.Cmd {
	command := exec.CommandContext(r.ctx, "git", args...)
	command.Dir = r.folder
	return command
}

func (r *revision) ask(args ...string) (string, error) {
	answer, err := r.git(args...).Output()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		return "", fmt.Errorf("git says: %s", bytes.TrimSpace(exit.Stderr))
	}
	return strings.TrimRight(string(answer), "\r\n"), err
}

func (r *revision) read(file string) ([]byte, error) {
	absolute, err := filepath.Abs(file)
	if err != nil {
		return nil, err
	}
	relative, err := filepath.Rel(r.folder, absolute)
	inner := path.Join(r.prefix, filepath.ToSlash(relative))
	if err != nil || !filepath.IsLocal(inner) {
		return interp.ReadFile(file)
	} else if strings.ContainsAny(inner, "\r\n\x00") {
		return nil, fs.ErrNotExist
	}
	command := r.git("cat-file", "--batch", "--follow-symlinks")
	command.Stdin = strings.NewReader(r.commit + ":" + inner + "\n")
	pipe, err := command.StdoutPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return nil, err
	}
	defer func() { _, _ = pipe.Close(), command.Wait() }() // its answer says all, and may be left half read
	return blobFrom(bufio.NewReader(pipe))
}

func blobFrom(answer *bufio.Reader) ([]byte, error) {
	header, err := answer.ReadString('\n')
	if err != nil {
		return nil, errors.New("git gave no answer")
	}
	fields := strings.Fields(header)
	if strings.HasSuffix(header, " missing\n") {
		return nil, errors.New("that revision has no such file")
	} else if len(fields) != 3 || fields[1] != "blob" {
		return nil, errors.New("at that revision it is not a file of the repository")
	}
	size, err := strconv.Atoi(fields[2])
	if err != nil {
		return nil, err
	}
	data := make([]byte, min(size, maxBytes))
	if _, err = io.ReadFull(answer, data); err == nil && bytes.HasPrefix(data, []byte("version https://git-lfs.")) {
		return nil, errors.New("it is kept in Git LFS, which is not read")
	}
	return data, err
}
