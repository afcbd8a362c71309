package formula

import (
	"html"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

// MathML returns the node as a math element.
func (n *Node) MathML() string {
	var out strings.Builder
	out.WriteString(`<math displaystyle="true">`)
	n.writeMathML(&out)
	out.WriteString("</math>")
	return out.String()
}

var elements = map[kind]string{row: "mrow", fraction: "mfrac", power: "msup", subscript: "msub", root: "msqrt", fence: "mrow"}

func (n *Node) writeMathML(out *strings.Builder) {
	text := strings.ReplaceAll(html.EscapeString(figure.Plain(n.text)), " ", "\u00a0")
	switch n.kind {
	case variable: // the page's style slants it, since few fonts have Unicode's mathematical italics
		out.WriteString(`<mi mathvariant="normal">` + text + "</mi>")
	case number:
		out.WriteString("<mn>" + text + "</mn>")
	case words: // between two mtext elements, an operator would lose its spacing
		out.WriteString(`<mi mathvariant="normal" class="upright">` + text + "</mi>")
	case operator:
		out.WriteString(`<mo lspace=".22em" rspace=".22em">` + text + "</mo>")
	case sign:
		out.WriteString(`<mo lspace="0" rspace="0" stretchy="false">` + text + "</mo>")
	default:
		out.WriteString("<" + elements[n.kind] + ">")
		side := func(i int) {
			if n.kind == fence && n.parts[0].isTall() {
				out.WriteString(`<mo class="tall" lspace="0" rspace="0">` + n.text[i:i+1] + "</mo>")
			} else if n.kind == fence {
				leaf(sign, n.text[i:i+1]).writeMathML(out)
			}
		}
		side(0)
		for _, part := range n.parts {
			part.writeMathML(out)
		}
		side(1)
		out.WriteString("</" + elements[n.kind] + ">")
	}
}

// texText keeps a user's text from ending the formula or starting a command or a tag, in any dialect of Markdown.
var texText = strings.NewReplacer(`\`, "∖", "{", "(", "}", ")", "$", "＄", "%", "％", "#", "＃", "&", "＆", "_", `\_`, "^", "ˆ", "~", "˜",
	"<", "‹", ">", "›", "`", "ˋ", "[", "［", "]", "］", "\n", " ")

var texSigns = strings.NewReplacer("·", `\cdot `, "−", "-", "≤", `\le `, "≥", `\ge `, "≠", `\ne `, "×", `\times `, "<", `\lt `, ">", `\gt `,
	"{", `\lbrace `, "}", `\rbrace `, "[", `\lbrack `, "]", `\rbrack `, "^", `\hat{}`, "√", `\surd `)

// TeX returns the node as the text of a formula in Markdown.
func (n *Node) TeX() string {
	part := func(i int) string { return "{" + n.parts[i].TeX() + "}" }
	switch n.kind {
	case words:
		return `\text{` + texText.Replace(figure.Plain(n.text)) + "}"
	case fraction:
		return `\frac` + part(0) + part(1)
	case power:
		return part(0) + "^" + part(1)
	case subscript:
		return part(0) + "_" + part(1)
	case root:
		return `\sqrt` + part(0)
	case fence:
		return `\left` + texSigns.Replace(n.text[:1]) + n.parts[0].TeX() + `\right` + texSigns.Replace(n.text[1:])
	case row:
		var out strings.Builder
		for _, each := range n.parts {
			out.WriteString(each.TeX())
		}
		return out.String()
	}
	return texSigns.Replace(n.text)
}
