// Command copy is a stage that unpacks each record and packs it again.
package main

import (
	"errors"
	"io"
	"log"
	"os"

	"github.com/vmihailenco/msgpack/v5"
)

func main() {
	in, out := msgpack.NewDecoder(os.Stdin), msgpack.NewEncoder(os.Stdout)
	for {
		record, err := in.DecodeMap()
		if errors.Is(err, io.EOF) {
			return
		}
		err = errors.Join(err, out.Encode(record))
		if err != nil {
			log.Fatal(err)
		}
	}
}
