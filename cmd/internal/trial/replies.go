package trial

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"knapipe/format"
)

// A replies returns the command's next reply, or io.EOF after the last.
type replies func() (reply, error)

// readReplies reads a stream or, from a combine stage, answers as kn-combine
// prints them. A function that writes one optimum a line is the shortest
// combine stage there is.
func (t Trial) readReplies(output io.Reader) replies {
	in := bufio.NewReader(output)
	if first, err := in.Peek(1); t.Stage != Combine || err != nil || first[0] >= 0x80 {
		return t.streamReplies(in)
	}
	line, _ := in.ReadBytes('\n') // a failure to read recurs below
	all := io.MultiReader(bytes.NewReader(line), in)
	if bytes.Contains(line, []byte(`"kn"`)) || string(bytes.TrimSpace(line)) == "{" {
		return t.streamReplies(all)
	}
	return printedReplies(all)
}

func (t Trial) streamReplies(r io.Reader) replies {
	in := format.NewDecoder(r)
	var origins format.OriginBuilder
	return func() (reply, error) {
		for {
			record, err := in.Next()
			if err != nil {
				return reply{}, err
			}
			origins.Add(record)
			value, err := record.Decode()
			if err != nil {
				return reply{}, err
			}
			if failure, ok := value.(*format.Failure); ok {
				return reply{}, fmt.Errorf("an error record says %q", failure.Message)
			}
			if record.Kind == t.Stage.writes() {
				origin, err := origins.Take()
				return reply{origin: origin, record: value}, err
			}
			if record.Kind.IsMain() {
				return reply{}, fmt.Errorf("a %s record, but a %s stage writes %s ones", record.Kind, t.Stage, t.Stage.writes())
			}
		}
	}
}

func printedReplies(r io.Reader) replies {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxOutput)
	return func() (reply, error) {
		for lines.Scan() {
			if answer, ok := parseAnswer(strings.TrimSpace(lines.Text())); ok {
				return reply{answer: answer}, nil
			}
		}
		return reply{}, cmp.Or(lines.Err(), io.EOF)
	}
}

// parseAnswer finds the optimum in a line of the styles value, text and json.
func parseAnswer(line string) (answer *format.Answer, ok bool) {
	if strings.HasPrefix(line, "{") {
		var fields struct {
			Status format.Status
			Profit int64
		}
		err := json.Unmarshal([]byte(line), &fields)
		return &format.Answer{Status: fields.Status, Profit: fields.Profit}, err == nil
	}
	if _, value, found := strings.Cut(line, "optimal profit "); found {
		line = value
	}
	profit, err := strconv.ParseInt(line, 10, 64)
	return &format.Answer{Status: format.Optimal, Profit: profit}, err == nil
}
