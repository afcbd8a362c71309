package spell_test

import (
	"testing"

	"github.com/portico-lang/portico/lang/spell"
)

func TestNearest(t *testing.T) {
	known := []string{"height", "weight", "b", "año", "Length"}
	for typed, want := range map[string]string{"heigth": "height", "eight": "height", "length": "Length", "ano": "año", "x": "", "width": "", "": ""} {
		if got := spell.Nearest(typed, known); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}
