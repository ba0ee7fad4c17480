# One machine that is also used for other work.
cores: all
resources:
  mem_mb: 6000 # the most that the running jobs may ask for together
keep-going: true
rerun-incomplete: true
