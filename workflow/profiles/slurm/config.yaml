# A SLURM cluster whose nodes share the study's folder and the Python environment.
executor: slurm

# Ask the site's accounting how jobs ended, as squeue forgets them within minutes. The plugin's own
# default is sacct wherever that command exists, and so would wait for ever at a site with none.
__use_yte__: true
__definitions__:
  - from subprocess import getoutput
slurm-status-command:
  ?if "accounting_storage/slurmdbd" in getoutput("scontrol show config"): sacct
  ?else: squeue

# default-resources:
#   slurm_partition: short
#   slurm_account: my_project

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
