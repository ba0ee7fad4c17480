$schema: https://json-schema.org/draft/2020-12/schema
title: outputs
description: What is computed from each fit.
type: object
additionalProperties: false
properties:
  networks:
    description: The number of networks to sample. By default 1000, and fewer (down to 20) where they are large.
    type: integer
    minimum: 1
  replicates:
    description: The number of replicate datasets in the predictive checks. By default one for each draw, and fewer (down to 100) where the data are large.
    type: integer
    minimum: 1
  report:
    description: Draw each analysis's figures and write its report.html.
    type: boolean
    default: true
  metrics:
    description: The network metrics to compute. By default all that suit the network and its size. An empty list computes none.
    type: array
    uniqueItems: true
    items:
      enum:
        - edges
        - density
        - connectance
        - components
        - largest_component
        - transitivity
        - degree_assortativity
        - attribute_assortativity
        - modularity
        - mean_path_length
        - reciprocity
        - nodf
        - degree
        - betweenness
        - eigenvector
        - clustering
        - mean_strength
        - social_differentiation
        - index_correlation
  custom_metrics:
    description: Your own metrics, each `FILE.py:FUNCTION`. The function takes an igraph Graph and returns a number, or one for each node.
    type: array
    uniqueItems: true
    items: {type: string, pattern: '^.+\.py:[A-Za-z_]\w*$'}
  metric_networks:
    description: The number of sampled networks that every metric uses. By default all of them, and fewer (down to 50) for slow metrics of large networks.
    type: integer
    minimum: 1
  top_k:
    description: Each node metric comes with the probability that the node is among the k highest.
    type: integer
    minimum: 1
    default: 5
  assortativity_by:
    description: Node attributes for assortativity, taken as categories unless written `numeric(ATTRIBUTE)`. By default every attribute with 2 to 20 values.
    type: array
    uniqueItems: true
    items: {type: string}
  regressions:
    description: Formulas to regress on each fit, such as "strength ~ same(sex)", "degree ~ sex + age" or "survived ~ eigenvector". docs/questions.md has the terms.
    type: array
    uniqueItems: true
    items: {type: string}
  comparison:
    description: Compare the models of each dataset that has several.
    type: boolean
    default: true
  comparison_pairs:
    description: The number of silent pairs that a comparison samples, where they are too many to evaluate.
    type: integer
    minimum: 100
    default: 2000
  recovery_repeats:
    description: The number of datasets that the `recovery` target simulates and fits again.
    type: integer
    minimum: 1
    default: 10
