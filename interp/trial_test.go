package interp_test

import (
	"context"
	"testing"

	"github.com/portico-lang/portico/interp"
)

func TestUntracedWorkKeepsNoSteps(t *testing.T) {
	library := testLibrary()
	library.Builtins = append(library.Builtins, &interp.Builtin{
		Name: "quickly", Parameters: parameters{{Name: "work", Type: "Function"}},
		Run: func(c *call) (v value, err error) {
			err = c.Untraced(func() error {
				return c.Parallel(1, func(c *call, _ int) (err error) {
					v, err = c.Invoke(c.Value("work"))
					return err
				})
			})
			return v, err
		},
	})
	const script = "fn work() -> Check = verify(2 * 3 <= 7, \"small\", \"\")\ncheck quickly(work)\ncheck work()"
	result, err := interp.Run(context.Background(), scriptPath, interp.Options{
		Library: library, Trace: true, ReadFile: func(string) ([]byte, error) { return []byte(script), nil },
	})
	if err != nil || len(result.Checks) != 2 {
		t.Fatal(err, result.Diagnostics)
	}
	if inside, after := result.Checks[0].Left, result.Checks[1].Left; inside.SI != 6 || inside.Origin != nil || after.Origin == nil {
		t.Errorf("got %+v inside, and %+v afterward", inside, after)
	}
}
