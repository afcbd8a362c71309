package watch

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/fsnotify/fsnotify"
)

// folders watches the folders that lead to the inputs, and not the files, since
// editors save by putting a new file in place of the old.
type folders struct {
	notifier *fsnotify.Watcher // nil if the system has none to spare, which leaves the poll
	events   <-chan fsnotify.Event
	lost     signal // events were lost
	watched  map[string]fs.FileInfo
	route    route
}

func newFolders() *folders {
	f := &folders{lost: make(signal, 1), watched: map[string]fs.FileInfo{}}
	if notifier, err := fsnotify.NewBufferedWatcher(256); err == nil {
		f.notifier, f.events = notifier, notifier.Events
		// The notifier holds its lock while it sends an error, so whoever adds watches cannot be the one to receive.
		go func() {
			for range notifier.Errors {
				f.lost.raise()
			}
		}()
	}
	return f
}

func (f *folders) close() {
	if f.notifier != nil {
		_ = f.notifier.Close() // nothing was written
	}
}

func (f *folders) concerns(event fsnotify.Event) bool {
	_, onRoute := f.route[filepath.Clean(event.Name)]
	return onRoute
}

// follow brings the watches up to date. It goes round again if the route changed
// meanwhile, as it does while `mkdir -p` is at work.
func (f *folders) follow(inputs map[string]fingerprint) {
	const maxRounds = 100
	f.route = routeTo(inputs)
	for range maxRounds {
		f.watch()
		again := routeTo(inputs)
		if maps.Equal(again, f.route) {
			return
		}
		f.route = again
	}
}

// watch leaves to the poll any folder that it cannot watch.
func (f *folders) watch() {
	if f.notifier == nil {
		return
	}
	wanted := map[string]fs.FileInfo{}
	for entry, decisive := range f.route {
		// Elsewhere a watch opens every file in the folder, or locks it, which is too much for all ancestors.
		if folder := filepath.Dir(entry); wanted[folder] == nil && (decisive || runtime.GOOS == "linux") {
			wanted[folder], _ = os.Stat(folder)
		}
	}
	for folder, was := range f.watched {
		if !os.SameFile(was, wanted[folder]) {
			_ = f.notifier.Remove(folder)
		}
	}
	for folder := range wanted {
		_ = f.notifier.Add(folder) // even if it is known: a folder that is made anew may get its old identity
	}
	f.watched = wanted
}

// A route is every entry that the system looks up to open the inputs. The decisive
// ones, marked true, are the files themselves, the links, and where a path breaks off.
type route map[string]bool

func routeTo(inputs map[string]fingerprint) route {
	r := route{}
	for path := range inputs {
		r.add(path)
	}
	return r
}

func (r route) add(path string) {
	const maxLinks = 40 // links may form a loop
	folder, names := splitRoot(path)
	for links := 0; len(names) > 0 && links < maxLinks; {
		entry := filepath.Join(folder, names[0])
		names = names[1:]
		target, err := os.Readlink(entry)
		if err == nil {
			root, more := splitRoot(target)
			if root != "" {
				folder = root
			}
			r[entry], names, links = true, append(more, names...), links+1
			continue
		}
		if info, err := os.Stat(entry); err != nil || !info.IsDir() || len(names) == 0 {
			r[entry] = true
			return
		}
		if _, known := r[entry]; !known {
			r[entry] = false
		}
		folder = entry
	}
}

// splitRoot returns the root of a path, or "" if it is relative, and the names after it.
func splitRoot(path string) (root string, names []string) {
	if filepath.IsAbs(path) {
		volume := filepath.VolumeName(path)
		root, path = volume+string(filepath.Separator), path[len(volume):]
	}
	return root, strings.FieldsFunc(filepath.ToSlash(path), func(r rune) bool { return r == '/' })
}
