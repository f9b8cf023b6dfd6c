#!/usr/bin/env node
// A stage that unpacks each record and packs it again.
const { decodeMultiStream, encode } = require("@msgpack/msgpack");

(async () => {
  for await (const record of decodeMultiStream(process.stdin)) process.stdout.write(encode(record));
})();
