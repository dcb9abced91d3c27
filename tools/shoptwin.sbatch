#!/usr/bin/env bash
#SBATCH --job-name=shoptwin
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --time=01:00:00
#SBATCH --output=shoptwin-%A-%a.log
#
# One study as a Slurm job array. Each task writes shoptwin-I-of-N.db in the folder that it was submitted from:
#
#   job=$(sbatch --parsable --array=1-8 shoptwin.sbatch study.yaml)
#   sbatch --dependency="afterany:$job" --wrap 'shoptwin merge shoptwin-*-of-8.db'
#
# To repeat a task that failed, say how many there were:
#
#   SHARDS=8 sbatch --array=3 shoptwin.sbatch study.yaml
#
# Further arguments go to `shoptwin run`. SHOPTWIN names the program if it is not on the PATH.
exec "${SHOPTWIN:-shoptwin}" run "$@" --shard "auto${SHARDS:+/$SHARDS}" --jobs "${SLURM_CPUS_PER_TASK:-1}"
