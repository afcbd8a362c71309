// Package export writes a model for other programs: as an OpenSees script, or as a DXF drawing.
package export

import (
	"fmt"
	"strconv"
	"strings"
)

// A script is OpenSees commands, in Tcl or in Python.
type script struct {
	strings.Builder
	python bool
	tags   map[string]int // of definitions, by their text; and the last of each command
}

// plain keeps a user's name from ending a string or a comment, or running anything.
func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= '0' && r <= '9' || r >= 'A' && r <= 'Z' || r >= 'a' && r <= 'z' || strings.ContainsRune(" #+,-./:@_", r) {
			return r
		}
		return '_'
	}, name)
}

func figures(x float64) string { return strconv.FormatFloat(x+0, 'g', 12, 64) }

func (s *script) words(arguments []any) (words []string) {
	for _, argument := range arguments {
		switch a := argument.(type) {
		case []any:
			words = append(words, s.words(a)...)
		case []float64:
			for _, x := range a {
				words = append(words, s.words([]any{x})...)
			}
		case float64:
			text := figures(a)
			if s.python && !strings.ContainsAny(text, ".e") {
				text += ".0"
			}
			words = append(words, text)
		case string:
			words = append(words, s.either(a, "'"+a+"'"))
		default:
			words = append(words, fmt.Sprint(a))
		}
	}
	return words
}

func (s *script) either(tcl, python string) string {
	if s.python {
		return python
	}
	return tcl
}

func (s *script) text(command string, arguments ...any) string {
	words := s.words(arguments)
	return s.either(strings.TrimSpace(command+" "+strings.Join(words, " ")), "ops."+command+"("+strings.Join(words, ", ")+")")
}

func (s *script) line(text string)                    { s.WriteString(text + "\n") }
func (s *script) do(command string, arguments ...any) { s.line(s.text(command, arguments...)) }
func (s *script) heading(text string)                 { s.line("\n# " + text) }

// block writes a command that takes others: between braces in Tcl, and after it in Python.
func (s *script) block(body func(), command string, arguments ...any) {
	s.line(s.text(command, arguments...) + s.either(" {", ""))
	body()
	s.WriteString(s.either("}\n", ""))
}

func (s *script) next(command string) int {
	s.tags[command]++
	return s.tags[command]
}

// define returns the tag of a material, section or transformation, and writes it if it is new.
func (s *script) define(command, kind string, arguments ...any) int {
	key := s.text(command, kind, arguments)
	if s.tags[key] == 0 {
		s.tags[key] = s.next(command)
		s.do(command, kind, s.tags[key], arguments)
	}
	return s.tags[key]
}

// value returns the expression for what a command gives.
func (s *script) value(command string, arguments ...any) string {
	return s.either("[", "") + s.text(command, arguments...) + s.either("]", "")
}

// invoke calls a procedure of the preamble with a label and expressions.
func (s *script) invoke(procedure, label string, expressions ...string) {
	expressions = append([]string{`"` + plain(label) + `"`}, expressions...)
	s.line(s.either(procedure+" "+strings.Join(expressions, " "), procedure+"("+strings.Join(expressions, ", ")+")"))
}

const tclPreamble = `proc compare {label found expected size} {
  puts [format "%-44s %14.6g %14.6g %9.3f %%" $label $found $expected [expr {100.0 * ($found - $expected) / $size}]]
}
proc solve {label steps} {
  for {set step 0} {$step < $steps} {incr step} {
    foreach method {Newton KrylovNewton NewtonLineSearch failed} {
      if {$method eq "failed"} { puts "$label: the analysis failed"; exit 1 }
      algorithm $method
      if {[analyze 1] == 0} break
    }
  }
}
proc period {values mode} { expr {2 * acos(-1) / sqrt([lindex $values [expr {$mode - 1}]])} }
puts [format "%-44s %14s %14s %11s" "" OpenSees Portico difference]
`

const pythonPreamble = `import math
import sys

import openseespy.opensees as ops


def compare(label, found, expected, size):
    print('%-44s %14.6g %14.6g %9.3f %%' % (label, found, expected, 100 * (found - expected) / size))


def solve(label, steps):
    for _ in range(steps):
        for method in ('Newton', 'KrylovNewton', 'NewtonLineSearch'):
            ops.algorithm(method)
            if ops.analyze(1) == 0:
                break
        else:
            sys.exit(label + ': the analysis failed')


def period(values, mode):
    return 2 * math.pi / math.sqrt(values[mode - 1])


print('%-44s %14s %14s %11s' % ('', 'OpenSees', 'Portico', 'difference'))
`
