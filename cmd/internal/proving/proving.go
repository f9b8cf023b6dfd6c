// Package proving applies the prover to a stream, for kn-prove.
package proving

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/certificates"
	"knapipe/cmd/internal/filter"
	"knapipe/format"
	"knapipe/format/output"
	"knapipe/stages"
	"knapipe/stages/prove"
	"knapipe/stages/verify"
)

// Options holds the flags.
type Options struct {
	certificates.Limits
	VIPR bool
}

// A prover follows one stream.
type prover struct {
	*Options
	stdout, stderr io.Writer
	origins        format.OriginBuilder
	// The instance whose answer is due. A stage may end with the solved record, which then stands for it.
	origin *format.Origin
	solved *format.Solved
	// A record has been read, and a proof has been written.
	started, written bool
}

// Run is the action of the command.
func (o *Options) Run(command *cli.Context) error {
	file, err := app.OpenStream(command)
	if err != nil {
		return err
	}
	o.Limits = o.InForce()
	interrupted := app.OutlastInterrupt()
	out := filter.NewOutput(command.App.Name, nil, command.App.ErrWriter)
	p := &prover{Options: o, stdout: command.App.Writer, stderr: command.App.ErrWriter}
	if err := filter.Pass(interrupted, file, out, p.handle); err != nil && interrupted.Err() != nil {
		return app.Stopped
	} else if err != nil && !p.started {
		return fmt.Errorf("%w (kn-combine and kn-solve write one with --output msgpack)", err)
	} else if err != nil {
		return err
	}
	return out.Close()
}

func (p *prover) handle(ctx context.Context, out *filter.Output, record *format.Record) error {
	if p.solved != nil && (record.Kind == format.KindOrigin || record.Kind == format.KindEnd || record.Kind == format.KindError) {
		answer, err := p.origin.Answer(p.solved)
		if err := p.finish(ctx, out, answer, err); err != nil {
			return err
		}
	}
	p.started = true
	p.origins.Add(record)
	switch {
	case record.Kind.IsMain():
		return p.begin(record)
	case record.Kind == format.KindAnswer && p.solved != nil:
		answer, err := filter.Decode[format.Answer](record)
		return p.finish(ctx, out, answer, err)
	}
	out.Copy(record)
	return nil
}

func (p *prover) begin(record *format.Record) (err error) {
	if record.Kind != format.KindSolved {
		return fmt.Errorf("want a solved stream, not a %s record: run the pipe up to kn-combine --output msgpack", record.Kind)
	}
	if p.origin, err = p.origins.Take(); err != nil {
		return err
	} else if p.origin == nil {
		return errors.New("a solved record has no origin record before it, so there are no items to prove anything of")
	}
	p.solved, err = filter.Decode[format.Solved](record)
	return err
}

// finish proves the answer, unless it could not be read. Its own error ends the stream.
func (p *prover) finish(ctx context.Context, out *filter.Output, answer *format.Answer, err error) error {
	instance := p.origin.Input()
	p.origin, p.solved = nil, nil
	if p.VIPR && p.written {
		return errors.New("a VIPR file holds one instance, so only the first was written")
	}
	var text bytes.Buffer
	if err == nil {
		err = p.prove(ctx, &text, instance, answer)
	}
	refuted, isRefuted := errors.AsType[*prove.Refuted](err)
	switch {
	case err == nil:
		p.written = true
		_, err = text.WriteTo(p.stdout)
		return err
	case errors.Is(err, verify.ErrLimit) || errors.Is(err, format.ErrTooLarge):
		out.Note("%v", filter.Named(instance.Name, fmt.Errorf("no certificate: %w", err)))
		out.Exit(app.Stopped)
	case isRefuted:
		out.Fail(filter.Named(instance.Name, fmt.Errorf("the answer is not %s: this selection refutes it", answer.Status)))
		p.show(instance, refuted.Better)
	default:
		out.Fail(filter.Named(instance.Name, err))
	}
	return nil
}

func (p *prover) prove(ctx context.Context, w io.Writer, instance *format.Instance, answer *format.Answer) error {
	if answer.Status != format.Optimal && answer.Status != format.Infeasible {
		return fmt.Errorf("the search %w, and its answer is only %s", verify.ErrLimit, answer.Status)
	}
	ctx, cancel := p.Context(ctx)
	defer cancel()
	certificate, err := stages.Prove(ctx, instance, answer, prove.Options{MemoryLimit: p.MemoryLimit, Elementary: p.VIPR})
	switch {
	case err != nil:
		return err
	case p.VIPR:
		return prove.WriteVIPR(ctx, w, certificate)
	}
	return json.NewEncoder(w).Encode(certificate)
}

// show prints a better selection on standard error, without the bound, of which nothing is known.
func (p *prover) show(instance *format.Instance, better *format.Answer) {
	var text strings.Builder
	if writer, err := output.NewWriter(&text, output.Options{}); err == nil && writer.Write(instance, better) == nil {
		_, items, _ := strings.Cut(text.String(), "\nweight ")
		fmt.Fprintf(p.stderr, "profit %s, weight %s", certificates.Decimal(better.Profit, uint8(better.ProfitDecimals)), items)
	}
}
