#!/bin/sh
#SBATCH --exclusive
#SBATCH --mem=0
# A Slurm job that checks its nodes, and then audits a benchmark on them.
# Usage: sbatch --nodes 8 slurm_job.sh DATA_DIR COMMAND...
set -eu
data_dir=$1
shift

# If a node is missing or lacks the data, the benchmark is not started and the job fails.
./collector run --launcher srun --dir "audit-$SLURM_JOB_ID" --expect-hosts "$SLURM_JOB_NODELIST" \
  --data-dir "$data_dir" -- srun "$@"
./collector report "audit-$SLURM_JOB_ID" --output "audit-$SLURM_JOB_ID.html"
