# Any cluster with a command that submits a script. Fill it in here, or give it as
# --cluster-generic-submit-cmd. It can use {threads}, {resources.mem_mb} and {resources.runtime},
# which is in minutes. The example is for PBS Pro.
executor: cluster-generic
# cluster-generic-submit-cmd: >-
#   qsub -V -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime={resources.runtime}:00
# cluster-generic-cancel-cmd: qdel

jobs: 100 # at most this many in the queue
max-jobs-per-timespan: 200/10s # a shorter span keeps Snakemake itself busy
local-cores: 1 # for downloads and tables, which run where Snakemake does
cores: 2 # the widest that a group of short jobs is laid out
latency-wait: 60 # seconds for a shared file system to show a new file
retries: 2 # with twice, then three times, the memory and run time
keep-going: true
rerun-incomplete: true

# All that follows the chains of one analysis is one job. So are four trials, and the paper's figures.
groups:
  merge: analysis
  diagnose: analysis
  networks: analysis
  check: analysis
  metrics: analysis
  regress: analysis
  periods: analysis
  summary: analysis
  analysis_report: analysis
  auto_table: analysis
  auto_trial: trials
  paper_figure: figures
group-components:
  trials: 4
  figures: 7
