#!/usr/bin/env bash
# Runs docs/examples/batch.sbatch on a real one-node Slurm, in a network namespace that has only
# loopback. Needs root and the packages slurmctld, slurmd, slurm-client, munge and iproute2.
# Usage: slurm.sh PROGRAM
set -euo pipefail

if [[ ${1:-} != --inside ]]; then
  exec unshare --net --uts "$0" --inside "$(readlink -f "${1:?usage: slurm.sh PROGRAM}")"
fi
export SIMRESUB=$2
examples=$(readlink -f "$(dirname "$0")/../../docs/examples")
folder=$(mktemp -d)
daemons=()

finish() {
  local status=$?
  ((status == 0)) || tail -n 15 "$folder"/*.log >&2
  ((${#daemons[@]} == 0)) || kill "${daemons[@]}" || true
  wait
  rm -r "$folder"
}
trap finish EXIT

await() {
  for _ in {1..150}; do
    "$@" 2>/dev/null && return
    sleep 0.2
  done
  echo "gave up waiting for: $*" >&2
  return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }

hostname localhost
ip link set lo up
# The resolver gives no IPv4 answers on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
chmod 755 "$folder"
cd "$folder"
mkdir state spool designs
export SLURM_CONF=$folder/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1024
PartitionName=all Nodes=localhost Default=YES State=UP
END

mungekey --create --keyfile="$folder/munge.key"
munged --foreground --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
  --pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" &>munged.log &
daemons+=($!)
await test -S munge.socket
slurmctld -D &>slurmctld.log &
daemons+=($!)
slurmd -D &>slurmd.log &
daemons+=($!)
await node_is_idle

for name in a b c d e f g; do
  cp "$examples/accelerator.aig" "designs/$name.aig"
done
for expected in '7 done, 0 skipped' '0 done, 7 skipped'; do
  timeout 120 sbatch --wait --array=1-3 --cpus-per-task=1 --mem=256 "$examples/batch.sbatch" \
    designs -o results --preset fast
  "$SIMRESUB" merge results/summary-*-of-3.json | tee table
  grep -q "^$expected, 0 failed" table
done
for name in a b c d e f g; do
  "$SIMRESUB" verify "designs/$name.aig" "results/$name.aig"
done
