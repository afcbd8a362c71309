#!/usr/bin/env bash
# Times whole runs of Portico, built from this checkout, beside the `opensees` on the PATH.
#
#   beside_opensees.sh [tower] [large] [pushover] [cores] [one_line]
#
# With no names it times them all. It needs bash 5 and GNU time. RUNS sets how often Portico runs, and PEER_RUNS OpenSees.
set -euo pipefail
export LC_ALL=C
bench=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() { echo "$*" >&2; exit 2; }

gnu_time=$(type -P gtime || type -P time) || fail "GNU time is not installed."
opensees=$(type -P opensees || type -P OpenSees) || echo "There is no opensees on the PATH, so Portico runs alone." >&2
CGO_ENABLED=0 go build -C "$bench/../.." -o "$scratch/portico" .
cd "$scratch"

# measure COUNT COMMAND… prints the seconds and megabytes of the median run.
measure() {
  local count=$1 run start
  shift
  for ((run = 0; run < count; run++)); do
    start=$EPOCHREALTIME
    # OpenSees exits with 0 after an error in its script.
    if ! "$gnu_time" -f %M -o memory "$@" >output 2>&1 </dev/null || grep -q 'while executing' output; then
      fail "$* failed: $(tail output)"
    fi
    echo "$start $EPOCHREALTIME $(<memory)"
  done | awk '{ printf "%.3f %.0f\n", $2 - $1, $3 * 1024 / 1e6 }' | sort -n | sed -n "$(((count + 1) / 2))p"
}

printf '%-9s %10s %6s %11s %6s %6s\n' work Portico,s MB OpenSees,s MB ratio
(($#)) || set -- tower large pushover cores one_line
for work; do
  peer=()
  case $work in
    tower) own=("$bench/tower.portico") peer=("$bench/tower.tcl") ;;
    large) own=("$bench/tower.portico" --set count=100 --set bays=20) peer=("$bench/tower.tcl" 100 20) ;;
    pushover) own=("$bench/../conformance/pushover_office.portico") peer=("$bench/pushover_office.tcl") ;;
    cores | one_line) own=("$bench/$work.portico") ;;
    *) fail "There is no benchmark named $work." ;;
  esac
  ours=$(measure "${RUNS:-9}" ./portico run "${own[@]}")
  theirs="- -"
  if [[ -n $opensees && ${#peer[@]} -gt 0 ]]; then
    theirs=$(measure "${PEER_RUNS:-1}" "$opensees" "${peer[@]}")
  fi
  echo "$work $ours $theirs" | awk '{ printf "%-9s %10s %6s %11s %6s %6s\n", $1, $2, $3, $4, $5, $4 == "-" ? "-" : sprintf("%.1f", $4 / $2) }'
done
