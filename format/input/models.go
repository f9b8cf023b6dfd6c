package input

import (
	"slices"
	"strings"

	"knapipe/format/input/internal/source"
)

// languages are those in which people hold knapsacks, and that are not read. A
// table may have titles and spare cells, so without this list the advice on a
// missing header could lead someone to read a model's numbers as items. Each
// test wants two signs, since a table's title may well say "Maximise value".
var languages = [...]struct {
	name string
	is   func(lines []string) bool
}{
	{"an MPS file", isMPS},
	{"an LP file", isLP},
	{"an AMPL or MathProg file", isAMPL},
	{"a MiniZinc or OPL file", isMiniZinc},
	{"YAML, TOML or a program's source", isSettings},
	{"XML or HTML", isMarkup},
}

// refuseModel names the language of a file that is written in one.
func refuseModel(src *source.Source) error {
	lines := statements(src)
	for _, language := range languages {
		if len(lines) > 0 && language.is(lines) {
			return src.Invalid(source.Place{}, "this is %s, which knapipe does not read. List its items as a table "+
				`(CSV or .xlsx), as JSON, or as "n capacity" and then rows "profit weight"`, language.name)
		}
	}
	return nil
}

// statements returns the first lines in lower case, without the comments of any of the languages.
func statements(src *source.Source) (lines []string) {
	src.LookAhead(func() {
		for inComment := false; len(lines) < source.HeadRows && src.Ahead() < source.HeadBytes; {
			content, ok := src.NextContent()
			if !ok {
				return
			}
			line := strings.ToLower(string(content))
			if inComment || strings.HasPrefix(line, "/*") {
				var closed bool
				_, line, closed = strings.Cut(line, "*/")
				line, inComment = strings.TrimSpace(line), !closed
			}
			if line != "" && !strings.ContainsAny(line[:1], `%\*`) && !strings.HasPrefix(line, "//") {
				lines = append(lines, line)
			}
		}
	})
	return lines
}

// cutName returns the identifier that a line starts with, and what follows it.
func cutName(line string) (name, rest string) {
	rest = strings.TrimLeft(line, "abcdefghijklmnopqrstuvwxyz_0123456789")
	return line[:len(line)-len(rest)], strings.TrimSpace(rest)
}

func isAmong(word, words string) bool { return slices.Contains(strings.Split(words, ","), word) }

// hasAny reports whether the text has any of the parts, wherever it has blanks and line ends.
func hasAny(lines []string, parts ...string) bool {
	text := strings.Join(strings.Fields(strings.Join(lines, "")), "")
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// isMPS looks for the section ROWS, and a row's type and name after it.
func isMPS(lines []string) bool {
	i := slices.Index(lines[:len(lines)-1], "rows")
	row := strings.Fields(lines[min(i+1, len(lines)-1)])
	return i >= 0 && len(row) == 2 && isAmong(row[0], "n,l,g,e")
}

// isLP looks for a sense, and then for CPLEX's "subject to", for a constraint in
// lp_solve's way, or for an objective so long that neither is in sight.
func isLP(lines []string) bool {
	sense, rest := cutName(lines[0])
	isHeader := strings.IndexAny(lines[0], ",;|\t") == len(sense) // of a column min or max
	if isHeader || !isAmong(sense, "max,min,maximize,minimize,maximise,minimise,maximum,minimum") {
		return false
	}
	return strings.HasPrefix(rest, ":") && hasAny(lines, "<=", ">=") && hasAny(lines, ";") ||
		strings.Count(strings.Join(lines[:min(len(lines), 5)], ""), "+") >= 3 && !hasAny(lines, ",") ||
		slices.ContainsFunc(lines, func(line string) bool {
			return isAmong(strings.TrimRight(line, ":."), "st,s.t,such that") || strings.HasPrefix(line, "subject to") && hasAny(lines, "=", "<", ">")
		})
}

func isAMPL(lines []string) bool {
	first, _ := cutName(lines[0])
	return isAmong(first, "param,set,var,data") &&
		slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "param ") || strings.HasPrefix(line, "param:") })
}

// isMiniZinc looks for a declaration or an assignment, and then for an array or a goal, and a semicolon.
func isMiniZinc(lines []string) bool {
	first, rest := cutName(lines[0])
	return (strings.HasPrefix(rest, "=") || isAmong(first, "include,enum,int,float,bool,set,array,var,par,range,using")) &&
		hasAny(lines, "=[", "=array", "array[", "solvemaximize", "solveminimize", "solvesatisfy", "dvarboolean", "dvarint") && hasAny(lines, ";")
}

// isSettings looks for a key that is given a list or a first element, where a table would have "Capacity: 50" at most.
func isSettings(lines []string) bool {
	for i, line := range lines {
		key, rest := cutName(line)
		value := strings.TrimSpace(strings.TrimLeft(rest, ":="))
		if key == "" || value == rest {
			break
		}
		if strings.HasPrefix(value, "[") && strings.Trim(value, "[]0123456789., ") == "" ||
			value == "" && i+1 < len(lines) && strings.HasPrefix(lines[i+1], "- ") && isAmong(key, "items,weights,values,profits") {
			return true
		}
	}
	return slices.Contains(lines, "[[items]]")
}

func isMarkup(lines []string) bool {
	tag, _ := cutName(strings.TrimLeft(lines[0], "<?!"))
	return lines[0][0] == '<' && isAmong(tag, "xml,doctype,html,table")
}
