package stdlib

import (
	"strings"

	"github.com/portico-lang/portico/interp"
)

const (
	bytesPerStep   = 16         // of text, against the run's limit
	maxJoinedBytes = 10_000_000 // the language's limit on a string
)

func init() {
	define("Text",
		&interp.Builtin{
			Name: "join", Result: "Label", Run: joinedText,
			Doc: "The items as text, one after another. If some item or the separator is in two languages, so is the result.",
			Parameters: parameters{
				{Name: "items", Type: "[Label | Quantity]", Doc: "Strings, labels or quantities."},
				{Name: "separator", Type: "Label", Doc: "What goes between each two."},
			},
		},
		caseFunction("lower", "A string in small letters.", strings.ToLower),
		caseFunction("upper", "A string in capital letters.", strings.ToUpper),
	)
}

func caseFunction(name, doc string, change func(string) string) *interp.Builtin {
	return &interp.Builtin{
		Name: name, Doc: doc, Result: "String", Parameters: parameters{{Name: "text", Type: "String", Doc: "Any string."}},
		Run: func(c *call) (value, error) {
			return text(change(c.String("text"))), c.Spend(len(c.String("text")) / bytesPerStep)
		},
	}
}

func joinedText(c *call) (value, error) {
	var english, spanish strings.Builder
	separator := c.Label("separator")
	for i, item := range c.Items("items") {
		piece, ok := interp.LabelOf(item)
		if !ok {
			piece.English = c.Format(item)
		}
		if i > 0 {
			english.WriteString(separator.English)
			spanish.WriteString(separator.In("es"))
		}
		english.WriteString(piece.English)
		spanish.WriteString(piece.In("es"))
		if max(english.Len(), spanish.Len()) > maxJoinedBytes {
			return nil, c.Errorf("", "this string would have more than %d bytes", maxJoinedBytes)
		}
	}
	joined := label(english.String(), spanish.String())
	if joined.Spanish == joined.English {
		joined.Spanish = ""
	}
	return interp.Text(joined), c.Spend(len(c.Items("items")) + english.Len()/bytesPerStep)
}

func containsText(c *call) (value, error) {
	if _, err := c.Expect("item", "what to look for in a string", "String", c.Value("item")); err != nil {
		return nil, err
	}
	return interp.Bool(strings.Contains(c.String("items"), c.String("item"))), c.Spend(len(c.String("items")) / bytesPerStep)
}
