#!/usr/bin/env bash
# A single-node Slurm for tests, with its own configuration, state, munge key and socket, on the loopback address only.
#
#   slurm.sh check                       says what this machine lacks, if anything
#   slurm.sh start FOLDER PORT PORT      then set SLURM_CONF=FOLDER/slurm.conf
#   slurm.sh stop FOLDER
#
# munged wants every folder above its socket to be searchable by all, so put FOLDER straight under /tmp.
set -euo pipefail
PATH=$PATH:/usr/sbin
host=$(hostname -s)
# Told not to listen everywhere, Slurm listens on whatever the machine's name resolves to.
address=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }' || true)

check() {
  for tool in munged slurmctld slurmd sbatch; do
    command -v "$tool" >/dev/null || { echo "needs $tool, from Debian's slurm-wlm and munge"; return 1; }
  done
  [[ $address == 127.* ]] || { echo "needs a host name that resolves to a loopback address"; return 1; }
}

start() {
  check >&2
  mkdir -p "$folder"/{state,spool}
  mkdir -p -m 700 "$folder/key"
  chmod 755 "$folder"
  (umask 077 && head -c 128 /dev/urandom >"$folder/key/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=launchsafe-test
SlurmctldHost=$host($address)
SlurmctldPort=$1
SlurmdPort=$2
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
CredType=cred/munge
# A requeued job waits for its credential to expire.
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerType=sched/builtin
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
NodeName=$host NodeAddr=$address CPUs=8 RealMemory=4096
PartitionName=test Nodes=ALL Default=YES MaxTime=10 State=UP
CONF
  munged --socket="$folder/munge.socket" --key-file="$folder/key/munge.key" --seed-file="$folder/key/seed" \
    --pid-file="$folder/munged.pid" --log-file="$folder/key/munged.log"
  slurmctld -c -f "$SLURM_CONF"
  slurmd -f "$SLURM_CONF" -N "$host"
  for _ in {1..150}; do
    [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]] && return
    sleep 0.2
  done
  tail "$folder"/slurm*.log >&2
  stop
  return 1
}

# Whether a process still runs, and is the daemon that was started from this folder.
runs() { grep -qsF -- "$folder" "/proc/$1/cmdline"; }

stop() {
  if [[ -f $folder/slurmctld.pid ]] && runs "$(<"$folder/slurmctld.pid")"; then
    scancel --partition=test || true
    for _ in {1..50}; do [[ -n $(squeue --noheader) ]] && sleep 0.1 || break; done
  fi
  for daemon in slurmd slurmctld munged; do
    pid=$(cat "$folder/$daemon.pid" 2>/dev/null) && runs "$pid" && kill "$pid" || continue
    for _ in {1..50}; do runs "$pid" && sleep 0.1 || break; done
    if runs "$pid"; then kill -KILL "$pid"; fi
  done
}

case ${1-} in
  check) check ;;
  start | stop)
    folder=$(realpath -m "${2:?give a folder}")
    export SLURM_CONF=$folder/slurm.conf
    "$1" "${@:3}"
    ;;
  *) echo "usage: $0 check | start FOLDER PORT PORT | stop FOLDER" >&2 && exit 2 ;;
esac
