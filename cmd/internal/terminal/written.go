package terminal

// Written says what a command wrote, and lists what that leaves out or approximates.
func (p *Printer) Written(summary string, notes []string) {
	p.line(piece{summary, bold})
	for _, note := range notes {
		p.line(piece{"  " + note, plain})
	}
}

// Section is Written, set apart from what came before.
func (p *Printer) Section(title string, lines []string) {
	p.gap()
	p.Written(title, lines)
}
