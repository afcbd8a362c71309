package stdlib_test

import (
	"context"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

func TestTheWinnerOfASearchKeepsItsSteps(t *testing.T) {
	for name, script := range map[string]string{
		"optimize": `fn variant(x: Number) -> Record {
  let load = 2 * x
  {cost: x, checks: [verify(load >= 3, "enough", "")]}
}
check optimize(variant, {x: [1, 2, 3]}, least: "cost")`,
		"choose": steelPreamble + `check design(quake, Steel, choose: {Post: shapes("HSS12x12", A36)}).member("A1/1").checks[1]`,
	} {
		result, err := interp.Run(context.Background(), "model.portico", interp.Options{
			Library: stdlib.Library(), Trace: true, ReadFile: func(string) ([]byte, error) { return []byte(script), nil },
		})
		if err != nil || result.HasErrors() {
			t.Fatal(name, err, result.Diagnostics)
		}
		if last := result.Checks[len(result.Checks)-1]; last.Left.Origin == nil || last.Right.Origin == nil {
			t.Errorf("%s: %+v has no steps", name, last)
		}
	}
}
