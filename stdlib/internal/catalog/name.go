package catalog

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A name is a designation as its family and its numbers, so that "HE 200 B" is
// "HEB200" and "hss6x0.25" is "HSS6.000x0.250". One that has no such form is all family.
type name struct {
	family string
	sizes  []float64
}

func parse(title string) name {
	whole := strings.ReplaceAll(strings.ToUpper(strings.Join(strings.Fields(title), "")), "×", "X")
	first, last := strings.IndexFunc(whole, unicode.IsDigit), strings.LastIndexAny(whole, "0123456789")
	if first < 0 || last < first {
		return name{family: whole}
	}
	n := name{family: strings.TrimSuffix(whole[:first], "-") + whole[last+1:]}
	for size := range strings.SplitSeq(whole[first:last+1], "X") {
		if n.sizes = append(n.sizes, parseSize(size)); !(n.sizes[len(n.sizes)-1] > 0) {
			return name{family: whole}
		}
	}
	return n
}

// parseSize reads "0.25", "3/8" or "3-1/2", and gives 0 for anything else.
func parseSize(text string) float64 {
	read := func(digits string) float64 {
		if x, err := strconv.ParseFloat(digits, 64); err == nil && x > 0 && x < 1e9 {
			return x
		}
		return 0
	}
	above, below, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return read(text)
	}
	whole, numerator, isMixed := strings.Cut(above, "-")
	if !isMixed {
		whole, numerator = "", above
	}
	if read(numerator) == 0 || read(below) == 0 || isMixed && read(whole) == 0 {
		return 0
	}
	return read(whole) + read(numerator)/read(below)
}

// sameSize lets 0.188 stand for 3/16.
func sameSize(a, b float64) bool { return math.Abs(a-b) < 0.00051 }

func (n name) is(other name) bool {
	return n.family == other.family && slices.EqualFunc(n.sizes, other.sizes, sameSize)
}

func (n name) inFamily(family string) bool {
	return n.family == family || family == "HE" && strings.HasPrefix(n.family, family)
}

func (n name) startsWith(start name) bool {
	return n.inFamily(start.family) && len(n.sizes) >= len(start.sizes) && slices.EqualFunc(n.sizes[:len(start.sizes)], start.sizes, sameSize)
}

// distance counts the first sizes most: a missing W14 is nearer to other W14 than to a W16 of its weight.
func (n name) distance(other name) float64 {
	total, weight := math.Abs(float64(len(n.sizes)-len(other.sizes))), 8.0
	for i := range min(len(n.sizes), len(other.sizes)) {
		total, weight = total+weight*math.Abs(math.Log(n.sizes[i]/other.sizes[i])), weight/4
	}
	return total
}
