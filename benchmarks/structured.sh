#!/bin/sh
# Times `qbf solve` on large formulas that their structure makes easy. Arguments go to `qbf solve`.
set -e
qbf="node $(dirname "$0")/../bin/qbf.js"
formula=$(mktemp)
trap 'rm -f "$formula"' EXIT
while read -r recipe; do
  $qbf generate $recipe -o "$formula"
  expected=$(sed -n 's/^c answer: //p' "$formula")
  printf '%-72s' "$recipe"
  $qbf solve "$formula" --expect "$expected" --timeout 10 "$@" </dev/null | head -n 1
done <<END
backdoor --class horn --variables 100000 --blocks 1000
backdoor --class horn --variables 100000 --blocks 1000 --answer false
backdoor --class 2cnf --variables 100000 --blocks 1000
backdoor --class 2cnf --variables 100000 --blocks 1000 --answer false
backdoor --size 6 --variables 10000 --blocks 100
backdoor --size 6 --variables 10000 --blocks 100 --answer false
machine --steps 1000
machine --steps 1000 --first exists
END
