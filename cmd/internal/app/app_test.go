package app

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/urfave/cli/v2"
)

// try runs a command that prints its flags and arguments, and then fails with err.
func try(args string, err error) (stdout, stderr string, status Status) {
	var (
		out, notes  strings.Builder
		on          bool
		text, color string
		count       int
		wait        time.Duration
		size        int64
	)
	status = Command{
		Name: "kn", Usage: "test", Example: "a | kn",
		Flags: []cli.Flag{Bool(&on, "on", "switch"), String(&text, "text", "use `WORD`"), Choice(&color, "color", "", "red", "blue"),
			Int(&count, "count", "", 1), Duration(&wait, "wait", ""), Size(&size, "size", "")},
		Action: func(ctx *cli.Context) error {
			fmt.Fprintf(&out, "%v %q %q %d %v %d %q", on, text, color, count, wait, size, ctx.Args().Slice())
			return err
		},
	}.run(strings.Fields(args), &out, &notes)
	return out.String(), notes.String(), status
}

func TestFlagsMayStandAnywhere(t *testing.T) {
	for args, want := range map[string]string{
		"a --text -5 - --on b":       `true "-5" "" 0 0s 0 ["a" "-" "b"]`,
		"help h --color=red on":      `false "" "red" 0 0s 0 ["help" "h" "on"]`,
		"a -count 010 -- --on --":    `false "" "" 10 0s 0 ["a" "--on" "--"]`,
		"--text -- a":                `false "--" "" 0 0s 0 ["a"]`,
		"--wait 10 --size 100":       `false "" "" 0 10s 100 []`,
		"--wait 1.5 --size 512M":     `false "" "" 0 1.5s 536870912 []`,
		"--wait 500ms --size 2GiB":   `false "" "" 0 500ms 2147483648 []`,
		"--wait 1h2m --size 1.5kb a": `false "" "" 0 1h2m0s 1536 ["a"]`,
	} {
		if got, stderr, status := try(args, nil); got != want || status != OK {
			t.Errorf("%s: got %s, %q, %v; want %s", args, got, stderr, status, want)
		}
	}
}

func TestWrongUsageStaysOutOfThePipe(t *testing.T) {
	for args, want := range map[string]string{
		"--bogus":       "unknown flag --bogus\n",
		"a --colour x":  "did you mean --color?",
		"a --text":      "--text needs a value",
		"--color green": `invalid value "green" for --color: choose from red, blue`,
		"--count 0":     "at least 1",
		"--count 0x10":  "whole number",
		"--wait 0":      "positive time",
		"--wait -1":     "positive time",
		"--wait NaN":    "positive time",
		"--size 0":      "want a size",
		"--size 3X":     "want a size",
		"--size G":      "want a size",
		"--size 9e99":   "want a size",
		"--on=maybe":    "for --on",
	} {
		if stdout, stderr, status := try(args, nil); stdout != "" || !strings.Contains(stderr, want) || status != Misused {
			t.Errorf("%s: got %q, %q, %v; want %q", args, stdout, stderr, status, want)
		}
	}
}

func TestErrorsBecomeStatuses(t *testing.T) {
	for _, test := range []struct {
		err    error
		stderr string
		status Status
	}{
		{errors.New("bad"), "kn: bad\n", Failed},
		{Usagef("no %d", 7), "kn: no 7\nTry 'kn --help'.\n", Misused},
		{Usagef("a\nb\x1b\x9b é\\"), `kn: a\nb\x1b\x9b é\` + "\nTry 'kn --help'.\n", Misused},
		{errors.New("a report\n\rof two lines"), "kn: a report\n\\rof two lines\n", Failed},
		{Stopped, "", Stopped},
		{fmt.Errorf("write: %w", syscall.EPIPE), "", Failed},
	} {
		if _, stderr, status := try("", test.err); stderr != test.stderr || status != test.status {
			t.Errorf("%v: got %q, %v", test.err, stderr, status)
		}
	}
}

func TestHelpAndDescriptionComeFromTheFlags(t *testing.T) {
	help, _, _ := try("a -h", nil)
	if !strings.Contains(help, "  --text WORD           use WORD\n") || !strings.HasSuffix(help, "Example:\n  a | kn\n") ||
		strings.Contains(help, "describe") {
		t.Errorf("the help is\n%s", help)
	}
	var d Description
	text, _, _ := try("--describe", nil)
	if err := json.Unmarshal([]byte(text), &d); err != nil || d.Flags[0].Value != "" || d.Flags[1].Value != "WORD" ||
		!slices.Equal(d.Flags[2].Choices, []string{"red", "blue"}) {
		t.Errorf("the description is %s, %v", text, err)
	}
}
