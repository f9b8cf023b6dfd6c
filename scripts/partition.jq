# A partition stage: one part, with the classic bound. See docs/swapping.md.
#
#   kn-sort FILE | kn-reduce | kn-inspect --json | jq -c -f scripts/partition.jq | kn-combine

# jq is exact only below 2^53. Larger integers come as strings, and a bound that
# large goes back as the greatest one there is.
def exact: if . < 9007199254740992 then . else "9223372036854775807" end;

if .kind == "reduced" then
  (.[.axis] | map(tonumber) | max // 0) as $wmax
  | .kind = "partitioned"
  | .parts = [{runs: [range(.count | length)], delta: (2 * $wmax * $wmax | exact), bound: "classic"}]
else . end
