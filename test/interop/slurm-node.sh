#!/bin/sh
# slurm-node.sh FOLDER: a Slurm cluster of one node, configured in FOLDER, that lives until standard input closes.
# Start it as root under `unshare --net`. Clients join it with `nsenter --net` and SLURM_CONF=FOLDER/slurm.conf.
# Debian's packages: slurmctld slurmd slurm-client munge iproute2.
set -eu
cd "$1"

if [ "$(ip -o link show up | wc -l)" -ne 0 ]; then
  echo 'slurm-node.sh: expected a fresh network namespace' >&2
  exit 1
fi
ip link set dev lo up
# The resolver answers for IPv4 only on a host that has an address besides 127.0.0.1.
ip address add 127.0.1.1/8 dev lo

# The node claims more processors and memory than it may have, and arrays are short, so that the tests meet the limit.
export SLURM_CONF="$PWD/slurm.conf"
printf '%s\n' >"$SLURM_CONF" \
  ClusterName=interop \
  'SlurmctldHost=localhost(127.0.0.1)' \
  'NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=32000' \
  'PartitionName=usual Nodes=ALL Default=YES' \
  'PartitionName=long Nodes=ALL' \
  'PartitionName=brief Nodes=ALL MaxTime=1' \
  MaxArraySize=3 \
  SlurmdParameters=config_overrides \
  SchedulerParameters=batch_sched_delay=0,sched_interval=1 \
  SelectType=select/cons_tres SelectTypeParameters=CR_CPU \
  ProctrackType=proctrack/linuxproc MpiDefault=none KillWait=5 \
  "AuthInfo=socket=$PWD/munge.socket" \
  "StateSaveLocation=$PWD" "SlurmdSpoolDir=$PWD" \
  "SlurmctldPidFile=$PWD/controller.pid" "SlurmdPidFile=$PWD/node.pid"

started=''
stop() {
  scancel --user=root || true
  kill $started || true
  wait
}
launch() {
  "$@" </dev/null >"$1.log" 2>&1 &
  started="$started $!"
}
await() {
  tries=0
  until eval "$1"; do
    tries=$((tries + 1))
    [ "$tries" -lt 200 ] || { tail ./*.log >&2 && exit 1; }
    sleep 0.3
  done
}
trap stop EXIT

mungekey --create --keyfile="$PWD/munge.key"
launch munged --foreground --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" \
  --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed"
await '[ -S munge.socket ]'
launch slurmctld -D
launch slurmd -D -N localhost
await 'sinfo --noheader --format=%T 2>/dev/null | grep -qx idle'

echo ready
cat >/dev/null
