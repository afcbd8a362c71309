package terminal

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/mattn/go-runewidth"

	"github.com/portico-lang/portico/interp/document"
)

// Progress returns what keeps one line of a terminal up to date with the long tasks of a run, and
// wipes it when they end. It returns nil if out is no terminal.
func Progress(out io.Writer, language string) func(task document.Label, done float64) {
	if file, ok := out.(*os.File); !ok || !isatty.IsTerminal(file.Fd()) {
		return nil
	}
	return (&progressLine{out: out, language: language, now: time.Now, tasks: map[string]float64{}}).report
}

type progressLine struct {
	out      io.Writer
	language string
	now      func() time.Time

	mutex sync.Mutex
	tasks map[string]float64
	due   time.Time // of the next drawing
	width int       // of what is on the line
}

const (
	// What ends sooner than quietAtFirst shows nothing.
	quietAtFirst, betweenDrawings = 300 * time.Millisecond, 100 * time.Millisecond
	progressWidth                 = 70 // so that the line does not wrap
)

func (p *progressLine) report(task document.Label, done float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if len(p.tasks) == 0 {
		p.due = p.now().Add(quietAtFirst)
	}
	name := document.Text(task, p.language)
	if p.tasks[name] = done; done >= 1 {
		delete(p.tasks, name)
	}
	if len(p.tasks) == 0 {
		p.draw("")
	} else if !p.now().Before(p.due) {
		var parts []string
		for _, name := range slices.Sorted(maps.Keys(p.tasks)) {
			parts = append(parts, fmt.Sprintf("%s: %d %%", name, int(100*p.tasks[name])))
		}
		p.draw(runewidth.Truncate(strings.Join(parts, ", "), progressWidth, "…"))
		p.due = p.now().Add(betweenDrawings)
	}
}

func (p *progressLine) draw(line string) {
	if line != "" || p.width > 0 {
		// Three more blanks wipe the ^C that a terminal echoes. Progress that cannot be written is no reason to stop.
		_, _ = fmt.Fprintf(p.out, "\r%s\r%s", strings.Repeat(" ", p.width+3), line)
	}
	p.width = runewidth.StringWidth(line)
}
