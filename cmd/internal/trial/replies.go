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

	"knapipe/cmd/internal/check"
	"knapipe/format"
)

// A replies returns the command's next reply, or io.EOF after the last.
type replies func() (reply, error)

// readReplies reads a stream or, from a combine stage, answers as kn-combine
// prints them. The shortest combine stage writes one optimum a line.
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
	var last reply
	return func() (reply, error) {
		for {
			record, err := in.Next()
			if err != nil {
				return reply{}, err
			}
			origins.Add(record)
			value, err := record.Decode()
			switch {
			case err != nil:
				return reply{}, err
			case record.Kind == t.Stage.writes():
				last.origin, err = origins.Take()
				last.record = value
				return last, err
			case record.Kind.IsMain():
				return reply{}, fmt.Errorf("a %s record, but a %s stage writes %s ones", record.Kind, t.Stage, t.Stage.writes())
			}
			if err := last.followedBy(value); err != nil {
				return reply{}, err
			}
		}
	}
}

// followedBy checks a record that is not of a main kind, after a sound reply.
func (r reply) followedBy(record any) error {
	if failure, ok := record.(*format.Failure); ok {
		return fmt.Errorf("an error record says %q", failure.Message)
	}
	answer, isAnswer := record.(*format.Answer)
	solved, isSolved := r.record.(*format.Solved)
	if !isAnswer || !isSolved {
		return nil
	}
	checker, err := check.New(r.origin)
	if err != nil {
		return err
	}
	return checker.CheckAnswer(answer, solved)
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
