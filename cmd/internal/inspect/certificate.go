package inspect

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"knapipe/cmd/internal/app"
	"knapipe/cmd/internal/certificates"
	"knapipe/cmd/internal/filter"
	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/summary"
	"knapipe/stages/verify"
)

// peek reports whether the input holds certificates and not records, whose JSON twins
// name their kind at once. It returns a reader of all the input.
func peek(input io.Reader) (whole io.Reader, isCertificate bool) {
	head := make([]byte, 1024)
	if file, ok := input.(*os.File); ok && app.IsRegular(file) { // a saved stream is known by its file
		at, _ := file.Seek(0, io.SeekCurrent)
		n, _ := file.ReadAt(head, at)
		head = head[:n]
	} else {
		buffered := bufio.NewReader(input)
		_, _ = buffered.Peek(1) // the next read meets any error again
		head, _ = buffered.Peek(buffered.Buffered())
		input = buffered
	}
	named := bytes.Contains(head, []byte(`"version"`)) || bytes.Contains(head, []byte(`"capacity"`))
	return input, bytes.HasPrefix(head, []byte("{")) && named && !bytes.Contains(head, []byte(`"kind"`))
}

// readCertificates tells each certificate, or the one that was asked for, once it has checked it.
func (in *Inspector) readCertificates(ctx context.Context, input io.Reader) error {
	o := in.options
	if o.Pipe || o.JSON || o.LP {
		return errors.New("a certificate is not a stream, so it takes none of --pipe, --json and --lp")
	}
	for place, line := range certificates.Lines(input, "the input", in.out.Fail) {
		in.instances++
		chosen := in.instances == max(o.Instance, 1)
		if !chosen && (o.Instance != 0 || o.HTML == "-") {
			continue
		}
		sheet, proof, err := tell(ctx, line)
		if err != nil {
			in.out.Fail(filter.Named(place.String(), err))
			continue
		}
		if o.HTML != "-" {
			in.showSheet(sheet)
		}
		if chosen && o.HTML != "" {
			err = in.showPage(sheet, htmlreport.Proof(proof))
		}
		if err = cmp.Or(in.report.err, err); err != nil {
			return err
		}
	}
	return nil
}

func tell(ctx context.Context, line []byte) (*summary.Sheet, []*certificates.Node, error) {
	certificate, err := verify.Parse(line)
	if err == nil {
		err = certificates.Limits{TimeLimit: certificates.Patience}.InForce().Check(ctx, certificate)
	}
	if err != nil {
		return nil, nil, err
	}
	proof, err := certificates.Tell(ctx, certificate)
	sheet := &summary.Sheet{Kind: "certificate", Name: certificate.Name, Facts: []summary.Fact{{Label: "verified", Text: certificates.Claim(certificate)}}}
	label := "why"
	for _, sentence := range certificates.Sentences(proof) {
		sheet.Facts, label = append(sheet.Facts, summary.Fact{Label: label, Text: sentence}), ""
	}
	return sheet, proof, err
}
