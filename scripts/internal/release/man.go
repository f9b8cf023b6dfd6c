package main

import (
	"fmt"
	"strings"
	"time"
)

const exitStatuses = `.SH EXIT STATUS
.TP
.B 0
Success. A proof that an instance has no solution is one too.
.TP
.B 1
Bad input or a failed check.
.TP
.B 2
Wrong usage.
.TP
.B 3
Stopped by a limit or an interrupt.
`

// manPage writes roff itself. The cli library's pages go through Markdown, which
// drops <words> and breaks indented tables, and they show a flag as --axis="".
func manPage(c command, all []command, s source) []byte {
	page := fmt.Appendf(nil, ".TH %s 1 %s \"knapipe %s\" \"knapipe manual\"\n.nh\n.ad l\n",
		roff(strings.ToUpper(c.Name)), s.date.Format(time.DateOnly), s.version)
	page = fmt.Appendf(page, ".SH NAME\n%s \\- %s\n", roff(c.Name), roff(c.Usage))
	page = fmt.Appendf(page, ".SH SYNOPSIS\n.B %s\n[FLAGS] %s\n", roff(c.Name), roff(c.Args))
	page = fmt.Appendf(page, ".SH DESCRIPTION\n%s\n.SH FLAGS\n", paragraphs(c.Description))
	for _, o := range c.Flags {
		page = fmt.Appendf(page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s\n",
			roff(strings.Join(o.spellings(), ", ")), roff(o.Value), roff(o.Usage))
	}
	page = fmt.Appendf(page, ".SH EXAMPLE\n.nf\n%s\n.fi\n%s", roff(c.Example), exitStatuses)
	var others []string
	for _, other := range all {
		if other.Name != c.Name {
			others = append(others, `\fB`+roff(other.Name)+`\fR(1)`)
		}
	}
	return fmt.Appendf(page, ".SH SEE ALSO\n%s\n", strings.Join(others, ",\n"))
}

// paragraphs lets man refill the text, but for indented lines, which are tables or examples.
func paragraphs(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		switch {
		case line == "":
			lines[i] = ".PP"
		case line[0] == ' ':
			lines[i] = ".nf\n" + roff(line) + "\n.fi"
		default:
			lines[i] = roff(line)
		}
	}
	return strings.Join(lines, "\n")
}

// roff escapes text so that it can be pasted from the page into a shell.
func roff(text string) string {
	const notARequest = `\&`
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`,
		"\n.", "\n"+notARequest+".")
	return escape.Replace("\n" + text)[1:]
}
