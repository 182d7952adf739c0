#!/bin/sh
# start_slurm.sh FOLDER: a one-node cluster on loopback, with all its files in FOLDER.
set -eu
mkdir -p "$1/state" "$1/spool"
cd "$1"
host=$(hostname -s)
port=$((20000 + $$ % 5000 * 2))

head -c 128 /dev/urandom >munge.key
chmod 600 munge.key
munged --force --key-file "$1/munge.key" --socket "$1/munge.socket" --pid-file "$1/munged.pid" \
    --log-file "$1/munged.log" --seed-file "$1/munge.seed" 2>munged.err

cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$1/munge.socket
StateSaveLocation=$1/state
SlurmdSpoolDir=$1/spool
SlurmctldPidFile=$1/slurmctld.pid
SlurmdPidFile=$1/slurmd.pid
SlurmctldLogFile=$1/slurmctld.log
SlurmdLogFile=$1/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=ALL Default=YES State=UP
END
export SLURM_CONF="$1/slurm.conf"
slurmctld
slurmd
for _ in $(seq 60); do
    [ "$(sinfo -h -o %t)" != idle ] || exit 0
    sleep 1
done
cat ./*.log
exit 1
