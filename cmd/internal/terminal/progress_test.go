package terminal

import (
	"strings"
	"testing"
	"time"

	"github.com/portico-lang/portico/interp/document"
)

func TestProgressShowsLongTasksAndWipesThem(t *testing.T) {
	var out strings.Builder
	if Progress(&out, "en") != nil {
		t.Error("progress would go to something that is no terminal")
	}
	var clock time.Time
	p := &progressLine{out: &out, language: "es", now: func() time.Time { return clock }, tasks: map[string]float64{}}
	first, second := document.Label{English: "record 1", Spanish: "registro 1"}, document.Label{English: "record 2", Spanish: "registro 2"}
	if p.report(first, 0.1); out.Len() > 0 {
		t.Errorf("a task that has just begun shows %q", out.String())
	}
	clock = clock.Add(time.Second)
	if p.report(second, 0.5); !strings.HasSuffix(out.String(), "\rregistro 1: 10 %, registro 2: 50 %") {
		t.Errorf("the line is %q", out.String())
	}
	p.report(first, 1)
	if p.report(second, 1); !strings.HasSuffix(out.String(), strings.Repeat(" ", 34)+"\r") {
		t.Errorf("the line is not wiped: %q", out.String())
	}
}
