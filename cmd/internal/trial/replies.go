package trial

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"knapipe/cmd/internal/check"
	"knapipe/format"
)

// A reply is what a stage gave for one instance: a main record with its origin or,
// from a combine stage that writes no stream, only an answer.
type reply struct {
	kind   format.Kind
	origin *format.Origin
	record any
	answer *format.Answer
}

// A replies returns the command's next reply, or io.EOF after the last.
type replies func() (reply, error)

// readReplies reads a stream or, from a combine stage, answers as kn-combine
// prints them. The shortest combine stage writes one optimum a line.
func (t Trial) readReplies(ctx context.Context, output io.Reader) replies {
	in := bufio.NewReader(output)
	if first, err := in.Peek(1); t.Stage != Combine || err != nil || first[0] >= 0x80 {
		return streamReplies(ctx, in)
	}
	line, _ := in.ReadBytes('\n') // a failure to read recurs below
	all := io.MultiReader(bytes.NewReader(line), in)
	if bytes.Contains(line, []byte(`"kn"`)) || string(bytes.TrimSpace(line)) == "{" {
		return streamReplies(ctx, all)
	}
	return printedReplies(all)
}

// streamReplies reads on to each main record. It checks an answer record against the solved one before it.
func streamReplies(ctx context.Context, r io.Reader) replies {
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
			if err == nil && record.Kind.IsMain() {
				last = reply{kind: record.Kind, record: value}
				last.origin, err = origins.Take()
				return last, err
			} else if err = cmp.Or(err, last.followedBy(ctx, value)); err != nil {
				return reply{}, err
			}
		}
	}
}

// followedBy checks a record that is not of a main kind.
func (r reply) followedBy(ctx context.Context, record any) error {
	answer, isAnswer := record.(*format.Answer)
	if failure, failed := record.(*format.Failure); failed {
		return fmt.Errorf("an error record says %q", failure.Message)
	} else if !isAnswer || r.kind != format.KindSolved || r.origin == nil {
		return nil
	}
	checker, err := check.New(ctx, r.origin)
	if err != nil {
		return err
	}
	solved, err := checker.Check(r.record)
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
