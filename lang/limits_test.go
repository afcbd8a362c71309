package lang

import (
	"strings"
	"testing"
)

func TestTooManyTokens(t *testing.T) {
	_, faults := Parse(NewSource("a", strings.Repeat("+", maxTokens+2)))
	if len(faults) != 1 || !strings.Contains(faults[0].Message, "words and symbols") {
		t.Errorf("got %v", faults)
	}
}
