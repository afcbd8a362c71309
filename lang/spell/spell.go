// Package spell finds the name that a misspelled one most likely meant.
package spell

import "strings"

// Nearest returns the candidate closest to name, or "" when none is close
// enough to be a slip of the hand. Ties go to the earlier candidate.
func Nearest(name string, candidates []string) string {
	if len(name) > 100 {
		return ""
	}
	typed := []rune(strings.ToLower(name))
	best, bestDistance := "", (len(typed)+1)/3+1
	for _, candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if max(len(known)-len(typed), len(typed)-len(known)) >= bestDistance {
			continue
		}
		if d := distance(typed, known); d < bestDistance && d < len(typed) {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// distance counts insertions, deletions, changes and swaps of neighbors.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range old {
		old[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			row[j] = min(old[j]+1, row[j-1]+1, old[j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, old, row = old, row, older
	}
	return old[len(b)]
}
