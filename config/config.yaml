# yaml-language-server: $schema=../workflow/schemas/config.schema.yaml
# The analyses of Young, Cantwell and Newman (2021). README.md, beside this file, has every key.

datasets:
  dolphins: {path: data/dolphins.csv, format: edgelist}

  # Add Health community 38 (J. Moody, Social Networks 23, 261 (2001)). The paper names no school:
  # this one is inferred, as the only one of the 84 with 521 students who name or are named.
  addhealth: &addhealth
    url: https://raw.githubusercontent.com/alexpghayes/latentnetmediate/1c9713f117c84a12490f92f64cfe679cd99f3e43/data-raw/addhealth/edgelist38.dat
    sha256: "2078092e3b22be687c3ac5701965bef226ec1ed4c5799d9deb72a8377d5d709d"
    format: ucinet
    binarize: true
    drop_isolates: true
    optional: true

  # Beyond the paper: a student could name five boys and five girls, and some did not answer.
  addhealth_capped:
    <<: *addhealth
    nodes:
      url: https://raw.githubusercontent.com/alexpghayes/latentnetmediate/1c9713f117c84a12490f92f64cfe679cd99f3e43/data-raw/addhealth/node_data38.dat
      sha256: "bd6d682c93cc228ab6b5a9d0c8f8c5616666af2573fe8764484f1f5bc7c1b081"
    unknown: [0]
    cap: 5
    cap_by: sex
    respondents: nominators

  # Simulated from known parameters, so that the reporter model also runs with no download.
  simulated_school:
    simulate: {nodes: 521, nominations: 2340}

models:
  two_types: {data: poisson, network: random_graph}
  three_types: {data: poisson, network: random_graph, edge_types: 3}
  reporters: {data: reporter, network: random_graph}
  pooled_reporters: {data: reporter, network: random_graph, pooling: partial}
  learned: {data: reporter, network: learned}

analyses:
  dolphins: [two_types, three_types]
  addhealth: [reporters, pooled_reporters]
  addhealth_capped: [learned]
  simulated_school: [reporters]

sampling: {chains: 4, warmup: 1000, draws: 1000, seed: 1, engine: auto}

paper: true
