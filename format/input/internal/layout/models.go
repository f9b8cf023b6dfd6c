package layout

import (
	"bytes"
	"regexp"

	"knapipe/format/input/internal/source"
)

// languages are those in which people hold knapsacks, and that are not read. A table may have titles and spare cells,
// so without this list the advice on a missing header could lead someone to read a model's numbers as items.
//
// A pattern meets the first lines in lower case, without their comments and indents. Each wants
// two signs, since a table's title may well say "Maximise value".
var languages = [...]struct{ name, pattern string }{
	// The section ROWS, and a row's type and name after it.
	{"an MPS file", `(?m)^rows\n[nlge][ \t]+\S+$`},
	// A sense. Then a constraint as lp_solve or as CPLEX writes it, or an objective so long that none is in sight.
	{"an LP file", `(?s)^(max|min)(imi[sz]e|imum)?(\s*:.*[<>]=.*;|[\s:].*\b(s\.?t\.?:?\n|such that|subject to.*[=<>])|[\s:]([^,+]*\+){3}[^,]*$)`},
	// A first statement, and a parameter somewhere.
	{"an AMPL or MathProg file", `(?s)^(param[ :]|(param|set|var|data)\b.*\nparam[ :])`},
	// A declaration or an assignment. Then an array, a variable or a goal, and a semicolon.
	{"a MiniZinc or OPL file", `(?s)^(\w+\s*=\s*\[|(\w+\s*=|(include|enum|int|float|bool|set|array|var|par|range|using)\b).*` +
		`(=\s*\[|=\s*array|array\s*\[|dvar\s+(boolean|int)|solve\s+(maximize|minimize|satisfy))).*;`},
	// After other settings, a key with a list or a first element, where a table would have "Capacity: 50" at most.
	{"YAML, TOML or a program's source", `^(\w+ *[:=].*\n)*(\w+ *[:=]+ *\[[][\d., ]*\n|(items|weights|values|profits):\n- )|(?m)^\[\[items]]$`},
	{"XML or HTML", `^<[?!]?(xml|doctype|html|table)\b`},
}

// comments are those of any of the languages, with the white space after them.
const comments = `((?s:/\*.*?\*/)|(?m:^([%\\*]|//).*))\s*`

// refuseModel fails a source that is written in one of the languages. Few files come here, so the patterns are compiled only now.
func refuseModel(src *source.Source) {
	var head []byte
	src.LookAhead(func() {
		for i := 0; i < source.HeadRows && src.Ahead() < source.HeadBytes; i++ {
			head = append(append(head, src.NextContent()...), '\n')
		}
	})
	head = regexp.MustCompile(comments).ReplaceAll(bytes.ToLower(head), nil)
	for _, language := range languages {
		if regexp.MustCompile(language.pattern).Match(head) {
			src.Fail(src.Invalid(source.Place{}, "this is %s, which knapipe does not read. List its items as a table "+
				`(CSV or .xlsx), as JSON, or as "n capacity" and then rows "profit weight"`, language.name))
		}
	}
}
