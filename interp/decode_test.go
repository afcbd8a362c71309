package interp

import "testing"

func TestALoneCarriageReturnEndsALine(t *testing.T) {
	if got := DecodeText([]byte("# a\rcheck false\r\n")); got != "# a\ncheck false\r\n" {
		t.Errorf("got %q", got)
	}
}
