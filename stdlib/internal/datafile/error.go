package datafile

import (
	"fmt"
	"strconv"
)

// The limits are far above real use. They bound the memory that a file can take.
const (
	maxTextBytes     = 32 << 20
	maxUnzippedBytes = 32 << 20
	maxLineBytes     = 1 << 20
	maxCells         = 2_000_000
	maxColumns       = 1000
)

// An Error says what is wrong with a file. Every error of this package is one.
type Error struct {
	Line    int // or the row of a sheet; 0 when it concerns the whole file
	Message string
	Help    string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

func (e *Error) withHelp(format string, args ...any) *Error {
	e.Help = fmt.Sprintf(format, args...)
	return e
}

func tooManyCells() *Error {
	return errorAt(0, "it has more than %d cells or %d columns", maxCells, maxColumns)
}

// quote makes a file's text short and safe for a message.
func quote(text string) string {
	if short := fmt.Sprintf("%.40s", text); short != text {
		text = short + "…"
	}
	return strconv.Quote(text)
}
