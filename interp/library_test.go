package interp_test

import (
	"errors"
	"math"
	"os"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib"
)

type (
	value      = interp.Value
	call       = interp.Call
	parameters = []interp.Parameter
)

// testLibrary is the general built-ins with a toy in place of the buildings: frames of bricks.
func testLibrary() *interp.Library {
	general := []string{"Mathematics", "Lists and records", "Text", "Writing provisions", "Checks, tables and plots"}
	builtins := slices.DeleteFunc(stdlib.Library().Builtins, func(b *interp.Builtin) bool { return !slices.Contains(general, b.Topic) })
	return &interp.Library{
		Builtins: append(builtins, toyBuiltins...),
		Classes:  []*interp.Class{brick, pile, clay, mirror},
		Modules:  os.DirFS("testdata/standard"),
		Frame: func(_ *call, parts []*interp.Object) (*interp.Object, error) {
			if len(parts) == 0 {
				return nil, errors.New("this frame has no parts")
			}
			return pile.New(parts), nil
		},
	}
}

var (
	clay  = &interp.Class{Name: "Material"}
	brick = &interp.Class{
		Name: "Brick", Part: true,
		Fields: []interp.Field{{Name: "size", Get: func(c *call) (value, error) { return c.Receiver().Data.(value), nil }}},
		Methods: []*interp.Builtin{{
			Name: "times", Parameters: parameters{{Name: "k", Type: "Number"}},
			Run: func(c *call) (value, error) { return c.Operate(c.Receiver().Data.(value), "*", c.Value("k")) },
		}},
	}
	pile = &interp.Class{Name: "Pile", Fields: []interp.Field{
		{Name: "sizes", Get: func(c *call) (value, error) {
			sizes := &interp.List{}
			for _, part := range c.Receiver().Data.([]*interp.Object) {
				sizes.Items = append(sizes.Items, part.Data.(value))
			}
			return c.Found(sizes, document.Label{English: "Measured."}, sizes.Items...), nil
		}},
		{Name: "checks", Bulky: true, Get: func(*call) (value, error) {
			return interp.NewList(&interp.Check{Label: document.Label{English: "plumb"}, Status: document.Passed}), nil
		}},
	}}
	// A mirror's field is another mirror, without end.
	mirror = &interp.Class{Name: "Mirror", Fields: []interp.Field{
		{Name: "image", Get: func(c *call) (value, error) { return c.Receiver().Class.New(nil), nil }},
	}}
)

var toyBuiltins = []*interp.Builtin{
	{Name: "clay", Run: func(*call) (value, error) { return clay.New(nil), nil }},
	{Name: "mirror", Run: func(*call) (value, error) { return mirror.New(nil), nil }},
	{Name: "defect", Run: func(*call) (value, error) { panic("on purpose") }},
	{Name: "not_a_number", Run: func(*call) (value, error) { return interp.Measure(math.NaN(), units.Length), nil }},
	{
		Name: "brick", Run: func(c *call) (value, error) { return brick.New(c.Value("size")), nil },
		Parameters: parameters{
			{Name: "size", Type: "Length", Range: interp.Positive},
			{Name: "bond", Type: "String", Default: `"running"`, Choices: []string{"running", "stack"}},
			{Name: "damping", Type: "Number", Default: "5 %", Range: interp.Fraction},
			{Name: "angle", Type: "Angle", Default: "0"},
		},
	},
	{
		Name: "read", Parameters: parameters{{Name: "file", Type: "String"}},
		Run: func(c *call) (value, error) {
			data, err := c.ReadFile("file")
			return interp.String(interp.DecodeText(data)), err
		},
	},
	{
		Name: "remembered", Parameters: parameters{{Name: "key", Type: "String"}, {Name: "f", Type: "Function"}},
		Run: func(c *call) (value, error) {
			result, err := c.Cached(c.String("key"), func() (any, int, error) {
				v, err := c.Invoke(c.Value("f"))
				return v, 8, err
			})
			v, _ := result.(value)
			return v, err
		},
	},
	{
		Name: "parallel", Parameters: parameters{{Name: "items", Type: "List"}, {Name: "f", Type: "Function"}},
		Run: func(c *call) (value, error) {
			results := make([]value, len(c.Items("items")))
			return interp.NewList(results...), c.Parallel(len(results), func(c *call, i int) (err error) {
				results[i], err = c.Invoke(c.Value("f"), c.Items("items")[i])
				return err
			})
		},
	},
}
