package input

import (
	"slices"
	"strings"

	"knapipe/format/input/internal/limit"
	"knapipe/format/input/internal/source"
)

// refuseModel names the modelling language of a file that is written in one.
// Each needs two signs, since a table's title may well say "Maximise value".
func refuseModel(src *source.Source) error {
	lines := statements(src)
	var kind string
	switch {
	case len(lines) == 0:
		return nil
	case isMPS(lines):
		kind = "an MPS file"
	case isLP(lines):
		kind = "an LP file"
	case isAMPL(lines):
		kind = "an AMPL or MathProg file"
	case isMiniZinc(lines):
		kind = "a MiniZinc or OPL file"
	case strings.HasPrefix(lines[0], "<?xml"), strings.HasPrefix(lines[0], "<!doctype"), strings.HasPrefix(lines[0], "<html"):
		kind = "XML or HTML"
	default:
		return nil
	}
	return src.Invalid(source.Place{}, "this is %s, which knapipe does not read. If it has just one capacity, list its items as a table "+
		`(CSV or .xlsx), as JSON, or as "n capacity" and then rows "profit weight"`, kind)
}

// statements returns the first lines in lower case, without the comments of any of the languages.
func statements(src *source.Source) (lines []string) {
	src.LookAhead(func() {
		for inComment := false; len(lines) < limit.HeadRows && src.Ahead() < limit.HeadBytes; {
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

// firstWord returns the letters that a line starts with.
func firstWord(line string) string {
	return line[:len(line)-len(strings.TrimLeft(line, "abcdefghijklmnopqrstuvwxyz_"))]
}

// isMPS looks for the section ROWS, and a row's type after it.
func isMPS(lines []string) bool {
	i := slices.Index(lines[:len(lines)-1], "rows")
	return i >= 0 && slices.Contains([]string{"n", "l", "g", "e"}, firstWord(lines[i+1])) && len(strings.Fields(lines[i+1])) == 2
}

// isLP looks for an objective, and then for a sum of terms or a constraint in CPLEX's or lp_solve's way.
func isLP(lines []string) bool {
	sense := firstWord(lines[0])
	if !slices.Contains([]string{"max", "min", "maximize", "minimize", "maximise", "minimise", "maximum", "minimum"}, sense) {
		return false
	}
	objective := strings.TrimSpace(lines[0][len(sense):])
	if objective == "" && len(lines) > 1 {
		objective = lines[1]
	}
	return strings.Contains(objective, "+") && !strings.Contains(objective, ",") ||
		strings.HasPrefix(objective, ":") && strings.HasSuffix(objective, ";") && strings.Contains(strings.Join(lines, ""), "=") ||
		slices.ContainsFunc(lines, func(line string) bool {
			return slices.Contains([]string{"subject to", "such that", "st", "s.t.", "st."}, strings.TrimSuffix(line, ":"))
		})
}

func isAMPL(lines []string) bool {
	return slices.Contains([]string{"param", "set", "var", "data"}, firstWord(lines[0])) &&
		slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, "param ") || strings.HasPrefix(line, "param:") })
}

// isMiniZinc looks for an array that is assigned or declared, and for a semicolon.
func isMiniZinc(lines []string) bool {
	hasArray := slices.ContainsFunc(lines, func(line string) bool {
		name, value, assigns := strings.Cut(line, "=")
		value = strings.TrimSpace(value)
		return strings.HasPrefix(strings.ReplaceAll(line, " ", ""), "array[") || assigns && !strings.ContainsAny(name, ",;\t\"") &&
			(strings.HasPrefix(value, "[") || strings.HasPrefix(value, "array"))
	})
	return hasArray && slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, ";") })
}
