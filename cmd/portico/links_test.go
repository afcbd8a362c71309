package main

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var link = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]+))?\)`)

func TestLinksLeadSomewhere(t *testing.T) {
	var pages []string
	for _, folder := range []string{"../..", "../../docs", "../../docs/codes"} {
		found, _ := filepath.Glob(folder + "/*.md")
		pages = append(pages, found...)
	}
	if len(pages) == 0 {
		t.Fatal("there are no pages")
	}
	for _, page := range pages {
		for _, parts := range link.FindAllStringSubmatch(verbatim.ReplaceAllString(readText(t, page), ""), -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(parts[1], filepath.Base(page)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if parts[2] != "" && !slices.Contains(anchorsOf(readText(t, target)), parts[2]) {
				t.Errorf("%s: %s has no heading for #%s", page, target, parts[2])
			}
		}
	}
}

var (
	verbatim    = regexp.MustCompile("(?ms)^````.*?^````$|^```.*?^```$|`[^`\n]*`")
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(page string) (anchors []string) {
	for line := range strings.Lines(page) {
		if strings.HasPrefix(line, "#") {
			anchors = append(anchors, strings.ReplaceAll(strings.TrimSpace(punctuation.ReplaceAllString(strings.ToLower(line), "")), " ", "-"))
		}
	}
	return anchors
}
