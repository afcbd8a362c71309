package terminal

// Written says what a command wrote, and lists what that leaves out or approximates.
func (p *Printer) Written(summary string, notes []string) {
	p.line(piece{summary, bold})
	for _, note := range notes {
		p.line(piece{"  " + note, plain})
	}
}
