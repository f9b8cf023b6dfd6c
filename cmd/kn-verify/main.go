// Command kn-verify checks certificates.
package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/certificates"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/instances"
	"knapipe/stages/verify"
)

type options struct {
	certificates.Limits
	output        string
	instanceFiles []string
	reading       instances.Options

	known *certificates.Index // the instances of those files, or nil
}

func main() {
	o := options{Limits: certificates.Limits{TimeLimit: certificates.Patience}}
	forInstance := o.reading.Flags()
	app.Main(app.Command{
		Name:      "kn-verify",
		Usage:     "check certificates, and print what they prove",
		ArgsUsage: "[FILE...]",
		Description: `
Reads certificates, one a line, from each FILE or from standard input. The exit
status is 0 only if there is one and all are valid. It is 1 if one is damaged,
false or missing, 2 for wrong usage, and 3 after a limit or an interrupt.

A certificate states its own instance. --instance confirms that the certificates
prove just the instances of some files, which are read as kn-sort would with the
flags that follow it below. Any FILE that holds no certificates is then one of them.`,
		Example: `
kn-verify items.proof
kn-verify items.proof --instance items.csv --capacity 50
kn-verify all.proof --instance *.txt --output json`,
		Flags: append([]cli.Flag{
			app.Choice(&o.output, "output", "print the verdicts as `STYLE`: text (the default), or json with a line for each certificate", "text", "json"),
			app.Duration(&o.TimeLimit, "time-limit", "give each certificate up after `TIME`, such as 10, 500ms or 2h; the default is 10m"),
			app.Size(&o.MemoryLimit, "memory-limit", "stop before the tables pass `SIZE`, such as 512M or 2GiB; "+
				"the default is half of the memory that the machine or the container has"),
			app.List(&o.instanceFiles, "instance", "want a certificate for each instance of `FILE`, and no other"),
		}, forInstance...),
		Action: func(command *cli.Context) error {
			for _, given := range forInstance {
				if name := given.Names()[0]; command.IsSet(name) && o.instanceFiles == nil {
					return app.Usagef("--%s says how to read the file of --instance, and there is none", name)
				}
			}
			return o.run(command)
		},
	})
}

func (o *options) run(command *cli.Context) error {
	var proofFiles []string
	for _, name := range command.Args().Slice() {
		if o.instanceFiles == nil || holdsCertificates(name) {
			proofFiles = append(proofFiles, name)
		} else {
			o.instanceFiles = append(o.instanceFiles, name)
		}
	}
	if proofFiles == nil && app.IsTerminal(os.Stdin) {
		return app.Usagef("no input: name a certificate, or pipe one in from kn-prove")
	} else if proofFiles == nil {
		proofFiles = []string{"-"}
	}
	for _, name := range o.instanceFiles {
		if err := o.readInstances(command, name); err != nil {
			return err
		}
	}
	o.Limits = o.InForce()
	interrupted, out := app.OutlastInterrupt(), filter.NewOutput(command.App.Name, nil, command.App.ErrWriter)
	for _, name := range proofFiles {
		file, err := app.Open(name)
		if err != nil {
			out.Fail(err)
			continue
		} else if name == "-" {
			name = "the input"
		}
		for place, line := range certificates.Lines(file, name, out.Fail) {
			if err := o.print(command.App.Writer, out, o.judge(interrupted, place, line)); err != nil {
				return err
			}
		}
		file.Close()
	}
	if o.known != nil {
		if unmet, all := o.known.Unmet(); len(unmet) > 0 {
			out.Fail(fmt.Errorf("no certificate here is about %d of the %s, such as %s", len(unmet), certificates.Plural(all, "instance"), unmet[0]))
		}
	}
	return out.Close()
}

// holdsCertificates tells them from instances, as a shell makes one list of "all.proof --instance *.txt".
// What is empty or cannot be read twice counts as certificates, and so does one that is cut off.
func holdsCertificates(name string) bool {
	if info, err := os.Stat(name); name == "-" || err != nil || !info.Mode().IsRegular() {
		return true
	}
	file, err := os.Open(name)
	if err != nil {
		return true
	}
	defer file.Close()
	var first []byte
	for lines := bufio.NewReader(file); len(first) == 0 && err == nil; first = bytes.TrimSpace(first) {
		first, err = lines.ReadBytes('\n')
	}
	var keys struct{ Proof json.RawMessage }
	if json.Unmarshal(first, &keys) == nil {
		return keys.Proof != nil
	}
	return len(first) == 0 || bytes.HasPrefix(first, []byte(`{"version":`))
}

// readInstances adds those of a file to the known ones.
func (o *options) readInstances(command *cli.Context, file string) error {
	all, err := o.reading.Read(command, []string{file}, 0)
	if err != nil {
		return err
	}
	if o.known == nil {
		o.known = certificates.NewIndex()
	}
	none := fmt.Errorf("%s holds no instance", file)
	for instance, err := range all {
		if err != nil {
			return err
		}
		o.known.Add(instance, file)
		none = nil
	}
	return none
}

// A verdict is the judgement of one certificate. It repeats a claim only if that is proven.
type verdict struct {
	certificates.Place
	Name     string      `json:"name"`
	Verdict  string      `json:"verdict"` // verified, rejected or stopped
	Status   string      `json:"status,omitempty"`
	Profit   json.Number `json:"profit,omitempty"`
	Claim    string      `json:"claim,omitempty"`
	Instance string      `json:"instance,omitempty"` // the file that has it
	Message  string      `json:"message,omitempty"`
	Seconds  float64     `json:"seconds"`
}

func (o *options) judge(ctx context.Context, place certificates.Place, line []byte) verdict {
	v, start := verdict{Place: place}, time.Now()
	certificate, err := verify.Parse(line)
	if err == nil {
		v.Name = certificate.Name
		if o.known != nil {
			var match *certificates.Known
			if match, err = o.known.Match(certificate); err == nil {
				v.Name, v.Instance = match.Name, match.File
			}
		}
	}
	if err == nil {
		err = o.Check(ctx, certificate)
	}
	switch v.Seconds = time.Since(start).Seconds(); {
	case errors.Is(err, verify.ErrLimit):
		v.Verdict, v.Message = "stopped", err.Error()
	case err != nil:
		v.Verdict, v.Message = "rejected", err.Error()
	default:
		v.Verdict, v.Status, v.Claim = "verified", certificate.Status, certificates.Claim(certificate)
		if certificate.Optimum != nil {
			v.Profit = json.Number(certificates.Decimal(certificates.Optimum(certificate), certificate.ProfitDecimals))
		}
	}
	return v
}

// print tells on standard error why a certificate proves nothing, whatever the style.
func (o *options) print(stdout io.Writer, out *filter.Output, v verdict) error {
	switch v.Verdict {
	case "stopped":
		out.Note("%s: no verdict: %s", v.Place, v.Message)
		out.Exit(app.Stopped)
	case "rejected":
		out.Fail(fmt.Errorf("%s: rejected: %s", v.Place, v.Message))
	}
	if o.output == "json" {
		return json.NewEncoder(stdout).Encode(v)
	} else if v.Verdict != "verified" {
		return nil
	}
	text := "verified: " + v.Claim
	if v.Name != "" {
		text = certificates.Label(v.Name) + ": " + text
	}
	if v.Instance != "" {
		text += ", as in " + certificates.Label(v.Instance)
	}
	_, err := fmt.Fprintln(stdout, text)
	return err
}
