// Package starter holds the script that `portico init` writes.
package starter

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang/spell"
)

// In the template, a comment in Spanish follows its English line and starts with "es:".
//
//go:embed building.txt
var template string

type code struct {
	names       []string // the module, and then its country
	title, site string
}

var codes = []code{
	{[]string{"nec15", "ecuador"}, "NEC-SE-DS 2015 (Ecuador)", `zone: "V", soil: "C", region: "highlands", system: "frame"`},
	{[]string{"cec2001"}, "CEC 2001 (Ecuador)", `zone: "IV", soil: "S2", system: "frame"`},
	{[]string{"e030", "peru", "perú"}, "E.030 (Perú)", `edition: 2026, zone: 4, soil: "S1", category: "C", system: "frame"`},
	{[]string{"nch433", "chile"}, "NCh433 (Chile)", `zone: 2, soil: "B", category: "II", system: "frame"`},
	{[]string{"cscr2010", "costa-rica"}, "CSCR 2010 (Costa Rica)", `zone: "III", soil: "S2", group: "D", system: "frame"`},
	{[]string{"nsr10", "colombia"}, "NSR-10 (Colombia)", `Aa: 0.15, Av: 0.20, soil: "C", group: "I", system: "frame"`},
	{[]string{"asce7", "usa", "us", "united-states"}, "ASCE 7-16 (USA)", `edition: 2016, Ss: 1.5, S1: 0.6, TL: 8 s, soil: "C", risk: "II", system: "frame"`},
}

// Names lists each code and its country.
func Names() (names []string) {
	for _, c := range codes {
		names = append(names, c.names[:min(2, len(c.names))]...)
	}
	return names
}

// Script returns the script for a code or a country, with comments in the language "en" or "es".
func Script(name, language string) (string, error) {
	typed := strings.NewReplacer(" ", "-", "_", "-").Replace(strings.ToLower(name))
	i := slices.IndexFunc(codes, func(c code) bool { return slices.Contains(c.names, typed) })
	if i < 0 {
		err := fmt.Errorf("there is no seismic code for %q: the choices are %s", name, strings.Join(Names(), ", "))
		if near := spell.Nearest(typed, Names()); near != "" {
			err = fmt.Errorf("%w; did you mean %s?", err, near)
		}
		return "", err
	}
	var lines []string
	for line := range strings.Lines(template) {
		if indent, spanish, ok := strings.Cut(line, "# es: "); !ok {
			lines = append(lines, line)
		} else if language == "es" {
			lines[len(lines)-1] = indent + "# " + spanish
		}
	}
	c, system := codes[i], "mks"
	if c.names[0] == "asce7" {
		system = "si"
	}
	return strings.NewReplacer("$module", c.names[0], "$title", c.title, "$site", c.site, "$units", system).Replace(strings.Join(lines, "")), nil
}
