package interp

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A sandbox says which files a script may read. docs/limits.md states its rules.
type sandbox struct {
	script  string
	folders []string // absolute, with their links resolved
	volumes []string // as they were named
}

var (
	errOutside   = errors.New("it is outside the script's folder and its git work tree; if you trust the script, allow its folder with --allow-read DIR")
	errGitFolder = errors.New("a script cannot read git's own folder")
)

func newSandbox(script string, allowed []string) *sandbox {
	s := &sandbox{script: script}
	for i, folder := range append([]string{filepath.Dir(script)}, allowed...) {
		s.volumes = append(s.volumes, volumeOf(folder))
		if folder = resolved(folder); i == 0 {
			folder = workTree(folder)
		}
		s.folders = append(s.folders, folder)
	}
	return s
}

func volumeOf(path string) string {
	absolute, _ := filepath.Abs(path) // without a working folder nothing relative can be read anyway
	return strings.ToLower(filepath.VolumeName(absolute))
}

// resolved follows the links in as much of a path as exists.
func resolved(path string) string {
	if !filepath.IsAbs(path) {
		// The system takes ".." from the real working folder, which may have been entered by a link.
		working, _ := os.Getwd()
		if real, err := filepath.EvalSymlinks(working); err == nil && filepath.VolumeName(path) == "" && !strings.HasPrefix(path, `\`) {
			path = filepath.Join(real, path)
		}
		path, _ = filepath.Abs(path)
	}
	for existing, rest := path, ""; existing != filepath.Dir(existing); existing, rest = filepath.Dir(existing), filepath.Join(filepath.Base(existing), rest) {
		if real, err := filepath.EvalSymlinks(existing); err == nil {
			return filepath.Join(real, rest)
		}
	}
	return path
}

// workTree returns the git work tree that holds a folder, or else the folder. A home folder
// that is kept in git is no project, and would open everything to a script in Downloads.
func workTree(folder string) string {
	home, err := os.UserHomeDir()
	if err == nil {
		home = resolved(home)
	}
	for at := folder; at != filepath.Dir(at) && at != home; at = filepath.Dir(at) {
		if _, err := os.Lstat(filepath.Join(at, ".git")); err == nil {
			return at
		}
	}
	return folder
}

// check gives the same answer whether or not the file exists.
func (s *sandbox) check(path string) error {
	if path == s.script {
		return nil
	}
	// On Windows, merely looking at \\host\share connects to the host.
	if !slices.Contains(s.volumes, volumeOf(path)) {
		return errOutside
	}
	real, refusal := resolved(path), errOutside
	if _, err := os.Stat(path); err == nil {
		if _, err := filepath.EvalSymlinks(path); err != nil {
			return errOutside // the system follows these links, and we could not
		}
	}
	for _, folder := range s.folders {
		inner, err := filepath.Rel(folder, real)
		switch {
		case err != nil || !filepath.IsLocal(inner):
		case slices.Contains(strings.Split(strings.ToLower(inner), string(filepath.Separator)), ".git"):
			refusal = errGitFolder
		default:
			return nil
		}
	}
	return refusal
}
